// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_READER_H
#define MTC_SETTING_READER_H

#include "mtc-setting-units.h"
#include "mtc-table.h"

namespace ns3::mtc
{

/// Reads the cells of one column as values of one setting.
class SettingReader
{
  public:
    /// The outcome for one cell. Both members are empty if the cell is blank.
    struct Reading
    {
        std::string value;     ///< In the canonical spelling of the setting's flag
        std::string complaint; ///< Why the cell is not valid, for Table::Refuse()
    };

    /// \param unit that of the numbers which have none in their cell. It must fit, or be null.
    SettingReader(const Table& table,
                  const Column& column,
                  const Option& setting,
                  const SettingUnit* unit);

    Reading Read(size_t row) const;
    /// Returns the value of a row, or an empty string if it is blank. It raises an error if the
    /// value is not valid, whatever the other settings are.
    const std::string& ValueAt(size_t row);

    const Column& column;
    const Option& setting;

  private:
    /// The canonical spelling of a value. Empty if the setting does not take it.
    std::string Parse(const std::string& text) const;
    /// Reads one number, whose decimal mark may be in doubt.
    Reading ReadNumber(const std::string& text, const SettingUnit* unit) const;
    std::string Complaint(const std::string& text, const SettingUnit* unit) const;

    const Table& m_table;
    const SettingUnit* m_unit;
    char m_mark{0}; ///< The decimal mark that the column shows, if any
    std::map<std::string_view, std::string> m_values; ///< By the text of a cell
};

} // namespace ns3::mtc

#endif // MTC_SETTING_READER_H

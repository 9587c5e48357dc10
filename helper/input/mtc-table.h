// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TABLE_H
#define MTC_TABLE_H

#include "mtc-fields.h"

#include <cstdint>
#include <deque>

namespace ns3::mtc
{

/// The cells of one column, stored end to end.
class Column
{
  public:
    Column(std::string columnTitle, size_t columnNumber)
        : title(std::move(columnTitle)),
          number(columnNumber)
    {
    }

    /// Empty for a cell that was never set.
    std::string_view At(size_t row) const
    {
        const uint32_t start = row == 0 || row >= m_ends.size() ? 0 : m_ends[row - 1];
        return {m_text.data() + start, row < m_ends.size() ? m_ends[row] - start : 0};
    }

    /// Rows are set in rising order. A second value for a row is ignored.
    void Set(size_t row, std::string_view cell);
    /// Drops all rows but these.
    void Keep(const std::vector<size_t>& rows);

    std::string title;
    size_t number;           ///< From 1
    bool isKnown{false};     ///< Its title may stand for a field
    bool hasValues{false};   ///< Some cell is not missing
    bool holdsPoints{false}; ///< Its first value looks like both coordinates of a place
    std::string unitNote;    ///< How its numbers were converted, if they were
    std::string usedAs;      ///< The field that it was read as, if any

  private:
    std::string m_text;
    std::vector<uint32_t> m_ends;
};

/// The rows of a CSV file, or the features of a GeoJSON file. Only columns that may be of use keep
/// their cells.
class Table
{
  public:
    /// Reads the whole file. `kind` must outlive the table.
    Table(const MtcInputFile& inputFile, const FileKind& kind);

    /// These are for the readers of the two formats.
    ///@{
    Column& AddColumn(const std::string& title);
    /// `line` counts features in GeoJSON.
    void AddRow(size_t line);
    /// Sets a cell of the last row.
    void Set(Column& column, std::string_view cell);

    ///@}

    size_t Rows() const
    {
        return m_lines.size();
    }

    size_t LineOf(size_t row) const
    {
        return m_lines[row];
    }

    /// The columns that fit a field best. More than one means that the file is ambiguous.
    std::vector<Column*> Candidates(const std::string& field);
    /// The column of a field, or null. It raises an error if the file is ambiguous.
    Column* Find(const std::string& field);
    /// Find(), and the column counts as used.
    Column* Use(const std::string& field);
    /// The same for a name, which is optional: among several it takes the first.
    const Column* UseName();

    /// Raises an error that names the place and the value of a cell, followed by `cause`.
    [[noreturn]] void Refuse(const Column& column, size_t row, const std::string& cause) const;
    /// Such as "line 3 of a.csv".
    std::string Where(size_t row) const;
    /// "line", or "feature" for GeoJSON.
    std::string RowUnit() const;
    /// The flag that names columns, with `pairs` as its value, as a shell would take it.
    std::string Flag(const std::string& pairs) const;
    /// Such as "its columns are a, b, c", for a message that one was not found.
    std::string ListColumns() const;
    /// Says what the file holds and which columns were used, and warns of misspelt ones.
    void Report(const std::string& content, MtcInputReport& report) const;

    const MtcInputFile file;
    const FieldMatcher matcher;
    std::deque<Column> columns;
    bool isJson{false};
    bool hasHeader{true};
    char delimiter{','};
    std::string statedCrs; ///< That a GeoJSON file names itself

  private:
    /// Null if the user's `wanted` names no column.
    Column* Named(const std::string& wanted);
    void ApplyFilter();

    std::vector<uint32_t> m_lines;
    size_t m_rowsInFile{0};
};

} // namespace ns3::mtc

#endif // MTC_TABLE_H

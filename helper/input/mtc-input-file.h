// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_INPUT_FILE_H
#define MTC_INPUT_FILE_H

#include <string>
#include <vector>

namespace ns3
{

/**
 * \ingroup mtc
 *
 * A CSV or GeoJSON file, with what the reader cannot learn from the file itself. A script passes
 * it to ReadMtcDevices(), ReadMtcSites() or ReadMtcPackets(). Often the path is enough.
 */
struct MtcInputFile
{
    std::string path; ///< The path of the file
    /// Which column holds which field, such as `lat=Breite,lon=3,name=`. A field is followed by a
    /// column's title, by its number from 1, or by nothing if the field is to be ignored.
    std::string columns{};
    /// The coordinate reference system of projected coordinates, such as `EPSG:28992`.
    std::string crs{};
    /// Conditions that a row must meet to be read, such as `radio=LTE,lat=52.3..52.4`.
    std::string filter{};
};

/**
 * \ingroup mtc
 *
 * The messages that reading input files produces, one line each. A script passes an empty report
 * to the readers or to MtcScenario::Install(), and prints it afterwards.
 */
struct MtcInputReport
{
    std::vector<std::string> notes;    ///< Which columns and which defaults were used
    std::vector<std::string> warnings; ///< Input that is accepted but is probably a mistake

    /// Writes the warnings to standard error.
    void PrintWarnings() const;
    /// Writes the notes to standard output.
    void PrintNotes() const;
};

namespace mtc
{

/// A count with its noun, such as "1 row" or "2 rows".
std::string Counted(size_t count, const std::string& noun);

/// Counts rows of one kind, and remembers where the first few are.
class RowCount
{
  public:
    void Add(size_t line);

    size_t Count() const
    {
        return m_count;
    }

    /// Lists the rows, as in "lines 3, 7, 8, 12, 20 and 4 more". `unit` is "line", or "feature" for
    /// GeoJSON.
    std::string Places(const std::string& unit) const;

  private:
    size_t m_count{0};
    std::vector<size_t> m_first;
};

} // namespace mtc

} // namespace ns3

#endif // MTC_INPUT_FILE_H

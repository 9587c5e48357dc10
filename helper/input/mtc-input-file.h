// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_INPUT_FILE_H
#define MTC_INPUT_FILE_H

#include <string>
#include <vector>

namespace ns3
{

/// A CSV or GeoJSON file, and what cannot be told from it.
struct MtcInputFile
{
    std::string path;
    /// Such as `lat=Breite,lon=3,name=`: a column's title, its number, or nothing to ignore it.
    std::string columns{};
    /// The system of projected coordinates, such as `EPSG:28992`.
    std::string crs{};
    /// Only rows that match are read. Such as `radio=LTE,lat=52.3..52.4`.
    std::string filter{};
};

/// What the readers of files have to tell the user. Each entry is one line.
struct MtcInputReport
{
    std::vector<std::string> notes;    ///< The columns that were used, and the defaults taken
    std::vector<std::string> warnings; ///< What is probably not as the user meant it

    /// Writes the warnings to standard error.
    void PrintWarnings() const;
    /// Writes the notes to standard output.
    void PrintNotes() const;
};

namespace mtc
{

/// Such as "1 row" or "2 rows".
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

    /// Such as "lines 3, 7, 8, 12, 20 and 4 more". `unit` is "line", or "feature" for GeoJSON.
    std::string Places(const std::string& unit) const;

  private:
    size_t m_count{0};
    std::vector<size_t> m_first;
};

} // namespace mtc

} // namespace ns3

#endif // MTC_INPUT_FILE_H

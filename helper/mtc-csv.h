// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CSV_H
#define MTC_CSV_H

#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace ns3::mtc
{

/// The lines of a text file in UTF-8, whether it was saved so, in UTF-16 or in Windows-1252.
class TextFile
{
  public:
    static constexpr size_t MAX_LINE_BYTES = 64000;
    static constexpr uint64_t MAX_BYTES = 2000000000;

    explicit TextFile(const std::string& path);

    /// Empty at the end.
    std::optional<std::string> NextLine();

    /// Such as "line 3 of a.csv".
    std::string Where(size_t line) const;

    size_t LinesRead() const
    {
        return m_lines;
    }

  private:
    /// A byte, or a unit of UTF-16; negative at the end.
    int NextUnit();
    int NextByte();

    std::string m_path;
    std::ifstream m_file;
    std::string m_start; ///< Bytes that were read to tell the encoding, and are still to come
    uint64_t m_bytes{0};
    size_t m_lines{0};
    bool m_wide{false};
    bool m_bigEndian{false};
    bool m_afterReturn{false};
};

/// The trimmed cells of a row. Empty if a quote is still open at the end of `text`.
std::optional<std::vector<std::string>> SplitRow(const std::string& text, char delimiter);

/// A number as a spreadsheet writes it.
struct SpelledNumber
{
    explicit SpelledNumber(std::string text);

    /// Its value with a decimal point, and with a decimal comma. Either may be empty.
    std::optional<double> withPoint;
    std::optional<double> withComma;
};

} // namespace ns3::mtc

#endif // MTC_CSV_H

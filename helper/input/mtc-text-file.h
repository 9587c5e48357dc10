// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEXT_FILE_H
#define MTC_TEXT_FILE_H

#include <cstdint>
#include <fstream>
#include <optional>
#include <string>

namespace ns3::mtc
{

/// Reads a text file that is in UTF-8, UTF-16 or Windows-1252, and returns its text in UTF-8.
class TextFile
{
  public:
    static constexpr size_t MAX_LINE_BYTES = 64000;
    static constexpr uint64_t MAX_BYTES = 2000000000;

    explicit TextFile(const std::string& path);

    /// The next line, or nothing at the end of the file.
    std::optional<std::string> NextLine();
    /// The next part of a file whose lines may have any length. Empty at the end.
    std::string NextBlock();
    /// Whether the text begins as a JSON object or an array of objects. This consumes no input.
    bool StartsAsJson() const;

    /// The location of a line for a message, such as "line 3 of a.csv".
    std::string Where(size_t line) const;

    size_t LinesRead() const
    {
        return m_lines;
    }

  private:
    /// Makes sure that a byte is buffered, and returns false at the end.
    bool Fill();
    /// The next byte or UTF-16 code unit, or a negative number at the end of the file.
    int NextUnit();
    /// The next line, if it is plain ASCII and lies wholly in the buffer.
    std::optional<std::string> NextAsciiLine();

    std::string m_path;
    std::ifstream m_file;
    std::string m_buffer;
    size_t m_at{0}; ///< The next byte of the buffer
    uint64_t m_bytes{0};
    size_t m_lines{0};
    bool m_wide{false};
    bool m_bigEndian{false};
    bool m_afterReturn{false};
};

/// Replaces every `from` in `text`.
void ReplaceAll(std::string& text, const std::string& from, const std::string& to);

} // namespace ns3::mtc

#endif // MTC_TEXT_FILE_H

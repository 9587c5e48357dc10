// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-csv.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <filesystem>

namespace ns3::mtc
{

namespace
{

void
AppendUtf8(std::string& text, uint32_t code)
{
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += char(more == 0 ? code : 0xFF80 >> more | code >> 6 * more);
    for (int i = more - 1; i >= 0; --i)
    {
        text += char(0x80 | (code >> 6 * i & 0x3F));
    }
}

bool
IsUtf8(const std::u16string& bytes)
{
    int owed = 0;
    for (int byte : bytes)
    {
        if ((owed > 0) != (byte >> 6 == 2) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4)
        {
            return false;
        }
        owed = owed > 0 ? owed - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    }
    return owed == 0;
}

std::string
ToUtf8(const std::u16string& units, bool wide)
{
    if (!wide && IsUtf8(units))
    {
        return {units.begin(), units.end()};
    }
    // Where Windows-1252 differs from Unicode.
    constexpr char16_t FROM_0X80[] = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
    std::string text;
    for (size_t i = 0; i < units.size(); ++i)
    {
        uint32_t code = !wide && units[i] >> 5 == 4 ? FROM_0X80[units[i] - 0x80] : units[i];
        if (code >> 10 == 0x36 && units[i + 1] >> 10 == 0x37)
        {
            code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FF));
        }
        AppendUtf8(text, code >> 11 == 0x1B ? 0xFFFD : code);
    }
    return text;
}

void
Replace(std::string& text, const std::string& from, const std::string& to)
{
    for (size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
}

std::string
Trimmed(std::string text)
{
    Replace(text, "\u00A0", " ");
    text.erase(text.find_last_not_of(" \t") + 1);
    return text.erase(0, text.find_first_not_of(" \t"));
}

/// Any of `marks` may part the digits before `point` into groups of three.
std::optional<double>
ReadNumber(const std::string& text, char point, const std::string& marks)
{
    const size_t end = std::min(text.find(point), text.size());
    const size_t firstDigit = text.find_first_not_of("+-");
    const size_t firstMark = text.find_first_of(marks);
    std::string plain;
    for (size_t i = 0; i < text.size(); ++i)
    {
        const bool isMark = marks.find(text[i]) != marks.npos;
        if (isMark != (firstMark <= i && i < end && (end - i) % 4 == 0))
        {
            return {};
        }
        plain += isMark ? "" : std::string(1, text[i] == point ? '.' : text[i]);
    }
    const bool grouped = firstMark != text.npos;
    return grouped && (firstMark == firstDigit || firstMark > firstDigit + 3 ||
                       text[firstDigit] == '0')
               ? std::nullopt
               : ParseReal(plain, -1e300, 1e300);
}

} // namespace

TextFile::TextFile(const std::string& path)
    : m_path(path),
      m_file(path, std::ios::binary),
      m_start(4, '\0')
{
    m_start.resize(m_file.read(m_start.data(), 4).gcount());
    Require(m_file.is_open() && !m_file.bad(), path, " cannot be read");
    std::error_code notRegular;
    const uint64_t size = std::filesystem::file_size(path, notRegular);
    Require(notRegular || size <= MAX_BYTES, path, " is too large: use at most 2 GB");

    const auto skips = [this](const std::string& mark) {
        const bool found = m_start.rfind(mark, 0) == 0;
        m_start.erase(0, found ? mark.size() : 0);
        return found;
    };
    Require(!skips("PK\3\4") && !skips("\xD0\xCF\x11\xE0"),
            path,
            " is a workbook or an archive: save the sheet as CSV");
    if (!skips("\xEF\xBB\xBF"))
    {
        m_bigEndian = skips("\xFE\xFF") || m_start.find('\0') == 0;
        m_wide = m_bigEndian || skips("\xFF\xFE") || m_start.find('\0') == 1;
    }
}

std::string
TextFile::Where(size_t line) const
{
    return Text("line ", line, " of ", m_path);
}

int
TextFile::NextByte()
{
    if (++m_bytes > MAX_BYTES + 1)
    {
        Raise(m_path + " is too large: use at most 2 GB");
    }
    if (m_start.empty())
    {
        return m_file.rdbuf()->sbumpc();
    }
    const int byte = uint8_t(m_start[0]);
    m_start.erase(0, 1);
    return byte;
}

int
TextFile::NextUnit()
{
    const int first = NextByte();
    const int second = m_wide ? NextByte() : 0;
    return first < 0 || second < 0 ? -1 : m_bigEndian ? first << 8 | second : second << 8 | first;
}

std::optional<std::string>
TextFile::NextLine()
{
    int unit = NextUnit();
    unit = m_afterReturn && unit == '\n' ? NextUnit() : unit;
    // DOS ends a file with Ctrl-Z.
    if (unit < 0 || unit == 0x1A)
    {
        return {};
    }
    ++m_lines;
    std::u16string units;
    for (; unit >= 0 && unit != '\n' && unit != '\r'; unit = NextUnit())
    {
        if (unit == 0 || units.size() == MAX_LINE_BYTES)
        {
            Raise(Where(m_lines) + (unit == 0 ? " is not text: use UTF-8, UTF-16 or Windows-1252"
                                              : " is too long: use at most 64 kB"));
        }
        units += char16_t(unit);
    }
    m_afterReturn = unit == '\r';
    std::string line = ToUtf8(units, m_wide);
    Replace(line, "\uFEFF", ""); // Files that were joined have more than one
    return line;
}

std::optional<std::vector<std::string>>
SplitRow(const std::string& text, char delimiter)
{
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (size_t i = 0; i < text.size(); ++i)
    {
        std::string& cell = cells.back();
        if (quoted && text[i] == '"')
        {
            quoted = text[i + 1] == '"';
            cell += quoted ? std::string(1, text[++i]) : "";
        }
        else if (!quoted && text[i] == delimiter)
        {
            cells.emplace_back();
        }
        else if (text[i] == '"' && cell.find_first_not_of(' ') == cell.npos)
        {
            quoted = true;
        }
        else
        {
            cell += text[i];
        }
    }
    std::transform(cells.begin(), cells.end(), cells.begin(), Trimmed);
    return quoted ? std::nullopt : std::optional(cells);
}

SpelledNumber::SpelledNumber(std::string text)
{
    Replace(text, "\u2212", "-");
    Replace(text, "\u202F", " ");
    Replace(text, "\u2019", "'");
    withPoint = ReadNumber(text, '.', ", '");
    withComma = ReadNumber(text, ',', ". '");
}

} // namespace ns3::mtc

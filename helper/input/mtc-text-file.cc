// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-text-file.h"

#include "ns3/mtc-error.h"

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
    // The characters 0x80 to 0x9F of Windows-1252, which are the ones that differ from Unicode.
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

} // namespace

void
ReplaceAll(std::string& text, const std::string& from, const std::string& to)
{
    for (size_t at = text.find(from); at != text.npos; at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
}

TextFile::TextFile(const std::string& path)
    : m_path(path),
      m_file(path, std::ios::binary)
{
    std::error_code notRegular;
    Require(std::filesystem::exists(path, notRegular),
            path,
            " cannot be read: there is no such file");
    Require(m_file.is_open(), path, " cannot be read");
    const uint64_t size = std::filesystem::file_size(path, notRegular);
    Require(notRegular || size <= MAX_BYTES, path, " is too large: use at most 2 GB");
    Fill();

    const auto skips = [this](const std::string& mark) {
        const bool found = m_buffer.rfind(mark, 0) == 0;
        m_at = found ? mark.size() : m_at;
        return found;
    };
    Require(!skips("PK\3\4") && !skips("\xD0\xCF\x11\xE0"),
            path,
            " is a workbook or an archive: save the sheet as CSV");
    Require(!skips("\x1F\x8B"), path, " is compressed: unpack it with gunzip");
    if (!skips("\xEF\xBB\xBF"))
    {
        m_bigEndian = skips("\xFE\xFF") || m_buffer.find('\0') == 0;
        m_wide = m_bigEndian || skips("\xFF\xFE") || m_buffer.find('\0') == 1;
    }
}

std::string
TextFile::Where(size_t line) const
{
    return Text("line ", line, " of ", m_path);
}

bool
TextFile::Fill()
{
    if (m_at == m_buffer.size())
    {
        // With this size, a line that fits into the buffer needs no check of its length.
        m_buffer.resize(MAX_LINE_BYTES);
        m_buffer.resize(m_file.read(m_buffer.data(), MAX_LINE_BYTES).gcount());
        m_at = 0;
        m_bytes += m_buffer.size();
        Require(!m_file.bad(), m_path, " cannot be read");
        Require(m_bytes <= MAX_BYTES, m_path, " is too large: use at most 2 GB");
    }
    return m_at < m_buffer.size();
}

int
TextFile::NextUnit()
{
    const auto nextByte = [this] { return Fill() ? uint8_t(m_buffer[m_at++]) : -1; };
    const int first = nextByte();
    const int second = m_wide ? nextByte() : 0;
    return first < 0 || second < 0 ? -1 : m_bigEndian ? first << 8 | second : second << 8 | first;
}

bool
TextFile::StartsAsJson() const
{
    std::string start;
    for (size_t i = m_at; i < m_buffer.size() && start.size() < 2; ++i)
    {
        start += uint8_t(m_buffer[i]) > ' ' ? m_buffer.substr(i, 1) : "";
    }
    return start == "{\"" || start == "{}" || start == "[{" || start == "[[" || start == "[]";
}

std::optional<std::string>
TextFile::NextAsciiLine()
{
    const auto first =
        m_buffer.begin() + ptrdiff_t(m_at + (m_afterReturn && m_buffer[m_at] == '\n'));
    const auto end = std::find_if(first, m_buffer.end(), [](unsigned char c) {
        return (c < ' ' && c != '\t') || c >= 0x80;
    });
    if (end == m_buffer.end() || (*end != '\n' && *end != '\r'))
    {
        return {};
    }
    ++m_lines;
    m_afterReturn = *end == '\r';
    m_at = end + 1 - m_buffer.begin();
    return std::string(first, end);
}

std::optional<std::string>
TextFile::NextLine()
{
    if (auto line = m_wide ? std::nullopt : NextAsciiLine())
    {
        return line;
    }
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
    ReplaceAll(line, "\uFEFF", ""); // Concatenated files have several byte order marks
    return line;
}

std::string
TextFile::NextBlock()
{
    if (!m_wide && Fill())
    {
        const auto first = m_buffer.begin() + ptrdiff_t(m_at);
        if (std::none_of(first, m_buffer.end(), [](unsigned char c) { return c >= 0x80; }))
        {
            m_at = m_buffer.size();
            return {first, m_buffer.end()};
        }
    }
    std::u16string units;
    for (int unit = NextUnit(); unit >= 0; unit = NextUnit())
    {
        units += char16_t(unit);
        // A block ends after an ASCII character, so that no multi-byte character is cut in two.
        if (units.size() >= (unit < 0x80 ? MAX_LINE_BYTES : 3 * MAX_LINE_BYTES))
        {
            break;
        }
    }
    return ToUtf8(units, m_wide);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-csv.h"

#include "ns3/mtc-options.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <strings.h>

namespace ns3::mtc
{

namespace
{

/// Reads a number whose decimal mark is `point`. Any of `marks` may separate the thousands.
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

std::string_view
Trimmed(std::string_view text)
{
    constexpr std::string_view NO_BREAK_SPACE = "\u00A0";
    while (!text.empty())
    {
        if (text.front() == ' ' || text.front() == '\t')
        {
            text.remove_prefix(1);
        }
        else if (text.back() == ' ' || text.back() == '\t')
        {
            text.remove_suffix(1);
        }
        else if (text.front() == NO_BREAK_SPACE[0] && text.substr(0, 2) == NO_BREAK_SPACE)
        {
            text.remove_prefix(2);
        }
        else if (text.size() > 1 && text.back() == NO_BREAK_SPACE[1] &&
                 text[text.size() - 2] == NO_BREAK_SPACE[0])
        {
            text.remove_suffix(2);
        }
        else
        {
            break;
        }
    }
    return text;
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
    for (std::string& cell : cells)
    {
        ReplaceAll(cell, "\u00A0", " ");
        cell = std::string(Trimmed(cell));
    }
    return quoted ? std::nullopt : std::optional(std::move(cells));
}

bool
IsMissing(std::string_view cell)
{
    constexpr std::string_view WORDS[] = {"",
                                          "-",
                                          "--",
                                          "?",
                                          "\u2013",
                                          "\u2014",
                                          "na",
                                          "n/a",
                                          "n.a.",
                                          "#n/a",
                                          "<na>",
                                          "nan",
                                          "none",
                                          "null",
                                          "<null>",
                                          "\\n"};
    return cell.empty() ||
           (!std::isdigit(uint8_t(cell.back())) &&
            std::any_of(std::begin(WORDS), std::end(WORDS), [&](std::string_view word) {
                return word.size() == cell.size() &&
                       strncasecmp(word.data(), cell.data(), word.size()) == 0;
            }));
}

SpelledNumber::SpelledNumber(std::string_view text)
{
    // Fast path for the usual number, which has no point that could be a thousands separator.
    double value = 0;
    const char* end = text.data() + text.size();
    const auto plain = std::from_chars(text.data(), end, value);
    const size_t point = text.find('.');
    if (plain.ec == std::errc() && plain.ptr == end && std::isfinite(value) &&
        (point == text.npos || point + 4 != text.size() || point > 4))
    {
        withPoint = value;
        withComma = point == text.npos ? withPoint : std::nullopt;
        return;
    }
    std::string ascii(text);
    ReplaceAll(ascii, "\u2212", "-");
    ReplaceAll(ascii, "\u00A0", " ");
    ReplaceAll(ascii, "\u202F", " ");
    ReplaceAll(ascii, "\u2019", "'");
    withPoint = ReadNumber(ascii, '.', ", '");
    withComma = ReadNumber(ascii, ',', ". '");
}

} // namespace ns3::mtc

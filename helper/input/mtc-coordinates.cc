// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-coordinates.h"

#include "mtc-csv.h"
#include "mtc-fields.h"
#include "mtc-number-column.h"

#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{

constexpr std::string_view HEMISPHERES = "NSEW";

/// The letter of the hemisphere at either end of a cell, or 0.
char
HemisphereOf(std::string_view cell)
{
    for (size_t at : {size_t(0), cell.size() - 1})
    {
        if (!cell.empty() && HEMISPHERES.find(cell[at]) != cell.npos)
        {
            return cell[at];
        }
    }
    return 0;
}

std::vector<std::string>
SplitAtSpaces(const std::string& text)
{
    std::vector<std::string> words = Split(text, ' ');
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    return words;
}

std::optional<PointText>
ReadBoth(std::string_view first, std::string_view second, bool isEastFirst)
{
    const auto read = [](std::string_view text) {
        const auto plain = ReadWithUnit(text, "");
        return plain ? plain : ReadDegrees(Trimmed(text));
    };
    const auto a = read(first);
    const auto b = a ? read(second) : std::nullopt;
    const char hemisphere = HemisphereOf(Trimmed(first));
    return b ? std::optional(
                   PointText{*a, *b, isEastFirst || hemisphere == 'E' || hemisphere == 'W'})
             : std::nullopt;
}

} // namespace

std::optional<double>
ReadDegrees(std::string_view cell)
{
    const char hemisphere = HemisphereOf(cell);
    std::string text(cell);
    if (hemisphere)
    {
        text.erase(text.front() == hemisphere ? 0 : text.size() - 1, 1);
    }
    ReplaceAll(text, "\u2212", "-");
    const std::string bare = text;
    for (const char* mark : {"°", "º", "'", "\"", "\u2032", "\u2033", "\u2019", "\u201D"})
    {
        ReplaceAll(text, mark, " ");
    }
    const std::vector<std::string> parts = SplitAtSpaces(text);
    if (parts.empty() || parts.size() > 3 || (!hemisphere && text == bare))
    {
        return {};
    }
    double degrees = 0;
    for (size_t i = 0; i < parts.size(); ++i)
    {
        const auto part = ReadWithUnit(parts[i], "");
        if (!part || (i > 0 && (*part < 0 || *part > 60)) ||
            (i + 1 < parts.size() && *part != std::floor(*part)))
        {
            return {};
        }
        degrees += std::abs(*part) / std::pow(60, i);
    }
    return parts[0][0] == '-' || hemisphere == 'S' || hemisphere == 'W' ? -degrees : degrees;
}

std::optional<PointText>
ReadPoint(std::string_view cell)
{
    if (const size_t open = cell.find_last_of("(["); open != cell.npos)
    {
        const std::string before = LettersOf(cell.substr(0, open));
        cell = cell.substr(open + 1, cell.find_first_of(")]", open) - open - 1);
        const std::vector<std::string> words = SplitAtSpaces(std::string(cell));
        if (before.find("point") != before.npos && cell.find(',') == cell.npos &&
            (words.size() == 2 || words.size() == 3))
        {
            return ReadBoth(words[0], words[1], true);
        }
    }
    cell = Trimmed(cell);
    // A third number is the altitude.
    if (std::count(cell.begin(), cell.end(), ',') == 2 && cell.find('.') != cell.npos)
    {
        cell = cell.substr(0, cell.rfind(','));
    }
    // A comma may also be the decimal mark, so it is tried last.
    for (std::string_view separator : {";", ", ", "/", "N ", "S ", "E ", "W ", " ", ","})
    {
        const size_t at = cell.find(separator);
        const size_t hemisphere = HEMISPHERES.find(separator[0]) != cell.npos;
        if (const auto point = at == cell.npos ? std::nullopt
                                               : ReadBoth(cell.substr(0, at + hemisphere),
                                                          cell.substr(at + separator.size()),
                                                          false))
        {
            return point;
        }
    }
    return {};
}

bool
LooksLikePoint(std::string_view cell)
{
    const auto point = cell.size() < 500 ? ReadPoint(cell) : std::nullopt;
    const auto isDegrees = [](double value) {
        return std::abs(value) <= 180 && value != std::floor(value);
    };
    // With an altitude, both orders of latitude and longitude are common, so the user must choose.
    const bool hasAltitude =
        cell.find('(') == cell.npos && std::count(cell.begin(), cell.end(), ',') == 2;
    return point && !hasAltitude &&
           (point->isEastFirst || (isDegrees(point->first) && isDegrees(point->second)));
}

} // namespace ns3::mtc

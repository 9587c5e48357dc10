// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-lists.h"

#include "mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

std::optional<Counts>
ParseCounts(const std::string& text)
{
    auto counts = ParseList<int>(text, ',', [](const std::string& count) {
        return ParseInteger(count, 1, MAX_REPETITIONS);
    });
    if (!counts || counts->size() > 8)
    {
        return {};
    }
    std::sort(counts->begin(), counts->end());
    return std::adjacent_find(counts->begin(), counts->end()) == counts->end() ? counts
                                                                               : std::nullopt;
}

std::optional<CountsByLevel>
ParseCountsByLevel(const std::string& text)
{
    const auto sets = ParseList<Counts>(text, '/', ParseCounts);
    if (!sets || (sets->size() != 1 && sets->size() != CE_LEVELS))
    {
        return {};
    }
    CountsByLevel levels;
    for (size_t level = 0; level < CE_LEVELS; ++level)
    {
        levels[level] = (*sets)[level % sets->size()];
    }
    return levels;
}

std::string
FormatCountsByLevel(const CountsByLevel& levels)
{
    const auto one = [](const Counts& counts) { return Join(counts, ",", Text<int>); };
    const bool alike = std::count(levels.begin(), levels.end(), levels[0]) == CE_LEVELS;
    return alike ? one(levels[0]) : Join(levels, "/", one);
}

std::string
CountsAccepted()
{
    return Text("up to 8 different counts from 1 to ",
                MAX_REPETITIONS,
                " such as 4,8, or four such sets parted by /");
}

std::optional<PerLevel>
ParsePerLevel(const std::string& text, Range range)
{
    const auto list = ParseList<int>(text, '/', [=](const std::string& part) {
        return range.takesAuto && IsWord(part, "auto") ? AUTO
                                                       : ParseInteger(part, range.min, range.max);
    });
    if (!list || list->size() > CE_LEVELS)
    {
        return {};
    }
    PerLevel values;
    values.fill(list->back());
    std::copy(list->begin(), list->end(), values.begin());
    return values;
}

std::string
FormatPerLevel(const PerLevel& values)
{
    const auto one = [](int value) { return value == AUTO ? "auto" : Text(value); };
    const bool alike = std::count(values.begin(), values.end(), values[0]) == CE_LEVELS;
    return alike ? one(values[0]) : Join(values, "/", one);
}

std::string
PerLevelAccepted(Range range)
{
    return Text(range.takesAuto ? "auto or " : "",
                "a whole number from ",
                range.min,
                " to ",
                range.max,
                ", or up to four parted by /");
}

std::optional<Mask>
ParsePrbs(const std::string& text)
{
    Mask prbs = 0;
    for (const auto& range : text == "None" ? std::vector<std::string>() : Split(text, ','))
    {
        const auto ends = ParseList<int>(range, '-', [](const std::string& end) {
            return ParseInteger(end, 0, 99);
        });
        if (!ends || ends->size() > 2 || ends->back() < ends->front())
        {
            return {};
        }
        prbs |= MaskOf(ends->front(), ends->back() - ends->front() + 1);
    }
    return prbs;
}

std::string
FormatPrbs(Mask prbs)
{
    std::vector<Mask> runs;
    for (; prbs != 0; prbs &= ~runs.back())
    {
        runs.push_back(LowestRunOf(prbs));
    }
    const auto range = [](Mask run) {
        return Text(LowestOf(run),
                    CountOf(run) > 1 ? Text('-', LowestOf(run) + CountOf(run) - 1) : "");
    };
    return runs.empty() ? "None" : Join(runs, ",", range);
}

std::optional<int>
ParseSubframeList(const std::string& text)
{
    if (text == "auto" || text == "None")
    {
        return text == "auto" ? AUTO : 0;
    }
    int bits = 0;
    for (const auto& part : Split(text, ','))
    {
        const auto subframe = ParseInteger(part, 1, 9);
        if (!subframe)
        {
            return {};
        }
        bits |= 1 << *subframe;
    }
    return bits;
}

std::string
FormatSubframeList(int bits)
{
    std::vector<int> subframes;
    for (int subframe = 1; subframe <= 9; ++subframe)
    {
        if (bits >> subframe & 1)
        {
            subframes.push_back(subframe);
        }
    }
    return bits == AUTO ? "auto" : bits == 0 ? "None" : Join(subframes, ",", Text<int>);
}

} // namespace

void
AddCounts(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help)
{
    options.Add(
        name,
        help,
        CountsAccepted(),
        [&levels](const std::string& text) { return Store(levels, ParseCountsByLevel(text)); },
        [&levels] { return FormatCountsByLevel(levels); });
}

void
AddCountsOrAuto(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help)
{
    options.Add(
        name,
        help,
        "auto or " + CountsAccepted(),
        [&levels](const std::string& text) {
            return Store(levels, IsWord(text, "auto") ? CountsByLevel() : ParseCountsByLevel(text));
        },
        [&levels] { return levels[0].empty() ? "auto" : FormatCountsByLevel(levels); });
}

void
AddPerLevel(Options& options, Options::Name name, PerLevel& values, Range range, Options::Name help)
{
    options.Add(
        name,
        help,
        PerLevelAccepted(range),
        [=, &values](const std::string& text) { return Store(values, ParsePerLevel(text, range)); },
        [&values] { return FormatPerLevel(values); });
}

void
AddOneOrFour(Options& options,
             Options::Name name,
             int& all,
             PerLevel& own,
             Range range,
             Options::Name help)
{
    const auto parse = [=, &all, &own](const std::string& text) {
        const std::optional<PerLevel> values = ParsePerLevel(text, range);
        if (values)
        {
            const auto [least, most] = std::minmax_element(values->begin(), values->end());
            all = *least == AUTO ? AUTO : *most;
            own = *least == *most ? ALL_AUTO : *values;
        }
        return values.has_value();
    };
    options.Add(name, help, PerLevelAccepted(range), parse, [&all, &own] {
        PerLevel values;
        for (int index = 0; index < CE_LEVELS; ++index)
        {
            values[index] = ValueAt(all, own, index);
        }
        return FormatPerLevel(values);
    });
}

void
AddBitmap(Options& options,
          Options::Name name,
          std::string& bitmap,
          Options::Name accepts,
          bool (*isValid)(const std::string&),
          Options::Name help,
          Options::Name word)
{
    const auto parse = [=, &bitmap](const std::string& text) {
        const bool isWord = !word.empty() && IsWord(text, word);
        bitmap = isWord ? "" : text;
        return isWord || (text.find_first_not_of("01") == text.npos && isValid(text));
    };
    options.Add(name, help, accepts, parse, [=, &bitmap] {
        return bitmap.empty() ? word : bitmap;
    });
}

void
AddCandidates(Options& options,
              Options::Name name,
              std::vector<int>& counts,
              size_t levels,
              Options::Name help)
{
    const auto parse = [&counts, levels](const std::string& text) {
        const auto list = ParseList<int>(text, ',', [](const std::string& count) {
            return ParseInteger(count, 0, 16);
        });
        counts = list.value_or(std::vector<int>());
        return text == "auto" || (counts.size() >= 4 && counts.size() <= levels);
    };
    options.Add(name,
                help,
                Text("auto or ",
                     levels > 4 ? "four or five" : "four",
                     " counts from 0 to 16, such as 3,3,1,1"),
                parse,
                [&counts] { return counts.empty() ? "auto" : Join(counts, ",", Text<int>); });
}

void
AddPrbSets(Options& options,
           Options::Name word,
           Options::Name name,
           std::vector<Mask>& sets,
           Options::Name help)
{
    options.Add(
        name,
        help,
        word + " or PRBs such as 0-5,9, or several such sets parted by /",
        [&sets, word](const std::string& text) {
            return Store(sets,
                         text == word ? std::vector<Mask>()
                                      : ParseList<Mask>(text, '/', ParsePrbs));
        },
        [&sets, word] { return sets.empty() ? word : Join(sets, "/", FormatPrbs); });
}

void
AddSubframeList(Options& options, Options::Name name, int& bits, Options::Name help)
{
    options.Add(
        name,
        help,
        "auto, None or subframes from 1 to 9 parted by commas",
        [&bits](const std::string& text) { return Store(bits, ParseSubframeList(text)); },
        [&bits] { return FormatSubframeList(bits); });
}

} // namespace ns3::mtc

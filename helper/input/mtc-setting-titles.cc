// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-titles.h"

#include "mtc-csv.h"
#include "mtc-fields.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-profile-defaults.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Titles under which planning tools and modems list a setting, as LettersOf() gives them.
constexpr std::pair<const char*, const char*> OTHER_NAMES[] = {
    {"Prbs", "prb nprb numprb numprbs dlprbs bandwidth bw dlbandwidth channelbandwidth"},
    {"EnbTxPower", "txpower transmitpower"},
    {"CeTxPower", "txpower transmitpower"},
    {"TrackingArea", "tac"},
    {"TimeToTrigger", "ttt"},
    {"ActiveTime", "t3324"},
    {"UpdatePeriod", "t3412"},
};

/// No title of a setting is longer than this, with its unit.
constexpr size_t LONGEST_TITLE = 100;

bool
IsInWord(unsigned char c)
{
    return std::isalnum(c) || c >= 0x80;
}

/// A title such as "EdrxCycle (ms)", "edrx_cycle_ms" or "EdrxCycleMs", taken apart.
struct TitleParts
{
    std::string stem;                 ///< The letters before the unit, or all of them
    const SettingUnit* unit{nullptr}; ///< The unit at the end, if there is one
};

TitleParts
PartsOf(std::string title)
{
    title.erase(title.find_last_not_of(" )]") + 1);
    for (size_t at = 0; at < title.size() && title.size() <= LONGEST_TITLE; ++at)
    {
        const std::string rest = title.substr(at);
        const SettingUnit* unit = FindUnit(rest);
        const unsigned char before = at == 0 ? ' ' : title[at - 1];
        const bool startsWord = !IsInWord(before) || std::isdigit(before) || rest == "%" ||
                                (std::islower(before) && std::isupper(uint8_t(rest[0])));
        // The capital in a unit such as dBm shows that it is no part of the word before it.
        if (unit &&
            (startsWord || (rest.size() > 1 && rest == unit->Name() && rest != LettersOf(rest))))
        {
            std::string stem = LettersOf(title.substr(0, at));
            const bool endsWithIn = stem.size() > 2 && stem.substr(stem.size() - 2) == "in" &&
                                    HasWord(title.substr(0, at), "in");
            stem.resize(stem.size() - (endsWithIn ? 2 : 0));
            return {stem, unit};
        }
    }
    return {LettersOf(title)};
}

/// The unit of a title that is the setting's name followed by a unit, or null.
const SettingUnit*
UnitAfterName(const std::string& title, const Option& setting)
{
    const std::string name = LettersOf(setting.name);
    const std::string letters = LettersOf(title);
    if (letters.compare(0, name.size(), name) != 0)
    {
        return nullptr;
    }
    if (const TitleParts parts = PartsOf(title); parts.stem == name)
    {
        return parts.unit;
    }
    // This finds the unit of "edrxcyclems". A single letter is more likely to make a plural.
    return letters.size() > name.size() + 1 ? FindUnit(letters.substr(name.size())) : nullptr;
}

/// The fewest letters to add, remove, change or swap with their neighbour to turn `a` into `b`.
size_t
TypingErrors(const std::string& a, const std::string& b)
{
    std::vector d(a.size() + 1, std::vector<size_t>(b.size() + 1));
    for (size_t i = 0; i <= a.size(); ++i)
    {
        for (size_t j = 0; j <= b.size(); ++j)
        {
            d[i][j] = i == 0 || j == 0 ? i + j
                                       : std::min({d[i - 1][j] + 1,
                                                   d[i][j - 1] + 1,
                                                   d[i - 1][j - 1] + (a[i - 1] != b[j - 1])});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            {
                d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
            }
        }
    }
    return d.back().back();
}

std::string
DigitsOf(std::string text)
{
    text.erase(std::remove_if(text.begin(), text.end(), [](uint8_t c) { return !std::isdigit(c); }),
               text.end());
    return text;
}

/// How far the letters of a title are from a setting's name. Empty if they are not like it.
std::optional<size_t>
DistanceTo(const Option& setting, const std::string& letters)
{
    for (const auto& [name, others] : OTHER_NAMES)
    {
        if (setting.name == name &&
            Text(' ', others, ' ').find(' ' + letters + ' ') != letters.npos)
        {
            return 0;
        }
    }
    // An ordinary word is part of too many other titles, and a short name is close to too many.
    const std::string name = LettersOf(setting.name);
    if (name.size() < 5 || (HasOrdinaryName(setting) && setting.name != "TrackingArea"))
    {
        return {};
    }
    if (name.size() >= 6 && letters.find(name) != letters.npos)
    {
        return letters.size() - name.size();
    }
    // Other digits make another name: A2Offset is not A3Offset misspelt.
    const size_t most = name.size() >= 12 ? 2 : 1;
    const size_t errors =
        letters.size() <= name.size() + most && DigitsOf(name) == DigitsOf(letters)
            ? TypingErrors(name, letters)
            : most + 1;
    return errors <= most ? std::optional(errors) : std::nullopt;
}

} // namespace

const std::vector<const Option*>&
AllSettings()
{
    static const std::vector<const Option*> settings = [] {
        std::vector<const Option*> all;
        for (const auto& [name, value] : InitialValues())
        {
            all.push_back(FindSetting(name));
        }
        return all;
    }();
    return settings;
}

bool
HasOrdinaryName(const Option& setting)
{
    const std::string& name = setting.name;
    const bool isOneWord =
        std::none_of(name.begin() + 1, name.end(), [](unsigned char c) { return std::isupper(c); });
    return (isOneWord && name != "Prbs" && name != "Cfi") || name == "TrackingArea";
}

const Option*
SettingTitled(const std::string& title)
{
    static const std::map<std::string, const Option*> byLetters = [] {
        std::map<std::string, const Option*> all;
        for (const Option* setting : AllSettings())
        {
            all[LettersOf(setting->name)] = setting;
        }
        return all;
    }();
    // The longest name wins, so that ReleaseBytes is not Release in bytes.
    const std::string letters = LettersOf(title.size() <= LONGEST_TITLE ? title : "");
    for (size_t size = letters.size(); size > 0; --size)
    {
        const auto found = byLetters.find(letters.substr(0, size));
        if (found == byLetters.end())
        {
            continue;
        }
        // With a unit that does not fit, an ordinary name means something else: "Connection (kW)".
        const Option& setting = *found->second;
        const SettingUnit* unit = UnitAfterName(title, setting);
        if (unit ? Fits(*unit, setting) || !HasOrdinaryName(setting) : size == letters.size())
        {
            return &setting;
        }
    }
    return nullptr;
}

std::string
BracketedIn(const std::string& title)
{
    const size_t open = title.find_last_of("([");
    if (open == title.npos)
    {
        return "";
    }
    const std::string rest = title.substr(open + 1);
    const std::string inside(Trimmed(rest.substr(0, rest.find_first_of(")]"))));
    return inside.rfind("in ", 0) == 0 ? inside.substr(3) : inside;
}

const SettingUnit*
UnitTitled(const std::string& title, const Option& setting)
{
    if (const SettingUnit* unit = UnitAfterName(title, setting))
    {
        return unit;
    }
    if (LettersOf(title) == LettersOf(setting.name))
    {
        return nullptr; // The end of a name such as EpdcchPrbs is no unit.
    }
    if (const SettingUnit* unit = FindUnit(BracketedIn(title)))
    {
        return unit;
    }
    // Outside brackets, the end of "sector_b" or "power_min" is a unit only if it fits. So is that
    // of "free PRBs" or "valid subframes", for a setting that has no unit.
    const auto isDoubtful = [](const std::string& word) {
        return word.size() == 1 || IsWord(word, "min");
    };
    if (const TitleParts parts = PartsOf(title); parts.unit)
    {
        const bool isCounted =
            parts.unit->dimension == SettingUnit::PRBS || parts.unit == FindUnit("subframes");
        if (Fits(*parts.unit, setting) ||
            !(isDoubtful(LettersOf(title).substr(parts.stem.size())) ||
              (isCounted && !UnitOf(setting))))
        {
            return parts.unit;
        }
    }
    std::string spaced = title;
    std::replace_if(
        spaced.begin(),
        spaced.end(),
        [](char c) { return !IsInWord(c); },
        ' ');
    for (const std::string& word : Split(spaced, ' '))
    {
        if (const SettingUnit* unit = FindUnit(word);
            unit && !isDoubtful(word) && Fits(*unit, setting))
        {
            return unit;
        }
    }
    return nullptr;
}

const Option*
SettingResembling(const std::string& title, Scope scope)
{
    const Option* best = nullptr;
    size_t least = LONGEST_TITLE;
    const std::string whole = LettersOf(title);
    const std::string stem = PartsOf(title).stem;
    for (const Option* setting : AllSettings())
    {
        for (const std::string* letters : {&whole, &stem})
        {
            const std::optional<size_t> distance = DistanceTo(*setting, *letters);
            if (distance && *distance < least &&
                (scope == Scope::Ue ? AppliesTo(setting->name, true)
                                    : BelongsTo(setting->name, scope)))
            {
                best = setting;
                least = *distance;
            }
        }
    }
    return best;
}

} // namespace ns3::mtc

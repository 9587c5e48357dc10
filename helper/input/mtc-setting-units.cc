// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-units.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>

namespace ns3::mtc
{

namespace
{

using U = SettingUnit;

// Of two units that differ only in case, the first is taken if neither is spelt exactly.
constexpr SettingUnit UNITS[] = {
    {"us \u00B5s \u03BCs usec microseconds", U::TIME, 1e-6},
    {"ms msec millis milliseconds", U::TIME, 1e-3},
    {"subframes subframe", U::TIME, 1e-3},
    {"frames", U::TIME, 1e-2},
    {"s sec secs second seconds", U::TIME, 1},
    {"min mins minute minutes", U::TIME, 60},
    {"h hr hrs hour hours", U::TIME, 3600},
    {"d day days", U::TIME, 86400},
    {"dBm", U::POWER, 1, true},
    {"dBW", U::POWER, 1e3, true},
    {"nW", U::POWER, 1e-6},
    {"uW \u00B5W \u03BCW microwatts", U::POWER, 1e-3},
    {"mW milliwatt milliwatts", U::POWER, 1},
    {"W watt watts", U::POWER, 1e3},
    {"kW", U::POWER, 1e6},
    {"dB", U::GAIN},
    {"mWh", U::ENERGY, 1e-3},
    {"Wh", U::ENERGY, 1},
    {"kWh", U::ENERGY, 1e3},
    {"MWh", U::ENERGY, 1e6},
    {"mJ millijoules", U::ENERGY, 1 / 3.6e6},
    {"J joules", U::ENERGY, 1 / 3600.0},
    {"kJ", U::ENERGY, 1 / 3.6},
    {"bits bit", U::DATA, 0.125},
    {"kbit kbits", U::DATA, 125},
    {"bytes byte B octets", U::DATA, 1},
    {"kB kbytes", U::DATA, 1e3},
    {"KiB", U::DATA, 1024},
    {"MB", U::DATA, 1e6},
    {"MiB", U::DATA, 1024 * 1024},
    {"PRBs PRB RBs RB", U::PRBS},
    {"Hz", U::FREQUENCY, 1e-6},
    {"kHz", U::FREQUENCY, 1e-3},
    {"MHz", U::FREQUENCY, 1},
    {"GHz", U::FREQUENCY, 1e3},
    {"fraction", U::FRACTION, 1},
    {"% percent pct", U::FRACTION, 0.01},
    {"mAh", U::OTHER},
    {"Ah", U::OTHER},
    {"A", U::OTHER},
    {"mA", U::OTHER},
    {"uA \u00B5A \u03BCA", U::OTHER},
    {"V", U::OTHER},
    {"dBi", U::OTHER},
    {"m", U::OTHER},
    {"km", U::OTHER},
};

/// The units of the settings whose help does not give one after a comma.
constexpr std::pair<const char*, const char*> UNSTATED_UNITS[] = {
    {"PRBs", "Prbs"},
    {"fraction",
     "PuschAlpha CeShare TargetBler BarringFactor MessageLoss AmplifierEfficiency "
     "WakeUpFalseAlarm"},
    {"subframes",
     "ControlOffset DataStartOffset DataOffset PdschDelay PuschDelay AckDelay AckOffset "
     "AckStartOffset UplinkGrantMargin GrantOffset SystemInfoRepetitions HoppingInterval "
     "RetuneSubframes DrxOnDuration DrxRetransmission"},
};

std::string
LowerCase(std::string_view text)
{
    std::string lower(text);
    std::transform(lower.begin(), lower.end(), lower.begin(), [](unsigned char c) {
        return std::tolower(c);
    });
    return lower;
}

/// Removes the error of binary arithmetic, so that 8500 mWh is exactly 8.5 Wh.
double
Tidied(double value)
{
    char digits[32];
    std::snprintf(digits, sizeof digits, "%.12g", value);
    return std::strtod(digits, nullptr);
}

} // namespace

std::string
SettingUnit::Name() const
{
    return Split(spellings, ' ')[0];
}

const SettingUnit*
FindUnit(std::string_view text)
{
    static const auto bySpelling = [] {
        std::map<std::string, const SettingUnit*, std::less<>> all;
        for (const SettingUnit& unit : UNITS)
        {
            for (const std::string& spelling : Split(unit.spellings, ' '))
            {
                all[spelling] = &unit;
                all.emplace(LowerCase(spelling), &unit);
            }
        }
        return all;
    }();
    auto found = bySpelling.find(text);
    found = found == bySpelling.end() ? bySpelling.find(LowerCase(text)) : found;
    return found == bySpelling.end() ? nullptr : found->second;
}

const SettingUnit*
UnitOf(const Option& setting)
{
    if (setting.accepts.find("whole milliseconds") != std::string::npos)
    {
        return FindUnit("s");
    }
    for (const auto& [unit, names] : UNSTATED_UNITS)
    {
        if (Text(' ', names, ' ').find(' ' + setting.name + ' ') != std::string::npos)
        {
            return FindUnit(unit);
        }
    }
    for (const char* unit : {"dBm", "dB", "mW", "mJ", "Wh", "bytes", "bits", "subframes"})
    {
        if (setting.help.find(Text(", ", unit)) != std::string::npos)
        {
            return FindUnit(unit);
        }
    }
    return nullptr;
}

bool
Fits(const SettingUnit& unit, const Option& setting)
{
    const SettingUnit* own = UnitOf(setting);
    return own && (own->dimension == unit.dimension ||
                   (own->dimension == U::PRBS && unit.dimension == U::FREQUENCY));
}

std::string
DescribeMisfit(const SettingUnit& unit, const Option& setting)
{
    std::vector<std::string> fitting;
    for (const SettingUnit& other : UNITS)
    {
        if (Fits(other, setting))
        {
            fitting.push_back(other.Name());
        }
    }
    return Text("is in ",
                unit.Name(),
                ", which does not fit ",
                setting.name,
                ": use ",
                fitting.empty()       ? "no unit"
                : fitting.size() == 1 ? ""
                                      : "one of ",
                Join(fitting, ", ", Text<std::string>));
}

std::string
ConvertFor(const Option& setting, double number, const SettingUnit& unit)
{
    const SettingUnit& own = *UnitOf(setting);
    if (unit.dimension == U::FREQUENCY)
    {
        return FormatReal(Tidied(number * unit.size)) + "MHz";
    }
    const double factor = unit.size / own.size;
    if (unit.isLogarithmic && own.isLogarithmic)
    {
        return FormatReal(Tidied(number + 10 * std::log10(factor)));
    }
    const double linear = factor * (unit.isLogarithmic ? std::pow(10, number / 10) : number);
    // Rounding to 0.1 dB gives 200 mW its nominal 23 dBm. Adding 0 turns -0 into 0.
    return FormatReal(own.isLogarithmic ? std::round(100 * std::log10(linear)) / 10 + 0.0
                                        : Tidied(linear));
}

} // namespace ns3::mtc

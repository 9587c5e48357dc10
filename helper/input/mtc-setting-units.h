// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_UNITS_H
#define MTC_SETTING_UNITS_H

#include "ns3/mtc-options.h"

#include <string_view>

namespace ns3::mtc
{

/// A unit in which a file may give the value of a setting.
struct SettingUnit
{
    enum Dimension
    {
        TIME,
        POWER,
        GAIN,
        ENERGY,
        DATA,
        PRBS,
        FREQUENCY,
        FRACTION,
        OTHER, ///< No setting is measured in it
    };

    /// Its spellings, separated by spaces. Messages use the first.
    const char* spellings;
    Dimension dimension;
    double size{1}; ///< In s, mW, Wh, bytes or MHz
    bool isLogarithmic{false};

    std::string Name() const;
};

/// The unit that is spelt `text`, or null. Case matters only where it tells two units apart.
const SettingUnit* FindUnit(std::string_view text);

/// The unit of a number that is given for this setting without one. Null if it has no unit.
const SettingUnit* UnitOf(const Option& setting);

/// Whether a value in `unit` can be converted for this setting.
bool Fits(const SettingUnit& unit, const Option& setting);

/// The end of a sentence about a unit that does not fit: "is in W, but ...: use ...".
std::string DescribeMisfit(const SettingUnit& unit, const Option& setting);

/// A number in a unit that fits, written as the setting's flag takes it.
std::string ConvertFor(const Option& setting, double number, const SettingUnit& unit);

} // namespace ns3::mtc

#endif // MTC_SETTING_UNITS_H

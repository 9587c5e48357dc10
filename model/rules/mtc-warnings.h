// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WARNINGS_H
#define MTC_WARNINGS_H

#include "mtc-cell-rules.h"

#include <set>

namespace ns3::mtc
{

/// Settings that are accepted with a warning, because they exist to show what goes wrong or do not
/// work well together.
struct Harm
{
    /// The names of the settings that the warning quotes, separated by spaces.
    const char* settings;
    const char* condition; ///< When the warning applies, as the manual words it
    const char* outcome;   ///< What will happen, and why
    bool (*holds)(const CellRules& cell, int level);
    bool isByLevel{false}; ///< Whether it applies only if some UE has the affected CE level
};

/// Settings that have no effect when certain other settings have certain values.
struct Dependence
{
    const char* settings; ///< Their names, separated by spaces
    const char* reason;   ///< Completes "... has no effect, since"
    const char* remedy;   ///< Settings with which they have an effect, separated by spaces
    bool (*holds)(const Settings& settings);
};

/// The only lists of these cases. The warnings, the manual and the outcome checks all read them.
/// @{
const std::vector<Harm>& Harms();
const std::vector<Dependence>& Dependences();
///@}

/// The part of Dependences() that concerns Releases 14 to 16.
std::vector<Dependence> DependencesOfLaterReleases();

/// Why a feature that the class has is not used in the cell; null if it is, or if `name` is no
/// feature.
const Dependence* WhyNotCommon(const Settings& settings, const std::string& name);

/// One warning for each Harm that applies to a cell whose UEs have these CE levels.
std::vector<std::string> HarmWarnings(const CellRules& cell, const std::set<int>& levels);

/// With Strict, one warning for each setting that is accepted although the profile's release does
/// not have its value, or the value that `auto` yields at one of `levels`.
std::vector<std::string> StrictWarnings(const CellRules& cell, const std::set<int>& levels);

/// Why a setting has no effect among `settings`; null if it may have one.
const Dependence* WhyNoEffect(const Settings& settings, const std::string& name);

/// One line for each setting that is not at its profile's default and has no effect.
std::vector<std::string> NoEffectWarnings(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_WARNINGS_H

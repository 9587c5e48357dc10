// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WARNINGS_H
#define MTC_WARNINGS_H

#include "mtc-cell-rules.h"

#include <set>

namespace ns3::mtc
{

/// Settings that are accepted, but that exist to show damage or cannot work together.
struct Harm
{
    const char* settings;  ///< The names of those that the warning quotes, parted by blanks
    const char* condition; ///< For the manual
    const char* outcome;   ///< What will happen, and why
    bool (*holds)(const CellRules& cell, int level);
    bool isByLevel{false}; ///< Whether it matters only where a device has that CE level
};

/// Settings that change nothing beside certain others.
struct Dependence
{
    const char* settings; ///< Their names, parted by blanks
    const char* reason;   ///< Completes "... has no effect, since"
    const char* remedy;   ///< Settings under which they have an effect, parted by blanks
    bool (*holds)(const Settings& settings);
};

/// The one list of each. The warnings, the manual and the outcome checks all read them.
///@{
const std::vector<Harm>& Harms();
const std::vector<Dependence>& Dependences();
///@}

/// One line for each harm that holds in a cell whose devices have these CE levels.
std::vector<std::string> HarmWarnings(const CellRules& cell, const std::set<int>& levels);

/// Why a setting has no effect among `settings`; null if it may have one.
const Dependence* WhyNoEffect(const Settings& settings, const std::string& name);

/// One line for each setting that is not at its profile's default and has no effect.
std::vector<std::string> NoEffectWarnings(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_WARNINGS_H

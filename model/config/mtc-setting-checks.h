// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_CHECKS_H
#define MTC_SETTING_CHECKS_H

#include "mtc-settings.h"

#include <ostream>

namespace ns3::mtc
{

/// Prints as "Name=value". The text is built only if an error message needs it.
struct Named
{
    const Settings& settings;
    const char* name;
};

inline std::ostream&
operator<<(std::ostream& out, const Named& named)
{
    return out << Quote(named.settings, named.name);
}

// The checks below need only the settings. Each raises an error that names the settings which
// cannot work together. The checks that need the layout of a cell are in mtc-checks.h.

/// Refuses values that Release 13 does not have.
void CheckStrict(Settings settings);
/// Whether `counts` all lie in one of the standard's sets of PDSCH or PUSCH repetitions.
bool IsWithinStandardSet(const Counts& counts, bool isModeB);
/// Checks the settings of the MPDCCH and of LTE-M's system information.
void CheckLteM(const Settings& settings);
/// Checks the settings of random access, connections and sleep.
void CheckLife(const Settings& settings);
/// Checks that the EPDCCH starts after the control region.
void CheckEpdcchStart(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_SETTING_CHECKS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PROFILES_H
#define MTC_PROFILES_H

#include "ns3/mtc-profile-defaults.h"

namespace ns3::mtc
{

/**
 * Applies the given settings over the defaults of their profile. If no profile is given it is
 * Rel13, unless the settings work only with PdcchBundling: such programs were written for that
 * profile.
 */
Settings Resolve(const Given& given);

/// Warns if Resolve() has chosen PdcchBundling in place of the default Rel13.
void WarnOfChangedProfile(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_PROFILES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PROFILES_H
#define MTC_PROFILES_H

#include "ns3/mtc-profile-defaults.h"

namespace ns3::mtc
{

/**
 * What was given, on top of the defaults of its profile. Without a profile that is Rel13, unless
 * only PdcchBundling can take what was given: such programs were written for that profile.
 */
Settings Resolve(const Given& given);

/// Warns if Resolve has passed over Rel13.
void WarnOfChangedProfile(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_PROFILES_H

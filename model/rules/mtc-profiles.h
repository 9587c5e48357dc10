// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PROFILES_H
#define MTC_PROFILES_H

#include "mtc-settings.h"

#include <map>

namespace ns3::mtc
{

/// The settings that a user gave, by name.
using Given = std::map<std::string, std::string>;

/// The word that leaves a setting to the profile.
constexpr const char* BY_PROFILE = "default";

/// Every setting with its default, or with BY_PROFILE where that is not always the same.
const Parameters& InitialValues();

/**
 * What was given, on top of the defaults of its profile. Without a profile that is Rel13, unless
 * only PdcchBundling can take what was given: such programs were written for that profile.
 */
Settings Resolve(const Given& given);

/// Warns if Resolve has passed over Rel13.
void WarnOfChangedProfile(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_PROFILES_H

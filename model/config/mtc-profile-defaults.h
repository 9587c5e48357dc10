// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PROFILE_DEFAULTS_H
#define MTC_PROFILE_DEFAULTS_H

#include "mtc-settings.h"

#include <map>

namespace ns3::mtc
{

/// The settings that a user gave, by name.
using Given = std::map<std::string, std::string>;

/// The value that tells a setting to take the default of the profile.
constexpr const char* BY_PROFILE = "default";

/// Every setting with its default, or with BY_PROFILE if the default depends on the profile, on the
/// frame structure or on the modem.
const Parameters& InitialValues();

/// The defaults of a profile, overridden by `given`.
Settings SettingsUnder(Profile profile, const Given& given);

} // namespace ns3::mtc

#endif // MTC_PROFILE_DEFAULTS_H

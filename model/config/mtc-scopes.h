// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCOPES_H
#define MTC_SCOPES_H

#include "mtc-settings.h"

namespace ns3::mtc
{

/// For whom a setting can be given. Each can also be given for the whole network.
enum class Scope
{
    Network, ///< A field of NetworkConfig
    Cell,    ///< A field of CellConfig
    Ue,      ///< A field of UeClass
};

/// The scope of the setting with this name.
Scope ScopeOf(const std::string& name);

/// Whether a setting of UeClass means anything to a CE UE, or else to a normal UE.
bool AppliesTo(const std::string& name, bool ce);

/// The settings of one scope, with their values as flags would take them.
Parameters ValuesOf(Settings settings, Scope scope);

/// The option with this name, bound to settings that nobody reads. Null if there is no such
/// setting.
const Option* FindSetting(const std::string& name);

/// Such as "Prbs is a setting of cells", for messages.
std::string DescribeScope(const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SCOPES_H

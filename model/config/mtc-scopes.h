// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCOPES_H
#define MTC_SCOPES_H

#include "mtc-settings.h"

namespace ns3::mtc
{

/// What a setting can be given for. Any setting can also be given for the whole network.
enum class Scope
{
    Network, ///< A field of NetworkConfig
    Cell,    ///< A field of CellConfig
    Ue,      ///< A field of UeClass
};

/// The scope of the setting with this name.
Scope ScopeOf(const std::string& name);

/// Whether a setting is one of LaterFeatures. Its ScopeOf() is Scope::Ue, and cells have it too.
bool IsOfCellsAndUes(const std::string& name);

/// Whether the setting with this name can be given for that scope.
bool BelongsTo(const std::string& name, Scope scope);

/// Whether a setting of UeClass applies to a CE UE (`ce` true) or to a normal UE (`ce` false).
bool AppliesTo(const std::string& name, bool ce);

/// The settings of one scope, with their values written as on the command line.
Parameters ValuesOf(Settings settings, Scope scope);

/// The option with this name, bound to a scratch copy of the settings. Null if there is no such
/// setting.
const Option* FindSetting(const std::string& name);

/// A sentence for error messages, such as "Prbs is a setting of cells".
std::string DescribeScope(const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SCOPES_H

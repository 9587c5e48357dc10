// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_TITLES_H
#define MTC_SETTING_TITLES_H

#include "mtc-setting-units.h"

#include "ns3/mtc-scopes.h"

namespace ns3::mtc
{

/// All settings, in the order of the help.
const std::vector<const Option*>& AllSettings();

/// Whether a published file may well use the setting's name for something else, as with "Profile".
bool HasOrdinaryName(const Option& setting);

/// The setting that `title` names, ignoring case, punctuation and a unit at its end, or null.
const Option* SettingTitled(const std::string& title);

/// The unit that the title of a column of this setting names, whether or not it fits. May be null.
const SettingUnit* UnitTitled(const std::string& title, const Option& setting);

/// The text in the last brackets of a title, without a leading "in". Empty if it has no brackets.
std::string BracketedIn(const std::string& title);

/// The setting of `scope` that a title is most like, by its spelling or as a usual other name. Null
/// if it is like none.
const Option* SettingResembling(const std::string& title, Scope scope);

} // namespace ns3::mtc

#endif // MTC_SETTING_TITLES_H

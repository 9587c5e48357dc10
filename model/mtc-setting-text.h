// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_TEXT_H
#define MTC_SETTING_TEXT_H

#include "ns3/attribute.h"
#include "ns3/mtc-options.h"

namespace ns3::mtc
{

/// The text that a setting's flag would take for `value`, or nothing if the setting does not take
/// this type of value.
std::optional<std::string> TextOf(const Option& option, const AttributeValue& value);

/// Stores a setting's `text` in `value`, and returns false if that type cannot hold it.
bool ReadInto(const Option& option, const std::string& text, AttributeValue& value);

/// The words of a choice, each with the number that an EnumValue has for it. It is empty for other
/// settings.
std::vector<std::pair<int, std::string>> EnumeratorsOf(const Option& option);

/// The name of the setting that `name` is probably a misspelling of.
std::optional<std::string> NearestSetting(const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SETTING_TEXT_H

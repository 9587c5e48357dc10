// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-text.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/mtc-compat.h"
#include "ns3/mtc-settings.h"
#include "ns3/nstime.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

template <typename... Types>
bool
IsAnyOf(const AttributeValue& value)
{
    return (... || dynamic_cast<const Types*>(&value));
}

bool
Contains(const std::string& text, const char* part)
{
    return text.find(part) != std::string::npos;
}

bool
IsDuration(const Option& option)
{
    return Contains(option.accepts, "milliseconds");
}

/// Whether the setting is a number of subframes. Its help text is what gives the unit.
bool
CountsSubframes(const Option& option)
{
    const std::string& help = option.help;
    return !IsDuration(option) && !Contains(option.accepts, "subframes") &&
           (help.rfind("Subframe", 0) == 0 || Contains(help, ", subframes") ||
            Contains(help, "umber of subframes") || Contains(help, "many subframes") ||
            Contains(help, "counted in subframes"));
}

/// The number of letters that must be added, removed or changed to turn `a` into `b`. Case is
/// ignored.
size_t
EditDistance(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (unsigned char letter : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b.size(); ++j)
        {
            const size_t changed = diagonal + (std::tolower(letter) != std::tolower(b[j - 1]));
            diagonal = std::exchange(row[j], std::min({changed, row[j] + 1, row[j - 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

std::vector<std::pair<int, std::string>>
EnumeratorsOf(const Option& option)
{
    std::vector<std::pair<int, std::string>> enumerators;
    if (!option.isChoice || option.accepts == "true or false")
    {
        return enumerators;
    }
    const std::vector<std::string> words = option.samples();
    const bool areNumbers = std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return ParseInteger(word, INT32_MIN, INT32_MAX).has_value();
    });
    for (const std::string& word : words)
    {
        enumerators.emplace_back(areNumbers ? std::stoi(word) : int(enumerators.size()), word);
    }
    return enumerators;
}

std::optional<std::string>
TextOf(const Option& option, const AttributeValue& value)
{
    if (const auto* real = dynamic_cast<const DoubleValue*>(&value))
    {
        return FormatReal(real->Get());
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(&value);
        time && (IsDuration(option) || CountsSubframes(option)))
    {
        return FormatReal(double(time->Get().GetNanoSeconds()) / 1e6) +
               (IsDuration(option) ? "ms" : "");
    }
    if (const auto* choice = dynamic_cast<const compat::IntEnumValue*>(&value))
    {
        for (const auto& [number, word] : EnumeratorsOf(option))
        {
            if (number == choice->Get())
            {
                return word;
            }
        }
    }
    if (!IsAnyOf<StringValue, UintegerValue, IntegerValue, BooleanValue>(value))
    {
        return {};
    }
    const std::string text = value.SerializeToString(nullptr);
    // ConfigStore writes a default that was given as a TimeValue with its unit.
    if (const auto seconds = ParseSeconds(text);
        seconds && text.back() == 's' && CountsSubframes(option))
    {
        return FormatReal(std::round(*seconds * 1e9) / 1e6);
    }
    return text;
}

bool
ReadInto(const Option& option, const std::string& text, AttributeValue& value)
{
    if (auto* time = dynamic_cast<TimeValue*>(&value))
    {
        const auto seconds = IsDuration(option)        ? ParseSeconds(text)
                             : CountsSubframes(option) ? ParseSeconds(text + "ms")
                                                       : std::nullopt;
        time->Set(MilliSeconds(std::llround(1000 * seconds.value_or(0))));
        return seconds.has_value();
    }
    if (auto* choice = dynamic_cast<compat::IntEnumValue*>(&value))
    {
        for (const auto& [number, word] : EnumeratorsOf(option))
        {
            if (word == text)
            {
                choice->Set(number);
                return true;
            }
        }
        return false;
    }
    return TextOf(option, value) && value.DeserializeFromString(text, nullptr);
}

std::optional<std::string>
NearestSetting(const std::string& name)
{
    Settings scratch;
    const Options options = Describe(scratch);
    std::optional<std::string> nearest;
    size_t least = std::max<size_t>(name.size() / 3, 1) + 1;
    for (const Option& option : options.All())
    {
        if (const size_t distance = EditDistance(name, option.name); distance < least)
        {
            least = distance;
            nearest = option.name;
        }
    }
    return nearest;
}

} // namespace ns3::mtc

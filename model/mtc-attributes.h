// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ATTRIBUTES_H
#define MTC_ATTRIBUTES_H

#include "ns3/mtc-profiles.h"
#include "ns3/object.h"

namespace ns3
{

class CommandLine;

/**
 * The settings of a network, as attributes: `ns3::MtcSettings::Prbs` and so on. Each takes a
 * StringValue with what its flag would take, or a UintegerValue, IntegerValue, DoubleValue or
 * BooleanValue that reads the same. The word `default` leaves a setting to the profile.
 */
class MtcSettings : public Object
{
  public:
    static TypeId GetTypeId();

    /// As Config::SetDefault, but an error names the setting, the value and what would work.
    static void SetDefault(const std::string& name, const std::string& text);
    /// Gives a script every setting as a flag under its bare name.
    static void AddFlags(CommandLine& commandLine);

    /// As SetAttribute, with the same kind of error.
    void Set(const std::string& name, const AttributeValue& value);
    /// A value as the flag of the setting `name` would take it. A type that no setting takes is an
    /// error.
    static std::string ToText(const std::string& name, const AttributeValue& value);

    /// The settings as given, on top of their profile. From now on they cannot be changed.
    const mtc::Settings& Freeze();

  private:
    class Accessor;

    mtc::Given m_given;
    std::optional<mtc::Settings> m_frozen;
};

} // namespace ns3

#endif // MTC_ATTRIBUTES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ATTRIBUTES_H
#define MTC_ATTRIBUTES_H

#include "ns3/mtc-profiles.h"
#include "ns3/object.h"

namespace ns3
{

class CommandLine;

/**
 * \ingroup mtc
 *
 * The settings of a network, as ns-3 attributes such as `ns3::MtcSettings::Prbs`.
 *
 * Each MtcHelper owns one. A script changes it with MtcHelper::Set(), with Config::SetDefault(),
 * or from the command line after AddFlags(). Each attribute takes a StringValue with the text that
 * its flag would take, or a UintegerValue, IntegerValue, DoubleValue or BooleanValue that reads
 * the same as text. A time, or a number of subframes, also takes a TimeValue, and a choice takes an
 * EnumValue. The value `default` leaves a setting to the profile.
 */
class MtcSettings : public Object
{
  public:
    /// Returns the TypeId, which has an attribute for each setting.
    static TypeId GetTypeId();

    /**
     * Like Config::SetDefault(), but an error names the setting, the value and the valid values.
     *
     * \param name the setting without the type's name, such as `Prbs`
     * \param text the value, as its flag would take it
     */
    static void SetDefault(const std::string& name, const std::string& text);
    /// Adds a flag for every setting, such as `--Prbs`, to a script's command line.
    static void AddFlags(CommandLine& commandLine);

    /// Like SetAttribute(), with the error messages of SetDefault().
    void Set(const std::string& name, const AttributeValue& value);

    /// Returns the given settings, completed with their profile's defaults. From now on they cannot
    /// be changed.
    const mtc::Settings& Freeze();

    /// \name For the module's own use
    ///@{

    /// Returns `value` as the text that the flag of the setting `name` would take. A type of value
    /// that no setting takes is an error.
    static std::string ToText(const std::string& name, const AttributeValue& value);
    ///@}

  private:
    class Accessor;

    mtc::Given m_given;
    std::optional<mtc::Settings> m_frozen;
};

} // namespace ns3

#endif // MTC_ATTRIBUTES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OWN_SETTINGS_H
#define MTC_OWN_SETTINGS_H

#include "ns3/mtc-channel.h"
#include "ns3/net-device-container.h"

#include <map>

namespace ns3::mtc
{

/// Holds the settings that a script has given to individual cells or UEs, until those start.
class OwnSettings
{
  public:
    explicit OwnSettings(Ptr<MtcChannel> channel)
        : m_channel(channel)
    {
    }

    /// Implements MtcHelper::Set(). If it raises an error, no device has been changed.
    void Set(const NetDeviceContainer& devices, const std::string& name, const std::string& text);

    /// The settings of each cell that differ from those of `network`. It is called once, at the
    /// start, and warns of the values of `network` that no cell or UE is left to take.
    std::vector<Given> OfCells(const Settings& network) const;

    /// Whether any UE has been given this value.
    bool AnyUeHas(const std::string& name, const std::string& text) const;

    /// The `class_id` of a UE, whose class is added to `rules` if it is new.
    uint32_t ClassOf(uint32_t ueId, NetworkRules& rules);

  private:
    /// Raises an error unless `device` can be given the setting now.
    void Check(Ptr<NetDevice> device, const std::string& name, const std::string& text) const;
    /// Warns of each changed value of `network` that all the cells or UEs it is for override.
    void WarnOfOverridden(Settings network) const;
    /// The index of the set that equals set number `set` with this setting added or changed.
    uint32_t With(uint32_t set, const std::string& name, const std::string& text);

    Ptr<MtcChannel> m_channel;
    /// Each distinct set of settings is stored once, and devices refer to it by its index.
    std::vector<Given> m_sets{1};
    std::map<Given, uint32_t> m_numbers{{{}, 0}};
    std::vector<uint32_t> m_ofCells; ///< Set indices by cell_id; cells beyond the end have set 0
    std::vector<uint32_t> m_ofUes;   ///< Set indices by ue_id; UEs beyond the end have set 0
    std::map<uint32_t, uint32_t> m_classOfSet;
};

} // namespace ns3::mtc

#endif // MTC_OWN_SETTINGS_H

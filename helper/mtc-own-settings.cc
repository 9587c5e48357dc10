// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-own-settings.h"

#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-scopes.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/string.h"

#include <algorithm>
#include <set>

namespace ns3::mtc
{

namespace
{

/// These two settings of cells are also attributes of a UE, which then take precedence.
bool
IsAlsoUeAttribute(const std::string& name)
{
    return name == "ControlMonitoring" || name == "CePucchOffset";
}

void
SetUeAttribute(MtcUeNetDevice& ue, const std::string& name, const std::string& text)
{
    const std::string unset = name == "CePucchOffset" ? "-1" : "";
    ue.SetAttribute(name, StringValue(text == BY_PROFILE || text == "auto" ? unset : text));
}

/// Whether the network's value of a setting matters even if every cell or UE has another.
bool
HasSideEffect(const Settings& network, const std::string& name)
{
    // The cells set preambles aside for early data, and a value that Rel13 refuses changes the
    // profile.
    return (name == "Connection" && network.SendsEarlyData() && !network.someUeSendsEarlyData) ||
           network.objectionToRel13.find(name + '=') != std::string::npos;
}

/// The settings in `given` whose values differ from those in `network`.
Given
Differing(Given given, const Settings& network)
{
    for (auto setting = given.begin(); setting != given.end();)
    {
        const bool isSame =
            Quote(network, setting->first) == setting->first + "=" + setting->second;
        setting = isSame ? given.erase(setting) : std::next(setting);
    }
    return given;
}

} // namespace

void
OwnSettings::Check(Ptr<NetDevice> device, const std::string& name, const std::string& text) const
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    const auto cell = DynamicCast<MtcEnbNetDevice>(device);
    Require((ue || cell) && device->GetChannel() == m_channel,
            name,
            "=",
            text,
            " was given for a NetDevice that is no cell or UE of this helper");
    Require(ue ? !ue->HasChosenCell() : !m_channel->IsStarted(),
            name,
            "=",
            text,
            " comes too late for ",
            ue ? "UE " : "cell ",
            ue ? ue->GetId() : cell->GetId(),
            ": set it before the simulation starts, or right after installing a UE");
}

void
OwnSettings::Set(const NetDeviceContainer& devices,
                 const std::string& name,
                 const std::string& given)
{
    const Option* option = FindSetting(name);
    Require(
        option,
        name,
        " is not a setting: mtc-sim --help lists them, and a NetDevice takes its own attributes "
        "through SetAttribute");
    if (given != BY_PROFILE)
    {
        option->Set(given);
    }
    // The canonical spelling lets devices with equal values share one set of settings.
    const std::string text = given == BY_PROFILE ? given : option->format();

    const Scope scope = ScopeOf(name);
    Require(scope != Scope::Network,
            DescribeScope(name),
            ", so single cells or UEs cannot have ",
            name,
            "=",
            text,
            ": set it without naming any");
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        Check(*device, name, text);
        const bool isUe = bool(DynamicCast<MtcUeNetDevice>(*device));
        if (!BelongsTo(name, isUe ? Scope::Ue : Scope::Cell) && !IsAlsoUeAttribute(name))
        {
            Raise(Text(DescribeScope(name),
                       ", and was given for ",
                       isUe ? "UE " : "cell ",
                       StaticCast<MtcNetDevice>(*device)->GetId(),
                       ": set it for ",
                       isUe ? "cells" : "UEs",
                       ", or for the whole network"));
        }
    }

    const std::array<bool, 2> appliesToKind{AppliesTo(name, false), AppliesTo(name, true)};
    bool appliesToAny = devices.GetN() == 0;
    std::map<uint32_t, uint32_t> successors;
    for (auto each = devices.Begin(); each != devices.End(); ++each)
    {
        const auto device = StaticCast<MtcNetDevice>(*each);
        if (const auto ue = DynamicCast<MtcUeNetDevice>(device); ue && scope == Scope::Cell)
        {
            appliesToAny |= ue->IsCe() == (name == "CePucchOffset");
            SetUeAttribute(*ue, name, text);
        }
        else if (!ue || appliesToKind[ue->IsCe()])
        {
            appliesToAny = true;
            std::vector<uint32_t>& sets = ue ? m_ofUes : m_ofCells;
            sets.resize(std::max<size_t>(sets.size(), device->GetId() + 1));
            uint32_t& set = sets[device->GetId()];
            const auto [successor, isNew] = successors.try_emplace(set);
            set = successor->second = isNew ? With(set, name, text) : successor->second;
        }
    }
    if (!appliesToAny)
    {
        const bool areCe = StaticCast<MtcNetDevice>(devices.Get(0))->IsCe();
        Warn(Text(name,
                  "=",
                  text,
                  " has no effect on the ",
                  areCe ? "CE" : "normal",
                  " UEs that it was given for, since it is a setting of ",
                  areCe ? "normal" : "CE",
                  " UEs"));
    }
}

uint32_t
OwnSettings::With(uint32_t set, const std::string& name, const std::string& text)
{
    Given given = m_sets[set];
    text == BY_PROFILE ? void(given.erase(name)) : void(given[name] = text);
    const auto [entry, isNew] = m_numbers.try_emplace(given, m_sets.size());
    if (isNew)
    {
        m_sets.push_back(given);
    }
    return entry->second;
}

void
OwnSettings::WarnOfOverridden(Settings network) const
{
    if (m_sets.size() == 1)
    {
        return;
    }
    const auto setOf = [](const std::vector<uint32_t>& sets, uint32_t id) {
        return id < sets.size() ? sets[id] : 0;
    };
    std::set<uint32_t> ofCells;
    for (const auto& cell : m_channel->GetCells())
    {
        ofCells.insert(setOf(m_ofCells, cell->GetId()));
    }
    std::array<std::set<uint32_t>, 2> ofUes; // Of normal UEs and of CE UEs
    for (const auto& ue : m_channel->GetUes())
    {
        ofUes[ue->IsCe()].insert(setOf(m_ofUes, ue->GetId()));
    }

    const Options options = Describe(network);
    Settings usual =
        SettingsUnder(network.profile, {{"TddConfig", options.Find("TddConfig")->format()}});
    const Options defaults = Describe(usual);
    for (const Option& setting : options.All())
    {
        const std::string& name = setting.name;
        const std::string value = setting.format();
        if (value == defaults.Find(name)->format() || HasSideEffect(network, name))
        {
            continue;
        }
        std::set<uint32_t> sets = BelongsTo(name, Scope::Cell) ? ofCells : std::set<uint32_t>();
        for (bool ce : {false, true})
        {
            if (AppliesTo(name, ce))
            {
                sets.insert(ofUes[ce].begin(), ofUes[ce].end());
            }
        }
        const auto overrides = [&](uint32_t set) { return m_sets[set].count(name) > 0; };
        if (!sets.empty() && std::all_of(sets.begin(), sets.end(), overrides))
        {
            Warn(Text(name,
                      "=",
                      value,
                      " has no effect here, since every ",
                      ScopeOf(name) == Scope::Cell ? "cell"
                      : !AppliesTo(name, false)    ? "CE UE"
                      : !AppliesTo(name, true)     ? "normal UE"
                                                   : "UE",
                      " has a value of its own; it has one where that is left blank or is "
                      "default"));
        }
    }
}

std::vector<Given>
OwnSettings::OfCells(const Settings& network) const
{
    WarnOfOverridden(network);
    std::vector<Given> cells(m_channel->GetCells().size());
    for (size_t cellId = 0; cellId < m_ofCells.size(); ++cellId)
    {
        cells[cellId] = Differing(m_sets[m_ofCells[cellId]], network);
    }
    return cells;
}

bool
OwnSettings::AnyUeHas(const std::string& name, const std::string& text) const
{
    std::vector<bool> hasIt;
    for (const Given& given : m_sets)
    {
        hasIt.push_back(given.count(name) > 0 && given.at(name) == text);
    }
    return std::any_of(m_ofUes.begin(), m_ofUes.end(), [&](uint32_t set) { return hasIt[set]; });
}

uint32_t
OwnSettings::ClassOf(uint32_t ueId, NetworkRules& rules)
{
    const uint32_t set = ueId < m_ofUes.size() ? m_ofUes[ueId] : 0;
    if (m_classOfSet.count(set) == 0)
    {
        m_classOfSet[set] = rules.AddClass(Differing(m_sets[set], rules.Shared().settings));
    }
    return m_classOfSet[set];
}

} // namespace ns3::mtc

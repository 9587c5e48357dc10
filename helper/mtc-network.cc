// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-network.h"

#include "ns3/mobility-model.h"
#include "ns3/mtc-enb-mac.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-profiles.h"
#include "ns3/mtc-reach.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-ue.h"
#include "ns3/mtc-warnings.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// \param given still has the values that were left to be worked out
/// \param deepest by CE level, the largest loss of a device that has it
void
WarnOfSettings(const CellRules& rules, Settings given, const std::map<int, Db>& deepest)
{
    given.pbchSubframes = rules.settings.pbchSubframes;
    given.someUeMonitorsEpdcch = rules.settings.someUeMonitorsEpdcch;
    std::set<int> levels;
    for (const auto& [level, loss] : deepest)
    {
        levels.insert(level);
        if (const std::string warning = ReachWarning(rules, rules.coverages[1 + level], loss);
            !warning.empty())
        {
            Warn(warning);
        }
    }
    for (const auto& warnings : {HarmWarnings(rules, levels), NoEffectWarnings(given)})
    {
        std::for_each(warnings.begin(), warnings.end(), Warn);
    }
}

} // namespace

Network::Network()
    : settings(CreateObject<MtcSettings>()),
      channel(CreateObject<MtcChannel>())
{
    // There ConfigStore finds what a script has set.
    channel->AggregateObject(settings);
}

void
Network::ScheduleAttach()
{
    if (!std::exchange(m_scheduled, true))
    {
        After(Time(0), [self = Ptr<Network>(this)] {
            self->m_scheduled = false;
            self->Attach();
        });
    }
}

void
Network::Start()
{
    Settings given = settings->Freeze();
    for (const auto& ue : channel->GetUes())
    {
        given.someUeMonitorsEpdcch |=
            !ue->IsCe() &&
            MonitoringOf(*StaticCast<MtcUeNetDevice>(ue), given) != ControlMonitoring::Pdcch;
    }
    m_rules = std::make_shared<CellRules>(given);
    Require(!channel->GetCells().empty(), "the network has no cell: call InstallEnbs");
    placements.Settle();
    channel->Start(m_rules);
    for (const auto& cell : channel->GetCells())
    {
        StaticCast<MtcEnbNetDevice>(cell)->Start(policy ? policy
                                                        : BuiltInPolicy(m_rules->settings.policy));
    }
}

void
Network::Attach()
{
    const bool first = !m_rules;
    if (first)
    {
        Start();
    }
    std::vector<Arrival> arrivals;
    arrivals.reserve(channel->GetUes().size() - m_attached);
    while (m_attached < channel->GetUes().size())
    {
        arrivals.push_back(Connect(m_attached++));
    }
    if (first)
    {
        PlanRequests(arrivals);
        StartRecorders();
        std::map<int, Db> deepest;
        for (const auto& [attachment, link] : arrivals)
        {
            if (attachment.ceLevel != NO_LEVEL)
            {
                deepest[attachment.ceLevel] =
                    std::max(deepest[attachment.ceLevel], attachment.couplingLossDb);
            }
        }
        WarnOfSettings(*m_rules, settings->Freeze(), deepest);
        WarnOfChangedProfile(m_rules->settings);
    }
    for (auto& [attachment, link] : arrivals)
    {
        if (link && !MacOf(*channel, link->cellId).Complete(*link))
        {
            attachment.refusal = DropCause::CellFull;
            link = nullptr;
        }
        StaticCast<MtcUeNetDevice>(channel->GetUes()[attachment.ueId])
            ->Attach(attachment, PeekPointer(link));
    }
}

Network::Arrival
Network::Connect(uint32_t ueId)
{
    const auto ue = StaticCast<MtcUeNetDevice>(channel->GetUes()[ueId]);
    const Ptr<Link> link = ue->Camp();
    Arrival arrival;
    MtcAttachment& attachment = arrival.attachment;
    attachment.ueId = ueId;
    attachment.name = ue->GetTraits().name;
    attachment.ce = ue->IsCe();
    attachment.cellId = link->cellId;
    attachment.ceLevel = ue->GetCeLevel();
    attachment.couplingLossDb = link->loss;
    attachment.refusal = ue->GetRefusal();
    if (const MobilityModel* mobility = link->location.mobility)
    {
        attachment.xM = mobility->GetPosition().x;
        attachment.yM = mobility->GetPosition().y;
    }
    const Settings& s = m_rules->settings;
    Require(attachment.ce || link->config.monitoring == ControlMonitoring::Pdcch ||
                s.NormalUesUseEpdcch(),
            "ControlMonitoring of a UE that is installed late needs an EPDCCH: set it for the "
            "cell, or for an earlier UE");
    if (link->config.coverage && (!attachment.ce || s.access == Access::Connected))
    {
        arrival.link = MacOf(*channel, link->cellId).Connect(link) ? link : nullptr;
        attachment.refusal = arrival.link ? DropCause::None : DropCause::CellFull;
    }
    return arrival;
}

void
Network::PlanRequests(const std::vector<Arrival>& arrivals)
{
    std::vector<SrAllocator::Ues> cells(channel->GetCells().size());
    for (const Arrival& arrival : arrivals)
    {
        if (arrival.link)
        {
            cells[arrival.link->cellId].push_back(&arrival.link->config);
        }
    }
    Settings& inForce = m_rules->settings;
    const SrAllocator::Periods periods = SrAllocator::Choose(*m_rules, cells);
    inForce.srPeriod = periods.ce;
    inForce.normalSrPeriod = periods.normal;
    for (uint32_t cellId = 0; cellId < cells.size(); ++cellId)
    {
        MacOf(*channel, cellId).PlanRequests(periods, cells[cellId]);
    }
}

void
Network::StartRecorders()
{
    Parameters parameters = Describe(m_rules->settings).Values();
    for (auto& [name, value] : parameters)
    {
        value = policy && name == "Policy" ? "Custom" : value;
        name = name == "Profile" ? "profile" : name; // As mtc-sim spells it
    }
    for (const auto& recorder : recorders)
    {
        if (plane)
        {
            recorder->SetPlane(*plane);
        }
        recorder->Start(parameters);
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-network.h"

#include "mtc-setting-warnings.h"

#include "ns3/mobility-model.h"
#include "ns3/mtc-cell.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-ue.h"
#include "ns3/steady-state-random-waypoint-mobility-model.h"

#include <algorithm>

namespace ns3::mtc
{

Network::Network()
    : settings(CreateObject<MtcSettings>()),
      channel(CreateObject<MtcChannel>())
{
    // Aggregating the settings to the channel lets ConfigStore find what a script has set.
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
    // A UE's own attribute or class may need resources that every cell must then set aside.
    for (const auto& device : channel->GetUes())
    {
        const auto& ue = *StaticCast<MtcUeNetDevice>(device);
        given.someUeMonitorsEpdcch |= !ue.IsCe() && !ue.GetTraits().controlMonitoring.empty() &&
                                      MonitoringOf(ue, given) != ControlMonitoring::Pdcch;
    }
    given.someUeSendsEarlyData = ownSettings.AnyUeHas("Connection", "EarlyData") ||
                                 ownSettings.AnyUeHas("Connection", "Pur");
    m_rules = std::make_shared<NetworkRules>(given, ownSettings.OfCells(given));
    Require(!channel->GetCells().empty(), "the network has no cell: call InstallEnbs");
    placements.Settle();
    channel->Start(m_rules);
    for (const auto& cell : channel->GetCells())
    {
        StaticCast<MtcEnbNetDevice>(cell)->Start(
            policy ? policy : BuiltInPolicy(m_rules->Of(cell->GetId()).settings.policy));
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
        SettingWarnings warnings(*m_rules);
        for (const Arrival& arrival : arrivals)
        {
            warnings.Add(arrival.attachment);
        }
        warnings.Print();
    }
    for (auto& [attachment, link] : arrivals)
    {
        const auto sr = link ? RrcOf(link->cellId).ShortCutConfigure(*link) : std::nullopt;
        if (link && !sr)
        {
            attachment.refusal = DropCause::CellFull;
            link = nullptr;
        }
        StaticCast<MtcUeNetDevice>(channel->GetUes()[attachment.ueId])
            ->Attach(attachment, PeekPointer(link), sr.value_or(SrConfig()));
    }
}

Network::Arrival
Network::Connect(uint32_t ueId)
{
    const auto ue = StaticCast<MtcUeNetDevice>(channel->GetUes()[ueId]);
    ue->SetClassId(ownSettings.ClassOf(ueId, *m_rules));
    // This model draws its position only when it is initialised, which may be later in this
    // instant.
    if (MobilityModel* mobility = ue->GetMobility();
        !ue->IsRemoved() && dynamic_cast<SteadyStateRandomWaypointMobilityModel*>(mobility))
    {
        mobility->Initialize();
    }
    const Ptr<const Link> link = ue->Camp();
    Arrival arrival;
    MtcAttachment& attachment = arrival.attachment;
    attachment.ueId = ueId;
    attachment.name = ue->GetTraits().name.empty() ? ue->FindName() : ue->GetTraits().name;
    attachment.ce = ue->IsCe();
    attachment.classId = ue->GetClassId();
    attachment.cellId = link->cellId;
    attachment.ceLevel = ue->GetCeLevel();
    attachment.couplingLossDb = link->loss;
    attachment.refusal = ue->GetRefusal();
    if (const MobilityModel* mobility = link->location.mobility)
    {
        attachment.xM = mobility->GetPosition().x;
        attachment.yM = mobility->GetPosition().y;
    }
    const Settings& s = link->config.cell->settings;
    Require(attachment.ce || link->config.monitoring == ControlMonitoring::Pdcch ||
                s.NormalUesUseEpdcch(),
            "ControlMonitoring of a UE that is installed late needs an EPDCCH: set it for the "
            "cell, or for an earlier UE");
    if (link->config.coverage && (!attachment.ce || s.access == Access::Connected))
    {
        arrival.link = RrcOf(link->cellId).ShortCutConnect(*link, channel->GetAir().Measure(*link));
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
    // Cells with the same settings get the same scheduling request periods.
    std::map<const CellRules*, SrAllocator::Periods> chosen;
    for (uint32_t cellId = 0; cellId < cells.size(); ++cellId)
    {
        const CellRules& rules = m_rules->Of(cellId);
        if (chosen.count(&rules) == 0)
        {
            std::vector<SrAllocator::Ues> alike;
            for (uint32_t other = cellId; other < cells.size(); ++other)
            {
                alike.insert(alike.end(), &m_rules->Of(other) == &rules, cells[other]);
            }
            const SrAllocator::Periods periods = chosen[&rules] = SrAllocator::Choose(rules, alike);
            m_rules->SetSrPeriods(cellId, periods.normal, periods.ce);
        }
        RrcOf(cellId).PlanSchedulingRequests(chosen[&rules], cells[cellId]);
    }
}

EnbRrc&
Network::RrcOf(uint32_t cellId) const
{
    return StaticCast<MtcEnbNetDevice>(channel->GetCells()[cellId])->GetCell().GetRrc();
}

void
Network::StartRecorders()
{
    Settings inForce = m_rules->Shared().settings;
    Parameters parameters = Describe(inForce).Values();
    for (auto& [name, value] : parameters)
    {
        value = policy && name == "Policy" ? "Custom" : value;
        name = name == "Profile" ? "profile" : name; // The spelling of mtc-sim's flag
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

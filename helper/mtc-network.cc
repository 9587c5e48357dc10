// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-network.h"

#include "ns3/mobility-model.h"
#include "ns3/mtc-enb-mac.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node.h"

namespace ns3::mtc
{

namespace
{

ControlMonitoring
MonitoringOf(const MtcUeNetDevice& ue, const Settings& settings)
{
    if (ue.IsCe())
    {
        return settings.ceControlChannel == CeControlChannel::Epdcch ? ControlMonitoring::Epdcch
                                                                     : ControlMonitoring::Pdcch;
    }
    ControlMonitoring monitoring = settings.controlMonitoring;
    if (const std::string own = ue.GetTraits().controlMonitoring; !own.empty())
    {
        Options options;
        options.Choice("ControlMonitoring", monitoring, {"Pdcch", "Epdcch", "Both"}, "");
        options.All()[0].Set(own);
    }
    return monitoring;
}

} // namespace

Network::Network()
    : settings(CreateObject<MtcSettings>()),
      channel(CreateObject<MtcChannel>())
{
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
    }
    for (auto& [attachment, link] : arrivals)
    {
        if (const auto slot = link ? m_requestPlans[link->cellId].Take(link->config) : std::nullopt)
        {
            link->config.request = *slot;
        }
        else if (link)
        {
            MacOf(*channel, link->cellId).Disconnect(attachment.ueId);
            attachment.refusal = DropCause::CellFull;
            link = nullptr;
        }
        StaticCast<MtcUeNetDevice>(channel->GetUes()[attachment.ueId])->Attach(attachment, link);
    }
}

Link
Network::ChooseCell(const MtcUeNetDevice& ue)
{
    const MtcUeNetDevice::Traits traits = ue.GetTraits();
    const auto cells = uint32_t(channel->GetCells().size());
    Require(traits.cell < int(cells),
            "Cell=",
            traits.cell,
            " of UE ",
            ue.GetId(),
            " does not exist: use at most ",
            cells - 1);
    Link link;
    link.ueId = ue.GetId();
    link.receiverLoss = traits.receiverLoss;
    link.measurementError = m_rules->settings.measurementError *
                            ue.OwnDraws(channel->GetDraws().For(Purpose::Measurement)).Normal();
    if (traits.couplingLoss >= 0)
    {
        // Each round starts one cell later, so that a list of losses reaches every cell.
        link.cellId =
            traits.cell != AUTO ? traits.cell : (ue.GetOrdinal() + ue.GetOrdinal() / cells) % cells;
        link.loss = traits.couplingLoss;
        return link;
    }
    link.whereabouts = {PeekPointer(ue.GetNode()->GetObject<MobilityModel>()),
                        traits.extraLoss,
                        ue.OwnDraws(channel->GetDraws().For(Purpose::Shadowing))};
    Require(link.whereabouts.mobility,
            "UE ",
            link.ueId,
            " has no CouplingLoss: set one, or give its node a MobilityModel");
    const std::vector<double>& gains = *channel->GetCoupling().GainsOf(link.ueId, link.whereabouts);
    link.cellId = traits.cell != AUTO
                      ? traits.cell
                      : std::max_element(gains.begin(), gains.end()) - gains.begin();
    link.loss = -ToDb(gains[link.cellId]);
    return link;
}

Network::Arrival
Network::Connect(uint32_t ueId)
{
    const auto ue = StaticCast<MtcUeNetDevice>(channel->GetUes()[ueId]);
    const MtcUeNetDevice::Traits traits = ue->GetTraits();
    Arrival arrival;
    MtcAttachment& attachment = arrival.attachment;
    attachment.ueId = ueId;
    attachment.name = traits.name;
    attachment.ce = ue->IsCe();
    Link link = ChooseCell(*ue);
    attachment.cellId = link.cellId;
    attachment.couplingLossDb = link.loss;
    if (const MobilityModel* mobility = link.whereabouts.mobility)
    {
        attachment.xM = mobility->GetPosition().x;
        attachment.yM = mobility->GetPosition().y;
    }
    link.config.cell = m_rules.get();
    link.config.monitoring = MonitoringOf(*ue, m_rules->settings);
    Require(attachment.ce || link.config.monitoring == ControlMonitoring::Pdcch ||
                m_rules->settings.NormalUesUseEpdcch(),
            "ControlMonitoring of a UE that is installed late needs an EPDCCH: set it for the "
            "cell, or for an earlier UE");
    link.config.coverage = m_rules->CoverageAt(attachment.ce, link.loss);
    if (attachment.ce && traits.cePucchOffset != AUTO)
    {
        m_rules->pucch.CheckUeOffset(traits.cePucchOffset);
        link.config.pucchOffset = traits.cePucchOffset;
    }
    if (!link.config.coverage)
    {
        attachment.refusal = DropCause::OutOfCoverage;
        return arrival;
    }
    attachment.ceLevel = link.config.coverage->level;
    arrival.link = MacOf(*channel, link.cellId).Connect(link);
    attachment.refusal = arrival.link ? DropCause::None : DropCause::CellFull;
    return arrival;
}

void
Network::PlanRequests(const std::vector<Arrival>& arrivals)
{
    std::vector<RequestPlan::Ues> cells(channel->GetCells().size());
    for (const Arrival& arrival : arrivals)
    {
        if (arrival.link)
        {
            cells[arrival.link->cellId].push_back(&arrival.link->config);
        }
    }
    Settings& inForce = m_rules->settings;
    const RequestPlan::Periods periods = RequestPlan::Choose(*m_rules, cells);
    inForce.srPeriod = periods.ce;
    inForce.normalSrPeriod = periods.normal;
    for (const auto& ues : cells)
    {
        m_requestPlans.emplace_back(*m_rules, periods, ues);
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
        recorder->Start(parameters);
    }
}

} // namespace ns3::mtc

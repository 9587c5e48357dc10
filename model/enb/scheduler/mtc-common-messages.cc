// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-common-messages.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-signals.h"

namespace ns3::mtc
{

HarqProcess&
FixFormat(Flow& flow, const DataFormat& format)
{
    flow.processes.resize(1);
    flow.processes[0].state = HarqProcess::SIZED;
    flow.processes[0].exchange.format = format;
    return flow.processes[0];
}

Ptr<Link>
CommonMessages::LinkTo(const Link& own,
                       const CeLevelConfig& coverage,
                       uint16_t rnti,
                       Mask prbs) const
{
    const auto link = Create<Link>(own);
    link->config.coverage = &coverage;
    link->config.rnti = rnti;
    link->config.epdcchSet = prbs;
    link->config.reserved = &m_scheduler.GetReserved();
    return link;
}

UeContext
CommonMessages::ContextFor(const Ptr<const Link>& link) const
{
    const UeConfig& ue = link->config;
    return {link,
            m_margins.Of(*ue.cell),
            m_estimates.Assumed(ue.coverage->level),
            m_sink,
            m_narrowbands.OfPdsch(*ue.coverage)};
}

Placement
CommonMessages::Place(Flow& flow, const DataFormat& format, Subframe start) const
{
    return m_scheduler.Place(flow, FixFormat(flow, format), start);
}

Signal&
CommonMessages::Send(Flow& flow, Placement& placement, Content content) const
{
    m_scheduler.Book(flow, placement, CurrentSubframe());
    HarqProcess& process = flow.processes[0];
    process.exchange = std::move(placement.exchange);
    process.attempts = 1;
    process.grantId = m_air.Send(ControlSignal(flow, process)).id;
    return m_air.Send(DataSignal(flow, process, content));
}

bool
HearsWorse(const Link& a, const Link& b)
{
    const auto sensitivity = [](const Link& link) {
        return link.config.cell->settings.ceRxAntennas / link.config.cell->elementNoise[DOWNLINK];
    };
    return sensitivity(a) < sensitivity(b);
}

} // namespace ns3::mtc

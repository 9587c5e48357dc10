// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell.h"

#include "ns3/log.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcCell");

Cell::Cell(const NetworkRules& rules,
           uint32_t cellId,
           MtcPolicy policy,
           Air& air,
           S1Sap& mme,
           SduSink& sink,
           TraceSink& traces)
    : m_cellId(cellId),
      m_trackingArea(uint16_t(rules.Of(cellId).settings.trackingArea)),
      m_air(air),
      m_traces(traces),
      m_rights(rules.Of(cellId).RightsOf(cellId, rules.Cells())),
      m_margins(rules.Of(cellId), m_rights),
      m_estimates(rules.Of(cellId).settings, m_margins.OfCell()),
      m_narrowbands(rules.Of(cellId), m_rights, cellId),
      m_grids(rules.Of(cellId).aggregation.Carriers(),
              {rules.Of(cellId).settings, m_rights.epdcch}),
      m_timers([this] { RunSubframe(); }),
      m_scheduler(rules.Of(cellId), cellId, m_rights, m_grids, std::move(policy), *this),
      m_overload(rules.Of(cellId)),
      m_rrc(rules.Of(cellId),
            m_rights,
            {m_scheduler,
             m_timers,
             m_sps,
             m_pur,
             m_harq,
             m_margins,
             m_narrowbands,
             m_estimates,
             m_overload,
             mme,
             sink,
             traces}),
      m_harq(air, m_grids[0], m_scheduler, m_timers, m_rrc, m_sps),
      m_sps(m_grids[0], m_scheduler, m_timers, m_harq, traces),
      m_pur(rules.Of(cellId), m_rights, {m_grids[0], m_scheduler, m_rrc, m_harq, air, mme, traces}),
      m_commonMessages(air, sink, m_scheduler, m_margins, m_narrowbands, m_estimates),
      m_raScheduler(rules.Of(cellId),
                    air,
                    m_scheduler,
                    m_commonMessages,
                    m_rrc,
                    m_harq,
                    m_overload,
                    traces),
      m_wakeUpScheduler(rules.Of(cellId), m_rights, cellId, air, m_grids[0]),
      m_pagingScheduler(rules.Of(cellId),
                        m_commonMessages,
                        m_wakeUpScheduler,
                        m_scheduler,
                        m_overload,
                        traces)
{
    air.SetCell(cellId, *this);
    if (const CellRules& own = rules.Of(cellId); own.systemInfoPrbs != 0)
    {
        const Usable downlink =
            Usable().Where([&](int t) { return own.carrier.frame.CarriesPdsch(t); });
        const int64_t length = downlink.LongestWait(own.settings.systemInfoRepetitions);
        m_grids[0].recurrences.Add(
            {DOWNLINK, own.settings.systemInfoPeriod, 0, length, own.systemInfoPrbs},
            1);
    }
}

void
Cell::SetOn(bool isOn)
{
    m_isOn = isOn;
    if (!isOn)
    {
        m_air.CutOff(m_cellId);
        m_raScheduler.ForgetPreambles();
        m_rrc.RemoveAll();
        m_pur.ReleaseAll();
    }
}

bool
Cell::Send(UeContext& context, Sdu sdu)
{
    const bool isQueued = context.rlc.Offer(std::move(sdu));
    if (isQueued)
    {
        m_scheduler.UpdateAndWake(context.flows[DOWNLINK], CurrentSubframe() + 1);
    }
    return isQueued;
}

void
Cell::RunSubframe()
{
    const Subframe now = CurrentSubframe();
    m_scheduler.Advance(now);
    while (const auto expired = m_timers.TakeExpired(now))
    {
        if (expired->timer != EnbTimer::Rrc)
        {
            Expire(expired->timer, *expired->flow, expired->process);
            m_scheduler.Update(*expired->flow, now);
        }
        m_rrc.Review(*expired->context);
    }
    m_scheduler.Run(now);
    WakeAt(std::min(m_scheduler.NextDue(now + 1), m_timers.Next()));
}

void
Cell::Expire(EnbTimer timer, Flow& flow, int process)
{
    switch (timer)
    {
    case EnbTimer::HarqFeedback:
        return m_harq.Conclude(flow, flow.processes[process]);
    case EnbTimer::ControlAck:
        return m_harq.SendPdschIfConfirmed(flow, flow.processes[process]);
    case EnbTimer::SpsFeedback:
        return m_sps.ConcludeSwitch(flow, flow.processes[process]);
    case EnbTimer::SpsEnd:
        return m_sps.EndGrant(flow);
    case EnbTimer::SpsIdle:
        return m_sps.CheckIdleness(flow);
    case EnbTimer::Rrc:
        return;
    }
}

void
Cell::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (!m_isOn)
    {
        return;
    }
    if (signal.channel == PhyChannel::Prach)
    {
        m_raScheduler.ReceivePreamble(reception);
        return;
    }
    UeContext* context = m_rrc.Find(*signal.link);
    if (!context)
    {
        return;
    }

    Flow& uplink = context->flows[UPLINK];
    if (signal.content == Content::Sr)
    {
        ReceiveSchedulingRequest(uplink, reception);
    }
    else if (!IsData(signal.content))
    {
        EnbHarq::ReceiveAck(*context, reception);
    }
    else if (context->Config().Scheme().HasConfiguredGrants())
    {
        m_sps.ReceivePusch(uplink, reception);
    }
    else
    {
        m_harq.ReceivePusch(uplink, reception);
    }

    if (reception.IsPartial())
    {
        return;
    }
    m_margins.OfCell().NoteUplink(signal.channel, signal.noiseRise);
    if (signal.channel == PhyChannel::Pusch && signal.ceLevel == NO_LEVEL)
    {
        m_margins.OfCell().NotePusch(signal.noiseRise);
    }
    if (signal.decoded)
    {
        ShortCutMeasurementReport(*context, signal);
    }
}

void
Cell::ReceiveSchedulingRequest(Flow& flow, Reception& reception)
{
    const Signal& signal = reception.signal;
    UeContext& context = flow.context;
    if (!reception.Decode() || context.state == UeContext::CONNECTION_RELEASE)
    {
        return;
    }
    NS_LOG_INFO(*context.link << "receives a scheduling request");
    for (const HarqProcess& process : flow.processes)
    {
        if (process.state != HarqProcess::IDLE && process.firstSent > signal.span.first)
        {
            return; // The request has crossed a grant that answers it.
        }
    }
    if (flow.Backlog() == 0)
    {
        flow.history.waitingSince = signal.span.first;
    }
    flow.bufferStatus.hasSchedulingRequest = true;
    // The format of the grant is chosen at once, so it needs the measurement now.
    ShortCutMeasurementReport(context, signal);
    context.drx.SetRequestPending(true);
    m_scheduler.Reschedule(context, signal.reportedAfter + PROCESSING);
    m_scheduler.UpdateAndWake(flow, signal.reportedAfter + PROCESSING);
}

void
Cell::Launch(Flow& flow, HarqProcess& process, Placement& placement)
{
    m_harq.Launch(flow, process, placement);
}

void
Cell::Blocked(const Flow& flow, Blocker cause)
{
    NS_LOG_DEBUG(*flow.context.link << "finds no room for " << Word(flow.direction) << ": "
                                    << Word(cause));
    m_traces.Report(
        MtcBlocking{m_cellId, flow.history.ueId, flow.history.ce, flow.direction, cause});
}

void
Cell::WakeAt(Subframe t)
{
    m_timers.WakeAt(t);
}

} // namespace ns3::mtc

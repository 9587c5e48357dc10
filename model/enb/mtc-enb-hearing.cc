// SPDX-License-Identifier: GPL-2.0-only

// What a cell makes of the uplink.

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-paging.h"

namespace ns3::mtc
{

namespace
{

void
NoteHeard(UeContext& context, const Signal& signal)
{
    // Message 4 has hardly time for a second attempt, so it keeps the margin of Adopt().
    if (context.resolved || signal.ack)
    {
        context.adaptation.NoteMeasurement(signal.measurement);
    }
}

} // namespace

void
EnbMac::Hear(Signal& signal)
{
    if (signal.channel == PhyChannel::Prach)
    {
        m_announcer.HearPreamble(signal);
        return;
    }
    const auto found = m_contexts.find(signal.rnti);
    if (found == m_contexts.end() || !found->second->Has(*signal.link))
    {
        return; // The UE believes in a connection that it has lost.
    }
    UeContext& context = *found->second;
    Flow& uplink = context.flows[UPLINK];
    if (signal.content == Content::Sr)
    {
        HearRequest(uplink, signal);
    }
    else if (!IsData(signal.content))
    {
        HearAck(context, signal);
    }
    else if (context.link->config.Scheme().HasConfiguredGrants())
    {
        HearStandingData(uplink, signal);
    }
    else
    {
        HearData(uplink, signal);
    }
    m_margins.NoteUplink(signal.channel, signal.noiseRise);
    if (signal.channel == PhyChannel::Pusch && signal.ceLevel == NO_LEVEL)
    {
        m_margins.NotePusch(signal.noiseRise);
    }
    if (signal.decoded)
    {
        NoteHeard(context, signal);
    }
}

void
EnbMac::HearRequest(Flow& flow, Signal& signal)
{
    if (!m_channel.GetAir().Decode(signal) || flow.context.phase == UeContext::RELEASING)
    {
        return;
    }
    for (const HarqProcess& process : flow.processes)
    {
        if (process.state != HarqProcess::IDLE && process.firstSent > signal.span.first)
        {
            return; // The request crossed a grant that answers it.
        }
    }
    if (flow.Backlog() == 0)
    {
        flow.history.waitingSince = signal.span.first;
    }
    flow.requested = true;
    // The grant is chosen at once, so it needs the measurement now.
    NoteHeard(flow.context, signal);
    flow.context.drx.SetRequestPending(true);
    m_scheduler.Reschedule(flow.context, signal.reportedAfter + PROCESSING);
    Update(flow, signal.reportedAfter + PROCESSING);
}

void
EnbMac::HearAck(UeContext& context, Signal& signal)
{
    const auto isAt = [&](const Footprint& pucch) {
        return !pucch.empty() && pucch[0].grid == Grid::Pucch && signal.span == ExtentOf(pucch) &&
               (signal.isPiggybacked || signal.IsAt(pucch));
    };
    Flow& flow = context.flows[signal.grant.carrier > 0 ? 1 + signal.grant.carrier
                                                        : int(signal.grant.direction)];
    HarqProcess& process = flow.processes[signal.grant.process];
    if (process.state == HarqProcess::ON_AIR && isAt(process.exchange.controlAck))
    {
        process.confirmed = m_channel.GetAir().DecodeAck(signal).value_or(false);
    }
    else if (process.state == HarqProcess::ON_AIR && isAt(process.exchange.ack))
    {
        process.answer = m_channel.GetAir().DecodeAck(signal);
    }
}

void
EnbMac::HearData(Flow& flow, Signal& signal)
{
    HarqProcess& process = flow.processes[signal.grant.process];
    if (process.state != HarqProcess::ON_AIR || !signal.IsAt(process.exchange.data))
    {
        return;
    }
    Air& air = m_channel.GetAir();
    if (process.combined.lock() != signal.pdu)
    {
        process.combined = signal.pdu;
        process.buffer = air.NewBuffer(signal);
    }
    process.dataId = signal.id;
    process.answer = air.Decode(signal, process.buffer);
    if (!*process.answer)
    {
        return;
    }
    Accept(flow, signal);
    if (process.firstSent < flow.reportedAt)
    {
        return; // A later block has brought a fresher buffer report.
    }
    flow.reportedAt = process.firstSent;
    flow.history.waitingSince = process.firstSent;
    flow.reportedBytes = signal.pdu->ReportedBytes();
    for (const HarqProcess& later : flow.processes)
    {
        if (later.state != HarqProcess::IDLE && later.firstSent > process.firstSent)
        {
            flow.reportedBytes = Remainder(flow.reportedBytes, later.exchange.grant);
        }
    }
    Update(flow, signal.reportedAfter + PROCESSING);
}

void
EnbMac::Accept(Flow& flow, const Signal& signal)
{
    NoteHeard(flow.context, signal);
    for (RrcMessage message : signal.pdu->Receive())
    {
        flow.context.heard = message;
        if (message == RrcMessage::Request)
        {
            Resolve(flow.context, signal);
        }
    }
    if (signal.needs)
    {
        flow.context.adaptation.NoteNeeds(*signal.needs);
    }
    if (signal.controlNeeds)
    {
        flow.context.adaptation.NoteControlNeeds(*signal.controlNeeds);
    }
}

} // namespace ns3::mtc

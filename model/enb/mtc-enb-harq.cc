// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-harq.h"

#include "mtc-enb-drx.h"
#include "mtc-enb-rrc.h"
#include "mtc-signals.h"
#include "mtc-sps-manager.h"

#include "ns3/log.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcEnbHarq");

namespace
{

/// Whether no ACK has come for a message 4 of CE mode B that cannot be sent again before the UE's
/// contention resolution timer expires. The PUCCH is then the weakest link, as it has at most 32
/// repetitions.
bool
MayHaveLostLastAck(const Flow& flow, const HarqProcess& process)
{
    const UeContext& context = flow.context;
    const UeConfig& ue = context.Config();
    if (context.isContentionResolved || flow.direction != DOWNLINK || process.answer ||
        ue.coverage->mode != CeMode::B)
    {
        return false;
    }
    const int repetitions = process.exchange.grant.controlRepetitions;
    const Subframe next = NextControlStart(ue, repetitions, CurrentSubframe(), SearchSpace::Access);
    return ue.coverage->usableForControl.Next(next, repetitions - 1) > context.contentionEnd;
}

} // namespace

int
RemainingBacklog(int bytes, const Grant& grant)
{
    const int taken = grant.tbsBits / 8 - BSR_BYTES;
    return bytes <= taken ? 0 : bytes - taken + SEGMENT_HEADER_BYTES;
}

void
ShortCutMeasurementReport(UeContext& context, const Signal& signal)
{
    // Message 4 has hardly time for a second attempt, so it keeps the margin of
    // LinkEstimate::Adopt.
    if (context.isContentionResolved || signal.ack)
    {
        context.adaptation.NoteMeasurement(signal.measurement);
    }
}

void
EnbHarq::Launch(Flow& flow, HarqProcess& process, Placement& placement)
{
    NS_ASSERT_MSG(placement.placed && process.state != HarqProcess::ON_AIR, "the process is busy");
    UeContext& context = flow.context;
    const Link& link = *context.link;
    const Settings& scheme = link.config.Scheme();
    const Timeline& timeline = placement.timeline;
    const bool isDownlink = flow.direction == DOWNLINK;
    const int index = int(&process - flow.processes.data());

    process.exchange = std::move(placement.exchange);
    Grant& grant = process.exchange.grant;
    if (std::exchange(process.state, HarqProcess::ON_AIR) != HarqProcess::FAILED &&
        grant.kind == Grant::DATA)
    {
        StartBlock(flow, process, timeline.data.First());
    }
    grant.process = index;
    grant.block = process.block;
    // Message 4 always asks, as a connection may end before a whole period of reports has passed.
    grant.asksForReport =
        isDownlink && scheme.repetitionReport == RepetitionReport::Requested &&
        (process.block % scheme.reportPeriod == 0 || !context.isContentionResolved);
    grant.asksForControlReport = AsksForControlReport(scheme, process.block);
    ++process.attempts;
    process.confirmed = false;
    NS_LOG_INFO(link << "grants " << Word(flow.direction) << " process " << index << ", attempt "
                     << process.attempts << ": " << grant.tbsBits << " bits, "
                     << CountOf(grant.prbs) << " PRBs, " << grant.dataRepetitions
                     << " repetitions, from subframe " << grant.start);

    process.grantId = 0;
    if (placement.joined)
    {
        m_lastDci->further.push_back(grant);
        process.grantId = m_lastDci->id;
    }
    else if (grant.controlRepetitions > 0)
    {
        m_lastDci = &m_air.Send(ControlSignal(flow, process));
        process.grantId = m_lastDci->id;
    }
    if (grant.kind != Grant::DATA)
    {
        m_timers.Start(EnbTimer::SpsFeedback, timeline.controlAck.Last() + PROCESSING, flow, index);
        return;
    }

    context.lastPdschEnd = isDownlink ? timeline.dataEnd : context.lastPdschEnd;
    // If the UE sends nothing, noise may still pass for an ACK.
    process.answer = isDownlink && m_air.FalseAck(link, timeline.ack.First()) ? std::optional(true)
                                                                              : std::nullopt;
    if (isDownlink && !timeline.controlAck.Empty())
    {
        process.confirmed = m_air.FalseAck(link, timeline.controlAck.First());
        m_timers.Start(EnbTimer::ControlAck, timeline.controlAck.Last() + PROCESSING, flow, index);
    }
    else if (isDownlink)
    {
        SendPdsch(flow, process);
    }

    const Subframe known =
        isDownlink || timeline.ack.Empty() ? timeline.End() + PROCESSING : timeline.ack.First();
    m_timers.Start(EnbTimer::HarqFeedback, known, flow, index);
    if (context.state == UeContext::INITIAL_RANDOM_ACCESS)
    {
        // The UE restarts its timer with each transmission of message 3 (TS 36.321 5.1.5).
        context.contentionEnd = timeline.End() + link.config.coverage->contentionTimer;
        m_timers.WakeAt(known);
    }
}

void
EnbHarq::StartBlock(Flow& flow, HarqProcess& process, Subframe firstSent)
{
    process.block = ++flow.blocks;
    process.attempts = 0;
    process.firstSent = firstSent;
    process.wasAnswered = false;
    if (flow.direction == DOWNLINK)
    {
        process.pdu = flow.context.rlc.BuildPdu(process.exchange.grant.tbsBits / 8);
    }
    else
    {
        flow.bufferStatus.bytes = RemainingBacklog(flow.bufferStatus.bytes, process.exchange.grant);
        flow.bufferStatus.hasSchedulingRequest = false;
    }
}

void
EnbHarq::SendPdsch(Flow& flow, HarqProcess& process)
{
    m_air.Send(DataSignal(flow,
                          process,
                          flow.context.isContentionResolved ? Content::Data : Content::Msg4));
}

void
EnbHarq::SendPdschIfConfirmed(Flow& flow, HarqProcess& process)
{
    if (process.confirmed)
    {
        SendPdsch(flow, process);
        return;
    }
    m_grid.Release(process.exchange.data, FromDb(process.exchange.format.boost));
    process.exchange.ack.clear();
    process.answer.reset();
}

void
EnbHarq::SendPhich(const Link& link, Footprint footprint, uint64_t dataId, bool ack)
{
    Signal phich(link,
                 PhyChannel::Phich,
                 Content::Ack,
                 std::move(footprint),
                 link.config.ackRepetitions);
    phich.causeId = dataId;
    phich.ack = ack;
    m_air.Send(std::move(phich));
}

void
EnbHarq::ReceiveAck(UeContext& context, Reception& reception)
{
    const Signal& signal = reception.signal;
    const auto isAt = [&](const Footprint& pucch) {
        return !pucch.empty() && pucch[0].grid == Grid::Pucch && signal.span == ExtentOf(pucch) &&
               (signal.isPiggybacked || signal.IsAt(pucch));
    };
    Flow& flow = context.flows[signal.grant.carrier > 0 ? 1 + signal.grant.carrier
                                                        : int(signal.grant.direction)];
    HarqProcess& process = flow.processes[signal.grant.process];
    if (process.state == HarqProcess::ON_AIR && isAt(process.exchange.controlAck))
    {
        process.confirmed = reception.DecodeAck().value_or(false);
    }
    else if (process.state == HarqProcess::ON_AIR && isAt(process.exchange.ack))
    {
        process.answer = reception.DecodeAck();
    }
}

void
EnbHarq::ReceivePusch(Flow& flow, Reception& reception)
{
    const Signal& signal = reception.signal;
    HarqProcess& process = flow.processes[signal.grant.process];
    if (process.state != HarqProcess::ON_AIR || !signal.IsAt(process.exchange.data))
    {
        return;
    }
    if (process.combined.lock() != signal.pdu)
    {
        process.combined = signal.pdu;
        process.buffer = reception.NewBuffer();
    }
    process.dataId = signal.id;
    process.answer = reception.Decode(process.buffer);
    if (!*process.answer)
    {
        return;
    }
    Deliver(flow, signal);

    BufferStatus& status = flow.bufferStatus;
    if (process.firstSent < status.reportedAt)
    {
        return; // A later block has brought a fresher buffer status report.
    }
    flow.history.waitingSince = status.reportedAt = process.firstSent;
    status.bytes = signal.pdu->bufferStatus;
    for (const HarqProcess& later : flow.processes)
    {
        if (later.state != HarqProcess::IDLE && later.firstSent > process.firstSent)
        {
            status.bytes = RemainingBacklog(status.bytes, later.exchange.grant);
        }
    }
    m_scheduler.UpdateAndWake(flow, signal.reportedAfter + PROCESSING);
}

void
EnbHarq::Deliver(Flow& flow, const Signal& pusch)
{
    UeContext& context = flow.context;
    ShortCutMeasurementReport(context, pusch);
    context.lastPacket = pusch.pdu->HasPacket() ? pusch.span.last : context.lastPacket;
    for (const ReceivedRrcMessage& message : context.rlc.Receive(*pusch.pdu))
    {
        m_rrc.Receive(context, message, pusch);
    }
    if (pusch.pdu->polls && pusch.content != Content::Msg3 && context.Config().Scheme().rlcStatus)
    {
        context.rlc.TriggerStatus();
        m_scheduler.UpdateAndWake(context.flows[DOWNLINK], pusch.reportedAfter + PROCESSING);
    }
    if (pusch.needs)
    {
        context.adaptation.NoteNeeds(*pusch.needs);
    }
    if (pusch.controlNeeds)
    {
        context.adaptation.NoteControlNeeds(*pusch.controlNeeds);
    }
}

void
EnbHarq::Conclude(Flow& flow, HarqProcess& process)
{
    NS_ASSERT(process.state == HarqProcess::ON_AIR);
    UeContext& context = flow.context;
    NS_LOG_INFO(*context.link << Word(flow.direction) << " process "
                              << process.exchange.grant.process << ", attempt " << process.attempts
                              << ": "
                              << (!process.answer   ? "DTX"
                                  : *process.answer ? "ACK"
                                                    : "NACK"));
    if (flow.direction == UPLINK && process.answer && !process.exchange.ack.empty())
    {
        SendPhich(*context.link, process.exchange.ack, process.dataId, *process.answer);
    }
    StepOuterLoops(flow, process);
    if (process.grantId != 0)
    {
        FollowDrx(flow, process, process.answer || process.confirmed, m_scheduler);
    }
    m_sps.NoteUse(flow);
    context.lastActive = CurrentSubframe();

    if (MayHaveLostLastAck(flow, process))
    {
        // The eNB goes on as if the UE had message 4, and the grant for its answer shows if it has.
        context.isContentionResolved = true;
        context.lostRounds = context.Config().Scheme().bearerAttempts - 1;
        process.state = HarqProcess::IDLE;
        process.attempts = 0;
        context.rlc.NotifyHarqEnded(*std::exchange(process.pdu, nullptr));
        return;
    }
    const Settings& s = context.Config().cell->settings;
    if (!process.answer.value_or(false) &&
        process.attempts < (context.isContentionResolved ? s.harqAttempts : s.msg3Attempts))
    {
        process.state = HarqProcess::FAILED;
        return;
    }
    process.state = HarqProcess::IDLE;
    process.attempts = 0;
    if (process.pdu)
    {
        context.lastPacket = process.pdu->HasPacket() ? context.lastActive : context.lastPacket;
        if (process.pdu->polls && process.answer == true)
        {
            GrantStatus(context);
        }
        context.rlc.NotifyHarqEnded(*std::exchange(process.pdu, nullptr));
    }
    m_rrc.NotifyHarqEnded(flow, process.answer);
}

void
EnbHarq::GrantStatus(UeContext& context)
{
    Flow& uplink = context.flows[UPLINK];
    if (GrantsStatusUnasked(context.Config().Scheme()) && uplink.Backlog() == 0)
    {
        uplink.bufferStatus.bytes = STATUS_BYTES;
        uplink.history.waitingSince = CurrentSubframe();
        m_scheduler.Update(uplink, CurrentSubframe());
    }
}

void
EnbHarq::StepOuterLoops(Flow& flow, const HarqProcess& process)
{
    DataAdaptation& adaptation = flow.context.adaptation.On(flow.carrier);
    const bool hadControl = process.grantId != 0;
    // Where a UE sends no NACK, DTX does not tell whether it has missed the DCI.
    const bool dtxIsNack =
        flow.direction == DOWNLINK &&
        (!hadControl || flow.context.Config().Scheme().harqFeedback == HarqFeedback::AckOnly);
    if (hadControl && (!dtxIsNack || process.answer || process.attempts > 1))
    {
        adaptation.NoteControl(process.answer.has_value(),
                               process.exchange.grant.controlRepetitions);
    }
    if (process.attempts == 1 && (process.answer || dtxIsNack))
    {
        adaptation.NoteData(flow.direction,
                            process.answer.value_or(false),
                            process.exchange.format.eighths < 8);
    }
}

} // namespace ns3::mtc

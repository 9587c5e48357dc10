// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-harq.h"

#include "mtc-enb-drx.h"
#include "mtc-enb-rrc.h"
#include "mtc-signals.h"
#include "mtc-sps-manager.h"

#include "ns3/log.h"
#include "ns3/mtc-early-data.h"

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

/// Gives all blocks of a bundle their one HARQ-ACK. The eNB looks for it on the resource of the
/// last, so it finds none if the UE has missed that DCI and has used another.
void
ReceiveBundledAck(Flow& flow, Reception& reception)
{
    const Signal& signal = reception.signal;
    boost::container::small_vector<HarqProcess*, 4> bundle;
    for (HarqProcess& process : flow.processes)
    {
        const Exchange& exchange = process.exchange;
        if (process.state == HarqProcess::ON_AIR && exchange.grant.bundled > 0 &&
            ExtentOf(exchange.ack) == signal.span)
        {
            bundle.push_back(&process);
        }
    }
    const auto last =
        std::max_element(bundle.begin(),
                         bundle.end(),
                         [](const HarqProcess* a, const HarqProcess* b) {
                             return a->exchange.grant.bundled < b->exchange.grant.bundled;
                         });
    if (last != bundle.end() && (signal.isPiggybacked || signal.IsAt((*last)->exchange.ack)))
    {
        const std::optional<bool> answer = reception.DecodeAck();
        for (HarqProcess* process : bundle)
        {
            process->answer = answer;
        }
    }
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
    process.confirmed = process.isDecodedEarly = process.isAcknowledged = false;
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
        context.contentionEnd = timeline.End() + ContentionTimerOf(link.config, grant);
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
    if (signal.grant.bundled > 0)
    {
        ReceiveBundledAck(flow, reception);
        return;
    }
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
    if (reception.IsPartial())
    {
        ReceivePartOfPusch(flow, process, reception);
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
    if (!process.isDecodedEarly)
    {
        Deliver(flow, signal);
    }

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
EnbHarq::ReceivePartOfPusch(Flow& flow, HarqProcess& process, Reception& reception)
{
    const Signal& signal = reception.signal;
    SoftBuffer buffer =
        process.combined.lock() == signal.pdu ? process.buffer : reception.NewBuffer();
    if (process.isDecodedEarly || !reception.Decode(buffer))
    {
        return;
    }
    process.isDecodedEarly = true;
    // The ACK also stops the timers of other processes, so it is sent only while there are none.
    const Span useful{CurrentSubframe() + PROCESSING - 1, signal.span.last - PROCESSING};
    process.isAcknowledged =
        flow.CountOf(HarqProcess::ON_AIR) + flow.CountOf(HarqProcess::FAILED) == 1 &&
        SendFeedback(flow, signal.grant.process, Grant::HARQ_ACK, useful);
    Deliver(flow, signal);
}

bool
EnbHarq::SendFeedback(Flow& flow, int process, Grant::Kind kind, Span within)
{
    Placement placement = m_scheduler.BookFeedback(flow, kind, within);
    if (!placement.placed)
    {
        return false;
    }
    HarqProcess dci;
    dci.exchange = std::move(placement.exchange);
    dci.exchange.grant.process = process;
    dci.exchange.grant.block = flow.processes[process].block;
    m_air.Send(ControlSignal(flow, dci));
    flow.context.drx.StopUplinkTimers();
    m_scheduler.Reschedule(flow.context, CurrentSubframe());
    return true;
}

void
EnbHarq::LetSleep(UeContext& context)
{
    Flow& uplink = context.flows[UPLINK];
    const Flow& downlink = context.flows[DOWNLINK];
    const bool isDone = uplink.IsQuiet() && downlink.IsQuiet() && downlink.Backlog() == 0;
    const bool staysConnected =
        context.state == UeContext::CONNECTED_NORMALLY && !context.request.releaseAssistance;
    // The ACK must end early enough to spare the UE more than the time that it takes.
    const int length = context.adaptation.ChooseControl(UPLINK).repetitions;
    const Subframe now = CurrentSubframe();
    if (isDone && staysConnected && context.drx.WaitsForUplinkAfter(now + 2 * length))
    {
        SendFeedback(uplink,
                     *std::exchange(context.unacknowledged, std::nullopt),
                     Grant::HARQ_ACK,
                     {now,
                      std::min(context.drx.ActiveUntil() - length,
                               now + RetxBsrTimer(*context.Config().coverage))});
    }
}

void
EnbHarq::Deliver(Flow& flow, const Signal& pusch)
{
    UeContext& context = flow.context;
    ShortCutMeasurementReport(context, pusch);
    context.lastPacket = pusch.pdu->HasPacket() ? pusch.span.last : context.lastPacket;
    context.hasReplied &= !pusch.pdu->HasPacket();
    for (const ReceivedRrcMessage& message : context.rlc.Receive(*pusch.pdu))
    {
        m_rrc.Receive(context, message, pusch);
    }
    if (pusch.pdu->polls && !IsFirstBlock(pusch.content) && context.Config().Scheme().rlcStatus)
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

    // The eNB then goes on as if the UE had message 4, and the grant for its answer shows if it
    // has.
    const bool assumesAck = MayHaveLostLastAck(flow, process);
    const Settings& s = context.Config().cell->settings;
    if (!assumesAck && !process.answer.value_or(false) &&
        process.attempts < (context.isContentionResolved ? s.harqAttempts : s.msg3Attempts))
    {
        process.state = HarqProcess::FAILED;
        context.keepsPur &= process.exchange.grant.earlyData != EarlyData::OnPur;
        return;
    }
    process.state = HarqProcess::IDLE;
    process.attempts = 0;
    if (process.pdu)
    {
        context.lastPacket = process.pdu->HasPacket() ? context.lastActive : context.lastPacket;
        context.hasReplied |= process.pdu->HasPacket();
        if (process.pdu->polls && process.answer == true && !flow.isIndivisible)
        {
            GrantStatus(context);
        }
        context.rlc.NotifyHarqEnded(*std::exchange(process.pdu, nullptr));
    }
    if (assumesAck)
    {
        m_rrc.AssumeMessage4Arrived(context);
        return;
    }
    const bool hasUplinkAck =
        context.Config().coverage->features.hasUplinkAck && context.isContentionResolved;
    if (hasUplinkAck && flow.direction == UPLINK)
    {
        const bool owesAck = process.answer == true && !process.isAcknowledged;
        context.unacknowledged =
            owesAck ? std::optional<int8_t>(process.exchange.grant.process) : std::nullopt;
    }
    m_rrc.NotifyHarqEnded(flow, process.answer);
    if (context.unacknowledged)
    {
        LetSleep(context);
    }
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

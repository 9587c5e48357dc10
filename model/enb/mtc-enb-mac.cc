// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-mac.h"

#include "mtc-signals.h"

#include "ns3/mtc-channel.h"

namespace ns3::mtc
{

namespace
{

/// Counts a lost round of HARQ, twice if it ended in silence, and says whether to give the UE up.
bool
HasGone(UeContext& context, bool answered)
{
    context.lostRounds += answered ? 1 : 2;
    return !context.resolved || (!answered && context.phase == UeContext::RELEASING) ||
           context.lostRounds >= context.link->config.Scheme().bearerAttempts;
}

} // namespace

EnbMac::EnbMac(MtcChannel& channel, Mme& core, uint32_t cellId, MtcPolicy policy)
    : m_channel(channel),
      m_mme(core),
      m_cellId(cellId),
      m_rights(channel.GetRules().RightsOf(cellId, channel.GetCells().size())),
      m_margins(channel.GetRules(), m_rights),
      m_narrowbands(channel.GetRules(), m_rights),
      m_grids(channel.GetRules().aggregation.Carriers(),
              {channel.GetRules().settings, m_rights.epdcch}),
      m_scheduler(channel.GetRules(), cellId, m_rights, m_grids, std::move(policy), *this),
      m_announcer(channel, m_margins, m_narrowbands, m_scheduler, *this)
{
    const CellRules& rules = channel.GetRules();
    if (rules.systemInfoPrbs != 0)
    {
        const Usable downlink =
            Usable().Where([&](int t) { return rules.carrier.frame.CarriesPdsch(t); });
        m_grids[0].recurrences.Add({DOWNLINK,
                                    rules.settings.systemInfoPeriod,
                                    0,
                                    downlink.LongestWait(rules.settings.systemInfoRepetitions),
                                    rules.systemInfoPrbs},
                                   1);
    }
}

bool
EnbMac::Send(UeContext& context, Sdu sdu)
{
    const bool queued = context.bearer.Offer(std::move(sdu));
    if (queued)
    {
        Update(context.flows[DOWNLINK], CurrentSubframe() + 1);
    }
    return queued;
}

size_t
EnbMac::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [rnti, context] : m_contexts)
    {
        packets += context->bearer.Packets();
    }
    return packets;
}

void
EnbMac::Update(Flow& flow, Subframe earliest)
{
    m_scheduler.Update(flow, earliest);
    WakeAt(m_scheduler.NextDue(CurrentSubframe() + 1));
}

void
EnbMac::Later(Subframe at, Step step, Flow& flow, int process)
{
    m_reviews.push({at, ++m_reviewsMade, step, &flow.context, &flow, process});
}

void
EnbMac::WakeAt(Subframe t)
{
    m_events.SetAlarm(t, [this] { Wake(); });
}

void
EnbMac::Wake()
{
    const Subframe now = CurrentSubframe();
    m_scheduler.Advance(now);
    const auto isOver = [](const Review& review) {
        return review.context->phase == UeContext::CLOSED;
    };
    while (!m_reviews.empty() && (m_reviews.top().at <= now || isOver(m_reviews.top())))
    {
        const Review review = m_reviews.top();
        m_reviews.pop();
        if (review.step && !isOver(review))
        {
            (this->*review.step)(*review.flow, review.flow->processes[review.process]);
            m_scheduler.Update(*review.flow, now);
        }
        if (!isOver(review) && review.context->phase != UeContext::LASTING)
        {
            Settle(*review.context);
        }
    }
    m_scheduler.Run(now);
    WakeAt(std::min(m_scheduler.NextDue(now + 1), m_reviews.empty() ? NEVER : m_reviews.top().at));
}

void
EnbMac::Launch(Flow& flow, HarqProcess& process, Placement& placement)
{
    const Link& link = *flow.context.link;
    const Settings& scheme = link.config.Scheme();
    const Timeline& timeline = placement.timeline;
    const bool downlink = flow.direction == DOWNLINK;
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
    grant.asksForReport =
        downlink && scheme.repetitionReport == RepetitionReport::Requested &&
        // A connection from random access may end before a whole period has passed.
        (process.block % scheme.reportPeriod == 0 || !flow.context.resolved);
    grant.asksForControlReport = AsksForControlReport(scheme, process.block);
    ++process.attempts;
    process.confirmed = false;
    process.grantId = 0;
    if (placement.joined)
    {
        m_lastDci->further.push_back(grant);
        process.grantId = m_lastDci->id;
    }
    else if (grant.controlRepetitions > 0)
    {
        m_lastDci = &m_channel.GetAir().Send(ControlSignal(flow, process));
        process.grantId = m_lastDci->id;
    }
    if (grant.kind != Grant::DATA)
    {
        Later(timeline.controlAck.Last() + PROCESSING, &EnbMac::ConcludeSwitch, flow, index);
        return;
    }

    // If the UE sends nothing, noise may still pass for an ACK.
    const Air& air = m_channel.GetAir();
    process.answer =
        downlink && air.FalseAck(link, timeline.ack.First()) ? std::optional(true) : std::nullopt;
    if (downlink && !timeline.controlAck.Empty())
    {
        process.confirmed = air.FalseAck(link, timeline.controlAck.First());
        Later(timeline.controlAck.Last() + PROCESSING, &EnbMac::SendDataIfConfirmed, flow, index);
    }
    else if (downlink)
    {
        SendData(flow, process);
    }
    const Subframe known =
        downlink || timeline.ack.Empty() ? timeline.End() + PROCESSING : timeline.ack.First();
    Later(known, &EnbMac::Conclude, flow, index);
    if (flow.context.phase == UeContext::CONTENDING)
    {
        flow.context.contentionEnd = timeline.End() + link.config.coverage->contentionTimer;
        WakeAt(known);
    }
}

void
EnbMac::StartBlock(Flow& flow, HarqProcess& process, Subframe firstSent)
{
    process.block = ++flow.blocks;
    process.attempts = 0;
    process.firstSent = firstSent;
    process.wasAnswered = false;
    if (flow.direction == DOWNLINK)
    {
        process.pdu = flow.context.bearer.Fill(process.exchange.grant.tbsBits / 8);
    }
    else
    {
        flow.reportedBytes = Remainder(flow.reportedBytes, process.exchange.grant);
        flow.requested = false;
    }
}

void
EnbMac::SendData(Flow& flow, HarqProcess& process)
{
    m_channel.GetAir().Send(
        DataSignal(flow, process, flow.context.resolved ? Content::Data : Content::Msg4));
}

void
EnbMac::SendDataIfConfirmed(Flow& flow, HarqProcess& process)
{
    if (process.confirmed)
    {
        SendData(flow, process);
        return;
    }
    m_grids[0].Release(process.exchange.data, FromDb(process.exchange.format.boost));
    process.exchange.ack.clear();
    process.answer.reset();
}

void
EnbMac::SendPhich(Link& link, Footprint footprint, uint64_t dataId, bool ack)
{
    Signal phich(link,
                 PhyChannel::Phich,
                 Content::Ack,
                 std::move(footprint),
                 link.config.ackRepetitions);
    phich.causeId = dataId;
    phich.ack = ack;
    m_channel.GetAir().Send(std::move(phich));
}

void
EnbMac::Conclude(Flow& flow, HarqProcess& process)
{
    UeContext& context = flow.context;
    if (flow.direction == UPLINK && process.answer && !process.exchange.ack.empty())
    {
        SendPhich(*context.link, process.exchange.ack, process.dataId, *process.answer);
    }

    // Where a UE that fails is silent too, silence says nothing of the grant.
    DataAdaptation& adaptation = context.adaptation.On(flow.carrier);
    const bool hadControl = process.grantId != 0;
    const bool silenceIsNack =
        flow.direction == DOWNLINK &&
        (!hadControl || context.link->config.Scheme().harqFeedback == HarqFeedback::AckOnly);
    if (hadControl && (!silenceIsNack || process.answer || process.attempts > 1))
    {
        adaptation.NoteControl(process.answer.has_value(),
                               process.exchange.grant.controlRepetitions);
    }
    if (process.attempts == 1 && (process.answer || silenceIsNack))
    {
        adaptation.NoteData(flow.direction,
                            process.answer.value_or(false),
                            process.exchange.format.eighths < 8);
    }

    if (hadControl)
    {
        FollowDrx(flow, process, process.answer || process.confirmed);
    }
    NoteUse(flow);
    context.lastActive = CurrentSubframe();
    const Settings& s = m_channel.GetRules().settings;
    if (!process.answer.value_or(false) &&
        process.attempts < (context.resolved ? s.harqAttempts : s.msg3Attempts))
    {
        process.state = HarqProcess::FAILED;
        return;
    }
    EndBlock(flow, process);
}

void
EnbMac::FollowDrx(Flow& flow, HarqProcess& process, bool answered)
{
    UeContext& context = flow.context;
    const UeConfig& ue = context.link->config;
    if (ue.Scheme().drxCycle == 0)
    {
        return;
    }
    const Grant& grant = process.exchange.grant;
    context.silences = answered ? 0 : context.silences + 1;
    if (answered)
    {
        // To the UE a block is new at the first grant that it hears.
        const Timeline timeline = PlanTimeline(ue, grant);
        if (grant.kind != Grant::DATA || (!std::exchange(process.wasAnswered, true) &&
                                          (process.attempts == 1 || process.block == flow.blocks)))
        {
            context.drx.StartInactivityTimer(ue, timeline);
        }
        if (grant.kind == Grant::DATA &&
            (flow.direction == UPLINK || !process.answer.value_or(true)))
        {
            context.drx.StartRetransmissionTimer(ue, timeline.End());
        }
        if (flow.direction == UPLINK)
        {
            context.drx.SetRequestPending(flow.requested);
        }
    }
    else if (context.silences > 2)
    {
        // Noise may have passed for an answer. The on-durations are certain.
        context.drx = {};
    }
    context.activeUntil = context.drx.ActiveUntil();
    m_scheduler.Reschedule(context, CurrentSubframe());
}

void
EnbMac::EndBlock(Flow& flow, HarqProcess& process)
{
    process.state = HarqProcess::IDLE;
    process.attempts = 0;
    if (process.pdu)
    {
        std::exchange(process.pdu, nullptr)->Release();
    }
    UeContext& context = flow.context;
    if (context.phase == UeContext::LASTING)
    {
        return;
    }
    if (process.answer.value_or(false))
    {
        context.lostRounds = 0;
        context.resolved = context.resolved || flow.direction == DOWNLINK;
    }
    else if (HasGone(context, process.answer.has_value()))
    {
        Close(context);
    }
    else if (flow.direction == UPLINK)
    {
        flow.requested = true; // Or the cell would release a device that still has the data.
    }
}

void
EnbMac::Blocked(const Flow& flow, Blocker cause)
{
    m_channel.Report(
        MtcBlocking{m_cellId, flow.history.ueId, flow.history.ce, flow.direction, cause});
}

} // namespace ns3::mtc

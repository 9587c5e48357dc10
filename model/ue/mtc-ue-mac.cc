// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-mac.h"

#include "ns3/log.h"
#include "ns3/mtc-early-data.h"
#include "ns3/mtc-presets.h"
#include "ns3/mtc-search-space.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcUeMac");

UeMac::UeMac(Ptr<const Link> link, Air& air, SduSink& sink, EnergyMeter& energy, User& user)
    : m_link(link),
      m_air(air),
      m_energy(energy),
      m_user(user),
      m_schedule(*link->config.coverage, UeSchedule::UE),
      m_rlc(sink, link->config.coverage->queueBytes, link->config.cell->settings.bearerAttempts),
      m_repetitions(link->config.Scheme()),
      m_drx(link->config, energy),
      m_downlink(link->config, m_rlc, m_repetitions),
      m_uplink(*link, air, m_rlc, m_repetitions),
      m_feedback(*link, air, m_events, m_downlink, m_uplink, m_drx),
      m_sr(*link, air, m_schedule, m_uplink, m_feedback, m_drx),
      m_blindDecodes(BlindDecodesPerCount(link->config))
{
    m_isSpsActive.fill(link->config.Scheme().grant == GrantScheme::Configured);
}

bool
UeMac::Send(Sdu sdu)
{
    const bool wasIdle = !HasUplinkData();
    const bool isQueued = m_rlc.Offer(std::move(sdu));
    if (isQueued && wasIdle)
    {
        m_sr.ProhibitUntil(std::max(m_sr.ProhibitedUntil(), CurrentSubframe() + 1));
        ReviewUplink();
    }
    return isQueued;
}

void
UeMac::Offer(RrcMessage message, const RrcFields& fields)
{
    m_rlc.Offer(message,
                BytesOf(m_link->config.cell->settings, message),
                SecondsOf(Simulator::Now()),
                fields);
}

void
UeMac::SendMessage3(const Grant& grant, RrcMessage message, const RrcFields& fields)
{
    m_drx.StartContention();
    m_sr.Suspend();
    Offer(message, fields);
    if (const Settings& s = m_link->config.Scheme();
        s.qualityReport && s.UsesMpdcch() && message == RrcMessage::Request)
    {
        m_uplink.ReportQuality();
    }
    Follow(grant, nullptr, PlanTimeline(m_link->config, grant));
}

void
UeMac::SendMessage(RrcMessage message, const RrcFields& fields)
{
    m_sr.ProhibitUntil(std::max(m_sr.ProhibitedUntil(), CurrentSubframe() + 1));
    Offer(message, fields);
    ReviewUplink();
}

void
UeMac::AwaitGrant()
{
    const Subframe now = CurrentSubframe();
    m_drx.EndContention();
    m_sr.Resume();
    if (m_link->config.Scheme().grant != GrantScheme::Configured)
    {
        m_drx.NotifySrSent(now);
        m_sr.ProhibitUntil(
            std::max(m_sr.ProhibitedUntil(), now + RetxBsrTimer(*m_link->config.coverage)));
    }
}

void
UeMac::SendAnswer(RrcMessage message)
{
    Offer(message);
    m_sr.Resume();
    m_sr.ProhibitUntil(BusyUntil() + RetxBsrTimer(*m_link->config.coverage));
    ReviewUplink();
}

RrcMessages
UeMac::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    const bool owedStatus = m_rlc.StatusBytes() > 0;
    RrcMessages messages;
    if (IsControl(signal.channel))
    {
        ReceiveDci(reception);
        return messages;
    }

    if (signal.channel == PhyChannel::Phich)
    {
        m_uplink.ReceivePhich(reception);
    }
    else if (!m_link->config.Scheme().HasConfiguredGrants() || FollowSpsAssignment(signal))
    {
        messages = m_downlink.ReceivePdsch(reception);
    }
    if (signal.channel == PhyChannel::Pdsch && signal.decoded)
    {
        m_drx.EndContention();
        // The UE stops listening to a bundle once it has decoded it.
        m_energy.Receive(signal.receivedSubframes - SubframesIn(signal.occupancy));
    }
    const bool isPolled = !owedStatus && m_rlc.StatusBytes() > 0;
    if (isPolled && m_rlc.WaitingBytes() == m_rlc.StatusBytes())
    {
        const bool isGranted = GrantsStatusUnasked(m_link->config.Scheme());
        const Subframe ready = isGranted ? BusyUntil() + RetxBsrTimer(*m_link->config.coverage)
                                         : CurrentSubframe() + PROCESSING;
        m_sr.ProhibitUntil(std::max(m_sr.ProhibitedUntil(), ready));
    }
    if (signal.channel == PhyChannel::Phich || isPolled || m_repetitions.HasReport())
    {
        ReviewUplink();
    }
    return messages;
}

void
UeMac::NotifyTxEnd(const Signal& signal)
{
    m_energy.Listen(signal.span);
    if (signal.content == Content::Msg3 && signal.tbsBits < signal.grant.tbsBits)
    {
        // The UE sleeps through the repetitions that a smaller block of early data leaves unused.
        m_energy.Receive(EarlyDataRepetitions(signal.grant, signal.tbsBits) -
                         signal.grant.dataRepetitions);
    }
}

void
UeMac::ForgetPast()
{
    // What is on the air for this UE may have begun a whole bundle ago.
    const Subframe now = CurrentSubframe();
    m_schedule.ForgetBefore(now - m_air.LongestDownlink() * m_link->config.IsCe() - 1);
    m_feedback.ForgetBefore(now);
}

bool
UeMac::DecodeDci(Reception& reception)
{
    Signal& signal = reception.signal;
    const UeConfig& config = m_link->config;
    ForgetPast();
    if (!m_drx.IsActive(signal.grant.start) ||
        !m_schedule.AdmitsControl(signal.grant, {signal.span.first, CurrentSubframe() - 1}))
    {
        signal.outcome = Outcome::Unheard;
        return false;
    }

    const bool decoded =
        (!NeedsPcfich(config, signal.grant) || reception.DecodePcfich()) && reception.Decode();
    int tries = 1;
    signal.assumedRepetitions = decoded ? signal.repetitions : 0;
    if (signal.repetitions > 1)
    {
        const Counts counts = Checkpoints(config, signal.grant);
        const int place = IndexOf(counts, signal.receivedSubframes);
        signal.assumedRepetitions =
            decoded ? AssumedCount(*config.coverage, signal.repetitions, counts[place]) : 0;
        if (config.Scheme().DecodesEverySubframe())
        {
            // A UE that fails cannot tell that the bundle has stopped.
            tries = signal.receivedSubframes =
                decoded ? signal.receivedSubframes : signal.repetitions;
        }
        else
        {
            tries = place + 1;
            signal.receivedSubframes = counts[place];
        }
    }
    signal.blindDecodes = tries * m_blindDecodes;
    return decoded;
}

void
UeMac::ReceiveDci(Reception& reception)
{
    Signal& signal = reception.signal;
    // The UE may already have decoded this DCI at a smaller count, and acted on it.
    if (signal.decoded || !DecodeDci(reception))
    {
        return;
    }
    Grant grant = signal.grant;
    grant.controlRepetitions = signal.assumedRepetitions;
    const Timeline timeline = PlanTimeline(m_link->config, grant);
    if (grant.IsFeedback())
    {
        if (grant.kind == Grant::HARQ_ACK)
        {
            m_uplink.ReceiveAck(
                grant,
                Answer(m_link->config.cell->carrier.frame.puschDelays, timeline.control.Last()));
            m_drx.NotifyUplinkAck();
        }
        return;
    }
    const bool grantsData = grant.kind == Grant::DATA;
    if (timeline.control.Empty() || (grantsData && timeline.data.Empty()) ||
        !m_schedule.Admits(grant, timeline))
    {
        return;
    }
    if (grantsData && grant.direction == UPLINK && timeline.data.First() < CurrentSubframe())
    {
        // A UE that contends for this RNTI has misjudged the count, and is given the DCI only now.
        return;
    }
    if (grantsData && grant.direction == DOWNLINK)
    {
        const Subframe known = timeline.control.Head(signal.receivedSubframes).Last();
        signal.bufferedSubframes = int(
            std::max<Subframe>(std::min(known, timeline.dataEnd) - timeline.data.First() + 1, 0));
    }
    if (!m_drx.IsContending())
    {
        m_repetitions.NoteControl(signal);
    }

    Follow(grant, &signal, timeline);
    if (m_link->config.Scheme().DecodesEverySubframe())
    {
        const Subframe decodedIn = ExtentOf(Head(signal.occupancy, signal.receivedSubframes)).last;
        m_energy.Receive(-m_schedule.SpareSubframes({decodedIn + 1, timeline.control.Last()}));
    }
    for (const Grant& further : signal.further)
    {
        Follow(further, &signal, PlanTimeline(m_link->config, further));
    }
}

bool
UeMac::FollowSpsAssignment(const Signal& pdsch)
{
    const UeConfig& config = m_link->config;
    const Subframe occasion =
        NextSpsOccasion(config, DOWNLINK, pdsch.span.first + 1) - config.coverage->grantPeriod;
    Grant grant = SpsGrant(config, DOWNLINK, occasion);
    grant.asksForReport = pdsch.grant.asksForReport; // The transport block itself carries this.
    const Timeline timeline = PlanTimeline(config, grant);
    ForgetPast();
    if (!m_isSpsActive[DOWNLINK] || timeline.data.Empty() || !m_schedule.Admits(grant, timeline))
    {
        return false;
    }
    Follow(grant, nullptr, timeline);
    return true;
}

void
UeMac::Follow(const Grant& grant, const Signal* dci, const Timeline& timeline)
{
    NS_LOG_INFO(*m_link << "follows a " << Word(grant.direction) << " grant for process "
                        << grant.process << " until subframe " << timeline.End());
    m_schedule.Add(grant, timeline);
    m_drx.NotifyGrant(grant, timeline, dci != nullptr);
    if (grant.direction == UPLINK)
    {
        m_sr.Cancel();
    }
    if (!timeline.controlAck.Empty())
    {
        m_feedback.Plan(grant, dci, timeline, Content::ControlAck);
    }

    if (grant.kind != Grant::DATA)
    {
        m_isSpsActive[grant.direction] = grant.kind == Grant::ACTIVATE;
        if (grant.direction == UPLINK)
        {
            // By then the eNB keeps the occasions free, whatever it had granted to others.
            const Delays& delays = m_link->config.cell->carrier.frame.puschDelays;
            m_sr.ProhibitUntil(Answer(delays, timeline.controlAck.Last() + PROCESSING));
            ReviewUplink();
        }
    }
    else if (grant.direction == DOWNLINK)
    {
        m_downlink.Expect(grant, timeline);
        m_feedback.Plan(grant, dci, timeline, Content::Ack);
    }
    else
    {
        m_uplink.Expect(grant, dci ? dci->id : 0, timeline);
        m_events.At(timeline.data.First(),
                    [this, grant, span = timeline.data.Extent()] { SendPusch(grant, span); });
    }
}

void
UeMac::SendPusch(const Grant& grant, Span span)
{
    const std::optional<int> reportedBytes =
        m_uplink.Transmit(grant,
                          !m_drx.IsContending()                 ? Content::Data
                          : grant.earlyData == EarlyData::OnPur ? Content::Pur
                                                                : Content::Msg3,
                          m_feedback.GapsIn(span));
    if (grant.controlRepetitions > 0)
    {
        m_sr.NotifyPusch(span, reportedBytes);
    }
    ReviewUplink();
}

bool
UeMac::HasUplinkData() const
{
    return m_rlc.WaitingBytes() > 0 || m_repetitions.HasReport();
}

void
UeMac::ReviewUplink()
{
    const Subframe now = CurrentSubframe();
    Subframe next = m_uplink.Expire(now);
    if (std::exchange(m_spsBackOffs, m_uplink.Failures()) < m_uplink.Failures() &&
        m_isSpsActive[UPLINK])
    {
        BackOffFromSps();
    }

    if (m_rlc.HasReachedLimit() && m_sr.GetState() != SrProcedure::SUSPENDED)
    {
        NS_LOG_INFO(*m_link << "has reached the limit of RLC retransmissions");
        m_user.NotifyRadioLinkFailure();
    }
    while (m_sr.GetState() != SrProcedure::SUSPENDED && HasUplinkData() && !m_uplink.HasGrant())
    {
        const Subframe from = std::max(m_sr.ProhibitedUntil(), now);
        const bool usesSps = m_isSpsActive[UPLINK];
        if (!usesSps && m_sr.NeedsRandomAccess())
        {
            if (from > now)
            {
                next = std::min(next, from);
                break;
            }
            UseRandomAccess();
            continue;
        }
        const Bundle srOccasion = usesSps ? Bundle() : m_sr.NextOccasion(from);
        if (const Subframe due =
                usesSps ? NextSpsOccasion(m_link->config, UPLINK, from) : srOccasion.First();
            due > now)
        {
            next = std::min(next, due);
            break;
        }
        m_sr.ProhibitUntil(now + 1);
        ForgetPast();
        usesSps                  ? UseSpsOccasion(now)
        : m_sr.HasReachedLimit() ? GiveUpRequest()
                                 : m_sr.Send(srOccasion);
    }
    m_events.SetAlarm(next, [this] { ReviewUplink(); });
}

void
UeMac::BackOffFromSps()
{
    // UEs that share an occasion would collide for ever if they all tried the next one.
    const UeConfig& config = m_link->config;
    const Subframe now = CurrentSubframe();
    const int occasions = 1 << std::min(m_uplink.Failures() + 1, 5);
    m_sr.ProhibitUntil(now + Subframe(m_air.DrawFor(Purpose::Backoff, *m_link, now) * occasions) *
                                 config.coverage->grantPeriod);
    // The UE may have missed the release of its grant, so in the end it sends a scheduling request.
    constexpr int FAILURES_TO_DOUBT = 3;
    m_isSpsActive[UPLINK] = config.Scheme().grant == GrantScheme::Configured ||
                            m_uplink.Failures() % FAILURES_TO_DOUBT != 0;
}

void
UeMac::UseSpsOccasion(Subframe occasion)
{
    const Grant grant = SpsGrant(m_link->config, UPLINK, occasion);
    const Timeline timeline = PlanTimeline(m_link->config, grant);
    // An acknowledgement that starts now may already have been sent, too early to be piggybacked.
    if (!timeline.data.Empty() && m_schedule.Admits(grant, timeline) &&
        !m_feedback.At(timeline.data.Extent()))
    {
        m_sr.ProhibitUntil(timeline.End() + 2);
        Follow(grant, nullptr, timeline);
    }
}

void
UeMac::UseRandomAccess()
{
    if (m_rlc.WaitingBytes() == 0)
    {
        // A repetition report alone is not worth a random access.
        m_repetitions.TakeReport();
        m_repetitions.TakeControlReport();
        m_sr.Cancel();
        m_drx.NotifySrFailed();
    }
    else if (m_sr.StartRandomAccess())
    {
        m_user.RequestByRandomAccess();
    }
    else
    {
        GiveUpRequest();
    }
}

void
UeMac::GiveUpRequest()
{
    NS_LOG_INFO(*m_link << "has no grant after its last scheduling request");
    if (m_failsAtLimits)
    {
        m_user.NotifyRadioLinkFailure();
        return;
    }
    m_sr.Cancel();
    m_drx.NotifySrFailed();
    m_rlc.DropAll(DropCause::NoGrant);
    m_repetitions.TakeReport();
    m_repetitions.TakeControlReport();
}

} // namespace ns3::mtc

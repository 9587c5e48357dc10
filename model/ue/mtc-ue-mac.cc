// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-mac.h"

#include "ns3/mtc-presets.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

UeMac::UeMac(Ptr<Link> link, Air& air, SduSink& sink, EnergyMeter& energy)
    : m_link(link),
      m_air(air),
      m_energy(energy),
      m_schedule(*link->config.coverage, UeSchedule::UE),
      m_bearer(sink, link->config.coverage->queueBytes, link->config.cell->settings.bearerAttempts),
      m_meter(link->config.Scheme()),
      m_downlink(*link, air, m_meter),
      m_uplink(*link, air, m_bearer, m_meter),
      m_blindDecodes(BlindDecodesPerCount(link->config))
{
    m_standing.fill(link->config.Scheme().grant == GrantScheme::Configured);
}

size_t
UeMac::PendingPackets() const
{
    return m_bearer.Packets();
}

void
UeMac::Hear(Signal& signal)
{
    if (IsControl(signal.channel))
    {
        HearControl(signal);
        return;
    }
    if (signal.channel == PhyChannel::Phich)
    {
        m_uplink.HearAck(signal);
    }
    else if (m_link->config.Scheme().HasConfiguredGrants())
    {
        HearStandingData(signal);
    }
    else
    {
        m_downlink.HearData(signal);
    }
    if (signal.channel == PhyChannel::Pdsch && signal.decoded)
    {
        if (std::exchange(m_contending, false))
        {
            TuneReceiver();
        }
        m_energy.Receive(signal.receivedSubframes - SubframesIn(signal.occupancy));
    }
    if (signal.channel == PhyChannel::Phich || m_meter.HasReport())
    {
        Review();
    }
}

void
UeMac::Sent(const Signal& signal)
{
    m_energy.Listen(signal.span);
}

void
UeMac::TuneReceiver()
{
    if (!m_contending && m_link->config.IsCe())
    {
        m_energy.Tune(CurrentSubframe(),
                      std::max(m_drx.ActiveUntil(), m_busyUntil) + 1,
                      DrxDuty(*m_link->config.coverage));
    }
}

void
UeMac::Contend(const Grant& grant, std::function<void()> lost)
{
    m_lost = std::move(lost);
    m_contending = true;
    m_asks = false;
    Offer(RrcMessage::Request);
    Follow(grant, nullptr, PlanTimeline(m_link->config, grant));
}

void
UeMac::Forget()
{
    // What is on the air for this UE may have begun a whole bundle ago.
    const Subframe now = CurrentSubframe();
    m_schedule.ForgetBefore(now - m_air.LongestDownlink() * m_link->config.IsCe() - 1);
    const auto past = [now](const DueAck& ack) { return ack.span.last < now; };
    m_acks.erase(std::remove_if(m_acks.begin(), m_acks.end(), past), m_acks.end());
}

bool
UeMac::DecodeControl(Signal& signal)
{
    const UeConfig& config = m_link->config;
    Forget();
    const bool awake = m_contending || NextAwake(config, m_drx.ActiveUntil(), signal.grant.start) ==
                                           signal.grant.start;
    if (!awake ||
        !m_schedule.AdmitsControl(signal.grant, {signal.span.first, CurrentSubframe() - 1}))
    {
        signal.outcome = Outcome::Unheard;
        return false;
    }
    const bool decoded =
        (!NeedsPcfich(config, signal.grant) || m_air.DecodePcfich(signal)) && m_air.Decode(signal);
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
UeMac::HearControl(Signal& signal)
{
    if (signal.decoded || !DecodeControl(signal))
    {
        return; // It may have acted already, at an earlier count.
    }
    Grant grant = signal.grant;
    grant.controlRepetitions = signal.assumedRepetitions;
    const Timeline timeline = PlanTimeline(m_link->config, grant);
    if (timeline.control.Empty() || (grant.kind == Grant::DATA && timeline.data.Empty()) ||
        !m_schedule.Admits(grant, timeline))
    {
        return;
    }
    if (grant.direction == UPLINK && grant.kind == Grant::DATA &&
        timeline.data.First() < CurrentSubframe())
    {
        return; // A rival for the RNTI has misjudged the count, and hears of it only now.
    }
    if (grant.direction == DOWNLINK && grant.kind == Grant::DATA)
    {
        const Subframe known = timeline.control.Head(signal.receivedSubframes).Last();
        signal.bufferedSubframes = int(
            std::max<Subframe>(std::min(known, timeline.dataEnd) - timeline.data.First() + 1, 0));
    }
    if (!m_contending)
    {
        m_meter.NoteControl(signal);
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

void
UeMac::HearStandingData(Signal& signal)
{
    const UeConfig& config = m_link->config;
    const Subframe occasion =
        NextSpsOccasion(config, DOWNLINK, signal.span.first + 1) - config.coverage->grantPeriod;
    Grant grant = SpsGrant(config, DOWNLINK, occasion);
    grant.asksForReport = signal.grant.asksForReport; // In the block itself
    const Timeline timeline = PlanTimeline(config, grant);
    Forget();
    if (m_standing[DOWNLINK] && !timeline.data.Empty() && m_schedule.Admits(grant, timeline))
    {
        Follow(grant, nullptr, timeline);
        m_downlink.HearData(signal);
    }
}

void
UeMac::Follow(const Grant& grant, const Signal* control, const Timeline& timeline)
{
    m_schedule.Add(grant, timeline);
    m_busyUntil = std::max(m_busyUntil, timeline.End());
    m_energy.Listen({std::min(grant.start, CurrentSubframe()), timeline.End()});
    if (grant.kind != Grant::DATA || grant.block > m_lastBlock[grant.direction])
    {
        m_lastBlock[grant.direction] = std::max(m_lastBlock[grant.direction], grant.block);
        m_drx.StartInactivityTimer(m_link->config, timeline);
    }
    if (grant.direction == UPLINK)
    {
        m_requests = 0;
        m_drx.SetRequestPending(false);
    }
    if (grant.direction == UPLINK && control && grant.kind == Grant::DATA)
    {
        m_drx.StartRetransmissionTimer(m_link->config, timeline.End());
    }
    TuneReceiver();
    if (!timeline.controlAck.Empty())
    {
        PlanAck(grant, control, timeline, Content::ControlAck);
    }
    if (grant.kind != Grant::DATA)
    {
        m_standing[grant.direction] = grant.kind == Grant::ACTIVATE;
        if (grant.direction == UPLINK)
        {
            // By then the cell keeps the occasions free, whatever it had granted to others.
            const Delays& delays = m_link->config.cell->carrier.frame.puschDelays;
            m_askFrom = mtc::Answer(delays, timeline.controlAck.Last() + PROCESSING);
            Review();
        }
    }
    else if (grant.direction == DOWNLINK)
    {
        m_downlink.Expect(grant, timeline);
        PlanAck(grant, control, timeline, Content::Ack);
    }
    else
    {
        m_uplink.Expect(grant, control ? control->id : 0, timeline);
        m_events.At(timeline.data.First(),
                    [this, grant, span = timeline.data.Extent()] { Transmit(grant, span); });
    }
}

void
UeMac::PlanAck(const Grant& grant, const Signal* control, const Timeline& timeline, Content content)
{
    const bool ofControl = content == Content::ControlAck;
    const Bundle& bundle = ofControl ? timeline.controlAck : timeline.ack;
    const Span span = bundle.Extent();
    if (!AckAt(span))
    {
        m_events.At(span.first, [this, span] { Acknowledge(span); });
    }
    // The resource follows from the subframe that the UE takes for the control bundle's last.
    const Footprint known =
        control ? Head(control->announced.empty() ? control->occupancy : control->announced,
                       grant.controlRepetitions)
                : Footprint();
    const Subframe answered = ofControl ? timeline.control.Last() : timeline.dataEnd;
    m_acks.push_back(
        {span,
         m_link->config.cell->pucch.Ack(m_link->config, grant, known, answered, bundle),
         grant,
         ofControl ? control->id : 0});
}

const UeMac::DueAck*
UeMac::AckAt(Span span) const
{
    const auto found = std::find_if(m_acks.rbegin(), m_acks.rend(), [=](const DueAck& ack) {
        return ack.span == span;
    });
    return found == m_acks.rend() ? nullptr : &*found;
}

void
UeMac::Acknowledge(Span span)
{
    boost::container::small_vector<std::pair<const DueAck*, UeDownlink::Answer>, 4> answers;
    for (const DueAck& ack : m_acks)
    {
        const bool sendsNack = ack.grant.controlRepetitions > 0 &&
                               m_link->config.Scheme().harqFeedback == HarqFeedback::AckNack;
        const auto answer = !(ack.span == span) ? std::nullopt
                            : ack.controlId > 0 ? UeDownlink::Answer{true, ack.controlId}
                                                : m_downlink.AnswerTo(ack.grant);
        if (answer && !answer->decoded && ack.grant.controlRepetitions > 0)
        {
            m_drx.StartRetransmissionTimer(m_link->config, span.last);
            TuneReceiver();
        }
        if (answer && (answer->decoded || sendsNack))
        {
            answers.emplace_back(&ack, *answer);
        }
    }
    const Footprint* host = m_uplink.DataAt(span);
    if (!host && !answers.empty())
    {
        m_air.Displace(*m_link, span);
    }
    for (const auto& [ack, answer] : answers)
    {
        const DueAck* last = answers.back().first;
        Signal signal(*m_link,
                      host ? PhyChannel::Pusch : PhyChannel::Pucch,
                      ack->controlId > 0 ? Content::ControlAck : Content::Ack,
                      host ? *host : last->place.footprint,
                      m_link->config.ackRepetitions);
        signal.isPiggybacked = host || ack != last;
        signal.pucchIndex = signal.isPiggybacked ? -1 : last->place.index;
        signal.grant = ack->grant;
        signal.causeId = answer.dataId;
        signal.ack = answer.decoded;
        signal.ackBits = int(answers.size());
        m_air.Send(std::move(signal));
    }
}

void
UeMac::Transmit(const Grant& grant, Span span)
{
    // On a single subframe an acknowledgement rides. Otherwise it displaces the PUSCH.
    std::vector<Span> gaps;
    for (const DueAck& ack : m_acks)
    {
        if (span.Length() > 1 && span.Overlaps(ack.span))
        {
            gaps.push_back(ack.span);
        }
    }
    const auto reported =
        m_uplink.Transmit(grant, m_contending ? Content::Msg3 : Content::Data, gaps);
    const Subframe patient = span.last + RetxBsrTimer(*m_link->config.coverage);
    if (grant.controlRepetitions > 0 && reported)
    {
        m_askFrom = *reported > 0 ? patient : span.last + 1;
    }
    else if (grant.controlRepetitions > 0 && m_askFrom > CurrentSubframe())
    {
        m_askFrom = std::max(m_askFrom, patient);
    }
    Review();
}

} // namespace ns3::mtc

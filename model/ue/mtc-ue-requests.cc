// SPDX-License-Identifier: GPL-2.0-only

// How a UE gets its data out: by scheduling request, or on the occasions of a standing grant.

#include "mtc-ue-mac.h"

#include "ns3/mtc-presets.h"

#include <algorithm>

namespace ns3::mtc
{

bool
UeMac::Send(Sdu sdu)
{
    const bool wasIdle = !HasUplinkData();
    const bool queued = m_bearer.Offer(std::move(sdu));
    if (queued && wasIdle)
    {
        m_askFrom = std::max(m_askFrom, CurrentSubframe() + 1);
        Review();
    }
    return queued;
}

void
UeMac::Offer(RrcMessage message)
{
    m_bearer.Offer(message,
                   m_link->config.Scheme().messageBytes[size_t(message)],
                   SecondsOf(Simulator::Now()));
}

void
UeMac::Answer(RrcMessage message)
{
    Offer(message);
    m_asks = true;
    m_askFrom = m_busyUntil + RetxBsrTimer(*m_link->config.coverage);
    Review();
}

bool
UeMac::HasUplinkData() const
{
    return m_bearer.WaitingBytes() > 0 || m_meter.HasReport();
}

void
UeMac::Review()
{
    const UeConfig& config = m_link->config;
    const Subframe now = CurrentSubframe();
    Subframe next = m_uplink.Expire(now);
    if (std::exchange(m_failuresWaitedFor, m_uplink.Failures()) < m_uplink.Failures() &&
        m_standing[UPLINK])
    {
        // UEs that share an occasion would collide for ever if they all tried the next.
        const int occasions = 1 << std::min(m_uplink.Failures() + 1, 5);
        m_askFrom = now + Subframe(m_air.DrawFor(Purpose::Backoff, *m_link, now) * occasions) *
                              config.coverage->grantPeriod;
        // The cell may have taken the grant back unheard, so in the end the UE asks again.
        constexpr int FAILURES_TO_DOUBT = 3;
        m_standing[UPLINK] = config.Scheme().grant == GrantScheme::Configured ||
                             m_uplink.Failures() % FAILURES_TO_DOUBT != 0;
    }
    while (m_asks && HasUplinkData() && !m_uplink.HasGrant())
    {
        const Subframe from = std::max(m_askFrom, now);
        if (config.request.period == 0)
        {
            // Without request occasions it has to start again, which a report alone is not worth.
            if (from > now)
            {
                next = std::min(next, from);
            }
            else if (m_bearer.WaitingBytes() > 0)
            {
                m_lost();
            }
            break;
        }
        const Bundle request = m_standing[UPLINK] ? Bundle() : NextSrOccasion(config, from);
        const Subframe due =
            m_standing[UPLINK] ? NextSpsOccasion(config, UPLINK, from) : request.First();
        if (due > now)
        {
            next = std::min(next, due);
            break;
        }
        m_askFrom = now + 1;
        Forget();
        m_standing[UPLINK] ? UseStandingOccasion(now) : Request(request);
    }
    m_events.SetAlarm(next, [this] { Review(); });
}

void
UeMac::UseStandingOccasion(Subframe occasion)
{
    const Grant grant = SpsGrant(m_link->config, UPLINK, occasion);
    const Timeline timeline = PlanTimeline(m_link->config, grant);
    // An acknowledgement that starts now may already have been sent, too early to ride.
    if (!timeline.data.Empty() && m_schedule.Admits(grant, timeline) &&
        !AckAt(timeline.data.Extent()))
    {
        m_askFrom = timeline.ack.Last() + 2;
        Follow(grant, nullptr, timeline);
    }
}

void
UeMac::Request(const Bundle& bundle)
{
    const UeConfig& config = m_link->config;
    const CeLevelConfig& coverage = *config.coverage;
    const Span span = bundle.Extent();
    if (m_requests == config.cell->settings.srAttempts && m_lost)
    {
        m_lost();
        return;
    }
    if (m_requests == config.cell->settings.srAttempts)
    {
        m_requests = 0;
        m_drx.SetRequestPending(false);
        TuneReceiver();
        m_bearer.DropAll(DropCause::NoGrant);
        m_meter.TakeReport();
        m_meter.TakeControlReport();
        return;
    }
    const DueAck* host = AckAt(span);
    const bool isPiggybacked = host != nullptr;
    // It can only ride on an acknowledgement that is sure to be sent.
    const bool maybeSilent = config.Scheme().harqFeedback == HarqFeedback::AckOnly ||
                             config.Scheme().HasConfiguredGrants();
    if (!m_schedule.Admits(Activity::Request, span) || m_uplink.DataAt(span) ||
        (isPiggybacked && maybeSilent))
    {
        return;
    }

    Signal signal(*m_link,
                  PhyChannel::Pucch,
                  Content::Sr,
                  isPiggybacked ? host->place.footprint
                                : config.cell->pucch.Request(config.request.index, bundle),
                  config.ackRepetitions);
    signal.isPiggybacked = isPiggybacked;
    signal.pucchIndex = isPiggybacked ? -1 : config.request.index;
    m_air.Send(std::move(signal));
    m_schedule.Add(Activity::Request, span);
    m_busyUntil = std::max(m_busyUntil, span.last);
    m_drx.SetRequestPending(true);
    TuneReceiver();

    // Leave time for the grant, and more with each silence, which mostly means a busy cell.
    const Subframe answer = 8 + coverage.controlPeriod + coverage.controlWindow;
    m_askFrom = span.last + std::min(answer << std::min(m_requests++ / 2, 6),
                                     std::max<Subframe>(answer, 10240));
}

} // namespace ns3::mtc

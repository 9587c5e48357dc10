// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-mac.h"

namespace ns3::mtc
{

UeMac::UeMac(Link& link, Air& air, ParcelSink& sink)
    : m_link(link),
      m_air(air),
      m_agenda(*link.config.coverage),
      m_bearer(sink, link.config.coverage->queueBytes, link.config.cell->settings.bearerAttempts),
      m_downlink(link, air),
      m_uplink(link, air, m_bearer)
{
    link.receivers[DOWNLINK] = this;
}

bool
UeMac::Send(Parcel parcel)
{
    const bool wasEmpty = m_bearer.WaitingBytes() == 0;
    const bool queued = m_bearer.Offer(std::move(parcel));
    if (queued && wasEmpty)
    {
        m_requestFrom = std::max(m_requestFrom, CurrentSubframe() + 1);
        Review();
    }
    return queued;
}

size_t
UeMac::PendingPackets() const
{
    return m_bearer.Packets();
}

void
UeMac::Hear(Signal& signal)
{
    switch (signal.content)
    {
    case Content::Data:
        return m_downlink.HearData(signal);
    case Content::Ack:
        m_uplink.HearAck(signal);
        return Review();
    default:
        return HearControl(signal);
    }
}

void
UeMac::HearControl(Signal& signal)
{
    m_agenda.ForgetBefore(signal.span.first);
    // A CE UE is told the size of the control region, and a normal UE must read it.
    if (!m_agenda.Admits(Activity::Control, signal.span) ||
        !(m_link.config.IsCe() || m_air.DecodePcfich(signal)) || !m_air.Decode(signal))
    {
        return;
    }
    const Grant& grant = signal.grant;
    const int process = grant.process;
    const Timeline timeline = PlanTimeline(m_link.config, grant, signal.span.first);
    const Span sent = (grant.direction == DOWNLINK ? timeline.ack : timeline.data).Extent();
    m_agenda.Add(grant.direction, timeline);

    if (grant.direction == DOWNLINK)
    {
        m_downlink.Expect(signal, timeline);
        At(sent.first,
           [this, process, sent] { m_downlink.Acknowledge(process, m_uplink.DataAt(sent)); });
    }
    else
    {
        m_requests = 0;
        m_uplink.Expect(signal, timeline);
        At(sent.first, [this, process, sent] { Transmit(process, sent.last); });
    }
}

void
UeMac::Transmit(int process, Subframe last)
{
    if (const auto reported = m_uplink.Transmit(process, m_downlink))
    {
        m_requestFrom = *reported > 0 ? last + Patience(*m_link.config.coverage) : last + 1;
    }
    else if (m_requestFrom > CurrentSubframe())
    {
        m_requestFrom = std::max(m_requestFrom, last + Patience(*m_link.config.coverage));
    }
    Review();
}

void
UeMac::Review()
{
    const Subframe now = CurrentSubframe();
    Subframe next = m_uplink.Expire(now);
    while (m_bearer.WaitingBytes() > 0 && !m_uplink.HasGrant())
    {
        const Bundle bundle = NextRequest(m_link.config, std::max(m_requestFrom, now));
        if (bundle.First() > now)
        {
            next = std::min(next, bundle.First());
            break;
        }
        Request(bundle);
    }
    m_alarm.Set(next, [this] { Review(); });
}

void
UeMac::Request(const Bundle& bundle)
{
    const UeConfig& config = m_link.config;
    const Coverage& coverage = *config.coverage;
    const Span span = bundle.Extent();
    m_requestFrom = span.first + 1;
    if (m_requests == config.cell->settings.srAttempts)
    {
        m_requests = 0;
        m_bearer.DropAll(DropCause::NoGrant);
        return;
    }
    m_agenda.ForgetBefore(span.first - coverage.controlWindow);
    if (!m_agenda.Admits(Activity::Request, span) || m_uplink.DataAt(span))
    {
        return;
    }

    const Footprint* host = m_downlink.AckAt(span);
    const int unit = config.cell->pucch.Unit(config.request.index);
    Signal signal(m_link,
                  PhyChannel::Pucch,
                  Content::Sr,
                  host ? *host : SpreadUnit(bundle, Grid::Pucch, unit),
                  config.ackRepetitions);
    signal.rides = host != nullptr;
    signal.pucchIndex = host ? -1 : config.request.index;
    m_air.Send(std::move(signal));
    m_agenda.Add(Activity::Request, span);

    // Leave time for the grant, and more with each silence, which mostly means a busy cell.
    const Subframe answer = 8 + coverage.controlPeriod + coverage.controlWindow;
    m_requestFrom = span.last + (answer << std::min(m_requests++ / 2, 6));
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-uplink.h"

#include "ns3/mtc-narrowbands.h"

#include <algorithm>

namespace ns3::mtc
{

UeUplink::UeUplink(Link& link, Air& air, Bearer& bearer, RepetitionMeter& meter)
    : m_link(link),
      m_air(air),
      m_bearer(bearer),
      m_meter(meter)
{
}

void
UeUplink::Release(Process& process)
{
    if (process.pdu)
    {
        std::exchange(process.pdu, nullptr)->Release();
    }
}

void
UeUplink::Expect(const Grant& grant, uint64_t grantId, const Timeline& timeline)
{
    m_processes.resize(std::max<size_t>(m_processes.size(), grant.process + 1));
    Process& process = m_processes[grant.process];
    if (process.grant.block != grant.block)
    {
        Release(process);
    }
    process.grant = grant;
    process.grantId = grantId;
    process.data = DataFootprint(m_link.config, grant, timeline.data);
    process.ack = PhichFootprint(m_link.config, grant, timeline);
    process.granted = true;
    // Under a standing grant no DCI will come to ask for the block again.
    process.keptUntil =
        timeline.End() +
        (m_link.config.Scheme().HasConfiguredGrants() ? 2 : RetxBsrTimer(*m_link.config.coverage));
    if (m_link.config.coverage->mode != CeMode::None)
    {
        // Without a PHICH, silence may mean that it has missed the grants of further attempts.
        process.keptUntil += m_link.config.Scheme().harqAttempts * (timeline.End() - grant.start);
    }
}

std::optional<int>
UeUplink::Transmit(const Grant& grant, Content content, const std::vector<Span>& gaps)
{
    Process& process = m_processes[grant.process];
    if (process.grant.start != grant.start)
    {
        return {}; // A later grant has taken over the process.
    }
    process.granted = false;
    Footprint sent = process.data;
    for (Span gap : gaps)
    {
        sent = Without(sent, gap);
    }
    if (sent.empty())
    {
        return {};
    }
    const bool isNew = !process.pdu;
    if (isNew)
    {
        process.needs = m_meter.TakeReport();
        const int room = grant.tbsBits / 8 - Bearer::BUFFER_REPORT_BYTES -
                         (process.needs ? RepetitionMeter::REPORT_BYTES : 0);
        // Every grant may bring a report on control, so one must not crowd out all the data.
        const bool fits =
            room > RepetitionMeter::REPORT_BYTES * (m_bearer.WaitingBytes() > 0 ? 2 : 1);
        process.controlNeeds = fits ? m_meter.TakeControlReport() : std::nullopt;
        process.pdu =
            m_bearer.Fill(room - (process.controlNeeds ? RepetitionMeter::REPORT_BYTES : 0));
    }
    Signal signal(m_link, PhyChannel::Pusch, content, std::move(sent), grant.dataRepetitions);
    signal.causeId = process.grantId;
    signal.tbsBits = grant.tbsBits;
    signal.grant = grant;
    signal.pdu = process.pdu;
    signal.needs = process.needs;
    signal.controlNeeds = process.controlNeeds;
    signal.carriesReport = process.needs || process.controlNeeds;
    m_air.Displace(m_link, signal.span);
    m_air.Send(std::move(signal));
    return isNew ? std::optional(process.pdu->ReportedBytes()) : std::nullopt;
}

void
UeUplink::HearAck(Signal& signal)
{
    for (Process& process : m_processes)
    {
        if (!process.granted && signal.IsAt(process.ack) && m_air.DecodeAck(signal).value_or(false))
        {
            Release(process);
            m_failures = 0;
        }
    }
}

Subframe
UeUplink::Expire(Subframe now)
{
    Subframe next = NEVER;
    for (Process& process : m_processes)
    {
        if (process.pdu && process.keptUntil <= now)
        {
            Release(process);
            ++m_failures;
        }
        next = process.pdu ? std::min(next, process.keptUntil) : next;
    }
    return next;
}

const Footprint*
UeUplink::DataAt(Span span) const
{
    for (const Process& process : m_processes)
    {
        if (!process.data.empty() && ExtentOf(process.data) == span)
        {
            return &process.data;
        }
    }
    return nullptr;
}

bool
UeUplink::HasGrant() const
{
    return std::any_of(m_processes.begin(), m_processes.end(), [](const Process& process) {
        return process.granted && !process.pdu;
    });
}

} // namespace ns3::mtc

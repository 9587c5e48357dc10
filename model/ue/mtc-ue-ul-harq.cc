// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-ul-harq.h"

#include "ns3/mtc-narrowbands.h"

#include <algorithm>

namespace ns3::mtc
{

UeUlHarq::UeUlHarq(const Link& link, Air& air, RlcAm& rlc, RepetitionMeter& meter)
    : m_link(link),
      m_air(air),
      m_rlc(rlc),
      m_meter(meter)
{
}

bool
UeUlHarq::EndBlock(Process& process)
{
    return process.pdu && m_rlc.NotifyHarqEnded(*std::exchange(process.pdu, nullptr));
}

void
UeUlHarq::Expect(const Grant& grant, uint64_t grantId, const Timeline& timeline)
{
    m_processes.resize(std::max<size_t>(m_processes.size(), grant.process + 1));
    Process& process = m_processes[grant.process];
    if (process.grant.block != grant.block)
    {
        EndBlock(process);
    }
    process.grant = grant;
    process.grantId = grantId;
    process.data = DataFootprint(m_link.config, grant, timeline.data);
    process.ack = PhichFootprint(m_link.config, grant, timeline);
    process.granted = true;
    // With a configured or semi-persistent grant, no DCI will ask for a retransmission.
    process.keptUntil =
        timeline.End() +
        (m_link.config.Scheme().HasConfiguredGrants() ? 2 : RetxBsrTimer(*m_link.config.coverage));
    if (m_link.config.coverage->mode != CeMode::None &&
        !m_link.config.Scheme().HasConfiguredGrants())
    {
        // Without a PHICH, the absence of a grant may mean that the UE missed the grants for
        // retransmissions.
        process.keptUntil += m_link.config.Scheme().harqAttempts * (timeline.End() - grant.start);
    }
}

std::optional<int>
UeUlHarq::Transmit(const Grant& grant, Content content, const std::vector<Span>& gaps)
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
        process.pdschReport = m_meter.TakeReport();
        const int payloadBytes = grant.tbsBits / 8 - BSR_BYTES -
                                 (process.pdschReport ? RepetitionMeter::REPORT_BYTES : 0);
        // Every grant may trigger a report on DCIs, so such a report must leave space for data.
        const bool fits =
            payloadBytes > RepetitionMeter::REPORT_BYTES * (m_rlc.WaitingBytes() > 0 ? 2 : 1);
        process.dciReport = fits ? m_meter.TakeControlReport() : std::nullopt;
        process.pdu =
            m_rlc.BuildPdu(payloadBytes - (process.dciReport ? RepetitionMeter::REPORT_BYTES : 0));
    }
    Signal signal(m_link, PhyChannel::Pusch, content, std::move(sent), grant.dataRepetitions);
    signal.causeId = process.grantId;
    signal.tbsBits = grant.tbsBits;
    signal.grant = grant;
    signal.pdu = process.pdu;
    signal.carriesStatus = process.pdu->hasStatus;
    signal.needs = process.pdschReport;
    signal.controlNeeds = process.dciReport;
    signal.carriesReport = process.pdschReport || process.dciReport;
    m_air.Displace(m_link, signal.span);
    m_air.Send(std::move(signal));
    return isNew ? std::optional(process.pdu->bufferStatus) : std::nullopt;
}

void
UeUlHarq::ReceivePhich(Reception& reception)
{
    for (Process& process : m_processes)
    {
        if (!process.granted && reception.signal.IsAt(process.ack) &&
            reception.DecodeAck().value_or(false))
        {
            EndBlock(process);
            m_failures = 0;
        }
    }
}

Subframe
UeUlHarq::Expire(Subframe now)
{
    Subframe next = NEVER;
    for (Process& process : m_processes)
    {
        if (process.pdu && process.keptUntil <= now)
        {
            // LTE-M has no PHICH, so only RLC knows whether a block has arrived.
            const bool hasArrived =
                EndBlock(process) && m_link.config.coverage->mode != CeMode::None;
            m_failures = hasArrived ? 0 : m_failures + 1;
        }
        next = process.pdu ? std::min(next, process.keptUntil) : next;
    }
    return next;
}

const Footprint*
UeUlHarq::DataAt(Span span) const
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
UeUlHarq::HasGrant() const
{
    return std::any_of(m_processes.begin(), m_processes.end(), [](const Process& process) {
        return process.granted && !process.pdu;
    });
}

} // namespace ns3::mtc

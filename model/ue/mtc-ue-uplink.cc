// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-uplink.h"

#include <algorithm>

namespace ns3::mtc
{

UeUplink::UeUplink(Link& link, Air& air, Bearer& bearer)
    : m_link(link),
      m_air(air),
      m_bearer(bearer)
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
UeUplink::Expect(const Signal& control, const Timeline& timeline)
{
    const Grant& grant = control.grant;
    m_processes.resize(std::max<size_t>(m_processes.size(), grant.process + 1));
    Process& process = m_processes[grant.process];
    if (process.grant.block != grant.block)
    {
        Release(process);
    }
    const int phich = m_link.config.cell->carrier.PhichUnit(LowestOf(grant.prbs), grant.dmrsShift);
    process.grant = grant;
    process.grantId = control.id;
    process.data = Spread(timeline.data, Grid::UlPrb, grant.prbs);
    process.ack = SpreadUnit(timeline.ack, Grid::Phich, phich);
    process.granted = true;
    process.keptUntil = timeline.ack.Last() + Patience(*m_link.config.coverage);
}

std::optional<int>
UeUplink::Transmit(int index, const UeDownlink& downlink)
{
    Process& process = m_processes[index];
    process.granted = false;
    const Footprint sent = downlink.Displace(process.data);
    if (sent.empty())
    {
        return {};
    }
    const bool isNew = !process.pdu;
    if (isNew)
    {
        process.pdu = m_bearer.Fill(process.grant.tbsBits / 8 - Bearer::BUFFER_REPORT_BYTES);
    }
    Signal signal(m_link, PhyChannel::Pusch, Content::Data, sent, process.grant.dataRepetitions);
    signal.causeId = process.grantId;
    signal.tbsBits = process.grant.tbsBits;
    signal.grant = process.grant;
    signal.pdu = process.pdu;
    m_air.Displace(m_link, signal.span);
    m_air.Send(std::move(signal));
    return isNew ? std::optional(process.pdu->ReportedBytes()) : std::nullopt;
}

void
UeUplink::HearAck(Signal& signal)
{
    for (Process& process : m_processes)
    {
        if (signal.IsAt(process.ack) && m_air.DecodeAck(signal).value_or(false))
        {
            Release(process);
        }
    }
}

Subframe
UeUplink::Expire(Subframe now)
{
    Subframe next = NEVER;
    for (Process& process : m_processes)
    {
        if (process.keptUntil <= now)
        {
            Release(process);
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

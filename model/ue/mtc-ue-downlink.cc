// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-downlink.h"

#include "ns3/mtc-bearer.h"

namespace ns3::mtc
{

UeDownlink::UeDownlink(Link& link, Air& air)
    : m_link(link),
      m_air(air)
{
}

void
UeDownlink::Expect(const Signal& control, const Timeline& timeline)
{
    const Grant& grant = control.grant;
    m_processes.resize(std::max<size_t>(m_processes.size(), grant.process + 1));
    Process& process = m_processes[grant.process];
    if (process.grant.block != grant.block)
    {
        process.buffer = {};
    }
    const PucchMap& pucch = m_link.config.cell->pucch;
    process.grant = grant;
    process.data = Spread(timeline.data, Grid::DlPrb, grant.prbs);
    process.pucchIndex = pucch.AckIndex(m_link.config, control.occupancy.back().firstUnit);
    process.ack = SpreadUnit(timeline.ack, Grid::Pucch, pucch.Unit(process.pucchIndex));
    process.dataId = 0;
}

void
UeDownlink::HearData(Signal& signal)
{
    for (Process& process : m_processes)
    {
        if (!signal.IsAt(process.data))
        {
            continue;
        }
        if (process.buffer.draw == 0)
        {
            process.buffer = m_air.NewBuffer(signal);
        }
        process.dataId = signal.id;
        if (m_air.Decode(signal, process.buffer))
        {
            signal.pdu->Receive();
        }
    }
}

void
UeDownlink::Acknowledge(int index, const Footprint* host)
{
    const Process& process = m_processes[index];
    Signal signal(m_link,
                  host ? PhyChannel::Pusch : PhyChannel::Pucch,
                  Content::Ack,
                  host ? *host : process.ack,
                  m_link.config.ackRepetitions);
    signal.rides = host != nullptr;
    signal.pucchIndex = host ? -1 : process.pucchIndex;
    signal.causeId = process.dataId;
    signal.ack = process.buffer.Decoded();
    m_air.Displace(m_link, signal.span);
    m_air.Send(std::move(signal));
}

Footprint
UeDownlink::Displace(Footprint pusch) const
{
    // On a single subframe an acknowledgement rides.
    const bool single = ExtentOf(pusch).Length() == 1;
    for (const Process& process : m_processes)
    {
        if (!process.ack.empty() && !single)
        {
            pusch = Without(pusch, ExtentOf(process.ack));
        }
    }
    return pusch;
}

const Footprint*
UeDownlink::AckAt(Span span) const
{
    for (const Process& process : m_processes)
    {
        if (!process.ack.empty() && ExtentOf(process.ack) == span)
        {
            return &process.ack;
        }
    }
    return nullptr;
}

} // namespace ns3::mtc

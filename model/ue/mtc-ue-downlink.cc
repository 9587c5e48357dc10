// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-downlink.h"

#include "ns3/mtc-narrowbands.h"

namespace ns3::mtc
{

UeDownlink::UeDownlink(Link& link, Air& air, RepetitionMeter& meter)
    : m_link(link),
      m_air(air),
      m_meter(meter)
{
}

size_t
UeDownlink::IndexOf(const Grant& grant) const
{
    return grant.process * m_link.config.cell->aggregation.Carriers() + grant.carrier;
}

void
UeDownlink::Expect(const Grant& grant, const Timeline& timeline)
{
    m_processes.resize(std::max(m_processes.size(), IndexOf(grant) + 1));
    Process& process = m_processes[IndexOf(grant)];
    if (process.grant.block != grant.block || grant.controlRepetitions == 0)
    {
        process = {};
    }
    process.grant = grant;
    process.data = DataFootprint(m_link.config, grant, timeline.data);
    process.answer.dataId = 0;
}

void
UeDownlink::HearData(Signal& signal)
{
    for (Process& process : m_processes)
    {
        if (!process.data.empty() && signal.span.first == process.data[0].span.first &&
            signal.carrier == process.grant.carrier && signal.IsAt(process.data))
        {
            Receive(process, signal);
        }
    }
}

void
UeDownlink::Receive(Process& process, Signal& signal)
{
    const Grant& grant = process.grant;
    const int kept = KeptRepetitions(m_link.config, grant);
    if (process.combined == 0)
    {
        process.buffer = m_air.NewBuffer(signal);
    }
    const bool isNew = !process.answer.decoded;
    process.answer = {m_air.Decode(signal, process.buffer, kept), signal.id};
    if (!signal.decoded)
    {
        // It listened for as long as the data might have lasted.
        const bool knowsLength = m_link.config.Scheme().dataIndication == DataIndication::Dci ||
                                 grant.controlRepetitions == 0;
        signal.receivedSubframes =
            knowsLength ? SubframesIn(process.data) : m_link.config.coverage->dataCounts.back();
        process.combined += std::min(kept, SubframesIn(signal.occupancy));
        return;
    }
    for (RrcMessage message : signal.pdu->Receive())
    {
        messages.push_back(message);
    }
    if (isNew)
    {
        process.combined += signal.receivedSubframes;
        if (m_link.config.Scheme().repetitionReport != RepetitionReport::Off)
        {
            const Footprint heard = Head(signal.occupancy, signal.receivedSubframes);
            const double elements =
                PdschElementsOf(m_link.config, grant, heard) / SubframesIn(heard);
            m_meter.Note(grant, process.combined, signal.boostDb, elements);
        }
    }
}

std::optional<UeDownlink::Answer>
UeDownlink::AnswerTo(const Grant& grant) const
{
    const Process& process = m_processes[IndexOf(grant)];
    return process.grant.start == grant.start ? std::optional(process.answer) : std::nullopt;
}

} // namespace ns3::mtc

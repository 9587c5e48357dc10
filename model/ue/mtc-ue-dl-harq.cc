// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-dl-harq.h"

#include "ns3/mtc-narrowbands.h"

namespace ns3::mtc
{

size_t
UeDlHarq::IndexOf(const Grant& grant) const
{
    return grant.process * m_ue.cell->aggregation.Carriers() + grant.carrier;
}

void
UeDlHarq::Expect(const Grant& grant, const Timeline& timeline)
{
    m_processes.resize(std::max(m_processes.size(), IndexOf(grant) + 1));
    Process& process = m_processes[IndexOf(grant)];
    if (process.grant.block != grant.block || grant.controlRepetitions == 0)
    {
        process = {};
    }
    process.grant = grant;
    process.data = DataFootprint(m_ue, grant, timeline.data);
    process.answer.dataId = 0;
}

RrcMessages
UeDlHarq::ReceivePdsch(Reception& reception)
{
    const Signal& signal = reception.signal;
    RrcMessages messages;
    for (Process& process : m_processes)
    {
        const bool isExpected =
            !process.data.empty() && signal.span.first == process.data[0].span.first &&
            signal.carrier == process.grant.carrier && signal.IsAt(process.data);
        const bool wasDecoded = process.answer.decoded;
        if (isExpected && Decode(process, reception))
        {
            for (const ReceivedRrcMessage& message : m_rlc.Receive(*signal.pdu))
            {
                messages.push_back(message);
            }
            if (!wasDecoded)
            {
                CountRepetitions(process, signal);
                if (signal.pdu->polls && signal.content != Content::Msg4 && m_ue.Scheme().rlcStatus)
                {
                    m_rlc.TriggerStatus();
                }
            }
        }
    }
    return messages;
}

bool
UeDlHarq::Decode(Process& process, Reception& reception) const
{
    Signal& signal = reception.signal;
    const Grant& grant = process.grant;
    const int kept = KeptRepetitions(m_ue, grant);
    if (process.combined == 0)
    {
        process.buffer = reception.NewBuffer();
    }
    process.answer = {reception.Decode(process.buffer, kept), signal.id};
    if (!signal.decoded)
    {
        // The UE has listened for as long as the data might have lasted.
        const bool knowsLength =
            m_ue.Scheme().dataIndication == DataIndication::Dci || grant.controlRepetitions == 0;
        signal.receivedSubframes =
            knowsLength ? SubframesIn(process.data) : m_ue.coverage->dataCounts.back();
        process.combined += std::min(kept, SubframesIn(signal.occupancy));
    }
    return signal.decoded;
}

void
UeDlHarq::CountRepetitions(Process& process, const Signal& signal)
{
    process.combined += signal.receivedSubframes;
    if (m_ue.Scheme().repetitionReport != RepetitionReport::Off)
    {
        const Footprint received = Head(signal.occupancy, signal.receivedSubframes);
        const double elements =
            PdschElementsOf(m_ue, process.grant, received) / SubframesIn(received);
        m_meter.Note(process.grant, process.combined, signal.boostDb, elements);
    }
}

std::optional<UeDlHarq::Answer>
UeDlHarq::AnswerTo(const Grant& grant) const
{
    const Process& process = m_processes[IndexOf(grant)];
    return process.grant.start == grant.start ? std::optional(process.answer) : std::nullopt;
}

} // namespace ns3::mtc

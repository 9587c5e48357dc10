// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-ul-harq.h"

#include "ns3/mtc-early-data.h"
#include "ns3/mtc-link-budget.h"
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

void
UeUlHarq::BuildBlock(Process& process)
{
    const Grant& grant = process.grant;
    process.pdschReport = m_meter.TakeReport();
    const int elements =
        (HasBufferStatus(*m_link.config.coverage, grant.earlyData) ? BSR_BYTES : 0) +
        (process.pdschReport ? RepetitionMeter::REPORT_BYTES : 0);
    process.tbsBits =
        EarlyDataBlockBits(m_link.config, grant, 8 * (elements + m_rlc.WaitingBytes()));
    const int payloadBytes = process.tbsBits / 8 - elements;
    process.quality = TakeQualityReport(grant, payloadBytes - m_rlc.WaitingBytes());
    // Every grant may trigger a report on DCIs, so such a report must leave space for data.
    const bool fits =
        payloadBytes > RepetitionMeter::REPORT_BYTES * (m_rlc.WaitingBytes() > 0 ? 2 : 1);
    process.dciReport = fits ? m_meter.TakeControlReport() : std::nullopt;
    process.pdu =
        m_rlc.BuildPdu(payloadBytes - (process.dciReport ? RepetitionMeter::REPORT_BYTES : 0));
}

QualityReport
UeUlHarq::TakeQualityReport(const Grant& grant, int spareBytes)
{
    // The long form must not displace data, and early data has no short form.
    const bool isLong = spareBytes >= QualityReport::BYTES;
    if (!std::exchange(m_owesQualityReport, false) ||
        (!isLong && grant.earlyData != EarlyData::None))
    {
        return {};
    }
    // The report rests on how well the UE really receives, and not on its RSRP.
    const Settings& s = m_link.config.cell->settings;
    const Measurement measured = m_air.Measure(m_link);
    const Db loss = measured.loss - m_link.measurementError + m_link.location.receiverLoss;
    return MeasureQuality(m_link.config,
                          DownlinkElementPower(s) - ElementNoise(s, DOWNLINK) - loss -
                              measured.epdcchRise.value_or(0),
                          isLong);
}

void
UeUlHarq::ReceiveAck(const Grant& ack, Subframe stop)
{
    if (ack.process >= int(m_processes.size()))
    {
        return;
    }
    if (Process& process = m_processes[ack.process];
        process.pdu && process.grant.block == ack.block)
    {
        if (const Subframe last = ExtentOf(process.data).last; stop <= last)
        {
            m_air.Displace(m_link, {stop, last});
        }
        EndBlock(process);
        m_failures = 0;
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
        BuildBlock(process);
    }
    if (process.tbsBits < grant.tbsBits)
    {
        const Subframe end = m_link.config.coverage->usable[UPLINK].Next(
            PlanTimeline(m_link.config, grant).data.First(),
            EarlyDataRepetitions(grant, process.tbsBits));
        // If the PRACH takes all of the shorter PUSCH, the UE sends all that was granted.
        const Footprint shorter = Without(sent, {end, NEVER});
        sent = shorter.empty() ? sent : shorter;
    }

    Signal signal(m_link, PhyChannel::Pusch, content, std::move(sent), grant.dataRepetitions);
    signal.causeId = process.grantId;
    signal.tbsBits = process.tbsBits;
    signal.part = grant.part;
    signal.modulation = int8_t(grant.modulation);
    signal.resourceUnits = int8_t(grant.subPrb.resourceUnits);
    signal.qualityReport = int8_t(process.quality.value);
    signal.reportedRepetitions = int16_t(process.quality.repetitions);
    signal.grant = grant;
    signal.pdu = process.pdu;
    signal.carriesStatus = process.pdu->hasStatus;
    signal.needs = process.pdschReport;
    signal.controlNeeds = process.dciReport;
    signal.carriesReport = process.pdschReport || process.dciReport;
    // The first block of a DCI makes room for all, as they may be interleaved.
    if (grant.blocks == 1 || grant.part == 0)
    {
        m_air.Displace(m_link,
                       grant.blocks > 1 ? Span{signal.span.first,
                                               PlanTimeline(m_link.config, grant).allBlocks.last}
                                        : signal.span);
    }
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"

namespace ns3::mtc
{

namespace
{

/// The C-RNTIs that are never RA-RNTIs (TS 36.321 Table 7.1-1).
constexpr uint32_t FIRST_RNTI = 0x003D;
constexpr uint32_t LAST_RNTI = 0xFFF3;
/// The eNB acts in n + 4 on what it heard in n.
constexpr int PROCESSING = 4;

/// Bytes of the UE's queue that an uplink block takes.
int
BytesTaken(const Grant& grant)
{
    return grant.tbsBits / 8 - Bearer::BUFFER_REPORT_BYTES;
}

/// What remains of a backlog after a block. The packet that the block cuts needs another header.
int
Remainder(int bytes, const Grant& grant)
{
    return bytes <= BytesTaken(grant) ? 0 : bytes - BytesTaken(grant) + Bearer::PIECE_HEADER_BYTES;
}

} // namespace

EnbMac::EnbMac(MtcChannel& channel, uint32_t cellId, MtcPolicy policy)
    : m_channel(channel),
      m_cellId(cellId),
      m_margins(channel.GetRules()),
      m_scheduler(channel.GetRules(),
                  channel.GetRules().RightsOf(cellId, channel.GetCells().size()),
                  std::move(policy),
                  *this),
      m_nextRnti(FIRST_RNTI)
{
}

Link*
EnbMac::Connect(Link link)
{
    if (m_nextRnti > LAST_RNTI)
    {
        return nullptr;
    }
    link.config.rnti = m_nextRnti++;
    link.receivers[UPLINK] = this;
    Connection& connection =
        m_connections
            .try_emplace(link.ueId, link, m_margins, m_channel.GetAir().Measure(link), m_channel)
            .first->second;
    connection.link.config.ackRepetitions = connection.adaptation.ChooseAckRepetitions();
    return &connection.link;
}

void
EnbMac::Disconnect(uint32_t ueId)
{
    m_connections.erase(ueId);
}

bool
EnbMac::Send(Parcel parcel)
{
    Connection& connection = m_connections.at(parcel.record.ueId);
    const bool queued = connection.bearer.Offer(std::move(parcel));
    if (queued)
    {
        Update(connection.flows[DOWNLINK], CurrentSubframe() + 1);
    }
    return queued;
}

size_t
EnbMac::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [ueId, connection] : m_connections)
    {
        packets += connection.bearer.Packets();
    }
    return packets;
}

void
EnbMac::Update(Flow& flow, Subframe earliest)
{
    m_scheduler.Update(flow, earliest);
    WakeAt(m_scheduler.NextDue(CurrentSubframe() + 1));
}

void
EnbMac::WakeAt(Subframe t)
{
    m_alarm.Set(t, [this] { Wake(); });
}

void
EnbMac::Wake()
{
    const Subframe now = CurrentSubframe();
    for (; !m_reviews.empty() && m_reviews.top().at <= now; m_reviews.pop())
    {
        Flow& flow = *m_reviews.top().flow;
        Conclude(flow, flow.processes[m_reviews.top().process]);
        m_scheduler.Update(flow, now);
    }
    m_scheduler.Run(now);
    WakeAt(std::min(m_scheduler.NextDue(now + 1), m_reviews.empty() ? NEVER : m_reviews.top().at));
}

void
EnbMac::Launch(Flow& flow, Process& process, Exchange& exchange)
{
    Link& link = flow.connection.link;
    Grant& grant = exchange.grant;
    const bool downlink = flow.direction == DOWNLINK;
    if (process.state == Process::IDLE)
    {
        grant.block = ++flow.blocks;
        process.attempts = 0;
        process.firstSent = exchange.timeline.data.First();
        if (downlink)
        {
            process.pdu = flow.connection.bearer.Fill(grant.tbsBits / 8);
        }
        else
        {
            flow.reportedBytes = Remainder(flow.reportedBytes, grant);
            flow.requested = false;
        }
    }
    process.state = Process::ON_AIR;
    process.grant = grant;
    process.data = std::move(exchange.data);
    process.ack = std::move(exchange.ack);
    // If the UE sends nothing, noise may still pass for an ACK.
    Air& air = m_channel.GetAir();
    const bool falseAck = downlink && air.FalseAck(link, exchange.timeline.ack.First());
    process.answer = falseAck ? std::optional(true) : std::nullopt;
    Signal control(link,
                   PhyChannel::Pdcch,
                   downlink ? Content::DlGrant : Content::UlGrant,
                   std::move(exchange.control),
                   grant.controlRepetitions);
    control.aggregation = exchange.aggregation;
    control.attempt = ++process.attempts;
    control.grant = grant;
    const uint64_t controlId = air.Send(std::move(control));
    if (downlink)
    {
        Signal data(link, PhyChannel::Pdsch, Content::Data, process.data, grant.dataRepetitions);
        data.causeId = controlId;
        data.tbsBits = grant.tbsBits;
        data.grant = grant;
        data.pdu = process.pdu;
        air.Send(std::move(data));
    }
    const Bundle& ack = exchange.timeline.ack;
    m_reviews.push(
        {downlink ? ack.Last() + PROCESSING : ack.First(), ++m_launches, &flow, grant.process});
}

void
EnbMac::Conclude(Flow& flow, Process& process)
{
    Connection& connection = flow.connection;
    Air& air = m_channel.GetAir();
    if (flow.direction == UPLINK && process.answer)
    {
        Signal phich(connection.link,
                     PhyChannel::Phich,
                     Content::Ack,
                     process.ack,
                     connection.link.config.ackRepetitions);
        phich.causeId = process.dataId;
        phich.ack = *process.answer;
        phich.grant = process.grant;
        air.Send(std::move(phich));
    }

    connection.adaptation.NoteControl(process.answer.has_value());
    if (process.attempts == 1 && process.answer)
    {
        connection.adaptation.NoteData(flow.direction, *process.answer);
    }
    if (!process.answer.value_or(false) &&
        process.attempts < m_channel.GetRules().settings.harqAttempts)
    {
        process.state = Process::FAILED;
        return;
    }
    process.state = Process::IDLE;
    if (process.pdu)
    {
        std::exchange(process.pdu, nullptr)->Release();
    }
}

void
EnbMac::Blocked(const Flow& flow, Blocker cause)
{
    m_channel.Report(
        MtcBlocking{m_cellId, flow.history.ueId, flow.history.ce, flow.direction, cause});
}

void
EnbMac::Hear(Signal& signal)
{
    Connection& connection = m_connections.at(signal.ueId);
    switch (signal.content)
    {
    case Content::Sr:
        HearRequest(connection.flows[UPLINK], signal);
        break;
    case Content::Ack:
        HearAck(connection.flows[DOWNLINK], signal);
        break;
    default:
        HearData(connection.flows[UPLINK], signal);
    }
    m_margins.NoteUplink(signal.channel, signal.noiseRise);
    if (signal.decoded)
    {
        connection.adaptation.NoteMeasurement(signal.measurement);
    }
}

void
EnbMac::HearRequest(Flow& flow, Signal& signal)
{
    if (!m_channel.GetAir().Decode(signal))
    {
        return;
    }
    for (const Process& process : flow.processes)
    {
        if (process.state != Process::IDLE && process.firstSent > signal.span.first)
        {
            return; // The request crossed a grant that answers it.
        }
    }
    if (flow.Backlog() == 0)
    {
        flow.history.waitingSince = signal.span.first;
    }
    flow.requested = true;
    flow.connection.adaptation.NoteMeasurement(signal.measurement);
    Update(flow, signal.reportedAfter + PROCESSING);
}

void
EnbMac::HearAck(Flow& flow, Signal& signal)
{
    for (Process& process : flow.processes)
    {
        if (process.state == Process::ON_AIR &&
            (signal.rides ? signal.span == ExtentOf(process.ack) : signal.IsAt(process.ack)))
        {
            process.answer = m_channel.GetAir().DecodeAck(signal);
        }
    }
}

void
EnbMac::HearData(Flow& flow, Signal& signal)
{
    Process& process = flow.processes[signal.grant.process];
    if (process.state != Process::ON_AIR || !signal.IsAt(process.data))
    {
        return;
    }
    Air& air = m_channel.GetAir();
    if (process.combined.lock() != signal.pdu)
    {
        process.combined = signal.pdu;
        process.buffer = air.NewBuffer(signal);
    }
    process.dataId = signal.id;
    process.answer = air.Decode(signal, process.buffer);
    if (!*process.answer)
    {
        return;
    }
    signal.pdu->Receive();
    if (process.firstSent < flow.reportedAt)
    {
        return; // A later block has brought a fresher report.
    }
    flow.reportedAt = process.firstSent;
    flow.history.waitingSince = process.firstSent;
    flow.reportedBytes = signal.pdu->ReportedBytes();
    for (const Process& later : flow.processes)
    {
        if (later.state != Process::IDLE && later.firstSent > process.firstSent)
        {
            flow.reportedBytes = Remainder(flow.reportedBytes, later.grant);
        }
    }
    Update(flow, signal.span.last + PROCESSING);
}

} // namespace ns3::mtc

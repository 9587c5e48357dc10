// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-rlc-am.h"

#include "ns3/assert.h"

#include <algorithm>
#include <utility>

namespace ns3::mtc
{

RlcAm::RlcAm(SduSink& sink, int capacityBytes, int maxRetxThreshold)
    : m_sink(sink),
      m_capacityBytes(capacityBytes),
      m_maxRetxThreshold(maxRetxThreshold)
{
}

RlcAm::~RlcAm()
{
    if (m_address)
    {
        m_address->entity = nullptr;
    }
}

void
RlcAm::Reconfigure(int capacityBytes, int maxRetxThreshold)
{
    m_capacityBytes = capacityBytes;
    m_maxRetxThreshold = maxRetxThreshold;
}

bool
RlcAm::Offer(Sdu sdu)
{
    if (m_queuedBytes + sdu.Bytes() > m_capacityBytes)
    {
        m_sink.Drop(std::move(sdu), DropCause::QueueFull);
        return false;
    }
    Enqueue(std::move(sdu));
    return true;
}

void
RlcAm::Offer(RrcMessage message, int bytes, double nowS, const RrcFields& fields)
{
    Sdu sdu{{}, nullptr, 0, message, fields};
    sdu.record.bytes = bytes - SEGMENT_HEADER_BYTES - PDCP_HEADER_BYTES;
    sdu.record.createdS = nowS;
    m_messageSn = m_firstSn + m_queue.size();
    m_messageFate = Fate::Pending;
    Enqueue(std::move(sdu));
}

void
RlcAm::Enqueue(Sdu sdu)
{
    const int bytes = int(sdu.Bytes());
    m_queuedBytes += bytes;
    m_queue.push_back({std::move(sdu), 0, bytes, 0});
    SetUnsent(m_queue.back(), bytes);
}

int
RlcAm::AddSegment(RlcPdu& pdu, uint64_t sn, Entry& entry, int bytes)
{
    const int segment = std::min(entry.unsentBytes, bytes - SEGMENT_HEADER_BYTES);
    pdu.segments.push_back({sn, segment, entry.retxCount, entry.sdu});
    SetUnsent(entry, entry.unsentBytes - segment);
    return bytes - SEGMENT_HEADER_BYTES - segment;
}

std::shared_ptr<const RlcPdu>
RlcAm::BuildPdu(int bytes)
{
    if (!m_address)
    {
        m_address = Create<RlcAddress>();
        m_address->entity = this;
    }
    auto pdu = std::make_shared<RlcPdu>();
    pdu->sender = m_address;
    pdu->number = ++m_pdus;
    pdu->hasStatus = m_statusBytes > 0 && bytes >= m_statusBytes;
    bytes -= pdu->hasStatus ? std::exchange(m_statusBytes, 0) : 0;
    if (Entry* report = m_messageFate == Fate::Pending ? Find(m_messageSn) : nullptr;
        report && report->sdu.message == RrcMessage::MeasurementReport && report->unsentBytes > 0 &&
        bytes > SEGMENT_HEADER_BYTES)
    {
        bytes = AddSegment(*pdu, m_messageSn, *report, bytes);
    }
    while (m_waitingBytes > 0 && bytes > SEGMENT_HEADER_BYTES)
    {
        Entry* entry = Find(m_nextToSend);
        if (!entry || entry->unsentBytes == 0)
        {
            ++m_nextToSend;
            continue;
        }
        bytes = AddSegment(*pdu, m_nextToSend, *entry, bytes);
    }
    pdu->polls = m_waitingBytes == 0 && pdu->HasPacket();
    pdu->bufferStatus = WaitingBytes();
    m_unacknowledgedPdus.push_back(pdu->number);
    return pdu;
}

bool
RlcAm::NotifyHarqEnded(const RlcPdu& pdu)
{
    NS_ASSERT_MSG(pdu.sender == m_address, "the PDU is another entity's");
    if (!StopWaitingFor(pdu))
    {
        return true;
    }
    FinishedSdus finished;
    SequenceNumbers discarded;
    for (const RlcPdu::Segment& segment : pdu.segments)
    {
        Entry* entry = Find(segment.sn);
        const bool isAtLimit = entry && segment.retxCount == entry->retxCount &&
                               ++entry->retxCount >= m_maxRetxThreshold;
        m_hasReachedLimit |= isAtLimit && m_keepsAtLimit;
        if (isAtLimit && !m_keepsAtLimit)
        {
            m_messageFate = segment.sn == m_messageSn && m_messageFate == Fate::Pending
                                ? Fate::Dropped
                                : m_messageFate;
            Discard(*entry, DropCause::Retries, finished);
            discarded.push_back(segment.sn);
        }
        else if (entry)
        {
            SetUnsent(*entry, entry->unsentBytes + segment.bytes);
            m_nextToSend = std::min(m_nextToSend, segment.sn);
        }
    }
    AdvanceWindow();
    ShortCutDiscard(discarded, finished);
    finished.PassTo(m_sink);
    return false;
}

RrcMessages
RlcAm::Receive(const RlcPdu& pdu)
{
    if (!m_reassembly)
    {
        m_reassembly = Create<RlcReassembly>();
    }
    RlcAm* sender = pdu.sender->entity;
    if (!sender || !sender->ShortCutStatusPdu(pdu, m_reassembly))
    {
        return {};
    }
    RrcMessages messages = m_reassembly->Add(pdu);
    FinishedSdus finished;
    m_reassembly->DeliverInOrder(finished);
    finished.PassTo(m_sink);
    return messages;
}

bool
RlcAm::ShortCutStatusPdu(const RlcPdu& pdu, const Ptr<RlcReassembly>& peer)
{
    if (!StopWaitingFor(pdu))
    {
        return false;
    }
    if (!m_peer)
    {
        // The peer has heard nothing so far, so it must learn which SDUs not to wait for.
        m_peer = peer;
        m_peer->Reestablish(m_firstSn + m_head);
        for (size_t i = m_head; i < m_queue.size(); ++i)
        {
            if (m_queue[i].IsDiscarded())
            {
                m_peer->Discard(m_firstSn + i);
            }
        }
    }
    NS_ASSERT_MSG(m_peer == peer, "an RLC entity has one peer");
    for (const RlcPdu::Segment& segment : pdu.segments)
    {
        if (Entry* entry = Find(segment.sn))
        {
            entry->unacknowledgedBytes -= segment.bytes;
            entry->retxCount = 0;
            if (segment.sn == m_messageSn && entry->unacknowledgedBytes == 0)
            {
                m_messageFate = Fate::Delivered;
            }
        }
    }
    AdvanceWindow();
    return true;
}

void
RlcAm::ShortCutDiscard(const SequenceNumbers& discarded, FinishedSdus& finished)
{
    if (m_peer)
    {
        for (uint64_t sn : discarded)
        {
            m_peer->Discard(sn);
        }
        m_peer->DeliverInOrder(finished);
    }
}

void
RlcAm::ShortCutReestablish()
{
    if (m_peer)
    {
        m_peer->Reestablish(m_firstSn + m_head);
    }
}

std::vector<Sdu>
RlcAm::Withdraw()
{
    std::vector<Sdu> sdus;
    for (size_t i = m_head; i < m_queue.size(); ++i)
    {
        if (m_queue[i].sdu.packet)
        {
            sdus.push_back(std::move(m_queue[i].sdu));
        }
    }
    m_nextToSend = m_firstSn += m_queue.size();
    m_queue.clear();
    m_head = 0;
    m_queuedBytes = m_waitingBytes = m_statusBytes = 0;
    m_unacknowledgedPdus.clear();
    m_messageFate = m_messageFate == Fate::Pending ? Fate::Dropped : m_messageFate;
    ShortCutReestablish();
    return sdus;
}

void
RlcAm::DropAll(DropCause cause)
{
    m_statusBytes = 0;
    FinishedSdus finished;
    SequenceNumbers discarded;
    for (size_t i = m_head; i < m_queue.size(); ++i)
    {
        if (m_queue[i].sdu.packet && m_queue[i].unacknowledgedBytes > 0)
        {
            Discard(m_queue[i], cause, finished);
            discarded.push_back(m_firstSn + i);
        }
    }
    AdvanceWindow();
    ShortCutDiscard(discarded, finished);
    finished.PassTo(m_sink);
}

size_t
RlcAm::Packets() const
{
    return std::count_if(m_queue.begin() + m_head, m_queue.end(), [](const Entry& entry) {
        return bool(entry.sdu.packet);
    });
}

bool
RlcAm::StopWaitingFor(const RlcPdu& pdu)
{
    const auto found =
        std::find(m_unacknowledgedPdus.begin(), m_unacknowledgedPdus.end(), pdu.number);
    if (found == m_unacknowledgedPdus.end())
    {
        return false;
    }
    m_unacknowledgedPdus.erase(found);
    return true;
}

RlcAm::Entry*
RlcAm::Find(uint64_t sn)
{
    if (sn < m_firstSn + m_head)
    {
        return nullptr;
    }
    Entry& entry = m_queue[sn - m_firstSn];
    return entry.IsDiscarded() ? nullptr : &entry;
}

void
RlcAm::SetUnsent(Entry& entry, int bytes)
{
    const auto withHeader = [](int unsent) {
        return unsent > 0 ? unsent + SEGMENT_HEADER_BYTES : 0;
    };
    m_waitingBytes += withHeader(bytes) - withHeader(entry.unsentBytes);
    entry.unsentBytes = bytes;
}

void
RlcAm::Discard(Entry& entry, DropCause cause, FinishedSdus& finished)
{
    SetUnsent(entry, 0);
    entry.unacknowledgedBytes = 0;
    if (Sdu sdu = std::exchange(entry.sdu, {entry.sdu.record, nullptr}); sdu.packet)
    {
        finished.Drop(std::move(sdu), cause);
    }
}

void
RlcAm::AdvanceWindow()
{
    while (m_head < m_queue.size() && m_queue[m_head].unacknowledgedBytes == 0)
    {
        m_queuedBytes -= int(std::exchange(m_queue[m_head++].sdu, {}).Bytes());
    }
    if (2 * m_head >= m_queue.size())
    {
        m_queue.erase(m_queue.begin(), m_queue.begin() + m_head);
        m_firstSn += std::exchange(m_head, 0);
    }
    NS_ASSERT(m_queuedBytes >= 0 && m_waitingBytes >= 0);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-bearer.h"

#include <algorithm>

namespace ns3::mtc
{

RrcMessages
Pdu::Receive()
{
    RrcMessages messages;
    if (Bearer* bearer = m_handle->bearer)
    {
        bearer->AsOneChange([&] { bearer->Receive(*this, messages); });
    }
    return messages;
}

void
Pdu::Release()
{
    if (Bearer* bearer = m_handle->bearer)
    {
        bearer->AsOneChange([&] { bearer->Release(*this); });
    }
}

void
Bearer::Ended::Deliver(Sdu sdu)
{
    m_sdus.emplace_back(std::move(sdu), std::nullopt);
}

void
Bearer::Ended::Drop(Sdu sdu, DropCause cause)
{
    m_sdus.emplace_back(std::move(sdu), cause);
}

void
Bearer::Ended::PassTo(SduSink& sink)
{
    for (auto& [sdu, cause] : m_sdus)
    {
        cause ? sink.Drop(std::move(sdu), *cause) : sink.Deliver(std::move(sdu));
    }
}

Bearer::Bearer(SduSink& sink, int capacityBytes, int attempts)
    : m_sink(&sink),
      m_freeBytes(capacityBytes),
      m_attempts(attempts)
{
}

Bearer::~Bearer()
{
    if (m_handle)
    {
        m_handle->bearer = nullptr;
    }
}

void
Bearer::Offer(RrcMessage message, int bytes, double nowS)
{
    Sdu sdu{{}, nullptr, 0, message};
    sdu.record.bytes = bytes - PIECE_HEADER_BYTES - PACKET_HEADER_BYTES;
    sdu.record.createdS = nowS;
    const int size = bytes - PIECE_HEADER_BYTES;
    m_freeBytes -= size;
    m_queue.push_back({std::move(sdu), 0, size, 0});
    SetUnsent(m_queue.back(), size);
}

std::vector<Sdu>
Bearer::Withdraw()
{
    std::vector<Sdu> sdus;
    for (size_t i = m_head; i < m_queue.size(); ++i)
    {
        m_freeBytes += int(m_queue[i].sdu.record.bytes) + PACKET_HEADER_BYTES;
        if (m_queue[i].sdu.packet)
        {
            sdus.push_back(std::move(m_queue[i].sdu));
        }
    }
    m_nextToSend = m_firstNumber += m_queue.size();
    m_queue.clear();
    m_head = 0;
    m_waitingBytes = 0;
    return sdus;
}

bool
Bearer::Offer(Sdu sdu)
{
    const int64_t bytes = int64_t(sdu.record.bytes) + PACKET_HEADER_BYTES;
    if (bytes > m_freeBytes)
    {
        m_sink->Drop(std::move(sdu), DropCause::QueueFull);
        return false;
    }
    m_freeBytes -= int(bytes);
    m_queue.push_back({std::move(sdu), 0, int(bytes), 0});
    SetUnsent(m_queue.back(), int(bytes));
    return true;
}

std::shared_ptr<Pdu>
Bearer::Fill(int bytes)
{
    auto pdu = std::make_shared<Pdu>();
    if (!m_handle)
    {
        m_handle = Create<BearerHandle>();
        m_handle->bearer = this;
    }
    pdu->m_handle = m_handle;
    while (m_waitingBytes > 0 && bytes > PIECE_HEADER_BYTES)
    {
        Entry* entry = Find(m_nextToSend);
        if (!entry || entry->unsent == 0)
        {
            ++m_nextToSend;
            continue;
        }
        const int piece = std::min(entry->unsent, bytes - PIECE_HEADER_BYTES);
        pdu->m_pieces.push_back({m_nextToSend, piece, entry->losses});
        SetUnsent(*entry, entry->unsent - piece);
        bytes -= PIECE_HEADER_BYTES + piece;
    }
    pdu->m_reportedBytes = m_waitingBytes;
    return pdu;
}

void
Bearer::Receive(Pdu& pdu, RrcMessages& messages)
{
    for (Pdu::Piece piece : std::exchange(pdu.m_pieces, {}))
    {
        if (Entry* entry = Find(piece.number))
        {
            entry->missing -= piece.bytes;
            entry->losses = 0;
            if (entry->missing == 0 && entry->sdu.message != RrcMessage::None)
            {
                messages.push_back(entry->sdu.message);
            }
        }
    }
    DeliverInOrder();
}

void
Bearer::Release(Pdu& pdu)
{
    for (Pdu::Piece piece : std::exchange(pdu.m_pieces, {}))
    {
        Entry* entry = Find(piece.number);
        if (entry && piece.round == entry->losses && ++entry->losses >= m_attempts)
        {
            Drop(*entry, DropCause::Retries);
        }
        else if (entry)
        {
            SetUnsent(*entry, entry->unsent + piece.bytes);
            m_nextToSend = std::min(m_nextToSend, piece.number);
        }
    }
    DeliverInOrder();
}

void
Bearer::DropAll(DropCause cause)
{
    AsOneChange([&] {
        for (size_t i = m_head; i < m_queue.size(); ++i)
        {
            if (m_queue[i].sdu.packet && m_queue[i].missing > 0)
            {
                Drop(m_queue[i], cause);
            }
        }
        DeliverInOrder();
    });
}

size_t
Bearer::Packets() const
{
    return std::count_if(m_queue.begin() + m_head, m_queue.end(), [](const Entry& entry) {
        return bool(entry.sdu.packet);
    });
}

Bearer::Entry*
Bearer::Find(uint64_t number)
{
    if (number < m_firstNumber + m_head)
    {
        return nullptr;
    }
    Entry& entry = m_queue[number - m_firstNumber];
    return entry.sdu.packet || entry.sdu.message != RrcMessage::None ? &entry : nullptr;
}

void
Bearer::SetUnsent(Entry& entry, int bytes)
{
    const auto withHeader = [](int unsent) { return unsent > 0 ? unsent + PIECE_HEADER_BYTES : 0; };
    m_waitingBytes += withHeader(bytes) - withHeader(entry.unsent);
    entry.unsent = bytes;
}

void
Bearer::Drop(Entry& entry, DropCause cause)
{
    SetUnsent(entry, 0);
    entry.missing = 0;
    if (Sdu sdu = std::exchange(entry.sdu, {entry.sdu.record, nullptr, 0}); sdu.packet)
    {
        m_sink->Drop(std::move(sdu), cause);
    }
}

void
Bearer::DeliverInOrder()
{
    while (m_head < m_queue.size() && m_queue[m_head].missing == 0)
    {
        Sdu sdu = std::exchange(m_queue[m_head++].sdu, {});
        m_freeBytes += int(sdu.record.bytes) + PACKET_HEADER_BYTES;
        if (sdu.packet)
        {
            m_sink->Deliver(std::move(sdu));
        }
    }
    if (2 * m_head >= m_queue.size())
    {
        m_queue.erase(m_queue.begin(), m_queue.begin() + m_head);
        m_firstNumber += std::exchange(m_head, 0);
    }
}

} // namespace ns3::mtc

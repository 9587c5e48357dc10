// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-rlc-reassembly.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::mtc
{

void
RlcReassembly::Reestablish(uint64_t sn)
{
    m_nextSn = sn;
    m_window.clear();
}

RlcReassembly::Entry&
RlcReassembly::At(uint64_t sn)
{
    NS_ASSERT(sn >= m_nextSn);
    if (sn - m_nextSn >= m_window.size())
    {
        m_window.resize(sn - m_nextSn + 1);
    }
    return m_window[sn - m_nextSn];
}

RrcMessages
RlcReassembly::Add(const RlcPdu& pdu)
{
    RrcMessages messages;
    for (const RlcPdu::Segment& segment : pdu.segments)
    {
        if (segment.sn < m_nextSn || At(segment.sn).missingBytes == 0)
        {
            continue; // The SDU was discarded while this segment was on its way.
        }
        Entry& entry = At(segment.sn);
        if (entry.missingBytes == Entry::UNKNOWN)
        {
            entry.missingBytes = int(segment.sdu.Bytes());
        }
        entry.missingBytes -= segment.bytes;
        NS_ASSERT_MSG(entry.missingBytes >= 0, "a segment arrived twice");
        if (entry.missingBytes == 0 && segment.sdu.packet)
        {
            entry.sdu = segment.sdu;
        }
        else if (entry.missingBytes == 0)
        {
            messages.push_back({segment.sdu.message, segment.sdu.fields});
        }
    }
    return messages;
}

void
RlcReassembly::Discard(uint64_t sn)
{
    At(sn).missingBytes = 0;
}

void
RlcReassembly::DeliverInOrder(FinishedSdus& finished)
{
    auto entry = m_window.begin();
    for (; entry != m_window.end() && entry->missingBytes == 0; ++entry, ++m_nextSn)
    {
        if (entry->sdu.packet)
        {
            finished.Deliver(std::move(entry->sdu));
        }
    }
    m_window.erase(m_window.begin(), entry);
}

} // namespace ns3::mtc

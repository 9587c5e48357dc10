// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-deadline.h"

#include <algorithm>

namespace ns3::mtc
{

void
DeadlineCounter::Add(const MtcPacket& packet, double nowS)
{
    for (; !m_open.empty() && m_open.front().dueS < nowS; m_open.pop_front())
    {
        m_late += !m_open.front().isDelivered;
    }
    if (!packet.ce || packet.createdS < m_fromS)
    {
        return;
    }
    const auto place =
        std::lower_bound(m_open.begin(), m_open.end(), packet.id, [](const Open& open, auto id) {
            return open.id < id;
        });
    if (packet.fate == Fate::Pending)
    {
        m_open.insert(place, {packet.id, packet.createdS + m_deadlineS, false});
    }
    else if (place != m_open.end() && place->id == packet.id)
    {
        place->isDelivered = packet.fate == Fate::Delivered;
    }
}

} // namespace ns3::mtc

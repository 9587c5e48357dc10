// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-rnti-pool.h"

#include "ns3/assert.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The C-RNTIs that are never RA-RNTIs of normal UEs (TS 36.321 Table 7.1-1).
constexpr uint32_t FIRST_RNTI = 0x003D;
constexpr uint32_t LAST_RNTI = 0xFFF3;

} // namespace

std::optional<uint16_t>
RntiPool::Allocate(uint32_t count)
{
    uint32_t free = 0;
    for (uint32_t tried = 0; tried <= LAST_RNTI && m_inUse + count <= LAST_RNTI - FIRST_RNTI + 1;
         ++tried)
    {
        if (m_next < FIRST_RNTI || m_next > LAST_RNTI)
        {
            m_next = FIRST_RNTI;
            free = 0;
        }
        free = m_isTaken[m_next++] ? 0 : free + 1;
        if (free == count)
        {
            std::fill_n(m_isTaken.begin() + (m_next - count), count, true);
            m_inUse += count;
            return m_next - count;
        }
    }
    return {};
}

void
RntiPool::Release(uint16_t first, uint32_t count)
{
    NS_ASSERT_MSG(m_isTaken[first], "an RNTI was released twice");
    std::fill_n(m_isTaken.begin() + first, count, false);
    m_inUse -= count;
}

} // namespace ns3::mtc

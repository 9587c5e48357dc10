// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-occupancy.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-sub-prb.h"

#include <algorithm>
#include <bitset>

namespace ns3::mtc
{

int64_t
Occupancy::Reach(const CellRules& rules)
{
    int64_t fewest = Usable::CYCLE;
    for (const CeLevelConfig& c : rules.coverages)
    {
        for (const Usable& usable :
             {c.usable[DOWNLINK], c.usable[UPLINK], c.usableForControl, c.usableAtCentre})
        {
            const int64_t count = usable.Before(Usable::CYCLE);
            fewest = count > 0 ? std::min(fewest, count) : fewest;
        }
    }
    // Twice the most repetitions leaves room for the gaps between them, and for data that the UE
    // buffers until it has decoded the grant.
    constexpr int64_t MOST_REPETITIONS = 2048;
    return 2 * MOST_REPETITIONS * (1 + rules.settings.retuneSubframes) * Usable::CYCLE / fewest;
}

void
Occupancy::Add(const MtcTransmission& transmission, int64_t reach)
{
    AllAndCe& counts = m_counts[size_t(transmission.channel)];
    for (const Segment& segment : transmission.occupancy)
    {
        if (segment.subcarriers > 0)
        {
            m_subcarriers += segment.span.Length() * AllocatedSubcarriers(segment.subcarriers);
            continue;
        }
        if (transmission.outcome == Outcome::Collided)
        {
            AddShared(transmission, segment);
            continue;
        }
        const int64_t units = segment.span.Length() * segment.units;
        counts[0] += units;
        counts[1] += transmission.ceLevel != NO_LEVEL ? units : 0;
    }
    while (!m_shared.empty() &&
           (std::get<0>(m_shared.begin()->first) + 1) * PAGE < transmission.span.last - reach)
    {
        m_shared.erase(m_shared.begin());
    }
}

void
Occupancy::AddShared(const MtcTransmission& transmission, const Segment& segment)
{
    AllAndCe& counts = m_counts[size_t(transmission.channel)];
    const size_t kinds = transmission.ceLevel != NO_LEVEL ? 2 : 1;
    for (int64_t page = segment.span.first / PAGE; page <= segment.span.last / PAGE; ++page)
    {
        const int64_t first = std::max<int64_t>(segment.span.first - page * PAGE, 0);
        const int64_t last = std::min<int64_t>(segment.span.last - page * PAGE, PAGE - 1);
        const uint64_t subframes = UINT64_MAX << first & UINT64_MAX >> (PAGE - 1 - last);
        for (int unit = segment.firstUnit; unit < segment.firstUnit + segment.units; ++unit)
        {
            AllAndCe& taken = m_shared[{page, transmission.carrier, transmission.channel, unit}];
            for (size_t kind = 0; kind < kinds; ++kind)
            {
                counts[kind] += std::bitset<PAGE>(subframes & ~taken[kind]).count();
                taken[kind] |= subframes;
            }
        }
    }
}

} // namespace ns3::mtc

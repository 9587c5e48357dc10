// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-calendar.h"

#include "ns3/mtc-pucch.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

uint16_t
CodeOf(Grid grid, int unit)
{
    return 2 * unit + (grid == Grid::Pucch);
}

} // namespace

Calendar::Calendar(int prbs)
    : m_prbs(prbs),
      m_ring(16)
{
}

void
Calendar::Advance(Subframe t)
{
    m_now = t;
}

template <typename Visit>
void
Calendar::ForBooked(const Bundle& bundle, Visit visit) const
{
    for (Span run : bundle.Runs())
    {
        for (Subframe t = run.first; t <= std::min(run.last, m_horizon); ++t)
        {
            const Slot& slot = m_ring[t & (m_ring.size() - 1)];
            if (slot.subframe == t)
            {
                visit(slot);
            }
        }
    }
}

Calendar::Taken
Calendar::TakenIn(const Bundle& bundle, Grid grid) const
{
    Taken taken;
    int depth = 0;
    ForBooked(bundle, [&](const Slot& slot) {
        taken.units |= slot.units[size_t(grid)];
        taken.ceUnits = std::max(taken.ceUnits, slot.ceUnits[size_t(grid)]);
        depth = std::max(depth, slot.pucchDepth);
    });
    if (grid == Grid::UlPrb)
    {
        taken.units |= MaskOf(0, depth) | MaskOf(m_prbs - depth, depth);
    }
    return taken;
}

bool
Calendar::IsBooked(const Bundle& bundle, Grid grid, int unit) const
{
    bool booked = false;
    ForBooked(bundle, [&, code = CodeOf(grid, unit)](const Slot& slot) {
        booked =
            booked || std::find(slot.codes.begin(), slot.codes.end(), code) != slot.codes.end();
    });
    return booked;
}

bool
Calendar::PuschCovers(const Bundle& bundle, int pucchUnit) const
{
    Mask pusch = 0;
    ForBooked(bundle, [&](const Slot& slot) { pusch |= slot.units[size_t(Grid::UlPrb)]; });
    return (pusch & PucchPrbs(pucchUnit, m_prbs)) != 0;
}

void
Calendar::Book(const Footprint& footprint, bool ce)
{
    for (const Segment& segment : footprint)
    {
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            Slot& slot = Open(t);
            if (segment.grid == Grid::Pucch)
            {
                slot.pucchDepth = std::max(slot.pucchDepth, PucchDepth(segment.firstUnit));
            }
            if (segment.grid == Grid::Pucch || segment.grid == Grid::Phich)
            {
                slot.codes.push_back(CodeOf(segment.grid, segment.firstUnit));
                continue;
            }
            slot.units[size_t(segment.grid)] |= MaskOf(segment.firstUnit, segment.units);
            slot.ceUnits[size_t(segment.grid)] += ce ? segment.units : 0;
        }
    }
}

Calendar::Slot&
Calendar::Open(Subframe t)
{
    while (t - m_now >= Subframe(m_ring.size()))
    {
        std::vector<Slot> larger(2 * m_ring.size());
        for (Slot& slot : m_ring)
        {
            if (slot.subframe >= m_now)
            {
                larger[slot.subframe & (larger.size() - 1)] = std::move(slot);
            }
        }
        m_ring = std::move(larger);
    }
    m_horizon = std::max(m_horizon, t);
    Slot& slot = m_ring[t & (m_ring.size() - 1)];
    if (slot.subframe != t)
    {
        slot = Slot();
        slot.subframe = t;
    }
    return slot;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LOADS_H
#define MTC_LOADS_H

#include "ns3/mtc-carrier.h"
#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-footprint.h"

#include <vector>

namespace ns3::mtc
{

/// The share of its CCEs and of its downlink PRBs that each cell has used in about the last second.
class Loads
{
  public:
    explicit Loads(const std::vector<const CellRules*>& cells)
        : m_used(cells.size())
    {
        for (const CellRules* cell : cells)
        {
            m_capacity.push_back(CapacityOf(cell->carrier));
        }
    }

    /// For cells that all have the same carrier.
    Loads(size_t cells, const Carrier& carrier)
        : m_capacity(cells, CapacityOf(carrier)),
          m_used(cells)
    {
    }

    void Add(uint32_t cellId, const Segment& segment)
    {
        if (segment.grid == Grid::Cce || segment.grid == Grid::DlPrb)
        {
            m_used[cellId][size_t(segment.grid)] += double(segment.span.Length() * segment.units);
        }
    }

    /// Moves on to subframe `now`. Past use decays with a time constant of one second.
    void Advance(Subframe now)
    {
        constexpr double MEMORY = 1000;
        constexpr Subframe STEP = 20;
        if (now - m_decayedAt >= STEP)
        {
            const double kept = std::exp(double(m_decayedAt - now) / MEMORY);
            for (auto& used : m_used)
            {
                used = {used[0] * kept, used[1] * kept};
            }
            m_subframes = m_subframes * kept + MEMORY * (1 - kept);
            m_decayedAt = now;
        }
        m_now = now;
    }

    /// The load of a cell, from 0 to 1. It is 1 until any time has been observed.
    double Of(uint32_t cellId, Grid grid) const
    {
        const double capacity =
            m_capacity[cellId][size_t(grid)] * (m_subframes + double(m_now - m_decayedAt));
        return capacity == 0 ? 1 : std::min(m_used[cellId][size_t(grid)] / capacity, 1.0);
    }

  private:
    /// The CCEs and the PRBs of an average subframe.
    static std::array<double, 2> CapacityOf(const Carrier& carrier)
    {
        std::array<double, 2> sum{};
        for (int t = 0; t < 10; ++t)
        {
            sum[0] += carrier.Cces(t);
            sum[1] += carrier.frame.CarriesPdsch(t) * carrier.prbs;
        }
        return {sum[0] / 10, sum[1] / 10};
    }

    std::vector<std::array<double, 2>> m_capacity; ///< By cell and Grid
    std::vector<std::array<double, 2>> m_used;
    double m_subframes{0}; ///< The time observed, which decays as m_used does
    Subframe m_decayedAt{0};
    Subframe m_now{0};
};

} // namespace ns3::mtc

#endif // MTC_LOADS_H

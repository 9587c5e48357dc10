// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LOADS_H
#define MTC_LOADS_H

#include "ns3/mtc-carrier.h"
#include "ns3/mtc-footprint.h"

#include <vector>

namespace ns3::mtc
{

/// The share of its CCEs and of its downlink PRBs that each cell has used in about the last second.
class Loads
{
  public:
    Loads(size_t cells, const Carrier& carrier)
        : m_used(cells)
    {
        for (int t = 0; t < 10; ++t)
        {
            m_capacity = {m_capacity[0] + carrier.Cces(t),
                          m_capacity[1] + carrier.frame.CarriesPdsch(t) * carrier.prbs};
        }
        m_capacity = {m_capacity[0] / 10, m_capacity[1] / 10};
    }

    void Add(uint32_t cellId, const Segment& segment)
    {
        if (segment.grid == Grid::Cce || segment.grid == Grid::DlPrb)
        {
            m_used[cellId][size_t(segment.grid)] += double(segment.span.Length() * segment.units);
        }
    }

    void Advance(Subframe now)
    {
        constexpr double MEMORY = 1000;
        constexpr Subframe STEP = 20;
        if (now - m_fadedAt >= STEP)
        {
            const double kept = std::exp(double(m_fadedAt - now) / MEMORY);
            for (auto& used : m_used)
            {
                used = {used[0] * kept, used[1] * kept};
            }
            m_subframes = m_subframes * kept + MEMORY * (1 - kept);
            m_fadedAt = now;
        }
        m_now = now;
    }

    /// Full until there is something to go by.
    double Of(uint32_t cellId, Grid grid) const
    {
        const double capacity =
            m_capacity[size_t(grid)] * (m_subframes + double(m_now - m_fadedAt));
        return capacity == 0 ? 1 : std::min(m_used[cellId][size_t(grid)] / capacity, 1.0);
    }

  private:
    std::array<double, 2> m_capacity{}; ///< By Grid, of an average subframe
    std::vector<std::array<double, 2>> m_used;
    double m_subframes{0}; ///< Faded as the use is
    Subframe m_fadedAt{0};
    Subframe m_now{0};
};

} // namespace ns3::mtc

#endif // MTC_LOADS_H

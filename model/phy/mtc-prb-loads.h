// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRB_LOADS_H
#define MTC_PRB_LOADS_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

#include <vector>

namespace ns3::mtc
{

/**
 * How much each cell has used each downlink PRB in about the last second. Cells favour the same
 * PRBs, or avoid one another's, so the load of the whole band says little about a UE's
 * interference.
 */
class PrbLoads
{
  public:
    enum Use
    {
        NORMAL_DATA,
        CE_DATA,
        CONTROL, ///< The EPDCCH and the MPDCCH
        USES
    };

    explicit PrbLoads(const std::vector<const CellRules*>& cells);

    /// For cells that all have the same settings.
    PrbLoads(const CellRules& rules, size_t cells)
        : PrbLoads(std::vector(cells, &rules))
    {
    }

    void Add(const MtcTransmission& sent);
    void Advance(Subframe now);
    /// For each cell, its load on the PRBs that the cell `cellId` has for `use`. Each PRB is
    /// weighted by how much `cellId` uses it for that purpose. PRBs count as fully loaded until any
    /// time has been observed.
    const std::vector<double>& SeenBy(uint32_t cellId, Use use);

  private:
    struct Cell
    {
        std::array<Mask, USES> allowed;
        std::array<std::vector<double>, USES> used; ///< By PRB
        int firstPrb; ///< Where its carrier begins in the widest one, which has the same centre
                      /// The cached result of SeenBy(); empty if it is out of date.
        std::array<std::vector<double>, USES> seen;
    };

    double& LoadOf(size_t cellId, size_t prb)
    {
        return m_loads[(m_cells[cellId].firstPrb + prb) * m_cells.size() + cellId];
    }

    std::vector<Cell> m_cells;
    /// The loads as of the last step, by PRB of the widest carrier and then by cell. In this order
    /// SeenBy() can sum for all cells at once.
    std::vector<double> m_loads;
    double m_downlinkShare{0}; ///< The fraction of subframes that can carry a PDSCH
    double m_subframes{0};     ///< The time observed, which decays as Cell::used does
    Subframe m_decayedAt{0};
};

} // namespace ns3::mtc

#endif // MTC_PRB_LOADS_H

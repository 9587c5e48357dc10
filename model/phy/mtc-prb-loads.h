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
 * PRBs, or keep off one another's, so the load of the whole band says little of what a UE meets.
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
    /// By cell, the share that it takes of the PRBs that `cellId` has for `use`. Each PRB counts as
    /// much as `cellId` uses it so. They are full until there is something to go by.
    const std::vector<double>& SeenBy(uint32_t cellId, Use use);

  private:
    struct Cell
    {
        std::array<Mask, USES> allowed;
        std::array<std::vector<double>, USES> used; ///< By PRB
        std::vector<double> load;                   ///< By PRB, as of the last step
        std::array<std::vector<double>, USES> seen; ///< Empty if it is out of date
    };

    std::vector<Cell> m_cells;
    double m_downlinkShare{0}; ///< Of all subframes
    double m_subframes{0};     ///< Faded as the use is
    Subframe m_fadedAt{0};
};

} // namespace ns3::mtc

#endif // MTC_PRB_LOADS_H

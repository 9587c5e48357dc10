// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OVERHEAD_H
#define MTC_OVERHEAD_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

#include <bitset>
#include <map>

namespace ns3::mtc
{

/// Counts the PRBs times subframes that one cell's PUCCH and EPDCCH take dynamically from the PUSCH
/// and the PDSCH.
class Overhead
{
  public:
    /// Counts the PRBs of one transmission. `reservedDepth` is the number of PRBs at each band edge
    /// that are always reserved for the PUCCH.
    void Add(const MtcTransmission& transmission, int reservedDepth);
    /// Like the other Add(), and also counts the PRBs that the PUCCH needs because of the CFI of
    /// the subframe in which a normal UE gets a grant.
    void Add(const MtcTransmission& transmission, const CellRules& rules);

    uint64_t pucchPrbs{0}; ///< PUCCH PRBs beyond the ones that are always reserved
    uint64_t epdcchPrbs{0};
    uint64_t fullEpdcchPrbs{0};

  private:
    struct Use
    {
        int pucchDepth{0};
        Mask epdcchPrbs{0};
        std::bitset<400> ecces;
    };

    void AddPucch(Use& use, int beyond);
    void AddEcces(Use& use, const Segment& segment, Mask prbs);

    std::map<std::pair<Subframe, int>, Use> m_recent; ///< By subframe and carrier
};

} // namespace ns3::mtc

#endif // MTC_OVERHEAD_H

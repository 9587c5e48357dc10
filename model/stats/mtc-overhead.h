// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OVERHEAD_H
#define MTC_OVERHEAD_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

#include <bitset>
#include <map>

namespace ns3::mtc
{

/// Counts the PRBs x subframes that one cell's PUCCH and EPDCCH take from data as they are needed.
class Overhead
{
  public:
    /// \param reservedDepth PRBs at each edge that the PUCCH always has
    void Add(const MtcTransmission& transmission, int reservedDepth);
    /// The same, with the PRBs that the CFI of a normal UE's grant keeps for the PUCCH.
    void Add(const MtcTransmission& transmission, const CellRules& rules);

    uint64_t pucchPrbs{0}; ///< Beyond those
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

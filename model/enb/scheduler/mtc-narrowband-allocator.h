// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NARROWBAND_ALLOCATOR_H
#define MTC_NARROWBAND_ALLOCATOR_H

#include "ns3/mtc-cell-rules.h"

namespace ns3::mtc
{

/// Decides on which PRBs each UE of a cell monitors for DCIs: its narrowband, or the EPDCCH set.
class NarrowbandAllocator
{
  public:
    NarrowbandAllocator(const CellRules& rules, PrbRights rights);

    /// The PRBs of the search space for a CE level's random access responses and paging.
    Mask Common(int level) const;

    /// Assigns the least loaded narrowband. CE mode B uses only the upper half of the narrowbands,
    /// out of the way of mode A.
    Mask Allocate(const CeLevelConfig& coverage);
    void Release(const CeLevelConfig& coverage, Mask narrowband);

  private:
    Mask m_epdcch;
    std::vector<Mask> m_narrowbands; ///< Empty without an MPDCCH
    std::vector<int64_t> m_weights;  ///< The load of each narrowband: the sum of its UEs' Rmax
};

} // namespace ns3::mtc

#endif // MTC_NARROWBAND_ALLOCATOR_H

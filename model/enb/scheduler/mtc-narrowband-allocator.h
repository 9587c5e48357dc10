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
    NarrowbandAllocator(const CellRules& rules, PrbRights rights, uint32_t cellId = 0);

    /// The PRBs of the search space in which a preamble is answered (TS 36.213 Table 6.2-E).
    Mask OfResponse(int level, int preamble) const;
    /// How many narrowbands carry paging.
    int PagingNarrowbands() const;

    /// The PRBs of the search space in which a UE is paged.
    Mask OfPaging(uint32_t ueId) const;
    /// The narrowband for the DCIs of messages 3 and 4 after a response in `response`, for a UE
    /// that has been assigned `own` (TS 36.213 Table 6.2-B).
    Mask OfMessage4(const CeLevelConfig& coverage, Mask response, Mask own) const;
    /// The PRBs on which that response can grant message 3 (Table 6.2-A).
    Mask OfMessage3(const CeLevelConfig& coverage, Mask response) const;
    /// The narrowbands that a PDSCH may go to.
    Mask OfPdsch(const CeLevelConfig& coverage) const;

    /// Assigns the least loaded narrowband. CE mode B uses only half of the narrowbands, out of the
    /// way of mode A.
    Mask Allocate(const CeLevelConfig& coverage);
    void Release(const CeLevelConfig& coverage, Mask narrowband);

  private:
    /// The index of the first narrowband that a UE of this mode may have.
    size_t FirstFor(const CeLevelConfig& coverage) const;
    /// The four narrowbands that a 2-bit field can name after a response in `response`.
    Mask InReachOf(Mask response) const;

    const CellRules& m_rules;
    Mask m_epdcch;
    Mask m_broadcasts{0}; ///< The PRBs that are ever reserved in the downlink
    Mask m_uplink{0};     ///< The PRBs on which a PUSCH can start
    /// Those of CE mode B come last. It is empty without an MPDCCH.
    std::vector<Mask> m_narrowbands;
    std::vector<int64_t> m_weights; ///< The load of each narrowband: the sum of its UEs' Rmax
};

} // namespace ns3::mtc

#endif // MTC_NARROWBAND_ALLOCATOR_H

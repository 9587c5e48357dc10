// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONTROL_ALLOCATOR_H
#define MTC_CONTROL_ALLOCATOR_H

#include "mtc-exchange.h"
#include "mtc-resource-grid.h"

#include "ns3/mtc-ue-context.h"

namespace ns3::mtc
{

/// Chooses the CFI, and the aggregation level and candidate of a DCI on the PDCCH, EPDCCH or
/// MPDCCH. It books nothing.
class ControlAllocator
{
  public:
    ControlAllocator(const CellRules& rules, const ResourceGrids& grids)
        : m_rules(rules),
          m_grids(grids)
    {
    }

    /// A carrier's CFI in subframe `t`, in which the normal UEs' flows from `first` to `end` are
    /// due.
    int ChooseCfi(int carrier, Subframe t, Flow* const* first, Flow* const* end) const;

    /// The aggregation level for a DCI in the subframes of `control`, or 0 if the DCI should wait
    /// for better subframes.
    static int ChooseAggregation(const Flow& flow,
                                 const ControlFormat& format,
                                 const Grant& grant,
                                 const Bundle& control);

    /// Whether the DCI of `exchange` in the subframes of `sent` would make CE UEs exceed CeShare.
    bool ExceedsCeShare(const UeConfig& ue, const Exchange& exchange, const Bundle& sent) const;

    /// Puts the DCI of `placement` on the candidate `number`, and says whether that is free.
    /// \param sent the first subframes of `control` if the eNB stops early, and otherwise all of it
    bool TryCandidate(const Flow& flow,
                      const Bundle& control,
                      const Bundle& sent,
                      int number,
                      Placement& placement) const;

  private:
    /// Whether the CCEs or ECCEs of `placement` are free and there is enough power for them. If
    /// only the power is short, that becomes the blocker.
    bool IsFree(const UeConfig& ue, Placement& placement) const;
    /// Whether an EPDCCH overlaps a PBCH copy or reserved PRBs.
    bool MeetsBroadcast(const UeConfig& ue, int carrier, const Footprint& control) const;

    const CellRules& m_rules;
    const ResourceGrids& m_grids;
};

} // namespace ns3::mtc

#endif // MTC_CONTROL_ALLOCATOR_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUCCH_ALLOCATOR_H
#define MTC_PUCCH_ALLOCATOR_H

#include "mtc-exchange.h"
#include "mtc-resource-grid.h"

#include "ns3/mtc-ue-context.h"

namespace ns3::mtc
{

/// Chooses the PUCCH resources on which a UE acknowledges an exchange. The scheduler books them
/// once the whole exchange has room. PucchMap, in mtc-pucch.h, has the rules that turn a DCI's
/// first CCE into a resource.
class PucchAllocator
{
  public:
    PucchAllocator(const CellRules& rules, const ResourceGrid& primary)
        : m_rules(rules),
          m_grid(primary)
    {
    }

    /// Sets the resources of `placement` for the acknowledgements of its DCI and its PDSCH, if it
    /// has those. Returns false if one of them is taken.
    bool Allocate(const UeContext& context, Placement& placement) const;

  private:
    /// Sets the DCI's resource offset to the first value that leads to a free resource, or else to
    /// 0.
    void ChooseResourceOffset(const UeContext& context, Placement& placement) const;
    /// The PUCCH resource in the subframes of `ack`, for a transmission that ended in subframe
    /// `answered`.
    Footprint ResourceOf(const UeConfig& ue,
                         const Exchange& exchange,
                         Subframe answered,
                         const Bundle& ack) const;
    /// A resource that the same UE already holds is free too, as its acknowledgements are merged.
    bool IsFree(const UeContext& context, const Footprint& pucch) const;

    const CellRules& m_rules;
    const ResourceGrid& m_grid;
};

} // namespace ns3::mtc

#endif // MTC_PUCCH_ALLOCATOR_H

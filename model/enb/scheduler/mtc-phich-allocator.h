// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PHICH_ALLOCATOR_H
#define MTC_PHICH_ALLOCATOR_H

#include "mtc-exchange.h"
#include "mtc-resource-grid.h"

namespace ns3::mtc
{

/// Chooses the PHICH on which the eNB acknowledges a PUSCH. It books nothing.
class PhichAllocator
{
  public:
    explicit PhichAllocator(const ResourceGrid& primary)
        : m_grid(primary)
    {
    }

    /// Sets the cyclic shift of the PUSCH's DMRS to one that leads to a free PHICH resource
    /// (TS 36.213 9.1.2). Returns false if none does.
    bool Allocate(const UeConfig& ue, Placement& placement) const;

  private:
    const ResourceGrid& m_grid;
};

} // namespace ns3::mtc

#endif // MTC_PHICH_ALLOCATOR_H

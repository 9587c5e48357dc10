// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-phich-allocator.h"

namespace ns3::mtc
{

bool
PhichAllocator::Allocate(const UeConfig& ue, Placement& placement) const
{
    Grant& grant = placement.exchange.grant;
    // Only a full DCI has a cyclic shift field. Otherwise the shift follows from the RNTI.
    const bool isNamed = ue.Scheme().grant == GrantScheme::Dynamic;
    for (int shift = 0; shift < (isNamed ? PHICHS_PER_GROUP : 1); ++shift)
    {
        grant.dmrsShift = isNamed ? shift : ue.rnti % PHICHS_PER_GROUP;
        placement.exchange.ack = PhichFootprint(ue, grant, placement.timeline);
        if (m_grid.IsFree(placement.exchange.ack))
        {
            return true;
        }
    }
    return false;
}

} // namespace ns3::mtc

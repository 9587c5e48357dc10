// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REQUEST_PLAN_H
#define MTC_REQUEST_PLAN_H

#include "ns3/mtc-sr-allocator.h"

namespace ns3::mtc
{

class [[deprecated("use SrAllocator")]] RequestPlan : public SrAllocator
{
  public:
    using SrAllocator::SrAllocator;

    std::optional<SrConfig> Take(const UeConfig& ue)
    {
        return Allocate(ue);
    }

    void Give(const UeConfig& ue)
    {
        Release(ue, ue.request);
    }
};

} // namespace ns3::mtc

#endif // MTC_REQUEST_PLAN_H

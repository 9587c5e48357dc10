// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HOMES_H
#define MTC_HOMES_H

#include "ns3/mtc-narrowband-allocator.h"

namespace ns3::mtc
{

class [[deprecated("use NarrowbandAllocator")]] Homes : public NarrowbandAllocator
{
  public:
    using NarrowbandAllocator::NarrowbandAllocator;

    Mask Take(const CeLevelConfig& coverage)
    {
        return Allocate(coverage);
    }

    void Give(const CeLevelConfig& coverage, Mask narrowband)
    {
        Release(coverage, narrowband);
    }
};

} // namespace ns3::mtc

#endif // MTC_HOMES_H

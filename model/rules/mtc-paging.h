// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PAGING_H
#define MTC_PAGING_H

#include "mtc-cell-rules.h"
#include "mtc-drx.h"

namespace ns3::mtc
{

/// When a device without a connection listens for paging. Both ends know it.
struct IdleSchedule
{
    struct Use
    {
        int64_t awake{0}; ///< Subframes not in deep sleep
        int64_t occasions{0};
        int64_t wakings{0}; ///< From deep sleep
    };

    /// NEVER if there is none.
    Subframe NextPaging(Subframe from) const;
    /// From `from` to just before `to`.
    Use Between(Subframe from, Subframe to) const;

    const Settings& settings;
    Sleep mode;
    uint32_t ueId;
    Subframe reachableUntil; ///< In power saving mode
};

} // namespace ns3::mtc

#endif // MTC_PAGING_H

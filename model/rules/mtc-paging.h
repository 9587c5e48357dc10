// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PAGING_H
#define MTC_PAGING_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// Kept for scripts that call it. The class Drx has the rule that UEs follow.
inline Subframe
ActiveUntil(const CeLevelConfig& c, Subframe last)
{
    return last + c.scheme->drxInactivity + c.controlPeriod;
}

/// The first subframe from `from` on in which a connected UE takes the start of a control bundle.
Subframe NextAwake(const UeConfig& ue, Subframe activeUntil, Subframe from);
/// The share of the time that it then listens, once it is no longer active.
double DrxDuty(const CeLevelConfig& coverage);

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

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAKE_UP_H
#define MTC_WAKE_UP_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

// The wake-up signal, or MWUS (TS 36.211 6.11B; TS 36.213 17).

constexpr int WAKE_UP_PRBS = 2;

/// The group of a signal that wakes all UEs of its paging occasion.
constexpr int ALL_WAKE_UP_GROUPS = -1;

inline bool
UsesWakeUpSignal(const Settings& settings)
{
    return settings.wakeUpSignal && settings.UsesMpdcch();
}

/// The maximum duration of the signal, in valid subframes.
int LongestWakeUp(const CellRules& cell);

/// The most subframes by which the signal can start before its paging occasion.
Subframe WakeUpLead(const CellRules& cell);

/// The PRBs of the first `duration` subframes of the window before a paging occasion, less the
/// subframes that meet the PBCH, the PSS, the SSS or reserved PRBs. \param narrowband that of the
/// paging search space
Footprint WakeUpFootprint(const CellRules& cell,
                          const Reserved& reserved,
                          Mask narrowband,
                          Subframe occasion,
                          int duration);

/// The resource elements of the signal, or of the resynchronisation signal, in one subframe. Both
/// have two PRBs from symbol 3 on.
double SequenceElements(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_WAKE_UP_H

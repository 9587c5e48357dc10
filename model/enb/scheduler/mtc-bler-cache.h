// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BLER_CACHE_H
#define MTC_BLER_CACHE_H

#include "ns3/mtc-receiver.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

/// MeetsTarget() tells windows apart to this fraction of a subframe.
constexpr int WINDOW_STEPS = 16;

inline double
Rounded(double window)
{
    return std::round(std::max(window, 1.0) * WINDOW_STEPS) / WINDOW_STEPS;
}

/**
 * Whether SteadyErrorRate() is at most `target`. The rate falls as the SINR rises, so for each
 * recent format this remembers the highest SINR that failed and the lowest that passed, and works
 * it out only between them.
 */
bool MeetsTarget(const Block& block,
                 int prbs,
                 int repetitions,
                 double elements,
                 Db sinr,
                 double target);

} // namespace ns3::mtc

#endif // MTC_BLER_CACHE_H

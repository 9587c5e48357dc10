// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BLER_CACHE_H
#define MTC_BLER_CACHE_H

#include "ns3/mtc-receiver.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

/// MeetsTarget() resolves the channel estimation window to this many steps per subframe.
constexpr int WINDOW_STEPS = 16;

/// Rounds a channel estimation window to those steps, and to at least one subframe.
inline double
Rounded(double window)
{
    return std::round(std::max(window, 1.0) * WINDOW_STEPS) / WINDOW_STEPS;
}

/**
 * Whether SteadyErrorRate() is at most `target`. The error rate falls as the SINR rises, so for
 * each recent format this caches the highest SINR that failed and the lowest that passed, and
 * computes the rate only for an SINR between them.
 */
bool MeetsTarget(const Block& block,
                 int prbs,
                 int repetitions,
                 double elements,
                 Db sinr,
                 double target);

} // namespace ns3::mtc

#endif // MTC_BLER_CACHE_H

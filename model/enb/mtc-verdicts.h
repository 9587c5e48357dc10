// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_VERDICTS_H
#define MTC_VERDICTS_H

#include "ns3/mtc-receiver.h"

namespace ns3::mtc
{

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

#endif // MTC_VERDICTS_H

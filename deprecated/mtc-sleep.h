// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SLEEP_H
#define MTC_SLEEP_H

#include "ns3/mtc-paging.h"

namespace ns3::mtc
{

[[deprecated("the class Drx has the rule that UEs follow")]] inline Subframe
ActiveUntil(const CeLevelConfig& coverage, Subframe last)
{
    return last + coverage.scheme->drxInactivity + coverage.controlPeriod;
}

} // namespace ns3::mtc

#endif // MTC_SLEEP_H

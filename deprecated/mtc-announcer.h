// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ANNOUNCER_H
#define MTC_ANNOUNCER_H

#include "ns3/mtc-paging-scheduler.h"
#include "ns3/mtc-ra-scheduler.h"

namespace ns3::mtc
{

using Announcer [[deprecated("use RaScheduler")]] = RaScheduler;

} // namespace ns3::mtc

#endif // MTC_ANNOUNCER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DATA_PLANNER_H
#define MTC_DATA_PLANNER_H

#include "ns3/mtc-calendar.h"
#include "ns3/mtc-connection.h"
#include "ns3/mtc-data-allocator.h"

namespace ns3::mtc
{

using DataPlanner [[deprecated("use DataAllocator")]] = DataAllocator;

} // namespace ns3::mtc

#endif // MTC_DATA_PLANNER_H

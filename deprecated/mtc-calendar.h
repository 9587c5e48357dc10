// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CALENDAR_H
#define MTC_CALENDAR_H

#include "ns3/mtc-recurrences.h"
#include "ns3/mtc-resource-grid.h"

namespace ns3::mtc
{

using Calendar [[deprecated("use ResourceGrid")]] = ResourceGrid;
using Calendars [[deprecated("use ResourceGrids")]] = ResourceGrids;

} // namespace ns3::mtc

#endif // MTC_CALENDAR_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PLANNER_H
#define MTC_PLANNER_H

#include "ns3/mtc-data-planner.h"
#include "ns3/mtc-exchange-planner.h"

namespace ns3::mtc
{

using Planner [[deprecated("use ExchangePlanner")]] = ExchangePlanner;

} // namespace ns3::mtc

#endif // MTC_PLANNER_H

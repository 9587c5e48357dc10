// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_MAC_H
#define MTC_ENB_MAC_H

#include "ns3/mtc-announcer.h"
#include "ns3/mtc-cell.h"
#include "ns3/mtc-core.h"
#include "ns3/mtc-homes.h"
#include "ns3/mtc-planner.h"
#include "ns3/mtc-request-plan.h"

namespace ns3::mtc
{

/// What remains of an uplink backlog after a block.
[[deprecated("use RemainingBacklog")]] inline int
Remainder(int bytes, const Grant& grant)
{
    return RemainingBacklog(bytes, grant);
}

} // namespace ns3::mtc

#endif // MTC_ENB_MAC_H

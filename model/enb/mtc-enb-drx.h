// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_DRX_H
#define MTC_ENB_DRX_H

#include "ns3/mtc-scheduler.h"

namespace ns3::mtc
{

/// Runs the eNB's copy of a UE's DRX timers at the end of an exchange. The eNB starts a timer only
/// if the UE has reacted to the grant, since only then is it sure that the UE has started it too.
void FollowDrx(Flow& flow, HarqProcess& process, bool answered, Scheduler& scheduler);

} // namespace ns3::mtc

#endif // MTC_ENB_DRX_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_UPLINK_H
#define MTC_UE_UPLINK_H

#include "ns3/mtc-bearer.h"
#include "ns3/mtc-need-meter.h"
#include "ns3/mtc-ue-ul-harq.h"

namespace ns3::mtc
{

using UeUplink [[deprecated("use UeUlHarq")]] = UeUlHarq;

} // namespace ns3::mtc

#endif // MTC_UE_UPLINK_H

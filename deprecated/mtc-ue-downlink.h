// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_DOWNLINK_H
#define MTC_UE_DOWNLINK_H

#include "ns3/mtc-bearer.h"
#include "ns3/mtc-need-meter.h"
#include "ns3/mtc-ue-dl-harq.h"

namespace ns3::mtc
{

using UeDownlink [[deprecated("use UeDlHarq")]] = UeDlHarq;

} // namespace ns3::mtc

#endif // MTC_UE_DOWNLINK_H

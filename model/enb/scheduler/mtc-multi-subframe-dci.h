// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MULTI_SUBFRAME_DCI_H
#define MTC_MULTI_SUBFRAME_DCI_H

#include "mtc-exchange.h"

#include "ns3/mtc-ue-context.h"

namespace ns3::mtc
{

// A DCI that schedules several subframes gives them all the same PRBs and MCS. These functions find
// the transport block size of each subframe.

/// Gives a normal UE's PDSCH the block that a TBS index stands for on its PRBs and in its subframe
/// (TS 36.213 7.1.7).
void SetTbsIndex(const UeConfig& ue, int index, Exchange& exchange);

/// The lowest TBS index that gives a normal UE's PDSCH its transport block size. A retransmission
/// may have none.
std::optional<int> TbsIndexOf(const UeConfig& ue, const Grant& grant);

/// The highest TBS index that meets the target on a PDSCH's PRBs in a normal downlink subframe, or
/// -1 if none does.
int HighestWholeIndex(const Flow& flow, const Exchange& exchange);

/// Lowers the MCS of a new block to one that also suits the normal downlink subframes that its DCI
/// will schedule after it.
void ShareMcs(const Flow& flow, Exchange& exchange);

} // namespace ns3::mtc

#endif // MTC_MULTI_SUBFRAME_DCI_H

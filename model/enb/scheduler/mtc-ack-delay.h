// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ACK_DELAY_H
#define MTC_ACK_DELAY_H

#include "mtc-exchange.h"

namespace ns3::mtc
{

struct UeContext;

/**
 * Chooses the HARQ-ACK delay and the bundling of a PDSCH for a half-duplex UE, and updates the
 * grant and the timeline of `placement` (TS 36.213 7.3.1 and 10.2). Returns false if the UE has
 * time for the exchange with none of the delays.
 *
 * Each change of direction costs a guard subframe and the wait for the last HARQ-ACK. So the first
 * block of a burst puts its HARQ-ACK off until all blocks can have been sent, and the others
 * gather theirs behind it.
 */
bool ChooseAckDelay(const UeContext& context, const DataFormat& format, Placement& placement);

} // namespace ns3::mtc

#endif // MTC_ACK_DELAY_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IP_TIMEOUTS_H
#define MTC_IP_TIMEOUTS_H

// The timeouts of ns-3 that are shorter than the delays of deep coverage and of sleep.

#include "ns3/mtc-channel.h"
#include "ns3/node.h"

namespace ns3::mtc
{

/// Lets a node wait an hour for the fragments of a packet, unless the script has chosen a time.
void RaiseFragmentTimeout(const Node& node, bool ipv6);

/// Warns, once for each attribute, when a delivered packet has taken longer than the FlowMonitor
/// that follows it waits, or longer than its destination waits for fragments.
void WatchTimeouts(MtcChannel& channel);

} // namespace ns3::mtc

#endif // MTC_IP_TIMEOUTS_H

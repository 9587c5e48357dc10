// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REPLAY_H
#define MTC_REPLAY_H

#include "ns3/mtc-packet-trace.h"
#include "ns3/net-device-container.h"
#include "ns3/node.h"
#include "ns3/nstime.h"

namespace ns3
{

class MtcChannel;

/// Packets at given times, at the cost of one waiting event for all of them.
struct MtcReplay
{
    /// In the order of time. Each `device` is an index into the UEs that the replay is installed
    /// on.
    std::vector<MtcTracedPacket> packets;
    uint32_t bytes{32};     ///< Of a packet that states no size
    Time stop{Time::Max()}; ///< No packet is offered from then on
    /// These are as in MtcTraffic. Only uplink packets are answered.
    ///@{
    Ptr<Node> udpPeer{nullptr};
    double replyShare{0};
    uint32_t replyBytes{29};
    ///@}
};

namespace mtc
{
/// The times of the packets count from now. `number` tells apart the random draws of several
/// sources.
void StartReplay(Ptr<MtcChannel> channel,
                 const NetDeviceContainer& ues,
                 MtcReplay replay,
                 uint32_t number);
} // namespace mtc

} // namespace ns3

#endif // MTC_REPLAY_H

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

/**
 * \ingroup mtc
 *
 * Packets to offer at given times. A script fills it, usually from ReadMtcPackets(), and passes it
 * to MtcHelper::InstallReplay(). However many packets it has, only one simulator event is pending.
 */
struct MtcReplay
{
    /// The packets in time order. Each `device` is an index into the UEs given to InstallReplay().
    std::vector<MtcTracedPacket> packets;
    uint32_t bytes{32};     ///< The size of a packet whose own `bytes` is 0
    Time stop{Time::Max()}; ///< No packet is offered from this simulation time on
    /// If set, the packets are UDP datagrams to and from this node, as with MtcTraffic::udpPeer.
    Ptr<Node> udpPeer{nullptr};
    double replyShare{0};    ///< The share of delivered uplink packets that are answered, 0 to 1
    uint32_t replyBytes{29}; ///< The size of an answer, bytes
};

namespace mtc
{
/// Implements MtcHelper::InstallReplay(). `number` differs for each traffic source of a network, so
/// that their random draws are independent.
void StartReplay(Ptr<MtcChannel> channel,
                 const NetDeviceContainer& ues,
                 MtcReplay replay,
                 uint32_t number);
} // namespace mtc

} // namespace ns3

#endif // MTC_REPLAY_H

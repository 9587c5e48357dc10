// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TRAFFIC_H
#define MTC_TRAFFIC_H

#include "ns3/mtc-units.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3
{

class MtcChannel;

/// Packets to or from each of many UEs, at the cost of one waiting event for all of them.
struct MtcTraffic
{
    enum Pattern
    {
        Periodic, ///< At a random phase
        Poisson,
        Burst, ///< One packet each, at a time that is Beta(3,4) over `period` (TR 37.868)
        Mar,   ///< The periods and sizes of TR 45.820, in place of `period` and `bytes`
    };

    mtc::Direction direction{mtc::UPLINK};
    Time period; ///< Zero for no traffic
    uint32_t bytes{32};
    Time stop{Time::Max()}; ///< No packet is offered from then on
    Pattern pattern{Periodic};
    /// If set, packets are UDP between the UE and this node, over IPv4 if the UE has it; else they
    /// go straight to the NetDevices.
    Ptr<Node> udpPeer{nullptr};

    double replyShare{0}; ///< Of the packets that the other end answers once they are delivered
    uint32_t replyBytes{29};

    /// What a single UE has in place of `period` and `bytes`, or of the pattern Mar's.
    struct Own
    {
        std::optional<double> periodS; ///< 0 for no traffic
        std::optional<uint32_t> bytes;
    };

    std::vector<Own> own{}; ///< Empty, or one for each UE

    /// Whether the UE at that place among those given has any traffic.
    bool IsOnFor(size_t index) const
    {
        return !own.empty() && own[index].periodS ? *own[index].periodS > 0 : !period.IsZero();
    }
};

namespace mtc
{
/// `number` tells apart the random draws of several sources.
void StartTraffic(Ptr<MtcChannel> channel,
                  const NetDeviceContainer& ues,
                  const MtcTraffic& traffic,
                  uint32_t number);
} // namespace mtc

} // namespace ns3

#endif // MTC_TRAFFIC_H

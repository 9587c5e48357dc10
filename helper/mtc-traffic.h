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

/**
 * \ingroup mtc
 *
 * Generated traffic in one direction. A script fills it and passes it to
 * MtcHelper::InstallTraffic(), and each UE then gets packets of its own. However many UEs there
 * are, only one simulator event is pending.
 */
struct MtcTraffic
{
    /// When the packets of one UE arrive.
    enum Pattern
    {
        Periodic, ///< One packet every `period`, with a random phase
        Poisson,  ///< A Poisson process with a mean interval of `period`
        Burst,    ///< A single packet, at a time that is Beta(3,4) over `period` (TR 37.868)
        Mar,      ///< Mobile autonomous reporting, with the periods and sizes of TR 45.820
    };

    mtc::Direction direction{mtc::UPLINK}; ///< Whether the UEs send or receive the packets
    /// The time between the packets of one UE, or zero for no traffic. Mar ignores any other value.
    Time period;
    uint32_t bytes{32};        ///< The size of a packet, without UDP and IP headers; Mar ignores it
    Time stop{Time::Max()};    ///< No packet is offered from this simulation time on
    Pattern pattern{Periodic}; ///< The arrival process
    /// If set, the packets are UDP datagrams between each UE and this node: over IPv4 if the first
    /// UE has an IPv4 address, and otherwise over IPv6. If null, they go straight to the devices.
    Ptr<Node> udpPeer{nullptr};

    double replyShare{0};    ///< The share of delivered packets that the receiver answers, 0 to 1
    uint32_t replyBytes{29}; ///< The size of an answer, bytes

    /// One UE's own period and size. Where set, they replace `period`, `bytes` and those of Mar.
    struct Own
    {
        std::optional<double> periodS; ///< The period in seconds, or 0 for no traffic
        std::optional<uint32_t> bytes; ///< The size of a packet
    };

    std::vector<Own> own{}; ///< Empty, or one entry for each UE, in the order of the UEs

    /// Multiplies `period`, the periods in `own` and those of Mar. With a factor of 1/n, each UE
    /// offers as much as n would.
    double periodFactor{1};

    /// \name For the module's own use
    ///@{

    /// Returns whether the UE at `index` among those given to InstallTraffic() has any traffic.
    bool IsOnFor(size_t index) const
    {
        return !own.empty() && own[index].periodS ? *own[index].periodS > 0 : !period.IsZero();
    }

    ///@}
};

namespace mtc
{
/// Implements MtcHelper::InstallTraffic(). `number` differs for each traffic source of a network,
/// so that their random draws are independent.
void StartTraffic(Ptr<MtcChannel> channel,
                  const NetDeviceContainer& ues,
                  const MtcTraffic& traffic,
                  uint32_t number);
} // namespace mtc

} // namespace ns3

#endif // MTC_TRAFFIC_H

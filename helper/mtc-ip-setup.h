// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IP_SETUP_H
#define MTC_IP_SETUP_H

#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv6-interface-container.h"
#include "ns3/mtc-channel.h"
#include "ns3/net-device-container.h"

namespace ns3::mtc
{

/// Gives the nodes of one network their IP stacks and addresses. Its functions implement those of
/// MtcHelper with the same names.
class IpSetup : public SimpleRefCount<IpSetup>
{
  public:
    explicit IpSetup(Ptr<MtcChannel> channel);

    void SetIpv4Base(Ipv4Address network, Ipv4Mask mask);
    void SetIpv6Base(Ipv6Address network, Ipv6Prefix prefix);
    Ipv4InterfaceContainer AssignIpv4(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);
    Ipv6InterfaceContainer AssignIpv6(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);

  private:
    /// Sets the network's gateway, and gives an IP stack to the nodes that have none.
    void Prepare(Ptr<NetDevice> gateway, const NetDeviceContainer& ues, bool ipv6);
    /// Gives the device the next IPv4 address, and returns its interface.
    uint32_t AddIpv4Address(Ptr<NetDevice> device);
    /// Runs when the script has built the rest of its topology.
    void Review() const;

    Ptr<MtcChannel> m_channel;
    std::optional<Ipv4Address> m_network4;
    Ipv4Mask m_mask{"255.0.0.0"};
    uint32_t m_lastHost{0};
    std::optional<Ipv6Address> m_network6;
    bool m_hasAssignedIpv6{false};
    bool m_hasPlannedReview{false};
};

} // namespace ns3::mtc

#endif // MTC_IP_SETUP_H

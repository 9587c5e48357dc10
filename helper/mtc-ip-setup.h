// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IP_SETUP_H
#define MTC_IP_SETUP_H

#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-interface-container.h"
#include "ns3/mtc-channel.h"
#include "ns3/net-device-container.h"

namespace ns3::mtc
{

/// Implements MtcHelper::AssignIpv4(), taking the next free addresses from `addresses`.
Ipv4InterfaceContainer AssignIpv4(Ptr<MtcChannel> channel,
                                  Ipv4AddressHelper& addresses,
                                  Ptr<NetDevice> gateway,
                                  const NetDeviceContainer& ues);

/// Implements MtcHelper::AssignIpv6().
Ipv6InterfaceContainer AssignIpv6(Ptr<MtcChannel> channel,
                                  Ptr<NetDevice> gateway,
                                  const NetDeviceContainer& ues);

} // namespace ns3::mtc

#endif // MTC_IP_SETUP_H

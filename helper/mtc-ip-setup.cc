// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ip-setup.h"

#include "ns3/boolean.h"
#include "ns3/icmpv6-l4-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-gateway-net-device.h"

namespace ns3::mtc
{

namespace
{

/// Sets the network's gateway, and gives an IP stack to the nodes that have none.
void
Prepare(Ptr<MtcChannel> channel, Ptr<NetDevice> gateway, const NetDeviceContainer& ues, bool ipv6)
{
    const auto gatewayDevice = DynamicCast<MtcGatewayNetDevice>(gateway);
    Require(gatewayDevice && gatewayDevice->GetChannel() == channel,
            ipv6 ? "AssignIpv6" : "AssignIpv4",
            " needs a device from InstallGateway or InstallEnbs as the gateway");
    channel->SetGateway(gatewayDevice);
    const NetDeviceContainer all(gateway, ues);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    // Global routing would treat the radio channel as a LAN, and search it once for every UE.
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    for (auto device = all.Begin(); device != all.End(); ++device)
    {
        const Ptr<Node> node = (*device)->GetNode();
        if (!node->GetObject<Ipv4>() && !(ipv6 && node->GetObject<Ipv6>()))
        {
            stack.Install(node);
        }
        if (ipv6 && !node->GetObject<Ipv6>())
        {
            // In older releases of ns-3, InternetStackHelper cannot add IPv6 to an existing stack.
            const auto ip = CreateObject<Ipv6L3Protocol>();
            node->AggregateObject(ip);
            node->AggregateObject(CreateObject<Icmpv6L4Protocol>());
            ip->SetRoutingProtocol(Ipv6StaticRoutingHelper().Create(node));
            ip->RegisterExtensions();
            ip->RegisterOptions();
        }
    }
}

} // namespace

Ipv4InterfaceContainer
AssignIpv4(Ptr<MtcChannel> channel,
           Ipv4AddressHelper& addresses,
           Ptr<NetDevice> gateway,
           const NetDeviceContainer& ues)
{
    Prepare(channel, gateway, ues, false);
    const auto gatewayIp = gateway->GetNode()->GetObject<Ipv4>();
    if (gatewayIp->GetInterfaceForDevice(gateway) < 0)
    {
        addresses.Assign(gateway);
    }
    const Ipv4Address via =
        gatewayIp->GetAddress(gatewayIp->GetInterfaceForDevice(gateway), 0).GetLocal();
    Ipv4InterfaceContainer interfaces = addresses.Assign(ues);
    for (auto interface = interfaces.Begin(); interface != interfaces.End(); ++interface)
    {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(interface->first)
            ->SetDefaultRoute(via, interface->second);
    }
    return interfaces;
}

Ipv6InterfaceContainer
AssignIpv6(Ptr<MtcChannel> channel, Ptr<NetDevice> gateway, const NetDeviceContainer& ues)
{
    Prepare(channel, gateway, ues, true);
    Ipv6AddressHelper addresses("7777:f00d::", Ipv6Prefix(64));
    const auto gatewayIp = gateway->GetNode()->GetObject<Ipv6>();
    if (gatewayIp->GetInterfaceForDevice(gateway) < 0)
    {
        addresses.Assign(gateway);
        // Unlike IPv4, IPv6 does not forward by default. Redirects are off because UEs cannot reach
        // each other directly.
        gatewayIp->SetAttribute("IpForward", BooleanValue(true));
        gatewayIp->SetAttribute("SendIcmpv6Redirect", BooleanValue(false));
    }
    const Ipv6Address via =
        gatewayIp->GetAddress(gatewayIp->GetInterfaceForDevice(gateway), 0).GetAddress();
    Ipv6InterfaceContainer interfaces = addresses.Assign(ues);
    for (auto interface = interfaces.Begin(); interface != interfaces.End(); ++interface)
    {
        Ipv6StaticRoutingHelper()
            .GetStaticRouting(interface->first)
            ->SetDefaultRoute(via, interface->second);
    }
    return interfaces;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ip-setup.h"

#include "mtc-ip-routing.h"
#include "mtc-ip-timeouts.h"

#include "ns3/boolean.h"
#include "ns3/icmpv6-l4-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/ipv6-static-routing-helper.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-gateway-net-device.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node-list.h"

namespace ns3::mtc
{

namespace
{

/// The length of a prefix from which devices make their addresses (RFC 4291 2.5.1).
constexpr uint8_t PREFIX_BITS = 64;

/// Returns a node that has an address in the range on a device outside `channel`, or null.
template <typename Ip, typename IpAddress, typename Mask>
Ptr<Node>
OtherUserOf(Ptr<Channel> channel, IpAddress network, const Mask& mask)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto ip = (*node)->GetObject<Ip>();
        for (uint32_t i = 0; ip && i < ip->GetNInterfaces(); ++i)
        {
            for (uint32_t j = 0; j < ip->GetNAddresses(i); ++j)
            {
                if (mask.IsMatch(network, ip->GetAddress(i, j).GetAddress()) &&
                    ip->GetNetDevice(i)->GetChannel() != channel)
                {
                    return *node;
                }
            }
        }
    }
    return nullptr;
}

Ipv4Address
FreeIpv4Network(Ptr<Channel> channel)
{
    // Scripts often take ranges from 10 on for their links later, and so does the EPC of lte.
    for (uint32_t first = 7; first < 127; first = first == 9 ? 20 : first + 1)
    {
        if (!OtherUserOf<Ipv4>(channel, Ipv4Address(first << 24), Ipv4Mask("255.0.0.0")))
        {
            return Ipv4Address(first << 24);
        }
    }
    Raise("AssignIpv4 finds no free range of addresses: call SetIpv4Base");
}

Ipv6Address
FreeIpv6Network(Ptr<Channel> channel)
{
    for (uint32_t subnet = 0; subnet <= UINT16_MAX; ++subnet)
    {
        const Ipv6Address network(Text("7777:f00d:0:", std::hex, subnet, "::").c_str());
        if (!OtherUserOf<Ipv6>(channel, network, Ipv6Prefix(PREFIX_BITS)))
        {
            return network;
        }
    }
    Raise("AssignIpv6 finds no free range of addresses: call SetIpv6Base");
}

void
InstallIpv6(Ptr<Node> node)
{
    // In older releases of ns-3, InternetStackHelper cannot add IPv6 to an existing stack.
    const auto ip = CreateObject<Ipv6L3Protocol>();
    node->AggregateObject(ip);
    node->AggregateObject(CreateObject<Icmpv6L4Protocol>());
    ip->SetRoutingProtocol(Ipv6StaticRoutingHelper().Create(node));
    ip->RegisterExtensions();
    ip->RegisterOptions();
}

} // namespace

IpSetup::IpSetup(Ptr<MtcChannel> channel)
    : m_channel(channel)
{
}

void
IpSetup::SetIpv4Base(Ipv4Address network, Ipv4Mask mask)
{
    Require(m_lastHost == 0, "SetIpv4Base comes too late: call it before AssignIpv4");
    const uint32_t hosts = mask.GetInverse();
    Require(network.CombineMask(mask) == network && hosts >= 3 && hosts < UINT32_MAX &&
                (hosts & (hosts + 1)) == 0,
            "SetIpv4Base was given ",
            network,
            " and ",
            mask,
            ": use the address of a network and its mask, such as 7.0.0.0 and 255.0.0.0");
    m_network4 = network;
    m_mask = mask;
}

void
IpSetup::SetIpv6Base(Ipv6Address network, Ipv6Prefix prefix)
{
    Require(!m_hasAssignedIpv6, "SetIpv6Base comes too late: call it before AssignIpv6");
    Require(prefix.GetPrefixLength() == PREFIX_BITS && network.CombinePrefix(prefix) == network,
            "SetIpv6Base was given ",
            network,
            prefix,
            ": use the address of a network with a prefix of 64 bits, such as 7777:f00d::/64");
    m_network6 = network;
}

void
IpSetup::Prepare(Ptr<NetDevice> gateway, const NetDeviceContainer& ues, bool ipv6)
{
    const char* call = ipv6 ? "AssignIpv6" : "AssignIpv4";
    const auto gatewayDevice = DynamicCast<MtcGatewayNetDevice>(gateway);
    Require(gatewayDevice && gatewayDevice->GetChannel() == m_channel,
            call,
            " needs a device from InstallGateway or InstallEnbs as the gateway");
    m_channel->SetGateway(gatewayDevice);
    InternetStackHelper forRouters;
    forRouters.SetIpv6StackInstall(false);
    // A UE that has no other link needs only its default route.
    InternetStackHelper forHosts;
    forHosts.SetIpv6StackInstall(false);
    forHosts.SetRoutingHelper(Ipv4StaticRoutingHelper());
    const NetDeviceContainer all(gateway, ues);
    for (auto each = all.Begin(); each != all.End(); ++each)
    {
        const auto device = DynamicCast<MtcNetDevice>(*each);
        const bool isGateway = each == all.Begin();
        Require(isGateway ||
                    (DynamicCast<MtcUeNetDevice>(device) && device->GetChannel() == m_channel),
                call,
                " was given a device that is not a UE of this helper");
        const Ptr<Node> node = device->GetNode();
        Require(node->GetNDevices() > 0,
                call,
                " was given a device whose node has been disposed of");
        if (!node->GetObject<Ipv4>() && !(ipv6 && node->GetObject<Ipv6>()))
        {
            (isGateway || HasOtherLink(*node) ? forRouters : forHosts).Install(node);
        }
        if (ipv6 && !node->GetObject<Ipv6>())
        {
            InstallIpv6(node);
        }
        PrepareRouting(node, gateway->GetNode(), ipv6);
        RaiseFragmentTimeout(*node, ipv6);
        if (!isGateway)
        {
            m_channel->GetAddresses().NotifyNewAddress(device->GetId());
        }
    }
    if (!std::exchange(m_hasPlannedReview, true))
    {
        After(Time(0), [self = Ptr<IpSetup>(this)] { self->Review(); });
    }
}

void
IpSetup::Review() const
{
    const auto warn = [](Ptr<Node> other, const std::string& range, const char* call) {
        if (other)
        {
            Warn(Text("node ",
                      other->GetId(),
                      " has an address in ",
                      range,
                      " on another network, so no host can reach both: call ",
                      call,
                      ", or build the other network first"));
        }
    };
    if (m_network4)
    {
        warn(OtherUserOf<Ipv4>(m_channel, *m_network4, m_mask),
             Text(*m_network4, '/', m_mask.GetPrefixLength()),
             "SetIpv4Base");
    }
    if (m_network6)
    {
        warn(OtherUserOf<Ipv6>(m_channel, *m_network6, Ipv6Prefix(PREFIX_BITS)),
             Text(*m_network6, "/64"),
             "SetIpv6Base");
    }
    WarnOfAdHocRouting(*m_channel);
    WatchTimeouts(*m_channel);
}

uint32_t
IpSetup::AddIpv4Address(Ptr<NetDevice> device)
{
    const auto gatewayIp = m_channel->GetGateway()->GetNode()->GetObject<Ipv4>();
    Ipv4Address address;
    do
    {
        Require(++m_lastHost < m_mask.GetInverse(),
                "AssignIpv4 has no address left in ",
                *m_network4,
                '/',
                m_mask.GetPrefixLength(),
                ": give SetIpv4Base a larger range");
        address.Set(m_network4->Get() + m_lastHost);
    } while (gatewayIp->GetInterfaceForAddress(address) >= 0);
    // An Ipv4AddressHelper would register the address, and the EPC of lte, whose range is fixed,
    // would then end the program if it is made later.
    const auto ip = device->GetNode()->GetObject<Ipv4>();
    const int32_t known = ip->GetInterfaceForDevice(device);
    const uint32_t interface = known >= 0 ? known : ip->AddInterface(device);
    ip->AddAddress(interface, Ipv4InterfaceAddress(address, m_mask));
    ip->SetMetric(interface, 1);
    ip->SetUp(interface);
    return interface;
}

Ipv4InterfaceContainer
IpSetup::AssignIpv4(Ptr<NetDevice> gateway, const NetDeviceContainer& ues)
{
    Prepare(gateway, ues, false);
    if (!m_network4)
    {
        m_network4 = FreeIpv4Network(m_channel);
    }
    const auto gatewayIp = gateway->GetNode()->GetObject<Ipv4>();
    bool addsNetworks = gatewayIp->GetInterfaceForDevice(gateway) < 0;
    if (addsNetworks)
    {
        AddSubnetRoute(gatewayIp, AddIpv4Address(gateway));
        CompleteInterfaces(gateway->GetNode(), false);
    }
    const Ipv4Address via =
        gatewayIp->GetAddress(gatewayIp->GetInterfaceForDevice(gateway), 0).GetLocal();
    Ipv4InterfaceContainer interfaces;
    for (auto ue = ues.Begin(); ue != ues.End(); ++ue)
    {
        const auto ip = (*ue)->GetNode()->GetObject<Ipv4>();
        const uint32_t interface = AddIpv4Address(*ue);
        interfaces.Add(ip, interface);
        AddDefaultRoute(ip, interface, via);
        addsNetworks |= HasOtherLink(*(*ue)->GetNode());
    }
    if (addsNetworks)
    {
        RenewGlobalRoutes(*gateway->GetNode());
    }
    return interfaces;
}

Ipv6InterfaceContainer
IpSetup::AssignIpv6(Ptr<NetDevice> gateway, const NetDeviceContainer& ues)
{
    Prepare(gateway, ues, true);
    m_hasAssignedIpv6 = true;
    if (!m_network6)
    {
        m_network6 = FreeIpv6Network(m_channel);
    }
    Ipv6AddressHelper addresses(*m_network6, Ipv6Prefix(PREFIX_BITS));
    const auto gatewayIp = gateway->GetNode()->GetObject<Ipv6>();
    if (gatewayIp->GetInterfaceForDevice(gateway) < 0)
    {
        addresses.Assign(gateway);
        CompleteInterfaces(gateway->GetNode(), true);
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
        AddDefaultRoute(interface->first, interface->second, via);
    }
    return interfaces;
}

} // namespace ns3::mtc

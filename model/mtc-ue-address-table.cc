// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-address-table.h"

#include "mtc-channel.h"
#include "mtc-net-device.h"

#include "ns3/icmpv6-header.h"
#include "ns3/ipv4-header.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6-route.h"
#include "ns3/ipv6-routing-protocol.h"
#include "ns3/ipv6.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <array>

namespace ns3::mtc
{

namespace
{

constexpr uint32_t IPV4_HEADER_BYTES = 20;
constexpr uint32_t IPV6_HEADER_BYTES = 40;

// A script may send any bytes under the EtherType of IP, so the length is checked as well.
bool
IsIpv4(const Packet& packet, uint16_t protocol)
{
    return protocol == ETHER_TYPE_IPV4 && packet.GetSize() >= IPV4_HEADER_BYTES;
}

bool
IsIpv6(const Packet& packet, uint16_t protocol)
{
    return protocol == ETHER_TYPE_IPV6 && packet.GetSize() >= IPV6_HEADER_BYTES;
}

bool
IsGroup(const Address& address)
{
    return Mac48Address::IsMatchingType(address) && Mac48Address::ConvertFrom(address).IsGroup();
}

template <typename IpHeader>
IpHeader
HeaderOf(const Packet& packet)
{
    IpHeader header;
    packet.PeekHeader(header);
    return header;
}

template <typename Ip, typename Visit>
void
ForAddresses(Ptr<NetDevice> device, Visit visit)
{
    const auto ip = device->GetNode()->GetObject<Ip>();
    const int32_t interface =
        ip && ip->GetNInterfaces() > 0 ? ip->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        visit(ip->GetAddress(interface, i));
    }
}

template <typename Ip, typename IpHeader>
std::optional<Address>
NextHop(Ptr<NetDevice> sender, const Packet& packet)
{
    const auto ip = sender->GetNode()->GetObject<Ip>();
    if (!ip || !ip->GetRoutingProtocol() || ip->GetInterfaceForDevice(sender) < 0)
    {
        return {};
    }
    Socket::SocketErrno error{};
    const auto route = ip->GetRoutingProtocol()->RouteOutput(Create<Packet>(),
                                                             HeaderOf<IpHeader>(packet),
                                                             sender,
                                                             error);
    return route && !route->GetGateway().IsAny() ? std::optional<Address>(route->GetGateway())
                                                 : std::nullopt;
}

} // namespace

bool
IsIpv6Multicast(const Packet& packet, uint16_t protocol)
{
    return IsIpv6(packet, protocol) && HeaderOf<Ipv6Header>(packet).GetDestination().IsMulticast();
}

bool
IsSolicitation(const Packet& packet, uint16_t protocol)
{
    if (!IsIpv6Multicast(packet, protocol) ||
        HeaderOf<Ipv6Header>(packet).GetNextHeader() != Ipv6Header::IPV6_ICMPV6)
    {
        return false;
    }
    std::array<uint8_t, IPV6_HEADER_BYTES + 1> bytes{};
    packet.CopyData(bytes.data(), bytes.size());
    return bytes.back() == Icmpv6Header::ICMPV6_ND_ROUTER_SOLICITATION ||
           bytes.back() == Icmpv6Header::ICMPV6_ND_NEIGHBOR_SOLICITATION;
}

bool
IsForGroup(Ptr<NetDevice> sender, const Packet& packet, const Address& to, uint16_t protocol)
{
    if (!IsGroup(to) || !IsIpv4(packet, protocol))
    {
        return IsGroup(to) && (!IsIpv6(packet, protocol) || IsIpv6Multicast(packet, protocol));
    }
    const Ipv4Address destination = HeaderOf<Ipv4Header>(packet).GetDestination();
    bool isForGroup = destination.IsBroadcast() || destination.IsMulticast();
    ForAddresses<Ipv4>(sender, [&](const Ipv4InterfaceAddress& own) {
        isForGroup |= destination == own.GetBroadcast();
    });
    return isForGroup;
}

std::optional<uint32_t>
UeAddressTable::Find(const MtcChannel& channel,
                     const Packet& packet,
                     const Address& to,
                     uint16_t protocol)
{
    if (IsGroup(to) && IsIpv4(packet, protocol))
    {
        return Lookup(channel, HeaderOf<Ipv4Header>(packet).GetDestination());
    }
    if (IsGroup(to) && IsIpv6(packet, protocol))
    {
        return Lookup(channel, HeaderOf<Ipv6Header>(packet).GetDestination());
    }
    return Lookup(channel, to);
}

std::optional<uint32_t>
UeAddressTable::FindNextHop(const MtcChannel& channel,
                            Ptr<NetDevice> sender,
                            const Packet& packet,
                            uint16_t protocol)
{
    const auto hop = IsIpv4(packet, protocol)   ? NextHop<Ipv4, Ipv4Header>(sender, packet)
                     : IsIpv6(packet, protocol) ? NextHop<Ipv6, Ipv6Header>(sender, packet)
                                                : std::nullopt;
    return hop ? Lookup(channel, *hop) : std::nullopt;
}

void
UeAddressTable::NotifyNewAddress(uint32_t ueId)
{
    m_learntUes = std::min<size_t>(m_learntUes, ueId);
}

std::optional<uint32_t>
UeAddressTable::Lookup(const MtcChannel& channel, const Address& address)
{
    Learn(channel);
    auto found = m_ues.find(address);
    // A script may have given a UE an address itself. Finding that means a visit to every UE, so
    // unknown addresses cause one at most once in a simulated second.
    if (found == m_ues.end())
    {
        if (const auto second = int64_t(Simulator::Now().GetSeconds());
            std::exchange(m_learntAtS, second) != second)
        {
            m_learntUes = 0;
            Learn(channel);
            found = m_ues.find(address);
        }
    }
    return found == m_ues.end() ? std::nullopt : std::optional(found->second);
}

void
UeAddressTable::Learn(const MtcChannel& channel)
{
    for (; m_learntUes < channel.GetUes().size(); ++m_learntUes)
    {
        const Ptr<MtcNetDevice>& ue = channel.GetUes()[m_learntUes];
        const auto add = [&](const auto& own) { m_ues[own.GetAddress()] = ue->GetId(); };
        add(*ue);
        ForAddresses<Ipv4>(ue, add);
        ForAddresses<Ipv6>(ue, add);
    }
}

} // namespace ns3::mtc

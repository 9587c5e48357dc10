// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-address-table.h"

#include "mtc-channel.h"
#include "mtc-net-device.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::mtc
{

namespace
{

constexpr uint16_t IPV4 = 0x0800;
constexpr uint16_t IPV6 = 0x86DD;

template <typename IpHeader>
Address
Destination(const Packet& packet)
{
    IpHeader header;
    packet.PeekHeader(header);
    return header.GetDestination();
}

template <typename Ip, typename Visit>
void
ForAddresses(Ptr<NetDevice> device, Visit visit)
{
    const auto ip = device->GetNode()->GetObject<Ip>();
    const int32_t interface = ip ? ip->GetInterfaceForDevice(device) : -1;
    for (uint32_t i = 0; interface >= 0 && i < ip->GetNAddresses(interface); ++i)
    {
        visit(ip->GetAddress(interface, i).GetAddress());
    }
}

} // namespace

std::optional<uint32_t>
UeAddressTable::Find(const MtcChannel& channel,
                     const Packet& packet,
                     const Address& to,
                     uint16_t protocol)
{
    Address key = to;
    if (Mac48Address::IsMatchingType(to) && Mac48Address::ConvertFrom(to).IsGroup())
    {
        key = protocol == IPV4   ? Destination<Ipv4Header>(packet)
              : protocol == IPV6 ? Destination<Ipv6Header>(packet)
                                 : to;
    }
    // Learn() visits every UE, so unknown addresses trigger it at most once per simulated second,
    // unless UEs were added.
    const auto second = int64_t(Simulator::Now().GetSeconds());
    if (m_ues.count(key) == 0 && (second != m_learntAtS || channel.GetUes().size() != m_learntUes))
    {
        m_learntAtS = second;
        Learn(channel);
    }
    const auto found = m_ues.find(key);
    return found == m_ues.end() ? std::nullopt : std::optional(found->second);
}

void
UeAddressTable::Learn(const MtcChannel& channel)
{
    m_learntUes = channel.GetUes().size();
    for (const auto& ue : channel.GetUes())
    {
        const auto add = [&](const Address& address) { m_ues[address] = ue->GetId(); };
        add(ue->GetAddress());
        ForAddresses<Ipv4>(ue, add);
        ForAddresses<Ipv6>(ue, add);
    }
}

} // namespace ns3::mtc

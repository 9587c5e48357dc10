// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_ADDRESS_TABLE_H
#define MTC_UE_ADDRESS_TABLE_H

#include "ns3/address.h"
#include "ns3/packet.h"

#include <map>
#include <optional>

namespace ns3
{
class MtcChannel;
class NetDevice;
} // namespace ns3

namespace ns3::mtc
{

/// The EtherTypes of the two versions of IP.
constexpr uint16_t ETHER_TYPE_IPV4 = 0x0800;
constexpr uint16_t ETHER_TYPE_IPV6 = 0x86DD;

/// Whether the packet is a multicast router or neighbour solicitation of IPv6. The link has no use
/// for these, so they are discarded without a record and wake no UE.
bool IsSolicitation(const Packet& packet, uint16_t protocol);
/// Whether the packet is an IPv6 multicast.
bool IsIpv6Multicast(const Packet& packet, uint16_t protocol);
/// Whether `sender` is asked to broadcast or multicast the packet. IP gives the link the broadcast
/// address for every packet, so an IP packet is judged by its own destination.
bool IsForGroup(Ptr<NetDevice> sender, const Packet& packet, const Address& to, uint16_t protocol);

/// Finds the UE that a packet is for. The table is filled on demand, so it costs nothing if it is
/// not used.
class UeAddressTable
{
  public:
    /// Returns the ue_id of the UE with the address `to`. If `to` is a broadcast or multicast
    /// address, the packet's IP destination is looked up instead.
    std::optional<uint32_t> Find(const MtcChannel& channel,
                                 const Packet& packet,
                                 const Address& to,
                                 uint16_t protocol);
    /// Returns the UE that the routes of the sender's node name as the next hop of an IP packet.
    std::optional<uint32_t> FindNextHop(const MtcChannel& channel,
                                        Ptr<NetDevice> sender,
                                        const Packet& packet,
                                        uint16_t protocol);
    /// Notes that a UE has got a further address.
    void NotifyNewAddress(uint32_t ueId);

  private:
    std::optional<uint32_t> Lookup(const MtcChannel& channel, const Address& address);
    /// Reads the addresses of the UEs from `m_learntUes` on.
    void Learn(const MtcChannel& channel);

    std::map<Address, uint32_t> m_ues;
    size_t m_learntUes{0};
    int64_t m_learntAtS{-1};
};

} // namespace ns3::mtc

#endif // MTC_UE_ADDRESS_TABLE_H

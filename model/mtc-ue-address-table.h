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
}

namespace ns3::mtc
{

/// Finds the UE that a downlink packet is for. The table is filled on demand, so it costs nothing
/// if it is not used.
class UeAddressTable
{
  public:
    /// Returns the ue_id of the UE with the address `to`. If `to` is a broadcast or multicast
    /// address, the packet's IP destination is looked up instead.
    std::optional<uint32_t> Find(const MtcChannel& channel,
                                 const Packet& packet,
                                 const Address& to,
                                 uint16_t protocol);

  private:
    void Learn(const MtcChannel& channel);

    std::map<Address, uint32_t> m_ues;
    size_t m_learntUes{0};
    int64_t m_learntAtS{-1};
};

} // namespace ns3::mtc

#endif // MTC_UE_ADDRESS_TABLE_H

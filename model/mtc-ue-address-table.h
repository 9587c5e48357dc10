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

/// Finds the UE that a packet is for. It learns addresses on demand, so it costs nothing unused.
class UeAddressTable
{
  public:
    /// The ue_id that has the address `to` or, if that is a group address, the packet's IP
    /// destination.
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

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_GATEWAY_NET_DEVICE_H
#define MTC_GATEWAY_NET_DEVICE_H

#include "mtc-net-device.h"
#include "mtc-ue-address-table.h"

namespace ns3
{

/**
 * A door to the whole network. It sends to a UE, by its MAC address or by a packet's IP
 * destination, through whichever cell holds it. The way between it and the cells takes no time.
 */
class MtcGatewayNetDevice : public MtcNetDevice
{
  public:
    static TypeId GetTypeId();

    void SetChannel(Ptr<MtcChannel> channel);

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    /// False if the packet was dropped.
    bool SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol);
    /// None: they wait in the cells.
    size_t GetPendingPackets() const override;

  private:
    mtc::UeAddressTable m_addresses;
};

} // namespace ns3

#endif // MTC_GATEWAY_NET_DEVICE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_GATEWAY_NET_DEVICE_H
#define MTC_GATEWAY_NET_DEVICE_H

#include "mtc-net-device.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * The NetDevice that connects a node to the UEs of all cells, in the role of a PDN gateway.
 *
 * MtcHelper::InstallGateway() creates it. It finds the UE for a packet by the MAC address or by
 * the packet's IP destination or next hop, and sends through whichever cell serves that UE. There
 * is no delay between it and the cells.
 */
class MtcGatewayNetDevice : public MtcNetDevice
{
  public:
    /// Returns the TypeId.
    static TypeId GetTypeId();

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    /**
     * Sends a downlink packet to a UE without looking up an address.
     *
     * \param packet the packet
     * \param ueId the UE's MtcNetDevice::GetId()
     * \param protocol the packet's EtherType
     * \return false if the packet was dropped at once
     */
    bool SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol);
    /// Returns 0, because downlink packets are counted by the cells.
    size_t GetPendingPackets() const override;

    /// \name For the module's own use
    ///@{

    /// Connects the device to the network of `channel`.
    void SetChannel(Ptr<MtcChannel> channel);
    ///@}
};

} // namespace ns3

#endif // MTC_GATEWAY_NET_DEVICE_H

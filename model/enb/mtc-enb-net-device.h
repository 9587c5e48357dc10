// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_NET_DEVICE_H
#define MTC_ENB_NET_DEVICE_H

#include "mtc-directory.h"
#include "mtc-policy.h"

#include "ns3/mtc-net-device.h"

#include <memory>

namespace ns3
{

namespace mtc
{
class EnbMac;
}

/// The NetDevice of one cell. It sends to a UE by its MAC address or by a packet's IP destination.
class MtcEnbNetDevice : public MtcNetDevice
{
  public:
    static TypeId GetTypeId();
    MtcEnbNetDevice();
    ~MtcEnbNetDevice() override;

    void SetChannel(Ptr<MtcChannel> channel);
    void Start(MtcPolicy policy);
    mtc::EnbMac& GetMac();

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    /// Sends through whichever cell holds the UE. False if the packet was dropped.
    bool SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol);
    size_t GetPendingPackets() const override;

  private:
    void DoDispose() override;

    std::unique_ptr<mtc::EnbMac> m_mac;
    mtc::Directory m_directory;
};

} // namespace ns3

#endif // MTC_ENB_NET_DEVICE_H

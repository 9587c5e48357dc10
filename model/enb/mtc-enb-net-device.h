// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_NET_DEVICE_H
#define MTC_ENB_NET_DEVICE_H

#include "mtc-gateway-net-device.h"
#include "mtc-policy.h"

#include <memory>

namespace ns3
{

class AntennaModel;

namespace mtc
{
class EnbMac;
EnbMac& MacOf(const MtcChannel& channel, uint32_t cellId);
} // namespace mtc

/// The NetDevice of one cell. Uplink packets come out of it unless the network has a gateway.
class MtcEnbNetDevice : public MtcGatewayNetDevice
{
  public:
    static TypeId GetTypeId();
    MtcEnbNetDevice();
    ~MtcEnbNetDevice() override;

    /// Becomes the next cell of `channel`.
    void Join(Ptr<MtcChannel> channel);
    void Start(MtcPolicy policy);

    size_t GetPendingPackets() const override;

  private:
    friend mtc::EnbMac& mtc::MacOf(const MtcChannel& channel, uint32_t cellId);

    void DoDispose() override;

    Ptr<AntennaModel> m_antenna;
    mtc::Db m_antennaGain{0};
    std::unique_ptr<mtc::EnbMac> m_mac;
};

} // namespace ns3

#endif // MTC_ENB_NET_DEVICE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_NET_DEVICE_H
#define MTC_ENB_NET_DEVICE_H

#include "mtc-gateway-net-device.h"

#include "ns3/mtc-policy.h"

#include <memory>

namespace ns3
{

class AntennaModel;

namespace mtc
{
class Mme;
class EnbMac;
Mme& MmeOf(const MtcChannel& channel);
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

    /// The first cell also counts those that wait for a device without a connection.
    size_t GetPendingPackets() const override;
    size_t GetRntisInUse() const;
    mtc::Listener* GetListener() const override;

  private:
    friend mtc::EnbMac& mtc::MacOf(const MtcChannel& channel, uint32_t cellId);

    friend mtc::Mme& mtc::MmeOf(const MtcChannel& channel);

    void DoDispose() override;

    std::string m_name;
    Ptr<AntennaModel> m_antenna;
    mtc::Db m_antennaGain{0};
    std::unique_ptr<mtc::Mme> m_mme; ///< The first cell has it for all
    std::unique_ptr<mtc::EnbMac> m_mac;
};

} // namespace ns3

#endif // MTC_ENB_NET_DEVICE_H

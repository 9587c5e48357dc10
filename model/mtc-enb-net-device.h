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
class Cell;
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
    mtc::PhyListener* GetListener() const override;

    /// The protocols of the cell. The network must have started.
    mtc::Cell& GetCell() const
    {
        return *m_cell;
    }

  private:
    void DoDispose() override;

    std::string m_name;
    Ptr<AntennaModel> m_antenna;
    mtc::Db m_antennaGain{0};
    std::unique_ptr<mtc::Cell> m_cell;
};

} // namespace ns3

#endif // MTC_ENB_NET_DEVICE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_NET_DEVICE_H
#define MTC_UE_NET_DEVICE_H

#include "ns3/mtc-net-device.h"

#include <memory>

namespace ns3
{

namespace mtc
{
class UeMac;
struct Link;
} // namespace mtc

/// The NetDevice of a normal or a CE UE. All that it sends goes to its cell.
class MtcUeNetDevice : public MtcNetDevice
{
  public:
    /// What a script may set for a single UE, through the attributes of the same names.
    struct Traits
    {
        std::string name;
        mtc::Db couplingLoss{-1};
        mtc::Db extraLoss{0};
        int cePucchOffset{-1};
        int cell{-1};
        mtc::Db receiverLoss{0};
        std::string controlMonitoring;
    };

    static TypeId GetTypeId();
    MtcUeNetDevice();
    ~MtcUeNetDevice() override;

    void SetChannel(Ptr<MtcChannel> channel, bool ce);
    Traits GetTraits() const;
    /// Takes the outcome of attaching. `link` is null if the UE was refused.
    void Attach(const MtcAttachment& attachment, mtc::Link* link);

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    size_t GetPendingPackets() const override;

  private:
    void DoDispose() override;

    std::string m_name;
    std::string m_controlMonitoring;
    mtc::Db m_couplingLoss{-1};
    mtc::Db m_extraLoss{0};
    int m_cePucchOffset{-1};
    int m_cell{-1};
    mtc::Db m_receiverLoss{0};

    std::unique_ptr<mtc::UeMac> m_mac;
};

} // namespace ns3

#endif // MTC_UE_NET_DEVICE_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-net-device.h"

#include "mtc-channel.h"

#include "ns3/antenna-model.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-enb-mac.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcEnbNetDevice);

TypeId
MtcEnbNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MtcEnbNetDevice")
            .SetParent<MtcGatewayNetDevice>()
            .SetGroupName("Mtc")
            .AddConstructor<MtcEnbNetDevice>()
            .AddAttribute("Name",
                          "The cell's name in the database; if empty, cell and its cell_id",
                          StringValue(""),
                          MakeStringAccessor(&MtcEnbNetDevice::m_name),
                          MakeStringChecker())
            .AddAttribute("Antenna",
                          "The cell's antenna pattern; isotropic if there is none",
                          PointerValue(),
                          MakePointerAccessor(&MtcEnbNetDevice::m_antenna),
                          MakePointerChecker<AntennaModel>())
            .AddAttribute("AntennaGain",
                          "Added to the pattern, with cable loss taken off, dB",
                          DoubleValue(0),
                          MakeDoubleAccessor(&MtcEnbNetDevice::m_antennaGain),
                          MakeDoubleChecker<double>(-100, 100));
    return tid;
}

MtcEnbNetDevice::MtcEnbNetDevice() = default;
MtcEnbNetDevice::~MtcEnbNetDevice() = default;

void
MtcEnbNetDevice::DoDispose()
{
    m_mac.reset();
    m_mme.reset();
    MtcGatewayNetDevice::DoDispose();
}

void
MtcEnbNetDevice::Join(Ptr<MtcChannel> channel)
{
    SetChannel(channel);
    m_cellId = m_id = channel->Add(this, true);
}

void
MtcEnbNetDevice::Start(MtcPolicy policy)
{
    m_channel->GetCoupling().AddCell(GetNode()->GetObject<MobilityModel>(),
                                     m_antenna,
                                     m_antennaGain,
                                     GetDrawKey());
    m_mme = m_id == 0 ? std::make_unique<Mme>(*m_channel) : nullptr;
    m_mac = std::make_unique<EnbMac>(*m_channel, MmeOf(*m_channel), m_id, std::move(policy));
}

size_t
MtcEnbNetDevice::GetPendingPackets() const
{
    return (m_mac ? m_mac->PendingPackets() : 0) + (m_mme ? m_mme->PendingPackets() : 0);
}

size_t
MtcEnbNetDevice::GetRntisInUse() const
{
    return m_mac ? m_mac->RntisInUse() : 0;
}

Listener*
MtcEnbNetDevice::GetListener() const
{
    return m_mac.get();
}

Mme&
mtc::MmeOf(const MtcChannel& channel)
{
    return *StaticCast<MtcEnbNetDevice>(channel.GetCells()[0])->m_mme;
}

EnbMac&
mtc::MacOf(const MtcChannel& channel, uint32_t cellId)
{
    return *StaticCast<MtcEnbNetDevice>(channel.GetCells()[cellId])->m_mac;
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-net-device.h"

#include "mtc-channel.h"

#include "ns3/antenna-model.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-cell.h"
#include "ns3/mtc-mme.h"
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
    m_cell.reset();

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
    Mme& mme = *m_channel->GetMme();
    m_cell = std::make_unique<Cell>(m_channel->GetNetworkRules(),
                                    m_id,
                                    std::move(policy),
                                    m_channel->GetAir(),
                                    mme,
                                    *m_channel,
                                    *m_channel);
    mme.AddCell(*m_cell);
}

size_t
MtcEnbNetDevice::GetPendingPackets() const
{
    const Mme* mme = m_cell && m_id == 0 ? m_channel->GetMme() : nullptr;
    return (m_cell ? m_cell->GetRrc().PendingPackets() : 0) + (mme ? mme->PendingPackets() : 0);
}

size_t
MtcEnbNetDevice::GetRntisInUse() const
{
    return m_cell ? m_cell->GetRrc().RntisInUse() : 0;
}

PhyListener*
MtcEnbNetDevice::GetListener() const
{
    return m_cell.get();
}

} // namespace ns3

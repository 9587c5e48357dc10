// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-net-device.h"

#include "mtc-channel.h"

#include "ns3/antenna-model.h"
#include "ns3/boolean.h"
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
                          "The cell's name in the database; if empty, its name in ns3::Names, or "
                          "else cell and its cell_id",
                          StringValue(""),
                          MakeStringAccessor(&MtcEnbNetDevice::m_name),
                          MakeStringChecker())
            .AddAttribute(
                "Antenna",
                "The cell's antenna pattern; isotropic if there is none",
                PointerValue(),
                MakePointerAccessor(&MtcEnbNetDevice::SetAntenna, &MtcEnbNetDevice::GetAntenna),
                MakePointerChecker<AntennaModel>())
            .AddAttribute("AntennaGain",
                          "Added to the pattern, with cable loss taken off, dB",
                          DoubleValue(0),
                          MakeDoubleAccessor(&MtcEnbNetDevice::SetAntennaGain,
                                             &MtcEnbNetDevice::GetAntennaGain),
                          MakeDoubleChecker<double>(-100, 100))
            .AddAttribute(
                "Powered",
                "Whether the cell is on; switch it off in mid-run to study an outage",
                BooleanValue(true),
                MakeBooleanAccessor(&MtcEnbNetDevice::SetPowered, &MtcEnbNetDevice::IsPowered),
                MakeBooleanChecker());
    return tid;
}

MtcEnbNetDevice::MtcEnbNetDevice() = default;
MtcEnbNetDevice::~MtcEnbNetDevice() = default;

void
MtcEnbNetDevice::DoDispose()
{
    // The cell stays until the device is deleted, because signals on the air still refer to it.
    if (const auto mobility = m_cell ? GetNode()->GetObject<MobilityModel>() : nullptr)
    {
        mobility->TraceDisconnectWithoutContext(
            "CourseChange",
            MakeCallback(&MtcEnbNetDevice::NotifyCourseChange, this));
    }
    SetPowered(false);
    MtcGatewayNetDevice::DoDispose();
}

void
MtcEnbNetDevice::SetAntenna(Ptr<AntennaModel> antenna)
{
    m_antenna = antenna;
    UpdateSoon();
}

Ptr<AntennaModel>
MtcEnbNetDevice::GetAntenna() const
{
    return m_antenna;
}

void
MtcEnbNetDevice::SetAntennaGain(Db gain)
{
    if (std::exchange(m_antennaGain, gain) != gain)
    {
        UpdateSoon();
    }
}

Db
MtcEnbNetDevice::GetAntennaGain() const
{
    return m_antennaGain;
}

void
MtcEnbNetDevice::SetPowered(bool powered)
{
    if (!m_isRemoved && std::exchange(m_isPowered, powered) != powered)
    {
        UpdateSoon();
    }
}

void
MtcEnbNetDevice::NotifyCourseChange(Ptr<const MobilityModel> /* mobility */)
{
    UpdateSoon();
}

void
MtcEnbNetDevice::UpdateSoon()
{
    if (m_cell && m_channel->GetMme())
    {
        m_channel->Defer([this] { Update(); });
    }
}

void
MtcEnbNetDevice::Update()
{
    m_channel->GetCoupling().UpdateCell(m_id, m_antenna, m_antennaGain, m_isPowered);
    if (m_cell->IsOn() == m_isPowered)
    {
        return;
    }
    m_channel->Report(MtcMobility{m_isPowered ? MobilityEvent::CellOn : MobilityEvent::CellOff,
                                  SecondsOf(Simulator::Now()),
                                  m_id});
    if (m_cell->IsOn())
    {
        m_channel->GetMme()->ForgetContextsIn(m_id);
    }
    m_cell->SetOn(!m_cell->IsOn());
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
    m_channel->AddCell(*m_cell);
    if (!m_isPowered)
    {
        m_cell->SetOn(false);
        m_channel->GetCoupling().UpdateCell(m_id, m_antenna, m_antennaGain, false);
    }
    if (const auto mobility = GetNode()->GetObject<MobilityModel>(); mobility && !m_isRemoved)
    {
        mobility->TraceConnectWithoutContext(
            "CourseChange",
            MakeCallback(&MtcEnbNetDevice::NotifyCourseChange, this));
    }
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-net-device.h"

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcEnbNetDevice);

TypeId
MtcEnbNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcEnbNetDevice")
                            .SetParent<MtcNetDevice>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcEnbNetDevice>();
    return tid;
}

MtcEnbNetDevice::MtcEnbNetDevice() = default;
MtcEnbNetDevice::~MtcEnbNetDevice() = default;

void
MtcEnbNetDevice::DoDispose()
{
    m_mac.reset();
    MtcNetDevice::DoDispose();
}

void
MtcEnbNetDevice::SetChannel(Ptr<MtcChannel> channel)
{
    m_channel = channel;
    m_cellId = m_id = channel->Add(this, true);
}

void
MtcEnbNetDevice::Start(MtcPolicy policy)
{
    m_mac = std::make_unique<EnbMac>(*m_channel, m_id, std::move(policy));
}

EnbMac&
MtcEnbNetDevice::GetMac()
{
    return *m_mac;
}

bool
MtcEnbNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol)
{
    const auto ueId = m_directory.Find(*m_channel, *packet, dest, protocol);
    return ueId && SendToUe(packet, *ueId, protocol);
}

bool
MtcEnbNetDevice::SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol)
{
    const MtcNetDevice& ue = *m_channel->GetUes().at(ueId);
    if (!ue.HasChosenCell())
    {
        // The event in which it does so is already waiting.
        After(Time(0), [this, packet, ueId, protocol] { SendToUe(packet, ueId, protocol); });
        return true;
    }
    Parcel parcel = m_channel->Admit(ue, DOWNLINK, packet, protocol);
    if (ue.GetRefusal() != DropCause::None)
    {
        m_channel->Drop(std::move(parcel), ue.GetRefusal());
        return false;
    }
    return StaticCast<MtcEnbNetDevice>(m_channel->GetCells()[ue.GetCellId()])
        ->m_mac->Send(std::move(parcel));
}

size_t
MtcEnbNetDevice::GetPendingPackets() const
{
    return m_mac ? m_mac->PendingPackets() : 0;
}

} // namespace ns3

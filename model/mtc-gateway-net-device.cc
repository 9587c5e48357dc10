// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-gateway-net-device.h"

#include "mtc-channel.h"
#include "mtc-enb-net-device.h"
#include "mtc-ue-net-device.h"

#include "ns3/mtc-mme.h"
#include "ns3/mtc-ue.h"

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcGatewayNetDevice);

TypeId
MtcGatewayNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcGatewayNetDevice")
                            .SetParent<MtcNetDevice>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcGatewayNetDevice>();
    return tid;
}

void
MtcGatewayNetDevice::SetChannel(Ptr<MtcChannel> channel)
{
    m_channel = channel;
}

bool
MtcGatewayNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol)
{
    const auto ueId = m_addresses.Find(*m_channel, *packet, dest, protocol);
    return ueId && SendToUe(packet, *ueId, protocol);
}

bool
MtcGatewayNetDevice::SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol)
{
    const MtcNetDevice& ue = *m_channel->GetUes().at(ueId);
    if (!ue.HasChosenCell())
    {
        // The UE's cell selection is already scheduled for this instant, so try again after it.
        After(Time(0), [this, packet, ueId, protocol] { SendToUe(packet, ueId, protocol); });
        return true;
    }
    if (ue.GetRefusal() == DropCause::OutOfCoverage)
    {
        StaticCast<MtcUeNetDevice>(m_channel->GetUes()[ueId])->GetUe().LookForCoverage();
    }
    Sdu sdu = m_channel->Admit(ue, DOWNLINK, packet, protocol);
    if (ue.GetRefusal() != DropCause::None)
    {
        m_channel->Drop(std::move(sdu), ue.GetRefusal());
        return false;
    }
    return m_channel->GetMme()->Send(std::move(sdu));
}

size_t
MtcGatewayNetDevice::GetPendingPackets() const
{
    return 0;
}

} // namespace ns3

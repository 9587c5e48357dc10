// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-gateway-net-device.h"

#include "mtc-channel.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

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
    if (IsSolicitation(*packet, protocol))
    {
        return false;
    }
    if (!m_channel->IsStarted())
    {
        // The start is already scheduled for this instant, and the recorders listen from then on.
        Require(!m_channel->GetCells().empty(), "the network has no cell: call InstallEnbs");
        After(Time(0), [this, packet, dest, protocol] { Send(packet, dest, protocol); });
        return true;
    }
    UeAddressTable& addresses = m_channel->GetAddresses();
    auto ueId = addresses.Find(*m_channel, *packet, dest, protocol);
    if (!ueId && IsForGroup(this, *packet, dest, protocol))
    {
        m_channel->Reject(*this, packet, DropCause::Multicast);
        return false;
    }
    ueId = ueId ? ueId : addresses.FindNextHop(*m_channel, this, *packet, protocol);
    if (!ueId)
    {
        m_channel->Reject(*this, packet, DropCause::NoRoute);
        return false;
    }
    if (m_isRemoved)
    {
        m_channel->Drop(m_channel->Admit(*m_channel->GetUes()[*ueId], DOWNLINK, packet, protocol),
                        DropCause::Removed);
        return false;
    }
    return SendToUe(packet, *ueId, protocol);
}

bool
MtcGatewayNetDevice::SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol)
{
    return m_channel->SendToUe(packet, ueId, protocol);
}

size_t
MtcGatewayNetDevice::GetPendingPackets() const
{
    return 0;
}

} // namespace ns3

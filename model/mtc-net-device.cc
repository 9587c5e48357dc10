// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-net-device.h"

#include "mtc-channel.h"

#include "ns3/mtc-clock.h"
#include "ns3/node.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MtcNetDevice);

TypeId
MtcNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcNetDevice")
                            .SetParent<NetDevice>()
                            .SetGroupName("Mtc")
                            .AddAttribute("Mtu",
                                          "The size at which IP fragments, bytes",
                                          UintegerValue(1500),
                                          MakeUintegerAccessor(&MtcNetDevice::m_mtu),
                                          MakeUintegerChecker<uint16_t>(68));
    return tid;
}

MtcNetDevice::MtcNetDevice()
    : m_address(Mac48Address::Allocate())
{
}

MtcNetDevice::MtcNetDevice(const MtcNetDevice& other)
    : NetDevice(other),
      m_mtu(other.m_mtu),
      m_address(Mac48Address::Allocate())
{
}

MtcNetDevice::~MtcNetDevice() = default;

void
MtcNetDevice::DoDispose()
{
    // The device keeps its node and its channel, as a script may dispose of it in mid-run while
    // packets are on their way. Those two let go of the device when they are disposed of.
    m_isRemoved = true;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
MtcNetDevice::Receive(Ptr<Packet> packet, uint16_t protocol, const Address& from)
{
    // A separate event runs in the node's context, and lets the node reply without re-entering the
    // MAC.
    Simulator::ScheduleWithContext(
        m_node->GetId(),
        Time(0),
        mtc::MakeAction([this, packet, protocol, from] {
            if (m_isRemoved)
            {
                return;
            }
            if (!m_promiscReceive.IsNull())
            {
                m_promiscReceive(this, packet, protocol, from, GetAddress(), PACKET_HOST);
            }
            m_receive(this, packet, protocol, from);
        }));
}

Ptr<Channel>
MtcNetDevice::GetChannel() const
{
    return m_channel;
}

bool
MtcNetDevice::SetMtu(const uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

void
MtcNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
    // The link is always up: a UE without a connection drops its packets with a cause.
}

bool
MtcNetDevice::SendFrom(Ptr<Packet> /* packet */,
                       const Address& /* source */,
                       const Address& /* dest */,
                       uint16_t /* protocol */)
{
    return false;
}

Ptr<Node>
MtcNetDevice::GetNode() const
{
    return m_node;
}

void
MtcNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

void
MtcNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
MtcNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

} // namespace ns3

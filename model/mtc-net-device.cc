// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-net-device.h"

#include "mtc-channel.h"

#include "ns3/mtc-clock.h"
#include "ns3/names.h"
#include "ns3/node.h"
#include "ns3/uinteger.h"

namespace ns3
{

namespace
{

using mtc::DeviceTraces;

/// Connects to one of the DeviceTraces that the channel keeps for a device.
template <auto SOURCE>
class SourceAccessor : public TraceSourceAccessor
{
  public:
    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return With(object, [&](auto& source) { source.ConnectWithoutContext(sink); });
    }

    bool Connect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        return With(object, [&](auto& source) { source.Connect(sink, path); });
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return With(object, [&](auto& source) { source.DisconnectWithoutContext(sink); });
    }

    bool Disconnect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        return With(object, [&](auto& source) { source.Disconnect(sink, path); });
    }

  private:
    template <typename Action>
    static bool With(ObjectBase* object, Action action)
    {
        const auto* device = dynamic_cast<MtcNetDevice*>(object);
        if (!device || !device->GetChannel())
        {
            return false;
        }
        action(StaticCast<MtcChannel>(device->GetChannel())->TracesOf(*device).*SOURCE);
        return true;
    }
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MtcNetDevice);

TypeId
MtcNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MtcNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Mtc")
            .AddAttribute("Mtu",
                          "The size at which IP fragments, bytes",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&MtcNetDevice::m_mtu),
                          MakeUintegerChecker<uint16_t>(68))
            .AddTraceSource("MacTx",
                            "This device was given a packet to send",
                            Create<SourceAccessor<&DeviceTraces::macTx>>(),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "This device passes a packet up to its node",
                            Create<SourceAccessor<&DeviceTraces::macRx>>(),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet that this device was given to send was dropped",
                            Create<SourceAccessor<&DeviceTraces::macTxDrop>>(),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Transmission",
                            "A transmission of this UE or cell has ended and was judged",
                            Create<SourceAccessor<&DeviceTraces::transmission>>(),
                            "ns3::MtcChannel::TransmissionCallback")
            .AddTraceSource("RrcTransition",
                            "This UE, or a UE in this cell, has changed its RRC state",
                            Create<SourceAccessor<&DeviceTraces::rrcTransition>>(),
                            "ns3::MtcChannel::RrcTransitionCallback")
            .AddTraceSource("Mobility",
                            "An event of mobility that concerns this UE or cell",
                            Create<SourceAccessor<&DeviceTraces::mobility>>(),
                            "ns3::MtcChannel::MobilityCallback");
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
    // A script may dispose of the device in mid-run while packets are on their way, so it keeps its
    // node until the channel too is disposed of. It must let go then, because the node's routing
    // tables may hold on to the device.
    if (!m_channel || m_channel->IsDisposed())
    {
        m_node = nullptr;
    }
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
            // The callbacks are copied, because they may dispose of the device.
            if (!m_isRemoved && !m_promiscReceive.IsNull())
            {
                const PromiscReceiveCallback receive = m_promiscReceive;
                receive(this, packet, protocol, from, GetAddress(), PACKET_HOST);
            }
            if (!m_isRemoved)
            {
                const ReceiveCallback receive = m_receive;
                receive(this, packet, protocol, from);
            }
        }));
}

std::string
MtcNetDevice::FindName() const
{
    const auto nameOf = [](Ptr<Object> object) {
        const std::string path = Names::FindPath(object);
        return path.empty() ? path : path.substr(std::string("/Names/").size());
    };
    std::string name = nameOf(const_cast<MtcNetDevice*>(this));
    if (name.empty() && !(name = nameOf(m_node)).empty())
    {
        // The sectors of a site share its node.
        int alike = 0;
        for (uint32_t i = 0; i < m_node->GetNDevices(); ++i)
        {
            alike += m_node->GetDevice(i)->GetInstanceTypeId() == GetInstanceTypeId();
        }
        name += alike > 1 ? '/' + std::to_string(m_ifIndex) : "";
    }
    return name;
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-packet-sender.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::mtc
{

namespace
{

/// The EtherType for local experiments (IEEE 802).
constexpr uint16_t RAW_PROTOCOL = 0x88B5;
constexpr uint16_t DISCARD_PORT = 9;

void
Discard(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
    }
}

/// The interface of `device`, or the node's first if `device` is null. It is -1 if there is none.
template <typename Ip>
int32_t
InterfaceOf(Ptr<Node> node, Ptr<NetDevice> device)
{
    const auto ip = node->GetObject<Ip>();
    return !ip || ip->GetNInterfaces() < 2 ? -1 : device ? ip->GetInterfaceForDevice(device) : 1;
}

/// Opens a socket on `node` that discards what it receives, and returns its address on the
/// interface that InterfaceOf() gives.
Address
Listen(Ptr<Node> node, Ptr<NetDevice> device, bool ipv6)
{
    const int32_t interface =
        ipv6 ? InterfaceOf<Ipv6>(node, device) : InterfaceOf<Ipv4>(node, device);
    Require(interface >= 0,
            "node ",
            node->GetId(),
            " has no address for its UDP traffic: call AssignIpv4 or AssignIpv6");
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->SetRecvCallback(MakeCallback(Discard));
    // Binding may fail harmlessly: then an earlier traffic source already listens on the port.
    if (ipv6)
    {
        socket->Bind(Inet6SocketAddress(Ipv6Address::GetAny(), DISCARD_PORT));
        const auto ip = node->GetObject<Ipv6>();
        return Inet6SocketAddress(
            ip->GetAddress(interface, ip->GetNAddresses(interface) - 1).GetAddress(),
            DISCARD_PORT);
    }
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DISCARD_PORT));
    return InetSocketAddress(node->GetObject<Ipv4>()->GetAddress(interface, 0).GetLocal(),
                             DISCARD_PORT);
}

/// A node lets go of its devices when it is disposed of, and its sockets must not be used then.
bool
IsDisposed(const Node& node)
{
    return node.GetNDevices() == 0;
}

} // namespace

PacketSender::PacketSender(Ptr<MtcChannel> channel,
                           const NetDeviceContainer& ues,
                           const Config& config)
    : m_channel(channel),
      m_ues(ues),
      m_config(config)
{
    if (config.udpPeer)
    {
        OpenSockets();
    }
    if (config.replyShare > 0)
    {
        channel->TraceConnectWithoutContext("PacketOffered",
                                            MakeCallback(&PacketSender::NoteOffered, this));
        channel->TraceConnectWithoutContext("PacketFinished",
                                            MakeCallback(&PacketSender::Reply, this));
    }
    // This event keeps the sender and its sockets alive for as long as they may be called.
    Simulator::ScheduleDestroy(
        Ptr<EventImpl>(MakeAction([self = Ptr<PacketSender>(this)] {}), false));
}

PacketSender::~PacketSender() = default;

Ptr<MtcUeNetDevice>
PacketSender::AsUeOf(const MtcChannel& channel, Ptr<NetDevice> device)
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    Require(ue && ue->GetId() < channel.GetUes().size() && channel.GetUes()[ue->GetId()] == ue,
            "traffic was given a device that is not a UE of this helper");
    return ue;
}

void
PacketSender::OpenSockets()
{
    const auto open = [](Ptr<Node> node) {
        return Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    };
    const auto first = std::find_if(m_ues.Begin(), m_ues.End(), [](Ptr<NetDevice> ue) {
        return !IsDisposed(*ue->GetNode());
    });
    const bool ipv6 = first != m_ues.End() ? InterfaceOf<Ipv4>((*first)->GetNode(), *first) < 0
                                           : InterfaceOf<Ipv4>(m_config.udpPeer, nullptr) < 0;
    const Address peer = Listen(m_config.udpPeer, nullptr, ipv6);
    const Ptr<Socket> peerSocket = open(m_config.udpPeer);
    for (uint32_t i = 0; i < m_ues.GetN(); ++i)
    {
        const Ptr<Node> node = m_ues.Get(i)->GetNode();
        const bool isGone = IsDisposed(*node);
        m_sockets[DOWNLINK].emplace_back(peerSocket,
                                         isGone ? Address() : Listen(node, m_ues.Get(i), ipv6));
        if (m_config.hasUplink || m_config.replyShare > 0)
        {
            m_sockets[UPLINK].emplace_back(isGone ? nullptr : open(node), peer);
        }
    }
}

uint32_t
PacketSender::ContextOf(uint32_t index, Direction direction) const
{
    return (m_config.udpPeer && direction == DOWNLINK ? m_config.udpPeer
                                                      : m_ues.Get(index)->GetNode())
        ->GetId();
}

uint64_t
PacketSender::KeyOf(uint32_t index) const
{
    const uint64_t key = StaticCast<MtcNetDevice>(m_ues.Get(index))->GetDrawKey();
    return key != 0 ? key : index;
}

void
PacketSender::Offer(uint32_t index, Direction direction, uint32_t bytes, double replyDraw)
{
    m_ownId = UINT64_MAX;
    m_ownIsPending = false;
    Send(index, direction, bytes);
    if (m_ownIsPending && replyDraw < m_config.replyShare)
    {
        m_awaited.emplace(m_ownId, index);
    }
}

void
PacketSender::NoteOffered(const MtcPacket& packet)
{
    // A trace sink may send further packets during Offer(), but those have higher ids.
    if (packet.id < m_ownId)
    {
        m_ownId = packet.id;
        m_ownIsPending = true;
    }
}

void
PacketSender::Reply(const MtcPacket& packet)
{
    m_ownIsPending = m_ownIsPending && packet.id != m_ownId;
    if (const auto awaited = m_awaited.extract(packet.id);
        awaited && packet.fate == Fate::Delivered)
    {
        const uint32_t index = awaited.mapped();
        const Direction back = packet.direction == UPLINK ? DOWNLINK : UPLINK;
        Simulator::ScheduleWithContext(
            ContextOf(index, back),
            Time(0),
            MakeAction([this, index, back] { Send(index, back, m_config.replyBytes); }));
    }
}

void
PacketSender::Send(uint32_t index, Direction direction, uint32_t bytes)
{
    const auto packet = Create<Packet>(bytes);
    const auto ue = StaticCast<MtcNetDevice>(m_ues.Get(index));
    if (direction == UPLINK ? ue->IsRemoved() : m_config.udpPeer && IsDisposed(*m_config.udpPeer))
    {
        return;
    }
    // A UE whose node is gone has no address, so its packets go straight to their drop.
    if (m_config.udpPeer && !IsDisposed(*ue->GetNode()))
    {
        const auto& [socket, to] = m_sockets[direction][index];
        socket->SendTo(packet, 0, to);
    }
    else if (direction == UPLINK)
    {
        ue->Send(packet, ue->GetBroadcast(), RAW_PROTOCOL);
    }
    else
    {
        m_channel->SendToUe(packet, ue->GetId(), RAW_PROTOCOL);
    }
}

} // namespace ns3::mtc

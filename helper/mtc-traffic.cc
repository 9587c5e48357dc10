// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-traffic.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/node.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>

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

/// Returns the address of a socket on `node` that takes packets and forgets them.
InetSocketAddress
Listen(Ptr<Node> node)
{
    const auto ip = node->GetObject<Ipv4>();
    Require(ip && ip->GetNInterfaces() > 1,
            "node ",
            node->GetId(),
            " has no IPv4 address for its UDP traffic: call AssignIpv4");
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    // If the port is taken, an earlier source listens there already.
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DISCARD_PORT));
    socket->SetRecvCallback(MakeCallback(Discard));
    return {ip->GetAddress(1, 0).GetLocal(), DISCARD_PORT};
}

class Source : public SimpleRefCount<Source>
{
  public:
    Source(Ptr<MtcChannel> channel,
           const NetDeviceContainer& ues,
           const MtcTraffic& traffic,
           uint32_t number)
        : m_channel(channel),
          m_ues(ues),
          m_traffic(traffic),
          m_draws(channel->GetDraws().For(Purpose::Traffic).For(number))
    {
    }

    void Start()
    {
        if (m_traffic.udpPeer)
        {
            OpenSockets();
        }
        for (uint32_t i = 0; i < m_ues.GetN(); ++i)
        {
            ScheduleNext(i, 0);
        }
    }

  private:
    void OpenSockets()
    {
        const bool uplink = m_traffic.direction == UPLINK;
        const auto open = [](Ptr<Node> node) {
            return Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        };
        const InetSocketAddress peer = Listen(m_traffic.udpPeer);
        const Ptr<Socket> peerSocket = open(m_traffic.udpPeer);
        for (uint32_t i = 0; i < m_ues.GetN(); ++i)
        {
            const Ptr<Node> node = m_ues.Get(i)->GetNode();
            const InetSocketAddress ue = Listen(node);
            m_sockets.emplace_back(uplink ? open(node) : peerSocket, uplink ? peer : ue);
        }
    }

    /// The time to packet `count` of a UE from the one before, in periods.
    double Gap(uint32_t index, uint64_t count) const
    {
        const Draws draws = m_draws.For(index).For(count);
        switch (m_traffic.pattern)
        {
        case MtcTraffic::Poisson:
            return -std::log(draws.Uniform());
        case MtcTraffic::Burst: {
            // The third smallest of six uniform values is Beta(3,4).
            std::array<double, 6> values{};
            for (size_t i = 0; i < values.size(); ++i)
            {
                values[i] = draws.For(i).Uniform();
            }
            std::sort(values.begin(), values.end());
            return count == 0 ? values[2] : INFINITY;
        }
        default:
            return count == 0 ? draws.Uniform() : 1;
        }
    }

    void ScheduleNext(uint32_t index, uint64_t count)
    {
        const double steps = Gap(index, count) * m_traffic.period.GetDouble();
        if (steps >= (m_traffic.stop - Simulator::Now()).GetDouble())
        {
            return;
        }
        const Ptr<Node> sender = m_traffic.udpPeer && m_traffic.direction == DOWNLINK
                                     ? m_traffic.udpPeer
                                     : m_ues.Get(index)->GetNode();
        Simulator::ScheduleWithContext(sender->GetId(),
                                       TimeStep(uint64_t(steps)),
                                       MakeAction([self = Ptr<Source>(this), index, count] {
                                           self->Send(index);
                                           self->ScheduleNext(index, count + 1);
                                       }));
    }

    void Send(uint32_t index)
    {
        const auto packet = Create<Packet>(m_traffic.bytes);
        const auto ue = StaticCast<MtcNetDevice>(m_ues.Get(index));
        if (m_traffic.udpPeer)
        {
            m_sockets[index].first->SendTo(packet, 0, m_sockets[index].second);
        }
        else if (m_traffic.direction == UPLINK)
        {
            ue->Send(packet, ue->GetBroadcast(), RAW_PROTOCOL);
        }
        else
        {
            StaticCast<MtcEnbNetDevice>(m_channel->GetCells()[0])
                ->SendToUe(packet, ue->GetId(), RAW_PROTOCOL);
        }
    }

    Ptr<MtcChannel> m_channel;
    NetDeviceContainer m_ues;
    MtcTraffic m_traffic;
    Draws m_draws;
    std::vector<std::pair<Ptr<Socket>, InetSocketAddress>> m_sockets;
};

} // namespace

void
StartTraffic(Ptr<MtcChannel> channel,
             const NetDeviceContainer& ues,
             const MtcTraffic& traffic,
             uint32_t number)
{
    Require(!traffic.period.IsStrictlyNegative(),
            "a traffic period is negative: use zero for no traffic");
    for (auto ue = ues.Begin(); ue != ues.End(); ++ue)
    {
        const auto device = DynamicCast<MtcNetDevice>(*ue);
        Require(device && device->GetId() < channel->GetUes().size() &&
                    channel->GetUes()[device->GetId()] == device,
                "traffic was given a device that is not a UE of this helper");
    }
    if (!traffic.period.IsZero())
    {
        // By then the script has assigned its streams and addresses.
        After(Time(0), [=] { Create<Source>(channel, ues, traffic, number)->Start(); });
    }
}

} // namespace ns3::mtc

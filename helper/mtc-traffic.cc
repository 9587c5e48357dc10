// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-traffic.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>
#include <queue>
#include <unordered_map>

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

template <typename Ip>
bool
HasAddress(Ptr<Node> node)
{
    const auto ip = node->GetObject<Ip>();
    return ip && ip->GetNInterfaces() > 1;
}

/// Returns the address of a socket on `node` that takes packets and forgets them.
Address
Listen(Ptr<Node> node, bool ipv6)
{
    Require(ipv6 ? HasAddress<Ipv6>(node) : HasAddress<Ipv4>(node),
            "node ",
            node->GetId(),
            " has no address for its UDP traffic: call AssignIpv4 or AssignIpv6");
    const auto socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->SetRecvCallback(MakeCallback(Discard));
    // If the port is taken, an earlier source listens there already.
    if (ipv6)
    {
        socket->Bind(Inet6SocketAddress(Ipv6Address::GetAny(), DISCARD_PORT));
        const auto ip = node->GetObject<Ipv6>();
        return Inet6SocketAddress(ip->GetAddress(1, ip->GetNAddresses(1) - 1).GetAddress(),
                                  DISCARD_PORT);
    }
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DISCARD_PORT));
    return InetSocketAddress(node->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(), DISCARD_PORT);
}

/// Daily for 40% of devices, every two hours for 40%, hourly for 15%, else every half hour.
Time
MarPeriod(double draw)
{
    return Minutes(draw < 0.4 ? 1440 : draw < 0.8 ? 120 : draw < 0.95 ? 60 : 30);
}

/// Pareto with shape 2.5 from 20 bytes, cut off at 200, and compressed headers.
uint32_t
MarBytes(double draw)
{
    return uint32_t(std::min(20 * std::pow(draw, -1 / 2.5), 200.0)) + 29;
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
        if (m_traffic.replyShare > 0)
        {
            m_channel->TraceConnectWithoutContext("PacketOffered",
                                                  MakeCallback(&Source::NoteOffered, this));
            m_channel->TraceConnectWithoutContext("PacketFinished",
                                                  MakeCallback(&Source::Reply, this));
            // This event keeps the source alive for as long as the channel may call it.
            Simulator::ScheduleDestroy(
                Ptr<EventImpl>(MakeAction([self = Ptr<Source>(this)] {}), false));
        }
        for (uint32_t i = 0; i < m_ues.GetN(); ++i)
        {
            if (m_traffic.IsOnFor(i))
            {
                PlanNext(i, 0);
            }
        }
        ScheduleFirst();
    }

  private:
    struct Arrival
    {
        int64_t step; ///< Of ns-3's time
        uint32_t index;
        uint32_t count; ///< Of the UE's earlier packets

        bool operator<(const Arrival& other) const
        {
            return std::tie(step, index) > std::tie(other.step, other.index);
        }
    };

    void OpenSockets()
    {
        const auto open = [](Ptr<Node> node) {
            return Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        };
        const bool ipv6 = !HasAddress<Ipv4>(m_ues.Get(0)->GetNode());
        const Address peer = Listen(m_traffic.udpPeer, ipv6);
        const Ptr<Socket> peerSocket = open(m_traffic.udpPeer);
        for (uint32_t i = 0; i < m_ues.GetN(); ++i)
        {
            const Ptr<Node> node = m_ues.Get(i)->GetNode();
            const Address ue = Listen(node, ipv6);
            m_sockets[DOWNLINK].emplace_back(peerSocket, ue);
            if (m_traffic.direction == UPLINK || m_traffic.replyShare > 0)
            {
                m_sockets[UPLINK].emplace_back(open(node), peer);
            }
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

    MtcTraffic::Own OwnOf(uint32_t index) const
    {
        return m_traffic.own.empty() ? MtcTraffic::Own() : m_traffic.own[index];
    }

    void PlanNext(uint32_t index, uint32_t count)
    {
        const auto ownS = OwnOf(index).periodS;
        const Time period = ownS ? NanoSeconds(std::llround(*ownS * 1e9))
                            : m_traffic.pattern == MtcTraffic::Mar
                                ? MarPeriod(m_draws.For(index).Uniform())
                                : m_traffic.period;
        const double steps = Gap(index, count) * period.GetDouble();
        if (steps < (m_traffic.stop - Simulator::Now()).GetDouble())
        {
            m_arrivals.push({Simulator::Now().GetTimeStep() + int64_t(steps), index, count});
        }
    }

    /// A million waiting events would slow every other event down.
    void ScheduleFirst()
    {
        if (m_arrivals.empty())
        {
            return;
        }
        const Arrival next = m_arrivals.top();
        m_arrivals.pop();
        Simulator::ScheduleWithContext(ContextOf(next.index, m_traffic.direction),
                                       TimeStep(next.step) - Simulator::Now(),
                                       MakeAction([self = Ptr<Source>(this), next] {
                                           self->Offer(next.index, next.count);
                                           // The count wraps round to 1, as 0 stands for the first
                                           // packet.
                                           self->PlanNext(next.index, std::max(next.count + 1, 1U));
                                           self->ScheduleFirst();
                                       }));
    }

    uint32_t ContextOf(uint32_t index, Direction direction) const
    {
        return (m_traffic.udpPeer && direction == DOWNLINK ? m_traffic.udpPeer
                                                           : m_ues.Get(index)->GetNode())
            ->GetId();
    }

    void Offer(uint32_t index, uint64_t count)
    {
        const Draws draws = m_draws.For(index).For(count).For(Purpose::Traffic);
        m_lastOffered = 0;
        Send(index,
             m_traffic.direction,
             OwnOf(index).bytes.value_or(m_traffic.pattern == MtcTraffic::Mar
                                             ? MarBytes(draws.For(0).Uniform())
                                             : m_traffic.bytes));
        if (m_lastOffered != 0 && draws.For(1).Uniform() < m_traffic.replyShare)
        {
            m_awaited.emplace(m_lastOffered, index);
        }
    }

    void NoteOffered(const MtcPacket& packet)
    {
        m_lastOffered = packet.id;
    }

    void Reply(const MtcPacket& packet)
    {
        m_lastOffered = packet.id == m_lastOffered ? 0 : m_lastOffered;
        if (const auto awaited = m_awaited.extract(packet.id);
            awaited && packet.fate == Fate::Delivered)
        {
            const uint32_t index = awaited.mapped();
            const Direction back = m_traffic.direction == UPLINK ? DOWNLINK : UPLINK;
            Simulator::ScheduleWithContext(
                ContextOf(index, back),
                Time(0),
                MakeAction([this, index, back] { Send(index, back, m_traffic.replyBytes); }));
        }
    }

    void Send(uint32_t index, Direction direction, uint32_t bytes)
    {
        const auto packet = Create<Packet>(bytes);
        const auto ue = StaticCast<MtcNetDevice>(m_ues.Get(index));
        if (m_traffic.udpPeer)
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
            StaticCast<MtcEnbNetDevice>(m_channel->GetCells()[0])
                ->SendToUe(packet, ue->GetId(), RAW_PROTOCOL);
        }
    }

    Ptr<MtcChannel> m_channel;
    NetDeviceContainer m_ues;
    MtcTraffic m_traffic;
    Draws m_draws;
    std::priority_queue<Arrival> m_arrivals;                               ///< The next of each UE
    std::array<std::vector<std::pair<Ptr<Socket>, Address>>, 2> m_sockets; ///< By direction
    uint64_t m_lastOffered{0}; ///< 0 once that packet is finished
    std::unordered_map<uint64_t, uint32_t>
        m_awaited; ///< The UEs of packets that are to be answered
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
    Require(traffic.own.empty() || traffic.own.size() == ues.GetN(),
            "traffic has own values for ",
            traffic.own.size(),
            " UEs: use one for each");
    bool any = false;
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        const auto device = DynamicCast<MtcNetDevice>(ues.Get(i));
        Require(device && device->GetId() < channel->GetUes().size() &&
                    channel->GetUes()[device->GetId()] == device,
                "traffic was given a device that is not a UE of this helper");
        if (traffic.IsOnFor(i))
        {
            any = true;
            StaticCast<MtcUeNetDevice>(device)->NoteTraffic(traffic.direction);
        }
    }
    if (any)
    { // By then the script has assigned its streams and addresses.
        After(Time(0), [=] { Create<Source>(channel, ues, traffic, number)->Start(); });
    }
}

} // namespace ns3::mtc

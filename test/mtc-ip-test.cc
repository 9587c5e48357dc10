// SPDX-License-Identifier: GPL-2.0-only

// ns-3's IP stack and applications over the NetDevices.

#include "mtc-test-rig.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/ipv6.h"
#include "ns3/mtc-clock.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-ip", SYSTEM);

void
Read(std::string* received, Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        std::ostringstream bytes;
        packet->CopyData(&bytes, packet->GetSize());
        *received += bytes.str();
    }
}

void
AcceptText(std::string* received, Ptr<Socket> socket, const Address& /* from */)
{
    socket->SetRecvCallback(MakeBoundCallback(Read, received));
}

void
Transfer(bool ce, Direction direction, size_t bytes, bool ipv6)
{
    Rig rig;
    const NetDeviceContainer ue = ce ? rig.AddCe({148}) : rig.AddNormal({130});
    const Ipv4Address address = rig.mtc.AssignIpv4(rig.cells.Get(0), ue).GetAddress(0);
    const Ipv6Address address6 = rig.mtc.AssignIpv6(rig.cells.Get(0), ue).GetAddress(0, 1);
    const Ipv6Address gateway6 =
        rig.cells.Get(0)->GetNode()->GetObject<Ipv6>()->GetAddress(1, 1).GetAddress();
    const auto open = [](Ptr<NetDevice> device) {
        return Socket::CreateSocket(device->GetNode(), TcpSocketFactory::GetTypeId());
    };
    const Ptr<Socket> sender = open(direction == UPLINK ? ue.Get(0) : rig.cells.Get(0));
    const Ptr<Socket> receiver = open(direction == UPLINK ? rig.cells.Get(0) : ue.Get(0));

    std::string sent;
    while (sent.size() < bytes)
    {
        sent += Text(sent.size(), ' ');
    }
    std::string received;
    receiver->Bind(ipv6 ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), 80))
                        : InetSocketAddress(Ipv4Address::GetAny(), 80));
    receiver->Listen();
    receiver->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeBoundCallback(AcceptText, &received));
    At(1, [&] {
        sender->Connect(
            ipv6 ? Address(Inet6SocketAddress(direction == UPLINK ? gateway6 : address6, 80))
                 : InetSocketAddress(direction == UPLINK ? Ipv4Address("7.0.0.1") : address, 80));
        sender->Send(reinterpret_cast<const uint8_t*>(sent.data()), sent.size(), 0);
    });
    const Log log = rig.Run(120000);
    EXPECT_GT(log.Count(Outcome::Failed), 0);
    EXPECT_EQ(received.size(), sent.size());
    EXPECT(received == sent);
}

MTC_PROFILES_TEST(TcpTransfersArriveIntactDespiteErrors)
{
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        for (bool ipv6 : {false, true})
        {
            Transfer(false, direction, 120000, ipv6);
            Transfer(true, direction, 20000, ipv6);
        }
    }
}

void
ExpectUdp(bool ipv6)
{
    Rig rig;
    const NetDeviceContainer ues = rig.AddCe({140}, 3);
    ipv6 ? void(rig.mtc.AssignIpv6(rig.cells.Get(0), ues))
         : void(rig.mtc.AssignIpv4(rig.cells.Get(0), ues));
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.mtc.InstallTraffic(ues.Get(1),
                               {direction,
                                Seconds(1),
                                32,
                                Seconds(2),
                                MtcTraffic::Periodic,
                                rig.cells.Get(0)->GetNode()});
    }
    const Log log = rig.Run(10000);
    EXPECT_EQ(log.offered.size(), 4U);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        EXPECT_EQ(log.DeliveredBytes(direction, 1, 2), 2 * (32 + 8 + (ipv6 ? 40 : 20)));
    }
}

MTC_PROFILES_TEST(UdpTrafficReachesTheRightUeAndNothingElseIsSent)
{
    ExpectUdp(false);
    ExpectUdp(true);
}

} // namespace

} // namespace ns3::mtc::test

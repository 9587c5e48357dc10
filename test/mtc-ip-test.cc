// SPDX-License-Identifier: GPL-2.0-only

// ns-3's IP stack and applications over the NetDevices.

#include "mtc-test-rig.h"

#include "ns3/inet-socket-address.h"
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
Accept(std::string* received, Ptr<Socket> socket, const Address& /* from */)
{
    socket->SetRecvCallback(MakeBoundCallback(Read, received));
}

void
Transfer(bool ce, Direction direction, size_t bytes)
{
    Rig rig;
    const NetDeviceContainer ue = ce ? rig.AddCe({148}) : rig.AddNormal({130});
    const Ipv4Address address = rig.mtc.AssignIpv4(rig.cells.Get(0), ue).GetAddress(0);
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
    receiver->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
    receiver->Listen();
    receiver->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeBoundCallback(Accept, &received));
    At(1, [&] {
        sender->Connect(
            InetSocketAddress(direction == UPLINK ? Ipv4Address("7.0.0.1") : address, 80));
        sender->Send(reinterpret_cast<const uint8_t*>(sent.data()), sent.size(), 0);
    });
    const Log log = rig.Run(120000);
    EXPECT_GT(log.Count(Outcome::Failed), 0);
    EXPECT_EQ(received.size(), sent.size());
    EXPECT(received == sent);
}

MTC_TEST(TcpTransfersArriveIntactDespiteErrors)
{
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        Transfer(false, direction, 120000);
        Transfer(true, direction, 20000);
    }
}

MTC_TEST(UdpTrafficReachesTheRightUe)
{
    Rig rig;
    const NetDeviceContainer ues = rig.AddCe({140}, 3);
    rig.mtc.AssignIpv4(rig.cells.Get(0), ues);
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
    const Log log = rig.Run(3000);
    EXPECT_EQ(log.offered.size(), 4U);
    EXPECT_EQ(log.DeliveredBytes(DOWNLINK, 1, 2), 2 * (32 + 8 + 20));
    EXPECT_EQ(log.DeliveredBytes(UPLINK, 1, 2), 2 * (32 + 8 + 20));
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The applications of ns-3 over a UE.

#ifdef MTC_HAVE_OPTIONAL_MODULES

#include "mtc-script.h"

#include "ns3/dhcp-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/radvd-helper.h"
#include "ns3/three-gpp-http-client.h"
#include "ns3/three-gpp-http-helper.h"
#include "ns3/udp-echo-helper.h"
#include "ns3/udp-server.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-applications", SYSTEM);

/// A phone and its gateway, with IPv4.
struct Phone : Script
{
    /// Installs an application such as "UdpServer[Port=9]".
    static Ptr<Application> Install(Ptr<NetDevice> device, const std::string& description)
    {
        ObjectFactory factory;
        std::istringstream("ns3::" + description) >> factory;
        const auto application = factory.Create<Application>();
        device->GetNode()->AddApplication(application);
        return application;
    }

    int Delivered(Direction direction) const
    {
        return int(std::count_if(finished.begin(), finished.end(), [=](const MtcPacket& packet) {
            return packet.fate == Fate::Delivered && packet.direction == direction;
        }));
    }

    Ptr<NetDevice> gateway{mtc.InstallEnbs(NodeContainer(1)).Get(0)};
    Ptr<NetDevice> ue{mtc.InstallNormalUes(NodeContainer(1), {100}).Get(0)};
    Ipv4InterfaceContainer interfaces{mtc.AssignIpv4(gateway, ue)};
};

void
CountPacket(uint32_t* bytes, Ptr<const Packet> packet, const Address& /* from */)
{
    *bytes += packet->GetSize();
}

MTC_TEST(SourcesReachAPacketSinkInBothDirections)
{
    const std::tuple<const char*, const char*, uint32_t> sources[] = {
        {"OnOffApplication[MaxBytes=5120]", "Udp", 5120},
        {"BulkSendApplication[MaxBytes=50000]", "Tcp", 50000},
        {"UdpClient[MaxPackets=3|PacketSize=100]", "Udp", 300},
        {"UdpEchoClient[MaxPackets=2|PacketSize=100]", "Udp", 200},
        {"UdpTraceClient", "Udp", 0}};
    for (const auto& [source, protocol, expected] : sources)
    {
        for (bool isUplink : {true, false})
        {
            Phone net;
            const InetSocketAddress to(isUplink ? "7.0.0.1" : "7.0.0.2", 9);
            const auto sink =
                Phone::Install(isUplink ? net.gateway : net.ue,
                               Text("PacketSink[Protocol=ns3::", protocol, "SocketFactory]"));
            sink->SetAttribute("Local", AddressValue(to));
            uint32_t bytes = 0;
            sink->TraceConnectWithoutContext("Rx", MakeBoundCallback(CountPacket, &bytes));
            const auto sender = Phone::Install(isUplink ? net.ue : net.gateway, source);
            if (!sender->SetAttributeFailSafe("Remote", AddressValue(to)))
            {
                sender->SetAttribute("RemoteAddress", AddressValue(to));
            }
            sender->SetStopTime(Seconds(4));
            Script::Run(5);
            EXPECT(expected > 0 ? bytes == expected : bytes > 0);
            EXPECT_EQ(size_t(net.Count(DropCause::None)), net.offered.size());
        }
    }
}

MTC_TEST(ServersAnswerTheirClients)
{
    Phone net;
    UdpEchoServerHelper(7).Install(net.gateway->GetNode());
    Phone::Install(net.ue, "UdpEchoClient[MaxPackets=2]")
        ->SetAttribute("RemoteAddress", AddressValue(InetSocketAddress("7.0.0.1", 7)));
    const auto server = DynamicCast<UdpServer>(Phone::Install(net.gateway, "UdpServer[Port=9]"));
    Phone::Install(net.ue, "UdpClient[MaxPackets=3]")
        ->SetAttribute("RemoteAddress", AddressValue(InetSocketAddress("7.0.0.1", 9)));
    Script::Run(4);
    EXPECT_EQ(net.Delivered(DOWNLINK), 2);
    EXPECT_EQ(server->GetReceived(), 3U);
}

MTC_TEST(AWebPageLoads)
{
    Phone net;
    ThreeGppHttpServerHelper(Ipv4Address("7.0.0.1")).Install(net.gateway->GetNode());
    const auto client = DynamicCast<ThreeGppHttpClient>(
        ThreeGppHttpClientHelper(Ipv4Address("7.0.0.1")).Install(net.ue->GetNode()).Get(0));
    for (int step = 0; step < 600 && client->GetState() != ThreeGppHttpClient::READING; ++step)
    {
        Script::Run(0.1);
    }
    EXPECT_EQ(client->GetStateString(), "READING");
}

MTC_TEST(AnApplicationOutlivesItsDevice)
{
    Phone net;
    Phone::Install(net.ue, "UdpClient[MaxPackets=5]")
        ->SetAttribute("RemoteAddress", AddressValue(InetSocketAddress("7.0.0.1", 9)));
    Phone::Install(net.gateway, "UdpServer[Port=9]");
    After(Seconds(1.5), [&] { net.ue->Dispose(); });
    Script::Run(6);
    EXPECT_EQ(net.Count(DropCause::None), 2);
    EXPECT_EQ(net.Count(DropCause::Removed), 3);
}

MTC_TEST(PingIsAnswered)
{
    Phone net;
    TypeId type;
    const bool isOld = TypeId::LookupByNameFailSafe("ns3::V4Ping", &type);
    Phone::Install(net.ue, isOld ? "V4Ping[Remote=7.0.0.1]" : "Ping")
        ->SetAttributeFailSafe("Destination", AddressValue(Ipv4Address("7.0.0.1")));
    Script::Run(2.5);
    EXPECT_EQ(net.Delivered(DOWNLINK), 3);
}

MTC_TEST(DhcpOffersAndRouterAdvertisementsAreDroppedWithARecord)
{
    Phone net;
    net.mtc.AssignIpv6(net.gateway, net.ue);
    RadvdHelper radvd;
    radvd.AddAnnouncedPrefix(1, Ipv6Address("2001:db8::"), 64);
    radvd.Install(net.gateway->GetNode());
    Script::Run(2);
    const int advertisements = net.Count(DropCause::Multicast);
    EXPECT_GT(advertisements, 0);
    Phone::Install(net.gateway,
                   "DhcpServer[PoolAddresses=7.0.0.0|PoolMask=255.0.0.0|FirstAddress=7.0.0.10|"
                   "LastAddress=7.0.0.20]");
    DhcpHelper().InstallDhcpClient(net.mtc.InstallNormalUes(net.ue->GetNode(), {100}));
    Script::Run(2);
    EXPECT_GT(net.Delivered(UPLINK), 0);
    EXPECT_GT(net.Count(DropCause::Multicast), advertisements);
    EXPECT_EQ(net.finished.size(), net.offered.size());
}

} // namespace

} // namespace ns3::mtc::test

#endif

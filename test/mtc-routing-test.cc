// SPDX-License-Identifier: GPL-2.0-only

// IP routing, ranges of addresses, and packets that are for no UE.

#include "mtc-script.h"

#include "ns3/boolean.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/ipv6-list-routing-helper.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/point-to-point-epc-helper.h"
#include "ns3/rip-helper.h"
#include "ns3/ripng-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/udp-socket-factory.h"

#ifdef MTC_HAVE_OPTIONAL_MODULES
#include "ns3/aodv-helper.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsr-helper.h"
#include "ns3/dsr-main-helper.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/olsr-helper.h"

// The leak sanitizer defines these, if the program has it.
extern "C" __attribute__((weak)) void __lsan_disable(); // NOLINT
extern "C" __attribute__((weak)) void __lsan_enable();  // NOLINT
#endif

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-routing", SYSTEM);

constexpr uint16_t PORT = 7;

void
CountPackets(int* packets, Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        ++*packets;
    }
}

/// A gateway with a cell and two phones, and a host.
struct Internet : Script
{
    /// Joins two nodes with a wire, and returns the address of the second.
    static Ipv4Address Wire(Ptr<Node> a, Ptr<Node> b, const char* network)
    {
        return Ipv4AddressHelper(network, "255.255.255.0")
            .Assign(SimpleNetDeviceHelper().Install(NodeContainer(a, b)))
            .GetAddress(1);
    }

    /// Sends one datagram, and returns how many arrive within `seconds`.
    static int Send(Ptr<Node> from,
                    Ptr<Node> to,
                    const Address& address,
                    uint32_t bytes = 20,
                    double seconds = 1)
    {
        const bool ipv6 = Ipv6Address::IsMatchingType(address);
        int packets = 0;
        const auto sink = Socket::CreateSocket(to, UdpSocketFactory::GetTypeId());
        sink->Bind(ipv6 ? Address(Inet6SocketAddress(Ipv6Address::GetAny(), PORT))
                        : InetSocketAddress(Ipv4Address::GetAny(), PORT));
        sink->SetRecvCallback(MakeBoundCallback(CountPackets, &packets));
        const auto source = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
        source->SetAllowBroadcast(true);
        After(Seconds(0.1), [&] {
            source->SendTo(
                Create<Packet>(bytes),
                0,
                ipv6 ? Address(Inet6SocketAddress(Ipv6Address::ConvertFrom(address), PORT))
                     : InetSocketAddress(Ipv4Address::ConvertFrom(address), PORT));
        });
        Run(seconds);
        sink->Close();
        return packets;
    }

    /// The arrivals of a packet from the host to a UE, from that UE to the host, and from UE to UE.
    std::string Arrivals(Ipv4Address ofHost, const Ipv4InterfaceContainer& ofUes) const
    {
        const int down = Send(host, nodes.Get(0), ofUes.GetAddress(0));
        const int up = Send(nodes.Get(0), host, ofHost);
        return Text(down, up, Send(nodes.Get(0), nodes.Get(1), ofUes.GetAddress(1)));
    }

    Ptr<Node> host{CreateObject<Node>()};
    Ptr<Node> router{CreateObject<Node>()};
    NodeContainer nodes{2};
    NetDeviceContainer cell{mtc.InstallEnbs(NodeContainer(1))};
    Ptr<NetDevice> gateway{mtc.InstallGateway(router)};
    NetDeviceContainer ues{mtc.InstallNormalUes(nodes, {100})};
};

InternetStackHelper
StackWith(const Ipv4RoutingHelper& routing)
{
    InternetStackHelper stack;
    stack.SetRoutingHelper(routing);
    return stack;
}

MTC_TEST(GlobalRoutingReachesUesWheneverItIsPopulated)
{
    enum
    {
        NoStack,
        DefaultStack,
        OnlyGlobal
    };

    for (int stackOfUes : {NoStack, DefaultStack, OnlyGlobal})
    {
        for (bool isPopulatedFirst : {false, true})
        {
            Internet net;
            const InternetStackHelper stack = stackOfUes == OnlyGlobal
                                                  ? StackWith(Ipv4GlobalRoutingHelper())
                                                  : InternetStackHelper();
            stack.Install(stackOfUes == NoStack ? NodeContainer(net.host, net.router)
                                                : NodeContainer::GetGlobal());
            const Ipv4Address host = Internet::Wire(net.router, net.host, "1.0.0.0");
            if (isPopulatedFirst)
            {
                Ipv4GlobalRoutingHelper::PopulateRoutingTables();
            }
            const Ipv4InterfaceContainer ues = net.mtc.AssignIpv4(net.gateway, net.ues);
            if (!isPopulatedFirst)
            {
                Ipv4GlobalRoutingHelper::PopulateRoutingTables();
            }
            EXPECT_EQ(Text(stackOfUes, isPopulatedFirst, ':', net.Arrivals(host, ues)),
                      Text(stackOfUes, isPopulatedFirst, ":111"));
        }
    }
}

MTC_TEST(GlobalRoutingHandlesThousandsOfUes)
{
    Internet net;
    net.ues.Add(net.mtc.InstallCeUes(NodeContainer(2000), {120}));
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.InstallAll();
    const Ipv4Address host = Internet::Wire(net.router, net.host, "1.0.0.0");
    const Ipv4InterfaceContainer ues = net.mtc.AssignIpv4(net.gateway, net.ues);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    EXPECT_EQ(net.Arrivals(host, ues), "111");
}

MTC_TEST(ALanBehindAUeIsReached)
{
    for (bool isWiredFirst : {false, true})
    {
        Internet net;
        const auto behind = CreateObject<Node>();
        InternetStackHelper().InstallAll();
        const Ipv4Address host = Internet::Wire(net.router, net.host, "1.0.0.0");
        Ipv4Address inLan =
            isWiredFirst ? Internet::Wire(net.nodes.Get(0), behind, "192.168.0.0") : Ipv4Address();
        net.mtc.AssignIpv4(net.gateway, net.ues);
        inLan = isWiredFirst ? inLan : Internet::Wire(net.nodes.Get(0), behind, "192.168.0.0");
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        EXPECT_EQ(Internet::Send(net.host, behind, inLan), 1);
        EXPECT_EQ(Internet::Send(behind, net.host, host), 1);
        EXPECT_EQ(Internet::Send(net.host, net.nodes.Get(0), Ipv4Address("192.168.0.1")), 1);
        net.mtc.InstallTraffic(
            net.ues.Get(0),
            {DOWNLINK, Seconds(1), 20, Seconds(4), MtcTraffic::Periodic, net.host});
        Script::Run(2);
        EXPECT_EQ(net.Count(DropCause::None), 4);
    }
}

/// Gives the UEs this routing. Returns the error, or the arrivals and the warnings.
std::string
TryOnUes(const InternetStackHelper& stack)
{
    Internet net;
    stack.Install(net.nodes);
    Ipv4InterfaceContainer ues;
    if (const std::string refusal =
            Refusal([&] { ues = net.mtc.AssignIpv4(net.gateway, net.ues); });
        refusal != "accepted")
    {
        Script::Run(0.01); // RIP cannot be disposed of unless it has started.
        return refusal;
    }
    InternetStackHelper().Install(net.host);
    const Ipv4Address host = Internet::Wire(net.router, net.host, "1.0.0.0");
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    const std::string arrivals = net.Arrivals(host, ues);
    return arrivals + net.Warnings();
}

void
ExpectNeedsStaticRouting(const Ipv4RoutingHelper& routing, bool takesEveryPacket)
{
    EXPECT_CONTAINS(TryOnUes(StackWith(routing)), "behind an Ipv4StaticRoutingHelper");
    Ipv4ListRoutingHelper list;
    list.Add(routing, 10);
    EXPECT_CONTAINS(TryOnUes(StackWith(list)),
                    takesEveryPacket ? "give static routing a higher priority" : "111");
    list.Add(Ipv4StaticRoutingHelper(), 20);
    EXPECT_EQ(TryOnUes(StackWith(list)), "111");
}

MTC_TEST(RipAndAnEmptyListGetStaticRouting)
{
    ExpectNeedsStaticRouting(RipHelper(), false);
    EXPECT_EQ(TryOnUes(StackWith(Ipv4ListRoutingHelper())), "111");
}

MTC_TEST(AStackWithoutRoutingGetsStaticRouting)
{
    Internet net;
    for (const char* type : {"ArpL3Protocol",
                             "Ipv4L3Protocol",
                             "Icmpv4L4Protocol",
                             "TrafficControlLayer",
                             "UdpL4Protocol"})
    {
        net.nodes.Get(0)->AggregateObject(ObjectFactory(Text("ns3::", type)).Create());
    }
    const Ipv4Address address = net.mtc.AssignIpv4(net.gateway, net.ues).GetAddress(0);
    EXPECT_EQ(Internet::Send(net.router, net.nodes.Get(0), address), 1);
    EXPECT_EQ(Internet::Send(net.nodes.Get(0), net.router, Ipv4Address("7.0.0.1")), 1);
}

MTC_TEST(Ipv6RoutingWorksOrIsRefused)
{
    for (bool isInList : {false, true})
    {
        Internet net;
        Ipv6ListRoutingHelper list;
        list.Add(RipNgHelper(), 0);
        InternetStackHelper stack;
        isInList ? stack.SetRoutingHelper(list) : stack.SetRoutingHelper(RipNgHelper());
        stack.Install(net.nodes);
        EXPECT_CONTAINS(Refusal([&] {
                            const Ipv6Address to =
                                net.mtc.AssignIpv6(net.gateway, net.ues).GetAddress(1, 1);
                            EXPECT_EQ(Internet::Send(net.nodes.Get(0), net.nodes.Get(1), to), 1);
                        }),
                        isInList ? "accepted" : "behind an Ipv6StaticRoutingHelper");
        Script::Run(0.01);
    }
}

#ifdef MTC_HAVE_OPTIONAL_MODULES

MTC_TEST(AdHocRoutingNeedsStaticRoutingBesideIt)
{
    ExpectNeedsStaticRouting(OlsrHelper(), false);
    ExpectNeedsStaticRouting(AodvHelper(), true);
    ExpectNeedsStaticRouting(DsdvHelper(), true);
}

MTC_TEST(DsrGetsAWarning)
{
    Internet net;
    InternetStackHelper().Install(net.nodes);
    net.mtc.AssignIpv4(net.gateway, net.ues);
    // A node with DSR is never freed, so the leak check leaves this case out.
    __lsan_disable ? __lsan_disable() : void();
    DsrHelper dsr;
    DsrMainHelper().Install(dsr, net.nodes);
    Script::Run(0.1);
    __lsan_enable ? __lsan_enable() : void();
    EXPECT_CONTAINS(net.Warnings(), "DsrRouting takes the packets of node 2");
}

MTC_TEST(NixVectorRoutingDelivers)
{
    for (bool isOnUes : {true, false})
    {
        Internet net;
        net.mtc.InstallEnbs(net.router);
        StackWith(Ipv4NixVectorHelper())
            .Install(isOnUes ? NodeContainer::GetGlobal() : NodeContainer(net.host, net.router));
        const Ipv4Address host = Internet::Wire(net.router, net.host, "1.0.0.0");
        EXPECT_CONTAINS(Refusal([&] {
                            EXPECT_EQ(net.Arrivals(host, net.mtc.AssignIpv4(net.gateway, net.ues)),
                                      "111");
                        }),
                        isOnUes ? "accepted" : "install Nix-vector routing on the UEs too");
    }
}

MTC_TEST(NixVectorRoutingDeliversIpv6)
{
    Internet net;
    net.mtc.InstallEnbs(net.router);
    InternetStackHelper stack;
    stack.SetRoutingHelper(Ipv6NixVectorHelper());
    stack.InstallAll();
    const Ipv6Address to = net.mtc.AssignIpv6(net.gateway, net.ues).GetAddress(1, 1);
    EXPECT_EQ(Internet::Send(net.router, net.nodes.Get(1), to), 1);
    EXPECT_EQ(Internet::Send(net.nodes.Get(0), net.nodes.Get(1), to), 1);
}

#endif

MTC_TEST(EachNetworkGetsARangeOfItsOwn)
{
    Internet first;
    Internet second;
    Internet third;
    third.mtc.SetIpv4Base("100.64.0.0", "255.255.255.252");
    third.mtc.SetIpv6Base("2001:db8::");
    EXPECT_EQ(first.mtc.AssignIpv4(first.gateway, first.ues).GetAddress(0), Ipv4Address("7.0.0.2"));
    EXPECT_EQ(second.mtc.AssignIpv4(second.gateway, second.ues).GetAddress(0),
              Ipv4Address("8.0.0.2"));
    EXPECT_EQ(third.mtc.AssignIpv4(third.gateway, third.ues.Get(0)).GetAddress(0),
              Ipv4Address("100.64.0.2"));
    EXPECT_CONTAINS(Refusal([&] { third.mtc.AssignIpv4(third.gateway, third.ues.Get(1)); }),
                    "no address left in 100.64.0.0/30");
    EXPECT_CONTAINS(Refusal([&] { first.mtc.SetIpv4Base("9.0.0.0", "255.0.0.0"); }), "too late");
    EXPECT_CONTAINS(Refusal([&] { first.mtc.SetIpv6Base("2001:db8::", 48); }), "64 bits");
    for (const auto& [net, prefix] :
         {std::pair(&first, "7777:f00d::"), {&second, "7777:f00d:0:1::"}, {&third, "2001:db8::"}})
    {
        const Ipv6Address address = net->mtc.AssignIpv6(net->gateway, net->ues).GetAddress(0, 1);
        EXPECT_EQ(address.CombinePrefix(Ipv6Prefix(64)), Ipv6Address(prefix));
        EXPECT_EQ(Internet::Send(net->router, net->nodes.Get(0), address), 1);
    }
    EXPECT_EQ(Internet::Send(second.router, second.nodes.Get(0), Ipv4Address("8.0.0.2")), 1);
    EXPECT_EQ(third.Warnings(), "");
}

MTC_TEST(TheEpcOfLteMayComeFirstOrLast)
{
    for (bool isFirst : {true, false})
    {
        Internet net;
        auto epc = isFirst ? CreateObject<PointToPointEpcHelper>() : nullptr;
        const Ipv4Address address = net.mtc.AssignIpv4(net.gateway, net.ues).GetAddress(0);
        epc = isFirst ? epc : CreateObject<PointToPointEpcHelper>();
        EXPECT_EQ(address, Ipv4Address(isFirst ? "8.0.0.2" : "7.0.0.2"));
        EXPECT_EQ(Internet::Send(net.router, net.nodes.Get(0), address), 1);
        EXPECT_EQ(net.Warnings().find("call SetIpv4Base") == std::string::npos, isFirst);
        epc->Dispose();
    }
}

MTC_TEST(APacketForNoSingleUeHasARecord)
{
    Internet net;
    const Ptr<MtcRecorder> recorder = net.mtc.EnableSummary();
    net.mtc.AssignIpv4(net.gateway, net.ues);
    net.mtc.AssignIpv6(net.gateway, net.ues);
    Script::Run(10);
    EXPECT_EQ(net.offered.size(), 0U);
    const Ptr<Node> ue = net.nodes.Get(0);
    EXPECT_EQ(Internet::Send(net.router, ue, Ipv4Address("7.0.0.99")), 0);
    EXPECT_EQ(Internet::Send(net.router, ue, Ipv6Address("7777:f00d::99")), 0);
    EXPECT_EQ(net.Count(DropCause::NoRoute), 2);
    EXPECT_EQ(Internet::Send(net.router, ue, Ipv4Address("7.255.255.255")), 0);
    EXPECT_EQ(Internet::Send(net.router, ue, Ipv4Address::GetBroadcast()), 0);
    net.gateway->Send(Create<Packet>(3), net.gateway->GetBroadcast(), 0x0800);
    EXPECT_EQ(net.Count(DropCause::Multicast), 3);
    EXPECT_EQ(net.finished.at(0).ueId, MtcChannel::NO_UE);
    EXPECT_EQ(Internet::Send(ue, net.router, Ipv6Address("ff0e::1")), 0);
    EXPECT_EQ(net.Count(DropCause::Multicast), 4);
    EXPECT_EQ(Internet::Send(ue, net.router, Ipv4Address::GetBroadcast()), 1);
    EXPECT_EQ(net.offered.size(), net.finished.size());
}

MTC_TEST(APacketSocketReachesAnotherUe)
{
    Internet net;
    PacketSocketHelper().Install(net.nodes);
    std::array<Ptr<Socket>, 2> sockets;
    PacketSocketAddress address;
    address.SetSingleDevice(0);
    address.SetProtocol(1);
    for (uint32_t i : {0, 1})
    {
        sockets[i] = Socket::CreateSocket(net.nodes.Get(i), PacketSocketFactory::GetTypeId());
        sockets[i]->Bind(address);
    }
    address.SetPhysicalAddress(net.ues.Get(1)->GetAddress());
    sockets[0]->SendTo(Create<Packet>(33), 0, address);
    Script::Run(1);
    Address from;
    const Ptr<Packet> packet = sockets[1]->RecvFrom(from);
    EXPECT(packet && packet->GetSize() == 33);
    EXPECT(packet && PacketSocketAddress::ConvertFrom(from).GetPhysicalAddress() ==
                         net.ues.Get(0)->GetAddress());
    EXPECT_EQ(net.Count(DropCause::None), 2);
}

MTC_TEST(SlowPacketsGetOneWarningForEachTimeout)
{
    for (bool isSetByScript : {false, true})
    {
        Internet net;
        const NetDeviceContainer meter = net.mtc.InstallCeUes(NodeContainer(1), {120});
        const Ptr<Node> node = meter.Get(0)->GetNode();
        net.mtc.Set("Sleep", StringValue("Psm"));
        InternetStackHelper().Install(node);
        if (isSetByScript)
        {
            node->GetObject<Ipv4>()->SetAttribute("FragmentExpirationTimeout",
                                                  TimeValue(Seconds(20)));
        }
        const Ipv4Address address = net.mtc.AssignIpv4(net.gateway, meter).GetAddress(0);
        TimeValue timeout;
        node->GetObject<Ipv4>()->GetAttribute("FragmentExpirationTimeout", timeout);
        EXPECT_EQ(timeout.Get(), Seconds(isSetByScript ? 20 : 3600));
        FlowMonitorHelper flows;
        flows.InstallAll();
        // The two fragments wait for 40 s, until the meter wakes to send.
        After(Seconds(40),
              [&] { meter.Get(0)->Send(Create<Packet>(1), net.gateway->GetAddress(), 1); });
        EXPECT_EQ(Internet::Send(net.router, node, address, 1600, 50), 1);
        EXPECT_EQ(net.warnings.messages.size(), 1U + isSetByScript);
        EXPECT_CONTAINS(net.Warnings(), "raise ns3::FlowMonitor::MaxPerHopDelay");
        EXPECT_EQ(net.Warnings().find("ns3::Ipv4L3Protocol::FragmentExpirationTimeout") !=
                      std::string::npos,
                  isSetByScript);
    }
}

} // namespace

} // namespace ns3::mtc::test

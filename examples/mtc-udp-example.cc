// SPDX-License-Identifier: GPL-2.0-only

// A remote host exchanges UDP with a phone and with a meter in a basement, seen by FlowMonitor.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-module.h"
#include "ns3/internet-module.h"
#include "ns3/mtc-helper.h"
#include "ns3/point-to-point-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine flags(__FILE__);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);

    NodeContainer host(1);
    NodeContainer site(1);
    NodeContainer ueNodes(2);
    MtcHelper mtc;
    NetDeviceContainer cell = mtc.InstallEnbs(site);
    NetDeviceContainer ues = mtc.InstallNormalUes(ueNodes.Get(0), {110});
    ues.Add(mtc.InstallCeUes(ueNodes.Get(1), {155}));
    mtc.AssignIpv4(cell.Get(0), ues);
    mtc.AssignStreams(0);

    // A link with a delay of 10 ms connects the host to the cell's node.
    InternetStackHelper().Install(host);
    PointToPointHelper backhaul;
    backhaul.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    backhaul.SetChannelAttribute("Delay", StringValue("10ms"));
    Ipv4InterfaceContainer wire = Ipv4AddressHelper("1.0.0.0", "255.0.0.0")
                                      .Assign(backhaul.Install(host.Get(0), site.Get(0)));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(wire.Get(0).first)
        ->SetDefaultRoute(wire.GetAddress(1), 1);

    // Each UE sends ten reports, and the host sends each one back.
    UdpEchoServerHelper(7).Install(host);
    UdpEchoClientHelper reporter(wire.GetAddress(0), 7);
    reporter.SetAttribute("MaxPackets", UintegerValue(10));
    reporter.SetAttribute("Interval", StringValue("2s"));
    reporter.SetAttribute("PacketSize", UintegerValue(32));
    reporter.Install(ueNodes);

    FlowMonitorHelper monitors;
    Ptr<FlowMonitor> monitor = monitors.InstallAll();
    Simulator::Stop(Seconds(30));
    Simulator::Run();

    bool complete = monitor->GetFlowStats().size() == 4;
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        const auto ends = DynamicCast<Ipv4FlowClassifier>(monitors.GetClassifier())->FindFlow(id);
        std::cout << ends.sourceAddress << " > " << ends.destinationAddress << ": "
                  << flow.rxPackets << " of " << flow.txPackets << " packets, mean delay "
                  << flow.delaySum.GetMilliSeconds() / std::max(flow.rxPackets, 1U) << " ms\n";
        complete = complete && flow.rxPackets == flow.txPackets;
    }
    Simulator::Destroy();
    return complete ? 0 : 1;
}

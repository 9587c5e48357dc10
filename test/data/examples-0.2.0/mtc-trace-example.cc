// SPDX-License-Identifier: GPL-2.0-only

// UDP over IPv4 or IPv6 into pcap files, in a run that ConfigStore can save and repeat:
//   --ns3::ConfigStore::Filename=run.txt --ns3::ConfigStore::Mode=Save, and later Mode=Load.

#include "ns3/config-store.h"
#include "ns3/core-module.h"
#include "ns3/mtc-helper.h"

using namespace ns3;

// ConfigStore saves global values, but not the flags of a script.
GlobalValue g_ipv6("Ipv6", "Use IPv6", BooleanValue(false), MakeBooleanChecker());

int
main(int argc, char* argv[])
{
    bool narrow = false;
    CommandLine flags(__FILE__);
    flags.AddValue("narrow", "Use a cell of 1.4 MHz", narrow);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);
    ConfigStore store;
    store.ConfigureDefaults();

    MtcHelper mtc;
    if (narrow)
    {
        mtc.Set("Prbs", UintegerValue(6));
    }
    mtc.InstallEnbs(NodeContainer(1));
    NetDeviceContainer meters = mtc.InstallCeUes(NodeContainer(3), {135, 147, 154});
    Ptr<NetDevice> gateway = mtc.InstallGateway(CreateObject<Node>());
    BooleanValue ipv6;
    g_ipv6.GetValue(ipv6);
    ipv6.Get() ? void(mtc.AssignIpv6(gateway, meters)) : void(mtc.AssignIpv4(gateway, meters));
    mtc.AssignStreams(0);

    MtcTraffic reports{mtc::UPLINK, Seconds(10), 32, Seconds(20)};
    reports.udpPeer = gateway->GetNode();
    reports.replyShare = 1;
    mtc.InstallTraffic(meters, reports);
    mtc.EnablePcap("mtc-trace", {gateway, meters});

    store.ConfigureAttributes();
    Simulator::Stop(Seconds(60));
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// The sparse and the busy workload on ns-3's own lte module.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/lte-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr double SECONDS = 10;

/// UEs 100 m from one cell of 50 PRBs.
NetDeviceContainer
Attach(Ptr<LteHelper> lte, const NodeContainer& ues, bool withIp)
{
    const NodeContainer site(1);
    MobilityHelper mobility;
    mobility.Install(site);
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "MinX",
                                  DoubleValue(100),
                                  "DeltaX",
                                  DoubleValue(0),
                                  "DeltaY",
                                  DoubleValue(0));
    mobility.Install(ues);
    lte->SetEnbDeviceAttribute("DlBandwidth", UintegerValue(50));
    lte->SetEnbDeviceAttribute("UlBandwidth", UintegerValue(50));
    const Ptr<NetDevice> cell = lte->InstallEnbDevice(site).Get(0);
    NetDeviceContainer devices = lte->InstallUeDevice(ues);
    if (withIp)
    {
        InternetStackHelper().Install(ues);
    }
    lte->Attach(devices, cell);
    return devices;
}

void
Run()
{
    Simulator::Stop(Seconds(SECONDS));
    Simulator::Run();
}

void
Sparse()
{
    Config::SetDefault("ns3::LteEnbRrc::SrsPeriodicity", UintegerValue(160));
    const auto lte = CreateObject<LteHelper>();
    const auto epc = CreateObject<PointToPointEpcHelper>();
    lte->SetEpcHelper(epc);
    const NodeContainer ues(100);
    epc->AssignUeIpv4Address(Attach(lte, ues, true));

    const Ipv4Address gateway = epc->GetUeDefaultGatewayAddress();
    const ApplicationContainer sink =
        PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9))
            .Install(epc->GetPgwNode());
    UdpClientHelper client(gateway, 9);
    client.SetAttribute("MaxPackets", UintegerValue(1));
    client.SetAttribute("PacketSize", UintegerValue(100));
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        Ipv4StaticRoutingHelper()
            .GetStaticRouting(ues.Get(i)->GetObject<Ipv4>())
            ->SetDefaultRoute(gateway, 1);
        client.Install(ues.Get(i)).Start(Seconds(1 + 0.08 * i));
    }
    Run();
    std::cout << DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() / 100 << " delivered\n";
}

void
Count(double* bits, uint16_t /* rnti */, uint8_t /* lcid */, uint32_t bytes, uint64_t /* delay */)
{
    *bits += 8.0 * bytes;
}

void
Busy()
{
    // Without an EPC every bearer is saturated.
    const auto lte = CreateObject<LteHelper>();
    lte->ActivateDataRadioBearer(Attach(lte, NodeContainer(20), false),
                                 EpsBearer(EpsBearer::NGBR_VIDEO_TCP_DEFAULT));
    double down = 0;
    double up = 0;
    void (*listen)(double*, double*) = [](double* atUes, double* atCell) {
        const std::string devices = "/NodeList/*/DeviceList/*/";
        const std::string rlc = "DataRadioBearerMap/*/LteRlc/RxPDU";
        Config::ConnectWithoutContext(devices + "LteUeRrc/" + rlc, MakeBoundCallback(Count, atUes));
        Config::ConnectWithoutContext(devices + "LteEnbRrc/UeMap/*/" + rlc,
                                      MakeBoundCallback(Count, atCell));
    };
    Simulator::Schedule(Seconds(1), listen, &down, &up);
    Run();
    std::cout.precision(3);
    std::cout << down / (SECONDS - 1) / 1e6 << " Mbit/s down, " << up / (SECONDS - 1) / 1e6
              << " up\n";
}

} // namespace

int
main(int argc, char* argv[])
{
    argc > 1 && std::string(argv[1]) == "busy" ? Busy() : Sparse();
    Simulator::Destroy();
    return 0;
}

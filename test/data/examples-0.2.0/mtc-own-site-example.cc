// SPDX-License-Identifier: GPL-2.0-only

// A script's own positions, propagation model and antennas: two cells face each other along a
// street of meters.

#include "ns3/core-module.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/mobility-helper.h"
#include "ns3/mtc-helper.h"
#include "ns3/okumura-hata-propagation-loss-model.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine flags(__FILE__);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);

    NodeContainer sites(2);
    NodeContainer meterNodes(199);
    const auto positions = CreateObject<ListPositionAllocator>();
    positions->Add(Vector(0, 0, 30));
    positions->Add(Vector(4000, 0, 30));
    for (uint32_t i = 1; i <= meterNodes.GetN(); ++i)
    {
        positions->Add(Vector(20.0 * i, 10, 1.5));
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install({sites, meterNodes});

    MtcHelper mtc;
    mtc.SetPathLoss(
        CreateObjectWithAttributes<OkumuraHataPropagationLossModel>("Frequency",
                                                                    DoubleValue(900e6)));
    NetDeviceContainer cells = mtc.InstallEnbs(sites);
    for (uint32_t i = 0; i < cells.GetN(); ++i)
    {
        const auto antenna = CreateObjectWithAttributes<CosineAntennaModel>("Orientation",
                                                                            DoubleValue(180 * i),
                                                                            "MaxGain",
                                                                            DoubleValue(15));
        cells.Get(i)->SetAttribute("Antenna", PointerValue(antenna));
    }
    Config::SetDefault("ns3::MtcUeNetDevice::ExtraLoss", DoubleValue(35)); // Basements
    NetDeviceContainer meters = mtc.InstallCeUes(meterNodes);

    MtcTraffic reports;
    reports.period = Minutes(1);
    reports.stop = Minutes(5);
    mtc.InstallTraffic(meters, reports);

    Ptr<MtcRecorder> summary = mtc.EnableSummary();
    Simulator::Run();
    summary->Finish(Simulator::Now());
    summary->Print(std::cout);
    Simulator::Destroy();
    return summary->GetTally().Of(true, mtc::UPLINK).delivered > 0 ? 0 : 1;
}

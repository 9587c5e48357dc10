// SPDX-License-Identifier: GPL-2.0-only

// Three lorries with trackers, and a driver's phone, pass a row of five sites. The trackers report
// every 10 s and choose their cells themselves. The phone stays connected, and is handed over.

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/mtc-helper.h"

#include <iomanip>

using namespace ns3;

namespace
{

void
PrintCellChange(const MtcMobility& change)
{
    if (change.fromCellId && change.fromCellId != change.cellId &&
        change.event != mtc::MobilityEvent::MeasurementReport)
    {
        std::cout << std::fixed << std::setprecision(1) << std::setw(6) << change.timeS << " s  "
                  << (change.ce ? "tracker " : "phone   ") << *change.ueId << " at " << std::setw(4)
                  << std::lround(*change.xM) << " m: " << mtc::Word(change.event) << " from cell "
                  << *change.fromCellId << " to " << change.cellId << '\n';
    }
}

/// Starts a node at the first site, and lets it drive east along the road.
void
Drive(Ptr<Node> node, double speed)
{
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(Vector(0, 0, 1.5));
    mobility->SetVelocity(Vector(speed, 0, 0));
    node->AggregateObject(mobility);
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine flags(__FILE__);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);
    const Time journey = Seconds(200);

    // The sites stand 1 km apart, 100 m from the road.
    NodeContainer sites(5);
    const auto positions = CreateObject<ListPositionAllocator>();
    for (uint32_t i = 0; i < sites.GetN(); ++i)
    {
        positions->Add(Vector(1000.0 * i, 100, 30));
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(sites);

    NodeContainer lorries(3);
    for (uint32_t i = 0; i < lorries.GetN(); ++i)
    {
        Drive(lorries.Get(i), 20 - 2.5 * i);
    }
    NodeContainer driver(1);
    Drive(driver.Get(0), 20);

    MtcHelper mtc;
    mtc.InstallEnbs(sites);
    mtc.InstallTraffic(mtc.InstallCeUes(lorries), {mtc::UPLINK, Seconds(10), 50, journey});
    mtc.InstallTraffic(mtc.InstallNormalUes(driver),
                       {mtc::DOWNLINK, MilliSeconds(100), 1000, journey});
    mtc.GetChannel()->TraceConnectWithoutContext("Mobility", MakeCallback(&PrintCellChange));
    Ptr<MtcRecorder> summary = mtc.EnableSummary();

    // A connected UE that moves never stops measuring, so the run needs an end.
    Simulator::Stop(journey + Seconds(5));
    Simulator::Run();
    summary->Finish(Simulator::Now());
    std::cout << std::defaultfloat << '\n';
    summary->Print(std::cout);
    Simulator::Destroy();
    return summary->GetTally().Of(true, mtc::UPLINK).delivered > 0 ? 0 : 1;
}

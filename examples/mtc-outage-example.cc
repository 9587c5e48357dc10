// SPDX-License-Identifier: GPL-2.0-only

// The middle one of seven sites goes off for 30 s. Its phones lose their links, its meters listen
// for paging and miss their cell, and all turn to the neighbours. To see that over time, run
// `./mtc report outage.db` afterwards.

#include "ns3/core-module.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-hex-grid.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string db = "outage.db";
    MtcSettings::SetDefault("Sleep", "Drx");
    CommandLine flags(__FILE__);
    flags.AddValue("db", "The SQLite file that the run is appended to", db);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);
    const Time duration = Seconds(90);

    MtcHelper mtc;
    const MtcHexGrid grid(21, 1000);
    const NetDeviceContainer cells = grid.InstallEnbs(mtc);
    const NetDeviceContainer meters = mtc.InstallCeUes(NodeContainer(350));
    const NetDeviceContainer phones = mtc.InstallNormalUes(NodeContainer(35));
    grid.Scatter(mtc, {meters, phones});
    mtc.InstallTraffic(meters, {mtc::UPLINK, Seconds(30), 32, duration});
    mtc.InstallTraffic(phones, {mtc::DOWNLINK, Seconds(1), 1000, duration});

    // The first three cells are the sectors of the middle site.
    for (uint32_t cellId = 0; cellId < 3; ++cellId)
    {
        const auto cell = DynamicCast<MtcEnbNetDevice>(cells.Get(cellId));
        Simulator::Schedule(Seconds(30), &MtcEnbNetDevice::SetPowered, cell, false);
        Simulator::Schedule(Seconds(60), &MtcEnbNetDevice::SetPowered, cell, true);
    }

    Ptr<MtcRecorder> recorder = mtc.EnableSqlite(db);
    Simulator::Stop(duration + Seconds(10));
    Simulator::Run();
    recorder->Finish(Simulator::Now());
    recorder->Print(std::cout);
    Simulator::Destroy();
    return recorder->GetTally().Of(true, mtc::UPLINK).delivered > 0 ? 0 : 1;
}

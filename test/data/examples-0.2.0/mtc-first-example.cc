// SPDX-License-Identifier: GPL-2.0-only

// The shortest study: meters in one cell report once a minute, into study.db.

#include "ns3/core-module.h"
#include "ns3/mtc-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine flags(__FILE__);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);

    MtcHelper mtc;
    mtc.InstallEnbs(NodeContainer(1));
    NetDeviceContainer meters = mtc.InstallCeUes(NodeContainer(300), {135, 147, 154}); // dB
    mtc.InstallTraffic(meters, {mtc::UPLINK, Minutes(1), 32, Minutes(5)});
    Ptr<MtcRecorder> recorder = mtc.EnableSqlite("study.db");
    recorder->SetWindow(Seconds(0), Minutes(5));

    Simulator::Stop(Minutes(6));
    Simulator::Run();
    recorder->Finish(Simulator::Now());
    recorder->Print(std::cout);
    Simulator::Destroy();
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// Runs one cell under each scheme for the timing, collision handling and length of repeated
// transmissions, and prints the results side by side. The flags of mtc-sim change the scenario that
// all schemes share.

#include "ns3/mtc-flags.h"
#include "ns3/mtc-scenario.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <cstdio>
#include <iostream>

using namespace ns3;
using namespace ns3::mtc;

namespace
{

const char* const SCHEMES[] = {
    "",
    "CandidateRule=SameIndex",
    "CandidateRule=FirstCandidate",
    "CandidateRule=FixedHash",
    "DataTiming=FromControlStart",
    "DataTiming=WithControl",
    "DataTiming=AfterControlAck",
    "DataTiming=Periodic",
    "Grant=Short",
    "Grant=Configured",
    "Grant=SemiPersistent",
    "ControlDataCollision=AbortData",
    "ControlDataCollision=Suspend",
    "ControlDataCollision=SuspendAndListen",
    "ControlDataCollision=Ignore",
    "ControlPuschCollision=NoUplinkGrant",
    "ControlPuschCollision=LateUplinkGrant",
    "RepetitionIndication=NominalFlag",
    "RepetitionIndication=Signature",
    "RepetitionIndication=Rnti",
    "RepetitionIndication=DciSize",
    "RepetitionIndication=SearchSpace",
    "RepetitionIndication=AssumeMaximum",
    "RepetitionIndication=None",
    "DataIndication=AssumeMaximum",
    "EarlyStop=true",
    "PowerBoost=6",
    "RepetitionReport=OnChange",
    "HoppingInterval=4",
};

void
Run(const MtcScenario& scenario, const std::string& scheme)
{
    MtcHelper mtc;
    if (!scheme.empty())
    {
        mtc.Set(Split(scheme, '=')[0], StringValue(Split(scheme, '=')[1]));
    }
    mtc.AssignStreams(0); // Every scheme is then offered the same packets
    scenario.Install(mtc);
    const Ptr<MtcRecorder> recorder = mtc.EnableSummary();
    recorder->SetWindow(scenario.warmup, scenario.duration);
    Simulator::Stop(scenario.duration + scenario.drain);
    Simulator::Run();
    recorder->Finish(Simulator::Now());

    const Tally& tally = recorder->GetTally();
    const Delivery down = tally.Of(true, DOWNLINK);
    const Delivery up = tally.Of(true, UPLINK);
    const auto delivered = double(down.delivered + up.delivered);
    const auto totals = tally.Totals(mtc.GetChannel()->GetRules(), scenario.cells);
    const auto perPacket = [&](const char* counter) {
        return double(totals.at(counter)) / delivered;
    };
    const auto ms = [](const Delivery& delivery) {
        return 1000 * delivery.latency.Quantile(0.95).value_or(NAN);
    };
    const auto phones = [&](Direction direction) {
        return tally.ThroughputBps(tally.Of(false, direction)) / 1e6;
    };
    std::printf("%-38s %6.1f %6.0f %6.0f %5.0f %5.0f %5.0f %6.1f %6.2f %6.2f\n",
                scheme.empty() ? "(defaults)" : scheme.c_str(),
                100 * delivered / double(down.offered + up.offered),
                ms(down),
                ms(up),
                perPacket("pdcch_used_ce"),
                perPacket("pdsch_used_ce"),
                perPacket("pusch_used_ce"),
                perPacket("receive_subframes"),
                phones(DOWNLINK),
                phones(UPLINK));
    Simulator::Destroy();
}

int
Compare(const Arguments& arguments)
{
    MtcScenario scenario;
    scenario.ceUes = 150;
    scenario.couplingLoss = {142, 148, 154};
    scenario.ulPeriod = scenario.dlPeriod = Seconds(5);
    scenario.traffic = MtcTraffic::Poisson;
    scenario.normalUes = 2;
    scenario.normalCouplingLoss = {100};
    scenario.normalDlRate = scenario.normalUlRate = 16e6;
    scenario.duration = Seconds(20);
    scenario.drain = Seconds(10);
    const Options flags = scenario.Describe();
    if (AsksForHelp(arguments))
    {
        PrintHelp(std::cout, flags);
        return 0;
    }
    MtcSettings::SetDefault("Profile", "PdcchBundling");
    ApplyFlags(flags, arguments, Reach::Settings);

    std::printf("%38s %6s %13s %17s %6s %13s\n",
                "",
                "deliv.",
                "p95 delay ms",
                "units per packet",
                "rx ms",
                "phones Mbit/s");
    std::printf("%-38s %6s %6s %6s %5s %5s %5s %6s %6s %6s\n",
                "scheme",
                "%",
                "dl",
                "ul",
                "cce",
                "dl",
                "ul",
                "/packet",
                "dl",
                "ul");
    for (const char* scheme : SCHEMES)
    {
        Run(scenario, scheme);
    }
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return RunProgram("mtc-schemes-example", argc, argv, Compare);
}

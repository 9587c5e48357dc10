// SPDX-License-Identifier: GPL-2.0-only

// Runs one cell under each PUCCH scheme at rising load, and prints what each costs.

#include "ns3/core-module.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-helper.h"

#include <cstdio>

using namespace ns3;

namespace
{

const char* const SCHEMES[] = {
    "PucchSeparation=Shared",
    "PucchSeparation=Explicit",
    "PucchSeparation=Mirrored",
    "PucchSeparation=MirroredSwapped",
    "PucchSeparation=Offset",
    "PucchPerLevel=false",
    "CcesPerPucch=1",
    "CcesPerPucch=Aggregation",
    "CePucchDeltaShift=1",
    "PucchOverflow=true",
};

/// Runs one cell and returns its counters. Each of its 20 normal UEs receives a small packet every
/// 4 ms, and each meter one per second on average.
std::map<std::string, uint64_t>
Run(const std::string& scheme, uint32_t meters, bool lookAhead, const Time& duration)
{
    MtcHelper mtc;
    mtc.Set(mtc::Split(scheme, '=')[0], StringValue(mtc::Split(scheme, '=')[1]));
    mtc.Set("PucchLookAhead", BooleanValue(lookAhead));
    mtc.AssignStreams(0);
    mtc.InstallEnbs(NodeContainer(1));
    mtc.InstallTraffic(mtc.InstallNormalUes(NodeContainer(20), {110}),
                       {mtc::DOWNLINK, MilliSeconds(4), 50});
    mtc.InstallTraffic(mtc.InstallCeUes(NodeContainer(meters), {135, 145, 151}),
                       {mtc::DOWNLINK, Seconds(1), 10, duration, MtcTraffic::Poisson});
    const Ptr<MtcRecorder> recorder = mtc.EnableSummary();
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
    return recorder->GetTally().Totals(mtc.GetChannel()->GetRules(), 1);
}

} // namespace

int
main(int argc, char* argv[])
{
    Time duration = Seconds(4);
    CommandLine flags(__FILE__);
    flags.AddValue("duration", "Simulated time of each run", duration);
    MtcSettings::AddFlags(flags);
    MtcSettings::SetDefault("Profile", "PdcchBundling");
    flags.Parse(argc, argv);
    // Half of the runs turn PucchLookAhead off on purpose, and each would print a warning.
    const mtc::CollectWarnings expected;

    std::printf("%39s %29s %17s\n", "", "blind: per second", "looking ahead");
    std::printf("%-32s %6s %10s %8s %9s %10s %6s\n",
                "scheme",
                "meters",
                "normal-ce",
                "ce-ce",
                "lost",
                "blocked/s",
                "PRBs");
    for (const char* scheme : SCHEMES)
    {
        for (uint32_t meters : {50, 200, 800})
        {
            auto blind = Run(scheme, meters, false, duration);
            auto careful = Run(scheme, meters, true, duration);
            const auto rate = [&](uint64_t count) { return double(count) / duration.GetSeconds(); };
            std::printf("%-32s %6u %10.0f %8.0f %9.0f %10.0f %6.2f\n",
                        scheme,
                        meters,
                        rate(blind["collisions_pucch_normal_with_ce"]),
                        rate(blind["collisions_pucch_ce_with_ce"]),
                        rate(blind["collision_losses_pucch"]),
                        rate(careful["blocked_pucch"]),
                        rate(careful["pucch_prbs"]) / 1000);
        }
    }
    return 0;
}

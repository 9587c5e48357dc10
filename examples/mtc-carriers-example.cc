// SPDX-License-Identifier: GPL-2.0-only

// Saturates the downlink of one normal UE on two TDD carriers, under each HARQ-ACK timing rule for
// the secondary carrier, and prints the delay, throughput and HARQ-ACK load of each rule.

#include "ns3/core-module.h"
#include "ns3/mtc-helper.h"

#include <cstdio>
#include <map>

using namespace ns3;

namespace
{

/// Collects the delay and the load of HARQ-ACKs from the Transmission trace.
struct Acks
{
    void Add(const MtcTransmission& t)
    {
        if (t.channel == mtc::PhyChannel::Pdsch)
        {
            sent[t.id] = t;
        }
        else if (auto data = sent.extract(t.causeId))
        {
            int& most = load[t.span.first % 10];
            most = std::max(most, t.ackBits);
            delays += data.mapped().carrier * (t.span.first - data.mapped().span.last);
            count += data.mapped().carrier;
        }
    }

    std::map<uint64_t, MtcTransmission> sent; ///< PDSCHs that await their HARQ-ACK, by id
    std::map<int64_t, int> load;              ///< The most HARQ-ACK bits, by subframe number
    int64_t delays{0};                        ///< The secondary carrier's total HARQ-ACK delay, ms
    int64_t count{0};
};

void
Run(int primary, int secondary, const char* rule, const Time& duration)
{
    MtcHelper mtc;
    mtc.Set("Profile", StringValue("PdcchBundling")); // No broadcasts take PRBs here
    mtc.Set("TddConfig", IntegerValue(primary));
    mtc.Set("SecondaryTddConfigs", IntegerValue(secondary));
    mtc.Set("SecondaryAckTiming", StringValue(rule));
    mtc.AssignStreams(0);
    mtc.InstallEnbs(NodeContainer(1));
    mtc.InstallTraffic(mtc.InstallNormalUes(NodeContainer(1), {100}),
                       {mtc::DOWNLINK, MicroSeconds(100), 1500});
    Acks acks;
    mtc.GetChannel()->TraceConnectWithoutContext("Transmission", MakeCallback(&Acks::Add, &acks));
    const Ptr<MtcRecorder> recorder = mtc.EnableSummary();
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();

    const mtc::Tally& tally = recorder->GetTally();
    std::printf("%d, %d  %-10s %8.2f %7.1f  ",
                primary,
                secondary,
                rule,
                double(acks.delays) / double(acks.count),
                tally.ThroughputBps(tally.Of(false, mtc::DOWNLINK)) / 1e6);
    for (const auto& [subframe, most] : acks.load)
    {
        std::printf(" %d:%d", int(subframe), most);
    }
    std::printf("\n");
}

} // namespace

int
main(int argc, char* argv[])
{
    Time duration = Seconds(2);
    CommandLine flags(__FILE__);
    flags.AddValue("duration", "Simulated time of each run", duration);
    MtcSettings::AddFlags(flags);
    flags.Parse(argc, argv);

    std::printf("pair  rule       delay ms  Mbit/s   acknowledgements per uplink subframe\n");
    for (auto [primary, secondary] : {std::pair(0, 2), {6, 2}, {3, 4}, {1, 3}})
    {
        for (const char* rule : {"Earliest", "Balanced", "Nearest", "OwnConfig", "Reference"})
        {
            Run(primary, secondary, rule, duration);
        }
    }
    return 0;
}

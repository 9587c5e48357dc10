// SPDX-License-Identifier: GPL-2.0-only

// Who is served, and what it costs to simulate.

#include "mtc-test-rig.h"

#include "ns3/mtc-clock.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-scheduler", SYSTEM);

/// 4 phones and 200 meters of all levels, with far more traffic than fits.
Log
Overloaded(const std::string& settings, Subframe subframes)
{
    Rig rig(CONNECTED + settings);
    const NetDeviceContainer phones = rig.AddNormal({110}, 4);
    const NetDeviceContainer meters = rig.AddCe({140, 148, 155, 160}, 200);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.Offer(phones, direction, 1, 1500);
        rig.Offer(meters, direction, 400, 30);
    }
    return rig.Run(subframes);
}

/// The share of a channel's units that one kind of UE sends on.
double
Share(const Log& log, PhyChannel channel, bool ce)
{
    double units = 0;
    for (const auto& t : log.On(channel))
    {
        units +=
            (t.ceLevel != NO_LEVEL) == ce ? double(SubframesOf(t).size()) * CountOf(UnitsOf(t)) : 0;
    }
    return units / double(log.end * log.settings.prbs);
}

MTC_PROFILES_TEST(NeitherKindStarvesTheOther)
{
    // Rel13 keeps half of the narrowbands for phones, and a cell of 6 PRBs has only one.
    for (const char* cell : {"Prbs=6 CeShare=0.5",
                             "Prbs=15",
                             "Prbs=50 Policy=ProportionalFair",
                             "Prbs=50 Policy=OldestFirst",
                             "Prbs=50 Cfi=1"})
    {
        const Log log = Overloaded(cell, ByProfile(12000, 5000));
        for (PhyChannel channel : {PhyChannel::Pdsch, PhyChannel::Pusch})
        {
            EXPECT_GT(Share(log, channel, false), 0.25);
            EXPECT_GT(Share(log, channel, true), 0.02);
            std::array<int, CE_LEVELS> blocks{};
            for (const auto& t : log.On(channel))
            {
                blocks[std::max(t.ceLevel, 0)] += t.ceLevel != NO_LEVEL;
            }
            EXPECT_GT(*std::min_element(blocks.begin(), blocks.end()), 0);
        }
    }
}

MTC_TEST(CeShareMovesTheBorder)
{
    const Log low = Overloaded("CeShare=0.2", 3000);
    const Log high = Overloaded("CeShare=0.8", 3000);
    EXPECT_GT(Share(low, PhyChannel::Pdsch, false), 0.75);
    EXPECT_GT(Share(high, PhyChannel::Pdsch, true), 0.3);
    EXPECT_GT(low.Count(Blocker::CeShare), 0);
}

/// The order in which three phones get the band, when their backlogs came in the order 2, 0, 1.
std::string
Turns(const std::string& policy, MtcPolicy own = nullptr)
{
    Rig rig(EXACT + ("Policy=" + policy));
    rig.mtc.SetPolicy(own);
    rig.AddNormal({100}, 3);
    rig.Send(1, DOWNLINK, 2, 60000);
    rig.Send(2, DOWNLINK, 0, 60000);
    rig.Send(3, DOWNLINK, 1, 60000);
    return Join(rig.Run(9).Of(Content::DlGrant), "", [](const auto& t) { return Text(t.ueId); });
}

MTC_PROFILES_TEST(PoliciesOrderTheUes)
{
    EXPECT_EQ(Turns("RoundRobin"), "20120120");
    EXPECT_EQ(Turns("OldestFirst"), "22222222");
    EXPECT_EQ(Turns("RoundRobin", [](const MtcCandidate& candidate) { return candidate.ueId; }),
              "20000000");
}

MTC_PROFILES_TEST(ProportionalFairLetsANewcomerCatchUp)
{
    const auto newcomersTurns = [](const std::string& policy) {
        Rig rig(Text(EXACT, "NormalQueueBytes=9000000 Policy=", policy));
        rig.AddNormal({100}, 2);
        rig.Send(1, DOWNLINK, 0, 8000000);
        rig.Send(500, DOWNLINK, 1, 8000000);
        return rig.Run(600).Of(Content::DlGrant, 1).size();
    };
    EXPECT_NEAR(newcomersTurns("RoundRobin"), 50, 1);
    EXPECT_NEAR(newcomersTurns("ProportionalFair"), 100, 1);
}

/// The events after set-up, for ten reports each way from `start` on.
uint64_t
Events(uint32_t idleUes, Subframe start, Subframe end)
{
    Rig rig(Text(EXACT, CONNECTED, "SrPeriod=4000"));
    rig.AddNormal({100});
    rig.AddCe({150});
    rig.AddCe({150}, idleUes);
    for (int i = 0; i < 40; ++i)
    {
        rig.Send(start + 1000 * i, Direction(i / 2 % 2), i % 2);
    }
    uint64_t setUp = 0;
    After(NanoSeconds(1), [&] { setUp = Simulator::GetEventCount(); });
    const Log log = rig.Run(end);
    EXPECT_EQ(log.Count(Fate::Delivered), 40);
    return log.events - setUp;
}

MTC_PROFILES_TEST(IdleUesAndIdleHoursCostNoEvents)
{
    constexpr Subframe HOUR = 3600000;
    const uint64_t events = Events(0, 1, 60000);
    EXPECT_EQ(Events(5000, 1, 60000), events);
    EXPECT_EQ(Events(0, 1, 24 * HOUR), events);
    // This also runs past subframe 2^32.
    EXPECT_EQ(Events(0, 1 + 1200 * HOUR, 1201 * HOUR), events);
}

MTC_PROFILES_TEST(ALongBundleCostsNoMoreEventsThanAShortOne)
{
    const auto events = [](int repetitions) {
        Rig rig(Text(EXACT, CONNECTED, LAX, "RlcStatus=false DataRepetitions=", repetitions));
        rig.AddCe({120});
        rig.Send(1, DOWNLINK, 0);
        return rig.Run(5000).events;
    };
    EXPECT_EQ(events(2048), events(2));
}

MTC_PROFILES_TEST(DrawsFollowTheRunNumberAndNotTheSettings)
{
    const auto story = [](uint64_t run, const std::string& settings) {
        RngSeedManager::SetRun(run);
        Rig rig(settings);
        rig.Offer(rig.AddCe({150}, 20), UPLINK, 500, 30);
        const Log log = rig.Run(2000);
        return std::pair(Join(log.offered, " ", [](const auto& p) { return Text(p.createdS); }),
                         Join(log.transmissions, " ", [](const auto& t) {
                             return Text(t.span.first, Word(t.outcome));
                         }));
    };
    const auto other = story(2, "");
    const auto first = story(1, "");
    const auto narrow = story(1, "Prbs=6");
    EXPECT(story(1, "") == first);
    EXPECT(other.first != first.first);
    EXPECT(narrow.first == first.first && narrow.second != first.second);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Short, configured and semi-persistent grants.

#include "mtc-test-rig.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-grant", SYSTEM);

MTC_TEST(AShortDciNeedsFewerRepetitions)
{
    // With their CRC, about 48 bits against 22.
    const auto count = [](const std::string& grant) {
        Rig rig(Text(EXACT, "ControlRepetitions=8,16,32 Grant=", grant));
        rig.AddCe({156});
        rig.Send(1, DOWNLINK, 0);
        const MtcTransmission control = rig.Run(1000).On(PhyChannel::Pdcch).at(0);
        EXPECT(control.decoded);
        return control.repetitions;
    };
    EXPECT_EQ(count("Dynamic"), 32);
    EXPECT_EQ(count("Short"), 16);
}

/// What varies over the blocks to and from one UE, whose packets are small and large in turn.
struct Variety
{
    explicit Variety(const std::string& settings, PhyChannel channel = PhyChannel::Pdsch)
    {
        Rig rig(EXACT + settings);
        rig.AddCe({146});
        for (int i = 0; i < 20; ++i)
        {
            rig.Send(1 + 1013 * i, DirectionOf(channel), 0, i % 2 == 0 ? 2 : 150);
        }
        const Log log = rig.Run(22000);
        EXPECT_EQ(log.Count(Fate::Delivered), 20);
        for (const auto& t : log.On(channel))
        {
            places.insert(t.occupancy[0].firstUnit);
            sizes.insert(t.tbsBits);
            lengths.insert(t.repetitions);
        }
    }

    std::set<int> places;
    std::set<int> sizes;
    std::set<int> lengths;
};

MTC_TEST(WhatTheDciLeavesOutIsPreset)
{
    EXPECT_GT(Variety("").sizes.size(), 1);
    const Variety preset("Grant=Short PresetBytes=40");
    EXPECT(preset.places.size() == 1 && preset.sizes.size() == 1);
    EXPECT_NEAR(*preset.sizes.begin(), 40 * 8 + 40, 40);
    EXPECT_LT(*Variety("Grant=Short PresetBytes=10").sizes.begin(), 160);
    EXPECT_GT(Variety("Grant=Short ShortGrantPrbs=FromCce").places.size(), 1);

    EXPECT_GT(Variety("", PhyChannel::Pusch).lengths.size(), 1);
    EXPECT_EQ(Variety("PresetLength=Pusch", PhyChannel::Pusch).lengths.size(), 1U);
    EXPECT_GT(Variety("PresetLength=Pusch").lengths.size(), 1);
    EXPECT_EQ(Variety("PresetLength=Both").lengths.size(), 1U);
}

MTC_TEST(PrbsThatFollowTheCceReachTheWholeBand)
{
    // Control of level 8 has at most 5 places in the 41 CCEs, and the band has more for a PUSCH.
    Rig rig("Grant=Short ShortGrantPrbs=FromCce");
    rig.Offer(rig.AddCe({154}, 20), UPLINK, 20000, 32, 40000);
    std::set<Mask> places;
    for (const MtcTransmission& t : rig.Run(45000).On(PhyChannel::Pusch))
    {
        places.insert(UnitsOf(t));
    }
    EXPECT_GT(places.size(), 10U);
}

std::string
Story(const Log& log)
{
    Transmissions all = log.transmissions;
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
        return a.span.first < b.span.first;
    });
    return Join(all, ", ", [](const auto& t) { return Text(Word(t.content), ' ', Runs(t)); });
}

MTC_TEST(AConfiguredGrantNeedsNeitherDciNorRequest)
{
    const std::string settings = SIZES + "Grant=Configured GrantPeriod=100 GrantOffset=30";
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        const Log log = OneExchange(settings, direction, 31);
        EXPECT_EQ(Story(log), "data 130-145, ack 149-152");
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
    }
    EXPECT_EQ(Story(OneExchange(settings + " ValidSubframes=0111111111", DOWNLINK)),
              "data 31-39,41-47, ack 51-54");
}

/// Forty UEs, with one place in frequency, that all have a packet at once.
Log
Sharers(const std::string& offset, Direction direction)
{
    Rig rig(EXACT + SIZES +
            "Grant=Configured GrantPeriod=640 CeShare=0 BearerAttempts=32 GrantOffset=" + offset);
    rig.AddCe({130}, 40);
    for (uint32_t ue = 0; ue < 40; ++ue)
    {
        rig.Send(1, direction, ue);
    }
    return rig.Run(200000);
}

MTC_TEST(SharersOfAnUplinkOccasionCollideAndRecover)
{
    const Log shared = Sharers("5", UPLINK);
    EXPECT(shared.On(PhyChannel::Pusch).at(0).outcome == Outcome::Collided);
    EXPECT(!shared.On(PhyChannel::Pusch).at(0).decoded);
    EXPECT_EQ(shared.Count(Fate::Delivered), 40);
    const Log apart = Sharers("PerUe", UPLINK);
    EXPECT_EQ(apart.Count(Outcome::Collided), 0);
    EXPECT_LT(apart.finished.back().finishedS, 0.7);
}

MTC_TEST(SharersOfADownlinkOccasionTakeTurns)
{
    const Log log = Sharers("5", DOWNLINK);
    EXPECT_EQ(log.Count(Outcome::Collided), 0);
    EXPECT_EQ(log.Count(Fate::Delivered), 40);
    EXPECT_EQ(log.On(PhyChannel::Pdsch).back().span.first, 5 + 39 * 640);
}

/// How many subframes of the 400 from `from` on a busy phone has all 45 PRBs of PUSCH in.
int
FullSubframes(const std::string& grant, Subframe from)
{
    Rig rig(EXACT + SIZES + "GrantPeriod=100 GrantOffset=30 Grant=" + grant);
    rig.Offer(rig.AddNormal({80}), UPLINK, 0.2, 1500);
    rig.AddCe({120});
    rig.Send(1, UPLINK, 1);
    const Transmissions data = rig.Run(from + 400).On(PhyChannel::Pusch, 0);
    return int(std::count_if(data.begin(), data.end(), [=](const auto& t) {
        return t.span.first >= from && t.occupancy[0].units == 45;
    }));
}

MTC_TEST(OccasionsAreKeptFreeUntilTheyAreReleased)
{
    EXPECT_EQ(FullSubframes("Configured", 1000), 400 - 4 * 16);
    EXPECT_EQ(FullSubframes("SemiPersistent", 1000), 400);
}

MTC_TEST(ASemiPersistentGrantIsSwitchedByDci)
{
    const std::string settings = SIZES + "Grant=SemiPersistent GrantPeriod=100 GrantOffset=30 ";
    // The answer is dealt with in 56, so two idle periods end in 256.
    EXPECT_EQ(Story(OneExchange(settings, DOWNLINK)),
              "activation 8-15, control_ack 19-22, data 30-45, ack 49-52, release 256-263, "
              "control_ack 267-270");
    EXPECT_CONTAINS(Story(OneExchange(settings + "ReleaseAfter=5", DOWNLINK)), "release 560-567");
    EXPECT_EQ(Story(OneExchange(settings, UPLINK)),
              "sr 10-13, activation 24-31, control_ack 35-38, data 130-145, ack 149-152, release "
              "352-359, control_ack 363-366");

    Rig rig(EXACT + settings);
    const NetDeviceContainer ue = rig.AddCe({120});
    rig.Offer(ue, DOWNLINK, 150, 10, 3000);
    rig.Offer(ue, UPLINK, 150, 10, 3000);
    rig.Send(5000, UPLINK, 0);
    const Log log = rig.Run(6000);
    EXPECT_EQ(log.Count(Fate::Delivered), 41);
    EXPECT_EQ(log.Of(Content::Activation).size(), 3U);
}

MTC_TEST(AReleaseLetsARunningBundleFinish)
{
    // Control can start in 30, 230, 430 and so on. The second packet starts with the release.
    Rig rig(EXACT + SIZES +
            "Grant=SemiPersistent DataRepetitions=64 GrantPeriod=100 GrantOffset=30 ReleaseAfter=1 "
            "ControlPeriod=200 ControlOffset=30");
    rig.AddCe({120});
    rig.Offer(rig.AddNormal({80}), UPLINK, 0.2, 1500);
    rig.Send(1, UPLINK, 0);
    rig.Send(430, UPLINK, 0);
    const Log log = rig.Run(1000);
    const MtcTransmission second = log.On(PhyChannel::Pusch, 0).at(1);
    EXPECT(second.span.Contains(log.Of(Content::Release).at(0).span));
    EXPECT(second.outcome == Outcome::Decoded);
}

MTC_TEST(GrantsThatCouldNeverBeServedAreRefused)
{
    EXPECT_CONTAINS(RefusalOf("Prbs=6 PbchSubframes=9 PbchCollision=Drop Grant=Configured"),
                    "use PbchCollision=Postpone");
    EXPECT_CONTAINS(RefusalOf("SystemInfoPeriod=4 ControlMonitoring=Epdcch EpdcchPrbs=44-47"),
                    "on the system information");
}

MTC_TEST(SystemInformationKeepsItsPrbs)
{
    Rig rig(Text(EXACT, "PbchSubframes=None SystemInfoPeriod=20 SystemInfoRepetitions=3"));
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.1, 1500);
    for (const auto& t : rig.Run(100).On(PhyChannel::Pdsch))
    {
        EXPECT(t.span.first < 5 || CountOf(UnitsOf(t)) == (t.span.first % 20 < 3 ? 44 : 50));
    }
}

} // namespace

} // namespace ns3::mtc::test

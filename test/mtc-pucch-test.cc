// SPDX-License-Identifier: GPL-2.0-only

// Where acknowledgements and scheduling requests go, and what happens when they meet.

#include "mtc-test-rig.h"

#include "ns3/integer.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-pucch", SYSTEM);

/// The indices that a normal and a CE UE use after a grant on CCE `cce`, in a cell of 20 CCEs.
std::string
Indices(const std::string& settings, int cce)
{
    Rig rig(
        Text(EXACT, "Prbs=25 ControlRepetitions=1 DataRepetitions=1 AckRepetitions=1 ", settings));
    rig.Offer(rig.AddNormal({100}, 20), DOWNLINK, 37, 10);
    rig.Offer(rig.AddCe({100}, 20), DOWNLINK, 37, 10);
    const Log log = rig.Run(1000);
    std::array<std::set<int>, 2> indices;
    for (const auto& ack : log.Of(Content::Ack))
    {
        if (log.Find(log.Find(ack.causeId)->causeId)->occupancy[0].firstUnit == cce)
        {
            indices[ack.ceLevel != NO_LEVEL].insert(ack.pucchIndex);
        }
    }
    return Join(indices[0], ",", Text<int>) + " and " + Join(indices[1], ",", Text<int>);
}

MTC_TEST(TheFirstCcePointsToTheResource)
{
    EXPECT_EQ(Indices("PucchOffset=6 CePucchOffset=30", 0), "6 and 30");
    EXPECT_EQ(Indices("PucchOffset=6 CePucchOffset=30", 5), "11 and 35");
    EXPECT_EQ(Indices("PucchSeparation=Mirrored PucchOffset=30", 0), "30 and 29");
    EXPECT_EQ(Indices("PucchSeparation=Mirrored PucchOffset=30", 5), "35 and 24");
    EXPECT_EQ(Indices("PucchSeparation=MirroredSwapped PucchOffset=30", 0), "29 and 30");
    EXPECT_EQ(Indices("PucchSeparation=Shared PucchOffset=30", 5), "35 and 35");
}

MTC_TEST(UnsetOffsetsAreLaidOutWithoutOverlap)
{
    EXPECT_EQ(Indices("", 0), "18 and 38");
    EXPECT_EQ(Indices("SrResources=30", 0), "30 and 50");
    EXPECT_EQ(Indices("CePucchOffset=10", 0), "30 and 10");
    EXPECT_EQ(Indices("PucchSeparation=Mirrored", 19), "57 and 18");
}

MTC_TEST(AUeMayHaveItsOwnResourceOrOffset)
{
    for (const std::string scheme : {"Explicit", "Offset"})
    {
        Rig rig(EXACT + ("CcesPerPucch=1 PucchSeparation=" + scheme));
        const NetDeviceContainer ue = rig.AddCe({100});
        ue.Get(0)->SetAttribute("CePucchOffset", IntegerValue(120));
        rig.log.ownPucchOffsets = true;
        rig.Offer(ue, DOWNLINK, 33, 10);
        const Log log = rig.Run(500);
        EXPECT_GT(log.Of(Content::Ack).size(), 10);
        for (const auto& ack : log.Of(Content::Ack))
        {
            const int cce = log.Find(log.Find(ack.causeId)->causeId)->occupancy[0].firstUnit;
            EXPECT_EQ(ack.pucchIndex, scheme == "Explicit" ? 120 : 120 + cce);
        }
    }
}

MTC_TEST(BadLayoutsAreRefused)
{
    EXPECT_CONTAINS(RefusalOf("PucchOffset=6 CePucchOffset=30"),
                    "CePucchOffset=30 overlaps indices 6 to 46");
    EXPECT_CONTAINS(RefusalOf("PucchSeparation=Mirrored PucchOffset=30 AckRepetitions=4"),
                    "use at least 42");
    EXPECT_CONTAINS(RefusalOf("PucchOffset=6 SrResources=18"), "use at least 18");
    EXPECT_CONTAINS(RefusalOf("Prbs=6 PucchOffset=70"), "out of the band");
    EXPECT_CONTAINS(RefusalOf("Prbs=6 CePucchOffset=70 AckRepetitions=4"), "use at most 66");
    EXPECT_CONTAINS(RefusalOf("PucchSeparation=Shared CePucchOffset=70"), "has no meaning");
}

Log
Loaded(const std::string& settings, uint32_t phones = 20)
{
    Rig rig(EXACT + CONNECTED + LAX + settings);
    rig.Offer(rig.AddNormal({110}, phones), DOWNLINK, 4, 50);
    rig.Offer(rig.AddCe({135, 148}, 60), DOWNLINK, 200, 20);
    return rig.Run(1500);
}

int
Retransmissions(const Log& log)
{
    int count = 0;
    for (const auto& grant : log.Of(Content::DlGrant))
    {
        count += grant.attempt > 1;
    }
    return count;
}

MTC_PROFILES_TEST(ASharedRegionCollidesUnlessTheSchedulerLooksAhead)
{
    const Log blind = Loaded("PucchSeparation=Shared PucchLookAhead=false");
    const Log careful = Loaded("PucchSeparation=Shared");
    EXPECT_GT(blind.Count(Outcome::Collided), 100);
    EXPECT_EQ(blind.Count(Blocker::Pucch), 0);
    EXPECT_GT(Retransmissions(blind), 10 * (Retransmissions(careful) + 1));
    EXPECT_EQ(careful.Count(Outcome::Collided), 0);
    // A few phones always find another candidate, if only in the common search space.
    EXPECT_GT(Loaded("PucchSeparation=Shared", 60).Count(Blocker::Pucch), 0);
    EXPECT_EQ(Loaded("").Count(Outcome::Collided), 0);
}

MTC_PROFILES_TEST(SeparationKeepsTheKindsApartWithoutLookingAhead)
{
    for (const std::string scheme : {"Offset", "Mirrored", "MirroredSwapped", "Explicit"})
    {
        for (const auto& t : Loaded("PucchLookAhead=false PucchSeparation=" + scheme).transmissions)
        {
            EXPECT(t.collidedWith == 0 ||
                   (t.ceLevel != NO_LEVEL && t.collidedWith == 1 << int(Collider::Ce)));
        }
    }
}

MTC_PROFILES_TEST(NeighbouringShiftsLeak)
{
    // Every PUCCH arrives 6.4 dB above the noise. A neighbour adds 96 x 1% of that, which leaves
    // -0.7 dB, and two leave -3.3.
    const auto tenthsOfDb = [](int spacing) {
        Rig rig(Text(EXACT, "EnbNoiseFigure=5 PucchDeltaShift=", spacing));
        rig.Offer(rig.AddNormal({100}, 20), DOWNLINK, 1, 10);
        std::set<int64_t> seen;
        for (const auto& t : rig.Run(100).On(PhyChannel::Pucch))
        {
            seen.insert(std::llround(10 * t.sinrDb));
        }
        return Join(seen, " ", Text<int64_t>);
    };
    EXPECT_EQ(tenthsOfDb(2), "64");
    EXPECT_EQ(tenthsOfDb(1), "-33 -7 64");
}

MTC_TEST(PuschGetsWhatThePucchLeaves)
{
    // 84 CCEs. Indices 0 to 101 are 6 pairs, which leave 94 PRBs, of which a PUSCH can have 90.
    // Mirrored adds the CE region outside: 11 pairs, 88 PRBs, 81. At spacing 1, 3 pairs leave 96.
    const auto widest = [](const std::string& settings) {
        Rig rig(EXACT + settings + " Prbs=100");
        rig.Offer(rig.AddNormal({80}), UPLINK, 0.1, 1500);
        return CountOf(UnitsOf(rig.Run(100).On(PhyChannel::Pusch).back()));
    };
    EXPECT_EQ(widest(""), 90);
    EXPECT_EQ(widest("PucchSeparation=Mirrored"), 81);
    EXPECT_EQ(widest("PucchDeltaShift=1"), 96);
}

MTC_PROFILES_TEST(TheRequestPeriodStretchesToFit)
{
    const auto periods = [](const std::string& settings, uint32_t normal, uint32_t ce) {
        Rig rig(CONNECTED + "AckRepetitions=8 " + settings);
        rig.AddNormal({100}, normal);
        rig.Offer(rig.AddCe({140}, ce), UPLINK, 2000, 10, 2000);
        const Log log = rig.Run(5000);
        EXPECT_EQ(log.Count(Fate::Delivered), int(ce));
        return Text(log.settings.normalSrPeriod, ' ', log.settings.srPeriod);
    };
    EXPECT_EQ(periods("", 0, 18), "10 10");
    EXPECT_EQ(periods("", 0, 180), "10 80");
    // LTE-M has no longer period, so the UE that gets no resource uses random access.
    EXPECT_EQ(periods("", 0, 181), ByProfile("10 120", "10 80"));
    // 100 phones take 5 resources every 20 subframes, and 13 remain. Each of these holds 10
    // scheduling requests of 8 subframes.
    EXPECT_EQ(periods("", 100, 130), "20 80");
    EXPECT_EQ(periods("SrPeriod=500", 100, 130), "500 500");
    EXPECT_EQ(periods("SrPeriod=500 NormalSrPeriod=7", 100, 130), "7 500");
    EXPECT_CONTAINS(RefusalOf(CONNECTED + "SrPeriod=5  AckRepetitions=8"),
                    ByProfile("SrPeriod=5 is too short", "accepted"));
    EXPECT_CONTAINS(RefusalOf("SrPeriod=25 ValidSubframes=1111111110"), "multiple of 10");
}

} // namespace

} // namespace ns3::mtc::test

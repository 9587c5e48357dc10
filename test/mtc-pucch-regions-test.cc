// SPDX-License-Identifier: GPL-2.0-only

// Denser, smaller and separate regions for the acknowledgements of CE UEs.

#include "mtc-test-rig.h"

#include "ns3/mtc-cell-rules.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-pucch-regions", SYSTEM);

/// Many UEs of both kinds in 25 PRBs, which have 20 CCEs.
Log
Busy(const std::string& settings)
{
    Rig rig(
        Text(EXACT, "Prbs=25 ControlRepetitions=1 DataRepetitions=1 AckRepetitions=1 ", settings));
    rig.Offer(rig.AddNormal({100}, 20), DOWNLINK, 17, 10);
    rig.Offer(rig.AddCe({100}, 20), DOWNLINK, 37, 10);
    return rig.Run(1000);
}

MTC_TEST(TwoSpacingsFitInTwoPairsWithoutTouching)
{
    const Log log = Busy(
        "PucchOffset=6 CePucchOffset=60 CePucchDeltaShift=1 CcesPerPucch=2 PucchLookAhead=false");
    std::array<std::set<int>, 2> units;
    for (const auto& t : log.On(PhyChannel::Pucch))
    {
        units[t.ceLevel != NO_LEVEL].insert(t.occupancy[0].firstUnit);
    }
    // Index 6 is cover 1, shift 1 of pair 0, and 25 is cover 1, shift 3 of pair 1. 60 starts its
    // cover 2.
    EXPECT_EQ(Text(*units[0].begin(),
                   '-',
                   *units[0].rbegin(),
                   ' ',
                   *units[1].begin(),
                   '-',
                   *units[1].rbegin()),
              "13-51 60-69");
    EXPECT_CONTAINS(RefusalOf("Prbs=25 PucchOffset=6 CePucchOffset=40 CePucchDeltaShift=1"),
                    "use at least 60");
    EXPECT_CONTAINS(RefusalOf("Prbs=25 PucchOffset=30 CePucchOffset=60 CePucchDeltaShift=1"),
                    "overlaps");
}

MTC_TEST(SeveralCcesPointToOneIndex)
{
    const Log log = Busy("CePucchOffset=60 CcesPerPucch=4");
    std::map<int, std::set<int>> cces;
    for (const auto& t : log.On(PhyChannel::Pucch))
    {
        if (t.ceLevel != NO_LEVEL)
        {
            cces[t.pucchIndex].insert(
                log.Find(log.Find(t.causeId)->causeId)->occupancy[0].firstUnit);
        }
    }
    const auto pointing = [&](int index) { return Join(cces[index], ",", Text<int>); };
    EXPECT_EQ(pointing(60) + " " + pointing(61) + " " + pointing(62), "0,1,2,3 4,5,6,7 8,9,10,11");
}

MTC_TEST(AGrantsOwnAggregationLevelDividesItsFirstCce)
{
    Rig rig(Text(EXACT,
                 "ControlRepetitions=1 DataRepetitions=4 AckRepetitions=4 CePucchOffset=60 "
                 "CeShare=1 CcesPerPucch=Aggregation PucchLookAhead=false"));
    rig.Offer(rig.AddCe({100, 138, 141, 144}, 40), DOWNLINK, 101, 10);
    const Log log = rig.Run(2000);
    std::map<int, std::set<int>> indices;
    for (const auto& t : log.On(PhyChannel::Pucch))
    {
        const Segment& cces = log.Find(log.Find(t.causeId)->causeId)->occupancy[0];
        EXPECT_EQ((t.pucchIndex - 60) * cces.units, cces.firstUnit);
        indices[cces.units].insert(t.pucchIndex);
    }
    // 41 CCEs hold 41, 20, 10 and 5 grants of levels 1, 2, 4 and 8.
    EXPECT_EQ(Join(indices, " ", [](const auto& level) { return Text(*level.second.rbegin()); }),
              "100 79 69 64");
}

MTC_PROFILES_TEST(ThePuschGetsWhatALowCfiLeavesOfThePucch)
{
    // After 18 resources for scheduling requests come 8 CCEs and 16 ECCEs, or 41 and 16: 42 indices
    // are 3 pairs and take 2 PRBs at each edge, and 75 are 5 pairs and take 3.
    const auto run = [](const std::string& rule) {
        Rig rig(Text(EXACT, CONNECTED, "Cfi=Dynamic ControlMonitoring=Epdcch EpdcchPucch=", rule));
        const NetDeviceContainer phone = rig.AddNormal({80});
        rig.Offer(phone, UPLINK, 0.2, 1500);
        rig.Offer(phone, DOWNLINK, 1, 100);
        const Ptr<MtcRecorder> recorder = rig.mtc.EnableSummary();
        const Log log = rig.Run(100);
        recorder->Finish(MilliSeconds(100));
        EXPECT_EQ(log.Count(Blocker::Pucch), 0);
        const Mask prbs = UnitsOf(log.On(PhyChannel::Pusch).back());
        return Text(
            recorder->GetTally().Totals(rig.mtc.GetChannel()->GetRules(), 1).at("pucch_prbs"),
            " and ",
            CountOf(prbs),
            " from ",
            LowestOf(prbs));
    };
    // The widths of a PUSCH have no prime factor above 5.
    EXPECT_EQ(run("AfterActualCces"), "400 and 45 from 2");
    EXPECT_EQ(run("AfterMaximumCces"), "600 and 40 from 3");
}

MTC_PROFILES_TEST(AFullPuschNeverTakesThePucchOfAChangingCfi)
{
    for (const char* frame : {"Fdd", "0", "1", "2", "6"})
    {
        Rig rig(Text(EXACT, CONNECTED, "Cfi=Dynamic PucchDeltaShift=3 TddConfig=", frame));
        rig.Offer(rig.AddNormal({80}), UPLINK, 0.2, 1500);
        rig.Offer(rig.AddNormal({80}, 20), DOWNLINK, 1, 10, 150);
        const Log log = rig.Run(300);
        std::set<int> edges;
        for (const auto& t : log.On(PhyChannel::Pusch))
        {
            edges.insert(LowestOf(UnitsOf(t)));
        }
        EXPECT_GT(edges.size(), 1U);
        EXPECT_EQ(log.Count(Blocker::Pucch), 0);
    }
}

/// Two UEs of different levels in a cell with one CCE. Returns their PUCCH subframes from 240, and
/// those that they share.
std::string
OnCceZero(const std::string& settings, Subframe secondDue)
{
    Rig rig(Text(EXACT,
                 "Prbs=6 AntennaPorts=4 Cfi=1 CeLevelLoss=100,110,120,130 PucchLookAhead=false "
                 "CeShare=1 CcesPerPucch=1 ",
                 settings));
    rig.AddCe({100, 105}, 2);
    rig.Send(240, DOWNLINK, 0);
    rig.Send(240 + secondDue, DOWNLINK, 1);
    const Log log = rig.Run(275);
    const MtcTransmission a = log.On(PhyChannel::Pucch, 0).at(0);
    const MtcTransmission b = log.On(PhyChannel::Pucch, 1).at(0);
    std::vector<Subframe> shared;
    for (const Segment& x : a.occupancy)
    {
        for (const Segment& y : b.occupancy)
        {
            for (Subframe t = std::max(x.span.first, y.span.first);
                 t <= std::min(x.span.last, y.span.last) && x.firstUnit == y.firstUnit;
                 ++t)
            {
                shared.push_back(t - 240);
            }
        }
    }
    EXPECT_EQ(a.outcome == Outcome::Collided && b.outcome == Outcome::Collided, !shared.empty());
    return Text(Runs(a, 240),
                " and ",
                Runs(b, 240),
                " share ",
                shared.empty() ? "none" : Join(shared, ",", Text<Subframe>));
}

MTC_TEST(ALongAcknowledgementOverflowsToItsOwnResource)
{
    const std::string settings =
        "ControlRepetitions=4 DataRepetitions=4 AckRepetitions=6/4/4/4 PucchPerLevel=false ";
    EXPECT_EQ(OnCceZero(settings, 4), "11-16 and 15-18 share 15,16");
    EXPECT_EQ(OnCceZero(settings + "PucchOverflow=true", 4), "11-16 and 15-18 share none");
}

MTC_TEST(EachCountHasItsOwnRegion)
{
    const std::string settings =
        "ControlRepetitions=8/4/4/4 DataRepetitions=8/4/4/4 AckRepetitions=8/4/4/4 ";
    EXPECT_EQ(OnCceZero(settings + "PucchPerLevel=false", 8), "19-26 and 19-22 share 19,20,21,22");
    EXPECT_EQ(OnCceZero(settings, 8), "19-26 and 19-22 share none");
}

MTC_TEST(TheDefaultsKeepThePucchSmall)
{
    // At 6 PRBs it cannot have less than one PRB at each edge.
    for (auto [prbs, most] : {std::pair(6, 2), {15, 4}, {25, 4}, {50, 6}, {75, 8}, {100, 12}})
    {
        Settings settings;
        settings.prbs = prbs;
        EXPECT_LT(2 * CellRules(settings).pucch.FullDepth(), most + 1);
    }
}

struct Trade
{
    explicit Trade(const std::string& settings, uint32_t meters = 20)
    {
        Rig rig(EXACT + CONNECTED + LAX + settings + " AckRepetitions=16 CcesPerPucch=1");
        rig.Offer(rig.AddNormal({110}, 20), DOWNLINK, 4, 50);
        rig.Offer(rig.AddCe({135}, meters), DOWNLINK, 200, 20);
        rig.Offer(rig.AddNormal({80}, 4), UPLINK, 0.5, 1500);
        const Ptr<MtcRecorder> recorder = rig.mtc.EnableSummary();
        const Log log = rig.Run(1000);
        recorder->Finish(Seconds(1));
        blocked = log.Count(Blocker::Pucch);
        pucchPrbs =
            recorder->GetTally().Totals(rig.mtc.GetChannel()->GetRules(), 1).at("pucch_prbs");
        for (const auto& t : log.On(PhyChannel::Pusch))
        {
            puschPrbs += t.occupancy[0].units;
        }
    }

    int blocked;
    uint64_t pucchPrbs;
    int puschPrbs{0};
};

MTC_TEST(SeparationTradesPuschForFewerBlockedGrants)
{
    const Trade shared("PucchSeparation=Shared", 250);
    const Trade apart("PucchSeparation=Offset", 250);
    EXPECT_GT(shared.blocked, 1.5 * apart.blocked);
    EXPECT_GT(shared.puschPrbs, apart.puschPrbs);
    // Indices 0 to 58 are 4 pairs, and with the CE region 0 to 99 are 6.
    EXPECT_EQ(shared.pucchPrbs, 4000U);
    EXPECT(apart.pucchPrbs > 4000 && apart.pucchPrbs < 6000);
}

MTC_PROFILES_TEST(TheRarelyUsedRegionBelongsBesideThePusch)
{
    const Trade mirrored("PucchSeparation=Mirrored");
    EXPECT_EQ(mirrored.pucchPrbs, 6000U);
    EXPECT_GT(Trade("PucchSeparation=MirroredSwapped").puschPrbs, mirrored.puschPrbs + 200);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Grants in the data region, and a control region that follows the load.

#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/integer.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/string.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-epdcch", SYSTEM);

const std::string EPDCCH = "ControlMonitoring=Epdcch ";

Log
Phones(const std::string& settings,
       uint32_t ues,
       double periodMs,
       uint32_t bytes,
       double loss = 100,
       Subframe subframes = 300)
{
    // The losses of the tests are chosen for this noise figure.
    Rig rig(EXACT + LAX + "UeNoiseFigure=9 " + settings);
    rig.Offer(rig.AddNormal({loss}, ues), DOWNLINK, periodMs, bytes);
    return rig.Run(subframes);
}

MTC_TEST(PrbsWithoutAGrantGoBackToThePdsch)
{
    const auto dataPrbs = [](const std::string& mapping) {
        Rig rig(EXACT + EPDCCH +
                "PbchSubframes=None EpdcchPrbs=2,10,30,47 EpdcchMapping=" + mapping);
        rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.1, 1500);
        const Ptr<MtcRecorder> recorder = rig.mtc.EnableSummary();
        const Log log = rig.Run(101);
        recorder->Finish(MilliSeconds(101));
        const auto totals = recorder->GetTally().Totals(rig.mtc.GetChannel()->GetRules(), 1);
        return Text(CountOf(UnitsOf(log.On(PhyChannel::Pdsch).back())),
                    " for data, ",
                    totals.at("epdcch_prbs"),
                    " taken, ",
                    totals.at("epdcch_prbs_partly_used"),
                    " in part");
    };
    EXPECT_EQ(dataPrbs("Localized"), "49 for data, 100 taken, 100 in part");
    EXPECT_EQ(dataPrbs("Distributed"), "46 for data, 400 taken, 400 in part");
}

MTC_PROFILES_TEST(ASetAtTheCentreStaysOffThePbchCopies)
{
    std::set<Subframe> used;
    for (const auto& t : Phones(EPDCCH + "EpdcchPrbs=23-26", 1, 0.5, 100).On(PhyChannel::Epdcch))
    {
        used.insert(t.span.first % 10);
    }
    EXPECT_EQ(Join(used, "", Text<Subframe>), "012345678");
}

double
Missed(const Log& log)
{
    const Transmissions grants = log.Of(Content::DlGrant, 0);
    return double(std::count_if(grants.begin(),
                                grants.end(),
                                [](const auto& t) { return !t.decoded; })) /
           double(grants.size());
}

MTC_TEST(DistributedMappingHasDiversity)
{
    const auto missed = [](const std::string& mapping) {
        return Missed(Phones(EPDCCH +
                                 "Fading=Etu70 AntennaPorts=1 UeRxAntennas=1 EpdcchPrbs=0,15,33,49 "
                                 "EpdcchCandidates=0,0,4,0 EpdcchMapping=" +
                                 mapping,
                             1,
                             1,
                             10,
                             131,
                             3000));
    };
    EXPECT_LT(missed("Distributed"), missed("Localized") / 2);
}

MTC_PROFILES_TEST(LevelSixteenAndDenserPilotsReachLower)
{
    const auto missed = [](const std::string& settings) {
        return Missed(Phones(EPDCCH + "NormalMaxLoss=160 EpdcchStart=Fixed " + settings,
                             1,
                             1,
                             10,
                             150,
                             4000));
    };
    const std::string sixteen = "EpdcchCandidates=0,0,0,0,1 ";
    const double usual = missed(sixteen);
    EXPECT_GT(missed("EpdcchCandidates=0,0,0,2"), usual + 0.2);
    for (const char* dmrs : {"DenseTime", "DenseFrequency", "Boosted", "DenseBoth"})
    {
        EXPECT_LT(missed(sixteen + "EpdcchDmrs=" + dmrs), usual - 0.05);
    }
}

MTC_PROFILES_TEST(DenserPilotsCostElementsAtHighSinr)
{
    // One ECCE has 24 elements for 47 bits, a code rate just under 1. Fewer cannot carry them.
    const auto level = [](const std::string& dmrs) {
        return Phones(EPDCCH + "EpdcchDmrs=" + dmrs, 1, 10, 10)
            .Of(Content::DlGrant)
            .at(0)
            .aggregation;
    };
    EXPECT_EQ(level("Normal"), 1);
    EXPECT_EQ(level("DenseTime"), 2);
    // 120 elements less 24 + 12 + 8 pilots, over 4 ECCEs.
    EXPECT_EQ(EcceElements(EpdcchDmrs::DenseBoth, 120), 19);
    EXPECT_EQ(level("DenseBoth"), 2);
}

MTC_PROFILES_TEST(BothChannelsBlockLessThanEither)
{
    const auto run = [](const std::string& settings) {
        return Phones("Cfi=2 " + settings, 60, 3, 10);
    };
    const Log both = run("ControlMonitoring=Both");
    for (const Log& one : {run("ControlMonitoring=Pdcch"), run("ControlMonitoring=Epdcch")})
    {
        EXPECT_LT(both.Count(Blocker::Cce), one.Count(Blocker::Cce) / 2.0);
        EXPECT_EQ(both.Of(Content::DlGrant).at(0).blindDecodes,
                  one.Of(Content::DlGrant).at(0).blindDecodes);
    }
}

MTC_PROFILES_TEST(LevelSixteenMissesFewerGrantsThanThePdcchAtTheEdge)
{
    const auto missed = [](const std::string& settings) {
        return Missed(Phones("NormalMaxLoss=160 Cfi=1 " + settings, 1, 1, 10, 149, 3000));
    };
    const double pdcch = missed("ControlMonitoring=Pdcch");
    EXPECT_GT(pdcch, 0.02);
    EXPECT_LT(missed(EPDCCH), pdcch / 2);
}

MTC_PROFILES_TEST(AGrantThatIsBlockedTakesTheCommonSearchSpace)
{
    // A UE's only candidate lies on one of the 10 places of level 4 in 41 CCEs. The common search
    // space has four of them, so four UEs always fit.
    const Log log = Phones("PdcchCandidates=0,0,1,0", 4, 1, 10);
    EXPECT_EQ(log.Count(Blocker::Cce), 0);
    std::set<int> firstCces;
    for (const auto& t : log.Of(Content::DlGrant))
    {
        if (t.space == SearchSpace::Common)
        {
            firstCces.insert(t.occupancy[0].firstUnit);
        }
    }
    EXPECT(!firstCces.empty() && firstCces.count(0) == 1 && *firstCces.rbegin() <= 12);
    // TS 36.213 Table 9.1.1-1: 16 candidates of its own and 6 common ones, each of two sizes.
    EXPECT_EQ(Phones("", 1, 10, 10).Of(Content::DlGrant).at(0).blindDecodes, 44);
}

MTC_PROFILES_TEST(TheCommonSearchSpaceGrantsBothDirectionsOfThePrimaryOnly)
{
    Rig rig(Text(
        EXACT,
        "TddConfig=1 SecondaryTddConfigs=1 CrossCarrier=SameSubframe PdcchCandidates=0,0,1,0"));
    const NetDeviceContainer ues = rig.AddNormal({100}, 8);
    rig.Offer(ues, DOWNLINK, 2, 20);
    rig.Offer(ues, UPLINK, 2, 20);
    std::set<std::string> kinds;
    for (const auto& t : rig.Run(300).On(PhyChannel::Pdcch))
    {
        if (t.space == SearchSpace::Common)
        {
            kinds.insert(Text(t.content == Content::DlGrant ? "down " : "up ",
                              t.grantedCarrier,
                              " at ",
                              t.aggregation));
        }
    }
    EXPECT_EQ(Join(kinds, ", ", Text<std::string>), "down 0 at 4, up 0 at 4");
}

MTC_PROFILES_TEST(CandidatesAreSharedOutByLevel)
{
    const std::string split =
        "ControlMonitoring=Both PdcchCandidates=1,1,0,0 EpdcchCandidates=5,5,2,2 ";
    EXPECT_GT(Phones(split, 1, 10, 10, 100).On(PhyChannel::Pdcch).size(), 20);
    EXPECT_EQ(Phones(split, 1, 10, 10, 143).On(PhyChannel::Pdcch).size(), 0U);
    EXPECT_CONTAINS(RefusalOf(split + "EpdcchCandidates=5,5,2,2,1"), "make 17 candidates");
}

MTC_PROFILES_TEST(AUeMayMonitorOtherwiseThanItsCell)
{
    Rig rig;
    const NetDeviceContainer ues = rig.AddNormal({100}, 2);
    ues.Get(1)->SetAttribute("ControlMonitoring", StringValue("Epdcch"));
    rig.log.monitoring[1] = ControlMonitoring::Epdcch;
    rig.Offer(ues, DOWNLINK, 10, 10, 100);
    const Log log = rig.Run(200);
    EXPECT(log.On(PhyChannel::Epdcch, 0).empty() && log.On(PhyChannel::Pdcch, 1).empty());
    EXPECT_EQ(log.Count(Fate::Delivered), 20);
}

double
MeanCfi(const Log& log)
{
    double sum = 0;
    const Transmissions grants = log.Of(Content::DlGrant);
    for (const auto& t : grants)
    {
        sum += t.cfi;
    }
    return sum / double(grants.size());
}

MTC_PROFILES_TEST(TheCfiFollowsTheLoad)
{
    const Log quiet = Phones("Cfi=Dynamic", 1, 0.2, 1500);
    EXPECT_EQ(MeanCfi(quiet), 1);
    EXPECT_EQ(quiet.DeliveredBytes(DOWNLINK),
              Phones("Cfi=1", 1, 0.2, 1500).DeliveredBytes(DOWNLINK));
    EXPECT_NEAR(MeanCfi(Phones("Cfi=Dynamic", 25, 1, 10)), 3, 0.1);
    // With an EPDCCH to turn to, 8 grants need no second symbol.
    EXPECT_NEAR(MeanCfi(Phones("Cfi=Dynamic", 8, 1, 10)), 2, 0.1);
    EXPECT_NEAR(MeanCfi(Phones("Cfi=Dynamic ControlMonitoring=Both", 8, 1, 10)), 1, 0.1);
}

MTC_TEST(ControlForCeUesFixesTheCfi)
{
    Rig rig(Text(EXACT, "Cfi=Dynamic CeCfi=2 ControlRepetitions=4 DataRepetitions=4"));
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
    rig.AddCe({120});
    rig.Send(4, DOWNLINK, 1);
    EXPECT_EQ(
        Join(rig.Run(11).Of(Content::DlGrant, 0), "", [](const auto& t) { return Text(t.cfi); }),
        "1112222111");
    EXPECT_CONTAINS(RefusalOf("Cfi=3 CeCfi=2"), "Cfi=Dynamic");
}

MTC_PROFILES_TEST(AFixedStartLosesSymbolsInAQuietCell)
{
    // 120 elements a PRB against 144, of which the largest block needs 132.
    const auto bytes = [](const std::string& start) {
        return Phones(EPDCCH + "Cfi=Dynamic EpdcchStart=" + start, 1, 0.2, 1500)
            .DeliveredBytes(DOWNLINK);
    };
    EXPECT_NEAR(bytes("Fixed") / bytes("AfterCfi"), 0.87, 0.05);
}

MTC_PROFILES_TEST(AnEarlierFixedStartGainsSymbolsAndCapsTheCfi)
{
    const auto bytes = [](const std::string& start) {
        return Phones(EPDCCH + "EpdcchStart=" + start, 1, 0.2, 1500).DeliveredBytes(DOWNLINK);
    };
    EXPECT_EQ(bytes("Fixed Cfi=1 EpdcchStartSymbol=1"), bytes("AfterCfi Cfi=1"));
    EXPECT_EQ(bytes("Fixed Cfi=1 EpdcchStartSymbol=2"), bytes("AfterCfi Cfi=2"));
    EXPECT_EQ(bytes("Fixed Cfi=1"), bytes("AfterCfi Cfi=3"));
    EXPECT_LT(bytes("AfterCfi Cfi=3"), bytes("AfterCfi Cfi=2"));

    const std::string loaded = "Cfi=Dynamic ControlMonitoring=Both EpdcchStart=Fixed ";
    EXPECT_GT(MeanCfi(Phones(loaded, 32, 1, 10)), 2.5);
    EXPECT_NEAR(MeanCfi(Phones(loaded + "EpdcchStartSymbol=2", 32, 1, 10)), 2, 0.01);

    const std::string fixed = EPDCCH + "EpdcchStart=Fixed EpdcchStartSymbol=";
    EXPECT_CONTAINS(RefusalOf(fixed + "2 Cfi=3"), "use at least 3");
    EXPECT_CONTAINS(RefusalOf(fixed + "2 Cfi=Dynamic CeCfi=3 Profile=PdcchBundling"),
                    "control region of CeCfi=3");
    EXPECT_CONTAINS(RefusalOf(fixed + "4"), "use 1 to 3");
    // A cell of 6 PRBs has one control symbol more than its CFI.
    EXPECT_CONTAINS(RefusalOf(fixed + "2 Cfi=2 Prbs=6"), "use at least 3");
    EXPECT_EQ(RefusalOf(fixed + "3 Cfi=2 Prbs=6"), "accepted");
}

MTC_PROFILES_TEST(AFixedStartWinsOnProtectedPrbsBesideALoadedNeighbour)
{
    // The UE is held in cell 0, though cell 1 is 16 dB stronger and fills its control region.
    const auto missed = [](const std::string& settings) {
        Rig rig("ProtectedPrbs=0-3 " + settings, 2);
        const NetDeviceContainer victim = rig.AddNormal({});
        double x = 0;
        for (const Ptr<NetDevice>& device : {rig.cells.Get(0), victim.Get(0), rig.cells.Get(1)})
        {
            const auto place = CreateObject<ConstantPositionMobilityModel>();
            place->SetPosition({std::exchange(x, x == 0 ? 730 : 1000), 0, 0});
            device->GetNode()->AggregateObject(place);
        }
        victim.Get(0)->SetAttribute("Cell", IntegerValue(0));
        victim.Get(0)->SetAttribute("ControlMonitoring", StringValue("Epdcch"));
        rig.log.monitoring[0] = ControlMonitoring::Epdcch;
        const NetDeviceContainer crowd = rig.AddNormal({140}, 30);
        for (uint32_t i = 0; i < crowd.GetN(); ++i)
        {
            crowd.Get(i)->SetAttribute("Cell", IntegerValue(1));
        }
        rig.Offer(victim, DOWNLINK, 5, 10);
        rig.Offer(crowd, DOWNLINK, 2, 10);
        return Missed(rig.Run(1000));
    };
    EXPECT_GT(missed("EpdcchStart=AfterCfi"), 0.2);
    EXPECT_LT(missed("EpdcchStart=Fixed"), 0.03);
    EXPECT_GT(missed("EpdcchStart=Fixed EpdcchPucch=AfterActualCces"), 0.2);
}

MTC_PROFILES_TEST(WhereAnEpdcchGrantIsAnswered)
{
    const auto indices = [](const std::string& settings) {
        const Log log = Phones(EPDCCH + "Cfi=2 PucchOffset=10 " + settings, 20, 17, 10);
        std::set<int> found;
        for (const auto& ack : log.Of(Content::Ack))
        {
            if (log.Find(log.Find(ack.causeId)->causeId)->occupancy[0].firstUnit == 4)
            {
                found.insert(ack.pucchIndex);
            }
        }
        return Join(found, ",", Text<int>);
    };
    EXPECT_EQ(indices("EpdcchPucch=AfterActualCces"), "39");
    EXPECT_EQ(indices("EpdcchPucch=AfterMaximumCces"), "55");
    EXPECT_EQ(indices("EpdcchPucchOffset=70"), "74");
    EXPECT_EQ(indices("EpdcchPucch=SharedWithIndicator"), "14");
    EXPECT_CONTAINS(RefusalOf(EPDCCH + "PucchOffset=10 EpdcchPucchOffset=20"), "overlaps");
}

MTC_PROFILES_TEST(TheIndicatorAvoidsCollisionsInASharedRegion)
{
    Rig rig(Text(EXACT, "Cfi=2 EpdcchPucch=SharedWithIndicator PucchLookAhead=false"));
    const NetDeviceContainer ues = rig.AddNormal({100}, 10);
    for (uint32_t i = 6; i < ues.GetN(); ++i)
    {
        ues.Get(i)->SetAttribute("ControlMonitoring", StringValue("Epdcch"));
        rig.log.monitoring[i] = ControlMonitoring::Epdcch;
    }
    rig.mtc.SetPolicy([](const MtcCandidate& ue) { return ue.ueId; });
    rig.Offer(ues, DOWNLINK, 1, 10);
    const Log log = rig.Run(500);
    std::set<std::pair<Subframe, int>> implied;
    int wouldCollide = 0;
    for (const auto& grant : log.Of(Content::DlGrant))
    {
        wouldCollide += !implied.emplace(grant.span.first, grant.occupancy[0].firstUnit).second;
    }
    EXPECT_GT(wouldCollide, 100);
    EXPECT_LT(log.Count(Outcome::Collided) / 2, wouldCollide / 4);
}

MTC_TEST(CeBundlesGoOnTheEpdcch)
{
    const std::string settings = "CeControlChannel=Epdcch ";
    EXPECT_EQ(
        OneExchange(settings + "ControlRepetitions=8 DataRepetitions=16 AckRepetitions=4", DOWNLINK)
            .Exchange(Content::DlGrant),
        "epdcch 0-7, pdsch 8-23, pucch 27-30");
    Rig rig(EXACT + settings + "ControlRepetitions=16,64");
    std::vector<double> losses;
    while (losses.size() < 20)
    {
        losses.push_back(149 + 0.5 * double(losses.size()));
    }
    const NetDeviceContainer ues = rig.AddCe(losses, 20);
    rig.Offer(ues, DOWNLINK, 2000, 20, 2000);
    rig.Offer(ues, UPLINK, 2000, 20, 2000);
    const Log log = rig.Run(12000);
    std::set<int> levels;
    for (const auto& t : log.On(PhyChannel::Epdcch))
    {
        levels.insert(t.aggregation);
    }
    EXPECT(levels.count(12) == 1 && levels.count(24) == 1 && log.On(PhyChannel::Pdcch).empty());
    EXPECT_EQ(log.Count(Fate::Delivered), 40);
    EXPECT_CONTAINS(RefusalOf(settings + "EpdcchPrbs=0,6"), "within 6 adjacent");
    EXPECT_CONTAINS(RefusalOf(settings + "EpdcchPrbs=20-25"), "PBCH copies");
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// A cell with nothing else to do delivers, however its timers and broadcasts happen to meet.

#include "mtc-test-rig.h"

#include "ns3/mtc-reach.h"
#include "ns3/mtc-sr-allocator.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-idle-cell", SYSTEM);

/// Each of `devices` is offered a packet each way every `periodMs`, five times.
Log
FiveEachWay(const std::string& settings,
            double loss,
            uint32_t devices = 1,
            Subframe periodMs = 60000)
{
    Rig rig(settings);
    const NetDeviceContainer ues = rig.AddCe({loss}, devices);
    rig.Offer(ues, UPLINK, periodMs, 32, 5 * periodMs);
    rig.Offer(ues, DOWNLINK, periodMs, 32, 5 * periodMs);
    return rig.Run(7 * periodMs);
}

MTC_TEST(TheResponseWindowHoldsTheControlAfterEveryPreamble)
{
    // With configuration 12 a preamble of 128 ends 2 subframes before a search space of 256
    // begins, which is too soon. The next one ends 511 subframes after the window has opened.
    for (int config : {0, 3, 6, 9, 12, 13, 14})
    {
        Rig rig(Text(REL13, "PrachConfig=", config));
        rig.Offer(rig.AddCe({162}), UPLINK, 600397, 32, 6003970);
        const Log log = rig.Run(6600000);
        EXPECT_EQ(log.Count(Fate::Delivered), 10);
        EXPECT_EQ(log.Count(AccessStep::NoRoom), 0);
    }
}

MTC_TEST(TheResponseWindowOutlastsTheSystemInformation)
{
    // A preamble of 128 ends every 1,280 ms, and so always within the system information's window.
    const Log log = FiveEachWay(
        Text(REL13, "Prbs=6 Strict=false ControlRepetitions=4 CeLevelLoss=140,141,142,150"),
        146);
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
    EXPECT_EQ(log.Count(AccessStep::NoRoom), 0);
}

MTC_TEST(TheContentionTimerAllowsForALateAcknowledgement)
{
    for (int offset : {20, 100, 400})
    {
        const Log log =
            FiveEachWay(Text(EXACT, "Access=RandomAccess AckStartOffset=", offset), 142);
        EXPECT_EQ(log.Count(Fate::Delivered), 10);
        EXPECT_EQ(log.Count(AccessStep::ContentionLost), 0);
    }
}

MTC_TEST(TheLongestControlKeepsTheStrongestCandidates)
{
    const Log log =
        FiveEachWay("CeControlChannel=Epdcch RepetitionIndication=SearchSpace", 156, 20);
    EXPECT_EQ(log.Count(Fate::Delivered), 200);
}

MTC_TEST(APageGetsPastWhatItsOccasionAlwaysMeets)
{
    for (auto [settings, loss] :
         {std::pair("TddConfig=1 SpecialSubframeRule=Puncture", 139),
          {"TddConfig=0 Prbs=15 CeLevelLoss=144,150,150,150", 147},
          {"TddConfig=0 Prbs=25 Sib1Repetitions=16 SpecialSubframeRule=Puncture", 125},
          {"TddConfig=2 Prbs=6", 139}})
    {
        // Eight devices have their occasions in eight frames, the cycle of SIB1-BR.
        const Log log = FiveEachWay(Text(REL13, settings), loss, 8);
        EXPECT_EQ(log.Count(Fate::Delivered), 80);
    }
}

MTC_TEST(ABlockGetsPastWhatItsOnDurationAlwaysMeets)
{
    for (const char* settings : {"TddConfig=2 Prbs=15 SpecialSubframeRule=Puncture",
                                 "TddConfig=6 Prbs=25 Sib1Repetitions=16"})
    {
        EXPECT_EQ(
            FiveEachWay(Text(REL13, "Access=Connected ", settings), 136, 8).Count(Fate::Delivered),
            80);
    }
}

MTC_TEST(TheClosedLoopMakesUpForAWeakOpenLoop)
{
    for (auto [settings, loss] : {std::pair("PuschP0=-96 PuschAlpha=0.7", 147),
                                  {"PuschAlpha=0.5", 130},
                                  {"PucchP0=-127", 130}})
    {
        EXPECT_EQ(FiveEachWay(Text(REL13, settings), loss).Count(Fate::Delivered), 10);
    }

    // The open loop alone would arrive with -80 + 0.5 x 120 - 120 = -140 dBm, 21 dB below the
    // noise.
    const Log log = FiveEachWay(Text(REL13, EXACT, "PuschAlpha=0.5"), 120);
    EXPECT_NEAR(log.On(PhyChannel::Pusch).at(1).sinrDb, 0, 0.01); // The first after message 3
}

MTC_TEST(AnEpdcchWaitsWhereThePbchLeavesItNoRoom)
{
    const Log log = FiveEachWay(
        Text(EXACT, "Access=RandomAccess Prbs=6 CeControlChannel=Epdcch ControlMonitoring=Epdcch"),
        127,
        10);
    EXPECT_EQ(log.Count(Fate::Delivered), 100);
    for (const MtcTransmission& grant : log.On(PhyChannel::Epdcch))
    {
        EXPECT(grant.outcome != Outcome::Failed);
    }
}

MTC_TEST(AResponseThatCannotReachTheEdgeStillReachesTheRest)
{
    // With 16 dB less power no single subframe gets to the level's edge at 144 dB.
    const Log log = FiveEachWay("Profile=Tr37868 EnbTxPower=30 MessageLoss=0", 125);
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
    EXPECT_EQ(CountOf(UnitsOf(log.Of(Content::Rar).at(0))), 6);
}

MTC_TEST(AReportDoesNotCostADeviceWithoutRequestsItsConnection)
{
    // A scheduling request of 16 uplink subframes does not fit in a period of 10 ms.
    const Log log = FiveEachWay("Access=RandomAccess Connection=Setup RepetitionReport=Requested "
                                "ReportPeriod=2 SrPeriod=10 TddConfig=4",
                                151);
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
}

MTC_TEST(AShortPageIsNotSentWithHalfItsSubframes)
{
    const Log log =
        FiveEachWay(Text(REL13, "MeasurementError=0 EnbTxPower=49 Prbs=25 TddConfig=0"), 157);
    EXPECT_EQ(log.Count(AccessStep::Paged), 5);
}

MTC_TEST(ALevelThatCannotReachItsDevicesIsWarnedOf)
{
    // 9 dB less power leaves 156 dB where 165 was, which needs the 256 repetitions of level 3.
    const auto warnings = [](const std::string& settings) {
        const CellRules rules(FiveEachWay(Text(REL13, settings), 156, 1, 10).settings);
        return ReachWarning(rules, *rules.CoverageAt(true, 156), 156);
    };
    EXPECT_CONTAINS(warnings("EnbTxPower=37"), "CE level 2 has devices at up to 156 dB");
    EXPECT_EQ(warnings("EnbTxPower=46"), "");
    EXPECT_EQ(warnings("EnbTxPower=40 CeLevelLoss=138,144,151,159"), "");
}

MTC_TEST(TheRsrpDecidesBetweenLevelsThatAreAcquiredEquallyFast)
{
    // On 6 PRBs the cell is so strong that it is read in the least time at 144 and at 149 dB.
    const Log log = FiveEachWay(Text(REL13, EXACT, "Prbs=6 CeLevelFrom=AcquisitionTime"), 149);
    EXPECT_EQ(int(log.ues.at(0).ceLevel), 1);
}

MTC_TEST(ADeviceIsNotPagedAgainWhileItAnswers)
{
    // A preamble of 32 takes 320 ms here, and a message 3 of 256 takes 1,280.
    const Log log =
        FiveEachWay(Text(EXACT, "Access=RandomAccess TddConfig=2 PagingCycle=320ms"), 151);
    EXPECT_EQ(log.Count(AccessStep::Paged), 5);
}

MTC_TEST(ReturnedRequestOccasionsMergeForALongerRequest)
{
    Settings settings = Resolve({{"SrResources", "1"}});
    const CellRules rules(settings);
    SrAllocator plan(rules, {10, 80}, {});
    const auto take = [&](int level, int repetitions) {
        UeConfig ue;
        ue.cell = &rules;
        ue.coverage = &rules.coverages[1 + level];
        ue.ackRepetitions = repetitions;
        ue.request = plan.Allocate(ue).value_or(SrConfig());
        return ue;
    };

    // The 80 subframes of a period hold 80 scheduling requests of one subframe, or two of 32.
    for (int round = 0; round < 3; ++round)
    {
        for (auto [level, repetitions, room] : {std::tuple(0, 1, 80U), {3, 32, 2U}, {1, 4, 20U}})
        {
            std::vector<UeConfig> held;
            for (UeConfig ue = take(level, repetitions); ue.request.period > 0;
                 ue = take(level, repetitions))
            {
                held.push_back(ue);
            }
            EXPECT_EQ(held.size(), room);
            std::for_each(held.begin(), held.end(), [&](const UeConfig& ue) {
                plan.Release(ue, ue.request);
            });
        }
    }
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The features of Release 15 for idle mode, and the groups that Release 16 adds to the wake-up
// signal.

#include "mtc-test-case.h"
#include "mtc-test-rig.h"

#include "ns3/mtc-reserved.h"
#include "ns3/string.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rel15-idle", SYSTEM);

/// The subframes for which a device that is never paged receives in each paging cycle.
double
ReceivingPerOccasion(const std::string& settings, double loss, const char* receiverLoss = "0")
{
    Rig rig(Text(REL15, EXACT, "Sleep=Drx ", settings));
    rig.AddCe({loss}).Get(0)->SetAttribute("ReceiverLoss", StringValue(receiverLoss));
    rig.Run(100 * 1280);
    return 1000 * rig.EnergyOf(0).receiveS / 100;
}

MTC_TEST(TheWindowOfTheWakeUpSignalOpens56SubframesEarly)
{
    // TS 36.213 17: Rmax 256 and a factor of 1/16 give 16 subframes, before a gap of 40.
    Rig rig(Text(REL15, EXACT, "Sleep=Drx WakeUpDuration=1/16 WakeUpGap=40"));
    rig.AddCe({160});
    rig.Send(1000, DOWNLINK, 0);
    const Log log = rig.Run(30000);
    const MtcTransmission signal = log.On(PhyChannel::Mwus).at(0);
    EXPECT_EQ(log.On(PhyChannel::Mpdcch).at(0).nominalStart - signal.span.first, 56);
    EXPECT(signal.decoded && CountOf(UnitsOf(signal)) == 2 && log.Count(Fate::Delivered) == 1);
}

MTC_TEST(AnEmptyOccasionTakes16SubframesInPlaceOf256)
{
    // This device needs all of either: 1.44 mJ against 23.04 at 90 mW.
    const std::string settings = "WakeUpDuration=1/16 WakeUpFalseAlarm=0.000001 ";
    EXPECT_NEAR(ReceivingPerOccasion(settings, 165, "5"), 16, 0.001);
    EXPECT_NEAR(ReceivingPerOccasion(settings + "WakeUpSignal=false", 165, "5"), 256, 0.001);
    // A false alarm makes it monitor the occasion too.
    EXPECT_NEAR(ReceivingPerOccasion("WakeUpDuration=1/16 WakeUpFalseAlarm=0.1", 165, "5"),
                16 + 0.1 * 256,
                0.001);
}

MTC_TEST(WithoutItADeviceListensUntilACandidateEnds)
{
    // TS 36.213 Table 9.1.5-4: the candidates of Rmax 256 have 2, 16, 64 and 256 repetitions.
    const std::string without = "WakeUpSignal=false ";
    const double needed = ReceivingPerOccasion(without + "ControlDecoding=EverySubframe", 161);
    EXPECT(needed > 16 && needed < 64);
    EXPECT_NEAR(ReceivingPerOccasion(without, 161), 64, 0.001);
    EXPECT_NEAR(ReceivingPerOccasion(without, 164), 256, 0.001);
}

MTC_TEST(TheWakeUpSignalSaves30PercentAt160Db)
{
    const auto joules = [](const char* settings) {
        Rig rig(Text(REL15, "Sleep=Drx ", settings));
        rig.AddCe({160});
        rig.Send(1000000, DOWNLINK, 0);
        EXPECT_EQ(rig.Run(2 * HOUR).Count(Fate::Delivered), 1);
        return rig.EnergyOf(0).joules;
    };
    EXPECT_LT(joules("WakeUpSignal=true") / joules("WakeUpSignal=false"), 0.7);
}

MTC_TEST(ADeviceThatMissesTheSignalMissesItsPage)
{
    Rig rig(Text(REL15, EXACT, "Sleep=Drx WakeUpDuration=1/32 WakeUpFalseAlarm=0.000001"));
    rig.Offer(rig.AddCe({164}, 4), DOWNLINK, 200000, 10, 2000000);
    const Log log = rig.Run(2400000);
    std::set<Subframe> missed;
    for (const MtcTransmission& t : log.On(PhyChannel::Mwus))
    {
        missed.insert(t.outcome == Outcome::Failed ? t.nominalStart : NEVER);
    }
    EXPECT_GT(missed.size(), 5);
    for (const MtcTransmission& t : log.On(PhyChannel::Mpdcch))
    {
        EXPECT(t.space != SearchSpace::Paging ||
               missed.count(t.nominalStart) == (t.outcome == Outcome::Unheard));
    }
}

MTC_TEST(APageWakesTheOtherDevicesOfItsGroup)
{
    // With one occasion in a cycle and one narrowband, the group is the ue_id modulo their number
    // (TS 36.304 7.5).
    const auto woken = [](const std::string& settings) {
        Rig rig(Text(REL15,
                     EXACT,
                     "Sleep=Drx PagingNb=T/128 PagingNarrowbands=1 WakeUpFalseAlarm=0.000001 ",
                     settings));
        rig.AddCe({150}, 6);
        rig.Send(2000, DOWNLINK, 0);
        const Log log = rig.Run(20000);
        EXPECT_EQ(log.On(PhyChannel::Mwus).size(), 1U);
        // The 16 occasions cost a whole multiple of 16 subframes, and the page is all that comes on
        // top.
        std::string marks;
        for (uint32_t ueId = 1; ueId < 6; ++ueId)
        {
            marks += std::lround(1000 * rig.EnergyOf(ueId).receiveS) % 16 > 0 ? 'x' : '-';
        }
        return marks;
    };
    EXPECT_EQ(woken(""), "xxxxx");
    EXPECT_EQ(woken("GroupWakeUpSignal=true WakeUpGroups=2"), "-x-x-");
    EXPECT_EQ(woken("GroupWakeUpSignal=true WakeUpGroups=4"), "---x-");
}

MTC_TEST(TheHighestBoostFitsIntoACellOfSixPrbs)
{
    // Two PRBs at three times the power take all that the cell has.
    Rig rig(Text(REL15, "Sleep=Drx Prbs=6 WakeUpBoost=4.8"));
    rig.AddCe({150});
    rig.Send(10000, UPLINK, 0);
    rig.Send(100000, DOWNLINK, 0);
    const Log log = rig.Run(200000);
    EXPECT_EQ(log.Count(Fate::Delivered), 2);
    EXPECT_EQ(log.On(PhyChannel::Mwus).size(), 1U);
}

MTC_TEST(AnOldDeviceIsPagedWithoutASignal)
{
    Rig rig(Text(REL15, "Sleep=Drx"));
    rig.Give(rig.AddCe({150}), "SupportedRelease=13");
    rig.AddCe({150});
    rig.Send(2000, DOWNLINK, 0);
    rig.Send(20000, DOWNLINK, 1);
    const Log log = rig.Run(40000);
    EXPECT_EQ(log.Count(Fate::Delivered), 2);
    EXPECT(log.On(PhyChannel::Mwus, 0).empty() && log.On(PhyChannel::Mwus, 1).size() == 1);
}

MTC_TEST(ThreeBitsBarThreeDevicesInTen)
{
    Rig rig(Text(REL15, "EabClasses=0100100010"));
    rig.Offer(rig.AddCe({120}, 100), UPLINK, 10000, 10, 10000);
    EXPECT_EQ(rig.Run(20000).Count(Fate::Delivered), 70);
}

MTC_TEST(NoDeviceStartsAtABarredLevelOrMovesToIt)
{
    const auto run = [](const std::string& own) {
        // No preamble of such a low power is detected, so each device climbs as far as it may.
        Rig rig(Text(REL15,
                     EXACT,
                     LAX,
                     "BarredLevel=2 CeTxPower=-30 PowerClass6=false AttemptsPerLevel=1 T300=0 "
                     "AccessAttempts=1"));
        rig.Offer(rig.Give(rig.AddCe({140, 148, 155, 160}, 4), own), UPLINK, 1000, 10, 1000);
        std::array<int, 4> highest{-1, -1, -1, -1};
        for (const MtcTransmission& t : rig.Run(60000).On(PhyChannel::Prach))
        {
            highest.at(t.ueId) = std::max(highest.at(t.ueId), t.ceLevel);
        }
        return Join(highest, " ", Text<int>);
    };
    EXPECT_EQ(run(""), "1 1 -1 -1");
    EXPECT_EQ(run("DelayTolerant=false"), "3 3 3 3");
    EXPECT_EQ(run("SupportedRelease=14"), "3 3 3 3");
}

MTC_TEST(TheResynchronisationSignalTakesOnePercent)
{
    // TS 36.211 6.11.3: 2 PRBs of 50, in 40 subframes of 160. Phones fill all else.
    const auto prbs = [](const char* settings) {
        Rig rig(Text(REL15, EXACT, settings));
        rig.Offer(rig.AddNormal({90}), DOWNLINK, 0.1, 1400);
        double used = 0;
        for (const MtcTransmission& t : rig.Run(160 + 1600).On(PhyChannel::Pdsch))
        {
            used += t.span.first >= 160 ? CountOf(UnitsOf(t)) : 0;
        }
        return used / (50 * 1600);
    };
    EXPECT_NEAR(prbs("ResynchronisationSignal=false") - prbs("RssPeriod=160 RssDuration=40"),
                0.01,
                1e-9);
}

MTC_TEST(ItIsDroppedWhereItMeetsThePbch)
{
    // In a cell of 6 PRBs, subframes 0 and 5 have the PSS, and the SI window takes the first of
    // four periods.
    const CellRules rules(Resolve({{"Profile", "Rel15"}, {"Prbs", "6"}, {"RssDuration", "8"}}));
    // SIB1-BR takes subframe 4 of even frames.
    EXPECT_EQ(Reserved(rules, 0).RssPrbsBefore(640), 2U * 3 * (8 - 3));
}

MTC_TEST(ItShortensTheWakingOfADeviceInDeepCoverage)
{
    const auto firstPreamble = [](const char* settings, double loss) {
        Rig rig(Text(REL15, EXACT, "Sleep=Psm ", settings));
        rig.AddCe({loss});
        rig.Send(1, UPLINK, 0);
        return rig.Run(60000).On(PhyChannel::Prach).at(0).span.first;
    };
    // It has the signal within a period, where the PSS, the MIB and SIB1-BR take seconds.
    EXPECT_LT(firstPreamble("", 164), firstPreamble("ResynchronisationSignal=false", 164) / 2);
    EXPECT_EQ(firstPreamble("", 120), firstPreamble("ResynchronisationSignal=false", 120));
}

} // namespace

} // namespace ns3::mtc::test

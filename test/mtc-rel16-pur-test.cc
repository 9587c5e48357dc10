// SPDX-License-Identifier: GPL-2.0-only

// Preconfigured uplink resources.

#include "mtc-test-case.h"
#include "mtc-test-rig.h"
#include "mtc-test-road.h"

#include "ns3/mtc-ue-net-device.h"
#include "ns3/simulator.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rel16-pur", SYSTEM);

const std::string PUR = Text(REL16, "Connection=Pur Sleep=Psm ");
constexpr Subframe PERIOD = 81920;

/// The steps of PUR in a log, and the number of its preambles.
std::string
PurSteps(const Log& log)
{
    return Text(log.Count(AccessStep::PurConfigured),
                " configured, ",
                log.Count(AccessStep::PurSent),
                " sent, ",
                log.Count(AccessStep::PurFailed),
                " failed, ",
                log.Count(AccessStep::PurInvalid),
                " invalid, ",
                log.On(PhyChannel::Prach).size(),
                " preambles");
}

/// One device with a report in each of those periods.
Log
ReportsInPeriods(const std::string& settings,
                 std::initializer_list<int> periods,
                 uint32_t bytes = 20)
{
    Rig rig(PUR + EXACT + settings);
    rig.AddCe({130});
    for (int period : periods)
    {
        rig.Send(1000 + period * PERIOD, UPLINK, 0, bytes);
    }
    Log log = rig.Run((std::max(periods) + 2) * PERIOD);
    EXPECT_EQ(log.Count(Fate::Delivered), int(periods.size()));
    return log;
}

MTC_TEST(AReportOnPurNeedsOneBlockAndOneDci)
{
    const Log log = ReportsInPeriods("", {0, 1, 2, 3});
    EXPECT_EQ(PurSteps(log), "1 configured, 3 sent, 0 failed, 0 invalid, 1 preambles");
    const Transmissions blocks = log.Of(Content::Pur);
    EXPECT_EQ(blocks.at(2).span.first - blocks[0].span.first, 2 * PERIOD);
    // The response window opens four subframes after the PUSCH (TS 36.321 5.4.7.1).
    EXPECT_EQ(log.Timeline({blocks[1].span.first, blocks[2].span.first - 1}), "mpdcch 4, pusch 0");
    // The occasion is where the device asked for it.
    EXPECT_LT(MedianDelayOf(log), 0.1);
}

MTC_TEST(ItNeedsAQuarterOfThePreamblesOfEarlyData)
{
    const auto preambles = [](const char* connection) {
        Rig rig(Text(REL16, connection));
        rig.Offer(rig.AddCe({140, 154, 160}, 30), UPLINK, 600000, 32, 2 * HOUR);
        const Log log = rig.Run(2 * HOUR + 3 * PERIOD);
        EXPECT_EQ(log.Count(Fate::Delivered), 360);
        return double(log.On(PhyChannel::Prach).size());
    };
    EXPECT_LT(preambles("Connection=Pur") / preambles("Connection=EarlyData"), 0.25);
}

MTC_LONG_TEST(ANarrowbandHolds15360Grants)
{
    // 6 PRBs times 81,920 subframes, in grants of 1 PRB and 32 subframes
    Rig rig(PUR + EXACT + "SubPrb=false PuschRepetitions=32/32/64/64 PurPrbs=6");
    rig.Offer(rig.AddCe({120}, 15400), UPLINK, 2 * HOUR, 10, 2 * HOUR);
    const Log log = rig.Run(2 * HOUR + 10000, 20000);
    EXPECT_EQ(log.Count(AccessStep::PurConfigured), 15360);
    EXPECT_EQ(log.Count(AccessStep::PurRefused), 40);
}

MTC_TEST(AnUnusedOccasionIsLostToPhones)
{
    // The PRBs that a busy phone gets around the third occasion after the device's only report
    const auto ofPhone = [](const std::string& settings) {
        Rig rig(PUR + EXACT + "SubPrb=false PuschRepetitions=32/32/64/64 " + settings);
        rig.AddNormal({90});
        rig.AddCe({120});
        rig.Send(1000, UPLINK, 1);
        const Subframe from = 900 + 3 * PERIOD;
        for (int packet = 0; packet < 200; ++packet)
        {
            rig.Send(from + packet, UPLINK, 0, 3000);
        }
        int prbs = 0;
        for (const MtcTransmission& t : rig.Run(from + 200).On(PhyChannel::Pusch, 0))
        {
            prbs += CountOf(UnitsOf(t));
        }
        return prbs;
    };
    // Each of the 32 subframes costs at least the one PRB, unless two unused occasions have ended
    // the grant.
    const int free = ofPhone("Connection=EarlyData");
    EXPECT_GT(free - ofPhone(""), 31);
    EXPECT_EQ(ofPhone("PurReleaseAfter=2"), free);
}

MTC_TEST(UnusedOccasionsEndAConfiguration)
{
    EXPECT_EQ(PurSteps(ReportsInPeriods("PurReleaseAfter=2", {0, 2, 4})),
              "1 configured, 2 sent, 0 failed, 0 invalid, 1 preambles");
    EXPECT_EQ(PurSteps(ReportsInPeriods("PurReleaseAfter=2", {0, 3})),
              "2 configured, 0 sent, 0 failed, 0 invalid, 2 preambles");
    EXPECT_EQ(PurSteps(ReportsInPeriods("PurOneOccasion=true", {0, 1, 2, 4})),
              "4 configured, 2 sent, 0 failed, 0 invalid, 2 preambles");
}

MTC_TEST(TheTimerOfTheTimingAdvanceEndsItToo)
{
    EXPECT_EQ(PurSteps(ReportsInPeriods("PurTimeAlignment=2", {0, 2, 4})),
              "1 configured, 2 sent, 0 failed, 0 invalid, 1 preambles");
    EXPECT_EQ(PurSteps(ReportsInPeriods("PurTimeAlignment=2", {0, 3})),
              "2 configured, 0 sent, 0 failed, 0 invalid, 2 preambles");
}

MTC_TEST(AStaleTimingAdvanceFailsUnlessTheRsrpGivesItAway)
{
    // In one period the device drives 820 m further from the cell, and loses 8 dB.
    const auto steps = [](const std::string& settings, double speed) {
        Road road(PUR + EXACT + settings, 1);
        road.SetLoss([](int, double x) { return 100 + x / 100; });
        road.Drive(true, 500, speed);
        road.Send(1000, UPLINK, 0);
        road.Send(1000 + PERIOD, UPLINK, 0);
        const Log log = road.Run(2 * PERIOD);
        EXPECT_EQ(log.Count(Fate::Delivered), 2);
        return Text(PurSteps(log), ", ", log.Of(Content::Fallback).size(), " fallback");
    };
    EXPECT_EQ(steps("", 10), "2 configured, 1 sent, 1 failed, 0 invalid, 2 preambles, 1 fallback");
    EXPECT_EQ(steps("PurRsrpChange=4", 10),
              "2 configured, 0 sent, 0 failed, 1 invalid, 2 preambles, 0 fallback");
    EXPECT_EQ(steps("", 8), "1 configured, 1 sent, 0 failed, 0 invalid, 1 preambles, 0 fallback");
}

MTC_TEST(DataBeyondTheGrantFollowsInAConnection)
{
    const Log log = ReportsInPeriods("", {0, 1}, 400);
    EXPECT_EQ(PurSteps(log), "1 configured, 1 sent, 0 failed, 0 invalid, 1 preambles");
    EXPECT_EQ(log.Of(Content::Pur).at(0).tbsBits, 1000);
}

MTC_TEST(APacketThatWaitsEndsOnceWhateverHappens)
{
    Rig rig(PUR + EXACT + "Sleep=Drx");
    const NetDeviceContainer ues = rig.AddCe({130}, 3);
    for (uint32_t ueId : {0, 1, 2})
    {
        rig.Send(1000 + 500 * ueId, UPLINK, ueId);
        rig.Send(10000, UPLINK, ueId);
    }
    // The first is paged and takes its packet along, the second is removed, and the third still
    // waits.
    rig.Send(20000, DOWNLINK, 0);
    Simulator::Schedule(MilliSeconds(20000),
                        &MtcUeNetDevice::Remove,
                        StaticCast<MtcUeNetDevice>(ues.Get(1)));
    const Log log = rig.Run(40000);
    EXPECT_EQ(Text(log.Count(Fate::Delivered),
                   ' ',
                   log.Count(DropCause::Removed),
                   ' ',
                   log.queuedPackets),
              "5 1 1");
}

MTC_TEST(BadValuesAreRefused)
{
    EXPECT_CONTAINS(RefusalOf(PUR + "PurPeriod=100s"), "use 81.92s, 163.84s");
    EXPECT_CONTAINS(RefusalOf("Access=RandomAccess Connection=Pur"), "needs the MPDCCH");
    EXPECT_CONTAINS(RefusalOf(PUR + "EarlyDataPreambles=8"), "use at most 7");
}

} // namespace

} // namespace ns3::mtc::test

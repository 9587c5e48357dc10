// SPDX-License-Identifier: GPL-2.0-only

// When bundles go over the air.

#include "mtc-test-rig.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-bundle-timing", SYSTEM);

/// One HARQ process in full duplex, and no system information in the way.
const std::string PLAIN = CONNECTED + LAX + "HarqProcesses=1 Duplex=Full SystemInfoPeriod=0 ";

PhyChannel
Control()
{
    return ByProfile(PhyChannel::Pdcch, PhyChannel::Mpdcch);
}

std::string
Uplink(const std::string& settings)
{
    return OneExchange(PLAIN + SIZES + settings, UPLINK).Exchange(Content::UlGrant);
}

Subframe
ControlStart(const std::string& settings, Subframe due)
{
    return OneExchange(PLAIN + SIZES + settings, DOWNLINK, due)
        .Of(Content::DlGrant)
        .at(0)
        .span.first;
}

MTC_PROFILES_TEST(DataFollowsControlAndTheAcknowledgementFollowsData)
{
    // LTE-M starts a PDSCH at n + 2 (TS 36.213 7.1.11), and has no PHICH.
    EXPECT_EQ(
        Downlink(PLAIN),
        ByProfile("pdcch 0-7, pdsch 8-23, pucch 27-30", "mpdcch 0-7, pdsch 9-24, pucch 28-31"));
    EXPECT_EQ(Uplink(""),
              ByProfile("pdcch 0-7, pusch 11-26, phich 30-33", "mpdcch 0-7, pusch 11-26"));
}

MTC_PROFILES_TEST(DelaysMoveTheStarts)
{
    EXPECT_EQ(Downlink(PLAIN + "PdschDelay=3 AckDelay=6"),
              Text(Word(Control()), " 0-7, pdsch 10-25, pucch 31-34"));
    EXPECT_EQ(Uplink("PuschDelay=6 AckDelay=5"),
              ByProfile("pdcch 0-7, pusch 13-28, phich 33-36", "mpdcch 0-7, pusch 13-28"));
}

MTC_PROFILES_TEST(ANormalUeIsTheCaseOfOneRepetition)
{
    Rig rig(EXACT + PLAIN + SIZES + "PdschDelay=3 ValidSubframes=1000000000");
    rig.AddNormal({100});
    rig.Send(3, DOWNLINK, 0);
    rig.Send(15, UPLINK, 0);
    const Log log = rig.Run(100);
    EXPECT_EQ(log.Exchange(Content::DlGrant), "pdcch 0, pdsch 0, pucch 4");
    EXPECT_EQ(log.Exchange(Content::UlGrant), "pdcch 0, pusch 4, phich 8");
    // The scheduling request goes in 20, the grant in 24 and the data in 28, which ends at 29 ms.
    EXPECT_EQ(Runs(log.Of(Content::Sr).at(0)), "20");
    EXPECT_NEAR(log.finished.at(1).finishedS, 0.029, 1e-9);
}

MTC_PROFILES_TEST(AcknowledgementsWaitForTheirOccasion)
{
    // Control starts in 40, so the PUCCH could start in 67, or in 68 under Rel13.
    const std::string start = ByProfile("pdcch 0-7, pdsch 8-23, ", "mpdcch 0-7, pdsch 9-24, ");
    EXPECT_EQ(Downlink(PLAIN + "AckPeriod=20 AckOffset=5"), start + "pucch 45-48");
    EXPECT_EQ(Downlink(PLAIN + "AckPeriod=20 AckOffset=5 AckStartOffset=46"),
              start + "pucch 65-68");
}

MTC_TEST(SkippedSubframesDoNotCount)
{
    EXPECT_EQ(Downlink("ValidSubframes=1111011110 ControlPeriod=40"),
              "pdcch 0-3,5-8, pdsch 10-13,15-18,20-23,25-28, pucch 32-33,35-36");
}

MTC_PROFILES_TEST(ControlStartsOnlyAtItsOccasions)
{
    EXPECT_EQ(ControlStart("", 9), 16);
    EXPECT_EQ(ControlStart("ControlPeriod=32", 9), 32);
    EXPECT_EQ(ControlStart("ControlPeriod=32 ControlOffset=5", 9), 37);
    EXPECT_EQ(ControlStart("ControlPeriod=3", 10), 12);
    // The first RNTI is 61, and 61 mod 32 is 29.
    EXPECT_EQ(ControlStart("ControlPeriod=32 ControlOffset=PerUe", 9), 29);
}

MTC_PROFILES_TEST(AShorterCandidateMayStartInsideTheWindow)
{
    const std::string settings = "ControlRepetitions=2,8 ControlPeriod=32";
    EXPECT_EQ(ControlStart(settings, 33), 34);
    EXPECT_EQ(ControlStart(settings, 38), 38);
    EXPECT_EQ(ControlStart(settings, 39), 64);
    // With 33 and 34 not valid the window is 32, 35, 36, ..., 41.
    EXPECT_EQ(ControlStart(settings + " ValidSubframes=1110011111", 33), 36);
}

Log
Saturated(const std::string& settings, bool downlink, bool uplink)
{
    Rig rig(EXACT + PLAIN + settings);
    const NetDeviceContainer ue = rig.AddCe({120});
    rig.Offer(ue, DOWNLINK, downlink ? 5 : 0, 100);
    rig.Offer(ue, UPLINK, uplink ? 5 : 0, 100);
    return rig.Run(3000);
}

MTC_TEST(ControlIsDeferredUntilTheDataHasEnded)
{
    const std::string settings =
        "ControlPeriod=32 ControlRepetitions=8 DataRepetitions=32 AckRepetitions=4";
    const Log log = Saturated(settings, true, false);
    EXPECT_EQ(log.Exchange(Content::DlGrant), "pdcch 0-7, pdsch 8-39, pucch 43-46");
    // The other direction has a free HARQ process, so only the rule keeps it from the occasion
    // at 32.
    const Transmissions grants = Saturated(settings, true, true).On(PhyChannel::Pdcch);
    EXPECT_GT(grants.size(), 40);
    std::set<Content> kinds;
    for (size_t i = 1; i < grants.size(); ++i)
    {
        EXPECT_EQ(grants[i].span.first - grants[i - 1].span.first, 64);
        kinds.insert(grants[i].content);
    }
    EXPECT_EQ(kinds.size(), 2U);
}

MTC_PROFILES_TEST(MoreProcessesInterleave)
{
    // One process: 8 + 16 + 3 + 4 + 3 subframes, then the next multiple of 8. Four: data back to
    // back.
    const auto spacing = [](const std::string& settings) {
        const Transmissions data = Saturated(SIZES + settings, true, false).On(PhyChannel::Pdsch);
        return data.at(21).span.first - data.at(20).span.first;
    };
    EXPECT_EQ(spacing(""), 40);
    // In one narrowband control and data take turns: 8 + 1 + 16 subframes up to the next multiple
    // of 8, and 8 + 1 + 1.
    EXPECT_EQ(spacing("HarqProcesses=4"), ByProfile(16, 32));
    EXPECT_EQ(spacing("ControlPeriod=2 HarqProcesses=8 DataRepetitions=1"), ByProfile(8, 10));
}

MTC_TEST(AHalfDuplexUeTakesTurns)
{
    // It needs 16 subframes for a block each way, which full duplex overlaps.
    const auto blocks = [](const std::string& duplex) {
        return Saturated(SIZES + "HarqProcesses=4 Duplex=" + duplex, true, true)
            .Of(Content::Data)
            .size();
    };
    EXPECT_GT(blocks("Full"), 3000 / 16);
    EXPECT_LT(blocks("HalfB"), 3000 / 16);
    EXPECT_GT(blocks("HalfB"), 3000 / 48);
}

MTC_TEST(APucchBundleDisplacesTheUesOwnPusch)
{
    // The uplink grant is in 16-23 and the downlink grant in 24-31, so the PUCCH is in 51-54.
    Rig rig(EXACT + SIZES + "HarqProcesses=2 SrPeriod=8 DataRepetitions=16 PuschDelay=20");
    rig.AddCe({120});
    rig.Send(1, UPLINK, 0);
    rig.Send(24, DOWNLINK, 0);
    EXPECT_EQ(Runs(rig.Run(200).On(PhyChannel::Pusch).at(0)), "43-50,55-58");
}

MTC_PROFILES_TEST(EachLevelHasItsOwnCounts)
{
    Rig rig(Text(EXACT,
                 PLAIN,
                 "CeLevelLoss=100,105,110,115 ControlRepetitions=1/2/3/4 DataRepetitions=5/6/7/8 "
                 "AckRepetitions=9/10/11/12"));
    rig.AddCe({100, 100.1, 110, 115, 115.1}, 5);
    for (uint32_t ue = 0; ue < 5; ++ue)
    {
        rig.Send(1, DOWNLINK, ue);
    }
    const Log log = rig.Run(200);
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        EXPECT_EQ(log.ues[level].ceLevel, level);
        EXPECT_EQ(log.On(Control(), level).at(0).span.Length(), 1 + level);
        EXPECT_EQ(log.On(PhyChannel::Pdsch, level).at(0).span.Length(), 5 + level);
        EXPECT_EQ(log.On(PhyChannel::Pucch, level).at(0).span.Length(), 9 + level);
    }
    EXPECT_EQ(log.Count(DropCause::OutOfCoverage), 1);
}

MTC_PROFILES_TEST(LinkAdaptationPicksByLossAndSize)
{
    Rig rig(Text(EXACT,
                 PLAIN,
                 "UeNoiseFigure=9 EnbNoiseFigure=5 ",
                 "ControlRepetitions=1,64 DataRepetitions=1,8,64,512 AckRepetitions=1,64"));
    rig.AddCe({120, 155, 155}, 3);
    rig.Send(1, DOWNLINK, 0);
    rig.Send(1, DOWNLINK, 1);
    rig.Send(1, DOWNLINK, 2, 110);
    const Log log = rig.Run(2000);
    const auto count = [&](PhyChannel channel, uint32_t ue) {
        return log.On(channel, ue).at(0).repetitions;
    };
    for (PhyChannel channel : {Control(), PhyChannel::Pdsch, PhyChannel::Pucch})
    {
        EXPECT_EQ(count(channel, 0), 1);
        EXPECT_EQ(count(channel, 1), 64);
    }
    const auto size = [&](uint32_t ue) {
        return CountOf(UnitsOf(log.On(PhyChannel::Pdsch, ue)[0])) * count(PhyChannel::Pdsch, ue);
    };
    EXPECT_GT(size(2), size(1));
}

} // namespace

} // namespace ns3::mtc::test

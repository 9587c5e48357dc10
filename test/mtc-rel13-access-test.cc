// SPDX-License-Identifier: GPL-2.0-only

// Random access and connection establishment as Release 13 has them.

#include "mtc-test-rig.h"

#include <set>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-rel13-access", SYSTEM);

/// A cell whose downlink no UE can hear.
const std::string MUTE = "EnbTxPower=-30 ";

std::set<int>
LevelsOfPreambles(const Log& log)
{
    std::set<int> levels;
    for (const MtcTransmission& preamble : log.On(PhyChannel::Prach))
    {
        levels.insert(preamble.ceLevel);
    }
    return levels;
}

/// Forty devices of all four levels report and are paged for two minutes.
Log
AllLevels(const std::string& settings)
{
    Rig rig(Text(REL13, settings));
    const NetDeviceContainer ues = rig.AddCe({140, 148, 155, 163}, 40);
    rig.Offer(ues, UPLINK, 120000, 32, 120000);
    rig.Offer(ues, DOWNLINK, 120000, 32, 120000);
    return rig.Run(240000);
}

MTC_TEST(RandomAccessGoesOnUntilT300Expires)
{
    // TS 36.321 5.1.4 and TS 36.331 5.3.3.6. Preambles come every 20 or 25 ms.
    const std::string settings = MUTE + "CeLevelLoss=144 PreambleAttempts=3 RarWindow=20 T300=1s ";
    const Log once = OneReport(settings + "AccessAttempts=1", 120);
    const Transmissions preambles = once.On(PhyChannel::Prach);
    EXPECT_NEAR(preambles.back().span.last - preambles.at(0).span.first, 1000 - 20, 20);
    EXPECT_EQ(once.Count(DropCause::Access), 1);

    // The upper layers try again 5 s after each failure.
    const Log thrice = OneReport(settings + "AccessAttempts=3 AccessRetryTime=5s", 120, 10, 200000);
    EXPECT_EQ(thrice.Count(AccessStep::Failed), 3);
    EXPECT_NEAR(thrice.finished.at(0).finishedS - once.finished.at(0).finishedS, 2 * 6, 0.1);
}

MTC_TEST(AutomaticTimersKeepToTheLongestOfTheStandard)
{
    // ra-ResponseWindowSize is at most 400, and mac-ContentionResolutionTimer 960
    // (TS 36.331 6.3.2).
    for (const char* settings : {"", "TddConfig=1", "SearchSpaceFactor=4"})
    {
        const Log log = OneReport(settings, 160, 10, 60000);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        const MtcTransmission response = log.Of(Content::Rar).at(0);
        EXPECT_LT(log.Find(response.causeId)->span.last -
                      log.On(PhyChannel::Prach).back().span.last,
                  3 + 400);
        EXPECT_LT(log.Find(log.Of(Content::Msg4).at(0).causeId)->span.last -
                      log.Of(Content::Msg3).back().span.last,
                  1 + 960);
    }
}

MTC_TEST(T300OutlastsTheLongestMessage3)
{
    // With two uplink subframes in a frame, 2,048 repetitions take more than 10 s.
    EXPECT_EQ(OneReport("TddConfig=2 MeasurementError=1", 163, 10, 200000).Count(Fate::Delivered),
              1);
}

MTC_TEST(AResponseIsSentThoughSystemInformationTakesMostOfItsOnlyStart)
{
    // At this bandwidth the responses of level 3 share their narrowband with system information.
    for (int config : {0, 1, 6})
    {
        EXPECT_EQ(
            OneReport(Text("Prbs=25 TddConfig=", config), 159, 10, 200000).Count(Fate::Delivered),
            1);
    }
}

MTC_TEST(EachLevelHasItsOwnPrach)
{
    // TS 36.211 Table 5.7.1-2: index 3 has subframe 1, 4 has 4, 5 has 7, and 21 has two from 7.
    const Log log =
        AllLevels("PrachConfig=3/4/5/21 PrachFrequencyOffset=auto/auto/auto/20 Preambles=64 "
                  "PrachStartingSubframe=auto/16/auto/auto");
    std::set<int> indices;
    for (const MtcTransmission& t : log.On(PhyChannel::Prach))
    {
        EXPECT_EQ(t.span.first % 10, (std::array{1, 4, 7, 7}[t.ceLevel]));
        EXPECT_EQ(t.occupancy[0].span.Length(), t.ceLevel == 3 ? 2 : 1);
        // The PRACH of level 3 is the lower in frequency.
        EXPECT_EQ(t.occupancy[0].firstUnit / 64, t.ceLevel == 3 ? 0 : 1);
        // A preamble of 4 starts at occasion 4 of every 16 (TS 36.211 5.7.1).
        EXPECT(t.ceLevel != 1 || t.span.first % 160 == 44);
        indices.insert(t.ceLevel == 0 ? t.occupancy[0].firstUnit % 64 : 0);
    }
    EXPECT_GT(*indices.rbegin(), 48);
    EXPECT_EQ(LevelsOfPreambles(log).size(), 4U);
    EXPECT_CONTAINS(RefusalOf(Text(REL13, "Preambles=64")), "at most 64 together");
}

MTC_TEST(ALevelMayHaveTwoNarrowbandsForItsResponses)
{
    // TS 36.213 Table 6.2-E chooses between them by the parity of the preamble.
    for (int count : {1, 2})
    {
        std::set<int> used;
        for (const MtcTransmission& t :
             AllLevels(Text("RarNarrowbands=", count)).On(PhyChannel::Mpdcch))
        {
            if (t.common && t.space == SearchSpace::Access && t.ceLevel == 0)
            {
                used.insert(NarrowbandIn50Prbs(t.occupancy[0]));
            }
        }
        EXPECT_EQ(int(used.size()), count);
    }
}

MTC_TEST(AGrantWaitsForTheRrcProcessingDelay)
{
    // TS 36.331 11.2: 15 ms after a set-up or a resume, and 20 after a reconfiguration that comes
    // with the activation of security.
    const auto waits = [](const std::string& settings) {
        std::vector<Subframe> found;
        std::optional<Subframe> received;
        for (const MtcTransmission& t :
             OneReport("RlcStatus=false ControlRepetitions=1 " + settings, 130).transmissions)
        {
            if (t.content == Content::UlGrant && received)
            {
                found.push_back(t.span.first - *std::exchange(received, std::nullopt) - 1);
            }
            received = t.channel == PhyChannel::Pdsch ? t.span.last : received;
        }
        return Join(found, " ", Text<Subframe>);
    };
    EXPECT_EQ(waits("Connection=Resume"), "15");
    EXPECT_EQ(waits("Connection=Setup"), "15 20");
}

MTC_TEST(SteppingStopsAtTheHighestLevelThatCellAndDeviceHave)
{
    // TS 36.321 5.1.4, and TS 36.306 4.3.29 for a device without CE mode B.
    const auto levels = [](const std::string& settings) {
        return Join(LevelsOfPreambles(OneReport(MUTE + "AttemptsPerLevel=3 " + settings, 120)),
                    "",
                    Text<int>);
    };
    EXPECT_EQ(levels(""), "0123");
    EXPECT_EQ(levels("CeLevelLoss=144"), "0");
    EXPECT_EQ(levels("CeLevelLoss=144,150,157"), "012");
    EXPECT_EQ(levels("CeLevelLoss=144,150,150,150"), "01");
    EXPECT_EQ(levels("CeModeB=false"), "01");
}

MTC_TEST(TheBackoffIsZeroUntilAResponseSetsIt)
{
    // TS 36.321 5.1.1 and 5.1.4. After a window of 20 subframes from n + 3, the UE is ready 4
    // subframes later, and the next PRACH occasion is n + 30.
    const auto longestWait = [](const std::string& settings) {
        const Transmissions preambles =
            OneReport(
                "CeLevelLoss=144 RarWindow=20 ContentionTimer=80 Backoff=960 AccessAttempts=1 " +
                    settings,
                120)
                .On(PhyChannel::Prach);
        Subframe longest = 0;
        for (size_t i = 1; i < preambles.size(); ++i)
        {
            longest = std::max(longest, preambles[i].span.first - preambles[i - 1].span.first);
        }
        return longest;
    };
    EXPECT_EQ(longestWait(MUTE), 30);
    EXPECT_GT(longestWait("MessageLoss=0.9 Msg3Attempts=1"), 200);
    EXPECT_EQ(OneReport("Backoff=480", 120).Of(Content::Rar).at(0).backoffIndicator, 480);
}

MTC_TEST(Messages3And4LieUpToThreeNarrowbandsAboveTheResponse)
{
    // TS 36.213 Tables 6.2-A and 6.2-B. The auditor checks that mode B does not put message 3 off.
    const Log log = AllLevels("");
    std::map<uint32_t, int> responses;
    int checked = 0;
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* grant = log.Find(t.causeId);
        if (t.content == Content::Rar)
        {
            responses[t.ueId] = NarrowbandIn50Prbs(grant->occupancy[0]);
        }
        else if (t.content == Content::Msg4 ||
                 (t.content == Content::Msg3 && !grant && t.ceLevel >= 2))
        {
            const int narrowband = NarrowbandIn50Prbs((grant ? *grant : t).occupancy[0]);
            EXPECT_LT((narrowband - responses.at(t.ueId) + 8) % 8, 4);
            ++checked;
        }
    }
    EXPECT_GT(checked, 80);
}

MTC_TEST(EarlyDataHasAStandardSizeForEachLevel)
{
    // edt-TBS of TS 36.331 6.3.2.
    const auto bits = [](const std::string& bytes, double loss) {
        return OneReport("Connection=EarlyData EarlyDataBytes=" + bytes, loss)
            .Of(Content::Msg3)
            .at(0)
            .tbsBits;
    };
    EXPECT_EQ(bits("31", 140), 328);
    EXPECT_EQ(bits("125/125/57/57", 130), 1000);
    EXPECT_EQ(bits("125/125/57/57", 155), 456);
}

MTC_TEST(AFullCellRejectsWithAWaitTime)
{
    // TS 36.331 5.3.3.8: the device keeps away for T302, or for the extended wait time if it is
    // delay tolerant.
    const auto wait = [](const std::string& settings) {
        Rig rig(Text(REL13, EXACT, "MaxConnections=1 InactivityTimer=2s WaitTime=7s ", settings));
        rig.AddCe({120}, 2);
        rig.Send(1, UPLINK, 0);
        rig.Send(500, UPLINK, 1);
        const Log log = rig.Run(100000);
        EXPECT(log.Count(AccessStep::Rejected) == 1 && log.Count(Fate::Delivered) == 2);
        return log.On(PhyChannel::Prach, 1).at(1).span.first -
               log.Of(Content::Msg4, 1).at(0).span.last;
    };
    EXPECT_NEAR(wait(""), 7010, 10);
    EXPECT_NEAR(wait("ExtendedWaitTime=60s DelayTolerant=true"), 60010, 10);
    EXPECT_NEAR(wait("ExtendedWaitTime=60s DelayTolerant=false"), 7010, 10);
}

MTC_TEST(ExtendedAccessBarringKeepsOutItsClasses)
{
    // TS 36.331 5.3.3.12
    const auto senders = [](const char* tolerant) {
        Rig rig(Text(REL13, "EabClasses=0110000001 DelayTolerant=", tolerant));
        rig.Offer(rig.AddCe({120}, 10), UPLINK, 1000, 10, 1000);
        std::set<uint32_t> ues;
        for (const MtcTransmission& preamble : rig.Run(60000).On(PhyChannel::Prach))
        {
            ues.insert(preamble.ueId);
        }
        return Join(ues, "", Text<uint32_t>);
    };
    EXPECT_EQ(senders("true"), "0345678");
    EXPECT_EQ(senders("false"), "0123456789");
}

MTC_TEST(Message3OfModeAHasThePowerOfThePreambleAndItsOffset)
{
    // TS 36.213 5.1.1.1, with alpha 1: -110 + 100 dBm and the offset, on each PRB.
    for (int delta : {-2, 6})
    {
        const MtcTransmission third =
            OneReport(
                Text("PreambleTarget=-110 PuschP0=-80 PuschAlpha=0.5 DeltaPreambleMsg3=", delta),
                100)
                .Of(Content::Msg3)
                .at(0);
        EXPECT_NEAR(third.txPowerDbm,
                    -10 + delta + 10 * std::log10(third.occupancy[0].units),
                    0.01);
    }
}

MTC_TEST(PagingAndRandomAccessHaveAnRmaxOfTheirOwn)
{
    // mpdcch-NumRepetition-Paging and -RA of TS 36.331 6.3.2. A weak cell uses the largest.
    Rig rig(Text(REL13,
                 EXACT,
                 "Sleep=Drx CeLevelLoss=144,150,164 ControlRepetitions=2/8/256/256 "
                 "RaRepetitions=2/8/64/64 PagingRepetitions=128"));
    rig.AddCe({163});
    rig.Send(1, DOWNLINK, 0);
    std::map<SearchSpace, int> most;
    for (const MtcTransmission& t : rig.Run(200000).On(PhyChannel::Mpdcch))
    {
        most[t.space] = std::max(most[t.space], t.repetitions);
    }
    EXPECT_EQ(Text(most[SearchSpace::Paging],
                   ' ',
                   most[SearchSpace::Access],
                   ' ',
                   most[SearchSpace::Own]),
              "128 64 256");
}

MTC_TEST(TheBlocksOfModeAAreInTheirTables)
{
    // TS 36.213 Table 7.1.7.2.1-1. One PRB has no size of 88 bits for message 3. A
    // response takes its size from the column of 2 or 3 PRBs
    // (TS 36.212 5.3.3.1.12).
    const std::set<int> onOnePrb{16, 24, 32, 40, 56, 72, 104};
    const std::set<int> onTwoOrThree{32, 56, 72, 88, 104, 120, 144, 176, 208, 224, 256, 328};
    for (double loss : {110, 135, 143, 149})
    {
        const Log log = OneReport("", loss);
        const MtcTransmission third = log.Of(Content::Msg3).at(0);
        EXPECT(third.occupancy[0].units > 1 || onOnePrb.count(third.tbsBits) == 1);
        EXPECT_EQ(onTwoOrThree.count(log.Of(Content::Rar).at(0).tbsBits), 1U);
    }
}

} // namespace
} // namespace ns3::mtc::test

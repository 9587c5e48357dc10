// SPDX-License-Identifier: GPL-2.0-only

// The features of Release 14, and how a cell and a UE agree on those of any release.

#include "mtc-test-case.h"
#include "mtc-test-rig.h"

#include "ns3/mtc-receiver.h"
#include "ns3/string.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rel14", SYSTEM);

/// A link without errors, and without STATUS PDUs that would turn it round.
const std::string CLEAN = Text(REL14, EXACT, "PbchSubframes=None RlcStatus=false ");

/// The sizes of the MPDCCH in the UE-specific search space and in that of random access.
std::string
DciSizes(const std::string& settings, double loss)
{
    std::map<SearchSpace, int> bits;
    for (const MtcTransmission& t :
         OneReport("Connection=Resume " + settings, loss).On(PhyChannel::Mpdcch))
    {
        bits[t.space] = t.dciBits;
    }
    return Text(bits.at(SearchSpace::Own), ' ', bits.at(SearchSpace::Access));
}

/// The first subframe of a DCI from `from` on that follows two subframes without any.
Subframe
StartOfBurst(const Log& log, Subframe from)
{
    const Transmissions dcis = log.On(PhyChannel::Mpdcch);
    const auto beforeBurst =
        std::adjacent_find(dcis.begin(), dcis.end(), [=](const auto& a, const auto& b) {
            return b.span.first >= from && b.span.first > a.span.last + 2;
        });
    return beforeBurst[1].span.first;
}

MTC_TEST(EachOptionAddsItsFieldsToTheDci)
{
    // TS 36.212 5.3.3.1.10 to 13 at 50 PRBs: 6-0A has 28 bits, 6-1A 29 and both of mode B 18.
    EXPECT_EQ(DciSizes("", 120), "29 29");
    EXPECT_EQ(DciSizes("TenHarqProcesses=true", 120), "30 29");
    EXPECT_EQ(DciSizes("DynamicAckDelay=true", 120), "32 29");
    EXPECT_EQ(DciSizes("HarqAckBundling=true", 120), "33 29");
    EXPECT_EQ(DciSizes("ExtraPuschRepetitions=true", 120), "30 29");
    EXPECT_EQ(DciSizes("ExtraPuschRepetitions=true SubPrb=true", 120), "32 29");
    EXPECT_EQ(DciSizes("MultiTbUplink=true", 120), "33 29");
    EXPECT_EQ(DciSizes("MultiTbDownlink=true", 120), "34 29");
    EXPECT_EQ(DciSizes("MultiTbDownlink=true MultiTbAckBundling=true", 120), "36 29");
    EXPECT_EQ(DciSizes(REL14, 155), "18 18");
    EXPECT_EQ(DciSizes("SubPrb=true", 155), "20 18");
    EXPECT_EQ(DciSizes("MultiTbDownlink=true", 155), "22 18");
}

MTC_TEST(TheLargestUplinkBlockHas2984Bits)
{
    // TS 36.213 Table 8.6.1-2A. In half duplex three blocks take eight subframes.
    const Log log = Saturated(CLEAN, UPLINK, 100, 1000);
    const MtcTransmission last = log.Of(Content::Data).back();
    EXPECT_EQ(Text(last.tbsBits, ' ', CountOf(UnitsOf(last)), ' ', int(last.modulation)),
              "2984 6 4");
    EXPECT_EQ(Kbps(log, 200), 1119);
    EXPECT_EQ(Kbps(Saturated(CLEAN + "Duplex=Full", UPLINK, 100, 1000), 200), 2984);
    EXPECT_EQ(Kbps(Saturated(CLEAN + "LargePuschBlocks=false", UPLINK, 100, 1000), 200), 375);
}

MTC_TEST(TenBlocksTakeSeventeenSubframes)
{
    for (const char* range : {"AckDelayRange=2", "AckDelayRange=1", "DynamicAckDelay=false"})
    {
        const Log log = Saturated(CLEAN + range, DOWNLINK, 100, 200 + 50 * 17);
        const Subframe start = StartOfBurst(log, 200);
        EXPECT_EQ(log.Timeline({start, start + 17}), "mpdcch 0-9,17, pdsch 2-11, pucch 13-15");
        std::string bundles;
        for (const MtcTransmission& t : log.On(PhyChannel::Pucch))
        {
            bundles += t.span.first > start && t.span.first < start + 17 ? Text(int(t.blocks)) : "";
        }
        EXPECT_EQ(bundles, "442");
        EXPECT_NEAR(Kbps(log, 200), 10000 / 17.0, 1e-9);
    }
}

MTC_TEST(EachOptionOfTheDownlinkHasItsPeakRate)
{
    const auto kbps = [](const char* settings, int cycle) {
        return Kbps(Saturated(CLEAN + settings, DOWNLINK, 100, 200 + 40 * cycle), 200);
    };
    EXPECT_NEAR(kbps("TenHarqProcesses=false", 15), 8000 / 15.0, 1e-9);
    // Without bundling, the ten HARQ-ACKs take ten subframes and not three.
    EXPECT_NEAR(kbps("HarqAckBundling=false", 24), 10000 / 24.0, 1e-9);
    EXPECT_EQ(kbps("Duplex=Full", 10), 1000);
}

MTC_TEST(ThePeakRatesHoldWithTheProfileAsItIs)
{
    EXPECT_NEAR(Kbps(Saturated(REL14, DOWNLINK, 110, 5000), 200) / 588, 1, 0.03);
    EXPECT_NEAR(Kbps(Saturated(REL14, UPLINK, 100, 5000), 200) / 1119, 1, 0.03);
}

MTC_TEST(OneBadBlockMakesItsBundleANack)
{
    // The auditor checks that no bundle with a failed block is an ACK.
    Rig rig(Text(REL14, CONNECTED, "Fading=Epa5 TargetBler=0.3"));
    rig.Offer(rig.AddCe({132}), DOWNLINK, 20, 1000, 4000);
    const Log log = rig.Run(8000);
    const Transmissions acks = log.Of(Content::Ack);
    const auto isForAnother = [&](const MtcTransmission& t) {
        return t.blocks > 1 && !t.ack && log.Find(t.causeId)->decoded;
    };
    EXPECT_GT(std::count_if(acks.begin(), acks.end(), isForAnother), 3);
    EXPECT_EQ(log.Count(DropCause::Retries), 0);
}

MTC_TEST(APuschThatNeedsNineToTwelveRepetitionsTakesTwelve)
{
    // TS 36.213 Table 8-2b. Release 13 has only 4 and 16 around that.
    const auto counts = [](const std::string& settings, double loss) {
        const std::string one =
            "Grant=Dynamic CeMaxBlockBits=256 FirstGrantBytes=32 RlcStatus=false ";
        return OneReport(one + CONNECTED + settings, loss, 25, 1000)
            .Of(Content::Data)
            .at(0)
            .repetitions;
    };
    int found = 0;
    for (int tenths = 1440; tenths <= 1500; tenths += 2)
    {
        if (counts(REL14, 0.1 * tenths) == 12)
        {
            ++found;
            EXPECT_EQ(counts("", 0.1 * tenths), 16);
        }
    }
    EXPECT_GT(found, 2);
}

MTC_TEST(RepeatedDataUsesQpsk)
{
    // TS 36.213 7.1.7.1. Blocks of 1,000 bits on 4 PRBs would otherwise have 16QAM.
    for (const auto& [settings, modulation] : {std::pair(REL14, 2), {REL13, 4}})
    {
        const Log log = Saturated(Text(settings, EXACT, "DataRepetitions=4"), DOWNLINK, 120, 300);
        EXPECT_EQ(Text(log.Of(Content::Data).back().tbsBits,
                       ' ',
                       int(log.On(PhyChannel::Pdsch).back().modulation)),
                  Text("1000 ", modulation));
    }
}

MTC_TEST(ThePucchOfLevel3HasUpTo128Repetitions)
{
    // For a device of 17 dBm even 128 are not too many. Message 4 gets them too (TS 36.331 6.3.2).
    const auto ackOf = [](const char* profile) {
        return OneReport(Text(profile, "CeTxPower=17 T300=60s"), 159, 10, 60000)
            .On(PhyChannel::Pucch)
            .at(0);
    };
    EXPECT_EQ(SubframesOf(ackOf(REL13)).size(), 32U);
    EXPECT_EQ(SubframesOf(ackOf(REL14)).size(), 128U);
    // A receiver that knows the channel gains 10 log(128 / 32).
    Block ideal{PhyChannel::Pucch, 1, 2, 2, true};
    EXPECT_NEAR(SteadyErrorRate(ideal, 1, 128, PUCCH_ELEMENTS, FromDb(-31 - 6.02)),
                SteadyErrorRate(ideal, 1, 32, PUCCH_ELEMENTS, FromDb(-31)),
                1e-3);
}

MTC_TEST(AMissedGrantInDeepCoverageCostsNoRandomAccess)
{
    // A request of 128 repetitions outlasts its period. With one resource, three devices have none.
    for (const char* settings : {"", "SrResources=1"})
    {
        Rig rig(Text(REL14, "Fading=Etu1 ", settings));
        rig.Offer(rig.AddCe({164}, 4), UPLINK, 1200000, 1000, 1200000);
        const Log log = rig.Run(2400000);
        EXPECT_EQ(log.Count(Fate::Delivered), 4);
        // A packet has some 50 grants, of which the device misses about one in ten.
        const auto messages = std::count_if(
            log.transmissions.begin(),
            log.transmissions.end(),
            [](const MtcTransmission& t) { return t.content == Content::Msg3 && t.decoded; });
        EXPECT_LT(messages, 9);
    }
}

MTC_TEST(TheReleaseFollowsAnAnnouncedReply)
{
    struct Result
    {
        Subframe wait;
        double joules;
    };

    const auto run = [](const std::string& settings) {
        Rig rig(Text(REL14, EXACT, "DrxCycle=0 Sleep=Psm RlcStatus=false ", settings));
        rig.AddCe({120});
        rig.Send(1, UPLINK, 0);
        rig.Reply(2000, 10);
        const Log log = rig.Run(100000);
        EXPECT_EQ(log.Count(Fate::Delivered), 2);
        const Transmissions blocks = log.On(PhyChannel::Pdsch);
        return Result{blocks.back().span.first - blocks.rbegin()[1].span.first,
                      rig.EnergyOf(0).joules};
    };
    // The eNB has the HARQ-ACK 8 subframes after the reply, and the PDSCH follows its DCI by 2.
    const Result hinted = run("Release=AfterReply");
    EXPECT_EQ(hinted.wait, 10);
    EXPECT_EQ(run("Release=AfterReply InactivityTimer=60s").wait, 10);
    const Result timed = run("Release=Timer InactivityTimer=10s");
    EXPECT_EQ(timed.wait, 10010);
    // 10 s at 90 mW
    EXPECT_NEAR(timed.joules - hinted.joules, 0.9, 0.001);
}

MTC_TEST(AFeatureNeedsBothTheCellAndTheDevice)
{
    Rig rig(Text(REL14, EXACT, CONNECTED), 3);
    rig.Give(rig.cells.Get(1), "LargePuschBlocks=false");
    rig.Give(rig.cells.Get(2), "SupportedRelease=13");
    NetDeviceContainer ues;
    for (int cell : {0, 1, 2})
    {
        for (const char* own : {"", "LargePuschBlocks=false", "SupportedRelease=13"})
        {
            const NetDeviceContainer ue = rig.Give(rig.AddCe({100}), own);
            ue.Get(0)->SetAttribute("Cell", StringValue(Text(cell)));
            ues.Add(ue);
        }
    }
    rig.Offer(ues, UPLINK, 100, 1000);
    const Log log = rig.Run(1000);
    std::vector<int> largest(ues.GetN());
    for (const MtcTransmission& t : log.On(PhyChannel::Pusch))
    {
        largest[t.ueId] = std::max(largest[t.ueId], t.tbsBits);
    }
    EXPECT_EQ(Join(largest, " ", Text<int>), "2984 1000 1000 1000 1000 1000 1000 1000 1000");
}

MTC_TEST(AFeatureThatOnlyOneEndHasGetsAWarning)
{
    for (bool isOfCell : {false, true})
    {
        Rig rig(REL13);
        const NetDeviceContainer ue = rig.AddCe({120});
        rig.Give(isOfCell ? rig.cells : ue, "SubPrb=true");
        rig.Run(10);
        EXPECT_CONTAINS(Join(rig.warnings.messages, "\n", Text<std::string>),
                        "SubPrb=true has no effect");
    }
}

MTC_TEST(StrictComparesWithTheReleaseOfTheProfile)
{
    const auto warnings = [](const std::string& settings) {
        Rig rig(settings);
        rig.AddCe({120});
        rig.Run(10);
        return Join(rig.warnings.messages, "\n", Text<std::string>);
    };
    for (const char* profile : {REL14, REL15, REL16})
    {
        EXPECT_EQ(warnings(profile), "");
    }
    EXPECT_CONTAINS(warnings(Text(REL14, "SubPrb=true")), "SubPrb=true is not in Release 14");
    EXPECT_CONTAINS(warnings(Text(REL15, "Connection=Pur")), "Connection=Pur is not in Release 15");
    EXPECT_CONTAINS(RefusalOf(Text(REL13, "PuschRepetitions=12/12/64/64")), "is not in Release 13");
    EXPECT_EQ(RefusalOf(Text(REL14, "PuschRepetitions=12/12/64/64 AckRepetitions=1/4/64/128")),
              "accepted");
}

} // namespace

} // namespace ns3::mtc::test

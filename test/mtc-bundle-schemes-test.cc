// SPDX-License-Identifier: GPL-2.0-only

// The ways to place control, to start data, and to keep the two apart.

#include "mtc-test-rig.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-bundle-schemes", SYSTEM);

std::string
UplinkExchange(const std::string& settings)
{
    return OneExchange(SIZES + "ControlPeriod=40 " + settings, UPLINK).Exchange(Content::UlGrant);
}

/// The first CCE in each subframe of a control bundle of 3 from subframe `start`, for RNTI 61.
std::string
Cces(const std::string& rule, Subframe start)
{
    const Log log = OneExchange("ControlRepetitions=3 CandidateRule=" + rule, DOWNLINK, start);
    std::vector<int> cces;
    for (const Segment& segment : log.transmissions.at(0).occupancy)
    {
        cces.insert(cces.end(), segment.span.Length(), segment.firstUnit);
    }
    return Join(cces, " ", Text<int>);
}

/// Y of RNTI 61 in subframe `k` of a frame, as a CCE of 41.
int
Hashed(int k)
{
    int64_t y = 61;
    for (int i = 0; i <= k; ++i)
    {
        y = y * 39827 % 65537;
    }
    return int(y % 41);
}

MTC_TEST(WhatABundleKeepsAsTheSearchSpaceMoves)
{
    const auto three = [](int a, int b, int c) {
        return Text(Hashed(a), ' ', Hashed(b), ' ', Hashed(c));
    };
    EXPECT_EQ(Cces("SameCces", 3), three(3, 3, 3));
    EXPECT_EQ(Cces("SameIndex", 3), three(3, 4, 5));
    EXPECT_EQ(Cces("FirstCandidate", 9), three(9, 0, 1));
    EXPECT_EQ(Cces("FixedHash", 3), three(0, 0, 0));
    EXPECT_EQ(Cces("FixedHash", 6), three(0, 0, 0));
}

Log
Crowd(const std::string& settings)
{
    Rig rig(EXACT + settings +
            " ControlRepetitions=2 DataRepetitions=1 AckRepetitions=1 CeShare=1 Cfi=2");
    rig.Offer(rig.AddCe({120}, 100), DOWNLINK, 20, 4);
    return rig.Run(500);
}

MTC_TEST(OneCandidateIsBlockedMoreThanSix)
{
    EXPECT_GT(Crowd("CandidateRule=FirstCandidate").Count(Blocker::Cce),
              2 * Crowd("CandidateRule=SameIndex").Count(Blocker::Cce));
}

MTC_TEST(DataFromTheStartOfControl)
{
    const std::string timing = "DataTiming=FromControlStart ";
    EXPECT_EQ(Downlink(timing + "DataStartOffset=12"), "pdcch 0-7, pdsch 12-27, pucch 31-34");
    EXPECT_EQ(Downlink(timing + "DataStartOffset=7"), "pdcch 0-7, pdsch 7-22, pucch 26-29");
    EXPECT_EQ(Downlink(timing + "ControlRepetitions=2,8"), "pdcch 0-1, pdsch 8-23, pucch 27-30");
    EXPECT_CONTAINS(RefusalOf(SIZES + timing + "DataStartOffset=6"), "use at least 7");
    // A PUSCH still waits for n + 4, and for the largest n if the UE cannot know it.
    EXPECT_EQ(UplinkExchange(timing), "pdcch 0-7, pusch 11-26, phich 30-33");
    EXPECT_EQ(UplinkExchange(timing + "ControlRepetitions=2,8"),
              "pdcch 0-1, pusch 8-23, phich 27-30");
    EXPECT_EQ(UplinkExchange(timing + "ControlRepetitions=2,8 RepetitionIndication=None"),
              "pdcch 0-1, pusch 11-26, phich 30-33");
}

MTC_TEST(DataWithControlMustBeBuffered)
{
    EXPECT_EQ(Downlink("DataTiming=WithControl"), "pdcch 0-7, pdsch 0-15, pucch 19-22");
    EXPECT_EQ(Downlink("DataTiming=WithControl DataRepetitions=2"),
              "pdcch 0-7, pdsch 0-1, pucch 11-14");
    const auto buffered = [](const std::string& settings) {
        const Log log = OneExchange(SIZES + settings, DOWNLINK);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        return log.Of(Content::DlGrant).at(0).bufferedSubframes;
    };
    EXPECT_EQ(buffered(""), 0);
    EXPECT_EQ(buffered("DataTiming=WithControl"), 8);
    EXPECT_EQ(buffered("DataTiming=WithControl DataRepetitions=2"), 2);
}

MTC_TEST(DataAfterTheAcknowledgementOfControl)
{
    const Log log = OneExchange(SIZES + "DataTiming=AfterControlAck", DOWNLINK, 40);
    EXPECT_EQ(Runs(log.Of(Content::ControlAck).at(0), 40), "11-14");
    EXPECT_EQ(log.Exchange(Content::DlGrant), "pdcch 0-7, pdsch 18-33, pucch 37-40");
    EXPECT_EQ(UplinkExchange("DataTiming=AfterControlAck"), "pdcch 0-7, pusch 18-33, phich 37-40");
}

MTC_PROFILES_TEST(NoAcknowledgementOfControlNoData)
{
    // The meter hears nothing. What was booked for it goes to the phone, bar 1% of false alarms.
    const auto run = [](const std::string& timing) {
        Rig rig(CONNECTED + LAX + SIZES + "CeLevelLoss=200,200,200,200 DataTiming=" + timing);
        rig.Offer(rig.AddCe({190}), DOWNLINK, 10, 10);
        rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
        return rig.Run(1000);
    };
    const Log careful = run("AfterControlAck");
    EXPECT_GT(careful.Of(Content::DlGrant, 0).size(), 15);
    EXPECT_LT(careful.On(PhyChannel::Pdsch, 0).size(), 2);
    EXPECT_GT(careful.DeliveredBytes(DOWNLINK),
              1.03 * run("AfterControl").DeliveredBytes(DOWNLINK));
}

MTC_TEST(PeriodicDataWaitsForItsOccasion)
{
    // Control is in 40-47.
    const std::string timing = "DataTiming=Periodic DataPeriod=20 ";
    EXPECT_EQ(Downlink(timing + "DataOffset=10"), "pdcch 0-7, pdsch 10-25, pucch 29-32");
    EXPECT_EQ(Downlink(timing + "DataOffset=10 DataStartOffset=11"),
              "pdcch 0-7, pdsch 30-45, pucch 49-52");
    EXPECT_EQ(Downlink(timing + "DataOffset=7 DataStartOffset=0"),
              "pdcch 0-7, pdsch 27-42, pucch 46-49");
    EXPECT_EQ(UplinkExchange(timing + "DataOffset=10"), "pdcch 0-7, pusch 30-45, phich 49-52");
}

/// A PDSCH of 32 is granted in 32-39, and the UE's scheduling request is heard before the occasion
/// at 64.
Log
ControlAgainstPdsch(const std::string& rule)
{
    Rig rig(Text(EXACT,
                 "ControlPeriod=32 ControlRepetitions=8 DataRepetitions=32 AckRepetitions=4 "
                 "SrPeriod=40 ControlDataCollision=",
                 rule));
    rig.AddCe({120});
    rig.Send(32, DOWNLINK, 0);
    rig.Send(39, UPLINK, 0);
    return rig.Run(400);
}

MTC_TEST(ControlInsideAPdsch)
{
    const auto story = [](const std::string& rule) {
        const Log log = ControlAgainstPdsch(rule);
        const MtcTransmission grant = log.Of(Content::UlGrant).at(0);
        EXPECT_EQ(log.Count(Fate::Delivered), 2);
        return Text("pdsch ",
                    Runs(log.On(PhyChannel::Pdsch).at(0), 32),
                    ", grant ",
                    grant.span.first - 32,
                    ' ',
                    Word(grant.outcome));
    };
    EXPECT_EQ(story("Defer"), "pdsch 8-39, grant 64 decoded");
    EXPECT_EQ(story("AbortData"), "pdsch 8-31, grant 32 decoded");
    EXPECT_EQ(story("Suspend"), "pdsch 8-31,40-47, grant 64 decoded");
    EXPECT_EQ(story("SuspendAndListen"), "pdsch 8-31,40-47, grant 32 decoded");
    EXPECT_EQ(story("Ignore"), "pdsch 8-39, grant 32 unheard");
}

MTC_TEST(DataThatYieldsNeedsALongerPeriod)
{
    EXPECT_CONTAINS(RefusalOf(SIZES + "ControlDataCollision=Suspend ControlPeriod=8"),
                    "no time between windows of 8");
    EXPECT_EQ(OneExchange(SIZES + "ControlDataCollision=Suspend DataRepetitions=32", DOWNLINK)
                  .Exchange(Content::DlGrant),
              "pdcch 0-7, pdsch 8-31,40-47, pucch 51-54");
}

/// When the control bundles start that a UE with traffic to send gets, from its fifth on.
std::string
GrantsAroundPusch(const std::string& settings, bool downlinkToo)
{
    Rig rig(Text(EXACT,
                 "ControlRepetitions=4 ControlPeriod=1 DataRepetitions=32 AckRepetitions=1 ",
                 settings));
    rig.AddCe({120});
    rig.Send(1, UPLINK, 0, 5000);
    if (downlinkToo)
    {
        rig.Send(30, DOWNLINK, 0);
    }
    const Log log = rig.Run(600);
    const Transmissions grants = log.Of(Content::UlGrant);
    return downlinkToo
               ? Text(log.Of(Content::DlGrant).at(0).span.first - grants.at(0).span.first)
               : Text(grants.at(5).span.first - grants.at(4).span.first,
                      " apart, ",
                      log.Effect(grants[5])->span.first - log.Effect(grants[4])->span.last - 1,
                      " idle");
}

MTC_TEST(ControlInsideAPusch)
{
    // The first uplink grant is in 14-17 and its PUSCH in 21-52. The downlink packet is due in 30.
    EXPECT_EQ(GrantsAroundPusch("", true), "39");
    EXPECT_EQ(GrantsAroundPusch("ControlPuschCollision=NoUplinkGrant", true), "16");
    // Control of 4, 3 of delay, 32 of data and 3 until the PHICH. A late grant ends with the PUSCH,
    // or 3 before.
    EXPECT_EQ(GrantsAroundPusch("ControlPuschCollision=NoUplinkGrant", false), "42 apart, 10 idle");
    EXPECT_EQ(GrantsAroundPusch("ControlPuschCollision=LateUplinkGrant", false),
              "35 apart, 3 idle");
    EXPECT_EQ(GrantsAroundPusch("ControlPuschCollision=LateUplinkGrant UplinkGrantMargin=4", false),
              "32 apart, 0 idle");
    EXPECT_CONTAINS(RefusalOf("ControlPuschCollision=NoUplinkGrant Duplex=HalfB"),
                    "use Duplex=Full");
}

/// "subframes@PRB" for each stay of a bundle that starts in subframe 48.
std::string
Stays(const std::string& settings, PhyChannel channel = PhyChannel::Pdsch)
{
    const Log log =
        OneExchange(SIZES + "DataRepetitions=12 ControlPeriod=40 PuschDelay=13 " + settings,
                    DirectionOf(channel),
                    30);
    const MtcTransmission data = log.On(channel).at(0);
    EXPECT(data.decoded);
    return Join(data.occupancy, " ", [](const Segment& s) {
        return Text(s.span.first, '-', s.span.last, '@', s.firstUnit);
    });
}

MTC_TEST(BundlesHopBetweenNarrowbands)
{
    // Beside the centre the narrowbands start at 0, 6, 12, 28, 34 and 40. Inside the PUCCH there
    // are seven from 3 on.
    EXPECT_EQ(Stays(""), "48-59@0");
    EXPECT_EQ(Stays("HoppingInterval=4"), "48-51@0 52-55@28 56-59@0");
    EXPECT_EQ(Stays("HoppingInterval=4 HoppingNarrowbands=3"), "48-51@0 52-55@12 56-59@34");
    EXPECT_EQ(Stays("HoppingInterval=4 RetuneSubframes=2"), "48-51@0 54-57@28 60-63@0");
    EXPECT_EQ(Stays("HoppingInterval=6", PhyChannel::Pusch), "60-65@3 66-71@21");
    EXPECT_EQ(Stays("HoppingByCount=true DataRepetitions=6"), "48-49@0 50-51@3 52-53@0");
    EXPECT_CONTAINS(RefusalOf("Prbs=6 HoppingInterval=4 HoppingNarrowbands=8"), "do not fit");
}

MTC_TEST(TwoCountsTakeOppositeHalves)
{
    Rig rig(Text(EXACT, "HoppingByCount=true ControlRepetitions=8 DataRepetitions=4,64"));
    rig.AddCe({120, 150}, 2);
    rig.Send(1, DOWNLINK, 0);
    rig.Send(1, DOWNLINK, 1, 60);
    const Transmissions data = rig.Run(200).On(PhyChannel::Pdsch);
    const auto start = [](const MtcTransmission& t) {
        return Text(t.repetitions, ": ", t.occupancy[0].firstUnit, ' ', t.occupancy[1].firstUnit);
    };
    EXPECT_EQ(start(data.at(0)), "4: 0 3");
    EXPECT_EQ(start(data.at(1)), "64: 3 0");
}

MTC_PROFILES_TEST(HoppingInACellHelpsUnderFading)
{
    const auto errors = [](const std::string& hopping) {
        Rig rig(CONNECTED + LAX +
                "Fading=Etu1 MeasurementError=0 DataRepetitions=32 HoppingNarrowbands=4 "
                "HoppingInterval=" +
                hopping);
        rig.Offer(rig.AddCe({146}, 500), UPLINK, 100000, 30, 100000);
        return rig.Run(110000).FirstAttemptErrors(PhyChannel::Pusch);
    };
    EXPECT_LT(errors("8"), errors("0") / 2);
}

} // namespace

} // namespace ns3::mtc::test

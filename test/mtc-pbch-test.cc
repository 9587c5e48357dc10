// SPDX-License-Identifier: GPL-2.0-only

// Copies of the PBCH against data.

#include "mtc-auditor.h"
#include "mtc-test-rig.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-pbch", SYSTEM);

/// Control in 4 to 7, so that a PDSCH of 4 would start in 8.
const std::string SIX_PRBS =
    "Prbs=6 PbchSubframes=9 ControlRepetitions=4 DataRepetitions=4 AckRepetitions=1 PbchCollision=";

std::string
PdschAndAck(const std::string& rule)
{
    const Log log = OneExchange(SIX_PRBS + rule, DOWNLINK);
    const MtcTransmission data = log.On(PhyChannel::Pdsch).at(0);
    return Text(Runs(data), ' ', Word(data.outcome), ", ack ", Runs(log.Of(Content::Ack).at(0)));
}

MTC_TEST(EachRuleMeetsACopyInItsOwnWay)
{
    EXPECT_EQ(PdschAndAck("Postpone"), "8,10-12 decoded, ack 16");
    EXPECT_EQ(PdschAndAck("Drop"), "8,10-11 decoded, ack 15");
    EXPECT_EQ(PdschAndAck("RateMatch"), "8-11 decoded, ack 15");
    EXPECT_EQ(PdschAndAck("Ignore"), "8-11 collided, ack 15");
    EXPECT_EQ(PdschAndAck("Avoid"), "12-15 decoded, ack 19");
}

MTC_TEST(ADroppedLastSubframeStillTimesTheAcknowledgement)
{
    EXPECT_EQ(PdschAndAck("Drop PbchSubframes=1"), "8-10 decoded, ack 15");
}

MTC_TEST(AvoidIsRefusedWhereNoPlaceExists)
{
    EXPECT_CONTAINS(RefusalOf(SIX_PRBS + "Avoid DataRepetitions=10"),
                    "PbchCollision=Avoid finds no place");
    EXPECT_CONTAINS(RefusalOf(SIX_PRBS + "Avoid ControlPeriod=10 ControlOffset=4"),
                    "PbchCollision=Avoid finds no place");
    EXPECT_EQ(RefusalOf(SIX_PRBS + "Avoid DataRepetitions=9 ControlPeriod=1"), "accepted");
    EXPECT_EQ(RefusalOf("Prbs=15"), "accepted");
    EXPECT_CONTAINS(RefusalOf("PbchCollision=Postpone ValidSubframes=0000000001"),
                    "takes all of ValidSubframes");
}

/// Every PDSCH of 4 meets copies in its first two subframes.
Transmissions
AcrossCopies(const std::string& rule, double loss)
{
    Rig rig(Text(SIX_PRBS,
                 "Avoid",
                 EXACT,
                 "PbchSubframes=6,7 ControlRepetitions=36 ControlPeriod=40 ",
                 "HarqAttempts=1 BearerAttempts=1 CeShare=1 PbchCollision=",
                 rule));
    rig.Offer(rig.AddCe({loss}, 100), DOWNLINK, 20000, 100);
    return rig.Run(20000).On(PhyChannel::Pdsch);
}

MTC_TEST(LostElementsCostBitsOrErrors)
{
    // Of 4 subframes' elements Postpone keeps most, RateMatch 80%, and Drop half.
    const auto bits = [](const std::string& rule) { return AcrossCopies(rule, 151).at(0).tbsBits; };
    EXPECT_GT(bits("RateMatch"), 1.3 * bits("Drop"));
    EXPECT_EQ(bits("RateMatch PbchExtent=WholeSubframe"), bits("Drop"));

    // Here even the smallest block is marginal.
    const auto errors = [](const std::string& rule) {
        const Transmissions data = AcrossCopies(rule, 158.7);
        return double(std::count_if(data.begin(),
                                    data.end(),
                                    [](const auto& t) { return !t.decoded; })) /
               double(data.size());
    };
    EXPECT_GT(errors("RateMatch"), errors("RateMatch PbchSubframes=None") + 0.1);
    EXPECT_GT(errors("Drop"), errors("RateMatch") + 0.1);
}

Log
BusyPhone(const std::string& settings)
{
    Rig rig(EXACT + LAX + settings);
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
    return rig.Run(200);
}

MTC_PROFILES_TEST(NormalUesStayOffTheCopies)
{
    const Log log = BusyPhone("PbchSubframes=3,9 PbchCollision=RateMatch");
    for (const auto& t : log.On(PhyChannel::Pdsch))
    {
        const bool copy = t.span.first % 10 == 3 || t.span.first % 10 == 9;
        EXPECT(t.span.first < 10 || TouchesCentre(log, t) != copy);
    }
    EXPECT_GT(log.On(PhyChannel::Pdsch).size(), 190);
    EXPECT_EQ(log.Count(Outcome::Collided), 0);
}

MTC_TEST(IgnoringTheCopiesLosesNormalUesData)
{
    // 264 of 6000 elements at equal power leave 13.6 dB, too little for the first try at 64QAM.
    const MtcTransmission hit = BusyPhone("PbchCollision=Ignore").On(PhyChannel::Pdsch).at(8);
    EXPECT_EQ(hit.span.first, 9);
    EXPECT(hit.outcome == Outcome::Collided && !hit.decoded);
    EXPECT_NEAR(hit.sinrDb, 13.6, 0.1);
    EXPECT_EQ(BusyPhone("PbchCollision=Ignore PbchSubframes=None").Count(Outcome::Collided), 0);
}

/// What a device with little signal needs for the MIB. SIB1-BR is in it under Rel13.
Acquisition::Effort
Reading(const std::string& settings, Db loss = 168)
{
    Rig rig(settings);
    rig.mtc.Start();
    return rig.mtc.GetChannel()->GetAcquisition().At(loss).check;
}

MTC_TEST(AcquisitionShortensWithTheElementsOfTheCopies)
{
    // Far below the noise, the frames needed go with the inverse of the elements in one. The PBCH
    // has 240, and a whole subframe 6 x (11 x 12 - 12) = 720.
    for (const auto& [settings, times] : {std::pair("PbchSubframes=9", 2.0),
                                          {"PbchSubframes=8,9", 3},
                                          {"PbchSubframes=1,2,3,4,6,7,8,9", 9},
                                          {"PbchSubframes=9 Prbs=15", 2},
                                          {"PbchSubframes=9 PbchExtent=WholeSubframe", 4},
                                          {"PbchSubframes=8,9 PbchExtent=WholeSubframe", 7},
                                          {"TddConfig=2 PbchSubframes=4,5,9", 4}})
    {
        const double alone = Reading(Text(settings, " PbchSubframes=None")).time;
        EXPECT_GT(alone, 500);
        EXPECT_NEAR(alone / Reading(settings).time, times, 0.1 * times);
    }
}

MTC_TEST(TheCopiesOfLteMAreFiveInAll)
{
    // SIB1-BR takes the same time in each case. The MIB takes 1, 1/5 and 1/10 of its time alone.
    const auto time = [](const char* subframes) {
        return double(Reading(Text(REL13, "Strict=false PbchSubframes=", subframes), 172).time);
    };
    EXPECT_NEAR((time("9") - time("3,4,6,7,8,9")) / (time("None") - time("9")), 0.1 / 0.8, 0.02);
}

MTC_TEST(AStrongSignalIsNotReadForLongerThanItNeeds)
{
    EXPECT_EQ(Reading("PbchSubframes=1,2,3,4,6,7,8,9", 120).receiving,
              Reading("PbchSubframes=9", 120).receiving);
}

} // namespace

} // namespace ns3::mtc::test

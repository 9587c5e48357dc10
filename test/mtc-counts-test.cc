// SPDX-License-Identifier: GPL-2.0-only

// When the number of repetitions varies: how a UE learns it, stopping early, power and reports.

#include "mtc-test-rig.h"

#include "ns3/double.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-counts", SYSTEM);

/// The eNB takes the UE to need the largest control count, but its receiver is better by `better`
/// dB.
Log
Underrated(const std::string& settings,
           double better,
           Direction direction = DOWNLINK,
           uint32_t ues = 1)
{
    Rig rig(Text(EXACT,
                 CONNECTED,
                 LAX,
                 "EnbTxPower=16 ControlRepetitions=4,8 DataRepetitions=16 AckRepetitions=4 "
                 "ControlPeriod=40 CeShare=1 ",
                 settings));
    const NetDeviceContainer devices = rig.AddCe({127}, ues);
    for (uint32_t ue = 0; ue < ues; ++ue)
    {
        devices.Get(ue)->SetAttribute("ReceiverLoss", DoubleValue(-better));
        rig.Send(1, direction, ue, 1);
    }
    return rig.Run(500);
}

std::string
Indicated(const std::string& way, const std::string& more = "", double better = 20)
{
    const Log log = Underrated("RepetitionIndication=" + way + " " + more, better);
    const MtcTransmission grant = log.Of(Content::DlGrant).at(0);
    const MtcTransmission data = *log.Effect(grant);
    return Text("sent ",
                grant.repetitions,
                ", decoded after ",
                grant.receivedSubframes,
                ", taken for ",
                grant.assumedRepetitions,
                ", data from ",
                data.span.first - 40,
                ' ',
                Word(data.outcome));
}

MTC_TEST(AnEarlyDecodeMisleadsOnlyAUeThatIsNotTold)
{
    for (const char* way : {"DciField",
                            "NominalFlag",
                            "Signature",
                            "Rnti",
                            "DciSize",
                            "SearchSpace",
                            "AssumeMaximum"})
    {
        EXPECT_EQ(Indicated(way), "sent 8, decoded after 4, taken for 8, data from 8 decoded");
    }
    EXPECT_EQ(Indicated("None"), "sent 8, decoded after 4, taken for 4, data from 8 unheard");
    // The UE listened from 4, found nothing, and says so 4 subframes early.
    const MtcTransmission nack = Underrated("RepetitionIndication=None", 20).Of(Content::Ack).at(0);
    EXPECT_EQ(Text(Runs(nack, 40), ' ', nack.ack, ' ', Word(nack.outcome)), "23-26 0 unheard");
}

MTC_TEST(AssumingTheMaximumCostsLatency)
{
    const auto exchange = [](const std::string& way, Subframe due) {
        return OneExchange("ControlRepetitions=4,8 DataRepetitions=16 AckRepetitions=4 "
                           "RepetitionIndication=" +
                               way,
                           DOWNLINK,
                           due)
            .Exchange(Content::DlGrant);
    };
    EXPECT_EQ(exchange("DciField", 8), "pdcch 0-3, pdsch 4-19, pucch 23-26");
    EXPECT_EQ(exchange("AssumeMaximum", 8), "pdcch 0-3, pdsch 8-23, pucch 27-30");
    EXPECT_EQ(exchange("AssumeMaximum", 12), "pdcch 0-3, pdsch 4-19, pucch 23-26");
}

MTC_PROFILES_TEST(AFlagOrASizeCannotTellThreeCountsApart)
{
    // 8 is sent, and the UE decodes at the first count.
    EXPECT_CONTAINS(Indicated("NominalFlag", "ControlRepetitions=2,4,8"),
                    "decoded after 2, taken for 2");
    EXPECT_CONTAINS(Indicated("NominalFlag", "ControlRepetitions=2,4,8 NominalRepetitions=2"),
                    "decoded after 2, taken for 4");
    EXPECT_CONTAINS(Indicated("NominalFlag", "ControlRepetitions=2,4,8 NominalRepetitions=8"),
                    "decoded after 2, taken for 8");
    EXPECT_CONTAINS(Indicated("DciSize", "ControlRepetitions=2,4,8"),
                    "decoded after 2, taken for 8");
    EXPECT_CONTAINS(Indicated("DciSize", "ControlRepetitions=2,39,40"),
                    "sent 39, decoded after 2, taken for 2");
}

MTC_PROFILES_TEST(TheEnbLearnsFromSilenceThatItsCountWasMisjudged)
{
    // The UE is 20 dB better than the eNB can know, so it takes 8 for 2 until 4 is sent.
    Rig rig(Text(EXACT,
                 CONNECTED,
                 LAX,
                 "EnbTxPower=16 ControlRepetitions=2,4,8 DataRepetitions=16 AckRepetitions=4 "
                 "ControlPeriod=40 CeShare=1 RepetitionIndication=NominalFlag"));
    const NetDeviceContainer ue = rig.AddCe({127});
    ue.Get(0)->SetAttribute("ReceiverLoss", DoubleValue(-20));
    rig.Offer(ue, DOWNLINK, 1000, 10, 10000);
    const Log log = rig.Run(11000);
    const Transmissions grants = log.Of(Content::DlGrant);
    EXPECT_EQ(Text(grants.at(0).repetitions, ' ', grants.at(0).assumedRepetitions), "8 2");
    EXPECT_EQ(Text(grants.back().repetitions, ' ', grants.back().assumedRepetitions), "4 4");
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
}

MTC_TEST(AMisjudgedPuschCollidesOnTheAir)
{
    // Some UEs decode early and send 4 subframes too soon, over the end of another's PUSCH.
    const auto run = [](const std::string& way) {
        Rig rig("MeasurementError=0 EnbTxPower=16 ControlRepetitions=4,8 DataRepetitions=8 "
                "AckRepetitions=4 RepetitionIndication=" +
                way);
        rig.Offer(rig.AddCe({122.5}, 20), UPLINK, 200, 20);
        rig.Offer(rig.AddNormal({90}), UPLINK, 0.3, 1500);
        const Log log = rig.Run(3000);
        int misjudged = 0;
        for (const auto& grant : log.Of(Content::UlGrant))
        {
            misjudged += grant.decoded && grant.assumedRepetitions != grant.repetitions;
        }
        return std::pair(misjudged, log.Count(Outcome::Collided));
    };
    EXPECT_GT(run("None").first, 20);
    EXPECT_GT(run("None").second, 20);
    EXPECT(run("DciField") == std::pair(0, 0));
}

MTC_TEST(EachIndicationHasItsPrice)
{
    // 16 candidates at each count that is tried.
    const auto blindDecodes = [](const std::string& way, double better) {
        return Underrated("RepetitionIndication=" + way, better)
            .Of(Content::DlGrant)
            .at(0)
            .blindDecodes;
    };
    EXPECT_EQ(blindDecodes("DciField", 20), 16);
    EXPECT_EQ(blindDecodes("DciField", -20), 32);
    EXPECT_EQ(blindDecodes("Signature", 20), 32);
    EXPECT_EQ(blindDecodes("DciSize", 20), 32);

    // The first UE has RNTIs 61 and 62, and the second 63 and 64.
    const auto rntis = [](const std::string& way) {
        const Transmissions grants =
            Underrated("RepetitionIndication=" + way, 20, DOWNLINK, 2).Of(Content::DlGrant);
        return Text(grants.at(0).rnti, ' ', grants.at(1).rnti);
    };
    EXPECT_EQ(rntis("DciField"), "61 62");
    EXPECT_EQ(rntis("Rnti"), "62 64");

    const auto blocked = [](const std::string& way) {
        Rig rig(Text(EXACT,
                     "ControlRepetitions=1,2,4 DataRepetitions=1 AckRepetitions=1 CeShare=1 Cfi=1 "
                     "RepetitionIndication=",
                     way));
        rig.Offer(rig.AddCe({120}, 100), DOWNLINK, 25, 4);
        return rig.Run(500).Count(Blocker::Cce);
    };
    EXPECT_GT(blocked("SearchSpace"), 1.5 * blocked("DciField"));
}

MTC_TEST(AlternatingCandidatesSwapByTheSubframe)
{
    // The shorter count has the even candidates, or in an odd subframe the odd ones.
    const auto cce = [](const std::string& split, Subframe due) {
        const std::string settings =
            "ControlRepetitions=1,2 RepetitionIndication=SearchSpace SearchSpaceSplit=" + split;
        return OneExchange(settings, DOWNLINK, due)
            .On(PhyChannel::Pdcch)
            .at(0)
            .occupancy[0]
            .firstUnit;
    };
    EXPECT_EQ(cce("Alternating", 2), cce("Fixed", 2));
    EXPECT_EQ(cce("Alternating", 3), (cce("Fixed", 3) + 1) % 41);
}

MTC_TEST(HowTheUeLearnsTheLengthOfAPdsch)
{
    const auto exchange = [](const std::string& settings) {
        return OneExchange("ControlRepetitions=8 DataRepetitions=4,16 AckRepetitions=4 " + settings,
                           DOWNLINK)
            .Exchange(Content::DlGrant);
    };
    EXPECT_EQ(exchange(""), "pdcch 0-7, pdsch 8-11, pucch 15-18");
    EXPECT_EQ(exchange("DataIndication=AssumeMaximum"), "pdcch 0-7, pdsch 8-11, pucch 27-30");
    EXPECT_EQ(exchange("DataIndication=Signature HarqFeedback=AckOnly"),
              "pdcch 0-7, pdsch 8-11, pucch 15-18");
    EXPECT_CONTAINS(RefusalOf("DataIndication=Signature"), "use HarqFeedback=AckOnly");
}

/// One block to a UE that hears its grants, but whose PDSCH of 8 is 5 dB short.
Log
Weak(const std::string& settings)
{
    Rig rig(EXACT + ("ControlRepetitions=256 DataRepetitions=8 AckRepetitions=128 HarqAttempts=16 "
                     "BearerAttempts=1 " +
                     settings));
    rig.AddCe({157});
    rig.Send(1, DOWNLINK, 0);
    return rig.Run(20000);
}

MTC_TEST(AFailedUeIsSilentOrListensLonger)
{
    const Log nacks = Weak("");
    EXPECT_GT(nacks.Of(Content::Ack).size(), 1);
    EXPECT_EQ(nacks.Of(Content::Ack).size(), nacks.On(PhyChannel::Pdsch).size());
    EXPECT_EQ(Weak("HarqFeedback=AckOnly").Of(Content::Ack).size(), 1U);
    const auto listened = [](const std::string& way) {
        Rig rig(
            Text(EXACT,
                 "ControlRepetitions=64 DataRepetitions=2,64 HarqFeedback=AckOnly DataIndication=",
                 way));
        rig.AddCe({135}).Get(0)->SetAttribute("ReceiverLoss", DoubleValue(15));
        rig.Send(1, DOWNLINK, 0, 100);
        return rig.Run(5000).On(PhyChannel::Pdsch);
    };
    const auto firstHeard = [](const Transmissions& data) {
        const auto t = std::find_if(data.begin(), data.end(), [](const auto& one) {
            return one.outcome == Outcome::Failed;
        });
        return t == data.end() ? "none" : Text(t->receivedSubframes, " of ", t->repetitions);
    };
    EXPECT_EQ(firstHeard(listened("Dci")), "2 of 2");
    EXPECT_EQ(firstHeard(listened("Signature")), "64 of 2");
}

MTC_PROFILES_TEST(AUeThatHasDecodedSleeps)
{
    const MtcTransmission data =
        OneExchange(CONNECTED + LAX + "DataRepetitions=64", DOWNLINK).On(PhyChannel::Pdsch).at(0);
    EXPECT_EQ(Text(data.receivedSubframes, " of ", data.span.Length()), "1 of 64");
}

MTC_TEST(TheEnbStopsEarlyAndMovesNoTiming)
{
    const auto exchange = [](const std::string& settings) {
        return OneExchange("ControlRepetitions=8 DataRepetitions=16 AckRepetitions=4 " + settings,
                           DOWNLINK)
            .Exchange(Content::DlGrant);
    };
    EXPECT_EQ(exchange("MinRepetitions=6"), "pdcch 0-7, pdsch 8-13, pucch 27-30");
    EXPECT_EQ(exchange("EarlyStop=true"), "pdcch 0-7, pdsch 8, pucch 27-30");
}

MTC_TEST(AUeThatFailsKeepsOnlyTheMinimum)
{
    const size_t whole = Weak("").On(PhyChannel::Pdsch).size();
    EXPECT_EQ(Weak("MinRepetitions=8").On(PhyChannel::Pdsch).size(), whole);
    // Each further attempt now adds 2 subframes, not 8.
    EXPECT_NEAR(Weak("MinRepetitions=2").On(PhyChannel::Pdsch).size(), 4 * (whole - 1) - 0.5, 2);
    EXPECT_EQ(Weak("EarlyStop=true").Count(Fate::Delivered), 0);
}

Log
Boosted(double boost, uint32_t meters, bool phone)
{
    Rig rig(Text(EXACT,
                 CONNECTED,
                 LAX,
                 "ControlRepetitions=8 DataRepetitions=16,32,64,128,256 CeShare=0.46 PowerBoost=",
                 boost));
    rig.AddCe({152}, meters);
    for (uint32_t ue = 0; ue < meters; ++ue)
    {
        rig.Send(16, DOWNLINK, ue, 100);
    }
    rig.Offer(rig.AddNormal({100}), DOWNLINK, phone ? 0.2 : 0, 1500);
    return rig.Run(400);
}

MTC_TEST(PowerBuysRepetitions)
{
    const MtcTransmission plain = Boosted(0, 1, false).On(PhyChannel::Pdsch).at(0);
    const MtcTransmission boosted = Boosted(6, 1, false).On(PhyChannel::Pdsch).at(0);
    const auto size = [](const MtcTransmission& t) { return t.repetitions * t.occupancy[0].units; };
    EXPECT_NEAR(boosted.sinrDb, plain.sinrDb + 6, 1e-9);
    EXPECT_LT(size(boosted), size(plain) / 3.0);
    EXPECT(boosted.decoded);

    // The power comes from PRBs that the phone must leave unused.
    const Log log = Boosted(6, 1, true);
    const MtcTransmission bundle = log.On(PhyChannel::Pdsch, 0).at(0);
    for (const auto& t : log.On(PhyChannel::Pdsch, 1))
    {
        EXPECT(t.span.first != bundle.span.first ||
               CountOf(UnitsOf(t)) == int(50 - bundle.occupancy[0].units * FromDb(6)));
    }
}

MTC_PROFILES_TEST(WhenPowerIsShortBundlesGetLonger)
{
    const Transmissions data = Boosted(5, 20, false).On(PhyChannel::Pdsch);
    const auto weakest =
        std::min_element(data.begin(), data.end(), [](const auto& a, const auto& b) {
            return a.boostDb < b.boostDb;
        });
    EXPECT_EQ(data.at(0).boostDb, 5);
    EXPECT_LT(weakest->boostDb, 0);
    EXPECT_GT(weakest->repetitions, data.at(0).repetitions);
}

/// Six blocks of a preset size to a UE at 147 dB whose receiver is worse by `worse` dB.
Log
Reporting(const std::string& settings, double worse)
{
    Rig rig("MeasurementError=0 Grant=Short PresetBytes=100 ControlRepetitions=256 "
            "CeLevelLoss=160,160,160,160 "
            "DataRepetitions=2,4,8,16,32,64,128,256 AckRepetitions=32 HarqAttempts=8 "
            "RepetitionReport=" +
            settings);
    const NetDeviceContainer ue = rig.AddCe({147});
    ue.Get(0)->SetAttribute("ReceiverLoss", DoubleValue(worse));
    rig.Offer(ue, DOWNLINK, 10000, 90, 60000);
    return rig.Run(70000);
}

MTC_TEST(ReportsSettleTheCount)
{
    // 840 bits need an Eb/N0 of 1 dB, so an energy of 1,090. At 147 dB a subframe of 720 elements
    // brings 136 after the receiver's losses, 6 dB lower 28, and 6 dB higher 580.
    const auto last = [](const Log& log) { return log.On(PhyChannel::Pdsch).back(); };
    for (const std::string way : {"Requested ReportPeriod=1", "OnChange"})
    {
        const Log worse = Reporting(way, 6);
        EXPECT_EQ(last(worse).repetitions, 64);
        EXPECT(last(worse).decoded && worse.Find(last(worse).causeId)->attempt == 1);
        EXPECT_LT(last(Reporting(way, -6)).repetitions, 5);
    }
    EXPECT_LT(last(Reporting("Off", 6)).repetitions, 64);
    EXPECT_GT(last(Reporting("Off", -6)).repetitions, 5);
}

MTC_TEST(ReportsCostUplink)
{
    const auto reports = [](const std::string& settings) {
        const Transmissions data = Reporting(settings, 6).On(PhyChannel::Pusch);
        return std::count_if(data.begin(), data.end(), [](const auto& t) {
            return t.carriesReport && t.decoded;
        });
    };
    EXPECT_EQ(Reporting("Off", 6).On(PhyChannel::Pusch).size(), 0U);
    EXPECT_EQ(reports("Requested ReportPeriod=1"), 6);
    EXPECT_EQ(reports("Requested ReportPeriod=3"), 2);
    EXPECT_EQ(reports("OnChange"), 1);
    EXPECT_EQ(reports("OnChange ReportThreshold=50"), 0);
}

} // namespace

} // namespace ns3::mtc::test

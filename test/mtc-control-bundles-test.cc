// SPDX-License-Identifier: GPL-2.0-only

// Control bundles that are decoded early, stop early, are boosted, are reported on, or hop.

#include "mtc-auditor.h"
#include "mtc-test-rig.h"

#include "ns3/double.h"
#include "ns3/mtc-ue-net-device.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-control-bundles", SYSTEM);

const std::string HOPPING = "CeControlChannel=Epdcch EpdcchHopping=true HoppingInterval=4 ";

MtcTransmission
FirstGrant(const std::string& settings)
{
    return OneExchange(SIZES + settings, DOWNLINK, 40).Of(Content::DlGrant).at(0);
}

/// The time for which a UE that hears everything receives during one downlink exchange.
double
ReceiveMs(const std::string& settings)
{
    Rig rig(EXACT + SIZES + settings);
    const NetDeviceContainer ue = rig.AddCe({100});
    rig.Send(40, DOWNLINK, 0);
    rig.Run(200);
    return 1000 * DynamicCast<MtcUeNetDevice>(ue.Get(0))->GetEnergy().receiveS;
}

MTC_TEST(AUeThatTriesEverySubframeSleepsForTheRest)
{
    const std::string every = "ControlDecoding=EverySubframe ";
    EXPECT_EQ(FirstGrant("").receivedSubframes, 8);
    EXPECT_EQ(FirstGrant(every).receivedSubframes, 1);
    EXPECT_EQ(Downlink(every), "pdcch 0-7, pdsch 8-23, pucch 27-30");
    EXPECT_NEAR(ReceiveMs("") - ReceiveMs(every), 8 - 1, 1e-6);

    // Data that runs beside its control keeps the receiver on.
    const std::string beside = "DataTiming=WithControl ";
    EXPECT_NEAR(ReceiveMs(beside), ReceiveMs(beside + every), 1e-6);
}

/// A block a second for a UE whose receiver is worse by `worse` dB than the eNB assumes.
Log
Meter(const std::string& settings,
      double loss,
      double worse = 0,
      Direction way = DOWNLINK,
      int blocks = 20)
{
    Rig rig("MeasurementError=0 " + settings);
    const NetDeviceContainer ue = rig.AddCe({loss});
    ue.Get(0)->SetAttribute("ReceiverLoss", DoubleValue(worse));
    rig.Offer(ue, way, 1000, 20, 1000 * blocks);
    return rig.Run(1000 * blocks + 3000);
}

MTC_TEST(EachTryCostsItsBlindDecodes)
{
    // A try has 6 + 6 + 2 + 2 candidates (TS 36.213 Table 9.1.1-1).
    const Log log = Meter("ControlRepetitions=32 ControlDecoding=EverySubframe", 152);
    std::set<int> needs;
    for (const MtcTransmission& grant : log.On(PhyChannel::Pdcch))
    {
        EXPECT_EQ(grant.blindDecodes, 16 * grant.receivedSubframes);
        needs.insert(grant.receivedSubframes);
    }
    EXPECT_GT(needs.size(), 3);
    EXPECT_EQ(Meter("ControlRepetitions=32", 152).On(PhyChannel::Pdcch).at(0).blindDecodes, 16);
}

MTC_TEST(StoppingEarlyMovesNothingElse)
{
    EXPECT_EQ(Downlink("ControlEarlyStop=true"), "pdcch 0, pdsch 8-23, pucch 27-30");
    EXPECT_EQ(Downlink("MinControlRepetitions=3"), "pdcch 0-2, pdsch 8-23, pucch 27-30");
    EXPECT_EQ(Downlink("MinControlRepetitions=12"), "pdcch 0-7, pdsch 8-23, pucch 27-30");
    EXPECT_EQ(OneExchange(SIZES + "MinControlRepetitions=3", UPLINK).Exchange(Content::UlGrant),
              "pdcch 0-2, pusch 11-26, phich 30-33");

    const auto pucch = [](const std::string& settings) {
        return OneExchange(SIZES + "CandidateRule=SameIndex " + settings, DOWNLINK, 40)
            .Of(Content::Ack)
            .at(0)
            .pucchIndex;
    };
    EXPECT_EQ(pucch("ControlEarlyStop=true"), pucch(""));
}

double
MissedShare(const Transmissions& grants)
{
    const auto missed = [](const MtcTransmission& grant) { return !grant.decoded; };
    return double(std::count_if(grants.begin(), grants.end(), missed)) / double(grants.size());
}

MTC_TEST(ControlThatStopsEarlyMeetsItsTarget)
{
    // Levels are a factor of 2 apart, so at the lowest that suffices over half the count is needed.
    const Transmissions grants =
        Meter("ControlRepetitions=32 ControlEarlyStop=true", 152, 0, DOWNLINK, 500)
            .On(PhyChannel::Pdcch);
    EXPECT_GT(SubframesIn(grants.at(0).occupancy), 16);
    EXPECT_LT(SubframesIn(grants.at(0).occupancy), 32);
    EXPECT_LT(MissedShare(grants), 0.03);
}

const std::string ALL_COUNTS = "ControlRepetitions=1,2,4,8,16,32,64,128 ";

MTC_TEST(ABoostIsWorthAsMuchLessLoss)
{
    const auto grant = [](const std::string& settings, double loss) {
        return Meter(ALL_COUNTS + "CeShare=1 " + settings, loss, 0, DOWNLINK, 2)
            .Of(Content::DlGrant)
            .at(0);
    };
    const MtcTransmission boosted = grant("ControlPowerBoost=6", 156);
    const MtcTransmission nearer = grant("", 150);
    EXPECT_EQ(boosted.boostDb, 6);
    EXPECT_EQ(boosted.repetitions, nearer.repetitions);
    EXPECT_NEAR(boosted.sinrDb, nearer.sinrDb, 0.01);
    EXPECT(grant("", 156).repetitions >= 4 * boosted.repetitions);
    EXPECT_EQ(grant("ControlPowerBoost=6", 100).boostDb, 0);

    // Half of 41 CCEs give a bundle of 8 the power of 20.
    EXPECT_NEAR(grant("ControlPowerBoost=12 CeShare=0.5 ControlRepetitions=1", 156).boostDb,
                10 * std::log10(20.0 / 8),
                1e-6);
}

/// Meters at three levels and phones that ask for more than the cell has.
Log
Loaded(const std::string& settings, Subframe subframes = 1500)
{
    Rig rig(settings);
    const NetDeviceContainer phones = rig.AddNormal({110, 135}, 6);
    const NetDeviceContainer meters = rig.AddCe({135, 143, 148, 153}, 24);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.Offer(phones, direction, 3, 600);
        rig.Offer(meters, direction, 300, 30);
    }
    return rig.Run(subframes);
}

MTC_TEST(WhenPowerIsShortControlGetsLonger)
{
    const Log log = Loaded("ControlRepetitions=2,4,8,16,32 ControlPowerBoost=4");
    EXPECT_GT(log.Count(Blocker::Power), 0);
    const Transmissions grants = log.On(PhyChannel::Pdcch);
    const auto weaker = [](const auto& a, const auto& b) { return a.boostDb < b.boostDb; };
    const MtcTransmission weakest = *std::min_element(grants.begin(), grants.end(), weaker);
    const Transmissions own = log.On(PhyChannel::Pdcch, weakest.ueId);
    const MtcTransmission strongest = *std::max_element(own.begin(), own.end(), weaker);
    EXPECT_LT(weakest.boostDb, 0);
    EXPECT_GT(weakest.repetitions * weakest.aggregation,
              strongest.repetitions * strongest.aggregation);
}

MTC_TEST(ReportsSettleTheControlOfADeviceThatOnlySends)
{
    const auto elements = [](const std::string& report, double worse) {
        const MtcTransmission last =
            Meter(ALL_COUNTS + "ControlRepetitionReport=" + report, 159, worse, UPLINK)
                .Of(Content::UlGrant)
                .back();
        return last.repetitions * last.aggregation;
    };
    // A receiver that is 10 dB better needs a tenth of the energy, and formats are 3 dB apart.
    for (const std::string way : {"Requested", "OnChange"})
    {
        EXPECT(4 * elements(way, -10) <= elements("Off", -10));
        EXPECT_EQ(elements(way, 0), elements("Off", 0));
    }
}

MTC_TEST(ReportsShowAWeakReceiver)
{
    const auto missed = [](const std::string& report) {
        return MissedShare(
            Meter(ALL_COUNTS + "ControlRepetitionReport=" + report, 150, 5, UPLINK, 30)
                .Of(Content::UlGrant));
    };
    EXPECT_LT(missed("Requested ReportPeriod=1"), missed("Off"));
}

MTC_TEST(ReportsOnControlCostUplink)
{
    const auto reports = [](const std::string& settings) {
        const Transmissions data =
            Meter(EXACT + settings, 120, 0, DOWNLINK, 12).On(PhyChannel::Pusch);
        return std::count_if(data.begin(), data.end(), [](const auto& t) {
            return t.carriesReport;
        });
    };
    EXPECT_EQ(reports(""), 0);
    EXPECT_EQ(reports("ControlRepetitionReport=Requested ReportPeriod=1"), 12);
    EXPECT_EQ(reports("ControlRepetitionReport=Requested ReportPeriod=4"), 12 / 4);
}

MTC_TEST(AnEpdcchHopsBetweenNarrowbands)
{
    // Beside the central PRBs 22 to 27, narrowbands begin at 0, 6, 12, 28, 34 and 40.
    const auto narrowbands = [](const std::string& settings) {
        return Join(FirstGrant(settings).occupancy, " ", [](const Segment& s) {
            const int prb = s.firstUnit / 4;
            return Text(s.span.first, '-', s.span.last, ':', prb - (prb < 28 ? prb : prb - 28) % 6);
        });
    };
    EXPECT_EQ(narrowbands(HOPPING + "EpdcchHopping=false"), "40-47:0");
    EXPECT_EQ(narrowbands(HOPPING), "40-43:0 44-47:28");
    EXPECT_EQ(narrowbands(HOPPING + "HoppingNarrowbands=3"), "40-43:12 44-47:34");
}

MTC_TEST(HoppingSavesControlInSlowFading)
{
    const auto missed = [](const std::string& settings) {
        Rig rig(HOPPING +
                "Fading=Epa1 MeasurementError=0 ControlRepetitions=16 HoppingNarrowbands=4 " +
                settings);
        const NetDeviceContainer ues = rig.AddCe({151}, 40);
        rig.Offer(ues, DOWNLINK, 5000, 10);
        return MissedShare(rig.Run(100000).On(PhyChannel::Epdcch));
    };
    EXPECT_LT(missed(""), 0.7 * missed("EpdcchHopping=false"));
}

MTC_TEST(WhatCannotWorkIsRefused)
{
    EXPECT_CONTAINS(RefusalOf(HOPPING + "EpdcchMapping=Distributed"), "use Localized");
    EXPECT_CONTAINS(RefusalOf(HOPPING + "RetuneSubframes=1"), "RetuneSubframes=1");
    EXPECT_CONTAINS(RefusalOf(HOPPING + "EpdcchPrbs=4-7"), "within one narrowband");
    for (const std::string setting :
         {"ControlEarlyStop=true", "MinControlRepetitions=2", "ControlRepetitionReport=OnChange"})
    {
        EXPECT_CONTAINS(RefusalOf(REL13 + setting), setting + " is not in Release 13");
    }
    EXPECT_EQ(RefusalOf(Text(REL13, "ControlDecoding=EverySubframe ControlPowerBoost=3")),
              "accepted");
}

MTC_TEST(TheAuditorAcceptsThemWithTheOtherSchemes)
{
    const std::string all =
        "ControlEarlyStop=true ControlPowerBoost=6 ControlRepetitionReport=Requested ";
    for (const std::string& scheme : std::vector<std::string>{
             "CandidateRule=SameIndex PucchSeparation=Shared Cfi=Dynamic",
             "CandidateRule=FirstCandidate TddConfig=1 MinControlRepetitions=3",
             "RepetitionIndication=NominalFlag Duplex=HalfB HarqProcesses=2",
             "RepetitionIndication=None DrxCycle=80ms",
             "Grant=Short ShortGrantPrbs=FromCce RepetitionReport=Requested ReportPeriod=1",
             "Grant=SemiPersistent",
             "DataTiming=AfterControlAck Prbs=6",
             "CeControlChannel=Epdcch EpdcchMapping=Distributed ControlMonitoring=Both Prbs=15",
             HOPPING + "DataTiming=WithControl PowerBoost=6 HoppingByCount=true",
             HOPPING + "CandidateRule=SameIndex ControlMonitoring=Both EpdcchPrbs=6,8,9,11",
             HOPPING + "Access=RandomAccess Prbs=25 TddConfig=2",
             HOPPING + "Prbs=6",
             Text(REL13, "Strict=false HoppingInterval=4 PowerBoost=3"),
             Text(REL13, "Strict=false Prbs=6 Access=Connected")})
    {
        const Transmissions data = Loaded(all + scheme).Of(Content::Data);
        EXPECT(std::any_of(data.begin(), data.end(), [](const auto& t) {
            return IsCe(t) && t.decoded;
        }));
    }
}

MTC_TEST(TheAuditorCatchesControlThatBreaksItsRules)
{
    const auto faults = [](const std::string& settings, void (*breakIt)(Log&)) {
        Log log = OneExchange(SIZES + settings, DOWNLINK, 40);
        breakIt(log);
        return Join(Audit(log), "; ", Text<std::string>);
    };
    EXPECT_CONTAINS(
        faults("MinControlRepetitions=3", [](Log& log) { log.settings.minControlRepetitions = 4; }),
        "control in the wrong subframes");
    EXPECT_CONTAINS(
        faults("ControlDecoding=EverySubframe",
               [](Log& log) { log.settings.controlDecoding = ControlDecoding::AtCounts; }),
        "where the UE does not try");
    EXPECT_CONTAINS(faults("", [](Log& log) { log.transmissions[0].boostDb = 1; }),
                    "more boost than allowed");
    const auto overdrive = [](Log& log) { log.transmissions[0].boostDb = 25; };
    EXPECT_CONTAINS(faults("ControlPowerBoost=3", overdrive), "exceeds the control region's power");
    EXPECT_CONTAINS(faults("CeControlChannel=Epdcch", overdrive), "exceeds the cell's power");
    EXPECT_CONTAINS(faults(HOPPING, [](Log& log) { log.settings.hoppingInterval = 2; }),
                    "outside the search space");
}

} // namespace

} // namespace ns3::mtc::test

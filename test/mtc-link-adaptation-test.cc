// SPDX-License-Identifier: GPL-2.0-only

// First attempts fail no more often than their target, whatever resources they get.

#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-effective-resources.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-link-adaptation", SYSTEM);

/// The share of the control that its UE listened for and did not decode.
double
ControlErrors(const Log& log)
{
    double heard = 0;
    double failed = 0;
    for (const MtcTransmission& t : log.transmissions)
    {
        heard += IsControl(t.channel) && t.outcome != Outcome::Unheard;
        failed += IsControl(t.channel) && t.outcome != Outcome::Unheard && !t.decoded;
    }
    return failed / heard;
}

/// 60 meters from 141 to 155.75 dB with a few packets each way, too few for an outer loop.
Log
Meters(const std::string& settings, Subframe periodMs = 8000)
{
    Rig rig(settings);
    std::vector<double> losses;
    for (int i = 0; i < 60; ++i)
    {
        losses.push_back(141 + 0.25 * i);
    }
    const NetDeviceContainer ues = rig.AddCe(losses, losses.size());
    rig.Offer(ues, DOWNLINK, periodMs, 32, 3 * periodMs);
    rig.Offer(ues, UPLINK, periodMs, 32, 3 * periodMs);
    return rig.Run(4 * periodMs);
}

/// What a bundle of level 0 usually has, as "share window".
std::string
UsualRoom(const std::string& settings, PhyChannel channel, int count, bool worst = false)
{
    Rig rig(settings);
    rig.AddCe({120});
    const CellRules rules(rig.Run(1).settings);
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &rules.coverages[1];
    const EffectiveResources room = EffectiveResourceTable(rules).Usual(ue, channel, count, worst);
    return Text(std::round(100 * room.share), "% ", std::round(100 * room.window) / 100);
}

MTC_TEST(ABundleHasTheRoomThatItsSubframesLeave)
{
    EXPECT_EQ(UsualRoom("", PhyChannel::Pusch, 16), "100% 8");
    // The uplink subframes of TDD configurations 2 and 1 come alone and in pairs, 5 apart, so a
    // window of 8 subframes holds two and four of them.
    EXPECT_EQ(UsualRoom("TddConfig=2", PhyChannel::Pusch, 16), "100% 2");
    EXPECT_NEAR(std::stod(UsualRoom("TddConfig=1", PhyChannel::Pusch, 256).substr(5)), 4, 0.02);
    EXPECT_EQ(UsualRoom("HoppingInterval=1", PhyChannel::Pdsch, 16), "100% 1");
    // At 70 Hz, a tenth of the Doppler period spans two subframes.
    EXPECT_EQ(UsualRoom("Fading=Eva70", PhyChannel::Pusch, 16), "100% 2");
    // A PRB has 108 elements after 4 symbols of control. The PBCH and the synchronisation signals
    // take 68 and 24 of a frame's 1,080, and a dropped subframe 108, which leaves 81%.
    const std::string drop = "Prbs=6 Cfi=3 AntennaPorts=2 PbchSubframes=9 PbchCollision=Drop";
    EXPECT_CONTAINS(UsualRoom(drop, PhyChannel::Pdsch, 10), "81% ");
    // Subframes 9 and 0 have 40 of 216.
    EXPECT_EQ(UsualRoom(drop, PhyChannel::Pdsch, 2, true), "19% 1");
}

MTC_TEST(FirstBlocksMeetTheTargetInAnyRoom)
{
    for (const char* settings :
         {"TddConfig=2 Grant=Short ShortGrantPrbs=FromCce",
          "Profile=Rel13 TddConfig=1 SpecialSubframeRule=Puncture",
          "Profile=Rel13 Prbs=6",
          "Prbs=6 PbchSubframes=1,5,9 PbchCollision=Drop Grant=Short",
          "Prbs=6 PbchSubframes=1,5,9 PbchCollision=RateMatch PbchExtent=WholeSubframe Grant=Short",
          "HoppingInterval=1",
          "ValidSubframes=0101010101",
          "TddConfig=1 CeControlChannel=Epdcch"})
    {
        // Without errors of measurement, no block should be likelier to fail than the target.
        const Log log = Meters(Text(settings, " MeasurementError=0"));
        EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.1);
        EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pusch), 0.1);
        EXPECT_LT(ControlErrors(log), 0.015);
        EXPECT_EQ(log.Count(Fate::Delivered), 360);
    }
}

MTC_PROFILES_TEST(FirstBlocksAllowForTheErrorOfMeasurement)
{
    // The limits are the targets and two deviations of a sample of 60 UEs.
    const Log log = Meters("MeasurementError=3");
    EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.18);
    EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pusch), 0.18);
    EXPECT_LT(ControlErrors(log), 0.035);
}

MTC_PROFILES_TEST(AReportOfBoostedBlocksIsNotTakenForABetterChannel)
{
    const Log log = Meters(LAX + "PowerBoost=6 RepetitionReport=Requested ReportPeriod=1");
    EXPECT_LT(ControlErrors(log), 0.02);
    EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.1);
    EXPECT_EQ(log.Count(Fate::Delivered), 360);
}

MTC_PROFILES_TEST(FiveEqualCarriersCarryFiveTimesOne)
{
    const auto carried = [](const std::string& secondaries) {
        Rig rig("TddConfig=2 " + secondaries);
        rig.Offer(rig.AddNormal({135}), DOWNLINK, 0.12, 1500);
        return rig.Run(2000).DeliveredBytes(DOWNLINK);
    };
    EXPECT_NEAR(carried("SecondaryTddConfigs=2,2,2,2") / carried(""), 5, 0.5);
}

MTC_PROFILES_TEST(AnEpdcchInASpecialSubframeTakesMoreEcces)
{
    Rig rig("TddConfig=1 ControlMonitoring=Epdcch");
    rig.Offer(rig.AddNormal({110}, 5), DOWNLINK, 3, 200);
    const Log log = rig.Run(1000);
    EXPECT_LT(ControlErrors(log), 0.01);
    const Transmissions grants = log.On(PhyChannel::Epdcch);
    EXPECT_GT(std::count_if(grants.begin(),
                            grants.end(),
                            [](const auto& t) { return t.span.first % 5 == 1; }),
              100);
}

MTC_TEST(SmallBlocksMeetTheTargetInSpecialSubframesToo)
{
    for (double loss : {127, 130, 133, 136})
    {
        Rig rig("TddConfig=1 MeasurementError=0");
        rig.Offer(rig.AddNormal({loss}, 3), DOWNLINK, 4.8, 60);
        Log log = rig.Run(3000);
        const auto isWhole = [](const MtcTransmission& t) {
            return t.channel == PhyChannel::Pdsch && t.span.first % 5 != 1;
        };
        for (MtcTransmission& t : log.transmissions)
        {
            t.outcome = isWhole(t) ? Outcome::Unheard : t.outcome;
        }
        EXPECT_GT(int(log.On(PhyChannel::Pdsch).size()) - log.Count(Outcome::Unheard), 200);
        EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.15);
    }
}

MTC_TEST(AConnectionFromRandomAccessIsAskedForAReport)
{
    const auto reports = [](const std::string& when) {
        const Log log = OneExchange(Text(REL13, "Strict=false RepetitionReport=", when), DOWNLINK);
        return std::count_if(log.transmissions.begin(), log.transmissions.end(), [](const auto& t) {
            return t.carriesReport;
        });
    };
    EXPECT_EQ(reports("Off"), 0);
    EXPECT_GT(reports("Requested"), 0);
}

/// Two cells 500 m apart, each with 20 phones that are up to 245 m from it, towards the other.
Log
Neighbours(const std::string& settings, Direction direction, double periodMs, uint32_t bytes)
{
    Rig rig(settings, 2);
    const auto put = [](const Ptr<NetDevice>& device, double x) {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({x, 0, 0});
        device->GetNode()->AggregateObject(place);
    };
    put(rig.cells.Get(0), 0);
    put(rig.cells.Get(1), 500);
    const NetDeviceContainer ues = rig.AddNormal({}, 40);
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        put(ues.Get(i), 250 + (i % 2 == 0 ? 1 : -1) * (5.0 + 4 * i));
    }
    rig.Offer(ues, direction, periodMs, bytes);
    return rig.Run(1000);
}

MTC_PROFILES_TEST(CellsThatShareProtectedPrbsStillDisturbEachOther)
{
    const Log log = Neighbours("ControlMonitoring=Epdcch ProtectedPrbs=0-3/0-3", DOWNLINK, 15, 60);
    EXPECT_LT(ControlErrors(log), 0.015);
    EXPECT_LT(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.13);
}

MTC_PROFILES_TEST(TheUplinkAllowsForBurstsOfInterference)
{
    EXPECT_LT(Neighbours("", UPLINK, 100, 1500).FirstAttemptErrors(PhyChannel::Pusch), 0.13);
}

MTC_TEST(TheEnbAvoidsCountsThatWouldBeMisjudged)
{
    for (const char* way : {"NominalFlag", "DciSize"})
    {
        for (const char* more : {"", REL13, "Profile=Rel13 Access=Connected", "Fading=Epa5"})
        {
            const Log log = Meters(Text(more, " Strict=false RepetitionIndication=", way));
            double grants = 0;
            double misjudged = 0;
            for (const MtcTransmission& t : log.transmissions)
            {
                grants += t.assumedRepetitions > 0;
                misjudged += t.assumedRepetitions > 0 && t.assumedRepetitions != t.repetitions;
            }
            // In fading, a count that is long enough for a fade is also decoded early at a peak.
            EXPECT_LT(misjudged / grants,
                      log.settings.fading.profile == FadingName::NONE ? 0.01 : 0.05);
            EXPECT_EQ(log.Count(Fate::Delivered), 360);
        }
    }
}

} // namespace

} // namespace ns3::mtc::test

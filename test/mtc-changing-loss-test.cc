// SPDX-License-Identifier: GPL-2.0-only

// Coupling loss that changes in mid-run.

#include "mtc-test-road.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-shadowing.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-changing-loss", SYSTEM);

/// By how much the SINR of a UE's PDSCH after 5 s is above that at the start, if `prepare` plans a
/// change for 3 s.
Db
GainAfter(bool ce, const std::function<void(Road&, Ptr<NetDevice>)>& prepare)
{
    Road road("", 1);
    const Ptr<NetDevice> ue = road.Drive(ce, 1000).Get(0);
    prepare(road, ue);
    road.Send(100, DOWNLINK, 0);
    road.Send(5000, DOWNLINK, 0);
    const Log log = road.Run(8000);
    EXPECT_EQ(log.Count(Fate::Delivered), 2);
    return log.On(PhyChannel::Pdsch).back().sinrDb - log.On(PhyChannel::Pdsch).at(0).sinrDb;
}

void
MoveAt(Subframe t, Ptr<NetDevice> device, const Vector& position)
{
    At(t, [=] { device->GetNode()->GetObject<MobilityModel>()->SetPosition(position); });
}

MTC_PROFILES_TEST(TheLossFollowsAttributesThatAreSetInMidRun)
{
    for (bool ce : {false, true})
    {
        EXPECT_NEAR(GainAfter(ce, [](Road&, auto ue) { Road::SetAt(3000, ue, "ExtraLoss", "15"); }),
                    -15,
                    1e-6);
        EXPECT_NEAR(GainAfter(ce,
                              [](Road& road, auto) {
                                  Road::SetAt(3000, road.cells.Get(0), "AntennaGain", "7");
                              }),
                    7,
                    1e-6);
        // From 120.9 dB at 1 km.
        EXPECT_NEAR(
            GainAfter(ce, [](Road&, auto ue) { Road::SetAt(3000, ue, "CouplingLoss", "130.9"); }),
            -10,
            0.05);
    }
}

MTC_PROFILES_TEST(TheLossFollowsACellOrAUeThatIsMoved)
{
    // Twice the distance adds 37.6 log10(2) dB.
    for (bool ce : {false, true})
    {
        EXPECT_NEAR(GainAfter(ce,
                              [](Road& road, auto) {
                                  MoveAt(3000, road.cells.Get(0), {-1000, 50, 30});
                              }),
                    -11.32,
                    0.05);
        EXPECT_NEAR(GainAfter(ce,
                              [](Road&, auto ue) {
                                  MoveAt(3000, ue, {2000, 0, 1.5});
                              }),
                    -11.32,
                    0.05);
    }
}

MTC_TEST(TheLossFollowsTheAttributesOfAnAntennaAndOfAPathLossModel)
{
    const auto turn = [](Road& road, auto) {
        const auto antenna = CreateObject<CosineAntennaModel>();
        antenna->SetAttribute("HorizontalBeamwidth", DoubleValue(60));
        antenna->SetAttribute("Orientation", DoubleValue(-2.862)); // Towards the UE
        road.cells.Get(0)->SetAttribute("Antenna", PointerValue(antenna));
        At(3000, [=] { antenna->SetAttribute("Orientation", DoubleValue(30 - 2.862)); });
    };
    EXPECT_NEAR(GainAfter(false, turn), -3, 0.02);
    const auto change = [](Road& road, auto) {
        const auto model = CreateObject<MatrixPropagationLossModel>();
        model->SetDefaultLoss(120);
        road.mtc.SetPathLoss(model);
        At(3000, [=] { model->SetDefaultLoss(124); });
    };
    EXPECT_NEAR(GainAfter(false, change), -4, 1e-6);
}

MTC_TEST(ACellOnAVehicleHandsItsPhoneOver)
{
    Rig rig("", 2);
    for (int cell : {0, 1})
    {
        const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
        mobility->SetPosition({cell == 0 ? 100.0 : 600.0, 0, 30});
        mobility->SetVelocity({cell == 0 ? -50.0 : 0, 0, 0});
        rig.cells.Get(cell)->GetNode()->AggregateObject(mobility);
    }
    const NetDeviceContainer phone = rig.AddNormal({});
    MtcHexGrid::Place(phone.Get(0), 0, 0);
    const Log log = rig.Run(20000);
    // 3 dB need 1.2 times the distance, which is 721 m after 16.4 s. The filter and the trigger add
    // 0.46 s.
    EXPECT_EQ(CourseOf(log), "handover 0>1");
    EXPECT_NEAR(log.mobility.at(0).timeS, 16.88, 0.05);
}

/// The standard deviation of the SINR of all PDSCHs.
Db
SpreadOf(const Log& log)
{
    double sum = 0;
    double squares = 0;
    const Transmissions all = log.On(PhyChannel::Pdsch);
    for (const MtcTransmission& t : all)
    {
        sum += t.sinrDb / double(all.size());
        squares += t.sinrDb * t.sinrDb / double(all.size());
    }
    return std::sqrt(std::max(squares - sum * sum, 0.0));
}

MTC_PROFILES_TEST(AChainedFadingModelIsAskedAgain)
{
    for (bool ce : {false, true})
    {
        for (const char* type :
             {"ns3::NakagamiPropagationLossModel", "ns3::JakesPropagationLossModel"})
        {
            Road road("", 1);
            const auto fading = ObjectFactory(type).Create<PropagationLossModel>();
            fading->SetAttributeFailSafe("m2", DoubleValue(1));
            const auto pathLoss = CreateObject<FixedRssLossModel>();
            pathLoss->SetRss(-115);
            pathLoss->SetNext(fading);
            road.mtc.SetPathLoss(pathLoss);
            road.Offer(road.Drive(ce, 1000), DOWNLINK, 100, 20, 60000);
            const Log log = road.Run(70000);
            // The power of Rayleigh fading has a deviation of 5.57 dB.
            EXPECT_NEAR(SpreadOf(log), 5.57, 1);
            EXPECT_GT(DeliveredShare(log, DOWNLINK), 0.99);
            fading->Dispose(); // The Jakes model and its processes hold each other.
        }
    }
}

MTC_TEST(MeasurementsEndSoonAfterAChange)
{
    const auto events = [](Subframe end) {
        Road road("", 2);
        Road::SetAt(1000, road.Drive(false, 100).Get(0), "ExtraLoss", "3");
        return road.Run(end).events;
    };
    EXPECT_GT(events(4000), events(1100));
    EXPECT_EQ(events(1000000), events(4000));
}

MTC_TEST(ShadowingKeepsItsDeviationAndDecorrelatesWithDistance)
{
    const auto correlation = [](double distance) {
        double sum = 0;
        constexpr int LINKS = 20000;
        for (int link = 0; link < LINKS; ++link)
        {
            const Draws draws = Draws(3).For(link);
            const Vector2D from(draws.For(7).Uniform(-900, 900), draws.For(8).Uniform(-900, 900));
            const double angle = draws.For(9).Uniform(0, 2 * M_PI);
            const Vector2D to(from.x + distance * std::cos(angle),
                              from.y + distance * std::sin(angle));
            sum += ShadowingAt(draws, from, 110) * ShadowingAt(draws, to, 110) / LINKS;
        }
        return sum;
    };
    EXPECT_NEAR(correlation(0), 1, 0.03);
    EXPECT_GT(correlation(10), 0.9);
    EXPECT_NEAR(correlation(110), std::exp(-1), 0.05);
    EXPECT_NEAR(correlation(400), 0, 0.03);
}

MTC_TEST(AUeThatReturnsToAPlaceFindsTheSameShadowing)
{
    Road road("", 1);
    road.SetLoss([](int, double) { return 100; });
    road.mtc.SetShadowing(8);
    const Ptr<NetDevice> ue = road.Drive(false, 0).Get(0);
    const double places[] = {0, 1, 700, 0, 700};
    for (int i = 0; i < 5; ++i)
    {
        MoveAt(1000 * i + 1, ue, {places[i], 0, 1.5});
        road.Send(1000 * i + 500, DOWNLINK, 0);
    }
    const Log log = road.Run(5000);
    std::map<Subframe, Db> sinr;
    for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
    {
        sinr[t.span.first / 1000] = t.sinrDb;
    }
    EXPECT_NEAR(sinr.at(1), sinr.at(0), 0.5);
    EXPECT_GT(std::abs(sinr.at(2) - sinr.at(0)), 0.5);
    EXPECT_NEAR(sinr.at(3), sinr.at(0), 1e-9);
    EXPECT_NEAR(sinr.at(4), sinr.at(2), 1e-9);
}

/// The decoding results of a UE's PUSCHs at a loss that does not depend on its position.
std::string
DecodingAt(const char* fading, double speed)
{
    Road road(Text(CONNECTED, "Fading=", fading), 1);
    road.SetLoss([](int, double) { return 140; });
    road.Offer(road.Drive(true, 0, speed), UPLINK, 100, 50, 3000);
    return Join(road.Run(3000).On(PhyChannel::Pusch), " ", [](const auto& t) {
        return Text(t.receivedSubframes);
    });
}

MTC_TEST(FadingFollowsTheSpeed)
{
    // At 900 MHz, 1 m/s gives a Doppler shift of 3 Hz, and 20 m/s one of 60 Hz.
    Road road("", 1);
    road.Drive(true, 0, 20);
    road.mtc.Start();
    EXPECT_EQ(road.mtc.GetChannel()->GetCoupling().DopplerHz(0), 60);
    const Fading slow({FadingName::EPA, 5});
    const Fading fast({FadingName::EPA, 60});
    Fading::Path moving(slow, Draws(1), 1, 1, 60);
    Fading::Path named(fast, Draws(1), 1, 1);
    for (Subframe t : {0, 7, 1000})
    {
        EXPECT_EQ(moving.At(t, 1)[0], named.At(t, 1)[0]);
    }
    EXPECT_EQ(slow.CoherentSubframes(60), 2);
}

MTC_TEST(OnlyASpeedBeyondTheNamedDopplerShiftChangesTheFading)
{
    EXPECT_EQ(DecodingAt("Epa5", 1), DecodingAt("Epa5", 0.1));
    EXPECT(DecodingAt("Epa5", 20) != DecodingAt("Epa5", 0.1));
}

MTC_TEST(AUeKeepsItsCoverageFarBeyondALayoutWithWrapAround)
{
    MtcHelper helper;
    MtcHexGrid(21, 500).InstallEnbs(helper);
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition({10, 10, 1.5});
    mobility->SetVelocity({50, 5, 0});
    const NodeContainer node(1);
    node.Get(0)->AggregateObject(mobility);
    const NetDeviceContainer phone = helper.InstallNormalUes(node);
    helper.InstallTraffic(phone, {DOWNLINK, Seconds(1), 100, Seconds(400)});
    const Ptr<MtcRecorder> recorder = helper.EnableSummary();
    Simulator::Stop(Seconds(405));
    Simulator::Run();
    recorder->Finish(Seconds(405));
    EXPECT_GT(recorder->GetTally().Of(false, DOWNLINK).delivered, 395);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The module's own mobility models: to and fro along a chord, and from waypoint to waypoint.

#include "mtc-test-case.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-site-layout.h"
#include "ns3/mtc-waypoint-mobility-model.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-motion", UNIT);

void
RunUntil(double seconds)
{
    Simulator::Stop(Seconds(seconds) - Simulator::Now());
    Simulator::Run();
}

void
ExpectAt(Ptr<MobilityModel> model, const Vector& position, const Vector& velocity)
{
    EXPECT_NEAR(CalculateDistance(model->GetPosition(), position), 0, 1e-6);
    EXPECT_NEAR(CalculateDistance(model->GetVelocity(), velocity), 0, 1e-6);
}

/// A node that sets out to the east at 10 m/s, in a grid with 1,000 m between its sites.
Ptr<MtcChordMobilityModel>
Eastbound(int cells, const Vector& start)
{
    const auto model = CreateObject<MtcChordMobilityModel>();
    model->SetBounds(MtcHexGrid(cells, 1000).MotionAt(10).bounds);
    model->SetPosition(start);
    model->SetSpeed(10);
    return model;
}

Ptr<MobilityModel>
MobilityOf(Ptr<NetDevice> ue)
{
    return ue->GetNode()->GetObject<MobilityModel>();
}

/// Scatters UEs at a speed, and returns their models without starting a network.
template <typename Layout>
std::vector<Ptr<MobilityModel>>
Scattered(const Layout& layout, uint32_t count, double speed, bool assignsFirst = true)
{
    MtcHelper helper;
    helper.AssignStreams(assignsFirst ? 7 : 8);
    const NetDeviceContainer ues = helper.InstallNormalUes(NodeContainer(count));
    layout.Scatter(helper, ues, speed);
    helper.AssignStreams(7);
    std::vector<Ptr<MobilityModel>> models;
    std::transform(ues.Begin(), ues.End(), std::back_inserter(models), MobilityOf);
    Simulator::Destroy();
    return models;
}

double
ToNearest(const std::vector<Vector>& sites, const Vector& at)
{
    double nearest = INFINITY;
    for (const Vector& site : sites)
    {
        nearest = std::min(nearest, std::hypot(site.x - at.x, site.y - at.y));
    }
    return nearest;
}

MTC_TEST(ANodeTurnsAtTheEdgeOfTheGrid)
{
    // One hexagon reaches 500 m to the east and the west, and seven reach 1,500 m.
    const auto inOne = Eastbound(1, {100, 0, 1.5});
    const auto inSeven = Eastbound(21, {100, 0, 1.5});
    RunUntil(30);
    ExpectAt(inOne, {400, 0, 1.5}, {10, 0, 0});
    RunUntil(50);
    ExpectAt(inOne, {400, 0, 1.5}, {-10, 0, 0});
    RunUntil(150);
    ExpectAt(inOne, {-400, 0, 1.5}, {10, 0, 0});
    ExpectAt(inSeven, {1400, 0, 1.5}, {-10, 0, 0});
    RunUntil(36000); // A whole number of rounds of 200 s and of 600 s
    ExpectAt(inOne, {100, 0, 1.5}, {10, 0, 0});
    ExpectAt(inSeven, {100, 0, 1.5}, {10, 0, 0});
    EXPECT_EQ(Simulator::GetEventCount(), 4U); // Those that stop the runs
}

MTC_TEST(ANodeOutsideKeepsWithinHalfASiteDistanceOfItsStart)
{
    const auto model = Eastbound(1, {5000, 0, 0});
    RunUntil(60);
    ExpectAt(model, {5400, 0, 0}, {-10, 0, 0});
    RunUntil(160);
    ExpectAt(model, {4600, 0, 0}, {10, 0, 0});
}

MTC_TEST(AChordGoesOnAfterItIsCopiedOrChanged)
{
    const auto model = Eastbound(1, {0, 0, 0});
    RunUntil(60);
    const Ptr<MobilityModel> copy = model->Copy();
    model->SetSpeed(5);
    RunUntil(70);
    ExpectAt(copy, {300, 0, 0}, {-10, 0, 0});
    ExpectAt(model, {350, 0, 0}, {-5, 0, 0});
    model->SetPosition({-450, 0, 2});
    ExpectAt(model, {-450, 0, 2}, {-5, 0, 0});
    RunUntil(100);
    ExpectAt(model, {-400, 0, 2}, {5, 0, 0});
}

MTC_TEST(UesStayUniformInTheGridAndDoNotJump)
{
    constexpr int UES = 7000;
    const MtcHexGrid grid(21, 1000);
    const auto models = Scattered(grid, UES, 20);
    for (double seconds : {40.0, 5 * 3600.0})
    {
        RunUntil(seconds);
        int central = 0;
        int nearASite = 0;
        std::vector<Vector> before;
        for (const auto& model : models)
        {
            const Vector at = before.emplace_back(model->GetPosition());
            const double nearest = ToNearest(grid.GetPositions(), at);
            EXPECT_LT(nearest, 1000 / std::sqrt(3) + 1e-6);
            central += ToNearest({Vector()}, at) == nearest;
            nearASite += nearest < 250;
        }
        // A hexagon has an area of 0.866 km², and the tolerances are four standard deviations.
        EXPECT_NEAR(central, UES / 7, 120);
        EXPECT_NEAR(nearASite, UES * M_PI * 0.25 * 0.25 / 0.866, 140);
        RunUntil(seconds + 1);
        for (int i = 0; i < UES; ++i)
        {
            EXPECT_LT(CalculateDistance(models[i]->GetPosition(), before[i]), 20 + 1e-6);
            EXPECT_NEAR(models[i]->GetVelocity().GetLength(), 20, 1e-9);
        }
    }
}

MTC_TEST(UesStayUniformAroundRealSites)
{
    // With a range of 500 m, these sites serve two separate discs.
    constexpr int UES = 4000;
    std::vector<MtcListedSite> sites(2);
    sites[1].xM = 3000;
    const MtcSiteLayout layout(sites, {}, 500);
    const auto models = Scattered(layout, UES, 20);
    RunUntil(7200);
    int inner = 0;
    for (const auto& model : models)
    {
        const double nearest = ToNearest(layout.GetPositions(), model->GetPosition());
        EXPECT_LT(nearest, 500 + 12); // The discs are made of squares of 16 m.
        inner += nearest < 250;
    }
    EXPECT_NEAR(inner, UES / 4, 110);
}

MTC_TEST(StartsAndDirectionsFollowOnlyTheStream)
{
    constexpr int UES = 400;
    const MtcHexGrid grid(3, 1000);
    const auto still = Scattered(grid, UES, 0);
    const auto slow = Scattered(grid, UES, 1);
    const auto redrawn = Scattered(grid, UES, 1, false);
    Vector sum;
    for (int i = 0; i < UES; ++i)
    {
        ExpectAt(redrawn[i], still[i]->GetPosition(), slow[i]->GetVelocity());
        sum = sum + slow[i]->GetVelocity();
    }
    EXPECT_LT(sum.GetLength(), 3 * std::sqrt(UES));
    EXPECT_CONTAINS(Refusal([&] { Scattered(grid, 1, -3); }), "speed=-3 is not valid");
}

void
NoteTime(std::vector<double>* times, Ptr<const MobilityModel> /* model */)
{
    times->push_back(SecondsOf(Simulator::Now()));
}

MTC_TEST(WaypointsCostAnEventOnlyAtADeparture)
{
    constexpr int64_t S = 1000000000;
    MtcListedDevice van;
    van.waypoints.points = {{10 * S, 0, 0},
                            {20 * S, 100, 0},
                            {30 * S, 100, 50},
                            {40 * S, 100, 50},
                            {50 * S, 0, 50}};
    const auto node = CreateObject<Node>();
    MtcWaypointMobilityModel::Install(node, van);
    const auto model = node->GetObject<MtcWaypointMobilityModel>();
    std::vector<double> changes;
    model->TraceConnectWithoutContext("CourseChange", MakeBoundCallback(&NoteTime, &changes));
    RunUntil(5);
    const uint64_t events = Simulator::GetEventCount();
    ExpectAt(model, {0, 0, 1.5}, {});
    RunUntil(12);
    ExpectAt(model, {20, 0, 1.5}, {10, 0, 0});
    RunUntil(26);
    ExpectAt(model, {100, 30, 1.5}, {0, 5, 0});
    RunUntil(35);
    ExpectAt(model, {100, 50, 1.5}, {});
    RunUntil(99);
    ExpectAt(model, {0, 50, 1.5}, {});
    EXPECT(changes == std::vector<double>({10, 40}));
    EXPECT_EQ(Simulator::GetEventCount() - events, 4U + 2U); // The stops and the departures
}

MTC_TEST(WaypointsMayLieInThePastAndMayBeShifted)
{
    constexpr int64_t S = 1000000000;
    const auto model = CreateObject<MtcWaypointMobilityModel>();
    model->SetWaypoints({{-10 * S, {0, 0, 0}}, {10 * S, {200, 0, 0}}});
    ExpectAt(model, {100, 0, 0}, {10, 0, 0});
    const Ptr<MobilityModel> copy = model->Copy();
    model->SetPosition({100, 7, 0});
    RunUntil(5);
    ExpectAt(model, {150, 7, 0}, {10, 0, 0});
    ExpectAt(copy, {150, 0, 0}, {10, 0, 0});
    EXPECT_CONTAINS(Refusal([&] { model->SetWaypoints({{S, {}}, {S, {}}}); }), "times that rise");
}

} // namespace

} // namespace ns3::mtc::test

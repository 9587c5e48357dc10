// SPDX-License-Identifier: GPL-2.0-only

// Several cells: interference, cell selection, movement, the hexagonal grid and the gateway.

#include "mtc-test-budget.h"
#include "mtc-test-rig.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/propagation-loss-model.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-network", SYSTEM);

/// The eNB's power per resource element.
constexpr Dbm ENB_POWER = 46 - 27.782;

NetDeviceContainer
PlacedAt(double x, const NetDeviceContainer& device, double speed = 0)
{
    const auto model = CreateObject<ConstantVelocityMobilityModel>();
    model->SetPosition({x, 0, 0});
    model->SetVelocity({speed, 0, 0});
    device.Get(0)->GetNode()->AggregateObject(model);
    return device;
}

/// Sites at 0 and 2,000 m.
struct TwoCells : Rig
{
    explicit TwoCells(const std::string& settings = "")
        : Rig("UeNoiseFigure=9 EnbNoiseFigure=5 " + settings, 2)
    {
        PlacedAt(0, cells.Get(0));
        PlacedAt(2000, cells.Get(1));
    }
};

/// Checks each SINR in cell 0 against the units that UE 1 had in the same subframes.
void
ExpectSinrs(const Log& log, PhyChannel channel, Dbm signal, Dbm interferer, Dbm noise)
{
    std::map<Subframe, Mask> neighbour;
    for (const auto& t : log.On(channel, 1))
    {
        for (Subframe u : SubframesOf(t))
        {
            neighbour[u] |= UnitsOf(t);
        }
    }
    std::set<int> kinds;
    for (const auto& t : log.On(channel, 0))
    {
        double sum = 0;
        for (Subframe u : SubframesOf(t))
        {
            const double share =
                channel == PhyChannel::Pdcch
                    ? CountOf(neighbour[u]) / 41.0
                    : double(CountOf(neighbour[u] & UnitsOf(t))) / CountOf(UnitsOf(t));
            sum += FromDb(signal) / (FromDb(noise) + share * FromDb(interferer));
            kinds.insert(share == 0 ? 0 : share < 1 ? 1 : 2);
        }
        EXPECT_NEAR(t.sinrDb, ToDb(sum / t.repetitions), 0.01);
    }
    EXPECT(kinds.count(0) == 1 && kinds.count(1) == 1);
}

MTC_TEST(ANeighbourLowersSinrOnlyWhereItSends)
{
    TwoCells rig("PuschAlpha=1 PuschP0=-112 DataRepetitions=4");
    const NetDeviceContainer near = PlacedAt(800, rig.AddCe({}));
    const NetDeviceContainer far = PlacedAt(1500, rig.AddNormal({}));
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.Offer(near, direction, 53, 100, 4000);
        rig.Offer(far, direction, 7, 10, 4000);
    }
    const Log log = rig.Run(5000);
    EXPECT(log.ues[0].cellId == 0 && log.ues[1].cellId == 1);
    EXPECT_NEAR(log.ues[1].couplingLossDb, Loss(500), 1e-6);
    ExpectSinrs(log, PhyChannel::Pdsch, ENB_POWER - Loss(800), ENB_POWER - Loss(1200), UE_NOISE);
    ExpectSinrs(log, PhyChannel::Pdcch, ENB_POWER - Loss(800), ENB_POWER - Loss(1200), UE_NOISE);
    EXPECT_EQ(log.Count(Outcome::Collided), 0);
}

MTC_PROFILES_TEST(ANeighboursUesDisturbTheUplink)
{
    // Power control brings both to -112 dBm per PRB at their own cell.
    TwoCells rig("PuschAlpha=1 PuschP0=-112");
    rig.Offer(PlacedAt(800, rig.AddNormal({})), UPLINK, 13, 100, 4000);
    rig.Offer(PlacedAt(1100, rig.AddNormal({})), UPLINK, 17, 10, 4000);
    const Dbm received = -112 - ToDb(12);
    ExpectSinrs(rig.Run(5000),
                PhyChannel::Pusch,
                received,
                received + Loss(900) - Loss(1100),
                ENB_NOISE);
}

Log
BesideALoadedNeighbour(const std::string& settings)
{
    TwoCells rig(settings);
    rig.Offer(PlacedAt(950, rig.AddCe({})), DOWNLINK, 10, 100);
    rig.Offer(PlacedAt(1900, rig.AddNormal({})), DOWNLINK, 0.2, 1500);
    return rig.Run(4000);
}

MTC_TEST(NeighboursLeaveProtectedPrbsEmpty)
{
    const Log log = BesideALoadedNeighbour("ProtectedPrbs=36-41");
    EXPECT(UnitsOf(log.On(PhyChannel::Pdsch, 1).at(101)) == (MaskOf(0, 50) & ~MaskOf(36, 6)));
    EXPECT_NEAR(log.On(PhyChannel::Pdsch, 0).back().sinrDb, ENB_POWER - Loss(950) - UE_NOISE, 0.01);
    EXPECT_LT(BesideALoadedNeighbour("").On(PhyChannel::Pdsch, 0).back().sinrDb, 2);
    EXPECT_CONTAINS(Refusal([] { TwoCells("ProtectedPrbs=0-47").mtc.Start(); }),
                    "leaves cell 1 no 6 adjacent PRBs");
    EXPECT_CONTAINS(RefusalOf("ProtectedPrbs=50"), "outside the band");
}

MTC_PROFILES_TEST(LinkAdaptationHoldsItsTargetUnderFadingAndInterference)
{
    TwoCells rig("Fading=Eva70");
    for (double x : {800, 1200})
    {
        const NetDeviceContainer ue = PlacedAt(x, rig.AddNormal({}));
        rig.Offer(ue, DOWNLINK, 0.5, 1500);
        rig.Offer(ue, UPLINK, 0.5, 1500);
    }
    const Log log = rig.Run(4000);
    EXPECT_NEAR(log.FirstAttemptErrors(PhyChannel::Pdsch), 0.1, 0.015);
    EXPECT_NEAR(log.FirstAttemptErrors(PhyChannel::Pusch), 0.1, 0.015);
}

MTC_PROFILES_TEST(TheLinkFollowsAMovingUeThatIsBoundToItsCell)
{
    TwoCells rig;
    const NetDeviceContainer ue = PlacedAt(200, rig.AddNormal({}), 30);
    ue.Get(0)->SetAttribute("Cell", IntegerValue(0));
    rig.Offer(ue, DOWNLINK, 500, 1500, 50000);
    rig.Offer(ue, UPLINK, 500, 100, 50000);
    const Log log = rig.Run(51000);
    EXPECT_EQ(log.Count(Fate::Delivered), 200);
    const Transmissions data = log.On(PhyChannel::Pdsch);
    for (const auto& t : data)
    {
        EXPECT_EQ(t.cellId, 0U);
        // The loss may be that of a place half a metre back.
        EXPECT_NEAR(t.sinrDb, ENB_POWER - Loss(200 + 0.03 * double(t.span.first)) - UE_NOISE, 0.05);
    }
    EXPECT_GT(CountOf(UnitsOf(data[data.size() - 2])) + CountOf(UnitsOf(data.back())),
              2 * CountOf(UnitsOf(data[2])));
}

MTC_TEST(AScriptsOwnModelAndAntennasDecide)
{
    TwoCells rig;
    rig.mtc.SetPathLoss(CreateObjectWithAttributes<FixedRssLossModel>("Rss", DoubleValue(-130)));
    rig.cells.Get(1)->SetAttribute(
        "Antenna",
        PointerValue(CreateObjectWithAttributes<CosineAntennaModel>("Orientation",
                                                                    DoubleValue(180),
                                                                    "MaxGain",
                                                                    DoubleValue(7))));
    rig.cells.Get(1)->SetAttribute("AntennaGain", DoubleValue(2));
    PlacedAt(100, rig.AddCe({})).Get(0)->SetAttribute("ExtraLoss", DoubleValue(20));
    PlacedAt(2100, rig.AddCe({}));
    PlacedAt(100, rig.AddCe({})).Get(0)->SetAttribute("Cell", IntegerValue(0));
    const auto choices = Join(rig.Run(1).ues, ", ", [](const auto& ue) {
        return Text(ue.cellId, " at ", ue.couplingLossDb);
    });
    EXPECT_EQ(choices, "1 at 141, 0 at 130, 0 at 130");
}

MTC_TEST(ShadowingHasItsDeviationAndIsHalfCommon)
{
    // Midway, the better of two sites that are correlated by 0.5 gains sigma x sqrt(0.5 / pi).
    TwoCells rig;
    rig.mtc.SetShadowing(8);
    constexpr int UES = 10000;
    for (int i = 0; i < UES; ++i)
    {
        PlacedAt(1000, rig.AddCe({}));
    }
    double sum = 0;
    double squares = 0;
    for (const auto& ue : rig.Run(1).ues)
    {
        sum += Loss(1000) - ue.couplingLossDb;
        squares += std::pow(Loss(1000) - ue.couplingLossDb, 2);
    }
    EXPECT_NEAR(sum / UES, 8 * std::sqrt(0.5 / M_PI), 0.25);
    EXPECT_NEAR(std::sqrt(squares / UES), 8, 0.2);
}

MTC_TEST(WithWrapAroundEveryCellIsInTheMiddle)
{
    for (int cells : {21, 57})
    {
        Rig rig("", 0);
        const MtcHexGrid grid(cells, 500);
        const NetDeviceContainer sectors = grid.InstallEnbs(rig.mtc);
        rig.mtc.Start();
        // The same spot beside each site hears the same set of gains.
        std::set<std::string> views;
        for (int cell = 0; cell < cells; cell += 3)
        {
            const auto spot = CreateObject<ConstantVelocityMobilityModel>();
            spot->SetPosition(
                sectors.Get(cell)->GetNode()->GetObject<MobilityModel>()->GetPosition() +
                Vector(110, 45, 0));
            std::vector<double> gains =
                *rig.mtc.GetChannel()->GetCoupling().GainsOf(0, {PeekPointer(spot), 0, Draws()});
            std::sort(gains.begin(), gains.end());
            views.insert(Join(gains, " ", Text<double>));
            // 22.2 degrees off the boresight of a beam 65 wide.
            EXPECT_NEAR(ToDb(gains.back()),
                        15 - Loss(std::hypot(110, 45)) - 12 * std::pow(22.25 / 65, 2),
                        0.01);
        }
        EXPECT_EQ(views.size(), 1U);
    }
}

MTC_TEST(UesSpreadEvenlyAndMetersAreIndoors)
{
    Rig rig("", 0);
    const MtcHexGrid grid(21, 500);
    grid.InstallEnbs(rig.mtc);
    const NetDeviceContainer ues = rig.AddCe({}, 21000);
    grid.Scatter(rig.mtc, ues);
    std::vector<int> perCell(21);
    double extraLoss = 0;
    for (const auto& ue : rig.Run(1).ues)
    {
        ++perCell[ue.cellId];
        extraLoss += DynamicCast<MtcUeNetDevice>(ues.Get(ue.ueId))->GetTraits().extraLoss;
    }
    for (int count : perCell)
    {
        EXPECT_NEAR(count, 1000, 4 * std::sqrt(1000));
    }
    // The antenna loses 4 dB and the outer wall 13.7 on average. Behind 0, 1, 2 or 3 inner walls
    // the greater of them and the depth is 4.5, 7.4, 14.0 and 21.
    EXPECT_NEAR(extraLoss / 21000, 4 + 13.7 + 0.85 * (4.5 + 7.4 + 14.0) / 3 + 0.15 * 21, 0.25);
}

MTC_PROFILES_TEST(TheGatewayRoutesToWhicheverCellHoldsTheUe)
{
    TwoCells rig;
    NetDeviceContainer ues = PlacedAt(100, rig.AddCe({}));
    ues.Add(PlacedAt(1900, rig.AddCe({})));
    const auto server = CreateObject<Node>();
    rig.mtc.AssignIpv4(rig.mtc.InstallGateway(server), ues);
    int arrived = 0;
    server->RegisterProtocolHandler(MakeBoundCallback(
                                        +[](int* count,
                                            Ptr<NetDevice>,
                                            Ptr<const Packet>,
                                            uint16_t,
                                            const Address&,
                                            const Address&,
                                            NetDevice::PacketType) { ++*count; },
                                        &arrived),
                                    0,
                                    nullptr);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.mtc.InstallTraffic(
            ues,
            {direction, Seconds(1), 32, Seconds(1), MtcTraffic::Periodic, server});
    }
    const Log log = rig.Run(2000);
    EXPECT_EQ(log.Count(Fate::Delivered), 4);
    EXPECT_EQ(log.On(PhyChannel::Pdsch, 1).at(0).cellId, 1U);
    EXPECT_EQ(arrived, 2);
}

} // namespace

} // namespace ns3::mtc::test

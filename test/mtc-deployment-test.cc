// SPDX-License-Identifier: GPL-2.0-only

// What only a script can ask of MtcDeployment: draw keys, low masts, and its own models.

#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-column-antenna-model.h"
#include "ns3/mtc-deployment.h"
#include "ns3/mtc-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-deployment", SYSTEM);

constexpr std::array KINDS{MtcDeployment::Tr45820, MtcDeployment::M2412A, MtcDeployment::M2412B};

struct Site
{
    Vector position;
    uint64_t drawKey;
};

Ptr<MobilityModel>
At(const Vector& position)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition(position);
    return model;
}

/// The losses from an indoor UE to an omnidirectional cell at each site.
std::vector<Db>
Losses(const MtcDeployment& deployment,
       const std::vector<Site>& sites,
       const Vector& ue,
       Ptr<PropagationLossModel> own = nullptr)
{
    Rig rig("", 0);
    if (own)
    {
        rig.mtc.SetPathLoss(own);
    }
    deployment.Configure(rig.mtc, own ? std::optional(0.0) : std::nullopt);
    for (const Site& site : sites)
    {
        const auto node = CreateObject<Node>();
        node->AggregateObject(At(site.position));
        StaticCast<MtcNetDevice>(deployment.InstallCell(rig.mtc, node, {}, 1732))
            ->SetDrawKey(site.drawKey);
    }
    rig.mtc.Start();
    const auto spot = At(ue);
    std::vector<Db> losses;
    for (double gain :
         *rig.mtc.GetChannel()->GetCoupling().GainsOf(0,
                                                      {PeekPointer(spot), 0, Draws(1), Draws(2)}))
    {
        losses.push_back(-ToDb(gain));
    }
    return losses;
}

MTC_TEST(TheOrderOfKeyedCellsChangesNoLoss)
{
    const std::vector<Site> sites{{{0, 0, 25}, 7},
                                  {{900, 0, 25}, 3},
                                  {{0, 0, 40}, 5},
                                  {{0, 700, 30}, 9}};
    for (const auto kind : KINDS)
    {
        const auto forward = Losses({kind}, sites, {300, 200, 1.5});
        const auto backward = Losses({kind}, {sites.rbegin(), sites.rend()}, {300, 200, 1.5});
        EXPECT(std::equal(forward.begin(), forward.end(), backward.rbegin()));
    }
}

MTC_TEST(CellsAtOneGroundPositionShareTheirDraws)
{
    for (const auto kind : KINDS)
    {
        const auto losses = Losses({kind},
                                   {{{0, 0, 25}, 0}, {{900, 0, 25}, 0}, {{0, 0, 25.01}, 0}},
                                   {300, 200, 1.5});
        EXPECT_NEAR(losses[0], losses[2], 0.1);
    }
}

MTC_TEST(AUeAtTheAntennaHasAPositiveLoss)
{
    for (const auto kind : KINDS)
    {
        for (auto model : {PathLoss::Tr45820, PathLoss::Uma, PathLoss::Rma, PathLoss::OkumuraHata})
        {
            for (double height : {0.0, 1.5})
            {
                const Db loss = Losses({kind, {}, model}, {{{0, 0, height}, 0}}, {0, 0, height})[0];
                EXPECT_GT(loss, 0);
                EXPECT_LT(loss, 150);
            }
        }
    }
}

MTC_TEST(AScriptsOwnPathLossStays)
{
    const auto own = CreateObjectWithAttributes<FixedRssLossModel>("Rss", DoubleValue(-130));
    EXPECT_NEAR(Losses({}, {{{0, 0, 30}, 0}}, {500, 0, 1.5}, own)[0], 130 - 8, 1e-9);
}

MTC_TEST(TheColumnHasTheGainOfItsElements)
{
    // 8 elements of 8 dBi. A parabolic beam of 65 degrees is as good as 69.2 of 360 at its peak.
    const Angles ahead(0, M_PI_2);
    const auto sector =
        CreateObjectWithAttributes<MtcSectorAntennaModel>("Downtilt", DoubleValue(0));
    EXPECT_NEAR(sector->GetGainDb(ahead), 8 + ToDb(8), 0.01);
    sector->SetAttribute("Orientation", DoubleValue(327.5));
    EXPECT_NEAR(sector->GetGainDb(ahead), 8 + ToDb(8) - 3, 0.01);
    sector->SetAttribute("Orientation", DoubleValue(180));
    EXPECT_NEAR(sector->GetGainDb(ahead), 8 + ToDb(8) - 30, 0.01);
    const auto omni = CreateObjectWithAttributes<MtcColumnAntennaModel>("Downtilt", DoubleValue(0));
    EXPECT_NEAR(omni->GetGainDb(ahead), 8 + ToDb(8 * 69.2 / 360), 0.05);
}

} // namespace

} // namespace ns3::mtc::test

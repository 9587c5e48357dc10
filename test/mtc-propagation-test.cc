// SPDX-License-Identifier: GPL-2.0-only

// Each of ns-3's models of propagation and mobility works, or is refused with a reason.

#include "mtc-script.h"

#include "ns3/boolean.h"
#include "ns3/building.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/hierarchical-mobility-model.h"
#include "ns3/itu-r-1238-propagation-loss-model.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/position-allocator.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/waypoint-mobility-model.h"

#include <limits>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-propagation", SYSTEM);

template <typename Type>
Ptr<Type>
Make(const std::string& description)
{
    ObjectFactory factory;
    std::istringstream("ns3::" + description) >> factory;
    return factory.Create<Type>();
}

void
KeepLoss(double* loss, const MtcAttachment& attachment)
{
    *loss = attachment.couplingLossDb;
}

/// Sends a packet from a UE 60 m from an outer site. Returns the error, or "delivered".
std::string
Try(Ptr<PropagationLossModel> model, int cells, double heightM = 1.5, bool isIndoors = false)
{
    Script script;
    script.mtc.SetPathLoss(model);
    const MtcHexGrid grid(cells, 500);
    grid.InstallEnbs(script.mtc);
    const NetDeviceContainer ue = script.mtc.InstallCeUes(NodeContainer(1));
    const Vector at = grid.GetPositions().back() + Vector(52, 30, 0);
    MtcHexGrid::Place(ue.Get(0), 0, 0);
    ue.Get(0)->GetNode()->GetObject<MobilityModel>()->SetPosition({at.x, at.y, heightM});
    if (isIndoors)
    {
        CreateObject<Building>()->SetBoundaries(Box(at.x - 5, at.x + 5, at.y - 5, at.y + 5, 0, 6));
    }
    script.mtc.InstallTraffic(ue, {UPLINK, Seconds(0.1), 20, Seconds(0.1)});
    // Start refuses the model outside an event, as ns-3 does not free an event that throws.
    const std::string refusal = Refusal([&script] {
        script.mtc.Start();
        Script::Run(3);
    });
    model->Dispose();
    return refusal != "accepted"                ? refusal
           : script.Count(DropCause::None) == 1 ? "delivered"
                                                : "lost";
}

MTC_TEST(TheLossModelsWork)
{
    // A model that gives every cell the same loss leaves a UE among 21 cells no worse off, as the
    // other cells are silent.
    const char* const models[] = {"FriisPropagationLossModel",
                                  "TwoRayGroundPropagationLossModel",
                                  "LogDistancePropagationLossModel",
                                  "ThreeLogDistancePropagationLossModel",
                                  "FixedRssLossModel[Rss=-100]",
                                  "RangePropagationLossModel",
                                  "RandomPropagationLossModel",
                                  "MatrixPropagationLossModel[DefaultLoss=100]",
                                  "NakagamiPropagationLossModel",
                                  "JakesPropagationLossModel",
                                  "Cost231PropagationLossModel",
                                  "OkumuraHataPropagationLossModel",
                                  "ItuR1411LosPropagationLossModel",
                                  "ItuR1411NlosOverRooftopPropagationLossModel",
                                  "Kun2600MhzPropagationLossModel",
                                  "OhBuildingsPropagationLossModel",
                                  "HybridBuildingsPropagationLossModel",
                                  "ThreeGppUmaPropagationLossModel"};
    for (const char* name : models)
    {
        for (int cells : {1, 21})
        {
            for (bool isIndoors : {false, true})
            {
                EXPECT_CONTAINS(
                    Text(name, cells, Try(Make<PropagationLossModel>(name), cells, 1.5, isIndoors)),
                    "delivered");
            }
        }
    }
}

MTC_TEST(TheIndoorModelNeedsOneBuilding)
{
    for (int cells : {1, 21})
    {
        for (bool isIndoors : {false, true})
        {
            EXPECT_CONTAINS(
                Try(CreateObject<ItuR1238PropagationLossModel>(), cells, 1.5, isIndoors),
                "needs both to be in the same building");
        }
    }
    CreateObject<Building>()->SetBoundaries(Box(-100, 100, -100, 100, 0, 100));
    EXPECT_EQ(Try(CreateObject<ItuR1238PropagationLossModel>(), 1), "delivered");
}

MTC_LONG_TEST(EveryChannelConditionWorksOrIsRefused)
{
    for (const std::string loss :
         {"Rma", "Uma", "UmiStreetCanyon", "IndoorOffice", "V2vUrban", "V2vHighway"})
    {
        for (const std::string condition : {"AlwaysLos",
                                            "NeverLos",
                                            "NeverLosVehicle",
                                            "Buildings",
                                            "ThreeGppRma",
                                            "ThreeGppUma",
                                            "ThreeGppUmiStreetCanyon",
                                            "ThreeGppIndoorMixedOffice",
                                            "ThreeGppIndoorOpenOffice",
                                            "ThreeGppV2vUrban",
                                            "ThreeGppV2vHighway",
                                            "ProbabilisticV2vUrban",
                                            "ProbabilisticV2vHighway"})
        {
            for (const auto& [cells, isIndoors] : {std::pair(1, false), {21, false}, {21, true}})
            {
                const auto model =
                    Make<PropagationLossModel>("ThreeGpp" + loss + "PropagationLossModel");
                model->SetAttribute(
                    "ChannelConditionModel",
                    PointerValue(Make<ChannelConditionModel>(condition + "ChannelConditionModel")));
                model->SetAttributeFailSafe("BuildingPenetrationLossesEnabled",
                                            BooleanValue(condition != "Buildings"));
                const bool hasVehicles =
                    condition.find("V2v") != condition.npos || condition == "NeverLosVehicle";
                const char* result = hasVehicles && loss[0] != 'V' ? "a link that a vehicle blocks"
                                     : isIndoors && condition.rfind("ThreeGppV2v", 0) == 0
                                         ? "needs both to be outdoors"
                                         : "delivered";
                EXPECT_CONTAINS(Text(loss, condition, cells, Try(model, cells, 1.5, isIndoors)),
                                result);
            }
        }
    }
}

MTC_TEST(APenetrationLossThatNs3LacksIsRefused)
{
    const auto model = Make<PropagationLossModel>("ThreeGppUmaPropagationLossModel");
    model->SetAttribute(
        "ChannelConditionModel",
        PointerValue(Make<ChannelConditionModel>("BuildingsChannelConditionModel")));
    // Only some releases of ns-3 lack it, and those would end the program.
    if (const std::string result = Try(model, 21, 1.5, true); result != "delivered")
    {
        EXPECT_CONTAINS(result, "set BuildingPenetrationLossesEnabled to false");
    }
}

MTC_TEST(ALossThatCannotBeWorkedOutNamesTheUe)
{
    for (const std::string name :
         {"OkumuraHata", "Cost231", "ItuR1411Los", "OhBuildings", "HybridBuildings"})
    {
        const std::string error =
            Try(Make<PropagationLossModel>(name + "PropagationLossModel"), 1, 0);
        EXPECT_CONTAINS(error, "UE 0 at (52, 30, 0)");
        EXPECT_CONTAINS(error, "both heights to be above 0");
    }
    const Ptr<FixedRssLossModel> model = CreateObject<FixedRssLossModel>();
    model->SetRss(std::numeric_limits<double>::quiet_NaN());
    EXPECT_CONTAINS(Try(model, 1), "UE 0");
    EXPECT_CONTAINS(
        Try(Make<PropagationLossModel>("ThreeGppRmaPropagationLossModel[Frequency=4e10]"), 1),
        "only up to 30 GHz");
}

MTC_TEST(ATableOfLossesHoldsUnderWrapAround)
{
    Script script;
    const auto table = CreateObject<MatrixPropagationLossModel>();
    script.mtc.SetPathLoss(table);
    script.mtc.SetWrapAround({{1000, 0, 0}});
    const NetDeviceContainer cell = script.mtc.InstallEnbs(NodeContainer(1));
    const NetDeviceContainer ue = script.mtc.InstallCeUes(NodeContainer(1));
    MtcHexGrid::Place(cell.Get(0), 0, 0);
    MtcHexGrid::Place(ue.Get(0), 900, 0);
    table->SetLoss(cell.Get(0)->GetNode()->GetObject<MobilityModel>(),
                   ue.Get(0)->GetNode()->GetObject<MobilityModel>(),
                   123);
    double loss = 0;
    script.mtc.GetChannel()->TraceConnectWithoutContext("Attachment",
                                                        MakeBoundCallback(KeepLoss, &loss));
    Script::Run(0.1);
    EXPECT_NEAR(loss, 123, 1e-3);
}

Ptr<MobilityModel>
MakeMobility(const std::string& description)
{
    const auto mobility = Make<MobilityModel>(description);
    if (const auto path = DynamicCast<WaypointMobilityModel>(mobility))
    {
        path->AddWaypoint({Seconds(0), {50, 50, 1.5}});
        path->AddWaypoint({Seconds(8), {150, 50, 1.5}});
        return mobility;
    }
    if (const auto nested = DynamicCast<HierarchicalMobilityModel>(mobility))
    {
        nested->SetParent(MakeMobility("ConstantVelocityMobilityModel"));
        nested->SetChild(CreateObject<ConstantPositionMobilityModel>());
        return mobility;
    }
    if (description == "RandomWaypointMobilityModel")
    {
        const auto targets = CreateObject<ListPositionAllocator>();
        targets->Add(Vector(90, 20, 1.5));
        mobility->SetAttribute("PositionAllocator", PointerValue(targets));
    }
    mobility->SetPosition({50, 50, 1.5});
    if (const auto steady = DynamicCast<ConstantVelocityMobilityModel>(mobility))
    {
        steady->SetVelocity({10, 0, 0});
    }
    if (const auto rising = DynamicCast<ConstantAccelerationMobilityModel>(mobility))
    {
        rising->SetVelocityAndAcceleration({0, 0, 0}, {1, 0, 0});
    }
    return mobility;
}

MTC_TEST(EveryMobilityModelWorks)
{
    for (const char* name :
         {"ConstantPositionMobilityModel",
          "ConstantVelocityMobilityModel",
          "ConstantAccelerationMobilityModel",
          "WaypointMobilityModel",
          "HierarchicalMobilityModel",
          "RandomWaypointMobilityModel",
          "RandomWalk2dMobilityModel",
          "RandomWalk2dOutdoorMobilityModel",
          "RandomDirection2dMobilityModel",
          "GaussMarkovMobilityModel",
          "SteadyStateRandomWaypointMobilityModel[MinX=20|MaxX=90|MinY=20|MaxY=90|Z=1.5]"})
    {
        for (int cells : {1, 21})
        {
            Script script;
            script.mtc.SetPathLoss(
                Make<PropagationLossModel>("OkumuraHataPropagationLossModel[Frequency=9e8]"));
            MtcHexGrid(cells, 500).InstallEnbs(script.mtc);
            NetDeviceContainer ues = script.mtc.InstallCeUes(NodeContainer(1));
            ues.Add(script.mtc.InstallNormalUes(NodeContainer(1)));
            for (uint32_t i = 0; i < ues.GetN(); ++i)
            {
                ues.Get(i)->GetNode()->AggregateObject(MakeMobility(name));
            }
            script.mtc.InstallTraffic(ues, {UPLINK, Seconds(1), 20, Seconds(4)});
            EXPECT_EQ(name + Refusal([] { Script::Run(8); }), Text(name, "accepted"));
            EXPECT_EQ(Text(name, script.Count(DropCause::None)), Text(name, 2 * 4));
        }
    }
}

} // namespace

} // namespace ns3::mtc::test

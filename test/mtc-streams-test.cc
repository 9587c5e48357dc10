// SPDX-License-Identifier: GPL-2.0-only

// AssignStreams gives the same network wherever it stands among the helper's calls.

#include "mtc-test-case.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-site-layout.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-streams", SYSTEM);

void
NoteUe(std::string* story, const MtcAttachment& ue)
{
    *story += Text(*ue.xM, ',', *ue.yM, ',', ue.couplingLossDb, ' ');
}

void
NotePacket(std::string* story, const MtcPacket& packet)
{
    *story += Text(packet.createdS, '-', packet.finishedS, ' ');
}

constexpr size_t CALLS = 7;

/// The places, losses and packets of a script that assigns its streams after `before` of its calls.
std::string
Story(MtcDeployment::Kind kind, size_t before, int64_t stream = 7)
{
    const MtcDeployment deployment{kind};
    MtcHelper mtc;
    MtcHexGrid(3, 500, deployment).InstallEnbs(mtc);
    const NetDeviceContainer onGrid = mtc.InstallCeUes(NodeContainer(20));
    const NetDeviceContainer atSites = mtc.InstallCeUes(NodeContainer(20));
    const NetDeviceContainer placed = mtc.InstallCeUes(NodeContainer(2));
    const std::array<std::function<void()>, CALLS> calls{
        [&] { deployment.Configure(mtc, {}); },
        [&] { MtcHexGrid(3, 500, deployment).Scatter(mtc, onGrid); },
        [&] { MtcSiteLayout({MtcListedSite()}, deployment, 300).Scatter(mtc, atSites); },
        [&] {
            MtcHexGrid::Place(placed.Get(0), 100, 0);
            deployment.PlaceInBuilding(mtc, placed.Get(0));
            deployment.PlaceGenerated(mtc, placed.Get(1), 0, 100);
        },
        [&] {
            // What the script sets for itself must stay, even where it is what had been drawn.
            for (uint32_t i = 0; i < 10; ++i)
            {
                onGrid.Get(i)->SetAttribute("Indoors", BooleanValue(true));
                deployment.PlaceInBuilding(mtc, atSites.Get(i));
            }
            onGrid.Get(10)->SetAttribute("ExtraLoss", DoubleValue(3));
            onGrid.Get(11)->GetNode()->GetObject<MobilityModel>()->SetPosition({50, 60, 1.5});
        },
        [&] {
            mtc.InstallTraffic({onGrid, atSites}, {UPLINK, Seconds(1), 20, Seconds(1)});
        },
        [&] {
            if (kind == MtcDeployment::Tr45820)
            {
                mtc.SetPathLoss(CreateObjectWithAttributes<RandomPropagationLossModel>(
                    "Variable",
                    StringValue("ns3::UniformRandomVariable[Min=90|Max=110]")));
            }
        }};
    for (size_t i = 0; i <= CALLS; ++i)
    {
        if (i == before)
        {
            mtc.AssignStreams(stream);
        }
        if (i < CALLS)
        {
            calls[i]();
        }
    }
    std::string story;
    mtc.GetChannel()->TraceConnectWithoutContext("Attachment", MakeBoundCallback(NoteUe, &story));
    mtc.GetChannel()->TraceConnectWithoutContext("PacketFinished",
                                                 MakeBoundCallback(NotePacket, &story));
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    Simulator::Destroy();
    return story;
}

MTC_TEST(ItMayComeAfterAnyCall)
{
    for (const auto kind : {MtcDeployment::Tr45820, MtcDeployment::M2412A})
    {
        const std::string first = Story(kind, 0);
        EXPECT_CONTAINS(first, " 50,60,");
        EXPECT(Story(kind, CALLS, 8) != first);
        for (size_t before = 1; before <= CALLS; ++before)
        {
            EXPECT_EQ(Story(kind, before), first);
        }
    }
}

MTC_TEST(PositionsCanBeReadAtOnce)
{
    const auto read = [](bool assignsFirst) {
        MtcHelper mtc;
        const NetDeviceContainer ue = mtc.InstallCeUes(NodeContainer(1));
        mtc.AssignStreams(assignsFirst ? 7 : 8);
        MtcHexGrid(1, 500).Scatter(mtc, ue);
        const auto mobility = ue.Get(0)->GetNode()->GetObject<MobilityModel>();
        const double scattered = mobility->GetPosition().x;
        mtc.AssignStreams(7);
        const double assigned = mobility->GetPosition().x;
        Simulator::Destroy();
        return std::pair(scattered, assigned);
    };
    const auto [early, late] = std::pair(read(true), read(false));
    EXPECT(late.first != 0 && late.first != late.second);
    EXPECT(early.first == early.second && late.second == early.first);
}

} // namespace

} // namespace ns3::mtc::test

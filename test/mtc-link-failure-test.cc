// SPDX-License-Identifier: GPL-2.0-only

// Radio link failure, re-establishment and outages.

#include "mtc-test-road.h"

#include "ns3/mtc-clock.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-link-failure", SYSTEM);

Subframe
FirstOf(const Log& log, MobilityEvent event)
{
    return SubframeOf(log.Of(event).at(0));
}

MTC_TEST(FailureComesAfterN310IndicationsAndT310)
{
    // Rmax = 8 and G = 2 give an indication every 16 ms. Nine of those and T310 make 1,144 ms.
    for (const std::string& settings : {CONNECTED, LINGERS})
    {
        Rig rig(REL13 + settings + "MeasurementError=0 SearchSpaceFactor=2 N310=10 T310=1s");
        const NetDeviceContainer ue = rig.AddCe({147});
        rig.Send(1, UPLINK, 0);
        Road::SetAt(2000, ue.Get(0), "CouplingLoss", "200");
        const Log log = rig.Run(5000);
        // The UE measures in the next subframe, and CE mode A judges the link over 400 ms.
        EXPECT_EQ(FirstOf(log, MobilityEvent::OutOfSync), 2001 + 400);
        EXPECT_EQ(FirstOf(log, MobilityEvent::RadioLinkFailure) -
                      FirstOf(log, MobilityEvent::OutOfSync),
                  1144);
    }
}

MTC_TEST(EachKindOfUeHasItsEvaluationPeriod)
{
    // TS 36.133 7.6.2 and 7.19. In CE level 3, Rmax G is 384 ms, so the usual period holds.
    for (const auto& [loss, period] : {std::pair(-120.0, 200), {130, 400}, {160, 4000}})
    {
        Rig rig(REL13 + CONNECTED);
        const NetDeviceContainer ue = loss < 0 ? rig.AddNormal({-loss}) : rig.AddCe({loss});
        Road::SetAt(999, ue.Get(0), "CouplingLoss", "200");
        EXPECT_EQ(FirstOf(rig.Run(6000), MobilityEvent::OutOfSync), 1000 + period);
    }
}

MTC_TEST(InSyncIndicationsStopT310)
{
    // T310 runs from 1.251 to 2.151 s. The UE finds the link good again at 2.001 s, judges it for
    // 100 ms, and then gives an indication every 10 ms.
    for (const auto& [n311, course] :
         {std::pair(1, "out_of_sync 0"),
          {10, "out_of_sync 0, radio_link_failure 0, reestablishment 0"}})
    {
        Rig rig(Text("T310=900ms N311=", n311));
        const NetDeviceContainer ue = rig.AddNormal({120});
        Road::SetAt(1000, ue.Get(0), "CouplingLoss", "200");
        Road::SetAt(2000, ue.Get(0), "CouplingLoss", "120");
        rig.Send(3000, UPLINK, 0);
        const Log log = rig.Run(4000);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        EXPECT_EQ(CourseOf(log), course);
    }
}

MTC_PROFILES_TEST(PacketsWaitForTheReestablishment)
{
    for (const auto& [ce, settings] :
         {std::pair(false, CONNECTED), {true, CONNECTED}, {true, LINGERS}})
    {
        Road road(settings, 2);
        // The UE turns a corner, behind which only cell 1 is heard.
        road.SetLoss([](int cell, double x) { return (cell == 0) == (x < 3) ? 125 : 190; });
        road.Offer(road.Drive(ce, 0, 1), UPLINK, 250, 40, 10000);
        const Log log = road.Run(12000);
        EXPECT_CONTAINS(CourseOf(log), "radio_link_failure 0, reestablishment 0>1");
        EXPECT_EQ(log.Count(Fate::Delivered), 40);
        EXPECT_EQ(log.rntisInUse, 1U);
        const MtcMobility back = log.Of(MobilityEvent::Reestablishment).at(0);
        EXPECT_NEAR(back.timeS - *back.interruptionS, 3.1, 0.35);
    }
}

MTC_TEST(TheRlcLimitIsAFailureThoughTheDownlinkIsInSync)
{
    // The phone hears its cell well, but with so little power it is not heard at 140 dB.
    Road road("UeTxPower=0 Hysteresis=15 A3Offset=15", 2);
    road.SetLoss([](int cell, double x) { return cell == 1 ? 115 : x < 2 ? 110 : 140; });
    road.Offer(road.Drive(false, 0, 1), UPLINK, 10, 300, 5000);
    const Log log = road.Run(30000);
    EXPECT_EQ(CourseOf(log), "radio_link_failure 0, reestablishment 0>1");
    EXPECT_EQ(DeliveredShare(log, UPLINK), 1);
}

MTC_PROFILES_TEST(WithoutACellTheUeGoesIdleAfterT311AndComesBackLater)
{
    for (bool ce : {false, true})
    {
        Rig rig(CONNECTED + "T311=3s");
        const NetDeviceContainer ue = ce ? rig.AddCe({120}) : rig.AddNormal({120});
        Road::SetAt(1000, ue.Get(0), "CouplingLoss", "200");
        Road::SetAt(8000, ue.Get(0), "CouplingLoss", "120");
        rig.Send(3000, UPLINK, 0);
        rig.Send(7000, DOWNLINK, 0);
        rig.Send(20000, DOWNLINK, 0);
        const Log log = rig.Run(21000);
        EXPECT_EQ(CourseOf(log),
                  "out_of_sync 0, radio_link_failure 0, coverage_lost 0, coverage_found 0, "
                  "reconnection 0");
        EXPECT_EQ(log.Count(DropCause::OutOfCoverage), 2);
        EXPECT_NEAR(1000 * log.finished.at(0).finishedS,
                    FirstOf(log, MobilityEvent::RadioLinkFailure) + 3000,
                    1e-6);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
    }
}

MTC_PROFILES_TEST(APhoneThatStartsOutOfCoverageAttachesWhenItDrivesIn)
{
    for (Direction direction : {UPLINK, DOWNLINK})
    {
        // 144 dB is reached at 4,115 m, after 29.5 s. The phone searches at least every 8 s.
        Road road("", 1);
        road.Offer(road.Drive(false, 5000, -30), direction, 1000, 100, 60000);
        const Log log = road.Run(62000);
        EXPECT(log.ues.at(0).refusal == DropCause::OutOfCoverage);
        EXPECT_EQ(CourseOf(log), "coverage_found 0, reconnection 0");
        EXPECT_NEAR(log.Of(MobilityEvent::Reconnection).at(0).timeS, 29.5 + 4, 4.5);
        EXPECT_NEAR(log.Count(Fate::Delivered), 30, 2);
        EXPECT_EQ(log.Count(Fate::Delivered) + log.Count(DropCause::OutOfCoverage), 60);
    }
}

MTC_PROFILES_TEST(WhenACellGoesOffItsUesComeBackThroughTheNeighbour)
{
    for (const std::string& settings : {CONNECTED, LINGERS})
    {
        Road road(settings, 2);
        NetDeviceContainer ues;
        for (int i = 0; i < 30; ++i)
        {
            ues.Add(road.Drive(i >= 3, 10 * i));
        }
        road.Offer(ues, UPLINK, 2000, 30, 30000);
        road.Offer(ues, DOWNLINK, 2000, 30, 30000);
        Road::SetAt(10000, road.cells.Get(0), "Powered", "false");
        Road::SetAt(20000, road.cells.Get(0), "Powered", "true");
        const Log log = road.Run(40000);
        // The cell has lost the contexts, so each re-establishment is rejected.
        EXPECT_EQ(log.Count(MobilityEvent::RadioLinkFailure), 30);
        EXPECT_EQ(log.Count(MobilityEvent::Reestablishment), 0);
        EXPECT_EQ(log.Count(MobilityEvent::Reconnection), 30);
        for (const MtcMobility& back : log.Of(MobilityEvent::Reconnection))
        {
            EXPECT_EQ(back.cellId, 1U);
            EXPECT_NEAR(*back.interruptionS, 3, 1.8);
        }
        EXPECT_EQ(log.Count(MobilityEvent::Handover), 30);
        EXPECT_EQ(log.Count(Fate::Delivered), 2 * 30 * 15);
        EXPECT_EQ(log.rntisInUse, 30U);
    }
}

MTC_PROFILES_TEST(AnOutageAtAnyMomentLosesNoUe)
{
    for (Subframe off = 1000; off < 1400; off += 37)
    {
        for (Subframe length : {1, 300, 5000})
        {
            Rig rig;
            NetDeviceContainer ues = rig.AddCe({130, 147, 154}, 3);
            ues.Add(rig.AddNormal({120}));
            for (uint32_t ueId = 0; ueId < ues.GetN(); ++ueId)
            {
                rig.Send(900, UPLINK, ueId, 200);
                rig.Send(950, DOWNLINK, ueId, 200);
                rig.Send(100000, DOWNLINK, ueId);
            }
            Road::SetAt(off, rig.cells.Get(0), "Powered", "false");
            Road::SetAt(off + length, rig.cells.Get(0), "Powered", "true");
            const Log log = rig.Run(130000);
            EXPECT_EQ(log.queuedPackets, 0U);
            EXPECT_EQ(std::count_if(log.finished.begin(),
                                    log.finished.end(),
                                    [](const auto& packet) {
                                        return packet.createdS > 99 &&
                                               packet.fate == Fate::Delivered;
                                    }),
                      4);
        }
    }
}

MTC_PROFILES_TEST(ACellMayStartOffAndComeOnLater)
{
    Road road("", 2);
    StaticCast<MtcEnbNetDevice>(road.cells.Get(0))->SetPowered(false);
    road.Offer(road.Drive(false, 100), UPLINK, 100, 30, 4000);
    Road::SetAt(2000, road.cells.Get(0), "Powered", "true");
    const Log log = road.Run(5000);
    EXPECT_EQ(log.ues.at(0).cellId, 1U);
    EXPECT_EQ(CourseOf(log), "handover 1>0");
    EXPECT_EQ(DeliveredShare(log, UPLINK), 1);
}

} // namespace

} // namespace ns3::mtc::test

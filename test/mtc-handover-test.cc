// SPDX-License-Identifier: GPL-2.0-only

// Measurements and handover of connected UEs.

#include "mtc-test-road.h"

#include "ns3/inet-socket-address.h"
#include "ns3/mtc-clock.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-handover", SYSTEM);

/// Cell 1 gains 1 dB for each metre, from parity at x = 0.
Db
Ramp(int cell, double x)
{
    return cell == 0 ? 130 : 130 - x;
}

MTC_PROFILES_TEST(TheReportComesWhenEventA3HasHeldForItsTime)
{
    // 3 dB of offset and 1 dB of hysteresis take 4 s, and the time to trigger follows.
    for (const auto& [ce, settings] :
         {std::pair(false, CONNECTED), {true, CONNECTED}, {true, LINGERS}})
    {
        Road road(settings + "A3Offset=3 Hysteresis=1 TimeToTrigger=640ms FilterCoefficient=0", 2);
        road.SetLoss(Ramp);
        road.Drive(ce, 0, 1);
        road.Send(1, UPLINK, 0);
        const Log log = road.Run(8000);
        EXPECT_EQ(log.Count(MobilityEvent::MeasurementReport), 1);
        EXPECT_EQ(SubframeOf(log.Of(MobilityEvent::MeasurementReport).at(0)), 4640);
        EXPECT_EQ(CourseOf(log), "handover 0>1");
        EXPECT_EQ(log.rntisInUse, 1U);
    }
}

MTC_TEST(TheFilterDelaysTheReportByItsLag)
{
    // On a ramp, a filter with the weight a lags by (1 - a) / a measurements: one for k = 4, and
    // three for k = 8.
    for (const auto& [k, lag] : {std::pair(4, 200), {8, 600}})
    {
        Road road(Text("A3Offset=9 Hysteresis=1 TimeToTrigger=640ms FilterCoefficient=", k), 2);
        road.SetLoss(Ramp);
        road.Drive(false, 0, 1);
        EXPECT_NEAR(SubframeOf(road.Run(13000).Of(MobilityEvent::MeasurementReport).at(0)),
                    10640 + lag,
                    1);
    }
}

MTC_TEST(APeakShorterThanTheTimeToTriggerIsIgnored)
{
    for (const auto& [time, handovers] : {std::pair("256ms", 2), {"2560ms", 0}})
    {
        Road road(Text("FilterCoefficient=0 TimeToTrigger=", time), 2);
        road.SetLoss([](int cell, double x) {
            return cell == 0 ? 130 : x > 2 && x < 3.5 ? 120 : 140;
        });
        road.Drive(false, 0, 1);
        const std::vector<MtcMobility> found = road.Run(8000).Of(MobilityEvent::Handover);
        EXPECT_EQ(int(found.size()), handovers);
        EXPECT(found.empty() || (!found[0].isPingPong && found.at(1).isPingPong));
    }
}

MTC_TEST(TheMessagesOfAHandoverGoOverTheAir)
{
    Road road(REL13 + LINGERS + EXACT + "DrxCycle=0 X2Delay=50ms", 2);
    road.SetLoss(Ramp);
    road.Drive(true, 0, 1);
    road.Send(1, UPLINK, 0);
    const Log log = road.Run(6000);
    const Subframe reportedAt = SubframeOf(log.Of(MobilityEvent::MeasurementReport).at(0));
    std::vector<std::string> steps;
    Transmissions blocks;
    for (const MtcTransmission& t : log.transmissions)
    {
        if (t.span.first >= reportedAt && (IsData(t.content) || t.channel == PhyChannel::Prach))
        {
            steps.push_back(Text(Word(t.channel), ' ', Word(t.content), ' ', t.cellId));
            blocks.push_back(t);
        }
    }
    // The report, the command, random access, the confirmation, and the grant that ends contention.
    EXPECT_EQ(
        Join(steps, ", ", Text<std::string>),
        "pusch data 0, pdsch data 0, prach preamble 1, pdsch rar 1, pusch msg3 1, pusch data 1");
    EXPECT_NEAR(blocks.at(1).span.first - blocks[0].span.last, 2 * 50 + 10, 10);
    // The UE is ready 35 ms after the command, and the PRACH comes every 5 ms.
    EXPECT_NEAR(blocks.at(2).span.first - (blocks[1].span.last + 1), 37, 2);
    EXPECT_NEAR(1000 * *log.Of(MobilityEvent::Handover).at(0).interruptionS,
                blocks.at(4).span.last - blocks[1].span.last,
                1e-6);
}

const std::string PAST_FIVE_SITES = "handover 0>1, handover 1>2, handover 2>3, handover 3>4";

MTC_PROFILES_TEST(APhoneAndATrackerDrivePastFiveSites)
{
    // Under Rel13 the tracker is released between its reports.
    Road road(ByProfile("", "InactivityTimer=100ms"), 5);
    const NetDeviceContainer phone = road.Drive(false, 0, 20);
    const NetDeviceContainer tracker = road.Drive(true, 0, 20);
    road.Offer(phone, DOWNLINK, 50, 1000, 200000);
    road.Offer(phone, UPLINK, 100, 200, 200000);
    road.Offer(tracker, UPLINK, 10000, 50, 200000);
    const Log log = road.Run(205000);
    EXPECT_EQ(CourseOf(log, 0), PAST_FIVE_SITES);
    EXPECT_EQ(CourseOf(log, 1),
              ByProfile<std::string>(PAST_FIVE_SITES,
                                     "selection 0>1, selection 1>2, selection 2>3, selection 3>4"));
    // The auditor has seen to it that none came twice or out of order.
    EXPECT_EQ(log.Count(Fate::Delivered), 4000 + 2000 + 20);
    for (const MtcMobility& handover : log.Of(MobilityEvent::Handover))
    {
        EXPECT_LT(*handover.interruptionS, 0.1);
    }
}

MTC_PROFILES_TEST(TheyDeliverInShadowingAndFadingToo)
{
    for (const std::string& settings : {CONNECTED, LINGERS, std::string(" Access=RandomAccess ")})
    {
        Road road(settings + "Fading=Eva5", 5, 1732);
        road.mtc.SetShadowing(8);
        const NetDeviceContainer phone = road.Drive(false, 0, 20);
        const NetDeviceContainer tracker = road.Drive(true, 0, 20);
        road.Offer(phone, DOWNLINK, 200, 1000, 340000);
        road.Offer(tracker, UPLINK, 10000, 50, 340000);
        road.Offer(tracker, DOWNLINK, 10000, 50, 340000);
        const Log log = road.Run(370000);
        EXPECT_GT(log.Count(MobilityEvent::Handover), 3);
        EXPECT_GT(DeliveredShare(log, DOWNLINK, 0), 0.99);
        EXPECT_EQ(DeliveredShare(log, UPLINK, 1), 1);
        EXPECT_EQ(DeliveredShare(log, DOWNLINK, 1), 1);
    }
}

MTC_PROFILES_TEST(AFullQueueIsForwardedAndDoesNotHoldUpTheReport)
{
    for (const auto& [ce, settings] :
         {std::pair(false, CONNECTED), {true, CONNECTED}, {true, LINGERS}})
    {
        Road road(settings + "Prbs=6", 2);
        road.SetLoss([](int cell, double x) { return Ramp(cell, x) + 8; });
        road.Drive(ce, 0, 1);
        road.Send(1, UPLINK, 0);
        // The report is due at 3.456 s. These packets take more than a second to send.
        const int packets = ce ? 19 : 250;
        for (int i = 0; i < packets; ++i)
        {
            road.Send(3400, UPLINK, 0, 1000);
            road.Send(3400, DOWNLINK, 0, 1000);
        }
        const Log log = road.Run(20000);
        const MtcMobility handover = log.Of(MobilityEvent::Handover).at(0);
        EXPECT_LT(handover.timeS, 4);
        EXPECT_GT(log.finished.back().finishedS, handover.timeS);
        EXPECT_EQ(log.Count(Fate::Delivered), 2 * packets + 1);
    }
}

void
Count(size_t* bytes, Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        *bytes += packet->GetSize();
    }
}

void
Accept(size_t* bytes, Ptr<Socket> socket, const Address& /* from */)
{
    socket->SetRecvCallback(MakeBoundCallback(Count, bytes));
}

MTC_PROFILES_TEST(ATcpTransferSurvivesHandovers)
{
    for (bool ce : {false, true})
    {
        Road road("", 5);
        const NetDeviceContainer ue = road.Drive(ce, 0, 20);
        const Ptr<NetDevice> gateway = road.mtc.InstallGateway(CreateObject<Node>());
        const Ipv4Address address = road.mtc.AssignIpv4(gateway, ue).GetAddress(0);
        const auto server = Socket::CreateSocket(gateway->GetNode(), TcpSocketFactory::GetTypeId());
        const auto client =
            Socket::CreateSocket(ue.Get(0)->GetNode(), TcpSocketFactory::GetTypeId());
        size_t received = 0;
        client->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
        client->Listen();
        client->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                  MakeBoundCallback(Accept, &received));
        At(1, [&] { server->Connect(InetSocketAddress(address, 80)); });
        for (int step = 0; step < 400; ++step)
        {
            At(5000 + 500 * step, [&] { EXPECT_EQ(server->Send(Create<Packet>(1000)), 1000); });
        }
        EXPECT_EQ(CourseOf(road.Run(210000)), PAST_FIVE_SITES);
        EXPECT_EQ(received, 400000U);
    }
}

MTC_LONG_TEST(MoreHysteresisGivesFewerPingPongsAndMoreFailures)
{
    std::vector<int> pingPongs;
    std::vector<int> failures;
    for (int hysteresis : {0, 3, 15})
    {
        Road road(Text("TimeToTrigger=40ms Hysteresis=", hysteresis), 5, 4000);
        road.mtc.SetShadowing(8);
        for (int phone = 0; phone < 10; ++phone)
        {
            road.Offer(road.Drive(false, 0, 30), DOWNLINK, 2000, 100);
        }
        const Log log = road.Run(530000);
        pingPongs.push_back(
            int(std::count_if(log.mobility.begin(), log.mobility.end(), [](const auto& record) {
                return record.isPingPong;
            })));
        failures.push_back(log.Count(MobilityEvent::RadioLinkFailure) +
                           log.Count(MobilityEvent::HandoverFailure));
    }
    EXPECT_GT(pingPongs[0], 2 * pingPongs[1]);
    EXPECT_GT(pingPongs[1], pingPongs[2]);
    EXPECT_GT(failures[2], std::max(failures[0], failures[1]));
}

MTC_PROFILES_TEST(AConnectedDeviceFollowsItsLossThroughTheCeLevels)
{
    for (const std::string& settings : {CONNECTED, LINGERS})
    {
        Road road(settings + "MeasurementError=0", 1);
        road.SetLoss([](int, double x) { return 160 - std::abs(x - 100) / 4; });
        road.Offer(road.Drive(true, 0, 1), UPLINK, 8000, 20, 200000);
        const Log log = road.Run(210000);
        EXPECT_EQ(Join(log.Of(MobilityEvent::CeLevelChange),
                       "",
                       [](const auto& record) { return Text(record.ceLevel); }),
                  "123210");
        EXPECT_EQ(log.Count(Fate::Delivered), 25);
    }
}

MTC_TEST(ASemiPersistentGrantIsConfiguredAgainAsTheLossRises)
{
    // The loss rises from 120 to 143 dB, all within CE level 0.
    Road road(CONNECTED + "Profile=Rel13 Grant=SemiPersistent MeasurementError=0", 1);
    road.SetLoss([](int, double x) { return 120 + std::min(x / 8, 23.0); });
    const NetDeviceContainer ue = road.Drive(true, 0, 1);
    road.Offer(ue, DOWNLINK, 8000, 30, 240000);
    road.Offer(ue, UPLINK, 8000, 30, 240000);
    const Log log = road.Run(260000);
    EXPECT_EQ(log.Count(Fate::Delivered), 60);
    EXPECT_EQ(log.Count(MobilityEvent::RadioLinkFailure), 0);
    // Each new configuration takes a little over 3 dB.
    EXPECT_NEAR(log.Count(MobilityEvent::CeLevelChange), 6.5, 0.5);
}

MTC_PROFILES_TEST(AHandoverToACellThatHasJustGoneOffFailsAndIsReestablished)
{
    for (const auto& [ce, settings] : {std::pair(false, CONNECTED), {true, LINGERS}})
    {
        Road road(settings, 2);
        road.SetLoss(Ramp);
        road.Drive(ce, 0, 1);
        road.Send(1, UPLINK, 0);
        road.mtc.GetChannel()->TraceConnectWithoutContext(
            "RrcTransition",
            MakeBoundCallback(
                +[](MtcEnbNetDevice* target, const MtcRrcTransition& step) {
                    if (step.to == RrcState::ConnectedHandover)
                    {
                        target->SetPowered(false);
                    }
                },
                // A Ptr in the channel's callback would keep the cell and the channel alive.
                PeekPointer(StaticCast<MtcEnbNetDevice>(road.cells.Get(1)))));
        road.Send(9000, DOWNLINK, 0);
        const Log log = road.Run(12000);
        EXPECT_EQ(CourseOf(log), "handover_failure 0, reestablishment 0");
        EXPECT_EQ(log.Count(Fate::Delivered), 2);
    }
}

MTC_TEST(HandoversDoNotRestartTheInactivityTimer)
{
    Road road(REL13 + std::string("Release=Timer InactivityTimer=10s"), 5, 200);
    road.Drive(true, 0, 50);
    road.Send(1000, UPLINK, 0);
    const Log log = road.Run(16000);
    EXPECT_GT(log.Count(MobilityEvent::Handover), 1);
    // The release may wait for one DRX cycle.
    EXPECT_NEAR(log.On(PhyChannel::Pdsch).back().span.first,
                1000 * log.finished.at(0).finishedS + 10160,
                170);
    EXPECT_EQ(log.Count(AccessStep::Released), 1);
}

MTC_TEST(AFullCellAdmitsNoHandover)
{
    Road road(REL13 + LINGERS + "MaxConnections=1", 2);
    road.SetLoss([](int cell, double x) { return Ramp(cell, std::min(x, 10.0)); });
    road.Drive(true, 0, 1);
    road.Drive(true, 10);
    road.Send(1, UPLINK, 0);
    road.Send(1, UPLINK, 1);
    road.Send(7000, UPLINK, 0);
    const Log log = road.Run(8000);
    EXPECT_GT(log.Count(MobilityEvent::MeasurementReport), 1);
    EXPECT_EQ(CourseOf(log), "");
    EXPECT_EQ(log.Count(Fate::Delivered), 3);
}

MTC_TEST(EverySchemeOfGrantsAndFramesHandsOver)
{
    for (const char* scheme : {"Grant=Configured",
                               "Grant=SemiPersistent",
                               "Grant=Short",
                               "TddConfig=0",
                               "TddConfig=5",
                               "DrxCycle=1280ms",
                               "CeControlChannel=Epdcch ControlMonitoring=Epdcch",
                               "TddConfig=1 SecondaryTddConfigs=2",
                               "HarqFeedback=AckOnly",
                               "Profile=Rel13 TddConfig=2 Release=Timer",
                               "Profile=Rel13 Connection=EarlyData Release=Timer",
                               "Profile=Rel13 Connection=Setup Release=Timer"})
    {
        Road road(scheme, 3, 500);
        for (bool ce : {false, true})
        {
            const NetDeviceContainer ue = road.Drive(ce, 0, 25);
            road.Offer(ue, DOWNLINK, 1000, 30, 40000);
            road.Offer(ue, UPLINK, 1000, 30, 40000);
        }
        const Log log = road.Run(45000);
        EXPECT_EQ(
            Text(scheme, ": ", log.Count(MobilityEvent::Handover), ' ', log.Count(Fate::Delivered)),
            Text(scheme, ": 4 160"));
    }
}

MTC_TEST(ACellWithoutFreeSchedulingRequestsStillTakesUes)
{
    // Each cell has room for the requests of the 10 phones that it starts with.
    Road road("SrResources=1 SrPeriod=10", 2);
    for (int i = 0; i < 20; ++i)
    {
        road.Offer(road.Drive(false, i < 10 ? 400 : 1000, i < 10 ? 20 : 0),
                   UPLINK,
                   500,
                   100,
                   20000);
    }
    const Log log = road.Run(21000);
    EXPECT_EQ(log.Count(MobilityEvent::Handover), 10);
    EXPECT_EQ(log.Count(Fate::Delivered), 20 * 40);
}

MTC_TEST(SettingTheAttributeCellHandsAUeOver)
{
    Rig rig("", 2);
    const NetDeviceContainer phone = rig.AddNormal({120});
    rig.Offer(phone, DOWNLINK, 20, 100, 3000);
    Road::SetAt(1000, phone.Get(0), "Cell", "1");
    const Log log = rig.Run(4000);
    EXPECT_EQ(CourseOf(log), "handover 0>1");
    EXPECT_EQ(DeliveredShare(log, DOWNLINK), 1);
}

} // namespace

} // namespace ns3::mtc::test

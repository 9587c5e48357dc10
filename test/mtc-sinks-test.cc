// SPDX-License-Identifier: GPL-2.0-only

// Trace sinks that send from within a drop or a delivery.

#include "mtc-test-rig.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-ue-net-device.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-sinks", SYSTEM);

/// A network with a sink on PacketFinished. The auditor finds a packet that is lost or overtaken.
struct Reacting : Rig
{
    explicit Reacting(const std::string& settings)
        : Rig(settings)
    {
        mtc.GetChannel()->TraceConnectWithoutContext("PacketFinished",
                                                     MakeCallback(&Reacting::Hear, this));
    }

    void Hear(const MtcPacket& packet)
    {
        sink(packet);
    }

    void SendNow(Direction direction, uint32_t ueId, uint32_t bytes)
    {
        const Ptr<NetDevice> ue = mtc.GetChannel()->GetUes().at(ueId);
        const Ptr<NetDevice> from = direction == UPLINK ? ue : cells.Get(0);
        from->Send(Create<Packet>(bytes),
                   (direction == UPLINK ? cells.Get(0) : ue)->GetAddress(),
                   1);
    }

    std::function<void(const MtcPacket&)> sink;
    std::set<uint32_t> filled; ///< UEs whose queue a test has filled
};

/// Sends two packets that fill the queue to or from a deaf UE, and each again on its drop.
void
ExpectRounds(const std::string& settings, Direction direction, DropCause cause)
{
    Reacting rig("CeQueueBytes=24 " + settings);
    rig.AddCe({120});
    std::map<double, int> drops; // By time
    int again = 4;
    rig.sink = [&](const MtcPacket& packet) {
        ++drops[packet.finishedS];
        if (again-- > 0)
        {
            rig.SendNow(direction, 0, 10);
        }
    };
    rig.Send(1, direction, 0);
    rig.Send(1, direction, 0);
    const Log log = rig.Run(600000);
    EXPECT_EQ(Text(settings, log.Count(cause)), Text(settings, 6));
    // Each packet gets attempts of its own, so the six go in three rounds or more.
    EXPECT_GT(drops.size(), 2);
}

MTC_TEST(APacketThatIsSentOnADropGetsItsOwnAttempts)
{
    const std::string deaf = " EnbTxPower=-30 ";
    ExpectRounds(deaf + "SrAttempts=2", UPLINK, DropCause::NoGrant);
    ExpectRounds(deaf, DOWNLINK, DropCause::Retries);
    ExpectRounds(deaf + "Grant=SemiPersistent", DOWNLINK, DropCause::Retries);
    for (const std::string profile : {REL13, "Access=RandomAccess "})
    {
        ExpectRounds(profile + deaf, UPLINK, DropCause::Access);
        ExpectRounds(profile + deaf, DOWNLINK, DropCause::Unreachable);
    }
}

MTC_TEST(AnEmptyBatteryStartsNoAccess)
{
    Reacting rig(REL13);
    const auto ue = DynamicCast<MtcUeNetDevice>(rig.AddCe({150}).Get(0));
    rig.sink = [&](const MtcPacket& packet) {
        if (packet.id == 1)
        {
            rig.SendNow(UPLINK, 0, 10);
        }
    };
    rig.Send(1, UPLINK, 0);
    At(5, [=] { ue->SetPowered(false); });
    const Log log = rig.Run(60000);
    EXPECT_EQ(log.Count(DropCause::Battery), 2);
    EXPECT_EQ(log.Count(AccessStep::Started), 1);
}

MTC_PROFILES_TEST(OnlyTheHelpersOwnPacketsAreAnswered)
{
    // The report is too large for the queue, and the sink sends a smaller one in its place.
    Reacting rig("CeQueueBytes=100");
    MtcTraffic traffic{UPLINK, Seconds(1), 200, Seconds(1)};
    traffic.replyShare = 1;
    rig.mtc.InstallTraffic(rig.AddCe({120}), traffic);
    rig.sink = [&](const MtcPacket& packet) {
        if (packet.id == 1)
        {
            rig.SendNow(UPLINK, 0, 10);
        }
    };
    const Log log = rig.Run(5000);
    EXPECT_EQ(log.offered.size(), 2U);
    EXPECT_EQ(log.DeliveredBytes(UPLINK), 10);
}

/// Sends a byte on each overflow, and expects some. It would fit ahead of the last older packet.
void
ExpectOverflowsInOrder(Reacting& rig)
{
    rig.sink = [&](const MtcPacket& packet) {
        if (packet.dropCause == DropCause::QueueFull && packet.bytes > 1)
        {
            EXPECT_GT(packet.finishedS, packet.createdS);
            rig.SendNow(UPLINK, packet.ueId, 1);
        }
    };
    EXPECT_GT(rig.Run(20000).Count(DropCause::QueueFull), 0);
}

MTC_TEST(OrderIsKeptWhereALostContentionOverflowsTheQueue)
{
    // While a report is in message 3, packets of 297 bytes with their headers wait behind it.
    Reacting rig(Text(REL13,
                      "Connection=EarlyData CeQueueBytes=300 MessageLoss=0.5 Msg3Attempts=1 ",
                      "ResumeCompleteBytes=5"));
    rig.AddCe({120}, 10);
    for (uint32_t ueId = 0; ueId < 10; ++ueId)
    {
        rig.Send(1 + 100 * ueId, UPLINK, ueId, 20);
    }
    rig.mtc.GetChannel()->TraceConnectWithoutContext(
        "Transmission",
        MakeBoundCallback(
            +[](Reacting* network, const MtcTransmission& t) {
                if (t.content == Content::Rar && t.decoded && network->filled.insert(t.ueId).second)
                {
                    for (uint32_t bytes : {200, 90, 1})
                    {
                        network->SendNow(UPLINK, t.ueId, bytes);
                    }
                }
            },
            &rig));
    ExpectOverflowsInOrder(rig);
}

MTC_TEST(OrderIsKeptWhereAMessageOverflowsTheQueue)
{
    // These fill the queue to its last byte, and the answer to message 4 then needs room too.
    Reacting rig(Text(REL13, "CeQueueBytes=300"));
    rig.AddCe({120});
    for (uint32_t bytes : {200, 93, 1})
    {
        rig.Send(1, UPLINK, 0, bytes);
    }
    ExpectOverflowsInOrder(rig);
}

MTC_TEST(OrderIsKeptWhileConnectionsComeAndGoWithFullQueues)
{
    for (const std::string settings :
         {"Profile=Rel13 MessageLoss=0.1 Connection=Setup",
          "Profile=Rel13 TddConfig=1 MessageLoss=0.1 Connection=EarlyData",
          "Access=RandomAccess",
          "Grant=Configured",
          "Profile=Rel13 Access=Connected"})
    {
        // One missed grant makes the cell give a connection up, and the device notices by its
        // timer.
        Reacting rig(settings + " CeQueueBytes=300 TargetBler=0.2 HarqAttempts=1 BearerAttempts=2" +
                     " InactivityTimer=500ms");
        const NetDeviceContainer ues = rig.AddCe({140, 148}, 6);
        for (Direction direction : {DOWNLINK, UPLINK})
        {
            rig.Offer(ues, direction, 100, 130, 10000);
            rig.Offer(ues, direction, 170, 5, 10000);
        }
        rig.sink = [&](const MtcPacket& packet) {
            for (Direction direction : {DOWNLINK, UPLINK})
            {
                if (packet.bytes == 130)
                {
                    rig.SendNow(direction, packet.ueId, 1);
                }
            }
        };
        const Log log = rig.Run(12000);
        EXPECT_GT(log.Count(DropCause::QueueFull), 50);
        EXPECT_GT(log.Count(Fate::Delivered), 50);
    }
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Devices and nodes that are disposed of, or added, while the simulation runs.

#include "mtc-script.h"

#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-removal", SYSTEM);

using Removal = std::function<void(Ptr<NetDevice>)>;

const Removal REMOVALS[] = {[](Ptr<NetDevice> ue) { StaticCast<MtcUeNetDevice>(ue)->Remove(); },
                            [](Ptr<NetDevice> ue) { ue->Dispose(); },
                            [](Ptr<NetDevice> ue) { ue->GetNode()->Dispose(); }};

/// Two cells, and two UEs that each send and get five packets. The tests remove the first UE.
struct BusyNetwork : Script
{
    BusyNetwork(bool ce, bool hasIp)
        : ues(ce ? mtc.InstallCeUes(NodeContainer(2)) : mtc.InstallNormalUes(NodeContainer(2)))
    {
        mtc.Set("InactivityTimer", StringValue("100ms"));
        mtc.Set("Sleep", StringValue("Drx"));
        mtc.EnableSummary();
        for (uint32_t i : {0, 1})
        {
            MtcHexGrid::Place(cells.Get(i), 600 * i, 0);
            MtcHexGrid::Place(ues.Get(i), 200, 10 * i);
        }
        if (hasIp)
        {
            mtc.AssignIpv4(gateway, ues);
        }
        for (Direction direction : {UPLINK, DOWNLINK})
        {
            mtc.InstallTraffic(ues,
                               {direction,
                                Seconds(1),
                                200,
                                Seconds(5),
                                MtcTraffic::Periodic,
                                hasIp ? gateway->GetNode() : nullptr});
        }
    }

    int CountOf(uint32_t ueId, Direction direction, DropCause cause) const
    {
        return int(std::count_if(finished.begin(), finished.end(), [=](const MtcPacket& packet) {
            return packet.ueId == ueId && packet.direction == direction &&
                   packet.dropCause == cause;
        }));
    }

    /// Runs to the end, and checks what must hold if the first UE went within the first 4 s.
    void ExpectFirstUeGone()
    {
        Run(15);
        EXPECT_EQ(finished.size(), offered.size());
        EXPECT_GT(CountOf(0, DOWNLINK, DropCause::Removed), 0);
        EXPECT_EQ(CountOf(0, DOWNLINK, DropCause::Removed) + CountOf(0, DOWNLINK, DropCause::None),
                  5);
        EXPECT_EQ(CountOf(1, DOWNLINK, DropCause::None) + CountOf(1, UPLINK, DropCause::None), 10);
    }

    NetDeviceContainer cells{mtc.InstallEnbs(NodeContainer(2))};
    Ptr<NetDevice> gateway{mtc.InstallGateway(CreateObject<Node>())};
    NetDeviceContainer ues;
};

/// Calls `action` from within the trace sink, at the record with this number that is of UE 0.
struct Trigger
{
    template <typename Record>
    void Note(const Record& record)
    {
        if (record.ueId == 0 && number-- == 0)
        {
            action();
        }
    }

    int number;
    std::function<void()> action;
};

MTC_TEST(AUeCanBeRemovedInMidRunOrBetweenRuns)
{
    for (const Removal& remove : REMOVALS)
    {
        for (int variant = 0; variant < 8; ++variant)
        {
            BusyNetwork net(variant & 1, variant & 2);
            if (variant & 4)
            {
                After(Seconds(2), [&] { remove(net.ues.Get(0)); });
            }
            else
            {
                Script::Run(2);
                remove(net.ues.Get(0));
            }
            net.ExpectFirstUeGone();
        }
    }
}

MTC_TEST(AUeCanBeRemovedBeforeTheStart)
{
    for (const Removal& remove : REMOVALS)
    {
        for (int variant = 0; variant < 4; ++variant)
        {
            // ns-3 itself cannot initialise an IP stack that has been disposed of.
            BusyNetwork net(variant & 1, (variant & 2) && &remove != &REMOVALS[2]);
            remove(net.ues.Get(0));
            net.ExpectFirstUeGone();
            EXPECT_EQ(net.CountOf(0, DOWNLINK, DropCause::Removed), 5);
        }
    }
}

template <typename Record>
void
RemoveFromSink(const char* source, int records, bool ce)
{
    for (int number = 0; number < records; ++number)
    {
        for (const Removal& remove : REMOVALS)
        {
            // A node's IP stack cannot be disposed of while it is in the middle of sending.
            BusyNetwork net(ce, number % 2 == 1 && std::string(source) != "PacketOffered");
            Trigger trigger{number, [&] { remove(net.ues.Get(0)); }};
            const auto sink = MakeCallback(&Trigger::Note<Record>, &trigger);
            net.mtc.GetChannel()->TraceConnectWithoutContext(source, sink);
            net.ExpectFirstUeGone();
        }
    }
}

MTC_TEST(AUeCanBeRemovedFromATraceSinkInEveryState)
{
    RemoveFromSink<MtcRrcTransition>("RrcTransition", 6, true);
    RemoveFromSink<MtcAccess>("Access", 3, true);
    for (bool ce : {true, false})
    {
        RemoveFromSink<MtcTransmission>("Transmission", ce ? 24 : 8, ce);
        RemoveFromSink<MtcAttachment>("Attachment", 1, ce);
        RemoveFromSink<MtcPacket>("PacketOffered", 3, ce);
        RemoveFromSink<MtcPacket>("PacketFinished", 3, ce);
    }
}

MTC_TEST(TheUesOfADisposedCellUseItsNeighbour)
{
    for (int variant = 0; variant < 8; ++variant)
    {
        BusyNetwork net(variant & 1, variant & 2);
        After(Seconds(2), [&] {
            variant & 4 ? net.cells.Get(0)->GetNode()->Dispose() : net.cells.Get(0)->Dispose();
        });
        Script::Run(60);
        const int before = net.CountOf(0, UPLINK, DropCause::None);
        net.ues.Get(0)->Send(Create<Packet>(20), net.gateway->GetAddress(), 1);
        Script::Run(60);
        EXPECT_EQ(net.CountOf(0, UPLINK, DropCause::None), before + 1);
        EXPECT_EQ(StaticCast<MtcNetDevice>(net.ues.Get(0))->GetCellId(), 1U);
        EXPECT_EQ(net.finished.size(), net.offered.size());
    }
}

MTC_TEST(NothingPassesADisposedGateway)
{
    for (int variant = 0; variant < 8; ++variant)
    {
        BusyNetwork net(variant & 1, variant & 2);
        After(Seconds(2),
              [&] { variant & 4 ? net.gateway->GetNode()->Dispose() : net.gateway->Dispose(); });
        Script::Run(15);
        EXPECT_EQ(net.finished.size(), net.offered.size());
        EXPECT_GT(net.CountOf(0, UPLINK, DropCause::Removed), 2);
        for (const MtcPacket& packet : net.finished)
        {
            EXPECT(packet.createdS < 2 || packet.dropCause == DropCause::Removed);
        }
    }
}

MTC_TEST(AUeCanBeAddedInMidRunWithIp)
{
    for (bool ce : {false, true})
    {
        BusyNetwork net(ce, true);
        After(Seconds(2), [&] {
            const NetDeviceContainer ue = ce ? net.mtc.InstallCeUes(NodeContainer(1), {120})
                                             : net.mtc.InstallNormalUes(NodeContainer(1), {100});
            EXPECT_EQ(net.mtc.AssignIpv4(net.gateway, ue).GetAddress(0), Ipv4Address("7.0.0.4"));
            for (Direction direction : {UPLINK, DOWNLINK})
            {
                net.mtc.InstallTraffic(ue,
                                       {direction,
                                        Seconds(1),
                                        20,
                                        Seconds(5),
                                        MtcTraffic::Periodic,
                                        net.gateway->GetNode()});
            }
        });
        Script::Run(15);
        EXPECT_EQ(net.CountOf(2, UPLINK, DropCause::None), 3);
        EXPECT_EQ(net.CountOf(2, DOWNLINK, DropCause::None), 3);
    }
}

} // namespace

} // namespace ns3::mtc::test

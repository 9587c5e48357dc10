// SPDX-License-Identifier: GPL-2.0-only

// Segmentation, retransmission and reassembly, without a radio.

#include "mtc-test-case.h"

#include "ns3/mtc-bearer.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-bearer", UNIT);

/// A bearer for 1,000 bytes that gives up after two lost blocks. It notes "+id" for each delivery.
struct Bench : SduSink
{
    void Deliver(Sdu sdu) override
    {
        story += Text('+', sdu.record.id);
        React();
    }

    void Drop(Sdu sdu, DropCause cause) override
    {
        story += Text('-', sdu.record.id, Word(cause));
        React();
    }

    void React()
    {
        if (reactions > 0)
        {
            --reactions;
            reaction();
        }
    }

    bool Offer(uint32_t bytes)
    {
        Sdu sdu{{}, Create<Packet>(bytes), 0};
        sdu.record.id = ++lastId;
        sdu.record.bytes = bytes;
        return bearer.Offer(sdu);
    }

    Bearer bearer{*this, 1000, 2};
    uint64_t lastId{0};
    std::string story;
    std::function<void()> reaction; ///< To each of the next `reactions` packets that end
    int reactions{0};
};

MTC_TEST(EachPieceCostsAHeader)
{
    Bench bench;
    bench.Offer(100);
    bench.Offer(0);
    EXPECT_EQ(bench.bearer.WaitingBytes(), (100 + 2 + 3) + (2 + 3));
    const auto first = bench.bearer.Fill(53);
    EXPECT_EQ(first->ReportedBytes(), (52 + 3) + (2 + 3));
    first->Receive();
    EXPECT_EQ(bench.story, "");
    bench.bearer.Fill(60)->Receive();
    EXPECT_EQ(bench.story, "+1+2");
    EXPECT_EQ(bench.bearer.WaitingBytes(), 0);
}

MTC_TEST(ALostBlockIsSentAgainAndOrderIsKept)
{
    Bench bench;
    bench.Offer(10);
    bench.Offer(10);
    const auto lost = bench.bearer.Fill(15);
    const auto second = bench.bearer.Fill(15);
    second->Receive();
    second->Receive();
    second->Release();
    EXPECT_EQ(bench.story, "");
    lost->Release();
    EXPECT_EQ(bench.bearer.WaitingBytes(), 15);
    bench.bearer.Fill(100)->Receive();
    EXPECT_EQ(bench.story, "+1+2");
}

MTC_TEST(ADropFreesThePacketsBehindIt)
{
    Bench bench;
    bench.Offer(10);
    bench.Offer(10);
    const auto lost = bench.bearer.Fill(15);
    bench.bearer.Fill(15)->Receive();
    lost->Release();
    bench.bearer.Fill(15)->Release();
    EXPECT_EQ(bench.story, "-1retries+2");
    EXPECT_EQ(bench.bearer.Packets(), 0U);
}

MTC_TEST(BlocksThatAreLostTogetherAreOneRound)
{
    Bench bench;
    bench.Offer(28);
    for (const auto& block : {bench.bearer.Fill(13), bench.bearer.Fill(13), bench.bearer.Fill(13)})
    {
        block->Release();
    }
    bench.bearer.Fill(33)->Receive();
    EXPECT_EQ(bench.story, "+1");
}

MTC_TEST(TheQueueIsBounded)
{
    Bench bench;
    EXPECT(bench.Offer(498) && bench.Offer(498) && !bench.Offer(0));
    const auto late = bench.bearer.Fill(100);
    bench.bearer.DropAll(DropCause::NoGrant);
    late->Receive();
    EXPECT_EQ(bench.story, "-3queue_full-1no_grant-2no_grant");
    EXPECT(bench.Offer(998));
}

MTC_TEST(WhatIsSentOnADropOfTheQueueStays)
{
    // The queue is full, so the new packets fit only in the room of those that were dropped.
    Bench bench;
    EXPECT(bench.Offer(498) && bench.Offer(498));
    bench.reaction = [&] { bench.Offer(498); };
    bench.reactions = 100;
    bench.bearer.DropAll(DropCause::NoGrant);
    EXPECT_EQ(bench.story, "-1no_grant-2no_grant");
    EXPECT_EQ(bench.bearer.WaitingBytes(), 2 * (498 + 2 + 3));
    bench.reactions = 0;
    bench.bearer.Fill(2000)->Receive();
    EXPECT_EQ(bench.story, "-1no_grant-2no_grant+3+4");
}

MTC_TEST(APacketThatRanOutOfRetriesLeavesRoomForItsSuccessor)
{
    Bench bench;
    bench.Offer(998);
    bench.reaction = [&] { bench.Offer(998); };
    bench.reactions = 1;
    bench.bearer.Fill(2000)->Release();
    bench.bearer.Fill(2000)->Release();
    bench.bearer.Fill(2000)->Receive();
    EXPECT_EQ(bench.story, "-1retries+2");
}

MTC_TEST(ASinkMayEmptyTheQueueFromADropOrADelivery)
{
    Bench dropping;
    Bench delivering;
    for (Bench* bench : {&dropping, &delivering})
    {
        EXPECT(bench->Offer(10) && bench->Offer(10) && bench->Offer(10));
        bench->reaction = [bench] {
            bench->bearer.DropAll(DropCause::Battery);
            bench->Offer(10);
        };
        bench->reactions = 1;
    }
    dropping.bearer.DropAll(DropCause::NoGrant);
    dropping.bearer.Fill(100)->Receive();
    EXPECT_EQ(dropping.story, "-1no_grant-2no_grant-3no_grant+4");
    delivering.bearer.Fill(15)->Receive();
    delivering.bearer.Fill(100)->Receive();
    EXPECT_EQ(delivering.story, "+1-2battery-3battery+4");
}

MTC_TEST(WhatIsSentOnAnOverflowComesAfterOlderPackets)
{
    Bench bench;
    bench.reaction = [&] { bench.Offer(10); };
    bench.reactions = 1;
    bench.bearer.AsOneChange(
        [&] { EXPECT(bench.Offer(600) && !bench.Offer(600) && bench.Offer(10)); });
    bench.bearer.Fill(2000)->Receive();
    EXPECT_EQ(bench.story, "-2queue_full+1+3+4");
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Segmentation, retransmission and reassembly, without a radio.

#include "mtc-test-case.h"

#include "ns3/mtc-rlc-am.h"
#include "ns3/mtc-sdu-buffer.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rlc", UNIT);

/// Two RLC entities. The sender is for 1,000 bytes, and gives up after two lost blocks. It notes
/// "+id" for each delivery.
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

    Sdu Next(uint32_t bytes)
    {
        Sdu sdu{{}, Create<Packet>(bytes), 0};
        sdu.record.id = ++lastId;
        sdu.record.bytes = bytes;
        return sdu;
    }

    bool Offer(uint32_t bytes)
    {
        return sender.Offer(Next(bytes));
    }

    RlcAm sender{*this, 1000, 2};
    RlcAm receiver{*this, 1000, 2};
    uint64_t lastId{0};
    std::string story;
    std::function<void()> reaction; ///< To each of the next `reactions` packets that end
    int reactions{0};
};

MTC_TEST(EachSegmentCostsAHeader)
{
    Bench bench;
    bench.Offer(100);
    bench.Offer(0);
    EXPECT_EQ(bench.sender.WaitingBytes(), (100 + 2 + 3) + (2 + 3));
    const auto first = bench.sender.BuildPdu(53);
    EXPECT_EQ(first->bufferStatus, (52 + 3) + (2 + 3));
    bench.receiver.Receive(*first);
    EXPECT_EQ(bench.story, "");
    bench.receiver.Receive(*bench.sender.BuildPdu(60));
    EXPECT_EQ(bench.story, "+1+2");
    EXPECT_EQ(bench.sender.WaitingBytes(), 0);
}

MTC_TEST(ALostBlockIsSentAgainAndOrderIsKept)
{
    Bench bench;
    bench.Offer(10);
    bench.Offer(10);
    const auto lost = bench.sender.BuildPdu(15);
    const auto second = bench.sender.BuildPdu(15);
    bench.receiver.Receive(*second);
    bench.receiver.Receive(*second);
    bench.sender.NotifyHarqEnded(*second);
    EXPECT_EQ(bench.story, "");
    bench.sender.NotifyHarqEnded(*lost);
    EXPECT_EQ(bench.sender.WaitingBytes(), 15);
    bench.receiver.Receive(*bench.sender.BuildPdu(100));
    EXPECT_EQ(bench.story, "+1+2");
}

MTC_TEST(ADropFreesThePacketsBehindIt)
{
    Bench bench;
    bench.Offer(10);
    bench.Offer(10);
    const auto lost = bench.sender.BuildPdu(15);
    bench.receiver.Receive(*bench.sender.BuildPdu(15));
    bench.sender.NotifyHarqEnded(*lost);
    bench.sender.NotifyHarqEnded(*bench.sender.BuildPdu(15));
    EXPECT_EQ(bench.story, "-1retries+2");
    EXPECT_EQ(bench.sender.Packets(), 0U);
}

MTC_TEST(BlocksThatAreLostTogetherAreOneRound)
{
    Bench bench;
    bench.Offer(28);
    for (const auto& block :
         {bench.sender.BuildPdu(13), bench.sender.BuildPdu(13), bench.sender.BuildPdu(13)})
    {
        bench.sender.NotifyHarqEnded(*block);
    }
    bench.receiver.Receive(*bench.sender.BuildPdu(33));
    EXPECT_EQ(bench.story, "+1");
}

MTC_TEST(TheQueueIsBounded)
{
    Bench bench;
    EXPECT(bench.Offer(498) && bench.Offer(498) && !bench.Offer(0));
    const auto late = bench.sender.BuildPdu(100);
    bench.sender.DropAll(DropCause::NoGrant);
    bench.receiver.Receive(*late);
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
    bench.sender.DropAll(DropCause::NoGrant);
    EXPECT_EQ(bench.story, "-1no_grant-2no_grant");
    EXPECT_EQ(bench.sender.WaitingBytes(), 2 * (498 + 2 + 3));
    bench.reactions = 0;
    bench.receiver.Receive(*bench.sender.BuildPdu(2000));
    EXPECT_EQ(bench.story, "-1no_grant-2no_grant+3+4");
}

MTC_TEST(APacketThatRanOutOfRetriesLeavesRoomForItsSuccessor)
{
    Bench bench;
    bench.Offer(998);
    bench.reaction = [&] { bench.Offer(998); };
    bench.reactions = 1;
    bench.sender.NotifyHarqEnded(*bench.sender.BuildPdu(2000));
    bench.sender.NotifyHarqEnded(*bench.sender.BuildPdu(2000));
    bench.receiver.Receive(*bench.sender.BuildPdu(2000));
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
            bench->sender.DropAll(DropCause::Battery);
            bench->Offer(10);
        };
        bench->reactions = 1;
    }
    dropping.sender.DropAll(DropCause::NoGrant);
    dropping.receiver.Receive(*dropping.sender.BuildPdu(100));
    EXPECT_EQ(dropping.story, "-1no_grant-2no_grant-3no_grant+4");
    delivering.receiver.Receive(*delivering.sender.BuildPdu(15));
    delivering.receiver.Receive(*delivering.sender.BuildPdu(100));
    EXPECT_EQ(delivering.story, "+1-2battery-3battery+4");
}

MTC_TEST(WhatIsSentOnAnOverflowComesAfterOlderPackets)
{
    Bench bench;
    SduBuffer buffer(bench, 1000);
    EXPECT(buffer.Offer(bench.Next(600)) && buffer.Offer(bench.Next(10)));
    bench.reaction = [&] { buffer.Offer(bench.Next(10)); };
    bench.reactions = 1;
    buffer.PutBack({bench.Next(600)});
    EXPECT_EQ(buffer.WaitingBytes(), 600 + 10 + 10 + 3 * (2 + 3));
    bench.story += ' ';
    buffer.DropAll(DropCause::Access);
    EXPECT_EQ(bench.story, "-1queue_full -3access-2access-4access");
}

MTC_TEST(AReceiverDoesNotWaitForWhatWasDroppedBeforeItsFirstPdu)
{
    // Packet 2 is lost twice while packet 1 is still on its way.
    Bench bench;
    EXPECT(bench.Offer(10) && bench.Offer(10) && bench.Offer(10));
    const auto slow = bench.sender.BuildPdu(15);
    bench.sender.NotifyHarqEnded(*bench.sender.BuildPdu(15));
    bench.sender.NotifyHarqEnded(*bench.sender.BuildPdu(15));
    bench.receiver.Receive(*bench.sender.BuildPdu(15));
    EXPECT_EQ(bench.story, "-2retries");
    bench.receiver.Receive(*slow);
    EXPECT_EQ(bench.story, "-2retries+1+3");
}

MTC_TEST(AnRrcMessageDoesNotWaitForEarlierPackets)
{
    Bench bench;
    bench.Offer(10);
    bench.sender.Offer(RrcMessage::Request, 9, 0, {123, true});
    const auto lost = bench.sender.BuildPdu(15);
    const RrcMessages messages = bench.receiver.Receive(*bench.sender.BuildPdu(9));
    EXPECT(messages.size() == 1 && messages[0].type == RrcMessage::Request &&
           messages[0].fields.dataVolume == 123);
    EXPECT_EQ(bench.story, "");
}

MTC_TEST(APduOfASenderThatHasGoneIsIgnored)
{
    Bench bench;
    auto gone = std::make_unique<RlcAm>(bench, 1000, 2);
    gone->Offer(bench.Next(10));
    const auto pdu = gone->BuildPdu(15);
    EXPECT_EQ(gone->Withdraw().size(), 1U);
    gone.reset();
    bench.receiver.Receive(*pdu);
    EXPECT_EQ(bench.story, "");
}

} // namespace

} // namespace ns3::mtc::test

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
struct Bench : ParcelSink
{
    void Deliver(Parcel parcel) override
    {
        story += Text('+', parcel.record.id);
    }

    void Drop(Parcel parcel, DropCause cause) override
    {
        story += Text('-', parcel.record.id, Word(cause));
    }

    bool Offer(uint32_t bytes)
    {
        Parcel parcel{{}, Create<Packet>(bytes), 0};
        parcel.record.id = ++lastId;
        parcel.record.bytes = bytes;
        return bearer.Offer(parcel);
    }

    Bearer bearer{*this, 1000, 2};
    uint64_t lastId{0};
    std::string story;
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

} // namespace

} // namespace ns3::mtc::test

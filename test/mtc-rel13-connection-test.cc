// SPDX-License-Identifier: GPL-2.0-only

// What a connected CE UE does in Release 13.

#include "mtc-test-rig.h"

#include "ns3/mtc-effective-resources.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-profiles.h"

#include <set>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-rel13-connection", SYSTEM);

/// Twenty connected devices with a packet each way every two seconds.
Log
Busy(const std::string& settings, double loss)
{
    Rig rig(Text(REL13, CONNECTED, settings));
    const NetDeviceContainer ues = rig.AddCe({loss}, 20);
    rig.Offer(ues, UPLINK, 2000, 40, 4000);
    rig.Offer(ues, DOWNLINK, 2000, 200, 4000);
    Log log = rig.Run(60000);
    EXPECT_EQ(log.Count(Fate::Delivered), 80);
    return log;
}

/// The narrowbands of the first `count` segments, counted from that of the first.
std::string
HopsOf(const MtcTransmission& t, size_t count)
{
    std::string hops;
    for (size_t i = 0; i < count; ++i)
    {
        hops += Text(
            (NarrowbandIn50Prbs(t.occupancy.at(i)) - NarrowbandIn50Prbs(t.occupancy[0]) + 8) % 8);
    }
    return hops;
}

MTC_TEST(TheConnectionEndsByTheInactivityTimer)
{
    // Release 13 has no release assistance in the MAC (TS 36.321 5.4.5). The release waits for the
    // timer of 10 s and for an on-duration.
    const Log log = OneReport("", 120);
    EXPECT_NEAR(log.On(PhyChannel::Pdsch).back().span.first -
                    log.On(PhyChannel::Pusch).back().span.last,
                10000 + 170,
                170);
}

MTC_TEST(APdschMayLeaveTheNarrowbandOfItsDci)
{
    // TS 36.212 5.3.3.1.12 and 13. A PDSCH of 4 PRBs in mode B has the lowest, as the auditor
    // checks.
    for (double loss : {148, 155})
    {
        const Log log = Busy("", loss);
        int moved = 0;
        for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
        {
            moved += NarrowbandIn50Prbs(t.occupancy[0]) !=
                     NarrowbandIn50Prbs(log.Find(t.causeId)->occupancy[0]);
        }
        EXPECT_GT(moved, 0);
    }
}

MTC_TEST(TheLastBlockOfABurstIsAnsweredWithAStatusPdu)
{
    // TS 36.322 5.2.2 and 5.2.3. 300 bytes take three blocks of 1,000 bits.
    const auto blocks = [](const char* settings, Direction direction) {
        Rig rig(Text(REL13, EXACT, CONNECTED, "FirstGrantBytes=125 ", settings));
        rig.AddCe({110});
        rig.Send(100, direction, 0, 300);
        return Join(rig.Run(2000).Of(Content::Data), " ", [](const auto& t) {
            return Text(Word(t.channel), t.carriesStatus ? ":status" : "");
        });
    };
    EXPECT_EQ(blocks("", DOWNLINK), "pdsch pdsch pdsch pusch:status");
    EXPECT_EQ(blocks("", UPLINK), "pusch pusch pusch pdsch:status");
    EXPECT_EQ(blocks("RlcStatus=false", UPLINK), "pusch pusch pusch");
}

MTC_TEST(ADeviceWithoutARequestResourceUsesRandomAccess)
{
    // TS 36.213 Table 10.1.5-1 and TS 36.321 5.4.4. One resource holds two requests of 32 subframes
    // in the longest period.
    Rig rig(Text(REL13, EXACT, "SrResources=1 AckRepetitions=1/1/32/32 InactivityTimer=1h"));
    rig.AddCe({155}, 3);
    for (uint32_t ueId : {0, 1, 2})
    {
        rig.Send(1 + 5000 * ueId, UPLINK, ueId);
        rig.Send(30000 + 5000 * ueId, UPLINK, ueId);
    }
    const Log log = rig.Run(60000);
    EXPECT(log.Count(Fate::Delivered) == 6 && log.settings.srPeriod == 80);
    EXPECT(log.On(PhyChannel::Prach, 0).size() == 1 && !log.Of(Content::Sr, 0).empty());
    EXPECT(log.On(PhyChannel::Prach, 2).size() == 2 && log.Of(Content::Sr, 2).empty());
    EXPECT_EQ(log.Count(AccessStep::Lost), 0);
}

MTC_TEST(UnansweredRequestsComeAtAFixedPace)
{
    // TS 36.321 5.4.4: sr-ProhibitTimer counts periods, and dsr-TransMax requests are sent.
    const Log log =
        OneReport(CONNECTED + "EnbTxPower=-30 " + "SrPeriod=20 SrProhibit=3 SrAttempts=8",
                  120,
                  10,
                  600);
    const Transmissions requests = log.Of(Content::Sr);
    for (size_t i = 1; i < 8; ++i)
    {
        EXPECT_EQ(requests.at(i).span.first - requests[i - 1].span.first, 3 * 20);
    }
}

MTC_TEST(EachDirectionHasItsValidSubframes)
{
    // fdd-DownlinkOrTddSubframeBitmapBR and fdd-UplinkSubframeBitmapBR of TS 36.331 6.2.2.
    std::array<std::set<Subframe>, 2> used;
    for (const MtcTransmission& t :
         Busy("ValidSubframes=1111100000 ValidUplinkSubframes=0011111110", 147).transmissions)
    {
        for (Subframe u : SubframesOf(t))
        {
            used[DirectionOf(t.channel)].insert(u % 10);
        }
    }
    EXPECT_EQ(Join(used[DOWNLINK], "", Text<Subframe>), "01234");
    EXPECT_EQ(Join(used[UPLINK], "", Text<Subframe>), "2345678");
}

MTC_TEST(HopsCountFromTheStartOfABundle)
{
    // TS 36.211 6.4.1, 5.3.4 and 5.4.3: the PDSCH visits four narrowbands and the PUSCH two, each
    // at its own interval, and the PUCCH has one PRB.
    Rig rig(Text(REL13,
                 EXACT,
                 CONNECTED,
                 "Strict=false SystemInfoPeriod=0 DataRepetitions=8/8/64/64 Narrowbands=8 "
                 "HoppingInterval=2/16/4/8 HoppingNarrowbands=4 HoppingOffset=2"));
    rig.AddCe({155});
    rig.Send(1, DOWNLINK, 0);
    rig.Send(1000, UPLINK, 0);
    const Log log = rig.Run(5000);
    const MtcTransmission pusch = log.On(PhyChannel::Pusch).at(0);
    EXPECT_EQ(HopsOf(pusch, 5), "02020");
    EXPECT(pusch.occupancy[1].span.first % 8 == 0 && pusch.occupancy[1].span.Length() == 8);
    const MtcTransmission pdsch = log.On(PhyChannel::Pdsch).at(0);
    for (const Segment& segment : pdsch.occupancy)
    {
        const int64_t hop = segment.span.first / 16 - pdsch.span.first / 16;
        EXPECT_EQ(NarrowbandIn50Prbs(segment),
                  (NarrowbandIn50Prbs(pdsch.occupancy[0]) + 2 * (hop % 4)) % 8);
    }
    EXPECT_GT(pdsch.occupancy.size(), 3);
}

MTC_TEST(ThePucchStaysAtOneEdgeForAnInterval)
{
    // TS 36.211 5.4.3: resource block m is PRB m / 2 from the lower edge while m + j is even.
    const CellRules rules(Resolve({{"HoppingInterval", "4"}}));
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &rules.coverages[1];
    const auto prbs = [&](int m) {
        return Join(std::array{0, 3, 4, 7, 8}, " ", [&](int t) {
            return Text(LowestOf(PucchPrbAt(ue, 36 * m, t)));
        });
    };
    EXPECT_EQ(prbs(0), "0 0 49 49 0");
    EXPECT_EQ(prbs(3), "48 48 1 1 48");
}

MTC_TEST(TheCommonSearchSpacesAreDistributedAndAnOwnOneMayBe)
{
    // TS 36.213 9.1.5
    const auto spread = [](const std::string& settings) {
        std::map<SearchSpace, int> prbs;
        for (const MtcTransmission& t : OneReport(settings, 120).On(PhyChannel::Mpdcch))
        {
            prbs[t.space] = t.occupancy[0].setPrbs;
        }
        return Text(prbs.at(SearchSpace::Access) >= 2, prbs.at(SearchSpace::Own) >= 2);
    };
    EXPECT_EQ(spread(""), Text(true, false));
    EXPECT_EQ(spread("EpdcchMapping=Distributed"), Text(true, true));
}

MTC_TEST(ModeAHasSemiPersistentSchedulingAndModeBHasNot)
{
    // TS 36.213 Tables 7.1-6B and 8-5B
    Rig rig(Text(REL13, EXACT, CONNECTED, "Grant=SemiPersistent GrantPeriod=160"));
    rig.Offer(rig.AddCe({120, 155}, 2), UPLINK, 320, 10, 3200);
    const Log log = rig.Run(20000);
    EXPECT_EQ(log.Count(Fate::Delivered), 20);
    const Transmissions blocks = log.On(PhyChannel::Pusch, 0);
    for (const MtcTransmission& t : blocks)
    {
        EXPECT(t.causeId == 0 && (t.span.first - blocks[0].span.first) % 160 == 0);
    }
    EXPECT(!log.Of(Content::Activation, 0).empty() && log.Of(Content::UlGrant, 0).empty());
    EXPECT(log.Of(Content::Activation, 1).empty() && !log.Of(Content::UlGrant, 1).empty());
}

MTC_TEST(AHalfDuplexDeviceHearsItsSemiPersistentDownlink)
{
    Rig rig(Text(REL13, "Access=Connected Grant=SemiPersistent"));
    const NetDeviceContainer ues = rig.AddCe({148}, 12);
    rig.Offer(ues, UPLINK, 1000, 500, 10000);
    rig.Offer(ues, DOWNLINK, 2000, 32, 10000);
    EXPECT_EQ(rig.Run(70000).DeliveredBytes(DOWNLINK), 60 * 32);
}

MTC_TEST(AnOffsetThatLeadsBackToItsNarrowbandIsRefused)
{
    EXPECT_CONTAINS(RefusalOf(Text(REL13, "HoppingInterval=8 HoppingOffset=8")), "leads back");
    EXPECT_CONTAINS(
        RefusalOf(Text(REL13, "HoppingInterval=8 HoppingNarrowbands=4 HoppingOffset=4")),
        "leads back");
}

MTC_TEST(ThePuschHasRepetitionsOfItsOwn)
{
    // pdsch- and pusch-maxNumRepetitionCEmodeA of TS 36.331 6.3.2
    const Log log = Busy("DataRepetitions=4 PuschRepetitions=16", 140);
    for (const MtcTransmission& t : log.Of(Content::Data))
    {
        EXPECT_EQ(t.repetitions, t.channel == PhyChannel::Pusch ? 16 : 4);
    }
}

MTC_TEST(RetuningCostsThePuschASymbolOnEachSideOfAHop)
{
    // TS 36.211 5.2.5. With a hop after every subframe, 2 of 12 data symbols are lost.
    const auto share = [](const char* interval) {
        const CellRules rules(Resolve({{"HoppingInterval", interval}}));
        UeConfig ue;
        ue.cell = &rules;
        ue.coverage = &rules.coverages[1];
        return EffectiveResourceTable(rules).Usual(ue, PhyChannel::Pusch, 32, false).share;
    };
    EXPECT_NEAR(share("1") / share("0"), 10 / 12.0, 0.01);
    EXPECT_NEAR(share("4") / share("0"), 46 / 48.0, 0.01);
}

} // namespace
} // namespace ns3::mtc::test

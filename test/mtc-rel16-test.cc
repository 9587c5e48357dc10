// SPDX-License-Identifier: GPL-2.0-only

// The features of Release 16, apart from preconfigured uplink resources.

#include "mtc-test-case.h"
#include "mtc-test-rig.h"

#include "ns3/mtc-quality-report.h"
#include "ns3/mtc-timing.h"
#include "ns3/string.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rel16", SYSTEM);

/// The exchange of one packet that fills that many blocks of 1,000 bits, for a UE without the
/// bundling of Release 14.
std::string
OneBurst(const std::string& settings, int blocks)
{
    Rig rig(Text(REL16, EXACT, CONNECTED, "HarqAckBundling=false RlcStatus=false ", settings));
    rig.AddCe({100});
    rig.Send(101, DOWNLINK, 0, 122 * blocks - 2);
    const Log log = rig.Run(1000);
    EXPECT_EQ(log.Count(Fate::Delivered), 1);
    return log.Timeline({log.On(PhyChannel::Mpdcch).at(0).span.first, 1000});
}

MTC_TEST(OneDciSchedulesEightBlocks)
{
    // TS 36.213 10.2 and Table 7.3-1
    EXPECT_EQ(OneBurst("MultiTbAckBundling=false", 8), "mpdcch 0, pdsch 2-9, pucch 11-18");
    EXPECT_EQ(OneBurst("", 8), "mpdcch 0, pdsch 2-9, pucch 11,13");
    EXPECT_EQ(OneBurst("", 6), "mpdcch 0, pdsch 2-7, pucch 9,11");
    EXPECT_EQ(OneBurst("MultiTbAckBundling=false Duplex=Full", 8),
              "mpdcch 0, pdsch 2-9, pucch 6-13");
}

MTC_TEST(InterleavedBlocksTakeTurns)
{
    const auto blocks = [](const std::string& settings, double loss, Direction direction) {
        Rig rig(Text(REL16, EXACT, CONNECTED, "SubPrb=false DataRepetitions=4/4/16/16 ", settings));
        rig.AddCe({loss});
        rig.Send(101, direction, 0, 5000);
        const Transmissions all = rig.Run(600).Of(Content::Data);
        const auto second =
            std::find_if(all.begin(), all.end(), [](const auto& t) { return t.part == 1; });
        const std::vector<Subframe> subframes = SubframesOf(*second);
        return Text(subframes.at(0) - second[-1].span.first, ' ', subframes.at(3) - subframes[0]);
    };
    // The start of the second block, and the time to its fourth repetition. Mode A has eight
    // blocks.
    EXPECT_EQ(blocks("", 120, DOWNLINK), "4 3");
    EXPECT_EQ(blocks("MultiTbInterleaving=true", 120, DOWNLINK), "1 24");
    EXPECT_EQ(blocks("", 151, UPLINK), "16 3");
    EXPECT_EQ(blocks("MultiTbInterleaving=true", 151, UPLINK), "4 3");
}

MTC_TEST(InterleavedBlocksMeetTheTargetErrorRate)
{
    const Transmissions blocks =
        Saturated(Text(REL16, EXACT, "SubPrb=false MultiTbInterleaving=true"), UPLINK, 156, 20000)
            .Of(Content::Data);
    const auto lost =
        std::count_if(blocks.begin(), blocks.end(), [](const auto& t) { return !t.decoded; });
    EXPECT_EQ(std::any_of(blocks.begin(), blocks.end(), [](const auto& t) { return t.part > 0; }),
              true);
    EXPECT_NEAR(double(lost) / double(blocks.size()), 0, 0.15);
}

MTC_TEST(ModeBHasFourProcesses)
{
    const Log log =
        Saturated(Text(REL16, EXACT, "PuschRepetitions=32/32/64/64"), UPLINK, 151, 5000);
    const Transmissions grants = log.Of(Content::UlGrant);
    EXPECT_EQ(int(std::max_element(grants.begin(),
                                   grants.end(),
                                   [](const auto& a, const auto& b) { return a.blocks < b.blocks; })
                      ->blocks),
              4);
    EXPECT_GT(Kbps(log, 0),
              Kbps(Saturated(Text(REL16, EXACT, "PuschRepetitions=32/32/64/64 MultiTbUplink=false"),
                             UPLINK,
                             151,
                             5000),
                   0));
}

MTC_TEST(APagedDeviceGetsItsDataInMessage4)
{
    const auto run = [](const std::string& settings, uint32_t bytes) {
        Rig rig(Text(REL16, EXACT, "Sleep=Drx ", settings));
        rig.AddCe({140});
        rig.Send(2000, DOWNLINK, 0, bytes);
        const Log log = rig.Run(20000);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        return Text("page of ",
                    log.Of(Content::Paging).at(0).tbsBits,
                    log.Of(Content::Data).empty() ? "" : ", connection");
    };
    // TS 36.300 7.3c. The flag makes the paging message larger.
    EXPECT_EQ(run("", 50), "page of 72");
    EXPECT_EQ(run("", 120), "page of 56, connection");
    EXPECT_EQ(run("MtEarlyData=false", 50), "page of 56, connection");
}

MTC_TEST(ThePdschGrowsIntoTheControlRegion)
{
    // TS 36.211 6.4.1: with two ports, three symbols have 32 elements beside the reference signals.
    const auto elements = [](const char* on) {
        const CellRules rules(Resolve({{"Profile", "Rel16"}, {"LteControlRegion", on}}));
        UeConfig ue;
        ue.cell = &rules;
        ue.coverage = &rules.coverages[1];
        return PdschElementsOf(ue, {}, {{{1, 1}, Grid::DlPrb, 7, 1}});
    };
    EXPECT_EQ(Text(elements("false"), ' ', elements("true")), "120 152");

    // On the air, the same blocks decode after that much fewer repetitions.
    const auto needed = [](const char* settings) {
        const Log log =
            Saturated(Text(REL16,
                           EXACT,
                           LAX,
                           "CeMaxBlockBits=152 DataRepetitions=1024 MultiTbDownlink=false ",
                           settings),
                      DOWNLINK,
                      164,
                      200000);
        double energy = 0;
        for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
        {
            energy += t.receivedSubframes * t.occupancy[0].units / (t.tbsBits + 24.0);
        }
        return energy / double(log.On(PhyChannel::Pdsch).size());
    };
    EXPECT_NEAR(ToDb(needed("") / needed("LteControlRegion=true")), 1.03, 0.1);
}

MTC_TEST(ThePdcchLosesThosePrbs)
{
    // The phone's noise is far below the other signal, which has 6 of 50 PRBs: 10 log(44 / 6).
    Rig rig(Text(REL16, EXACT, CONNECTED, "LteControlRegion=true"));
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 1, 100);
    rig.Offer(rig.AddCe({156}), DOWNLINK, 1000, 100);
    Db worst = INFINITY;
    for (const MtcTransmission& t : rig.Run(2000).On(PhyChannel::Pdcch))
    {
        worst = std::min(worst, t.sinrDb);
    }
    EXPECT_NEAR(worst, 8.65, 0.05);
    EXPECT_CONTAINS(rig.warnings.messages.at(0), "the PDCCH loses");
}

MTC_TEST(TheQualityReportHasTheValuesOfTheStandard)
{
    // TS 36.133 9.1.21.22 and 23
    EXPECT_EQ(Text(LongQualityReport(20).value, ' ', LongQualityReport(20).repetitions), "11 32");
    EXPECT_EQ(Join(ShortQualityReports(16), " ", Text<int>), "2 16 64");
    const auto reports = [](const char* settings) {
        std::set<std::pair<int, int>> seen;
        for (int receiverLoss = 0; receiverLoss <= 10; ++receiverLoss)
        {
            Rig rig(Text(REL16, EXACT, "Connection=Resume RaRepetitions=2/8/16/256 ", settings));
            rig.AddCe({150.5}).Get(0)->SetAttribute("ReceiverLoss",
                                                    StringValue(Text(receiverLoss)));
            rig.Send(1, UPLINK, 0);
            for (const MtcTransmission& t : rig.Run(20000).Of(Content::Msg3))
            {
                seen.emplace(t.ceLevel == 2 ? t.reportedRepetitions : 0,
                             t.ceLevel == 2 ? t.qualityReport : 0);
            }
        }
        seen.erase({0, 0});
        return Join(seen, " ", [](const auto& report) {
            return Text(report.first, ':', report.second);
        });
    };
    EXPECT_CONTAINS(reports("QualityReportBits=4"), "8:9 16:10 32:11");
    EXPECT_CONTAINS(reports("QualityReportBits=2"), "16:0 64:0");
}

MTC_TEST(ItSparesAPoorReceiverItsLostGrants)
{
    const auto lost = [](const char* settings) {
        Rig rig(Text(REL16, "Connection=Resume ", settings));
        const NetDeviceContainer ues = rig.AddCe({151}, 20);
        for (auto ue = ues.Begin(); ue != ues.End(); ++ue)
        {
            (*ue)->SetAttribute("ReceiverLoss", StringValue("5"));
        }
        rig.Offer(ues, UPLINK, 60000, 32);
        const Transmissions dcis = rig.Run(300000).On(PhyChannel::Mpdcch);
        return std::count_if(dcis.begin(), dcis.end(), [](const auto& t) {
            return !t.common && !t.decoded;
        });
    };
    EXPECT_LT(4 * lost("QualityReportBits=4"), lost("QualityReport=false"));
}

} // namespace

} // namespace ns3::mtc::test

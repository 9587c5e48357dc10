// SPDX-License-Identifier: GPL-2.0-only

// Paging occasions, narrowbands and messages (TS 36.304 7 and TS 36.331 5.3.2).

#include "mtc-test-rig.h"

#include "ns3/mtc-ue-net-device.h"

#include <set>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-paging", SYSTEM);

/// A command in subframe 5,000 to each of the UEs `paged`, among 2,000 that listen for paging.
Log
Commands(const std::string& settings, const std::vector<uint32_t>& paged, double loss = 120)
{
    Rig rig(Text(REL13, EXACT, "Sleep=Drx ", settings));
    rig.AddCe({loss}, 2000);
    for (uint32_t ueId : paged)
    {
        rig.Send(5000, DOWNLINK, ueId);
    }
    Log log = rig.Run(30000);
    EXPECT_EQ(log.Count(Fate::Delivered), int(paged.size()));
    return log;
}

MTC_TEST(DevicesOfOneOccasionShareAMessage)
{
    // TS 36.213 7.1.7.2.3 has these sizes for one to four records of 44 bits. UE_IDs that are 256
    // apart have one occasion and one of the two narrowbands.
    std::vector<uint32_t> paged;
    for (int bits : {56, 120, 144, 208})
    {
        paged.push_back(7 + 256 * paged.size());
        const Transmissions pages = Commands("", paged).Of(Content::Paging);
        EXPECT_EQ(Text(pages.at(0).tbsBits,
                       ' ',
                       int(pages[0].pagingRecords),
                       ' ',
                       CountOf(UnitsOf(pages[0]))),
                  Text(bits, ' ', paged.size(), " 6"));
        EXPECT_EQ(pages.back().span.first, pages[0].span.first);
    }
}

MTC_TEST(APageWithoutRoomIsNoAttempt)
{
    // The fifth record waits for the next cycle, and is then sent at the same CE level.
    const Log log = Commands("PagingAttempts=1", {7, 263, 519, 775, 1031});
    const Transmissions pages = log.Of(Content::Paging);
    EXPECT_EQ(pages.back().span.first - pages.at(0).span.first, 1280);
    EXPECT_EQ(pages.back().ceLevel, 0);
    EXPECT_EQ(log.Count(AccessStep::Paged), 5);
}

MTC_TEST(TheOccasionFollowsTheUeIdAndNb)
{
    const auto occasion = [](const std::string& settings, uint32_t ueId) {
        return Commands(settings, {ueId}).On(PhyChannel::Mpdcch).at(0).nominalStart % 1280;
    };
    // TS 36.304 7.1 and 7.2 with T = 128: the frame is (T / N)(UE_ID mod N), and the subframe
    // follows from floor(UE_ID / N) mod Ns.
    EXPECT_EQ(occasion("", 300), 10 * 44 + 9);
    EXPECT_EQ(occasion("PagingNb=T/4", 300), 10 * 4 * 12 + 9);
    EXPECT_EQ(occasion("PagingNb=2T", 300), 10 * 44 + 4);
    EXPECT_EQ(occasion("PagingNb=2T", 172), 10 * 44 + 9);
    EXPECT_EQ(occasion("PagingNb=4T", 44), 10 * 44 + 0);
    EXPECT_EQ(occasion("PagingNb=4T", 300), 10 * 44 + 5);
    EXPECT_EQ(occasion("Prbs=15", 300), 10 * 44 + 5);
    EXPECT_EQ(occasion("TddConfig=1", 300), 10 * 44 + 0);
}

MTC_TEST(TheNarrowbandFollowsTheUeIdAndNotTheLevel)
{
    const auto narrowband = [](uint32_t ueId, double loss) {
        const Log log = Commands("PagingNarrowbands=3", {ueId}, loss);
        return NarrowbandIn50Prbs(log.On(PhyChannel::Mpdcch).at(0).occupancy[0]);
    };
    // It is floor(UE_ID / 128) mod 3 (TS 36.304 7.1; TS 36.300 23.7b).
    EXPECT_EQ((std::set{narrowband(9, 120), narrowband(137, 120), narrowband(265, 120)}).size(),
              3U);
    EXPECT_EQ(narrowband(9 + 384, 120), narrowband(9, 120));
    EXPECT_EQ(narrowband(9, 155), narrowband(9, 120));
}

MTC_TEST(AnIdleDeviceListensForTheShortDci)
{
    // Format 6-2 has 9 + ceil(log2(narrowbands)) bits (TS 36.212 5.3.3.1.14): 9 at 6 PRBs and 13 at
    // 100. With the same power on each PRB, the longer one needs more subframes.
    const auto listening = [](const std::string& settings) {
        Rig rig(Text(REL13,
                     EXACT,
                     "Sleep=Drx PbchSubframes=None Strict=false ControlDecoding=EverySubframe ",
                     settings));
        const NetDeviceContainer ues = rig.AddCe({160});
        rig.Run(1280000);
        return DynamicCast<MtcUeNetDevice>(ues.Get(0))->GetEnergy().receiveS;
    };
    EXPECT_LT(listening("Prbs=6 EnbTxPower=36.78"), listening("Prbs=100 EnbTxPower=49"));
}

MTC_LONG_TEST(PagesComeNoFasterThanTheCellAnswersPreambles)
{
    Rig rig(Text(REL13, "Sleep=Drx Fading=Etu1"));
    rig.mtc.InstallTraffic(rig.AddCe({155}, 150),
                           {DOWNLINK, Seconds(10), 32, Seconds(10), MtcTraffic::Burst});
    EXPECT_GT(rig.Run(1000000, 15000).Count(Fate::Delivered), 0.95 * 150);
}

MTC_TEST(ACommandReaches300DevicesAt155Db)
{
    Rig rig(Text(REL13, "Sleep=Drx"));
    rig.mtc.InstallTraffic(rig.AddCe({155}, 300),
                           {DOWNLINK, Seconds(10), 32, Seconds(10), MtcTraffic::Burst});
    EXPECT_GT(rig.Run(70000, 15000).Count(Fate::Delivered), 0.95 * 300);
}

} // namespace
} // namespace ns3::mtc::test

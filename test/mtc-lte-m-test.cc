// SPDX-License-Identifier: GPL-2.0-only

// The profile Rel13: its timelines, rates and limits.

#include "mtc-test-rig.h"

#include "ns3/string.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-lte-m", SYSTEM);

MTC_TEST(ReferenceChannelR80)
{
    // 147 dB give about the -2 dB at which the channel is tested.
    const Log log = Saturated(Text(EXACT,
                                   "AckRepetitions=4 ControlRepetitions=8 DataRepetitions=8 "
                                   "SearchSpaceFactor=4 CeMaxBlockBits=504"),
                              DOWNLINK,
                              147,
                              3520);
    EXPECT_EQ(log.Exchange(Content::DlGrant, 3), "mpdcch 0-7, pdsch 9-16, pucch 20-23");
    EXPECT_EQ(Kbps(log, 320), 15.75);
}

MTC_TEST(ReferenceChannelR81)
{
    // The cell is so weak that it takes all six PRBs.
    const Log log = Saturated(
        Text(EXACT,
             "EnbTxPower=4.5 CeLevelLoss=100,110,130,140 ControlRepetitions=2/2/64/64 "
             "DataRepetitions=8/8/64/64 Narrowbands=1 SearchSpaceFactor=2.5 CeMaxBlockBits=152"),
        DOWNLINK,
        120,
        3520);
    EXPECT_EQ(log.Exchange(Content::DlGrant, 3), "mpdcch 0-63, pdsch 65-128, pucch 132-147");
    EXPECT_EQ(Kbps(log, 320), 0.95);
}

MTC_TEST(PeakRates)
{
    // Half duplex: three blocks of 1,000 bits in 10 subframes down, and in 8 up. Full duplex has 8
    // processes, which come round every 10 and every 8.
    const std::string plain =
        Text(EXACT, "ControlRepetitions=1 PbchSubframes=None RlcStatus=false ");
    EXPECT_EQ(Kbps(Saturated(plain, DOWNLINK, 100, 1000), 200), 300);
    EXPECT_EQ(Kbps(Saturated(plain, UPLINK, 100, 1000), 200), 375);
    EXPECT_EQ(Kbps(Saturated(plain + "Duplex=Full", DOWNLINK, 100, 1000), 200), 800);
    EXPECT_EQ(Kbps(Saturated(plain + "Duplex=Full", UPLINK, 100, 1000), 200), 1000);
}

MTC_TEST(RatesAt164Db)
{
    // Published at the physical layer: 1,400 and 250 bit/s. Here, bits over the subframes
    // announced.
    for (auto [direction, published] : {std::pair(DOWNLINK, 1.4), {UPLINK, 0.25}})
    {
        double bits = 0;
        double subframes = 0;
        for (const MtcTransmission& t : Saturated("", direction, 164, 300000).Of(Content::Data))
        {
            bits += t.decoded ? t.tbsBits : 0;
            subframes += t.repetitions;
        }
        EXPECT_NEAR(std::log2(bits / subframes / published), 0, 1);
    }
}

MTC_TEST(ALongPuschPausesForFortySubframes)
{
    const auto runs = [](const std::string& settings) {
        const MtcTransmission data =
            Saturated("DataRepetitions=8/8/512/512 " + settings, UPLINK, 155, 2000)
                .On(PhyChannel::Pusch)
                .at(0);
        return Runs(data, data.span.first);
    };
    EXPECT_EQ(runs(""), "0-255,296-511");
    EXPECT_EQ(runs("UplinkGaps=false"), "0-511");
}

MTC_TEST(ABundleLosesTheSubframesOfSystemInformation)
{
    // Cell 0 has SIB1-BR in subframe 4 of even frames. Control is in 120-127.
    const Log log = OneExchange(
        Text(REL13, "Access=Connected DrxCycle=0 Prbs=6 ControlRepetitions=8 DataRepetitions=16"),
        DOWNLINK,
        120);
    EXPECT_EQ(log.Exchange(Content::DlGrant), "mpdcch 0-3,5-7, pdsch 9-23, pucch 28");
}

MTC_TEST(NormalUesTakeWhatCeUesLeave)
{
    const auto run = [](int narrowbands) {
        Rig rig(Text(REL13, "Access=Connected DrxCycle=0 Narrowbands=", narrowbands));
        rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
        rig.Offer(rig.AddCe({148}, narrowbands == 8 ? 0 : 40), DOWNLINK, 50, 100);
        return rig.Run(1000);
    };
    const double alone = run(8).DeliveredBytes(DOWNLINK, 0, 1);
    EXPECT_NEAR(run(1).DeliveredBytes(DOWNLINK, 0, 1) / alone, 44 / 50.0, 0.05);
    EXPECT_NEAR(run(4).DeliveredBytes(DOWNLINK, 0, 1) / alone, (26 + 44) / 100.0, 9 / 50.0);
    EXPECT_GT(run(4).DeliveredBytes(DOWNLINK, 1), 3 * run(1).DeliveredBytes(DOWNLINK, 1));
}

MTC_TEST(TheDefaultsWorkAtEveryBandwidthInFddAndTdd)
{
    for (const std::string config : {"Fdd", "0", "1", "2", "3", "4", "5", "6"})
    {
        for (int prbs : {6, 15, 25, 50, 75, 100})
        {
            const std::string settings = Text(REL13, "Prbs=", prbs, " TddConfig=", config);
            Rig rig(settings);
            const NetDeviceContainer ues(rig.AddNormal({120}), rig.AddCe({135, 147, 153}, 3));
            rig.Offer(ues, DOWNLINK, 10000, 30, 10000);
            rig.Offer(ues, UPLINK, 10000, 30, 10000);
            EXPECT_EQ(Text(settings, ' ', rig.Run(100000).Count(Fate::Delivered)), settings + " 8");
        }
    }
}

MTC_TEST(WhatTheStandardLacksNeedsStrictFalse)
{
    for (const std::string value : {"PdschDelay=3",
                                    "DataRepetitions=5",
                                    "AckRepetitions=64",
                                    "PucchSeparation=Mirrored",
                                    "ControlPeriod=777",
                                    "Backoff=25"})
    {
        EXPECT_CONTAINS(RefusalOf(REL13 + value), value + " is not in Release 13");
        EXPECT_EQ(RefusalOf(REL13 + value + " Strict=false"), "accepted");
    }
}

MTC_TEST(Rel13IsTheDefaultUnlessOnlyPdcchBundlingTakesTheSettings)
{
    EXPECT(Resolve({}).profile == Profile::Rel13);
    EXPECT(Resolve({{"Prbs", "25"}}).profile == Profile::Rel13);
    EXPECT(Resolve({{"Grant", "Configured"}}).profile == Profile::PdcchBundling);
    EXPECT(Resolve({{"Grant", "Configured"}, {"Sleep", "Psm"}}).profile == Profile::Rel13);
}

} // namespace

} // namespace ns3::mtc::test

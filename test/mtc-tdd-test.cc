// SPDX-License-Identifier: GPL-2.0-only

// TDD on one carrier, for normal UEs and for bundles.

#include "mtc-test-rig.h"

#include "ns3/mtc-receiver.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-tdd", SYSTEM);

// Of a frame, by configuration (TS 36.211 Table 4.2-2).
constexpr int DOWNLINK_SUBFRAMES[] = {2, 4, 6, 6, 7, 8, 3};
constexpr int SPECIAL_SUBFRAMES[] = {2, 2, 2, 1, 1, 1, 2};
constexpr int UPLINK_SUBFRAMES[] = {6, 4, 2, 3, 2, 1, 5};

MTC_PROFILES_TEST(EveryConfigurationCarriesBothKindsBothWays)
{
    for (int config = 0; config <= 6; ++config)
    {
        for (int special = 0; special <= 10; ++special)
        {
            Rig rig(Text("TddConfig=", config, " SpecialSubframeConfig=", special));
            const NetDeviceContainer ues(rig.AddNormal({110, 130}, 2),
                                         rig.AddCe({135, 148, 154}, 3));
            rig.Offer(ues, DOWNLINK, 200, 30, 400);
            rig.Offer(ues, UPLINK, 200, 30, 400);
            EXPECT_EQ(rig.Run(20000).Count(Fate::Delivered), 20);
        }
    }
}

MTC_TEST(TheDefaultsWorkAtEveryBandwidth)
{
    for (int config = 0; config <= 6; ++config)
    {
        for (int prbs : {6, 15, 25, 75, 100})
        {
            // The acknowledgements of nine subframes do not fit the usual spacing on 6 PRBs.
            const bool crowded = prbs == 6 && config == 5;
            Rig rig(
                Text("TddConfig=", config, " Prbs=", prbs, crowded ? " PucchDeltaShift=1" : ""));
            const NetDeviceContainer ues(rig.AddNormal({120}), rig.AddCe({140, 150}, 2));
            rig.Offer(ues, DOWNLINK, 1000, 30, 1000);
            rig.Offer(ues, UPLINK, 1000, 30, 1000);
            EXPECT_EQ(rig.Run(20000).Count(Fate::Delivered), 6);
        }
    }
}

/// The bits of each subframe of a saturated phone's frames 20 to 39.
std::multiset<int>
SaturatedBlocks(const std::string& settings, Direction direction, double& kbps)
{
    Rig rig(EXACT + settings);
    rig.Offer(rig.AddNormal({70}), direction, 0.2, 1500);
    const Log log = rig.Run(420);
    std::multiset<int> blocks;
    for (const MtcTransmission& t :
         log.On(direction == DOWNLINK ? PhyChannel::Pdsch : PhyChannel::Pusch))
    {
        if (t.span.first >= 200 && t.span.first < 400 && t.decoded)
        {
            blocks.insert(t.tbsBits);
        }
    }
    kbps = 8 * log.DeliveredBytes(direction) / 420;
    return blocks;
}

MTC_TEST(ASaturatedDownlinkFillsEverySubframe)
{
    // TS 36.213 Table 7.1.7.2.1-1 at index 26: 50 PRBs, and three quarters of them.
    constexpr int WHOLE = 36696;
    constexpr int SPECIAL = 27376;
    for (int config = 0; config <= 6; ++config)
    {
        for (int special : {0, 4})
        {
            double kbps = 0;
            const auto blocks = SaturatedBlocks(Text("Cfi=1 PbchSubframes=None TddConfig=",
                                                     config,
                                                     " SpecialSubframeConfig=",
                                                     special),
                                                DOWNLINK,
                                                kbps);
            const size_t specials = special == 0 ? 0 : SPECIAL_SUBFRAMES[config];
            EXPECT_EQ(blocks.count(WHOLE), 20U * DOWNLINK_SUBFRAMES[config]);
            EXPECT_EQ(blocks.count(SPECIAL), 20 * specials);
            EXPECT_EQ(blocks.size(), 20 * (DOWNLINK_SUBFRAMES[config] + specials));
            EXPECT_NEAR(kbps / ((DOWNLINK_SUBFRAMES[config] * WHOLE + specials * SPECIAL) / 10.0),
                        0.99,
                        0.01);
        }
    }
}

MTC_PROFILES_TEST(ASaturatedUplinkFillsEverySubframe)
{
    for (int config = 0; config <= 6; ++config)
    {
        double kbps = 0;
        // Without random access, no PRACH takes PRBs.
        const auto blocks =
            SaturatedBlocks(Text(CONNECTED, "Cfi=1 TddConfig=", config), UPLINK, kbps);
        EXPECT_EQ(blocks.size(), 20U * UPLINK_SUBFRAMES[config]);
        EXPECT_EQ(*blocks.begin(), *blocks.rbegin());
        // The scheduling request and the first small grant take up to 30 of the 420 subframes.
        EXPECT_NEAR(kbps / (UPLINK_SUBFRAMES[config] * *blocks.begin() / 10.0), 0.96, 0.04);
    }
}

MTC_TEST(HarqProcessesAreThoseOfTheStandard)
{
    constexpr int TABLE_7_1[] = {4, 7, 10, 9, 12, 15, 6};
    Settings settings;
    EXPECT_EQ(Aggregation(settings).Processes(DOWNLINK, 0), 8);
    for (settings.tddConfig = 0; settings.tddConfig <= 6; ++settings.tddConfig)
    {
        EXPECT_EQ(Aggregation(settings).Processes(DOWNLINK, 0), TABLE_7_1[settings.tddConfig]);
    }
}

MTC_TEST(CceCountsDifferBetweenSubframes)
{
    // 50 PRBs have 400 groups in three symbols and 250 in two. The PCFICH takes 4, a set of
    // PHICHs 21.
    Settings settings;
    settings.tddConfig = 0;
    EXPECT_EQ(Carrier(settings, 3).Cces(0), (400 - 4 - 42) / 9);
    EXPECT_EQ(Carrier(settings, 3).Cces(1), (250 - 4 - 21) / 9);
    EXPECT_EQ(Carrier(settings, 3).Cces(2), 0);
    settings.tddConfig = 3;
    EXPECT_EQ(Carrier(settings, 3).Cces(5), (400 - 4) / 9);
    EXPECT_EQ(Carrier(settings, 3).Cces(6), (250 - 4) / 9);
}

std::string
InConfig2(const std::string& settings, Subframe due = 40, Direction direction = DOWNLINK)
{
    const std::string sizes =
        "TddConfig=2 ControlRepetitions=4,8 DataRepetitions=4 AckRepetitions=1 ControlPeriod=40 ";
    return OneExchange(sizes + settings, direction, due)
        .Exchange(direction == DOWNLINK ? Content::DlGrant : Content::UlGrant);
}

MTC_TEST(BundlesCountUsableSubframesOnly)
{
    EXPECT_EQ(InConfig2(""), "pdcch 0-1,3-4, pdsch 5-6,8-9, pucch 17");
    // The second candidate is 5, 6, 8 and 9.
    EXPECT_EQ(InConfig2("", 41), "pdcch 0-1,3-4, pdsch 5-6,8-9, pucch 17");
    const Log log =
        OneExchange("TddConfig=2 ControlRepetitions=4,8 ControlPeriod=40", DOWNLINK, 41);
    EXPECT_EQ(Runs(log.On(PhyChannel::Pdcch).at(0), 40), "5-6,8-9");
    // Subframe 4 has no entry in Table 8-2, so n moves on to 8.
    EXPECT_EQ(InConfig2("", 1, UPLINK), "pdcch 0-1,3-4, pusch 12,17,22,27, phich 33");
}

MTC_TEST(TheTablesApplyToTheLastSubframeThatTheUeMustAssume)
{
    const std::string fromZero = "DataTiming=WithControl DataRepetitions=4,8 ";
    EXPECT_EQ(InConfig2(fromZero), "pdcch 0-1,3-4, pdsch 0-1,3-4, pucch 12");
    EXPECT_EQ(InConfig2(fromZero + "DataIndication=AssumeMaximum"),
              "pdcch 0-1,3-4, pdsch 0-1,3-4, pucch 17");
    EXPECT_EQ(InConfig2(fromZero + "AckDelay=9"), "pdcch 0-1,3-4, pdsch 0-1,3-4, pucch 17");
}

MTC_TEST(AShortSpecialSubframeIsSkippedOrPunctured)
{
    EXPECT_EQ(InConfig2("SpecialSubframeConfig=0"), "pdcch 0-1,3-4, pdsch 5,8-10, pucch 17");
    EXPECT_EQ(InConfig2("SpecialSubframeConfig=5 SpecialSubframeRule=Puncture"),
              "pdcch 0-1,3-4, pdsch 5,8-9, pucch 17");
}

MTC_PROFILES_TEST(AcknowledgementsDueTogetherAreOneTransmission)
{
    Rig rig(Text(EXACT, "TddConfig=2"));
    rig.Offer(rig.AddNormal({70}), DOWNLINK, 0.2, 1500);
    const Log log = rig.Run(100);
    const Transmissions sent = log.On(PhyChannel::Pucch);
    EXPECT_EQ(sent.size(), 19U); // Subframes 7, 12, ... 97
    EXPECT_EQ(sent.back().ackBits, 4);
    EXPECT_EQ(log.Of(Content::Ack).size(), 2 + 4 * 18U); // The first answers 1 and 3
}

MTC_TEST(MoreBitsNeedMoreEnergy)
{
    // With an energy of 12: Q(sqrt(24) - 2.326) = 0.00504, and 14 other words of Q(sqrt(12)) =
    // 0.000266.
    const auto errors = [](int bits) {
        return SteadyErrorRate({PhyChannel::Pucch, bits, 2, 1, true}, 2, 1, 96, 0.125);
    };
    EXPECT_NEAR(errors(1), 0.00504, 0.00002);
    EXPECT_NEAR(errors(4), 0.00504 + 14 * 0.000266, 0.00003);
}

MTC_TEST(WhatCannotWorkInTddIsRefused)
{
    EXPECT_CONTAINS(RefusalOf("TddConfig=7"), "use Fdd or a whole number from 0 to 6");
    EXPECT_CONTAINS(RefusalOf("TddConfig=0 PbchSubframes=9"), "not downlink");
    EXPECT_CONTAINS(RefusalOf("TddConfig=2 ValidSubframes=1101111011"),
                    "leaves the uplink no subframe");
    EXPECT_CONTAINS(RefusalOf("TddConfig=1 SrPeriod=64"), "a multiple of 5");
    EXPECT_CONTAINS(RefusalOf("TddConfig=3 NormalSrPeriod=15"), "a multiple of 10");
}

} // namespace

} // namespace ns3::mtc::test

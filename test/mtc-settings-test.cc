// SPDX-License-Identifier: GPL-2.0-only

// Settings as attributes, and their checks.

#include "mtc-test-rig.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-settings", SYSTEM);

MTC_TEST(AttributesTakeTheUsualValueTypes)
{
    Config::SetDefault("ns3::MtcSettings::Cfi", UintegerValue(2));
    MtcHelper mtc;
    Config::SetDefault("ns3::MtcSettings::Cfi", StringValue("3"));
    mtc.Set("Prbs", UintegerValue(25));
    mtc.Set("CeShare", DoubleValue(0.123456789));
    mtc.GetSettings()->SetAttribute("PucchLookAhead", BooleanValue(false));
    UintegerValue prbs;
    mtc.GetSettings()->GetAttribute("Prbs", prbs);
    EXPECT_EQ(prbs.Get(), 25U);
    EXPECT(!mtc.GetSettings()->SetAttributeFailSafe("Prbs", UintegerValue(7)));

    const Settings& settings = mtc.GetSettings()->Freeze();
    EXPECT(settings.cfi == 2 && settings.ceShare == 0.123456789 && !settings.pucchLookAhead);
    EXPECT_CONTAINS(Refusal([&] { mtc.Set("Prbs", UintegerValue(50)); }), "too late");
}

MTC_TEST(ARefusalNamesTheSettingTheValueAndWhatWouldWork)
{
    EXPECT_EQ(RefusalOf("Prbs=7"), "Prbs=7 is not valid: use 6, 15, 25, 50, 75 or 100");
    for (const std::string bad : {"Cfi=0",
                                  "CeShare=nan",
                                  "CeShare=1.5",
                                  "AckDelay=4x",
                                  "AckDelay=-4",
                                  "Policy=Robin",
                                  "DataRepetitions=0",
                                  "DataRepetitions=4,4",
                                  "DataRepetitions=4/8",
                                  "DataRepetitions=4,",
                                  "ValidSubframes=0000000000",
                                  "ValidSubframes=111",
                                  "PbchSubframes=0",
                                  "PucchLookAhead=no",
                                  "CeLevelLoss=150,140,160,170",
                                  "ControlOffset=2",
                                  "AckOffset=3"})
    {
        EXPECT_CONTAINS(RefusalOf(bad), bad);
        EXPECT_CONTAINS(RefusalOf(bad), ": use ");
    }
    EXPECT_CONTAINS(RefusalOf("Prb=6"), "Prb is not a setting");
}

MTC_PROFILES_TEST(TheDefaultsWorkAtEveryBandwidthAndCfi)
{
    for (int prbs : {6, 15, 25, 50, 75, 100})
    {
        for (int cfi : {1, 2, 3})
        {
            Rig rig(Text("Prbs=", prbs, " Cfi=", cfi));
            const NetDeviceContainer ues(rig.AddNormal({120}), rig.AddCe({140, 148, 155, 162}, 4));
            rig.Offer(ues, DOWNLINK, 1000, 30, 1000);
            rig.Offer(ues, UPLINK, 1000, 30, 1000);
            EXPECT_EQ(rig.Run(30000).Count(Fate::Delivered), 10);
        }
    }
}

} // namespace

} // namespace ns3::mtc::test

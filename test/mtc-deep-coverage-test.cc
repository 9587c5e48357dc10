// SPDX-License-Identifier: GPL-2.0-only

// Delay and battery life in deep coverage against the published figures.

#include "mtc-test-rig.h"

#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-deep-coverage", SYSTEM);

MTC_TEST(TwoHundredBytesAt164DbWithFourAntennas)
{
    // The published figures are 6.2 s and 10.4 years.
    constexpr Subframe DAY = 86400000;
    Rig rig(Text(REL13, "EnbRxAntennas=4 Sleep=Psm"));
    const NetDeviceContainer ues = rig.AddCe({164}, 20);
    rig.Offer(ues, UPLINK, DAY, 200);
    EXPECT_LT(MedianDelayOf(rig.Run(5 * DAY, DAY)), 12);
    double years = 0;
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        years += *DynamicCast<MtcUeNetDevice>(ues.Get(i))->GetEnergy().batteryYears / ues.GetN();
    }
    EXPECT_NEAR(years, 10.4, 0.25 * 10.4);
}

MTC_TEST(HoppingShortensTheDelayInFading)
{
    const auto delay = [](int interval) {
        Rig rig(Text(REL13, "Fading=Etu1 Sleep=Psm HoppingInterval=", interval));
        rig.Offer(rig.AddCe({160}, 20), UPLINK, 36e5, 32);
        return MedianDelayOf(rig.Run(36000000, 3600000));
    };
    EXPECT_LT(delay(8), 0.85 * delay(0));
}

MTC_TEST(Message3IsSizedByThePreamble)
{
    // Both are at CE level 3, and 5 dB are more than a doubling.
    const auto repetitions = [](double loss) {
        return OneReport("", loss).Of(Content::Msg3).at(0).repetitions;
    };
    EXPECT_LT(2 * repetitions(159), repetitions(164) + 1);
}

MTC_TEST(ALostAcknowledgementOfMessage4CostsNoNewAccess)
{
    // With four repetitions at 160 dB, most acknowledgements are lost.
    Rig rig(Text(REL13, "AckRepetitions=1/1/4/4 Sleep=Psm"));
    rig.Offer(rig.AddCe({160}), UPLINK, 600397, 32, 6003970);
    const Log log = rig.Run(7000000);
    int lost = 0;
    for (const MtcTransmission& fourth : log.Of(Content::Msg4))
    {
        lost += fourth.decoded && !log.Effect(fourth)->decoded;
    }
    EXPECT_GT(lost, 3);
    EXPECT_EQ(log.Count(AccessStep::Started), 10);
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
}

} // namespace
} // namespace ns3::mtc::test

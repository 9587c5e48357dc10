// SPDX-License-Identifier: GPL-2.0-only

// A cell that is offered more than it can carry.

#include "mtc-test-rig.h"

#include <algorithm>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-overload", SYSTEM);

/// Reports of Poisson arrivals from 6,000 devices at 155 dB, for three minutes.
Log
Offered(const std::string& control, double perSecond)
{
    Rig rig(Text(REL13, "OverloadControl=", control));
    rig.mtc.InstallTraffic(
        rig.AddCe({155}, 6000),
        {UPLINK, Seconds(6000 / perSecond), 32, Seconds(180), MtcTraffic::Poisson});
    return rig.Run(180000, 8000);
}

/// The reports delivered in each second after the first minute.
double
GoodputOf(const Log& log)
{
    return double(std::count_if(
               log.finished.begin(),
               log.finished.end(),
               [](const MtcPacket& p) { return p.fate == Fate::Delivered && p.finishedS > 60; })) /
           120;
}

MTC_TEST(ABurstOf600ReportsAt153DbIsDelivered)
{
    Rig rig(Text(REL13, "OverloadControl=Adaptive"));
    rig.mtc.InstallTraffic(rig.AddCe({153}, 600),
                           {UPLINK, Seconds(10), 32, Seconds(10), MtcTraffic::Burst});
    const Log log = rig.Run(70000, 12000);
    EXPECT_GT(log.Count(Fate::Delivered), 0.95 * 600);
    EXPECT_GT(log.Count(AccessStep::Barred), 0);
}

MTC_TEST(ControlCostsNoDelayUnderLightLoad)
{
    const Log controlled = Offered("Adaptive", 2);
    EXPECT_EQ(controlled.Count(AccessStep::Barred), 0);
    EXPECT_NEAR(MedianDelayOf(controlled) / MedianDelayOf(Offered("Off", 2)), 1, 0.02);
}

MTC_TEST(AFewDevicesInDeepCoverageDoNotGetTheOthersBarred)
{
    Rig rig(Text(REL13, "OverloadControl=Adaptive"));
    rig.mtc.InstallTraffic(rig.AddCe({130, 130, 130, 163}, 1200),
                           {UPLINK, Seconds(120), 32, Seconds(60), MtcTraffic::Poisson});
    const Log log = rig.Run(60000, 10000);
    EXPECT_GT(log.Count(AccessStep::NoRoom) + log.Count(AccessStep::Deferred), 20);
    EXPECT_LT(MedianDelayOf(log), 0.2);
}

MTC_LONG_TEST(FourTimesTheCapacityKeepsMostOfTheGoodput)
{
    double peak = 0;
    for (double perSecond : {8, 12, 16, 24})
    {
        peak = std::max(peak, GoodputOf(Offered("Adaptive", perSecond)));
    }
    EXPECT_GT(GoodputOf(Offered("Adaptive", 4 * peak)), 0.7 * peak);
}

} // namespace
} // namespace ns3::mtc::test

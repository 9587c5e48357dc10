// SPDX-License-Identifier: GPL-2.0-only

// The arrival patterns of MtcTraffic.

#include "mtc-test-rig.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-traffic", SYSTEM);

constexpr uint32_t UES = 4000;

/// What UEs out of coverage are offered in one period of 1 s.
Log
Offered(MtcTraffic::Pattern pattern, double stopS)
{
    Rig rig;
    rig.mtc.InstallTraffic(rig.AddCe({200}, UES),
                           {UPLINK, Seconds(1), 10, Seconds(stopS), pattern});
    return rig.Run(5000);
}

double
Moment(const Log& log, int power)
{
    double sum = 0;
    for (const auto& packet : log.offered)
    {
        sum += std::pow(packet.createdS, power);
    }
    return sum / double(log.offered.size());
}

MTC_TEST(PeriodicHasARandomPhase)
{
    const Log log = Offered(MtcTraffic::Periodic, 1);
    EXPECT_EQ(log.offered.size(), UES);
    EXPECT_NEAR(Moment(log, 1), 1.0 / 2, 0.015);
    EXPECT_NEAR(Moment(log, 2), 1.0 / 3, 0.015);
    EXPECT_EQ(Offered(MtcTraffic::Periodic, 3).offered.size(), 3 * UES);
}

MTC_TEST(PoissonLeavesOneInESilent)
{
    const Log log = Offered(MtcTraffic::Poisson, 1);
    std::vector<bool> spoke(UES);
    for (const auto& packet : log.offered)
    {
        spoke[packet.ueId] = true;
    }
    EXPECT_NEAR(log.offered.size(), UES, 3 * std::sqrt(UES));
    EXPECT_NEAR(double(std::count(spoke.begin(), spoke.end(), false)) / UES, std::exp(-1), 0.025);
}

MTC_TEST(MarHasTheMixOfTr45820)
{
    // 0.4 + 0.4 x 12 + 0.15 x 24 + 0.05 x 48 reports a day. The Pareto payload has a mean of 32.9.
    Rig rig;
    rig.mtc.InstallTraffic(rig.AddCe({200}, UES),
                           {UPLINK, Seconds(1), 10, Days(1), MtcTraffic::Mar});
    const Log log = rig.Run(86400000);
    EXPECT_NEAR(double(log.offered.size()) / UES, 11.2, 0.5);
    double bytes = 0;
    for (const auto& packet : log.offered)
    {
        bytes += packet.bytes;
    }
    EXPECT_NEAR(bytes / double(log.offered.size()), 32.9 - 0.5 + 29, 0.4);
}

MTC_TEST(AReplyReachesADeviceBeforeItSleeps)
{
    for (bool ip : {false, true})
    {
        Rig rig(REL13);
        const NetDeviceContainer ues = rig.AddCe({130}, 200);
        if (ip)
        {
            rig.mtc.AssignIpv4(rig.cells.Get(0), ues);
        }
        rig.mtc.InstallTraffic(ues,
                               {UPLINK,
                                Seconds(20),
                                10,
                                Seconds(20),
                                MtcTraffic::Periodic,
                                ip ? rig.cells.Get(0)->GetNode() : nullptr,
                                0.5,
                                7});
        const Log log = rig.Run(30000);
        EXPECT_NEAR(log.DeliveredBytes(DOWNLINK) / (7 + 28 * ip), 100, 21);
        EXPECT(log.queuedPackets == 0 && log.Count(AccessStep::Paged) == 0);
    }
}

MTC_TEST(BurstIsBeta34Once)
{
    const Log log = Offered(MtcTraffic::Burst, 3);
    EXPECT_EQ(log.offered.size(), UES);
    EXPECT_NEAR(Moment(log, 1), 3.0 / 7, 0.01);
    EXPECT_NEAR(Moment(log, 2), 3.0 * 4 / (7 * 8), 0.01);
}

} // namespace

} // namespace ns3::mtc::test

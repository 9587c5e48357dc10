// SPDX-License-Identifier: GPL-2.0-only

// Crowds of devices that come and go.

#include "mtc-test-rig.h"

#include "ns3/mtc-hex-grid.h"
#include "ns3/rng-seed-manager.h"

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-life", SYSTEM);

MTC_TEST(TheBurstsOfTr37868)
{
    for (auto [ues, success, attempts] : {std::tuple(5000, 1.0, 1.56), {30000, 0.295, 3.49}})
    {
        Rig rig("Profile=Tr37868");
        rig.mtc.InstallTraffic(rig.AddCe({100}, ues),
                               {UPLINK, Seconds(10), 10, Seconds(10), MtcTraffic::Burst});
        const Log log = rig.Run(20000, 3000);
        double preambles = 0;
        for (const MtcAccess& access : log.accesses)
        {
            preambles += access.step == AccessStep::Succeeded ? access.preambles : 0;
        }
        EXPECT_NEAR(log.Count(AccessStep::Succeeded) / double(ues), success, 0.05);
        EXPECT_NEAR(preambles / log.Count(AccessStep::Succeeded), attempts, 0.1 * attempts);
    }
}

MTC_LONG_TEST(AThousandDevicesLiveAHundredCyclesAndLeakNothing)
{
    const char* const lives[] = {"Profile=Rel13",
                                 "Profile=Rel13 Connection=EarlyData Sleep=Edrx EdrxCycle=20.48s",
                                 "Profile=Rel13 Connection=Setup Release=Timer",
                                 "Access=RandomAccess"};
    for (size_t run = 0; run < std::size(lives); ++run)
    {
        RngSeedManager::SetRun(2 + run);
        Rig rig(lives[run]);
        const NetDeviceContainer ues = rig.AddCe({120, 130, 135, 140, 143, 146, 148, 152}, 1000);
        rig.Offer(ues, UPLINK, 600000, 30, 60e6);
        rig.Offer(ues, DOWNLINK, 600000, 30, 60e6);
        const Log log = rig.Run(61000000, 1200000);
        EXPECT_EQ(log.finished.size(), 200000U);
        EXPECT_GT(log.Count(Fate::Delivered), 199900);
        EXPECT_GT(log.Count(AccessStep::Paged), 90000);
        EXPECT_EQ(log.queuedPackets + log.rntisInUse, 0U);
        EXPECT_EQ(log.Count(AccessStep::Started),
                  log.Count(AccessStep::Succeeded) + log.Count(AccessStep::Failed));
        EXPECT_EQ(log.Count(AccessStep::Succeeded),
                  log.Count(AccessStep::Released) + log.Count(AccessStep::Lost));
    }
    RngSeedManager::SetRun(1);
}

MTC_TEST(InterferenceIsNotAddedToTheLossOfTheEdge)
{
    // Near a site, other sectors are 30 dB above the noise and the own one is stronger still. With
    // 50 reports a second, of 4 control bundles each, a cell is far from full.
    Rig rig(REL13, 0);
    const MtcHexGrid grid(3, 500);
    grid.InstallEnbs(rig.mtc);
    const NetDeviceContainer ues = rig.AddCe({}, 3000);
    grid.Scatter(rig.mtc, ues);
    rig.Offer(ues, UPLINK, 20000, 32, 20000);
    EXPECT_GT(rig.Run(22000, 5000).Count(Fate::Delivered), 2990);
}

MTC_TEST(AnOverloadedCellCountsItsLossesAndRecovers)
{
    // A report takes four control bundles of up to 8 subframes and three PDSCH of one narrowband,
    // which allows some 50 a second. 1,000 come each second, and later 10.
    Rig rig(Text(REL13, "Narrowbands=1 T300=0 AccessAttempts=1"));
    const NetDeviceContainer ues = rig.AddCe({148}, 10000);
    rig.Offer(ues, UPLINK, 10000, 30, 10000);
    rig.Offer(ues, UPLINK, 1000000, 30, 200000);
    const Log log = rig.Run(260000, 2000);
    int late = 0;
    for (const MtcPacket& packet : log.finished)
    {
        late += packet.createdS > 100;
        EXPECT(packet.createdS < 100 ||
               (packet.fate == Fate::Delivered && packet.finishedS < packet.createdS + 10));
    }
    EXPECT_NEAR(late, 1000, 100);
    EXPECT_GT(log.Count(DropCause::Access), 5000);
    EXPECT_GT(log.Count(AccessStep::NoRoom), 1000);
    EXPECT_EQ(log.queuedPackets + log.rntisInUse, 0U);
}

} // namespace
} // namespace ns3::mtc::test

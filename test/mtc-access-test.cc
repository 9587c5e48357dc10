// SPDX-License-Identifier: GPL-2.0-only

// Random access and the connections that come of it.

#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-clock.h"
#include "ns3/rng-seed-manager.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-access", SYSTEM);

/// The blocks of one report, as "u" and "d" where they have no name.
std::string
Messages(const std::string& settings, uint32_t bytes = 10)
{
    Rig rig(Text(REL13, EXACT, "Release=Hint ", settings));
    rig.AddCe({120});
    rig.Send(1, UPLINK, 0, bytes);
    const Log log = rig.Run(30000);
    EXPECT(log.Count(Fate::Delivered) == 1 && log.Count(AccessStep::Released) == 1 &&
           log.rntisInUse == 0);
    std::string text;
    for (const MtcTransmission& t : log.transmissions)
    {
        text += t.content == Content::Data       ? (t.channel == PhyChannel::Pusch ? " u" : " d")
                : t.content >= Content::Preamble ? Text(' ', Word(t.content))
                                                 : "";
    }
    return text;
}

MTC_TEST(EachProcedureCostsItsMessages)
{
    EXPECT_EQ(Messages("Connection=Setup"), " preamble rar msg3 msg4 u d u d");
    EXPECT_EQ(Messages("Connection=Resume"), " preamble rar msg3 msg4 u d");
    EXPECT_EQ(Messages("Connection=EarlyData"), " preamble rar msg3 msg4");
    EXPECT_EQ(Messages("Connection=EarlyData", 60), " preamble rar msg3 msg4 u d");
    EXPECT_EQ(Messages("Connection=EarlyData EarlyDataBytes=100", 60), " preamble rar msg3 msg4");
    EXPECT_EQ(Messages("ResumeBytes=200"), " preamble rar msg3 msg4 msg4 u d");
}

MTC_TEST(ASecondPacketUsesTheConnectionUntilTheTimerEndsIt)
{
    Rig rig(Text(REL13, EXACT, "InactivityTimer=2s"));
    rig.AddCe({120});
    for (Subframe due : {1, 1500, 9000})
    {
        rig.Send(due, UPLINK, 0);
    }
    const Log log = rig.Run(20000);
    EXPECT_EQ(log.Count(Fate::Delivered), 3);
    EXPECT_EQ(log.On(PhyChannel::Prach).size(), 2U);
    EXPECT_EQ(log.Of(Content::Sr).size(), 1U);
    // The release waits for the timer, and then for the device to wake from DRX.
    EXPECT_NEAR(log.On(PhyChannel::Pdsch).back().span.first -
                    log.On(PhyChannel::Pusch).back().span.last,
                2000 + 165,
                165);
    EXPECT_EQ(log.rntisInUse, 0U);
}

MTC_TEST(UnansweredPreamblesRampUpMoveUpAndFail)
{
    Rig rig(Text(REL13,
                 EXACT,
                 "EnbTxPower=-30 AttemptsPerLevel=3 PreambleAttempts=8 PreambleTarget=-120"));
    rig.AddCe({120});
    rig.Send(1, UPLINK, 0);
    const Log log = rig.Run(200000);
    // -120 + 120 dBm, 2 dB more each time, less 6 dB for 4 repetitions and 15 dB for 32.
    EXPECT_EQ(Join(log.On(PhyChannel::Prach),
                   " ",
                   [](const auto& t) { return Text(t.ceLevel, ':', std::lround(t.txPowerDbm)); }),
              "0:0 0:2 0:4 1:0 1:2 1:4 2:-3 2:-1");
    EXPECT_EQ(log.Count(DropCause::Access), 1);
    EXPECT_EQ(log.rntisInUse, 0U);
}

Log
Crowd(const std::string& settings, uint32_t ues)
{
    Rig rig(Text(REL13, EXACT, "Release=Hint Sleep=Drx ", settings));
    rig.AddCe({120}, ues);
    for (uint32_t ue = 0; ue < ues; ++ue)
    {
        rig.Send(1, UPLINK, ue);
    }
    return rig.Run(200000);
}

MTC_TEST(OneOfTwoWithTheSamePreambleLosesContention)
{
    const Log log = Crowd("Preambles=1", 2);
    const Transmissions third = log.Of(Content::Msg3);
    EXPECT(third.at(0).outcome == Outcome::Collided && third.at(0).rnti == third.at(1).rnti);
    EXPECT_GT(log.Count(AccessStep::ContentionLost), 0);
    EXPECT_EQ(log.Count(Fate::Delivered), 2);
    EXPECT_EQ(Crowd("Preambles=1 CollidedPreambles=Lost", 2).Count(AccessStep::ContentionLost), 0);
}

MTC_TEST(BarringSpreadsACrowd)
{
    // A device is barred 1 / 0.2 - 1 times on average.
    const Log barred = Crowd("BarringFactor=0.2", 500);
    EXPECT_NEAR(barred.Count(AccessStep::Barred) / 500.0, 4, 0.6);
    EXPECT_LT(barred.On(PhyChannel::Prach).size(),
              Crowd("", 500).On(PhyChannel::Prach).size() / 1.5);
}

MTC_TEST(AFullCellRefusesAccess)
{
    const Log log = Crowd("MaxConnections=1 Release=Timer InactivityTimer=100s", 2);
    EXPECT_GT(log.Count(AccessStep::CellFull), 0);
    EXPECT(log.Count(Fate::Delivered) == 1 && log.Count(DropCause::Access) == 1);
}

MTC_TEST(APoorReceiverPicksItsLevelBetterByAcquisitionTime)
{
    const auto level = [](const std::string& from) {
        Rig rig(Text(REL13, EXACT, "CeLevelFrom=", from));
        rig.AddCe({143}).Get(0)->SetAttribute("ReceiverLoss", DoubleValue(12));
        rig.Send(1, UPLINK, 0);
        return rig.Run(5000).On(PhyChannel::Prach).at(0).ceLevel;
    };
    EXPECT_EQ(level("Rsrp"), 0);
    EXPECT_EQ(level("AcquisitionTime"), 2);
}

MTC_TEST(ADeviceThatMovedPicksAgainWhenItWakes)
{
    Rig rig(REL13, 2);
    std::vector<Ptr<MobilityModel>> places;
    for (auto [device, x] :
         {std::pair(rig.cells.Get(0), 0), {rig.cells.Get(1), 2000}, {rig.AddCe({}).Get(0), 90000}})
    {
        device->GetNode()->AggregateObject(
            places.emplace_back(CreateObject<ConstantPositionMobilityModel>()));
        places.back()->SetPosition({double(x), 0, 0});
    }
    At(20000, [&] { places[2]->SetPosition({100, 0, 0}); });
    At(50000, [&] { places[2]->SetPosition({1900, 0, 0}); });
    rig.Send(1, UPLINK, 0);
    rig.Send(30000, DOWNLINK, 0);
    rig.Send(60000, UPLINK, 0);
    const Log log = rig.Run(90000);
    EXPECT(log.Count(DropCause::OutOfCoverage) == 1 && log.Count(Fate::Delivered) == 2);
    EXPECT_EQ(Join(log.Of(Content::Msg4), "", [](const auto& t) { return Text(t.cellId); }), "01");
}

MTC_TEST(TheBurstsOfTr37868)
{
    for (auto [ues, success, attempts] : {std::tuple(5000, 1.0, 1.56), {30000, 0.295, 3.49}})
    {
        Rig rig("Profile=Tr37868", 1, Rig::UNAUDITED);
        rig.mtc.InstallTraffic(rig.AddCe({100}, ues),
                               {UPLINK, Seconds(10), 10, Seconds(10), MtcTraffic::Burst});
        const Log log = rig.Run(20000);
        double preambles = 0;
        for (const MtcAccess& access : log.accesses)
        {
            preambles += access.step == AccessStep::Succeeded ? access.preambles : 0;
        }
        EXPECT_NEAR(log.Count(AccessStep::Succeeded) / double(ues), success, 0.05);
        EXPECT_NEAR(preambles / log.Count(AccessStep::Succeeded), attempts, 0.1 * attempts);
    }
}

MTC_TEST(AThousandDevicesLiveAHundredCyclesAndLeakNothing)
{
    const char* const lives[] = {"Profile=Rel13",
                                 "Profile=Rel13 Connection=EarlyData Sleep=Edrx EdrxCycle=20.48s",
                                 "Profile=Rel13 Connection=Setup Release=Timer",
                                 "Access=RandomAccess"};
    for (size_t run = 0; run < std::size(lives); ++run)
    {
        RngSeedManager::SetRun(2 + run);
        Rig rig(lives[run], 1, Rig::UNAUDITED);
        const NetDeviceContainer ues = rig.AddCe({120, 130, 135, 140, 143, 146, 148, 152}, 1000);
        rig.Offer(ues, UPLINK, 600000, 30, 60e6);
        rig.Offer(ues, DOWNLINK, 600000, 30, 60e6);
        const Log log = rig.Run(61000000);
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

MTC_TEST(AnOverloadedCellCountsItsLossesAndRecovers)
{
    // A report takes four control bundles of up to 8 subframes and three PDSCH of one narrowband,
    // which allows some 50 a second. 1,000 come each second, and later 10.
    Rig rig(Text(REL13, "Narrowbands=1"), 1, Rig::UNAUDITED);
    const NetDeviceContainer ues = rig.AddCe({148}, 10000);
    rig.Offer(ues, UPLINK, 10000, 30, 10000);
    rig.Offer(ues, UPLINK, 1000000, 30, 200000);
    const Log log = rig.Run(260000);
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

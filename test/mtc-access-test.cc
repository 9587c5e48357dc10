// SPDX-License-Identifier: GPL-2.0-only

// Random access and the connections that come of it.

#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-clock.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-access", SYSTEM);

/// The blocks of one report, as "u" and "d" where they have no name.
std::string
RrcMessages(const std::string& settings, uint32_t bytes = 10)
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
    EXPECT_EQ(RrcMessages("Connection=Setup"), " preamble rar msg3 msg4 u d u d");
    EXPECT_EQ(RrcMessages("Connection=Resume"), " preamble rar msg3 msg4 u d");
    EXPECT_EQ(RrcMessages("Connection=EarlyData"), " preamble rar msg3 msg4");
    EXPECT_EQ(RrcMessages("Connection=EarlyData", 60), " preamble rar msg3 msg4 u d");
    EXPECT_EQ(RrcMessages("Connection=EarlyData EarlyDataBytes=100", 60),
              " preamble rar msg3 msg4");
    EXPECT_EQ(RrcMessages("ResumeBytes=200"), " preamble rar msg3 msg4 msg4 u d");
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
                 "EnbTxPower=-30 AttemptsPerLevel=3 PreambleAttempts=8 PreambleTarget=-120 ",
                 "T300=0 AccessAttempts=1"));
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
    // The second device is rejected until the first is released.
    EXPECT_EQ(log.Count(AccessStep::Rejected), log.Count(AccessStep::CellFull));
    EXPECT_EQ(log.Count(Fate::Delivered), 2);
    EXPECT_NEAR(log.finished.at(1).finishedS, 105, 6);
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

} // namespace

} // namespace ns3::mtc::test

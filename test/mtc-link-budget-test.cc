// SPDX-License-Identifier: GPL-2.0-only

// Powers, noise and antennas, as they show on the air.

#include "mtc-test-rig.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-link-budget", SYSTEM);

MtcTransmission
First(PhyChannel channel, bool ce, double loss, const std::string& settings = "")
{
    Rig rig(EXACT + settings);
    ce ? rig.AddCe({loss}) : rig.AddNormal({loss});
    rig.Send(1, DirectionOf(channel), 0, 100);
    return rig.Run(2000).On(channel).at(0);
}

/// The SINR as if all the power were on one PRB.
double
PerPrb(const MtcTransmission& t)
{
    return t.sinrDb + ToDb(CountOf(UnitsOf(t)));
}

MTC_TEST(DownlinkPowerIsSpreadOverTheBand)
{
    // Noise in 9 MHz is -104.46 dBm, and in 4.5 MHz -107.47.
    EXPECT_NEAR(First(PhyChannel::Pdsch, true, 150).sinrDb, 46 - 150 + 104.46 - 9, 0.01);
    EXPECT_NEAR(
        First(PhyChannel::Pdcch, false, 120, "Prbs=25 EnbTxPower=40 UeNoiseFigure=5").sinrDb,
        40 - 120 + 107.47 - 5,
        0.01);
}

MTC_TEST(UplinkPowerIsOpenLoopUpToTheUesClass)
{
    // Noise in one PRB is -121.45 dBm.
    EXPECT_NEAR(First(PhyChannel::Pusch, false, 100).sinrDb,
                -80 + 0.8 * 100 - 100 + 121.45 - 5,
                0.01);
    EXPECT_NEAR(
        First(PhyChannel::Pusch, false, 100, "PuschP0=-105 PuschAlpha=1 EnbNoiseFigure=3").sinrDb,
        -105 + 121.45 - 3,
        0.01);
    EXPECT_NEAR(First(PhyChannel::Pucch, false, 100, "PucchP0=-100").sinrDb,
                -100 + 121.45 - 5,
                0.01);
    EXPECT_NEAR(PerPrb(First(PhyChannel::Pusch, true, 150)), 23 - 150 + 121.45 - 5, 0.01);
    EXPECT_NEAR(PerPrb(First(PhyChannel::Pusch, true, 142, "CeTxPower=20")),
                20 - 142 + 121.45 - 5,
                0.01);
    EXPECT_NEAR(PerPrb(First(PhyChannel::Pusch, false, 130, "UeTxPower=14")),
                14 - 130 + 121.45 - 5,
                0.01);
}

MTC_TEST(MoreReceiveAntennasCarryMorePerElement)
{
    const auto efficiency = [](PhyChannel channel, bool ce, const std::string& setting) {
        const MtcTransmission t = First(channel, ce, 140, setting);
        EXPECT(t.decoded);
        return double(t.tbsBits) / CountOf(UnitsOf(t)) / t.repetitions;
    };
    EXPECT_GT(efficiency(PhyChannel::Pdsch, true, "CeRxAntennas=4"),
              1.5 * efficiency(PhyChannel::Pdsch, true, ""));
    EXPECT_GT(efficiency(PhyChannel::Pdsch, false, "UeRxAntennas=4"),
              1.5 * efficiency(PhyChannel::Pdsch, false, "UeRxAntennas=1"));
    EXPECT_GT(efficiency(PhyChannel::Pusch, true, "EnbRxAntennas=4"),
              1.5 * efficiency(PhyChannel::Pusch, true, "EnbRxAntennas=1"));
}

/// The share of first attempts at a downlink block that fail.
double
Errors(const std::string& settings, uint32_t ues, double periodMs, Subframe subframes)
{
    Rig rig(settings);
    rig.Offer(rig.AddNormal({132}, ues), DOWNLINK, periodMs, 1500);
    return rig.Run(subframes).FirstAttemptErrors(PhyChannel::Pdsch);
}

MTC_TEST(LinkAdaptationHoldsItsTarget)
{
    EXPECT_NEAR(Errors("", 1, 0.3, 5000), 0.1, 0.015);
    EXPECT_NEAR(Errors("TargetBler=0.3 MeasurementError=4", 1, 0.3, 5000), 0.3, 0.015);
}

MTC_TEST(TheEnbKnowsOnlyWhatTheUeMeasured)
{
    // One packet each, so that no UE's outer loop has learnt anything.
    EXPECT_LT(Errors("MeasurementError=0", 300, 3000, 3000), 0.1);
    EXPECT_LT(Errors("MeasurementError=4", 300, 3000, 3000), 0.135);
    // A target of a half leaves no margin, so the error shows.
    EXPECT_GT(Errors("MeasurementError=4 TargetBler=0.5", 300, 3000, 3000),
              Errors("MeasurementError=0 TargetBler=0.5", 300, 3000, 3000) + 0.1);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Interference between a cell of 100 PRBs and one of 25 with the same centre frequency. The narrow
// carrier covers a quarter of the wide one, from the middle of PRB 37 to the middle of PRB 62.

#include "mtc-test-budget.h"
#include "mtc-test-rig.h"

#include "ns3/constant-position-mobility-model.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-mixed-bands", SYSTEM);

/// The subcarriers of 100 and of 25 PRBs, over which a cell spreads its power.
constexpr Db WIDE = 30.792;
constexpr Db NARROW = 24.771;

/// The SINR where an interferer covers a share of the signal's resources.
Db
Sinr(Dbm signal, Dbm interferer, double share, Dbm noise = UE_NOISE)
{
    return signal - ToDb(FromDb(noise) + share * FromDb(interferer));
}

NetDeviceContainer
FixedAt(double x, const NetDeviceContainer& device)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition({x, 0, 0});
    device.Get(0)->GetNode()->AggregateObject(model);
    return device;
}

/// The wide cell is at 0 m and sends with 46 dBm. The narrow one is at 2,000 m.
struct WideAndNarrow : Rig
{
    explicit WideAndNarrow(Dbm narrowPower, const std::string& settings = "")
        : Rig("UeNoiseFigure=9 EnbNoiseFigure=5 EnbTxPower=46 PbchSubframes=None " + settings, 2)
    {
        Give(FixedAt(0, cells.Get(0)), "Prbs=100");
        Give(FixedAt(2000, cells.Get(1)), Text("Prbs=25 EnbTxPower=", narrowPower));
    }
};

/// The PRBs or CCEs that a UE has of a channel in each subframe.
std::map<Subframe, Mask>
UnitsBySubframe(const Log& log, PhyChannel channel, uint32_t ueId)
{
    std::map<Subframe, Mask> units;
    for (const MtcTransmission& t : log.On(channel, ueId))
    {
        units[t.span.first] |= UnitsOf(t);
    }
    return units;
}

/// UE 0 is 700 m from the wide cell, and UE 1 is 400 m from the narrow one. Both fill their cells.
Log
BothFull(Dbm narrowPower)
{
    WideAndNarrow rig(narrowPower);
    rig.Offer(FixedAt(700, rig.AddNormal({})), DOWNLINK, 0.1, 1500);
    rig.Offer(FixedAt(1600, rig.AddNormal({})), DOWNLINK, 0.1, 1500);
    return rig.Run(200);
}

MTC_TEST(TheNarrowCellCoversAQuarterOfTheWideOne)
{
    for (Dbm power : {46, 37})
    {
        const Log log = BothFull(power);
        const MtcTransmission wide = log.On(PhyChannel::Pdsch, 0).at(150);
        EXPECT_EQ(CountOf(UnitsOf(wide)), 100);
        EXPECT_EQ(CountOf(UnitsBySubframe(log, PhyChannel::Pdsch, 1)[wide.span.first]), 25);
        EXPECT_NEAR(wide.sinrDb,
                    Sinr(46 - WIDE - Loss(700), power - NARROW - Loss(1300), 0.25),
                    0.01);
    }
}

MTC_TEST(TheWideCellCoversAllOfTheNarrowOne)
{
    for (Dbm power : {46, 37})
    {
        const Log log = BothFull(power);
        const MtcTransmission narrow = log.On(PhyChannel::Pdsch, 1).at(150);
        EXPECT_EQ(CountOf(UnitsBySubframe(log, PhyChannel::Pdsch, 0)[narrow.span.first]), 100);
        EXPECT_NEAR(narrow.sinrDb,
                    Sinr(power - NARROW - Loss(400), 46 - WIDE - Loss(1600), 1),
                    0.01);
    }
}

MTC_TEST(AControlRegionDisturbsByItsLoadAndItsShareOfTheBand)
{
    // At CFI 3 the wide cell has 84 CCEs, and the narrow one 20.
    const Log log = BothFull(40);
    const MtcTransmission wide = log.On(PhyChannel::Pdcch, 0).at(150);
    const int narrowCces = CountOf(UnitsBySubframe(log, PhyChannel::Pdcch, 1).at(wide.span.first));
    EXPECT_NEAR(wide.sinrDb,
                Sinr(46 - WIDE - Loss(700), 40 - NARROW - Loss(1300), 0.25 * narrowCces / 20),
                0.01);
    const MtcTransmission narrow = log.On(PhyChannel::Pdcch, 1).at(150);
    const int wideCces = CountOf(UnitsBySubframe(log, PhyChannel::Pdcch, 0).at(narrow.span.first));
    EXPECT_NEAR(narrow.sinrDb,
                Sinr(40 - NARROW - Loss(400), 46 - WIDE - Loss(1600), wideCces / 84.0),
                0.01);
}

MTC_TEST(OnlyPrbsAtTheSameFrequencyAreDisturbed)
{
    // The grants of UE 0 have an EPDCCH set to themselves, and UE 1 fills the narrow cell.
    const auto sinrOn = [](const char* prbs) {
        WideAndNarrow rig(46);
        rig.Give(rig.cells.Get(0), Text("ControlMonitoring=Epdcch EpdcchPrbs=", prbs));
        FixedAt(700, rig.AddNormal({}));
        rig.Offer(FixedAt(1600, rig.AddNormal({})), DOWNLINK, 0.1, 1500);
        rig.Send(52, DOWNLINK, 0);
        return rig.Run(100).On(PhyChannel::Epdcch, 0).at(0).sinrDb;
    };
    const Dbm signal = 46 - WIDE - Loss(700);
    for (const char* apart : {"0-3", "33-36", "63-66"})
    {
        EXPECT_NEAR(sinrOn(apart), signal - UE_NOISE, 0.01);
    }
    for (const char* covered : {"38-41", "58-61"})
    {
        EXPECT_NEAR(sinrOn(covered), Sinr(signal, 46 - NARROW - Loss(1300), 1), 0.01);
    }
}

MTC_TEST(ThePuschOfTheWideCellMeetsThePucchOfTheNarrowOne)
{
    // Power control brings each UE to -112 dBm for each PRB at its own cell. UE 0 then has the
    // power for all of the wide cell's PUSCH, and UE 1 sends nothing but acknowledgements.
    WideAndNarrow rig(46, "PuschAlpha=1 PuschP0=-112 PucchP0=-112");
    rig.Offer(FixedAt(600, rig.AddNormal({})), UPLINK, 0.2, 1500);
    rig.Offer(FixedAt(1100, rig.AddNormal({})), DOWNLINK, 10, 10);
    const Log log = rig.Run(200);
    const MtcTransmission ack = log.On(PhyChannel::Pucch, 1).back();
    const Mask pusch = UnitsBySubframe(log, PhyChannel::Pusch, 0)[ack.span.first];
    EXPECT((pusch & MaskOf(37, 26)) == MaskOf(37, 26));
    const Dbm received = -112 - ToDb(12);
    EXPECT_NEAR(ack.sinrDb, Sinr(received, received + Loss(600) - Loss(1400), 1, ENB_NOISE), 0.01);
}

} // namespace

} // namespace ns3::mtc::test

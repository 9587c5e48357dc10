// SPDX-License-Identifier: GPL-2.0-only

// Sleep, paging and energy.

#include "mtc-test-rig.h"

#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-energy-model.h"
#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-sleep", SYSTEM);

constexpr Subframe DAY = 86400000;

/// Device 0, which reports at `reportAt` and has a packet waiting from 5 s on.
Log
Paged(const std::string& settings, Subframe reportAt = 0)
{
    Rig rig(Text(REL13, EXACT, "Release=Hint ", settings));
    rig.AddCe({120});
    rig.Send(5000, DOWNLINK, 0);
    if (reportAt > 0)
    {
        rig.Send(reportAt, UPLINK, 0);
    }
    return rig.Run(200000);
}

MTC_TEST(DownlinkDataWaitsForThePagingOccasion)
{
    const auto occasion = [](const std::string& settings) {
        const Log log = Paged(settings);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        return log.On(PhyChannel::Mpdcch).at(0).span.first;
    };
    // UE_ID 0 has subframe 9 of the cycle's first frame (TS 36.304 7.2).
    EXPECT_EQ(occasion("Sleep=Drx"), 4 * 1280 + 9);
    EXPECT_EQ(occasion("Sleep=Drx PagingCycle=320ms"), 16 * 320 + 9);
    EXPECT_EQ(occasion("Sleep=Edrx"), 81920 + 9);
    EXPECT_EQ(occasion("Sleep=Edrx PagingWindow=6.4s"), 4 * 1280 + 9);
}

MTC_TEST(AllIsTheSamePastSubframeTwoToThe32)
{
    // Every cycle of the cell divides 81,920 x 5.
    const auto story = [](Subframe start) {
        Rig rig(Text(REL13, EXACT, "Sleep=Edrx Preambles=1 HoppingInterval=4"));
        rig.AddCe({152});
        rig.Send(start + 1000, DOWNLINK, 0);
        const Log log = rig.Run(start + 200000);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        return Join(log.transmissions, " ", [=](const auto& t) { return Runs(t, start); });
    };
    EXPECT_EQ(story(409600LL * 10486), story(409600));
}

MTC_TEST(InPowerSavingModeItWaitsForTheDevice)
{
    EXPECT_EQ(Paged("Sleep=Psm").queuedPackets, 1U);
    const Log later = Paged("Sleep=Psm", 100000);
    EXPECT(later.Count(Fate::Delivered) == 2 && later.Count(AccessStep::Paged) == 0);
    EXPECT_EQ(Paged("Sleep=Psm", 1).Count(AccessStep::Paged), 0);
    EXPECT_EQ(Paged("Sleep=Psm ActiveTime=10s", 1).Count(AccessStep::Paged), 1);
    const Log updates = Paged("Sleep=Psm UpdatePeriod=50s");
    EXPECT(updates.Count(Fate::Delivered) == 1 && updates.Count(AccessStep::Started) == 4);
}

MTC_TEST(ADeviceThatHearsNoPagingIsUnreachable)
{
    const Log log = Paged("EnbTxPower=-30 PagingAttempts=3");
    EXPECT(log.Count(AccessStep::Paged) == 3 && log.Count(DropCause::Unreachable) == 1);
}

MTC_TEST(ABarredDeviceStillAnswersPaging)
{
    const Log log = Paged("BarringFactor=0.05 BarringTime=1h EdrxCycle=640ms", 1);
    EXPECT(log.Count(AccessStep::Barred) == 1 && log.Count(Fate::Delivered) == 2);
}

MTC_TEST(APacketThatNoConnectionGetsThroughIsDropped)
{
    Rig rig(REL13);
    rig.AddCe({143}, 3);
    for (uint32_t ue = 0; ue < 3; ++ue)
    {
        rig.mtc.GetChannel()->GetUes()[ue]->SetAttribute("ReceiverLoss", DoubleValue(8));
        rig.Send(1, DOWNLINK, ue, 1000);
    }
    const Log log = rig.Run(600000);
    EXPECT_EQ(log.finished.size(), 3U);
    EXPECT_LT(log.Count(AccessStep::Lost), 3 * 3 + 1);
}

MTC_TEST(AConnectedDeviceHearsGrantsOnlyWhileAwake)
{
    // RNTI 61 wakes at 610 mod 320.
    const auto start = [](const std::string& settings) {
        return OneExchange(Text(REL13, "Access=Connected ", settings), DOWNLINK, 1000)
            .On(PhyChannel::Mpdcch)
            .at(0)
            .span.first;
    };
    EXPECT_EQ(start("DrxCycle=0"), 1000);
    EXPECT_EQ(start("DrxCycle=320ms"), 610 + 2 * 320);
}

MtcEnergy
EnergyOf(const NetDeviceContainer& ues)
{
    return DynamicCast<MtcUeNetDevice>(ues.Get(0))->GetEnergy();
}

MTC_TEST(ADayAsleepCostsNoEventsAndItsEnergyFollowsTheFormula)
{
    // A day has 67,500 paging cycles and 1,054.7 extended ones, with 2 occasions in 2.56 s each. At
    // 120 dB an occasion takes one subframe, and waking 5.
    const double windows = 1055;
    for (auto [mode, awake, receiving] : {std::tuple("Psm", 0.0, 0.0),
                                          {"Drx", 86400, 67.5},
                                          {"Edrx", windows * 2.565, windows * 0.007}})
    {
        Rig rig(Text(REL13, "Sleep=", mode));
        const NetDeviceContainer ues = rig.AddCe({120}, 100);
        uint64_t before = 0;
        At(1, [&] { before = Simulator::GetEventCount(); });
        EXPECT_EQ(rig.Run(DAY).events - before, 1U); // The one that stops the run
        EXPECT_NEAR(EnergyOf(ues).joules,
                    receiving * 0.090 + (awake - receiving) * 0.003 + (86400 - awake) * 15e-6,
                    1e-6);
    }
}

MTC_TEST(OneReportByHandAndFromABattery)
{
    Rig rig(Text(REL13,
                 EXACT,
                 "Sleep=Psm Release=Hint PuschP0=0 PuschAlpha=1 PucchP0=-96 PreambleTarget=-90"));
    const NetDeviceContainer ue = rig.AddCe({120});
    const auto battery = CreateObject<compat::BasicEnergySource>();
    battery->SetInitialEnergy(10);
    battery->SetNode(ue.Get(0)->GetNode());
    battery->Initialize();
    MtcEnergyModel::Install(ue.Get(0), battery);
    rig.Send(1000, UPLINK, 0);
    const Log log = rig.Run(10000);

    // It wakes in 999, and needs 5 subframes to synchronise, a frame with 2 for the MIB, and a
    // frame with 1 for SIB1-BR. So its preamble is in the first occasion from 1025 on.
    EXPECT_EQ(Runs(log.On(PhyChannel::Prach).at(0)), "1026");
    // It sends a subframe each for the preamble, the report and two acknowledgements, and 32 / 8
    // for message 3, all at 23 dBm. It listens from the preamble to the last of those.
    const Subframe end = log.On(PhyChannel::Pucch).back().span.last + 1;
    const double sending = 8;
    const double receiving = 8 + double(end - 1027) - 7;
    const double awake = double(end - 999);
    const double microjoules = sending * (90 + FromDb(23) / 0.44) + receiving * 90 +
                               (awake - sending - receiving) * 3 + (10000 - awake) * 0.015;
    EXPECT_NEAR(EnergyOf(ue).joules * 1e6, microjoules, 0.01);
    EXPECT_NEAR((10 - battery->GetRemainingEnergy()) * 1e6, microjoules, 1);
    battery->Dispose();
}

MTC_TEST(AnEmptyBatterySwitchesTheDeviceOff)
{
    Rig rig(REL13);
    const NetDeviceContainer ue = rig.AddCe({150});
    const auto battery = CreateObject<compat::BasicEnergySource>();
    battery->SetInitialEnergy(1);
    battery->SetNode(ue.Get(0)->GetNode());
    battery->Initialize();
    MtcEnergyModel::Install(ue.Get(0), battery);
    rig.Offer(ue, UPLINK, 5000, 100, 200000);
    const Log log = rig.Run(300000);
    EXPECT(log.Count(Fate::Delivered) > 2 && log.Count(DropCause::Battery) > 10 &&
           log.finished.size() == 40);
    // ns-3 calls a source empty at a tenth, and looks once a second.
    EXPECT_NEAR(EnergyOf(ue).joules, 1, 0.11);
    battery->Dispose();
}

MTC_TEST(BatteryLifeAgainstThePublishedFigures)
{
    const auto years = [](double loss, const std::string& settings) {
        Rig rig(REL13 + settings);
        const NetDeviceContainer ue = rig.AddCe({loss});
        rig.Offer(ue, UPLINK, DAY, 200, 100 * DAY);
        EXPECT_EQ(rig.Run(100 * DAY).Count(Fate::Delivered), 100);
        return EnergyOf(ue).batteryYears.value_or(0);
    };
    EXPECT_NEAR(years(144, ""), 35.7, 3.57);
    // With its default error of measurement the median device just misses this.
    EXPECT_NEAR(std::log2(years(164, "MeasurementError=0") / 10.4), 0, 1);
}

} // namespace

} // namespace ns3::mtc::test

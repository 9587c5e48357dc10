// SPDX-License-Identifier: GPL-2.0-only

// The energy of a real modem against measurements; doc/energy.md has their sources.

#include "mtc-test-rig.h"

#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-modem", SYSTEM);

/// The energy of one nRF9160 in `seconds`, with a report every `periodS` if that is not 0.
MtcEnergy
EnergyOfModem(const std::string& settings, double seconds, double periodS = 0, double loss = 130)
{
    Rig rig(Text(REL13, EXACT, "Modem=Nrf9160 ", settings));
    const NetDeviceContainer ues = rig.AddCe({loss});
    for (double t = 0.001; periodS > 0 && t < seconds; t += periodS)
    {
        rig.Send(Subframe(1000 * t), UPLINK, 0, 40);
    }
    rig.Run(Subframe(1000 * seconds));
    return DynamicCast<MtcUeNetDevice>(ues.Get(0))->GetEnergy();
}

MTC_TEST(AReportTakesTheMeasuredEnergy)
{
    const double joules =
        EnergyOfModem("Sleep=Psm InactivityTimer=11s DrxCycle=320ms", 1000, 100).joules;
    EXPECT_NEAR(joules / 10, 0.426, 0.25 * 0.426);
}

MTC_TEST(ATrackingAreaUpdateTakesTheMeasuredEnergy)
{
    // Ten updates fit into the time.
    const auto each = [](const std::string& settings) {
        return EnergyOfModem("Sleep=Psm UpdatePeriod=1min " + settings, 650).joules / 10;
    };
    EXPECT_NEAR(each("Release=Hint"), 0.105, 0.25 * 0.105);
    EXPECT_NEAR(each("InactivityTimer=1.8s DrxCycle=0"), 0.351, 0.25 * 0.351);
}

MTC_TEST(ExtendedDrxTakesTheMeasuredPower)
{
    const double seconds = 1000 * 81.92;
    EXPECT_NEAR(EnergyOfModem("Sleep=Edrx PagingCycle=2.56s", seconds).joules / seconds,
                67e-6,
                0.25 * 67e-6);
}

MTC_TEST(AnotherDataSheetCanBeEntered)
{
    // At 163 dB the device sends at 23 dBm throughout.
    const auto run = [](const std::string& settings) {
        return EnergyOfModem("Sleep=Psm " + settings, 100, 100, 163);
    };
    const MtcEnergy usual = run("");
    EXPECT_NEAR(run("SendPowerTable=0:220,23:1440").joules - usual.joules, 0.5 * usual.sendS, 1e-6);
    EXPECT_NEAR(run("WakeEnergy=1080").joules - usual.joules, 1, 1e-6);
    EXPECT_NEAR(MedianDelayOf(OneReport("Sleep=Psm WakeTime=600ms", 120)) -
                    MedianDelayOf(OneReport("Sleep=Psm", 120)),
                0.6,
                0.011);
}

MTC_TEST(ABatteryDischargesItself)
{
    // 10 uW take 0.0877 Wh a year, and 2% of 5 Wh are 0.1 Wh.
    EXPECT_NEAR(*EnergyOfModem("Sleep=Psm", 86400).batteryYears, 5 / 0.0877, 0.1);
    EXPECT_NEAR(*EnergyOfModem("Sleep=Psm SelfDischarge=2", 86400).batteryYears, 5 / 0.1877, 0.1);
}

} // namespace
} // namespace ns3::mtc::test

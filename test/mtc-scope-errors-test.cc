// SPDX-License-Identifier: GPL-2.0-only

// The errors and warnings about settings that are given to some cells or UEs.

#include "mtc-test-rig.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-scope-errors", SYSTEM);

/// Why a setting is refused for these devices, or "accepted".
std::string
RefusalFor(Rig& rig, const NetDeviceContainer& devices, const std::string& settings)
{
    return Refusal([&] { rig.Give(devices, settings); });
}

MTC_TEST(ASettingInTheWrongScopeIsRefused)
{
    Rig rig("", 2);
    const NetDeviceContainer ues = rig.AddCe({120}, 2);
    EXPECT_EQ(RefusalFor(rig, ues.Get(1), "Prbs=25"),
              "Prbs is a setting of cells, and was given for UE 1: set it for cells, or for the "
              "whole network");
    EXPECT_EQ(RefusalFor(rig, rig.cells.Get(1), "CeTxPower=20"),
              "CeTxPower is a setting of UEs, and was given for cell 1: set it for UEs, or for the "
              "whole network");
    for (const NetDeviceContainer& devices : {rig.cells, ues})
    {
        EXPECT_EQ(RefusalFor(rig, devices, "TddConfig=1"),
                  "TddConfig is a setting of the whole network, so single cells or UEs cannot have "
                  "TddConfig=1: set it without naming any");
    }
}

MTC_TEST(BadNamesValuesAndDevicesAreRefused)
{
    Rig rig;
    const NetDeviceContainer ue = rig.AddCe({120});
    EXPECT_CONTAINS(RefusalFor(rig, ue, "TxPower=20"), "TxPower is not a setting");
    EXPECT_CONTAINS(RefusalFor(rig, ue, "CouplingLoss=20"), "through SetAttribute");
    EXPECT_CONTAINS(RefusalFor(rig, ue, "Sleep=Deep"), "Sleep=Deep is not valid");
    EXPECT_CONTAINS(RefusalFor(rig, rig.cells, "Prbs=26"), "Prbs=26 is not valid");

    MtcHelper other;
    for (const Ptr<NetDevice>& foreign : {other.InstallEnbs(NodeContainer(1)).Get(0),
                                          rig.mtc.InstallGateway(CreateObject<Node>()),
                                          Ptr<NetDevice>()})
    {
        EXPECT_EQ(RefusalFor(rig, foreign, "Prbs=25"),
                  "Prbs=25 was given for a NetDevice that is no cell or UE of this helper");
    }
}

MTC_TEST(ASettingThatComesTooLateIsRefused)
{
    Rig rig;
    const NetDeviceContainer ue = rig.AddCe({120});
    rig.mtc.Start();
    EXPECT_CONTAINS(RefusalFor(rig, rig.cells, "Prbs=25"), "Prbs=25 comes too late for cell 0");
    EXPECT_CONTAINS(RefusalFor(rig, ue, "CeTxPower=20"), "CeTxPower=20 comes too late for UE 0");
}

MTC_TEST(ARefusedCallChangesNoDevice)
{
    Rig rig;
    const NetDeviceContainer ue = rig.AddCe({120});
    rig.Give(ue, "CeTxPower=20");
    // In each call the first device could take the setting.
    EXPECT_CONTAINS(RefusalFor(rig, {ue, rig.cells}, "CeTxPower=14"), "given for cell 0");
    EXPECT_CONTAINS(RefusalFor(rig, {rig.cells, ue}, "Prbs=25"), "given for UE 0");
    EXPECT_CONTAINS(RefusalFor(rig, ue, "CeTxPower=loud"), "is not valid");
    const Log log = rig.Run(1);
    const Settings& inForce = log.InForceFor(0).settings;
    EXPECT_EQ(inForce.prbs, 50);
    EXPECT_EQ(rig.mtc.GetChannel()->GetNetworkRules().NameOfClass(log.ues[0].classId),
              "CeTxPower=20");
}

/// Why two cells with one CE UE each do not start, if the second cell and its UE have these
/// settings.
std::string
RefusalAtStart(const std::string& network, const std::string& ofCell, const std::string& ofUe)
{
    Rig rig(network, 2);
    rig.Give(rig.cells.Get(1), ofCell);
    rig.Give(rig.AddCe({120}, 2).Get(1), ofUe);
    return Refusal([&] { rig.mtc.Start(); });
}

MTC_TEST(ACellOrClassThatCannotWorkIsNamed)
{
    EXPECT_CONTAINS(RefusalAtStart("EpdcchPrbs=40-43 ControlMonitoring=Both", "Prbs=25", ""),
                    "in cell 1, which has Prbs=25: ");
    // Release 13 fixes the delay of an acknowledgement at four subframes (TS 36.213 10.2).
    EXPECT_CONTAINS(RefusalAtStart(REL13, "", "AckDelay=7"),
                    "for the UEs with AckDelay=7 in cell 1: ");

    const std::string yielding = "ControlDataCollision=Suspend";
    EXPECT_CONTAINS(RefusalAtStart("Access=RandomAccess " + SIZES, "", yielding),
                    "another search space than the cell has: set ControlPeriod");
    EXPECT_EQ(RefusalAtStart("Access=RandomAccess " + SIZES, "ControlPeriod=32", yielding),
              "accepted");
    // UEs that stay connected wait for no random access response.
    EXPECT_EQ(RefusalAtStart("Access=Connected " + SIZES, "", yielding), "accepted");
}

MTC_TEST(ProtectedPrbsNeedCellsOfOneBandwidth)
{
    EXPECT_CONTAINS(RefusalAtStart("ProtectedPrbs=0-5", "Prbs=25", ""),
                    "would be other frequencies in cell 1 than in cell 0");
    EXPECT_EQ(RefusalAtStart("ProtectedPrbs=0-5", "EnbTxPower=40", ""), "accepted");
}

MTC_TEST(ANetworkHasAtMostAThousandClasses)
{
    NetworkRules rules(Settings(), {{}});
    for (uint32_t i = 1; i <= 1000; ++i)
    {
        EXPECT_EQ(rules.AddClass({{"CeQueueBytes", Text(1000 + i)}}), i);
    }
    for (int attempt = 0; attempt < 2; ++attempt)
    {
        EXPECT_CONTAINS(Refusal([&] {
                            rules.AddClass({{"CeQueueBytes", "5000"}});
                        }),
                        "more than 1000 different sets of settings, such as CeQueueBytes=5000");
    }
    EXPECT_EQ(rules.AddClass({{"CeQueueBytes", "1007"}}), 7U);
}

MTC_TEST(ASettingForTheOtherKindOfUeGetsAWarning)
{
    Rig rig;
    const NetDeviceContainer phone = rig.AddNormal({100});
    const NetDeviceContainer meter = rig.AddCe({120});
    rig.Give({phone, meter}, "CeRxAntennas=2");
    EXPECT(rig.warnings.messages.empty());
    rig.Give(phone, "CeTxPower=20");
    rig.Give(meter, "UeTxPower=20 ControlMonitoring=Epdcch");
    EXPECT_EQ(
        Join(rig.warnings.messages, "\n", Text<std::string>),
        "CeTxPower=20 has no effect on the normal UEs that it was given for, since it is a "
        "setting of CE UEs\n"
        "UeTxPower=20 has no effect on the CE UEs that it was given for, since it is a setting "
        "of normal UEs\n"
        "ControlMonitoring=Epdcch has no effect on the CE UEs that it was given for, since it "
        "is a setting of normal UEs");
    EXPECT_EQ(rig.Run(1).ues[0].classId, 0U);
}

MTC_TEST(ASettingHasNoEffectOnlyIfItHasNoneAnywhere)
{
    const auto warnings = [](const char* network, const char* ofCell, const char* ofUe) {
        Rig rig(Text(REL13, LAX, network), 2);
        rig.Give(rig.cells.Get(1), ofCell);
        rig.Give(rig.AddCe({120}, 2).Get(1), ofUe);
        rig.mtc.Start();
        return Join(rig.warnings.messages, "\n", Text<std::string>);
    };
    EXPECT_CONTAINS(warnings("EdrxCycle=20480ms", "", "Sleep=Psm"), "has no effect");
    EXPECT_EQ(warnings("EdrxCycle=20480ms", "", "Sleep=Edrx"), "");
    EXPECT_CONTAINS(warnings("", "", "EdrxCycle=20480ms"), "has no effect");
    EXPECT_CONTAINS(warnings("BarringTime=8s", "Prbs=25", ""), "has no effect");
    EXPECT_EQ(warnings("BarringTime=8s", "BarringFactor=0.5", ""), "");
    EXPECT_CONTAINS(warnings("", "BarringTime=8s", ""), "has no effect");
    EXPECT_EQ(warnings("", "EarlyDataBytes=51", "Connection=EarlyData"), "");
}

MTC_TEST(AValueThatAllOverrideHasNoEffect)
{
    // One phone and two meters are in two cells. The settings are given to the last `n` of a kind.
    const auto warnings = [](const char* network, int n, const char* ofCells, const char* ofCe) {
        Rig rig(Text(REL13, LAX, network), 2);
        rig.AddNormal({100});
        const NetDeviceContainer meters = rig.AddCe({120}, 2);
        for (int i = 2 - n; i < 2; ++i)
        {
            rig.Give(rig.cells.Get(i), ofCells);
            rig.Give(meters.Get(i), ofCe);
        }
        rig.mtc.Start();
        return Join(rig.warnings.messages, "\n", Text<std::string>);
    };
    EXPECT_CONTAINS(warnings("Prbs=100", 2, "Prbs=25", ""),
                    "Prbs=100 has no effect here, since every cell has a value of its own");
    EXPECT_CONTAINS(warnings("CeTxPower=14", 2, "", "CeTxPower=20"),
                    "CeTxPower=14 has no effect here, since every CE UE has");
    EXPECT_CONTAINS(warnings("CeTxPower=20", 2, "", "CeTxPower=20"), "CeTxPower=20 has no effect");
    EXPECT_EQ(warnings("Prbs=100 CeTxPower=14", 1, "Prbs=25", "CeTxPower=20"), "");
    EXPECT_EQ(warnings("", 2, "Prbs=25", "CeTxPower=20"), "");
    // The phone still takes the network's value.
    EXPECT_EQ(warnings("SrAttempts=9", 2, "", "SrAttempts=7"), "");
    // The cells still set preambles aside.
    EXPECT_EQ(warnings("Connection=EarlyData", 2, "", "Connection=Setup"), "");
}

MTC_TEST(EarlyDataCannotBeAddedAfterTheStart)
{
    Rig rig(REL13);
    rig.mtc.Start();
    rig.Give(rig.AddCe({120}), "Connection=EarlyData");
    EXPECT_CONTAINS(Refusal([&] { rig.mtc.Start(); }),
                    "the cells have no preambles for early data");
}

} // namespace

} // namespace ns3::mtc::test

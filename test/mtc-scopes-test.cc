// SPDX-License-Identifier: GPL-2.0-only

// Cells and UEs with settings of their own.

#include "mtc-test-rig.h"

#include "ns3/integer.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-scopes.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-scopes", SYSTEM);

const std::string METERS = " CeTxPower=20 Sleep=Psm ";
const std::string TRACKERS = " CeTxPower=23 Sleep=Edrx EdrxCycle=20480ms ";
const std::array<std::string, 2> BANDS{" Prbs=100 ", " Prbs=25 "};

/// Adds CE UEs that no other cell hears.
NetDeviceContainer
AddTo(Rig& rig, int cellId, const std::vector<double>& losses)
{
    const NetDeviceContainer ues = rig.AddCe(losses, losses.size());
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        ues.Get(i)->SetAttribute("Cell", IntegerValue(cellId));
    }
    return ues;
}

/// The transmissions of a cell, a line each, without the ids that count through all cells.
std::string
RowsOf(const Log& log, uint32_t cellId)
{
    std::string rows;
    for (const MtcTransmission& t : log.OfCell(cellId).transmissions)
    {
        rows += Text("UE ", t.ueId, " RNTI ", t.rnti, ' ', Word(t.channel), ' ', Word(t.content)) +
                Text(" in ",
                     Runs(t),
                     " from unit ",
                     t.occupancy.empty() ? -1 : t.occupancy[0].firstUnit) +
                Text(", ", t.tbsBits, " bits, ", t.txPowerDbm, " dBm, ", t.sinrDb, " dB, ") +
                Word(t.outcome) + '\n';
    }
    return rows;
}

void
ExpectSameRows(const Log& actual, const Log& expected, uint32_t cellId)
{
    const std::vector<std::string> a = Split(RowsOf(actual, cellId), '\n');
    const std::vector<std::string> b = Split(RowsOf(expected, cellId), '\n');
    EXPECT_GT(b.size(), 20);
    const auto [left, right] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
    EXPECT_EQ(left == a.end() ? "no more" : *left, right == b.end() ? "no more" : *right);
}

/// Each UE sends a packet in its first seconds, and from 40 s on each is sent one.
Log
OneEachWay(Rig& rig)
{
    for (uint32_t ue = 0; ue < rig.mtc.GetChannel()->GetUes().size(); ++ue)
    {
        rig.Send(100 + 700 * ue, UPLINK, ue, 40);
        rig.Send(40000 + 700 * ue, DOWNLINK, ue, 40);
    }
    return rig.Run(100000);
}

/// UEs 0 to 3 are meters, and UEs 4 to 7 trackers. Each class has two UEs in cell 0 and then two in
/// cell 1, of which the second is in CE mode B.
Log
MetersAndTrackers(const std::string& network, const std::array<std::string, 2>& cells)
{
    Rig rig(Text(REL13, EXACT, network), 2);
    rig.Give(rig.cells.Get(0), cells[0]);
    rig.Give(rig.cells.Get(1), cells[1]);
    for (const std::string& ueClass : {METERS, TRACKERS})
    {
        rig.Give(AddTo(rig, 0, {130, 153}), ueClass);
        rig.Give(AddTo(rig, 1, {130, 153}), ueClass);
    }
    return OneEachWay(rig);
}

MTC_TEST(EachCellOfAMixSendsWhatItSendsAlone)
{
    const Log mix = MetersAndTrackers("", BANDS);
    ExpectSameRows(mix, MetersAndTrackers(BANDS[0], {}), 0);
    ExpectSameRows(mix, MetersAndTrackers(BANDS[1], {}), 1);
    EXPECT(RowsOf(mix, 1) != RowsOf(MetersAndTrackers(BANDS[0], {}), 1));
}

MTC_TEST(EachClassOfAMixSendsWhatItSendsAlone)
{
    // Each class has a cell to itself, so that the two do not compete.
    const auto run = [](const std::string& network, const std::vector<std::string>& classes) {
        Rig rig(REL13 + network, 2);
        for (int cellId : {0, 1})
        {
            const NetDeviceContainer ues = AddTo(rig, cellId, {130, 147, 153});
            if (!classes.empty())
            {
                rig.Give(rig.cells.Get(cellId), BANDS[cellId]);
                rig.Give(ues, classes[cellId]);
            }
        }
        return OneEachWay(rig);
    };
    for (const std::vector<std::string>& classes :
         {std::vector{METERS, TRACKERS}, std::vector{TRACKERS, METERS}})
    {
        const Log mix = run("", classes);
        ExpectSameRows(mix, run(BANDS[0] + classes[0], {}), 0);
        ExpectSameRows(mix, run(BANDS[1] + classes[1], {}), 1);
    }
}

MTC_TEST(EachClassSendsWithItsOwnPower)
{
    // In CE mode B the PUSCH always has the greatest power (TS 36.213 5.1.1.1).
    const Log log = MetersAndTrackers("", BANDS);
    for (uint32_t ue : {1, 3, 5, 7})
    {
        const Transmissions sent = log.On(PhyChannel::Pusch, ue);
        EXPECT(!sent.empty());
        for (const MtcTransmission& t : sent)
        {
            EXPECT_NEAR(t.txPowerDbm, ue < 4 ? 20 : 23, 1e-6);
        }
    }
}

MTC_TEST(OnlyTheClassInEdrxIsPaged)
{
    const Log log = MetersAndTrackers("", BANDS);
    for (uint32_t ue = 0; ue < 8; ++ue)
    {
        const bool isTracker = ue >= 4;
        EXPECT_EQ(log.ues[ue].classId, isTracker ? 2U : 1U);
        EXPECT_EQ(log.DeliveredBytes(UPLINK, ue, ue + 1), 40);
        EXPECT_EQ(!log.Of(Content::Paging, ue).empty(), isTracker);
        EXPECT_EQ(log.DeliveredBytes(DOWNLINK, ue, ue + 1), isTracker ? 40 : 0);
    }
    for (const MtcPacket& packet : log.offered)
    {
        EXPECT_EQ(packet.classId, packet.ueId >= 4 ? 2U : 1U);
    }
}

/// A busy cell, with settings for the network, for the cell and for all UEs.
Log
Busy(const std::string& network, const std::string& ofCell, const std::string& ofUes)
{
    Rig rig(network);
    rig.Give(rig.cells, ofCell);
    NetDeviceContainer ues = rig.AddNormal({110, 135}, 2);
    ues.Add(rig.AddCe({125, 140, 147}, 6));
    rig.Give(ues, ofUes);
    rig.Offer(ues, UPLINK, 400, 60);
    rig.Offer(ues, DOWNLINK, 700, 60);
    return rig.Run(3000);
}

MTC_PROFILES_TEST(ASettingOfAllCellsOrUesEqualsOneOfTheNetwork)
{
    const std::string ofCell = " Prbs=25 Cfi=2 EnbTxPower=43 Policy=OldestFirst ";
    const std::string ofUes = " UeTxPower=20 CeRxAntennas=2 UeNoiseFigure=7 HarqAttempts=3 ";
    const Log shared = Busy(ofCell + ofUes, "", "");
    ExpectSameRows(Busy(ofUes, ofCell, ""), shared, 0);
    ExpectSameRows(Busy(ofCell, "", ofUes), shared, 0);
    ExpectSameRows(Busy("", ofCell, ofUes), shared, 0);
    EXPECT(RowsOf(Busy("", "", ""), 0) != RowsOf(shared, 0));
}

MTC_TEST(TheWordDefaultTakesAValueBack)
{
    const std::string network = "Prbs=25 CeTxPower=20";
    const Log log = Busy(network, "Prbs=100 Prbs=default", "CeTxPower=14 CeTxPower=default");
    ExpectSameRows(log, Busy(network, "", ""), 0);
    EXPECT_EQ(log.ues.back().classId, 0U);
}

MTC_TEST(UesWithTheSameValuesFormOneClass)
{
    Rig rig("CeTxPower=23");
    for (const char* own : {"CeTxPower=20 CeRxAntennas=2",
                            "CeRxAntennas=2 CeTxPower=20.0",
                            "CeTxPower=23",
                            "CeTxPower=20 CeRxAntennas=2 CeRxAntennas=default",
                            "CeTxPower=14 CeTxPower=20"})
    {
        rig.Give(rig.AddCe({120}), own);
    }
    EXPECT_EQ(Join(rig.Run(1).ues, " ", [](const auto& ue) { return Text(ue.classId); }),
              "1 1 0 2 2");
}

/// The value that a setting has in fresh settings after one base of `changed` is copied to them.
template <typename Base>
std::string
AfterCopying(const Settings& changed, const std::string& name)
{
    Settings fresh;
    static_cast<Base&>(fresh) = changed;
    return Quote(fresh, name);
}

MTC_TEST(TheScopeOfASettingIsThatOfItsStruct)
{
    Settings usual;
    for (const auto& [name, value] : Describe(usual).Values())
    {
        Settings changed;
        const Options options = Describe(changed);
        const Option& option = *options.Find(name);
        for (const std::string& sample : option.samples())
        {
            if (option.format() == value)
            {
                option.Set(sample);
            }
        }
        const std::string wanted = Quote(changed, name);
        const std::string holders =
            Text(AfterCopying<NetworkConfig>(changed, name) == wanted ? "the whole network" : "",
                 AfterCopying<CellConfig>(changed, name) == wanted ? "cells" : "",
                 AfterCopying<LaterFeatures>(changed, name) == wanted ? "cells and " : "",
                 AfterCopying<UeClass>(changed, name) == wanted ? "UEs" : "");
        EXPECT_EQ(DescribeScope(name), name + " is a setting of " + holders);
    }
}

MTC_PROFILES_TEST(AUeThatIsInstalledLaterTakesItsOwnSettings)
{
    Rig rig(EXACT);
    rig.Give(rig.AddCe({153}), "CeTxPower=20");
    After(Seconds(1), [&] {
        rig.Give(rig.AddCe({153}), "CeTxPower=21");
        rig.Give(rig.AddCe({153}), "CeTxPower=20");
        rig.AddCe({153});
    });
    for (uint32_t ue = 0; ue < 4; ++ue)
    {
        rig.Send(2000 + 5000 * ue, UPLINK, ue);
    }
    const Log log = rig.Run(25000);
    EXPECT_EQ(log.Count(Fate::Delivered), 4);
    for (uint32_t ue = 0; ue < 4; ++ue)
    {
        EXPECT_EQ(log.ues.at(ue).classId, (std::array{1U, 2U, 1U, 0U}[ue]));
        EXPECT_NEAR(log.On(PhyChannel::Pusch, ue).at(0).txPowerDbm,
                    (std::array{20, 21, 20, 23}[ue]),
                    1e-6);
    }
}

MTC_TEST(OneClassAloneSendsEarlyData)
{
    // Of the 24 preambles of CE level 0, the upper half announce early data.
    Rig rig(Text(REL13, EXACT, "Preambles=24/12/8/8"));
    rig.AddCe({120}, 6);
    rig.Give(rig.AddCe({120}, 6), "Connection=EarlyData");
    for (uint32_t ue = 0; ue < 12; ++ue)
    {
        rig.Send(1 + 1000 * ue, UPLINK, ue, 20);
    }
    const Log log = rig.Run(30000);
    EXPECT_EQ(log.Count(Fate::Delivered), 12);
    for (const MtcPacket& packet : log.finished)
    {
        const bool isEarly = packet.ueId >= 6;
        EXPECT_EQ(log.On(PhyChannel::Prach, packet.ueId).at(0).occupancy[0].firstUnit >= 12,
                  isEarly);
        const Subframe message4 = log.Of(Content::Msg4, packet.ueId).at(0).span.first;
        EXPECT_EQ(1000 * packet.finishedS < message4, isEarly);
    }
}

MTC_PROFILES_TEST(ClassesThatSendTheSamePreambleBothGetThrough)
{
    for (const char* own : {"CeRxAntennas=2",
                            "UeNoiseFigure=12",
                            "HarqProcesses=2",
                            "Duplex=Full",
                            "PuschDelay=7 AckDelay=9",
                            ByProfile("DataTiming=FromControlStart", "UplinkGaps=false"),
                            ByProfile("RepetitionIndication=Rnti", "CeMaxBlockBits=504"),
                            "Connection=Setup"})
    {
        // The class is in turn that of the first and the second sender, and of the nearer and the
        // farther one. Power control is off, so that the nearer one wins the contention.
        for (int turn = 0; turn < 4; ++turn)
        {
            Rig rig(Text(EXACT,
                         LAX,
                         "Access=RandomAccess PuschAlpha=0 PuschP0=20 Preambles=1 Release=Hint"));
            const NetDeviceContainer ues =
                rig.AddCe(turn < 2 ? std::vector{100.0, 125.0} : std::vector{125.0, 100.0}, 2);
            rig.Give(ues.Get(turn % 2), own);
            rig.Send(1, UPLINK, 0);
            rig.Send(1, UPLINK, 1);
            const Log log = rig.Run(5000);
            const bool collided = log.On(PhyChannel::Prach).at(0).outcome == Outcome::Collided;
            EXPECT_EQ(Text(own, ": ", collided, ' ', log.Count(Fate::Delivered)),
                      Text(own, ": 1 2"));
            EXPECT_EQ(Text(own, ": ", log.rntisInUse, " RNTIs"), Text(own, ": 0 RNTIs"));
        }
    }
}

MTC_TEST(TheCountersOfACellUseItsOwnCapacity)
{
    Rig rig("Cfi=3 AntennaPorts=2 PhichNg=1", 2);
    rig.Give(rig.cells.Get(0), BANDS[0]);
    rig.Give(rig.cells.Get(1), BANDS[1]);
    const Ptr<MtcRecorder> recorder = rig.mtc.EnableSummary();
    rig.Run(1000);
    recorder->Finish(Seconds(1));
    const auto counter = [&](uint32_t cellId, const char* name) {
        const Counters all =
            recorder->GetTally().CountersOf(cellId, rig.mtc.GetChannel()->GetRules());
        return std::map(all.begin(), all.end()).at(name);
    };
    EXPECT_EQ(counter(0, "pdsch_available"), 100U * 1000);
    EXPECT_EQ(counter(1, "pdsch_available"), 25U * 1000);
    // Three symbols have 8 REGs in each PRB. The PCFICH takes 4, each of the 13 or 4 PHICH groups
    // takes 3, and a CCE has 9 (TS 36.211 6.7 to 6.9).
    EXPECT_EQ(counter(0, "pdcch_available"), (800U - 4 - 39) / 9 * 1000);
    EXPECT_EQ(counter(1, "pdcch_available"), (200U - 4 - 12) / 9 * 1000);
}

} // namespace

} // namespace ns3::mtc::test

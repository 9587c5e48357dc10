// SPDX-License-Identifier: GPL-2.0-only

// The auditor can fail: each case breaks the records of a sound run in one way.

#include "mtc-auditor.h"
#include "mtc-test-rig.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-auditor", SYSTEM);

constexpr uint32_t PHONE = 0;
constexpr uint32_t METER = 1;

/// Both UEs get two packets and send one.
Log
SoundRun()
{
    Rig rig(Text(EXACT, "ControlRepetitions=8 DataRepetitions=16 AckRepetitions=4"));
    rig.AddNormal({100});
    rig.AddCe({120});
    for (uint32_t ue : {PHONE, METER})
    {
        rig.Send(8, DOWNLINK, ue);
        rig.Send(100, DOWNLINK, ue);
        rig.Send(200, UPLINK, ue);
    }
    return rig.Run(1000);
}

MtcTransmission&
Nth(Log& log, PhyChannel channel, uint32_t ue, size_t n = 0)
{
    return const_cast<MtcTransmission&>(*log.Find(log.On(channel, ue).at(n).id));
}

void
MoveTo(MtcTransmission& t, Subframe first)
{
    t.span = t.occupancy[0].span = {first, first + t.span.Length() - 1};
}

std::string
FaultsAfter(void (*breakIt)(Log&))
{
    Log log = SoundRun();
    breakIt(log);
    return Join(Audit(log), "; ", Text<std::string>);
}

MTC_TEST(CatchesWhatTddDoesNotAllow)
{
    Rig rig(Text(EXACT, "TddConfig=6 SecondaryTddConfigs=2"));
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
    const Log sound = rig.Run(40);
    Log log = sound;
    MoveTo(Nth(log, PhyChannel::Pdsch, PHONE), 2);
    EXPECT_CONTAINS(Join(Audit(log), "; ", Text<std::string>), "subframe of the wrong kind");
    log = sound;
    log.settings.secondaryAckTiming = SecondaryAckTiming::Earliest;
    EXPECT_CONTAINS(Audit(log).at(0), "acknowledgement in the wrong subframes");
}

MTC_TEST(CatchesWrongStarts)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { MoveTo(Nth(log, PhyChannel::Pdcch, METER), 7); }),
                    "off its occasion");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { MoveTo(Nth(log, PhyChannel::Pdsch, METER), 17); }),
                    "data in the wrong subframes");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { MoveTo(Nth(log, PhyChannel::Pucch, PHONE), 13); }),
                    "acknowledgement in the wrong subframes");
    EXPECT_CONTAINS(
        FaultsAfter([](Log& log) { MoveTo(Nth(log, PhyChannel::Pdcch, METER, 1), 24); }),
        "control was not deferred");
}

MTC_TEST(CatchesWrongPlaces)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pdcch, PHONE).occupancy[0].firstUnit += 20;
                    }),
                    "outside the search space");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { ++Nth(log, PhyChannel::Pucch, METER).pucchIndex; }),
                    "PUCCH not where its index lies");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { ++log.settings.cePucchOffset; }),
                    "not the implied PUCCH index");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { Nth(log, PhyChannel::Pdsch, PHONE).cfi = 2; }),
                    "not the subframe's CFI");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { Nth(log, PhyChannel::Pdsch, METER).boostDb = 20; }),
                    "exceeds the cell's power");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pdsch, METER).occupancy[0].firstUnit = 22;
                    }),
                    "meets a PBCH copy");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pusch, PHONE).occupancy[0].firstUnit = 50;
                    }),
                    "outside the band");
}

MTC_TEST(CatchesOverlaps)
{
    const std::string faults = FaultsAfter([](Log& log) {
        Nth(log, PhyChannel::Pdcch, PHONE).occupancy[0].firstUnit =
            Nth(log, PhyChannel::Pdcch, METER).occupancy[0].firstUnit;
    });
    EXPECT_CONTAINS(faults, "overlap not marked collided");
    EXPECT_CONTAINS(faults, "overlaps though protected");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pdsch, PHONE).outcome = Outcome::Collided;
                    }),
                    "collided with nothing");
}

MTC_TEST(CatchesWhatLteMDoesNotAllow)
{
    Rig rig(Text(REL13, EXACT));
    rig.AddCe({155});
    rig.Send(1, UPLINK, 0);
    const Log sound = rig.Run(20000);
    const auto after = [&](PhyChannel channel,
                           const std::function<void(MtcTransmission&)>& breakIt) {
        Log log = sound;
        breakIt(Nth(log, channel, 0));
        return Join(Audit(log), "; ", Text<std::string>);
    };
    const auto moved = [](int by) {
        return [by](MtcTransmission& t) { t.occupancy[0].firstUnit += by; };
    };
    const auto put = [](int unit) {
        return [unit](MtcTransmission& t) {
            t.occupancy[0] = {{t.span.first, t.span.first + 19}, t.occupancy[0].grid, unit, 1};
        };
    };
    EXPECT_CONTAINS(after(PhyChannel::Pdsch, moved(3)), "not within a narrowband");
    EXPECT_CONTAINS(after(PhyChannel::Pdsch, moved(1)), "not the lowest PRBs of its narrowband");
    EXPECT_CONTAINS(after(PhyChannel::Mpdcch, [](auto& t) { t.occupancy[0].setPrbs = 0; }),
                    "not the mapping of its search space");
    EXPECT_CONTAINS(after(PhyChannel::Pdsch, put(1)), "on system information");
    EXPECT_CONTAINS(after(PhyChannel::Pdsch, put(1)), "not a width of mode B");
    EXPECT_CONTAINS(after(PhyChannel::Pusch, put(LowestOf(sound.prachPrbs[0]))), "on the PRACH");
    EXPECT_CONTAINS(after(PhyChannel::Mpdcch, moved(1)), "not a candidate of the MPDCCH");
    EXPECT_CONTAINS(after(PhyChannel::Prach, moved(20)), "not a preamble of its level");
    EXPECT_CONTAINS(after(PhyChannel::Prach, [](auto& t) { ++t.occupancy[0].span.last; }),
                    "not on the PRACH occasions");
    EXPECT_CONTAINS(after(PhyChannel::Prach, [](auto& t) { t.span.last += 100; }),
                    "response outside its window");
    EXPECT_CONTAINS(after(PhyChannel::Pusch, [](auto& t) { MoveTo(t, t.span.first + 1); }),
                    "message 3 follows no random access response");
}

MTC_TEST(CatchesDataOnTheEpdcch)
{
    Rig rig("ControlMonitoring=Epdcch");
    rig.AddNormal({100});
    rig.Send(1, DOWNLINK, PHONE);
    Log log = rig.Run(10);
    Nth(log, PhyChannel::Pdsch, PHONE).occupancy[0].firstUnit =
        Nth(log, PhyChannel::Epdcch, PHONE).occupancy[0].firstUnit / 4;
    EXPECT_CONTAINS(Join(Audit(log), "; ", Text<std::string>), "overlaps though protected");
}

MTC_TEST(CatchesWhatADciCannotSay)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pdcch, PHONE).space = SearchSpace::Common;
                    }),
                    "outside the common search space");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        Nth(log, PhyChannel::Pdcch, PHONE).space = SearchSpace::Common;
                        Footprint& data = Nth(log, PhyChannel::Pdsch, PHONE).occupancy;
                        data.push_back({data[0].span, Grid::DlPrb, 40, 1});
                    }),
                    "format 1A with scattered PRBs");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        MtcTransmission& second = Nth(log, PhyChannel::Pdsch, PHONE, 1);
                        second.causeId = Nth(log, PhyChannel::Pdsch, PHONE).causeId;
                        second.occupancy[0].firstUnit = 40;
                    }),
                    "one DCI with two allocations");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        log.settings.cfi = DYNAMIC;
                        log.settings.controlMonitoring = ControlMonitoring::Both;
                        log.settings.epdcchStart = EpdcchStart::Fixed;
                        log.settings.epdcchStartSymbol = 2;
                        log.epdcchSets = {MaskOf(0, 4)};
                    }),
                    "the control region reaches the EPDCCH");
}

MTC_TEST(CatchesUesThatDoTheImpossible)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        log.settings.duplex = Duplex::HalfB;
                        MoveTo(Nth(log, PhyChannel::Pucch, METER), 32);
                    }),
                    "half-duplex UE sends while it receives");
    EXPECT_CONTAINS(
        FaultsAfter([](Log& log) { Nth(log, PhyChannel::Pdcch, METER).decoded = false; }),
        "acts on a grant that it missed");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { Nth(log, PhyChannel::Phich, METER).causeId = 0; }),
                    "never acknowledged");
}

/// Cell 0 has 50 PRBs and cell 1 has 25. UEs 0 and 1 are of the default class, and UEs 2 and 3 of
/// class 1. UEs 0 and 3 are in cell 0. Each gets a packet and sends one.
Log
MixedRun()
{
    Rig rig(EXACT + SIZES, 2);
    rig.Give(rig.cells.Get(1), "Prbs=25 PdschDelay=3");
    rig.AddCe({140}, 2);
    rig.Give(rig.AddCe({140}, 2), "CeTxPower=20 AckDelay=7");
    for (uint32_t ue = 0; ue < 4; ++ue)
    {
        rig.Send(8 + 100 * ue, DOWNLINK, ue);
        rig.Send(500 + 100 * ue, UPLINK, ue);
    }
    return rig.Run(1500);
}

std::string
FaultsAfter(Log log, const std::function<void(Log&)>& breakIt)
{
    breakIt(log);
    return Join(Audit(log), "; ", Text<std::string>);
}

MTC_TEST(JudgesATransmissionByItsOwnCell)
{
    const Log sound = MixedRun();
    const auto onPrb30 = [&](uint32_t ue) {
        return FaultsAfter(sound, [=](Log& log) {
            Nth(log, PhyChannel::Pusch, ue).occupancy[0].firstUnit = 30;
        });
    };
    EXPECT_EQ(onPrb30(0), "");
    EXPECT_EQ(onPrb30(3), "");
    EXPECT_CONTAINS(onPrb30(1), "outside the band");
    EXPECT_CONTAINS(onPrb30(2), "outside the band");

    // The PDSCH starts one subframe after its grant, as it would in cell 0.
    for (uint32_t ue : {1, 2})
    {
        EXPECT_CONTAINS(FaultsAfter(sound,
                                    [=](Log& log) {
                                        MoveTo(Nth(log, PhyChannel::Pdsch, ue),
                                               Nth(log, PhyChannel::Pdcch, ue).span.last + 1);
                                    }),
                        "data in the wrong subframes");
    }
}

MTC_TEST(JudgesATransmissionByTheClassOfItsUe)
{
    const Log sound = MixedRun();
    for (uint32_t ue = 0; ue < 4; ++ue)
    {
        const std::string at22Dbm =
            FaultsAfter(sound, [=](Log& log) { Nth(log, PhyChannel::Pusch, ue).txPowerDbm = 22; });
        EXPECT_EQ(at22Dbm.substr(0, at22Dbm.find(':')), ue < 2 ? "" : "more power than the UE has");

        // The acknowledgement comes after the delay of the other class.
        EXPECT_CONTAINS(FaultsAfter(sound,
                                    [=](Log& log) {
                                        MoveTo(Nth(log, PhyChannel::Pucch, ue),
                                               Nth(log, PhyChannel::Pdsch, ue).span.last +
                                                   (ue < 2 ? 7 : 4));
                                    }),
                        "acknowledgement in the wrong subframes");
    }
}

MTC_TEST(CatchesIllegalRrcTransitions)
{
    // UE 0 is in a cell without access barring, and UE 1 in a cell with it.
    Rig rig(Text(REL13, EXACT, "Release=Hint"), 2);
    rig.Give(rig.cells.Get(1), "BarringFactor=0.9");
    rig.AddCe({130}, 2);
    rig.Send(1, UPLINK, 0);
    rig.Send(5000, UPLINK, 1);
    const Log sound = rig.Run(30000);

    // UE 0 goes through random access, Connecting, ConnectedNormally and Leaving to idle mode.
    EXPECT_EQ(sound.rrcTransitions.size(), size_t(5 + 6));
    const auto after = [&](const std::function<void(std::vector<MtcRrcTransition>&)>& breakIt) {
        return FaultsAfter(sound, [&](Log& log) { breakIt(log.rrcTransitions); });
    };
    EXPECT_CONTAINS(after([](auto& steps) { steps.erase(steps.begin() + 1); }),
                    "leaves an RRC state that it was not in");
    EXPECT_CONTAINS(after([](auto& steps) {
                        steps[2].from = steps[1].from;
                        steps.erase(steps.begin() + 1);
                    }),
                    "not a legal RRC transition");
    EXPECT_CONTAINS(after([](auto& steps) { steps[2].rnti = 0; }), "without a C-RNTI");
    EXPECT_CONTAINS(after([](auto& steps) { steps.at(5).cellId = 0; }),
                    "not a legal RRC transition: UE 1");
}

MTC_TEST(CatchesANormalUeThatLeavesItsConnection)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) {
                        log.rrcTransitions.push_back(
                            {0, PHONE, 61, RrcState::ConnectedNormally, RrcState::Leaving});
                    }),
                    "not a legal RRC transition");
}

MTC_TEST(CatchesPacketsThatAreNotAccountedFor)
{
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { log.finished.pop_back(); }), "packets lost");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { log.finished.push_back(log.finished[0]); }),
                    "finished twice");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { log.finished[0].fate = Fate::Dropped; }),
                    "without a cause");
    EXPECT_CONTAINS(FaultsAfter([](Log& log) { log.finished[0].bytes = 5000; }), "without blocks");
    EXPECT_CONTAINS(
        FaultsAfter([](Log& log) { std::reverse(log.finished.begin(), log.finished.end()); }),
        "out of order");
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The features of Release 15 for sending data.

#include "mtc-test-case.h"
#include "mtc-test-rig.h"

#include "ns3/mtc-overlap.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-rel15-data", SYSTEM);

/// The uplink PRBs times subframes that the PUSCHs of a log take.
double
PuschPrbs(const Log& log)
{
    double prbs = 0;
    for (const MtcTransmission& t : log.On(PhyChannel::Pusch))
    {
        for (const Segment& s : t.occupancy)
        {
            prbs += double(s.span.Length()) *
                    (s.subcarriers > 0 ? std::max<int>(s.subcarriers, 3) / 12.0 : s.units);
        }
    }
    return prbs;
}

MTC_TEST(ASmallerBlockOfEarlyDataTakesFewerRepetitions)
{
    // TS 36.213 8.6.2. A packet has 5 bytes of headers, and the request 9 bytes.
    const auto message3 = [](const std::string& settings, int bits) {
        const Log log = OneReport(Text(REL15, "EarlyDataBytes=125 ", settings), 149, bits / 8 - 14);
        const MtcTransmission t = log.Of(Content::Msg3).at(0);
        EXPECT(log.Count(Fate::Delivered) == 1 && log.Of(Content::Data).empty());
        return Text(t.tbsBits, ' ', t.span.Length(), '/', t.repetitions);
    };
    EXPECT_EQ(message3("", 328), "328 12/32");
    EXPECT_EQ(message3("", 336), "536 20/32");
    EXPECT_EQ(message3("", 536), "536 20/32");
    EXPECT_EQ(message3("", 776), "776 28/32");
    EXPECT_EQ(message3("", 1000), "1000 32/32");
    EXPECT_EQ(message3("SmallEarlyDataSubset=true", 328), "536 20/32");
    EXPECT_EQ(message3("SmallEarlyData=false", 328), "1000 32/32");
}

MTC_TEST(DataThatDoesNotFitNeedsAConnection)
{
    const Log log = OneReport(Text(REL15, "EarlyDataBytes=63"), 120, 63 - 14 + 1);
    EXPECT_LT(log.Of(Content::Msg3).at(0).tbsBits, 328);
    EXPECT(log.Count(Fate::Delivered) == 1 && !log.Of(Content::Data).empty());
}

MTC_TEST(ADeviceWhoseEarlyDataFailsRetriesWithoutIt)
{
    // The PRACH takes half of the uplink subframes here, and 408 bits need more than are left.
    Rig rig(Text(REL15, "Strict=false Prbs=6 TddConfig=4"));
    rig.Offer(rig.AddCe({162}), UPLINK, 3600000, 32, 36000000);
    EXPECT_EQ(rig.Run(37000000).Count(Fate::Delivered), 10);
}

MTC_TEST(Message4CarriesTheReplyToEarlyData)
{
    const auto blocks = [](const std::string& settings, Subframe delay, uint32_t bytes) {
        Rig rig(Text(REL15, EXACT, "Sleep=Psm ", settings));
        rig.AddCe({120});
        rig.Send(1, UPLINK, 0);
        rig.Reply(delay, bytes);
        const Log log = rig.Run(20000);
        EXPECT_EQ(log.Count(Fate::Delivered), 2);
        return log.Of(Content::Data).size();
    };
    EXPECT_EQ(blocks("", 1, 50), 0U);
    EXPECT_EQ(blocks("Release=AfterReply EarlyDataTimer=960ms", 500, 50), 0U);
    // The network falls back to a connection.
    EXPECT_GT(blocks("", 1, 120), 0);
    EXPECT_GT(blocks("DownlinkEarlyData=false", 1, 50), 0);
    EXPECT_GT(blocks("Release=AfterReply EarlyDataTimer=240ms", 500, 50), 0);
}

MTC_TEST(EarlyDataHasTheHighestPreamblesOfItsLevel)
{
    Rig rig(Text(REL15, EXACT, "Preambles=24/12/8/8 EarlyDataPreambles=2"));
    const NetDeviceContainer ues = rig.AddCe({120}, 2);
    rig.Offer(ues.Get(0), UPLINK, 500, 10);
    rig.Offer(ues.Get(1), UPLINK, 500, 100);
    std::array<std::set<int>, 2> used;
    for (const MtcTransmission& t : rig.Run(100000).On(PhyChannel::Prach))
    {
        used.at(t.ueId).insert(t.occupancy[0].firstUnit);
    }
    EXPECT_EQ(Join(used[0], " ", Text<int>), "22 23");
    EXPECT_EQ(*used[1].rbegin(), 21);
}

MTC_TEST(ABlockOf936BitsOnThreeSubcarriersTakesSixteenSubframes)
{
    // TS 36.213 8.0 and 8.6.2: four resource units of 4 ms, each with 288 coded bits.
    const auto pusch = [](const char* settings) {
        const std::string sizes =
            "PuschRepetitions=4 FirstGrantBytes=117 CeMaxBlockBits=936 PuschP0=-60 PuschAlpha=1 ";
        return OneReport(Text(REL15, CONNECTED, sizes, settings), 125, 110, 1000)
            .Of(Content::Data)
            .at(0);
    };
    const MtcTransmission t = pusch("SubPrbSubcarriers=3");
    EXPECT_EQ(Text(t.tbsBits,
                   ' ',
                   int(t.occupancy[0].subcarriers),
                   ' ',
                   int(t.resourceUnits),
                   ' ',
                   t.repetitions),
              "936 3 4 4");
    EXPECT_EQ(SubframesOf(t).size(), 16U);
    EXPECT_EQ(SubframesOf(t).size() * t.occupancy[0].subcarriers * 12 * t.modulation, 1152U);
    // Both send at full power.
    const MtcTransmission whole = pusch("SubPrb=false");
    EXPECT_NEAR(t.txPowerDbm, 23, 1e-9);
    EXPECT_NEAR(t.sinrDb - whole.sinrDb - ToDb(CountOf(UnitsOf(whole))), 6.02, 0.01);
    EXPECT_EQ(SubframesOf(pusch("SubPrbSubcarriers=6")).size(), 8U);
}

MTC_TEST(TwoSubcarriersUseBpsk)
{
    const Log log = OneReport(Text(REL15, "Connection=Resume SubPrbSubcarriers=2"), 158, 32);
    const MtcTransmission t = log.Of(Content::Data).at(0);
    EXPECT(t.modulation == 1 && t.occupancy[0].subcarriers == 2 && log.Count(Fate::Delivered) == 1);
}

MTC_TEST(FourDevicesShareAPrb)
{
    Rig rig(Text(REL15, EXACT, CONNECTED, "SubPrbSubcarriers=3"));
    rig.Offer(rig.AddCe({148}, 12), UPLINK, 100, 100, 2000);
    const Log log = rig.Run(10000);
    std::map<std::pair<Subframe, int>, int> sharers;
    for (const MtcTransmission& t : log.Of(Content::Data))
    {
        for (Subframe u : t.channel == PhyChannel::Pusch ? SubframesOf(t) : std::vector<Subframe>())
        {
            ++sharers[{u, t.occupancy[0].firstUnit}];
        }
    }
    const auto isLess = [](const auto& a, const auto& b) { return a.second < b.second; };
    EXPECT_EQ(std::max_element(sharers.begin(), sharers.end(), isLess)->second, 4);
    EXPECT_EQ(log.Count(Outcome::Collided), 0);
}

MTC_TEST(SubPrbTransmissionsInterfereBySubcarrier)
{
    const Carrier carrier(Settings(), 3);
    const auto on = [](int first, int count) {
        return Segment{{0, 0}, Grid::UlPrb, 10, 1, 0, 0, uint8_t(first), uint8_t(count)};
    };
    EXPECT_EQ(OverlapAcrossCells(carrier, on(0, 3), on(3, 3)), 0);
    EXPECT_EQ(OverlapAcrossCells(carrier, on(0, 6), on(3, 3)), 0.5);
    EXPECT_EQ(OverlapAcrossCells(carrier, on(3, 3), on(0, 6)), 1);
    EXPECT_EQ(OverlapAcrossCells(carrier, on(0, 2), on(1, 2)), 0.5);
    EXPECT_EQ(OverlapAcrossCells(carrier, on(0, 0), on(9, 3)), 0.25);
    EXPECT_EQ(OverlapAcrossCells(carrier, on(9, 3), on(0, 0)), 1);
    EXPECT(!OverlapInCell(carrier, on(0, 3), on(3, 3)).collides &&
           OverlapInCell(carrier, on(0, 0), on(3, 3)).collides);
}

MTC_TEST(SubPrbSavesPrbsInDeepCoverage)
{
    const auto prbs = [](const char* settings) {
        Rig rig(Text(REL15, "Connection=Resume ", settings));
        rig.Offer(rig.AddCe({158}, 20), UPLINK, 300000, 32, 900000);
        const Log log = rig.Run(1000000);
        EXPECT_EQ(log.Count(Fate::Delivered), 60);
        return PuschPrbs(log);
    };
    EXPECT_LT(prbs("SubPrb=true") / prbs("SubPrb=false"), 0.6);
}

MTC_TEST(AnAckOnTheMpdcchEndsThePusch)
{
    // TS 36.213 8.0: nothing is sent from the fourth subframe after the ACK on.
    const auto run = [](const char* settings) {
        return OneReport(Text(REL15,
                              CONNECTED,
                              "SubPrb=false RlcStatus=false PuschRepetitions=32/32/256/256 "
                              "ControlRepetitions=2/4/4/4 ",
                              settings),
                         151,
                         10,
                         1000);
    };
    const Log log = run("Duplex=Full");
    const MtcTransmission pusch = log.On(PhyChannel::Pusch).at(0);
    const MtcTransmission ack = log.Of(Content::UlAck).at(0);
    EXPECT_EQ(pusch.repetitions, 256);
    EXPECT_EQ(pusch.span.last, ack.span.last + 3);
    EXPECT(pusch.span.Length() < 128 && log.Count(Fate::Delivered) == 1);
    EXPECT_EQ(run("Duplex=HalfB").On(PhyChannel::Pusch).at(0).span.Length(), 256);
    EXPECT_EQ(run("Duplex=Full UplinkHarqAck=false").On(PhyChannel::Pusch).at(0).span.Length(),
              256);
}

MTC_TEST(AnAckOnTheMpdcchLetsADeviceSleep)
{
    // TS 36.321 5.7. The ACK stops a timer of 320 subframes, and needs a few itself.
    const auto receiving = [](const char* settings) {
        Rig rig(Text(REL15,
                     EXACT,
                     "Access=Connected DrxCycle=2560ms DrxInactivity=2ms DrxRetransmission=320 "
                     "RlcStatus=false ",
                     settings));
        rig.AddCe({120});
        rig.Send(100, UPLINK, 0);
        rig.Run(2000);
        return 1000 * rig.EnergyOf(0).receiveS;
    };
    EXPECT_NEAR(receiving("UplinkHarqAck=false") - receiving(""), 320, 4);
}

MTC_TEST(ADeviceOf14DbmChoosesItsLevel9DbEarlier)
{
    const auto levels = [](const std::string& settings) {
        Rig rig(Text(REL15, EXACT, settings));
        rig.AddCe({135, 135.1, 141, 141.1, 148, 148.1, 156, 156.1}, 8);
        return Join(rig.Run(10).ues, " ", [](const MtcAttachment& ue) { return Text(ue.ceLevel); });
    };
    EXPECT_EQ(levels("CeTxPower=14"), "0 1 1 2 2 3 3 -1");
    EXPECT_EQ(levels("CeTxPower=14 PowerClass6Offset=-3"), "0 1 1 2 2 3 3 3");
    EXPECT_EQ(levels("CeTxPower=14 PowerClass6Offset=9"), "0 1 1 2 -1 -1 -1 -1");
    EXPECT_EQ(levels("CeTxPower=14 PowerClass6=false"), "0 0 0 0 1 1 2 2");
    EXPECT_EQ(levels("CeTxPower=20"), "0 0 0 0 1 1 2 2");
}

MTC_TEST(ADeviceOf14DbmDraws147Milliwatts)
{
    const auto milliwatts = [](const char* power, double loss) {
        Rig rig(
            Text(REL15, EXACT, "ReceivePower=0 LightSleepPower=0 DeepSleepPower=0.000001 ", power));
        rig.AddCe({loss});
        rig.Send(1, UPLINK, 0);
        EXPECT_EQ(rig.Run(60000).Count(Fate::Delivered), 1);
        return 1000 * rig.EnergyOf(0).joules / rig.EnergyOf(0).sendS;
    };
    EXPECT_NEAR(milliwatts("CeTxPower=14", 155), 147, 0.5);
    EXPECT_NEAR(milliwatts("CeTxPower=23", 164), 543, 0.5);
}

} // namespace

} // namespace ns3::mtc::test

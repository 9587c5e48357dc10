// SPDX-License-Identifier: GPL-2.0-only

// Connected DRX (TS 36.321 5.7).

#include "mtc-test-rig.h"

#include "ns3/double.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-drx", SYSTEM);

const std::string CONNECTED_LTE_M = Text(REL13, EXACT, "Access=Connected ");

double
DelayOf(const MtcPacket& packet)
{
    return packet.finishedS - packet.createdS;
}

/// When the grants come for downlink packets that are due in 1,000 and in `second`.
std::string
GrantsOfTwoPackets(const std::string& settings, Subframe second)
{
    Rig rig(CONNECTED_LTE_M + "RlcStatus=false " + settings);
    rig.AddCe({120});
    rig.Send(1000, DOWNLINK, 0);
    rig.Send(second, DOWNLINK, 0);
    return Join(rig.Run(3000).On(PhyChannel::Mpdcch), " ", [](const auto& t) { return Runs(t); });
}

MTC_TEST(AGrantKeepsTheDeviceAwakeForTheInactivityTimer)
{
    // RNTI 61 wakes at 610 mod 320, so in 1,250 and 1,570. The timer's 100 subframes begin in
    // 1,251, and do not count the PDSCH in 1,252 and its acknowledgement in 1,256. They end in
    // 1,352.
    EXPECT_EQ(GrantsOfTwoPackets("", 1352), "1250 1352");
    EXPECT_EQ(GrantsOfTwoPackets("", 1353), "1250 1570");
    EXPECT_EQ(GrantsOfTwoPackets("DrxInactivity=200ms", 1452), "1250 1452");
    EXPECT_EQ(GrantsOfTwoPackets("DrxInactivity=0", 1270), "1250 1570");
}

MTC_TEST(TheOnDurationLastsItsSubframes)
{
    EXPECT_EQ(GrantsOfTwoPackets("DrxInactivity=0 DrxOnDuration=40", 1289), "1250 1289");
    EXPECT_EQ(GrantsOfTwoPackets("DrxInactivity=0 DrxOnDuration=40", 1290), "1250 1570");
}

MTC_TEST(AFailedBlockIsSentAgainWithinTheRetransmissionTimer)
{
    const auto wait = [](const std::string& timer) {
        Rig rig(CONNECTED_LTE_M +
                "DrxInactivity=0 ControlRepetitions=8 DrxRetransmission=" + timer);
        // The control has the repetitions to spare for this, and the data does not.
        rig.AddCe({135}).Get(0)->SetAttribute("ReceiverLoss", DoubleValue(7));
        rig.Send(1000, DOWNLINK, 0, 100);
        const Transmissions blocks = rig.Run(3000).On(PhyChannel::Pdsch);
        EXPECT(blocks.at(0).outcome == Outcome::Failed);
        return blocks.at(1).span.first - blocks.at(0).span.first;
    };
    EXPECT_LT(wait("33"), 40);
    EXPECT_EQ(wait("0"), 320);
}

MTC_TEST(AStreamKeepsItsDeviceAwake)
{
    // A packet comes every 50 ms, and the inactivity timer lasts 100.
    Rig rig(CONNECTED_LTE_M + "DrxCycle=2560ms");
    rig.Offer(rig.AddCe({120}), DOWNLINK, 50, 32, 20000);
    const Log log = rig.Run(20100);
    EXPECT_EQ(log.Count(Fate::Delivered), 400);

    // After the first on-duration and the backlog, a packet waits for a grant, two subframes and
    // the PDSCH.
    for (const MtcPacket& packet : log.finished)
    {
        EXPECT_LT(DelayOf(packet), packet.createdS < 3 ? 2.6 : 0.006);
    }
}

MTC_TEST(ADeviceStaysAwakeThroughATransfer)
{
    for (Direction direction : {UPLINK, DOWNLINK})
    {
        for (auto [loss, bytes] :
             {std::pair(148.0, 200), {149.9, 4000}, {153.5, 100}, {153.5, 2000}})
        {
            for (const char* access : {"Access=Connected", "Access=RandomAccess"})
            {
                Rig rig(Text(REL13, "MeasurementError=0 ", access));
                rig.AddCe({loss});
                rig.Send(1000, direction, 0, bytes);
                const Log log = rig.Run(30000);
                EXPECT_EQ(log.Count(Fate::Delivered), 1);

                // A device that slept would leave a gap of most of its cycle of 320 ms.
                Subframe busyUntil = NEVER;
                for (const MtcTransmission& t : log.Of(Content::Data))
                {
                    const bool isRelease =
                        double(t.span.first) > 1000 * log.finished.at(0).finishedS;
                    EXPECT(isRelease || t.span.first - 160 < busyUntil);
                    busyUntil = t.span.last;
                }
            }
        }
    }
}

MTC_TEST(SleepersWithDataWaitingDoNotDelayABusyDevice)
{
    Rig rig(CONNECTED_LTE_M + "DrxCycle=2560ms");
    rig.Offer(rig.AddCe({120}), DOWNLINK, 50, 32, 20000);
    rig.Offer(rig.AddCe({120}, 100), DOWNLINK, 2000, 32, 20000);
    std::vector<double> delays;
    for (const MtcPacket& packet : rig.Run(25000).finished)
    {
        delays.insert(delays.end(), packet.ueId == 0 && packet.createdS >= 3, DelayOf(packet));
    }
    // A packet takes at most 4 subframes, and a sleeper that wakes just then may put it off.
    EXPECT_EQ(delays.size(), 340U);
    EXPECT_LT(*std::max_element(delays.begin(), delays.end()), 0.02);
}

MTC_TEST(NoOnDurationIsAlwaysLostToSystemInformation)
{
    // In the first two, SIB1-BR of cell 1 has subframe 0 (TS 36.211 Table 6.4.1-2), in which an
    // on-duration begins. In the third, a search space of 32 subframes lies in the SI window.
    for (const auto& [settings, loss] :
         {std::pair("TddConfig=2 ControlRepetitions=1", 130.0),
          std::pair("TddConfig=0 ControlPeriod=1 Strict=false", 141.0),
          std::pair("TddConfig=5", 153.0)})
    {
        Rig rig(Text(REL13, EXACT, "Access=Connected Prbs=25 DrxCycle=1280ms ", settings), 2);
        rig.AddCe({loss}, 8);
        for (uint32_t ue = 0; ue < 8; ++ue)
        {
            rig.Send(2000 + 3000 * ue, DOWNLINK, ue);
        }
        EXPECT_EQ(Text(settings, ": ", rig.Run(30000).Count(Fate::Delivered)),
                  Text(settings, ": 8"));
    }
}

} // namespace

} // namespace ns3::mtc::test

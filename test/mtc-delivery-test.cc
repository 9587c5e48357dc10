// SPDX-License-Identifier: GPL-2.0-only

// What gets through, how fast, and why the rest does not.

#include "mtc-test-rig.h"

#include "ns3/mtc-clock.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-delivery", SYSTEM);

double
SaturatedMbps(const std::string& settings, Direction direction)
{
    Rig rig(settings);
    rig.Offer(rig.AddNormal({100}), direction, 0.2, 1500);
    return rig.Run(1000).DeliveredBytes(direction) * 8 / 1e6;
}

MTC_PROFILES_TEST(ASaturatedPhoneMatchesNs3Lte)
{
    // ns-3's lte was measured at 35.2 Mbit/s. Its blocks are those of one control symbol, and three
    // leave 120 of 144 elements.
    EXPECT_NEAR(SaturatedMbps("Cfi=1", DOWNLINK), 35.2, 0.05 * 35.2);
    EXPECT_NEAR(SaturatedMbps("", DOWNLINK), 35.2 * 120 / 144, 0.1 * 35.2);
    // 45 PRBs of 144 elements at 16QAM and a code rate from 0.8 to 0.93.
    EXPECT_NEAR(SaturatedMbps("", UPLINK),
                45 * 144 * 4 * 0.865 / 1000,
                45 * 144 * 4 * 0.065 / 1000);
}

MTC_PROFILES_TEST(ACeUeDeliversWhereANormalUeCannot)
{
    Rig rig;
    NetDeviceContainer ues = rig.AddNormal({155});
    ues.Add(rig.AddCe({155}));
    rig.Offer(ues, UPLINK, 2000, 50, 20000);
    rig.Offer(ues, DOWNLINK, 2000, 50, 20000);
    const Log log = rig.Run(25000);
    EXPECT_EQ(log.DeliveredBytes(UPLINK, 1), 500);
    EXPECT_EQ(log.DeliveredBytes(DOWNLINK, 1), 500);
    EXPECT_EQ(log.Count(DropCause::OutOfCoverage), 20);
}

MTC_PROFILES_TEST(TheAirTooStopsANormalUeThatIsLetIn)
{
    Rig rig("NormalMaxLoss=200 SrAttempts=4");
    rig.AddNormal({ByProfile(155.0, 157.0), 170}, 2); // The eNB of Rel13 has 2 dB less noise.
    rig.Send(1, UPLINK, 0, 50);
    rig.Send(1, UPLINK, 1, 50);
    rig.Send(1, DOWNLINK, 1, 10);
    const Log log = rig.Run(20000);
    EXPECT_EQ(log.Count(Fate::Dropped), 3);
    EXPECT_EQ(log.Of(Content::Sr, 1).size(), 4U);
    EXPECT_GT(log.Count(DropCause::NoGrant), 0);
    EXPECT_GT(log.Count(DropCause::Retries), 0);
}

MTC_PROFILES_TEST(AttemptsAreCounted)
{
    Rig rig("NormalMaxLoss=250 HarqAttempts=3 BearerAttempts=2");
    rig.AddNormal({200});
    rig.Send(1, DOWNLINK, 0, 1);
    const Log log = rig.Run(1000);
    const auto attempts = Join(log.Of(Content::DlGrant), " ", [](const auto& t) {
        return Text(t.attempt, '@', t.span.first);
    });
    EXPECT_EQ(attempts, "1@1 2@9 3@17 1@25 2@33 3@41");
    EXPECT_EQ(log.Count(Outcome::Unheard), 6);
    EXPECT_EQ(log.Count(DropCause::Retries), 1);
}

MTC_PROFILES_TEST(HarqCombines)
{
    // The smallest block on one PRB, 4 subframes at -15.6 dB and two antennas: an Eb/N0 of -4 dB,
    // below any code's limit.
    Rig rig(CONNECTED + "EnbNoiseFigure=5 DataRepetitions=4 HarqAttempts=16");
    rig.Offer(rig.AddCe({155}), UPLINK, 5000, 1, 50000);
    const Log log = rig.Run(60000);
    for (const auto& data : log.On(PhyChannel::Pusch))
    {
        EXPECT(!data.decoded || log.Find(data.causeId)->attempt > 2);
    }
    EXPECT_EQ(log.Count(Fate::Delivered), 10);
}

MTC_PROFILES_TEST(TheEnbLearnsOfUplinkDataOnlyByRequestAndReport)
{
    const auto blocks = [](const std::string& settings) {
        Rig rig(EXACT + settings);
        rig.AddNormal({100});
        rig.Send(1, UPLINK, 0, 1000);
        const Log log = rig.Run(1000);
        EXPECT_EQ(log.Of(Content::Sr).size(), 1U);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        return Join(log.On(PhyChannel::Pusch), " ", [](const auto& t) {
            return Text(t.span.first);
        });
    };
    // The scheduling request goes in subframe 10 and its grant in 14. A small block carries the
    // buffer status report in 18, the next grant comes in 22, and the rest goes in 26.
    EXPECT_EQ(blocks(""), "18 26");
    EXPECT_EQ(blocks("FirstGrantBytes=1007"), "18");
}

MTC_PROFILES_TEST(AnAcknowledgementRidesOnThePusch)
{
    Rig rig(EXACT);
    rig.AddNormal({100});
    rig.Send(1, UPLINK, 0);
    rig.Send(14, DOWNLINK, 0);
    const Log log = rig.Run(100);
    EXPECT_EQ(log.Exchange(Content::DlGrant), "pdcch 0, pdsch 0, pusch 4");
    EXPECT_EQ(log.Of(Content::DlGrant).size(), 1U);
}

MTC_PROFILES_TEST(ABusyDownlinkDoesNotSilenceRequests)
{
    Rig rig(EXACT);
    rig.Offer(rig.AddNormal({100}), DOWNLINK, 0.2, 1500);
    rig.Send(51, UPLINK, 0);
    EXPECT_EQ(rig.Run(70).DeliveredBytes(UPLINK), 10);
}

MTC_PROFILES_TEST(QueuesAreBounded)
{
    Rig rig(CONNECTED + "NormalQueueBytes=510 CeQueueBytes=204");
    rig.AddNormal({100});
    rig.AddCe({140});
    for (int i = 0; i < 10; ++i)
    {
        rig.Send(1, DOWNLINK, 0, 100);
        rig.Send(1, UPLINK, 1, 100);
    }
    const Log log = rig.Run(1000);
    EXPECT_EQ(log.DeliveredBytes(DOWNLINK), 500);
    EXPECT_EQ(log.DeliveredBytes(UPLINK), 200);
    EXPECT_EQ(log.Count(DropCause::QueueFull), 13);
}

MTC_TEST(APhoneWithNoGoodPlaceIsServedAllTheSame)
{
    // Its own EPDCCH takes PRBs that it needs; or only subframe 0, which the PBCH half fills, is
    // open.
    for (const auto& [settings, loss] :
         {std::pair("ControlMonitoring=Epdcch EnbTxPower=30", 140.0),
          {"PbchSubframes=1,2,3,4,5,6,7,8,9 PbchCollision=Drop", 120.0}})
    {
        Rig rig(Text("Prbs=6 MeasurementError=0 ", settings));
        rig.AddNormal({loss});
        for (uint32_t bytes = 1; bytes <= 10; ++bytes)
        {
            rig.Send(1000 * bytes, DOWNLINK, 0, bytes);
        }
        const Log log = rig.Run(11000);
        EXPECT_EQ(log.queuedPackets, 0U);
        EXPECT_GT(log.Count(Fate::Delivered), 4);
    }
}

MTC_PROFILES_TEST(RequestsBackOffToTenSecondsAtMost)
{
    Rig rig(CONNECTED + LAX +
            "CeLevelLoss=250,250,250,250 ControlRepetitions=512 AckRepetitions=1 SrAttempts=20");
    rig.AddCe({240});
    rig.Send(1, UPLINK, 0);
    const Transmissions requests = rig.Run(100000).Of(Content::Sr);
    EXPECT_GT(requests.size(), 10);
    for (size_t i = 1; i < requests.size(); ++i)
    {
        EXPECT_LT(requests[i].span.first - requests[i - 1].span.first, 10240 + 11);
    }
}

MTC_PROFILES_TEST(ACellRunsOutOfRntis)
{
    // 0x003D to 0xFFF3 are 65,463.
    Rig rig(CONNECTED);
    rig.AddCe({130}, 65464);
    rig.Send(1, DOWNLINK, 65462);
    rig.Send(1, DOWNLINK, 65463);
    const Log log = rig.Run(100);
    EXPECT_EQ(log.Of(Content::DlGrant).at(0).rnti, 0xFFF3);
    EXPECT_EQ(log.Count(DropCause::CellFull), 1);
}

MTC_PROFILES_TEST(PacketsMayComeBeforeTheStartAndUesAfterIt)
{
    Rig rig("SrPeriod=80");
    const Ptr<NetDevice> early = rig.AddCe({140}).Get(0);
    early->Send(Create<Packet>(7), rig.cells.Get(0)->GetAddress(), 1);
    rig.cells.Get(0)->Send(Create<Packet>(8), early->GetAddress(), 1);
    At(100, [&] {
        rig.AddCe({150}).Get(0)->Send(Create<Packet>(20), rig.cells.Get(0)->GetAddress(), 1);
    });
    const Log log = rig.Run(1000);
    EXPECT_EQ(log.DeliveredBytes(UPLINK), 27);
    EXPECT_EQ(log.DeliveredBytes(DOWNLINK), 8);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Cell reselection, paging and cell search of idle devices.

#include "mtc-test-road.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-mobility-rules.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-reselection", SYSTEM);

const std::string IDLE = " Access=RandomAccess ";

Db
Ramp(int cell, double x)
{
    return cell == 0 ? 130 : 130 - std::min(x, 20.0);
}

/// The cells that sent a paging message.
std::string
PagingCells(const Log& log)
{
    return Join(log.Of(Content::Paging), "", [](const auto& t) { return Text(t.cellId); });
}

MTC_PROFILES_TEST(ReselectionComesWhenTheNeighbourHasBeenBetterForTReselection)
{
    // A hysteresis of 4 dB takes 4 s at 1 dB/s, and 2 s follow.
    Road road(IDLE + "Sleep=Drx QHyst=4 TReselection=2s", 2);
    road.SetLoss(Ramp);
    road.Drive(true, 0, 1);
    const Log log = road.Run(10000);
    EXPECT_EQ(CourseOf(log), "reselection 0>1");
    EXPECT_EQ(SubframeOf(log.mobility.at(0)), 6000);
    EXPECT(log.transmissions.empty());
}

MTC_PROFILES_TEST(AListeningDeviceKeepsItsCellWithinTheHysteresisAndASleepingOneTakesTheBest)
{
    for (const auto& [sleep, cell] : {std::pair("Drx", 0U), {"Psm", 1U}})
    {
        Road road(Text(IDLE, "Sleep=", sleep), 2);
        road.SetLoss(Ramp);
        road.Drive(true, 0, 1);
        road.Send(3000, UPLINK, 0);
        const Log log = road.Run(5000);
        EXPECT_EQ(log.On(PhyChannel::Prach).at(0).cellId, cell);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
    }
}

MTC_PROFILES_TEST(ADeviceInEdrxTakesTheBestCellWhenItWakes)
{
    Road road(IDLE + "Sleep=Edrx EdrxCycle=20.48s PagingWindow=1.28s QHyst=24", 2);
    road.SetLoss(Ramp);
    road.Drive(true, 0, 1);
    EXPECT_EQ(CourseOf(road.Run(45000)), "selection 0>1");
}

MTC_PROFILES_TEST(FrequentConnectionsDoNotKeepADeviceInAFarCell)
{
    for (double speed : {0.0, 1.0})
    {
        Road road(IDLE + "Sleep=Drx TReselection=3s", 2);
        road.SetLoss([](int cell, double) { return cell == 0 ? 135 : 140; });
        road.Offer(road.Drive(true, 0, speed), UPLINK, 700, 20);
        Road::SetAt(5000, road.cells.Get(1), "AntennaGain", "20");
        const Log log = road.Run(12000);
        EXPECT_EQ(log.On(PhyChannel::Prach).back().cellId, 1U);
        EXPECT_LT(log.mobility.back().timeS, 5 + 0.7 + 3 + 0.7);
    }
}

MTC_TEST(OnlyMovingDevicesThatListenCostEvents)
{
    const auto events = [](const char* sleep, double speed) {
        Road road(Text(REL13, "Sleep=", sleep), 2);
        road.Drive(true, 0, speed);
        road.Drive(false, 0);
        return road.Run(128000).events;
    };
    const uint64_t atRest = events("Psm", 0);
    EXPECT_LT(atRest, 20);
    EXPECT_EQ(events("Psm", 1), atRest);
    EXPECT_EQ(events("Drx", 0), atRest);
    // One for each paging occasion.
    EXPECT_EQ(events("Drx", 1), atRest + 100);
}

MTC_PROFILES_TEST(PagingFindsADeviceThatHasMovedWithinItsTrackingArea)
{
    for (const auto& [sleep, event] :
         {std::pair("Sleep=Drx", "reselection"), {"Sleep=Edrx EdrxCycle=10.24s", "selection"}})
    {
        Road road(IDLE + "Release=Hint " + sleep, 4);
        road.Give(road.cells.Get(3), "TrackingArea=7");
        road.Drive(true, 0, 10);
        road.Send(1000, DOWNLINK, 0);
        road.Send(180000, DOWNLINK, 0);
        road.Send(200000, DOWNLINK, 0);
        const Log log = road.Run(215000);
        EXPECT_EQ(CourseOf(log), Text(event, " 0>1, ", event, " 1>2"));
        // Only the second packet finds the device away from its last cell.
        EXPECT_EQ(PagingCells(log), "00122");
        EXPECT_EQ(log.Count(Fate::Delivered), 3);
    }
}

MTC_PROFILES_TEST(ADeviceReportsANewTrackingAreaAndIsPagedThere)
{
    Road road(IDLE + "Sleep=Drx Release=Hint", 2);
    road.Give(road.cells.Get(1), "TrackingArea=7");
    road.Drive(true, 0, 10);
    road.Send(90000, DOWNLINK, 0);
    const Log log = road.Run(100000);
    EXPECT_EQ(CourseOf(log), "reselection 0>1, tracking_area_update 1");
    EXPECT_EQ(log.Count(AccessStep::Succeeded), 2);
    EXPECT_EQ(PagingCells(log), "1");
    EXPECT_EQ(log.Count(Fate::Delivered), 1);
}

MTC_PROFILES_TEST(ADeviceThatWasCarriedAwayIsFoundWhenItIsPaged)
{
    for (const char* area : {"TrackingArea=0", "TrackingArea=7"})
    {
        Road road(IDLE + "Sleep=Drx", 2);
        road.Give(road.cells.Get(1), area);
        const Ptr<Node> node = road.Drive(true, 0).Get(0)->GetNode();
        At(1000, [=] { node->GetObject<MobilityModel>()->SetPosition({1000, 0, 1.5}); });
        road.Send(5000, DOWNLINK, 0);
        const Log log = road.Run(9000);
        EXPECT_EQ(log.Count(Fate::Delivered), 1);
        EXPECT_EQ(log.On(PhyChannel::Prach).at(0).cellId, 1U);
    }
}

/// The downlink blocks of a report in cell 1 by a device that was last in cell 0, and the wait for
/// message 4.
std::pair<size_t, Subframe>
ResumeInAnotherCell(const std::string& settings, bool isLastCellOff)
{
    Road road(REL13 + (EXACT + settings), 2);
    road.SetLoss(Ramp);
    road.Offer(road.Drive(true, 0, 1), UPLINK, 1e9, 10);
    Road::SetAt(9000, road.cells.Get(0), "Powered", isLastCellOff ? "false" : "true");
    road.Send(10000, UPLINK, 0);
    const Log log = road.Run(15000);
    EXPECT_EQ(log.Count(Fate::Delivered), 1);
    return {log.On(PhyChannel::Pdsch).size(),
            log.Of(Content::Msg4).at(0).span.first - log.Of(Content::Msg3).at(0).span.last};
}

MTC_TEST(TheStoredContextFollowsTheDeviceUnlessItsCellHasLostIt)
{
    // The response, RRCConnectionResume and the release; or a set-up and a reconfiguration in place
    // of the second.
    const auto [blocks, wait] = ResumeInAnotherCell("X2Delay=0", false);
    EXPECT_EQ(blocks, 3U);
    EXPECT_NEAR(ResumeInAnotherCell("X2Delay=20ms", false).second - wait, 40, 2);
    EXPECT_EQ(ResumeInAnotherCell("X2Delay=0", true).first, 4U);
}

MTC_TEST(ASlowFetchOfTheContextDoesNotOutlastTheContentionTimer)
{
    EXPECT_GT(ResumeInAnotherCell("X2Delay=1s", false).first, 2);
}

MTC_TEST(SearchesBackOffByDoubling)
{
    // At 100, 102, 106, 114, 124, 134 and so on.
    SearchSchedule searches{100, 2, 10};
    EXPECT_EQ(searches.Next(0), 100);
    EXPECT_EQ(searches.Next(103), 106);
    EXPECT_EQ(searches.Next(115), 124);
    EXPECT_EQ(searches.Next(1000), 1004);
    EXPECT_EQ(searches.CountBefore(100), 0);
    EXPECT_EQ(searches.CountBefore(114), 3);
    EXPECT_EQ(searches.CountBefore(135), 6);
}

/// The time for which a device at 175 dB has its receiver on in an hour.
double
ReceivingOutOfCoverage(const std::string& settings, double speed)
{
    Road road(REL13 + settings + " Sleep=Psm", 1);
    road.SetLoss([](int, double) { return 175; });
    const auto ue = StaticCast<MtcUeNetDevice>(road.Drive(true, 0, speed).Get(0));
    const Log log = road.Run(3600000 - 1);
    EXPECT(speed > 0 || log.events < 10);
    return ue->GetEnergy().receiveS;
}

MTC_TEST(ADeviceOutOfCoveragePaysForEachSearch)
{
    // One search a minute makes 60. From 2 s to 10 min there are 10 up to 1,022 s, and then 4.
    const double each = ReceivingOutOfCoverage("SearchBackoff=1min MaxSearchBackoff=1min", 1) / 60;
    EXPECT_GT(each, 0.05);
    EXPECT_NEAR(ReceivingOutOfCoverage("", 1), 14 * each, 1e-9);
    EXPECT_NEAR(ReceivingOutOfCoverage("StaticCellSearch=true", 0), 14 * each, 1e-9);
    EXPECT_EQ(ReceivingOutOfCoverage("", 0), 0);
}

MTC_PROFILES_TEST(ADeviceFindsCoverageAtItsNextSearch)
{
    Road road(IDLE + "Sleep=Drx PagingCycle=320ms", 1);
    road.SetLoss([](int, double x) { return x > 10 && x < 30 ? 180 : 130; });
    road.Drive(true, 0, 1);
    road.Send(20000, DOWNLINK, 0);
    road.Send(45000, DOWNLINK, 0);
    const Log log = road.Run(50000);
    EXPECT_EQ(CourseOf(log), "coverage_lost 0, coverage_found 0");
    // It searches 2, 6, 14 and 30 s after the loss.
    EXPECT_NEAR(*log.mobility.at(1).interruptionS, 30, 1e-9);
    EXPECT_EQ(log.Count(DropCause::OutOfCoverage), 1);
    EXPECT_EQ(log.Count(Fate::Delivered), 1);
}

MTC_PROFILES_TEST(AnAccessMovesToAnotherCellWhenItsOwnGoesOff)
{
    Road road(IDLE, 2);
    road.Drive(true, 300);
    road.Send(1000, UPLINK, 0);
    Road::SetAt(1001, road.cells.Get(0), "Powered", "false");
    const Log log = road.Run(5000);
    EXPECT_EQ(CourseOf(log), "selection 0>1");
    EXPECT_EQ(log.Count(Fate::Delivered), 1);
}

} // namespace

} // namespace ns3::mtc::test

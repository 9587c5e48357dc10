// SPDX-License-Identifier: GPL-2.0-only

// The places of cells and UEs in a results file, and their mobility there and on the screen.

#include "mtc-test-case.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-helper.h"
#include "ns3/mtc-sqlite.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/system-path.h"

#include <filesystem>
#include <sstream>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-database", SYSTEM);

/// A network that is recorded in a temporary file.
class Recorded
{
  public:
    Recorded()
    {
        std::filesystem::create_directories(m_folder);
    }

    ~Recorded()
    {
        Simulator::Destroy();
        std::error_code ignored;
        std::filesystem::remove_all(m_folder, ignored);
    }

    void Start(MtcDetail detail = MtcDetail::Packets)
    {
        recorder = mtc.EnableSqlite(m_folder + "/run.db", detail);
        mtc.Start();
    }

    void Run()
    {
        Start();
        recorder->Finish(Seconds(1));
    }

    void Simulate(const Time& end)
    {
        Start();
        Simulator::Stop(end);
        Simulator::Run();
        recorder->Finish(end);
    }

    std::string Screen() const
    {
        std::ostringstream out;
        recorder->Print(out);
        return out.str();
    }

    int64_t Count(const std::string& rows) const
    {
        return Sqlite(m_folder + "/run.db").QueryInteger("SELECT count(*) FROM " + rows);
    }

    MtcHelper mtc;
    Ptr<MtcRecorder> recorder;

  private:
    std::string m_folder{SystemPath::MakeTemporaryDirectoryName()};
};

Ptr<Node>
NodeAt(const Vector& position)
{
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

MTC_TEST(AzimuthsGoClockwiseFromNorth)
{
    const std::vector<std::pair<double, double>> azimuthOfOrientation =
        {{0, 90}, {90, 0}, {120, 330}, {180, 270}, {-90, 180}, {-270, 0}, {90.5, 359.5}};
    Recorded run;
    const Ptr<Node> site = NodeAt({0, 0, 30});
    for (const auto& [orientation, azimuth] : azimuthOfOrientation)
    {
        const auto antenna = CreateObject<CosineAntennaModel>();
        antenna->SetAttribute("Orientation", DoubleValue(orientation));
        run.mtc.InstallEnbs(site).Get(0)->SetAttribute("Antenna", PointerValue(antenna));
    }
    run.mtc.InstallEnbs(site).Get(0)->SetAttribute(
        "Antenna",
        PointerValue(CreateObject<IsotropicAntennaModel>()));
    run.mtc.InstallEnbs(site);
    run.Run();
    int id = 0;
    for (const auto& [orientation, azimuth] : azimuthOfOrientation)
    {
        EXPECT_EQ(run.Count(Text("cells WHERE cell_id = ", id++, " AND azimuth_deg = ", azimuth)),
                  1);
    }
    EXPECT_EQ(run.Count("cells WHERE cell_id >= 7 AND azimuth_deg IS NULL"), 2);
}

MTC_TEST(AnOriginGivesDegrees)
{
    // At the equator of WGS 84 a degree is 110,574.3 m northward and 111,319.5 m eastward.
    Recorded run;
    run.mtc.SetOrigin({0, 179.995});
    run.mtc.InstallEnbs(NodeAt({0, 1105.743, 25}))
        .Get(0)
        ->SetAttribute("Name", StringValue("Hill"));
    run.mtc.InstallCeUes(NodeAt({1113.195, 0, 1.5}));
    run.mtc.InstallCeUes(CreateObject<Node>(), {140});
    run.Run();
    EXPECT_EQ(
        run.Count("cells WHERE name = 'Hill' AND x_m = 0 AND y_m = 1105.743 AND height_m = 25 "
                  "AND abs(latitude - 0.01) < 1e-7 AND abs(longitude - 179.995) < 1e-7"),
        1);
    EXPECT_EQ(
        run.Count(
            "ues WHERE ue_id = 0 AND abs(latitude) < 1e-7 AND abs(longitude + 179.995) < 1e-7"),
        1);
    EXPECT_EQ(run.Count("ues WHERE ue_id = 1 AND coalesce(latitude, longitude) IS NULL"), 1);
}

MTC_TEST(ACellWithoutAPositionHasOnlyAName)
{
    Recorded run;
    run.mtc.SetOrigin({52, 5});
    run.mtc.InstallEnbs(CreateObject<Node>());
    run.Run();
    EXPECT_EQ(run.Count("cells WHERE name = 'cell0' AND "
                        "coalesce(x_m, y_m, height_m, azimuth_deg, latitude, longitude) IS NULL"),
              1);
}

MTC_TEST(InterruptionsAreSummedUpAfterTheWarmUp)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeContainer(3));
    run.Start(MtcDetail::Summary);
    run.recorder->SetWindow(Seconds(10), Seconds(20));
    const auto report =
        [&](MobilityEvent event, double timeS, double interruptionS, bool isPingPong) {
            MtcMobility record{event, timeS, 1, 0};
            record.interruptionS = interruptionS;
            record.isPingPong = isPingPong;
            run.mtc.GetChannel()->Report(record);
        };
    report(MobilityEvent::Handover, 9.999, 100, true);
    for (int i = 1; i <= 40; ++i)
    {
        report(MobilityEvent::Handover, 10, i / 100.0, i % 10 == 0);
    }
    for (int i = 0; i < 19; ++i)
    {
        report(MobilityEvent::Reconnection, 25, 1.5, false);
    }
    run.recorder->Finish(Seconds(30));

    // The median is the 20th of the 40, and the 95th percentile is the 38th.
    EXPECT_EQ(
        run.Count("mobility_summary WHERE kind = 'normal' AND event = 'handover' AND "
                  "count = 40 AND ping_pongs = 4 AND abs(interruption_p50_s - 0.2) < 1e-4 AND "
                  "abs(interruption_p95_s - 0.38) < 2e-4 AND interruption_max_s = 0.4"),
        1);
    EXPECT_EQ(run.Count("mobility_summary WHERE event = 'reconnection' AND count = 19 AND "
                        "interruption_p50_s = 1.5 AND interruption_p95_s IS NULL"),
              1);
    EXPECT_EQ(run.Count("mobility"), 0);
    EXPECT_EQ(run.Count("counters WHERE name LIKE 'mobility%'"), 3);
    EXPECT_EQ(run.Count("counters WHERE cell_id = 1 AND name = 'mobility_ping_pong' AND value = 5"),
              1);
    EXPECT_EQ(run.recorder->GetTally()
                  .Totals(run.mtc.GetChannel()->GetRules(), 3)
                  .at("mobility_handover"),
              41u);
    EXPECT_CONTAINS(run.Screen(), "40         4     0.200     0.380     0.400\n");
}

MTC_TEST(EachRecordOfMobilityIsARow)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeContainer(3));
    run.Start();
    const Ptr<MtcChannel> channel = run.mtc.GetChannel();
    channel->Report(MtcMobility{MobilityEvent::Handover, 0.25, 2, 7, 1, true, 3, 0.5, true, -4, 9});
    // These are more than one transaction holds.
    for (int i = 0; i < 50010; ++i)
    {
        channel->Report(MtcMobility{MobilityEvent::CellOff, 0.75, 0});
    }
    run.recorder->Finish(Seconds(1));
    EXPECT_EQ(run.Count("mobility WHERE (event_id, time_s, event, ue_id, cell_id, from_cell_id, "
                        "ce_level, interruption_s, ping_pong, x_m, y_m) = "
                        "(1, 0.25, 'handover', 7, 2, 1, 3, 0.5, 1, -4, 9)"),
              1);
    EXPECT_EQ(run.Count("mobility WHERE event = 'cell_off' AND event_id BETWEEN 2 AND 50011 AND "
                        "coalesce(ue_id, from_cell_id, ce_level, interruption_s, x_m) IS NULL"),
              50010);
    EXPECT_EQ(run.Count("mobility_summary WHERE kind = 'cell' AND interruption_max_s IS NULL"), 1);
}

MTC_TEST(ADroppedPacketNeedNotNameAUe)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeContainer(1));
    run.Start();
    MtcPacket record{1, UINT32_MAX, 20};
    run.mtc.GetChannel()->Drop({record, Create<Packet>(20), 0}, DropCause::NoRoute);
    run.recorder->Finish(Seconds(1));
    EXPECT_EQ(run.Count("packets WHERE ue_id IS NULL AND drop_cause = 'no_route'"), 1);
    EXPECT_EQ(run.Count("summary WHERE offered != 0 OR dropped != 0 OR pending != 0"), 0);
    EXPECT_EQ(run.Count("class_summary"), 0);
    EXPECT_CONTAINS(run.Screen(), "Dropped: no_route 1\n");
}

MTC_TEST(ABatteryCountsAtTheFirstLevelOfAUeThatLeavesCoverage)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeAt({0, 0, 30}));
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition({100, 0, 1.5});
    mobility->SetVelocity({300, 0, 0});
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    run.mtc.InstallTraffic(run.mtc.InstallCeUes(node), {UPLINK, Seconds(5), 32, Seconds(600)});
    run.Simulate(Seconds(600));

    const Tally& tally = run.recorder->GetTally();
    // Its packets count under the last level that it had.
    EXPECT_GT(tally.Of(true, CE_LEVELS - 1, UPLINK).dropped, 100);
    EXPECT_EQ(tally.Of(true, NO_LEVEL, UPLINK).offered, 0u);
    EXPECT_EQ(tally.Ues(true, 0), 1u);
    EXPECT(tally.BatteryYears(0));
    EXPECT(!tally.BatteryYears(NO_LEVEL));
    EXPECT_EQ(run.Count("ues WHERE ce_level = 0 AND x_m = 100 AND battery_years > 0"), 1);
    EXPECT_CONTAINS(run.Screen(), "count at their first CE level");
}

MTC_TEST(TheBatteryOfARemovedUeCoversItsOwnTime)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeContainer(1));
    const NetDeviceContainer ues = run.mtc.InstallCeUes(NodeContainer(1), {130});
    run.mtc.InstallTraffic(ues, {UPLINK, Seconds(10), 32, Seconds(100)});
    After(Seconds(50), [&] { DynamicCast<MtcUeNetDevice>(ues.Get(0))->Remove(); });
    run.Simulate(Seconds(100));

    // The battery holds 5 Wh, and the mean power is that of the first 50 s.
    EXPECT_EQ(run.Count("ues WHERE abs(battery_years * 365.25 * 86400 / "
                        "(5 * 3600 / (energy_j / 50)) - 1) < 0.001"),
              1);
    EXPECT_EQ(run.recorder->GetTally().ByClass().at({0, true}).majority, 1);
    EXPECT(run.recorder->GetTally().BatteryYears(0));
    EXPECT_EQ(run.Count("mobility WHERE event = 'removal' AND time_s = 50"), 1);
}

MTC_TEST(ARemovalInTheDrainLeavesTheEnergyOfTheWindow)
{
    Recorded run;
    run.mtc.InstallEnbs(NodeContainer(1));
    run.mtc.Set("Sleep", StringValue("Psm"));
    const NetDeviceContainer ues = run.mtc.InstallCeUes(NodeContainer(1), {170});
    After(Seconds(80), [&] { DynamicCast<MtcUeNetDevice>(ues.Get(0))->Remove(); });
    run.Start();
    run.recorder->SetWindow(Seconds(0), Seconds(60));
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    run.recorder->Finish(Seconds(100));

    // The UE sleeps at 15 microwatts, and energy is taken at the end of the window.
    EXPECT_EQ(run.Count("ues WHERE abs(energy_j - 60 * 15e-6) < 1e-9"), 1);
    EXPECT_EQ(run.Count("mobility WHERE event = 'removal'"), 1);
}

} // namespace
} // namespace ns3::mtc::test

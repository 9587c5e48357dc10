// SPDX-License-Identifier: GPL-2.0-only

// The places of cells and UEs in a results file.

#include "mtc-test-case.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/cosine-antenna-model.h"
#include "ns3/double.h"
#include "ns3/isotropic-antenna-model.h"
#include "ns3/mtc-helper.h"
#include "ns3/mtc-sqlite.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/system-path.h"

#include <filesystem>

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

    void Run()
    {
        const Ptr<MtcRecorder> recorder = mtc.EnableSqlite(m_folder + "/run.db");
        mtc.Start();
        recorder->Finish(Seconds(1));
    }

    int64_t Count(const std::string& rows) const
    {
        return Sqlite(m_folder + "/run.db").QueryInteger("SELECT count(*) FROM " + rows);
    }

    MtcHelper mtc;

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

} // namespace
} // namespace ns3::mtc::test

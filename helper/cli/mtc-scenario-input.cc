// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario-input.h"

#include "mtc-scenario.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-positions.h"

#include <algorithm>
#include <iomanip>

namespace ns3::mtc
{

namespace
{

/// A device this far from every site is hardly served.
constexpr double FAR_M = 10e3;
/// LTE's timing advance ends here (TS 36.213 4.2.3).
constexpr double MAX_RANGE_M = 100e3;

std::string
Described(const GeoPosition& place)
{
    return Text(std::fixed,
                std::setprecision(4),
                "latitude ",
                place.latitude,
                ", longitude ",
                place.longitude);
}

/// The distance to the nearest site, or to any that is within `enough`.
double
DistanceToSites(const std::vector<Vector>& sites, double x, double y, double enough)
{
    double squared = INFINITY;
    for (auto site = sites.begin(); site != sites.end() && squared > enough * enough; ++site)
    {
        squared = std::min(squared, (site->x - x) * (site->x - x) + (site->y - y) * (site->y - y));
    }
    return std::sqrt(squared);
}

/// Empty if no device is in degrees.
std::optional<GeoPosition>
MiddleOfDevices(const std::vector<MtcListedDevice>& devices)
{
    std::vector<GeoPosition> places;
    for (const MtcListedDevice& device : devices)
    {
        if (device.place)
        {
            places.push_back(*device.place);
        }
    }
    return places.empty() ? std::nullopt : std::optional(MiddleOf(places));
}

class Loader
{
  public:
    Loader(ScenarioInput& input, MtcScenario& scenario, MtcInputReport& report)
        : m_input(input),
          m_scenario(scenario),
          m_report(report)
    {
    }

    void LoadSites()
    {
        const MtcScenario& s = m_scenario;
        const std::vector<MtcListedSite> sites = ReadMtcSites(
            {s.sites, s.siteColumns, s.siteCrs.empty() ? s.crs : s.siteCrs, s.siteFilter},
            m_report);
        const MtcSiteLayout& layout =
            m_input.layout.emplace(sites, s.deployment, s.siteRange, s.siteDistance);
        m_input.origin = layout.GetOrigin();
        const auto heightless =
            std::count_if(sites.begin(), sites.end(), [](const MtcListedSite& site) {
                return !site.heightM;
            });
        if (heightless > 0)
        {
            Note(s.sites,
                 ": no height for ",
                 Counted(heightless, "row"),
                 ", taken as ",
                 s.deployment.SiteHeight(),
                 " m.");
        }
        // Beyond this, distances on the plane are more than 0.5% off.
        constexpr double FLAT_M = 900e3;
        const std::vector<Vector>& positions = layout.GetPositions();
        const auto stray = std::count_if(positions.begin(), positions.end(), [](const Vector& p) {
            return std::hypot(p.x, p.y) > FLAT_M;
        });
        if (m_input.origin && stray > 0)
        {
            Warn(s.sites,
                 " has ",
                 Counted(stray, "row"),
                 " more than 900 km from its middle at ",
                 Described(*m_input.origin),
                 ": check their coordinates, as distances are distorted there");
        }
    }

    void LoadDevices()
    {
        const MtcScenario& s = m_scenario;
        std::vector<MtcListedDevice>& devices = m_input.devices;
        devices =
            ReadMtcDevices({s.devices, s.columns, s.crs}, m_report, m_input.origin.has_value());
        SetCount(devices.size(), s.devices + " has");

        const auto middle = MiddleOfDevices(devices);
        const bool inMetres =
            std::any_of(devices.begin(), devices.end(), [](const MtcListedDevice& d) {
                return d.xM.has_value();
            });
        Require(!m_input.layout || (m_input.origin ? !inMetres : !middle),
                m_input.origin ? s.sites : s.devices,
                " has places on the Earth, and ",
                m_input.origin ? s.devices : s.sites,
                " has local metres: give both in degrees, or name the system of the metres with ",
                m_input.origin ? "--crs" : "--siteCrs");
        if (middle && !m_input.origin)
        {
            m_input.origin = middle;
            Note("There is no --sites, so the grid of ",
                 Counted(s.cells, "cell"),
                 " is centred on the devices, at ",
                 Described(*middle),
                 ".");
        }
        const LocalPlane plane(m_input.origin.value_or(GeoPosition()));
        for (MtcListedDevice& device : devices)
        {
            if (device.place)
            {
                const Vector position = plane.ToMetres(*device.place);
                device.xM = position.x;
                device.yM = position.y;
            }
        }
        CheckDistances(middle);
    }

    void LoadPackets()
    {
        MtcScenario& s = m_scenario;
        MtcPacketTrace trace = ReadMtcPackets({s.packets, s.packetColumns}, m_report);
        m_input.packets = std::move(trace.packets);
        const Time last = NanoSeconds(m_input.packets.back().nanoseconds);
        if (trace.names.empty())
        {
            DealOutPackets();
        }
        else if (s.devices.empty())
        {
            SetCount(trace.names.size(), s.packets + " names");
            m_input.names = std::move(trace.names);
        }
        else
        {
            MatchPackets(trace.names);
        }
        FillInSizes();

        // Ten phones at their default rates would make a trace of a week take hours.
        s.normalUes = s.IsGiven("normalUes") ? s.normalUes : 0;
        s.ulPeriod = s.IsGiven("ulPeriod") || s.IsGiven("traffic") ? s.ulPeriod : Time();
        s.duration = s.IsGiven("duration") ? s.duration
                                           : Min(Seconds(double(last.GetMilliSeconds() / 1000 + 1)),
                                                 Seconds(10 * YEAR_S));
        Note("With --packets, the run has --duration=",
             FormatReal(SecondsOf(s.duration)),
             "s --ulPeriod=",
             FormatReal(SecondsOf(s.ulPeriod)),
             "s --normalUes=",
             s.normalUes,
             ".");
        const auto late =
            std::count_if(m_input.packets.begin(),
                          m_input.packets.end(),
                          [end = s.duration.GetNanoSeconds()](const MtcTracedPacket& p) {
                              return p.nanoseconds >= end;
                          });
        if (late > 0)
        {
            Warn("duration=",
                 FormatReal(SecondsOf(s.duration)),
                 "s leaves out the last ",
                 Counted(late, "packet"),
                 " of ",
                 s.packets);
        }
    }

    void ReportDeviceDefaults()
    {
        const MtcScenario& s = m_scenario;
        const auto without = [this](std::optional<double> MtcListedDevice::*field) {
            return size_t(std::count_if(m_input.devices.begin(),
                                        m_input.devices.end(),
                                        [&](const MtcListedDevice& d) {
                                            return !(d.*field) &&
                                                   (field != &MtcListedDevice::extraLossDb ||
                                                    !d.couplingLossDb);
                                        }));
        };
        if (const size_t count = without(&MtcListedDevice::extraLossDb); count > 0)
        {
            Note(s.devices,
                 ": no extra_loss_db for ",
                 Counted(count, "device"),
                 ", taken ",
                 s.extraLossIndoor ? "from the deployment's buildings."
                 : s.extraLoss != 0
                     ? Text("as ", s.extraLoss, " dB.")
                     : "as 0 dB, which is outdoors. --extraLoss takes dB or Indoor.");
        }
        std::vector<std::string> defaults;
        const auto add = [&](const char* column, auto field, const std::string& value) {
            if (const size_t count = without(field); count > 0)
            {
                defaults.push_back(Text(column, ' ', value, " for ", Counted(count, "device")));
            }
        };
        const bool isMar = s.traffic == MtcTraffic::Mar;
        const bool hasDownlink =
            !s.dlPeriod.IsZero() || without(&MtcListedDevice::dlPeriodS) < m_input.devices.size();
        add("ul_period_s",
            &MtcListedDevice::ulPeriodS,
            isMar ? "of Mar" : FormatReal(SecondsOf(s.ulPeriod)));
        add("ul_bytes", &MtcListedDevice::ulBytes, isMar ? "of Mar" : Text(s.ulBytes));
        add("dl_period_s", &MtcListedDevice::dlPeriodS, FormatReal(SecondsOf(s.dlPeriod)));
        if (hasDownlink)
        {
            add("dl_bytes", &MtcListedDevice::dlBytes, Text(s.dlBytes));
        }
        if (!defaults.empty())
        {
            Note(s.devices, ": the flags give ", Join(defaults, ", ", Text<std::string>), ".");
        }
    }

    void WarnOfIdleFlags()
    {
        const MtcScenario& s = m_scenario;
        const Options flags = m_scenario.Describe();
        const auto needs = [&](const char* flag, bool isMet, const char* condition) {
            const std::string value = flags.Find(flag)->format();
            if (!isMet && value != MtcScenario().Describe().Find(flag)->format())
            {
                Warn(flag, "=", value, " has no effect ", condition);
            }
        };
        for (const char* flag : {"siteColumns", "siteCrs", "siteFilter", "siteRange"})
        {
            needs(flag, !s.sites.empty(), "without --sites");
        }
        needs("columns",
              !s.devices.empty(),
              "without --devices; the other files have --siteColumns and --packetColumns");
        needs("extraLoss",
              !s.devices.empty(),
              "without --devices: generated devices are in the deployment's buildings");
        needs("crs", !s.devices.empty() || !s.sites.empty(), "without --devices or --sites");
        const bool isMar = s.traffic == MtcTraffic::Mar;
        needs("ulBytes",
              !isMar || !s.packets.empty(),
              "with --traffic=Mar, which has sizes of its own");
        needs("replyBytes",
              s.replyPercent == AUTO ? isMar : s.replyPercent > 0,
              "without --replyPercent");
        const bool anyIsPlaced = (s.ceUes > 0 && s.couplingLoss.empty()) ||
                                 (s.normalUes > 0 && s.normalCouplingLoss.empty());
        for (const char* flag : {"shadowing", "pathLoss", "frequency"})
        {
            needs(flag, anyIsPlaced, "where every UE is given its coupling loss");
        }
        needs("packetColumns", !s.packets.empty(), "without --packets");
        needs("cells", s.sites.empty(), "beside --sites, which gives the cells");
        needs("siteDistance",
              !m_input.layout || m_input.layout->GetSiteDistance() == s.siteDistance,
              "beside --sites, which gives the distances");
    }

    void ReportArea()
    {
        const MtcScenario& s = m_scenario;
        const int generated = (s.normalCouplingLoss.empty() ? s.normalUes : 0) +
                              (s.devices.empty() && s.couplingLoss.empty() ? s.ceUes : 0);
        if (generated > 0)
        {
            Note("The sites serve ",
                 std::fixed,
                 std::setprecision(2),
                 m_input.layout->GetArea().Size() / 1e6,
                 " km², with ",
                 Counted(generated, "generated UE"),
                 " spread over it, up to --siteRange=",
                 FormatReal(s.siteRange),
                 " m from a site.");
        }
    }

  private:
    template <typename... Parts>
    void Note(const Parts&... parts)
    {
        m_report.notes.push_back(Text(parts...));
    }

    template <typename... Parts>
    void Warn(const Parts&... parts)
    {
        m_report.warnings.push_back(Text(parts...));
    }

    void SetCount(size_t devices, const std::string& source)
    {
        if (m_scenario.IsGiven("ceUes") && size_t(m_scenario.ceUes) != devices)
        {
            Warn("ceUes=",
                 m_scenario.ceUes,
                 " is ignored, since ",
                 source,
                 " ",
                 Counted(devices, "device"));
        }
        m_scenario.ceUes = int(devices);
    }

    /// Why all devices are far from the sites. `middle` is that of the devices, if they have
    /// places.
    std::string CauseOfDistance(const std::vector<Vector>& sites,
                                const std::optional<GeoPosition>& middle) const
    {
        if (!middle)
        {
            return m_input.layout ? "the two files seem to measure from different origins"
                                  : "x_m and y_m count from the middle site, and projected "
                                    "coordinates need --crs";
        }
        if (!m_input.layout)
        {
            return "give their sites with --sites";
        }
        const auto fits = [&](const GeoPosition& place) {
            const Vector position = LocalPlane(*m_input.origin).ToMetres(place);
            return std::abs(place.latitude) <= 90 &&
                   DistanceToSites(sites, position.x, position.y, 0) < MAX_RANGE_M;
        };
        const auto [latitude, longitude] = *middle;
        return Text(fits(*middle) ? "the files seem to be of different places"
                    : fits({longitude, latitude})
                        ? "latitude and longitude seem swapped in one of the files, which "
                          "--columns or --siteColumns can mend"
                    : fits({-latitude, longitude}) || fits({latitude, -longitude}) ||
                            fits({-latitude, -longitude})
                        ? "one of the files seems to lack the minus sign of south or west"
                        : "the files are of different places, or one has the wrong --crs",
                    ". The devices are near ",
                    Described(*middle),
                    ", and the sites near ",
                    Described(*m_input.origin));
    }

    void CheckDistances(const std::optional<GeoPosition>& middle)
    {
        const MtcScenario& s = m_scenario;
        const std::vector<Vector> sites = m_input.layout
                                              ? m_input.layout->GetPositions()
                                              : MtcHexGrid(s.cells, s.siteDistance).GetPositions();
        // A grid that was asked to be wide has its devices far from the sites.
        const double far = m_input.layout ? FAR_M : std::max(FAR_M, s.siteDistance);
        RowCount farOnes;
        size_t placed = 0;
        double nearest = INFINITY;
        double furthest = 0;
        for (const MtcListedDevice& device : m_input.devices)
        {
            const double distance =
                device.xM ? DistanceToSites(sites, *device.xM, *device.yM, far) : 0;
            placed += device.xM.has_value();
            if (distance > far)
            {
                farOnes.Add(device.line);
                nearest = std::min(nearest, distance);
                furthest = std::max(furthest, distance);
            }
        }
        if (farOnes.Count() > 0 && farOnes.Count() == placed)
        {
            const std::string message = Text("all devices of ",
                                             s.devices,
                                             " are far from every site, the nearest ",
                                             std::lround(nearest / 1000),
                                             " km: ",
                                             CauseOfDistance(sites, middle));
            Require(!m_input.layout || nearest <= MAX_RANGE_M, message);
            Warn(message);
        }
        else if (farOnes.Count() > 0)
        {
            Warn(s.devices,
                 " has ",
                 Counted(farOnes.Count(), "device"),
                 " more than ",
                 far / 1000,
                 " km from every site, in ",
                 farOnes.Places(m_input.devices[0].isFeature ? "feature" : "line"),
                 furthest > 10 * MAX_RANGE_M
                     ? Text(": the furthest is ",
                            std::lround(furthest / 1000),
                            " km away, so check for swapped or missing coordinates")
                 : m_input.layout ? ""
                                  : ": give more --cells, or their sites with --sites");
        }
    }

    void DealOutPackets()
    {
        MtcScenario& s = m_scenario;
        s.ceUes = s.IsGiven("ceUes") || !s.devices.empty() ? s.ceUes : 1;
        Require(s.ceUes > 0,
                "ceUes=0 leaves no device for the packets of ",
                s.packets,
                ": use at least 1");
        // The turns go by draw key, so that the order of the device file does not matter.
        std::vector<std::pair<uint64_t, uint32_t>> turns;
        for (uint32_t i = 0; i < uint32_t(s.ceUes); ++i)
        {
            turns.emplace_back(s.devices.empty() ? 0 : m_input.devices[i].drawKey, i);
        }
        std::sort(turns.begin(), turns.end());
        for (size_t i = 0; i < m_input.packets.size(); ++i)
        {
            m_input.packets[i].device = turns[i % turns.size()].second;
        }
        Note(s.packets,
             ": no column names a device, so the packets go in turn to ",
             Counted(s.ceUes, "device"),
             s.devices.empty() ? ". --ceUes sets that number." : ".");
    }

    void MatchPackets(const std::vector<std::string>& names)
    {
        const MtcScenario& s = m_scenario;
        constexpr uint32_t UNLISTED = UINT32_MAX;
        std::vector<uint32_t> indexOf(names.size(), UNLISTED);
        for (uint32_t i = 0; i < m_input.devices.size(); ++i)
        {
            const MtcListedDevice& device = m_input.devices[i];
            const auto name = std::lower_bound(names.begin(), names.end(), device.name);
            if (name != names.end() && *name == device.name &&
                std::exchange(indexOf[name - names.begin()], i) != UNLISTED)
            {
                Raise(Text(s.packets,
                           " has packets of ",
                           Quoted(*name),
                           ", and ",
                           s.devices,
                           " has several devices of that name: choose a column of unique names "
                           "with --columns=name=TITLE"));
            }
        }
        std::vector<MtcTracedPacket>& packets = m_input.packets;
        const size_t all = packets.size();
        for (MtcTracedPacket& packet : packets)
        {
            packet.device = indexOf[packet.device];
        }
        packets.erase(std::remove_if(packets.begin(),
                                     packets.end(),
                                     [](const MtcTracedPacket& p) { return p.device == UNLISTED; }),
                      packets.end());
        Require(!packets.empty(),
                "no device of ",
                s.packets,
                ", such as ",
                Quoted(names[0]),
                ", is in ",
                s.devices,
                ": choose the names with --columns=name=TITLE, or deal the packets out in turn "
                "with --packetColumns=name=");
        if (packets.size() < all)
        {
            Warn(s.packets,
                 ": skipped ",
                 Counted(all - packets.size(), "packet"),
                 " of ",
                 Counted(std::count(indexOf.begin(), indexOf.end(), UNLISTED), "device"),
                 " that ",
                 s.devices,
                 " does not have, such as ",
                 Quoted(
                     names[std::find(indexOf.begin(), indexOf.end(), UNLISTED) - indexOf.begin()]));
        }
    }

    void FillInSizes()
    {
        const MtcScenario& s = m_scenario;
        const MtcListedDevice unlisted;
        size_t count = 0;
        for (MtcTracedPacket& packet : m_input.packets)
        {
            if (packet.bytes == 0)
            {
                const MtcListedDevice& device =
                    s.devices.empty() ? unlisted : m_input.devices[packet.device];
                packet.bytes =
                    uint16_t(packet.direction == UPLINK ? device.ulBytes.value_or(s.ulBytes)
                                                        : device.dlBytes.value_or(s.dlBytes));
                ++count;
            }
        }
        if (count > 0)
        {
            Note(s.packets,
                 ": no size for ",
                 Counted(count, "packet"),
                 ", taken from ",
                 s.devices.empty() ? "" : "the device's row, or from ",
                 "--ulBytes=",
                 s.ulBytes,
                 " and --dlBytes=",
                 s.dlBytes,
                 ".");
        }
    }

    ScenarioInput& m_input;
    MtcScenario& m_scenario;
    MtcInputReport& m_report;
};

} // namespace

ScenarioInput::ScenarioInput(MtcScenario& scenario, MtcInputReport& report)
{
    Loader loader(*this, scenario, report);
    if (!scenario.sites.empty())
    {
        loader.LoadSites();
    }
    if (!scenario.devices.empty())
    {
        loader.LoadDevices();
    }
    if (!scenario.packets.empty())
    {
        loader.LoadPackets();
    }
    if (!scenario.devices.empty())
    {
        loader.ReportDeviceDefaults();
    }
    if (layout)
    {
        loader.ReportArea();
    }
    loader.WarnOfIdleFlags();
}

} // namespace ns3::mtc

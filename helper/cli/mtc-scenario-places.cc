// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario-places.h"

#include "mtc-scenario.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-positions.h"

#include <algorithm>
#include <iomanip>

namespace ns3::mtc
{

namespace
{

/// A device this far from every site is unlikely to be in coverage, m.
constexpr double FAR_M = 10e3;
/// The greatest distance that LTE's timing advance can compensate, m (TS 36.213 4.2.3).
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

/// The distance in metres to the nearest site. The search stops early at a site within `enough`.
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

/// The median latitude and longitude of the devices, or nothing if none is given in degrees.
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

/// The likely reason why all devices are far from the sites, for a message. `middle` is the median
/// position of the devices, and is empty if they are in local metres.
std::string
CauseOfDistance(const ScenarioInput& input,
                const std::vector<Vector>& sites,
                const std::optional<GeoPosition>& middle)
{
    if (!middle)
    {
        return input.layout ? "the two files seem to measure from different origins"
                            : "x_m and y_m count from the middle site, and projected "
                              "coordinates need --crs";
    }
    if (!input.layout)
    {
        return "give their sites with --sites";
    }
    const auto fits = [&](const GeoPosition& place) {
        const Vector position = LocalPlane(*input.origin).ToMetres(place);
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
                Described(*input.origin));
}

/// Warns of devices that are far from every site. It is an error if all devices are beyond the
/// range of the timing advance from the listed sites.
void
CheckDistances(const ScenarioInput& input,
               const MtcScenario& s,
               const std::optional<GeoPosition>& middle,
               MtcInputReport& report)
{
    const std::vector<Vector> sites = input.layout
                                          ? input.layout->GetPositions()
                                          : MtcHexGrid(s.cells, s.siteDistance).GetPositions();
    // On a grid with a large site distance, it is normal for devices to be far from the sites.
    const double far = input.layout ? FAR_M : std::max(FAR_M, s.siteDistance);
    RowCount farOnes;
    size_t placed = 0;
    double nearest = INFINITY;
    double furthest = 0;
    for (const MtcListedDevice& device : input.devices)
    {
        const double distance = device.xM ? DistanceToSites(sites, *device.xM, *device.yM, far) : 0;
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
                                         CauseOfDistance(input, sites, middle));
        Require(!input.layout || nearest <= MAX_RANGE_M, message);
        AddWarning(report, message);
    }
    else if (farOnes.Count() > 0)
    {
        AddWarning(report,
                   s.devices,
                   " has ",
                   Counted(farOnes.Count(), "device"),
                   " more than ",
                   far / 1000,
                   " km from every site, in ",
                   farOnes.Places(input.devices[0].isFeature ? "feature" : "line"),
                   furthest > 10 * MAX_RANGE_M
                       ? Text(": the furthest is ",
                              std::lround(furthest / 1000),
                              " km away, so check for swapped or missing coordinates")
                   : input.layout ? ""
                                  : ": give more --cells, or their sites with --sites");
    }
}

} // namespace

void
LoadSites(ScenarioInput& input, const MtcScenario& s, MtcInputReport& report)
{
    const std::vector<MtcListedSite> sites =
        ReadMtcSites({s.sites, s.siteColumns, s.siteCrs.empty() ? s.crs : s.siteCrs, s.siteFilter},
                     report);
    const MtcSiteLayout& layout =
        input.layout.emplace(sites, s.deployment, s.siteRange, s.siteDistance);
    input.origin = layout.GetOrigin();
    const auto heightless = std::count_if(sites.begin(),
                                          sites.end(),
                                          [](const MtcListedSite& site) { return !site.heightM; });
    if (heightless > 0)
    {
        AddNote(report,
                s.sites,
                ": no height for ",
                Counted(heightless, "row"),
                ", taken as ",
                s.deployment.SiteHeight(),
                " m.");
    }
    // Further than this from the origin, distances on the local plane are more than 0.5% off.
    constexpr double FLAT_M = 900e3;
    const std::vector<Vector>& positions = layout.GetPositions();
    const auto stray = std::count_if(positions.begin(), positions.end(), [](const Vector& p) {
        return std::hypot(p.x, p.y) > FLAT_M;
    });
    if (input.origin && stray > 0)
    {
        AddWarning(report,
                   s.sites,
                   " has ",
                   Counted(stray, "row"),
                   " more than 900 km from its middle at ",
                   Described(*input.origin),
                   ": check their coordinates, as distances are distorted there");
    }
}

void
LoadDevices(ScenarioInput& input, MtcScenario& s, MtcInputReport& report)
{
    std::vector<MtcListedDevice>& devices = input.devices;
    devices = ReadMtcDevices({s.devices, s.columns, s.crs}, report, input.origin.has_value());
    SetCeUeCount(s, devices.size(), s.devices + " has", report);

    const auto middle = MiddleOfDevices(devices);
    const bool inMetres = std::any_of(devices.begin(), devices.end(), [](const MtcListedDevice& d) {
        return d.xM.has_value();
    });
    Require(!input.layout || (input.origin ? !inMetres : !middle),
            input.origin ? s.sites : s.devices,
            " has places on the Earth, and ",
            input.origin ? s.devices : s.sites,
            " has local metres: give both in degrees, or name the system of the metres with ",
            input.origin ? "--crs" : "--siteCrs");
    if (middle && !input.origin)
    {
        input.origin = middle;
        AddNote(report,
                "There is no --sites, so the grid of ",
                Counted(s.cells, "cell"),
                " is centred on the devices, at ",
                Described(*middle),
                ".");
    }
    const LocalPlane plane(input.origin.value_or(GeoPosition()));
    for (MtcListedDevice& device : devices)
    {
        if (device.place)
        {
            const Vector position = plane.ToMetres(*device.place);
            device.xM = position.x;
            device.yM = position.y;
        }
    }
    CheckDistances(input, s, middle, report);
}

} // namespace ns3::mtc

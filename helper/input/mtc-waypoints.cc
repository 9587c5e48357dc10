// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-waypoints.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

using namespace mtc;

namespace
{

std::string
SecondsText(int64_t nanoseconds)
{
    return FormatReal(double(nanoseconds) / 1e9) + " s";
}

const char*
KindOf(const TimeOrigin& origin)
{
    return origin.clock == TimeOrigin::Calendar    ? "dates"
           : origin.clock == TimeOrigin::TimeOfDay ? "times of day"
                                                   : "plain numbers";
}

/// By how much `a` is later than `b`, in the readings of their dates that are closest.
int64_t
Difference(const TimeOrigin& a, const TimeOrigin& b)
{
    constexpr double CENTURY = 100 * YEAR_S * 1e9;
    auto least = int64_t(CENTURY);
    for (int64_t ofA : a.readings)
    {
        for (int64_t ofB : b.readings)
        {
            if (std::abs(double(ofA) - double(ofB)) < std::abs(double(least)))
            {
                least = ofA - ofB;
            }
        }
    }
    return least;
}

} // namespace

void
AlignMtcWaypoints(std::vector<MtcListedDevice>& devices,
                  const MtcPacketTrace& trace,
                  MtcInputReport& report)
{
    const auto moving = std::find_if(devices.begin(), devices.end(), [](const MtcListedDevice& d) {
        return d.waypoints.origin != nullptr;
    });
    if (moving == devices.end() || trace.packets.empty() ||
        trace.origin.clock == TimeOrigin::None ||
        moving->waypoints.origin->clock == TimeOrigin::None)
    {
        return;
    }
    const TimeOrigin own = *moving->waypoints.origin;
    if (own.clock != trace.origin.clock)
    {
        report.warnings.push_back(
            Text("the waypoints have ",
                 KindOf(own),
                 " and the packets ",
                 KindOf(trace.origin),
                 ", so each file has a time zero of its own: write the times of both alike"));
        return;
    }
    if (own.hasZone != trace.origin.hasZone)
    {
        report.warnings.push_back(Text(
            "only the times of the ",
            own.hasZone ? "waypoints" : "packets",
            " have a zone, so the others are taken as UTC: write the times of both files alike"));
    }
    const int64_t shift = Difference(own, trace.origin);
    const auto origin = std::make_shared<TimeOrigin>(trace.origin);
    int64_t first = INT64_MAX;
    int64_t last = INT64_MIN;
    for (MtcListedDevice& device : devices)
    {
        for (MtcListedWaypoint& point : device.waypoints.points)
        {
            point.nanoseconds += shift;
            first = std::min(first, point.nanoseconds);
            last = std::max(last, point.nanoseconds);
        }
        device.waypoints.origin = device.waypoints.origin ? origin : nullptr;
    }
    const std::string span =
        Text("the waypoints are from ", SecondsText(first), " to ", SecondsText(last));
    if (last < 0 || first > trace.packets.back().nanoseconds)
    {
        report.warnings.push_back(
            Text("the packets are from 0 s to ",
                 SecondsText(trace.packets.back().nanoseconds),
                 " and ",
                 span,
                 ", so no device moves while it sends: check the times of both files"));
        return;
    }
    report.notes.push_back("Time zero is that of the first packet, so " + span + ".");
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-waypoint-mobility-model.h"

#include "mtc-deployment.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcWaypointMobilityModel);

namespace
{

Vector
Scaled(const Vector& v, double factor)
{
    return {v.x * factor, v.y * factor, v.z * factor};
}

} // namespace

TypeId
MtcWaypointMobilityModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcWaypointMobilityModel")
                            .SetParent<MobilityModel>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcWaypointMobilityModel>();
    return tid;
}

MtcWaypointMobilityModel::~MtcWaypointMobilityModel()
{
    m_departure.Cancel();
}

void
MtcWaypointMobilityModel::DoDispose()
{
    m_departure.Cancel();
    m_departure = {};
    MobilityModel::DoDispose();
}

void
MtcWaypointMobilityModel::Install(Ptr<Node> node,
                                  const MtcListedDevice& device,
                                  const std::optional<GeoPosition>& origin)
{
    Require(!node->GetObject<MobilityModel>(), "Install was given a node that has a position");
    Require(origin || !device.place,
            "Install was given a device in degrees and no origin: pass that of the sites");
    const LocalPlane plane(origin.value_or(GeoPosition()));
    const auto positionOf = [&](const std::optional<GeoPosition>& place, double xM, double yM) {
        const Vector ground = place ? plane.ToMetres(*place) : Vector(xM, yM, 0);
        return Vector(ground.x, ground.y, MtcDeployment::UE_HEIGHT);
    };
    std::vector<Point> points;
    points.reserve(device.waypoints.points.size());
    for (const MtcListedWaypoint& point : device.waypoints.points)
    {
        points.push_back({Simulator::Now().GetNanoSeconds() + point.nanoseconds,
                          positionOf(point.place, point.xM, point.yM)});
    }
    if (!points.empty())
    {
        const auto mobility = CreateObject<MtcWaypointMobilityModel>();
        mobility->SetWaypoints(std::move(points));
        node->AggregateObject(mobility);
    }
    else if (device.place || device.xM)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(
            positionOf(device.place, device.xM.value_or(0), device.yM.value_or(0)));
        node->AggregateObject(mobility);
    }
}

void
MtcWaypointMobilityModel::SetWaypoints(std::vector<Point> points)
{
    const auto isOutOfOrder = [](const Point& a, const Point& b) {
        return a.nanoseconds >= b.nanoseconds;
    };
    Require(!points.empty() &&
                std::adjacent_find(points.begin(), points.end(), isOutOfOrder) == points.end(),
            "SetWaypoints needs at least one waypoint, and times that rise");
    m_points = std::move(points);
    NotifyDeparture();
}

Ptr<MobilityModel>
MtcWaypointMobilityModel::Copy() const
{
    const auto copy = CreateObject<MtcWaypointMobilityModel>();
    copy->SetWaypoints(m_points);
    return copy;
}

MtcWaypointMobilityModel::Iterator
MtcWaypointMobilityModel::Next() const
{
    return std::upper_bound(m_points.begin(),
                            m_points.end(),
                            Simulator::Now().GetNanoSeconds(),
                            [](int64_t now, const Point& p) { return now < p.nanoseconds; });
}

Vector
MtcWaypointMobilityModel::DoGetPosition() const
{
    const auto to = Next();
    if (to == m_points.begin() || to == m_points.end())
    {
        return to == m_points.begin() ? to->position : m_points.back().position;
    }
    const Point& from = to[-1];
    const double share = double(Simulator::Now().GetNanoSeconds() - from.nanoseconds) /
                         double(to->nanoseconds - from.nanoseconds);
    return from.position + Scaled(to->position - from.position, share);
}

void
MtcWaypointMobilityModel::DoSetPosition(const Vector& position)
{
    const Vector before = DoGetPosition();
    for (Point& point : m_points)
    {
        point.position = position + (point.position - before);
    }
    NotifyCourseChange();
}

Vector
MtcWaypointMobilityModel::DoGetVelocity() const
{
    const auto to = Next();
    if (to == m_points.begin() || to == m_points.end())
    {
        return {};
    }
    const Point& from = to[-1];
    return Scaled(to->position - from.position, 1e9 / double(to->nanoseconds - from.nanoseconds));
}

void
MtcWaypointMobilityModel::NotifyDeparture()
{
    m_departure.Cancel();
    const auto restsUntil = [this](Iterator point) {
        return point == m_points.begin() ||
               CalculateDistance(point[-1].position, point->position) == 0;
    };
    for (auto point = Next(); m_points.end() - point > 1; ++point)
    {
        if (restsUntil(point) && !restsUntil(point + 1))
        {
            m_departure = After(NanoSeconds(point->nanoseconds) - Simulator::Now(),
                                [this] { NotifyDeparture(); });
            break;
        }
    }
    NotifyCourseChange();
}

} // namespace ns3

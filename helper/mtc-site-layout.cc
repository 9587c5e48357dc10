// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-site-layout.h"

#include "mtc-placements.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-positions.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

namespace
{

std::optional<GeoPosition>
OriginOf(const std::vector<MtcListedSite>& sites)
{
    Require(!sites.empty(), "a layout needs at least one site");
    std::vector<GeoPosition> places;
    for (const MtcListedSite& site : sites)
    {
        Require(site.place.has_value() == sites[0].place.has_value(),
                "some sites are in degrees and some in metres: use one");
        places.push_back(site.place.value_or(GeoPosition()));
    }
    return sites[0].place ? std::optional(MiddleOf(places)) : std::nullopt;
}

std::vector<Vector>
PositionsOf(const std::vector<MtcListedSite>& sites,
            const std::optional<GeoPosition>& origin,
            double defaultHeight)
{
    std::vector<Vector> positions;
    for (const MtcListedSite& site : sites)
    {
        positions.push_back(origin ? LocalPlane(*origin).ToMetres(*site.place)
                                   : Vector(site.xM, site.yM, 0));
        positions.back().z = site.heightM.value_or(defaultHeight);
    }
    return positions;
}

double
GroundDistance(const Vector& a, const Vector& b)
{
    return std::hypot(a.x - b.x, a.y - b.y);
}

std::optional<double>
MedianSiteDistance(const std::vector<Vector>& positions)
{
    // The antennas of one site may stand on different corners of a roof.
    constexpr double SAME_SITE = 30;
    std::vector<double> distances;
    for (const Vector& position : positions)
    {
        double nearest = INFINITY;
        for (const Vector& other : positions)
        {
            const double distance = GroundDistance(position, other);
            nearest = distance > SAME_SITE ? std::min(nearest, distance) : nearest;
        }
        distances.push_back(nearest);
    }
    std::sort(distances.begin(), distances.end());
    const double median = distances[distances.size() / 2];
    return std::isfinite(median) ? std::optional(median) : std::nullopt;
}

} // namespace

MtcSiteLayout::MtcSiteLayout(std::vector<MtcListedSite> sites,
                             const MtcDeployment& deployment,
                             double range,
                             double loneSiteDistance)
    : m_sites(std::move(sites)),
      m_deployment(deployment),
      m_origin(OriginOf(m_sites)),
      m_positions(PositionsOf(m_sites, m_origin, deployment.SiteHeight())),
      m_siteDistance(MedianSiteDistance(m_positions).value_or(loneSiteDistance)),
      // The margin around the outermost sites is the radius of a hexagonal site's area.
      m_area(m_positions, m_siteDistance / std::sqrt(3), range)
{
}

NetDeviceContainer
MtcSiteLayout::InstallEnbs(MtcHelper& helper) const
{
    if (m_origin)
    {
        helper.SetOrigin(*m_origin);
    }
    NetDeviceContainer cells;
    for (size_t i = 0; i < m_sites.size(); ++i)
    {
        const auto node = CreateObject<Node>();
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(m_positions[i]);
        node->AggregateObject(mobility);
        for (const std::optional<double>& azimuth : m_sites[i].Azimuths())
        {
            const Ptr<NetDevice> cell =
                m_deployment.InstallCell(helper, node, azimuth, m_siteDistance);
            cell->SetAttribute("Name", StringValue(m_sites[i].name));
            StaticCast<MtcNetDevice>(cell)->SetDrawKey(m_sites[i].drawKey);
            for (const auto& [name, text] : m_sites[i].settings ? *m_sites[i].settings : Given())
            {
                helper.Set(cell, name, StringValue(text));
            }
            cells.Add(cell);
        }
    }
    return cells;
}

void
MtcSiteLayout::Scatter(MtcHelper& helper, const NetDeviceContainer& ues, double speed) const
{
    const Motion motion = MotionAt(speed);
    helper.GetPlacements().Scatter(
        ues,
        [layout = *this](Draws draws) { return layout.DrawPosition(draws); },
        [&](Ptr<MtcUeNetDevice> ue, const Vector& at) {
            m_deployment.PlaceGenerated(helper, ue, at.x, at.y, motion);
        });
}

Motion
MtcSiteLayout::MotionAt(double speed) const
{
    const auto reach = [area = m_area](const Vector2D& from, const Vector2D& along) {
        return area.Reach(from, along);
    };
    return {speed, std::make_shared<Bounds>(Bounds{reach, m_siteDistance})};
}

Vector
MtcSiteLayout::DrawPosition(Draws draws) const
{
    constexpr int MOST_DRAWS = 20;
    const double least = m_deployment.MinDistance();
    Vector position;
    const auto isTooNear = [&](const Vector& site) {
        return std::abs(site.x - position.x) < least && GroundDistance(site, position) < least;
    };
    int draw = 0;
    do
    {
        position = m_area.Draw(draws.For(draw));
    } while (++draw < MOST_DRAWS && std::any_of(m_positions.begin(), m_positions.end(), isTooNear));
    return position;
}

} // namespace ns3

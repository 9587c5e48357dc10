// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-hex-grid.h"

#include "mtc-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"

namespace ns3
{

using namespace mtc;

namespace
{

int
CellsWithin(int rings)
{
    return 3 * (1 + 3 * rings * (rings + 1));
}

Vector
Turned(const Vector& v, double degrees)
{
    const auto turned = std::complex(v.x, v.y) * std::polar(1.0, degrees * M_PI / 180);
    return {turned.real(), turned.imag(), v.z};
}

void
Put(Ptr<Node> node, const Vector& position)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition(position);
    node->AggregateObject(model);
}

} // namespace

std::vector<int>
MtcHexGrid::CellCounts()
{
    std::vector<int> counts{1};
    for (int rings = 0; CellsWithin(rings) <= int(MAX_CELLS); ++rings)
    {
        counts.push_back(CellsWithin(rings));
    }
    return counts;
}

MtcHexGrid::MtcHexGrid(int cells, double siteDistance, const MtcDeployment& deployment)
    : m_cells(cells),
      m_siteDistance(siteDistance),
      m_deployment(deployment),
      m_sites{{0, 0, deployment.SiteHeight()}}
{
    const std::vector<int> counts = CellCounts();
    Require(std::count(counts.begin(), counts.end(), cells) == 1,
            "cells=",
            cells,
            " is not valid: use ",
            Join(counts, ", ", Text<int>));
    Require(siteDistance > 0,
            "siteDistance=",
            siteDistance,
            " is not valid: use a distance above 0");
    while (CellsWithin(m_rings) < cells)
    {
        ++m_rings;
        for (int n = 0; n < 6 * m_rings; ++n)
        {
            const int side = n / m_rings;
            m_sites.push_back(m_sites[0] +
                              Turned(Lattice(m_rings - n % m_rings, n % m_rings), 60 * side));
        }
    }
}

Vector
MtcHexGrid::Lattice(int i, int j) const
{
    return {m_siteDistance * (i + j / 2.0), m_siteDistance * j * std::sqrt(3) / 2, 0};
}

NetDeviceContainer
MtcHexGrid::InstallEnbs(MtcHelper& helper) const
{
    NetDeviceContainer cells;
    for (const Vector& site : m_sites)
    {
        const auto node = CreateObject<Node>();
        Put(node, site);
        for (int sector = 0; sector < std::min(m_cells, 3); ++sector)
        {
            // Each sector faces a neighbouring site, between two of that site's sectors.
            const auto azimuth = m_cells > 1 ? std::optional(90.0 - 120 * sector) : std::nullopt;
            cells.Add(m_deployment.InstallCell(helper, node, azimuth, m_siteDistance));
        }
    }
    std::vector<Vector> shifts;
    for (int side = 0; side < 6 && m_rings > 0; ++side)
    {
        shifts.push_back(Turned(Lattice(m_rings + 1, m_rings), 60 * side));
    }
    helper.SetWrapAround(shifts);
    return cells;
}

void
MtcHexGrid::Place(Ptr<NetDevice> ue, double xM, double yM)
{
    Put(ue->GetNode(), {xM, yM, MtcDeployment::UE_HEIGHT});
}

void
MtcHexGrid::Scatter(MtcHelper& helper, const NetDeviceContainer& ues, double speed) const
{
    const Motion motion = MotionAt(speed);
    helper.GetPlacements().Scatter(
        ues,
        [grid = *this](Draws draws) { return grid.DrawPosition(draws); },
        [&](Ptr<MtcUeNetDevice> ue, const Vector& at) {
            m_deployment.PlaceGenerated(helper, ue, at.x, at.y, motion);
        });
}

Motion
MtcHexGrid::MotionAt(double speed) const
{
    const auto reach = [grid = *this](const Vector2D& from, const Vector2D& along) {
        return grid.Reach(from, along);
    };
    return {speed, std::make_shared<Bounds>(Bounds{reach, m_siteDistance})};
}

double
MtcHexGrid::Reach(const Vector2D& from, const Vector2D& along) const
{
    const auto dot = [](const Vector& a, const Vector2D& b) { return a.x * b.x + a.y * b.y; };
    // The nearest site is at a corner of the rhombus of the lattice that holds the point.
    const double row = from.y / Lattice(0, 1).y;
    const double column = from.x / m_siteDistance - row / 2;
    if (!(std::abs(row) + std::abs(column) < 2 * m_rings + 2))
    {
        return 0;
    }
    int i = 0;
    int j = 0;
    double nearest = INFINITY;
    for (int corner = 0; corner < 4; ++corner)
    {
        const int cornerI = int(std::floor(column)) + corner % 2;
        const int cornerJ = int(std::floor(row)) + corner / 2;
        const double distance = CalculateDistance(Lattice(cornerI, cornerJ), {from.x, from.y, 0});
        if (distance < nearest)
        {
            std::tie(nearest, i, j) = std::tuple(distance, cornerI, cornerJ);
        }
    }
    // Follow the line from hexagon to hexagon, until it enters one that has no site.
    constexpr std::pair<int, int> NEIGHBOURS[] =
        {{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}};
    double reach = 0;
    while (std::max({std::abs(i), std::abs(j), std::abs(i + j)}) <= m_rings)
    {
        const Vector site = Lattice(i, j);
        const Vector2D fromSite(from.x - site.x, from.y - site.y);
        std::pair<int, int> next;
        reach = INFINITY;
        for (const auto& step : NEIGHBOURS)
        {
            const Vector normal = Lattice(step.first, step.second);
            if (const double closing = dot(normal, along); closing > 1e-9 * m_siteDistance)
            {
                const double toSide =
                    (m_siteDistance * m_siteDistance / 2 - dot(normal, fromSite)) / closing;
                next = toSide < reach ? step : next;
                reach = std::min(reach, toSide);
            }
        }
        if (std::isinf(reach))
        {
            return 0; // The direction is no number.
        }
        i += next.first;
        j += next.second;
    }
    return std::max(reach, 0.0);
}

Vector
MtcHexGrid::DrawPosition(Draws draws) const
{
    // A hexagon is three rhombuses.
    const Vector corner = Turned({m_siteDistance / std::sqrt(3), 0, 0}, 30);
    const Vector other = Turned(corner, 120);
    Vector inRhombus;
    // A position too near the mast is drawn again. The minimum distance is capped so that a very
    // small grid still has valid positions.
    const double nearest = std::min(m_deployment.MinDistance(), m_siteDistance / 4);
    Draws attempt = draws;
    do
    {
        const double a = attempt.For(0).Uniform();
        const double b = attempt.For(1).Uniform();
        inRhombus = {a * corner.x + b * other.x, a * corner.y + b * other.y, 0};
        attempt = attempt.For(4);
    } while (inRhombus.GetLength() < nearest);
    return m_sites[draws.For(2).Bits() % m_sites.size()] +
           Turned(inRhombus, double(draws.For(3).Bits() % 3 * 120));
}

} // namespace ns3

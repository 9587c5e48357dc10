// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-hex-grid.h"

#include "mtc-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/parabolic-antenna-model.h"
#include "ns3/pointer.h"

namespace ns3
{

using namespace mtc;

namespace
{

constexpr double SITE_HEIGHT = 30;
constexpr double UE_HEIGHT = 1.5;
/// 18 dBi in a sector, and an assumed 11 dBi all round, each less 3 dB of cable.
constexpr Db SECTOR_GAIN = 15;
constexpr Db OMNI_GAIN = 8;
constexpr Db CE_ANTENNA_LOSS = 4;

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

/// The outer wall, and the greater of the inner walls and the depth.
Db
BuildingLoss(Draws draws)
{
    const double kind = draws.For(0).Uniform();
    const Db outer = kind < 0.25  ? draws.For(1).Uniform(4, 11)
                     : kind < 0.9 ? draws.For(1).Uniform(11, 19)
                                  : draws.For(1).Uniform(19, 23);
    const int walls = int(draws.For(2).Uniform() / 0.85 * 3); // 3 for 15%, else 0 to 2 alike
    return outer + std::max(walls * draws.For(3).Uniform(4, 10), 0.6 * draws.For(4).Uniform(0, 15));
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

MtcHexGrid::MtcHexGrid(int cells, double siteDistance)
    : m_cells(cells),
      m_siteDistance(siteDistance),
      m_sites{{0, 0, SITE_HEIGHT}}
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
            const Ptr<NetDevice> cell = helper.InstallEnbs(node).Get(0);
            cell->SetAttribute("AntennaGain", DoubleValue(m_cells == 1 ? OMNI_GAIN : SECTOR_GAIN));
            if (m_cells > 1)
            {
                // Each sector faces a neighbouring site, between two of that site's sectors.
                const auto antenna =
                    CreateObjectWithAttributes<ParabolicAntennaModel>("Beamwidth",
                                                                      DoubleValue(65),
                                                                      "MaxAttenuation",
                                                                      DoubleValue(20),
                                                                      "Orientation",
                                                                      DoubleValue(120 * sector));
                cell->SetAttribute("Antenna", PointerValue(antenna));
            }
            cells.Add(cell);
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
    Put(ue->GetNode(), {xM, yM, UE_HEIGHT});
}

void
MtcHexGrid::Scatter(MtcHelper& helper, const NetDeviceContainer& ues) const
{
    const Draws all = helper.GetChannel()->GetDraws();
    const Vector corner = Turned({m_siteDistance / std::sqrt(3), 0, 0}, 30);
    const Vector other = Turned(corner, 120);
    for (auto device = ues.Begin(); device != ues.End(); ++device)
    {
        const auto ue = DynamicCast<MtcUeNetDevice>(*device);
        Require(ue && !ue->GetNode()->GetObject<MobilityModel>(),
                "Scatter was given a device that is not a UE, or has a position");
        // A hexagon is three rhombuses.
        const Draws draws = ue->OwnDraws(all.For(Purpose::Position));
        const double a = draws.For(0).Uniform();
        const double b = draws.For(1).Uniform();
        const Vector inRhombus(a * corner.x + b * other.x,
                               a * corner.y + b * other.y,
                               UE_HEIGHT - SITE_HEIGHT);
        Put(ue->GetNode(),
            m_sites[draws.For(2).Bits() % m_sites.size()] +
                Turned(inRhombus, double(draws.For(3).Bits() % 3 * 120)));
        if (ue->IsCe())
        {
            MtcUeNetDevice::Traits traits = ue->GetTraits();
            traits.extraLoss =
                CE_ANTENNA_LOSS + BuildingLoss(ue->OwnDraws(all.For(Purpose::BuildingLoss)));
            ue->SetTraits(traits);
        }
    }
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-coupling.h"

#include "ns3/antenna-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-error.h"
#include "ns3/propagation-loss-model.h"

#include <algorithm>
#include <utility>

namespace ns3::mtc
{

namespace
{

constexpr size_t RECENT_UES = 8192;

/// 120.9 + 37.6 log10(km): an urban cell at 900 MHz (TR 45.820).
Ptr<PropagationLossModel>
UrbanPathLoss()
{
    const auto model = CreateObject<LogDistancePropagationLossModel>();
    model->SetPathLossExponent(3.76);
    model->SetReference(1, 120.9 - 3 * 37.6);
    return model;
}

bool
Same(const Vector& a, const Vector& b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

double
GroundSquared(const Vector& a, const Vector& b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

} // namespace

struct Coupling::Cell
{
    Ptr<MobilityModel> mobility;
    Ptr<AntennaModel> antenna;
    Db gain;
    Vector position;
    size_t site; ///< The first cell at this position
};

Coupling::Coupling()
    : m_pathLoss(UrbanPathLoss()),
      m_image(CreateObject<ConstantPositionMobilityModel>())
{
}

Coupling::~Coupling() = default;

void
Coupling::SetPathLoss(Ptr<PropagationLossModel> model)
{
    m_pathLoss = model;
}

void
Coupling::SetShadowing(Db deviation)
{
    m_shadowing = deviation;
}

void
Coupling::SetWrapAround(const std::vector<Vector>& shifts)
{
    m_shifts = shifts;
}

int64_t
Coupling::AssignStreams(int64_t stream)
{
    return m_pathLoss->AssignStreams(stream);
}

void
Coupling::AddCell(Ptr<MobilityModel> mobility, Ptr<AntennaModel> antenna, Db gain)
{
    const Vector position = mobility ? mobility->GetPosition() : Vector();
    const auto twin = std::find_if(m_cells.begin(), m_cells.end(), [&](const Cell& cell) {
        return Same(cell.position, position);
    });
    m_cells.push_back({mobility, antenna, gain, position, size_t(twin - m_cells.begin())});
}

const CellGains&
Coupling::GainsOf(uint32_t ueId, const Whereabouts& ue)
{
    m_recent.resize(RECENT_UES);
    Entry& entry = m_recent[ueId % RECENT_UES];
    const Vector position = ue.mobility->GetPosition();
    if (!entry.gains || entry.ueId != ueId || !Same(entry.position, position))
    {
        entry = {ueId, position, std::make_shared<std::vector<double>>(Compute(ue, position))};
    }
    return entry.gains;
}

std::vector<double>
Coupling::Compute(const Whereabouts& ue, const Vector& position)
{
    const double common = m_shadowing > 0 ? ue.shadowing.Normal() : 0;
    std::vector<double> gains;
    gains.reserve(m_cells.size());
    size_t site = m_cells.size();
    Db siteGain = 0;
    Angles towardsUe(0, 0);
    for (const Cell& cell : m_cells)
    {
        Require(bool(cell.mobility),
                "cell ",
                gains.size(),
                " has no position: give its node a MobilityModel, or every UE a CouplingLoss");
        if (std::exchange(site, cell.site) != cell.site)
        {
            Vector seen = cell.position;
            for (const Vector& shift : m_shifts)
            {
                const Vector moved = cell.position + shift;
                seen =
                    GroundSquared(moved, position) < GroundSquared(seen, position) ? moved : seen;
            }
            m_image->SetPosition(seen);
            siteGain = m_pathLoss->CalcRxPower(0,
                                               Same(seen, cell.position) ? cell.mobility : m_image,
                                               ue.mobility) -
                       ue.extraLoss;
            if (m_shadowing > 0)
            {
                siteGain +=
                    m_shadowing * M_SQRT1_2 * (common + ue.shadowing.For(1 + site).Normal());
            }
            towardsUe = Same(position, seen) ? Angles(0, 0) : Angles(position, seen);
        }
        gains.push_back(
            FromDb(siteGain + cell.gain + (cell.antenna ? cell.antenna->GetGainDb(towardsUe) : 0)));
    }
    return gains;
}

} // namespace ns3::mtc

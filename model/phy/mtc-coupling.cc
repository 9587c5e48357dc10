// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-coupling.h"

#include "mtc-column-antenna-model.h"
#include "mtc-path-loss.h"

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

/// The values for Draws::For() of a link's draws. The normal draw of the shadowing uses 0.
enum class LinkDraw
{
    Los = 1,
    Building,
    Rays,
};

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

/// The mean of the linear gains of any antenna towards the rays.
double
MeanGain(AntennaModel& antenna, const Rays& rays)
{
    double sum = 0;
    for (int i = 0; i < Rays::COUNT; ++i)
    {
        const double zenith = std::min(DegreesToRadians(rays.zenith[i]), M_PI);
        sum += FromDb(antenna.GetGainDb(Angles(DegreesToRadians(rays.azimuth[i]), zenith)));
    }
    return sum / Rays::COUNT;
}

} // namespace

struct Coupling::Cell
{
    Ptr<MobilityModel> mobility;
    Ptr<AntennaModel> antenna;
    Db gain;
    Vector position;
    size_t site;                         ///< The first cell at this ground position
    uint64_t drawKey;                    ///< In the first cell of a site, the key of the whole site
    const MtcColumnAntennaModel* column; ///< `antenna` if it is of this type
};

/// What is drawn once for all links of a UE.
struct Coupling::UeDraws
{
    double shadowing{0}; ///< Normal, with a deviation of 1
    M2412Channel::Penetration penetration;
};

/// The propagation between a site and a UE, without the cell's antenna.
struct Coupling::Path
{
    Db gain{0};
    Angles direct{0, 0};
    std::optional<Rays> rays; ///< Empty if all power takes the direct ray
};

Coupling::Coupling()
    : m_pathLoss(PathLoss::CreateTr45820(900)),
      m_image(CreateObject<ConstantPositionMobilityModel>())
{
}

Coupling::~Coupling() = default;

void
Coupling::SetPathLoss(Ptr<PropagationLossModel> model)
{
    m_pathLoss = model;
    m_hasOwnPathLoss = true;
    m_standard.reset();
}

bool
Coupling::HasOwnPathLoss() const
{
    return m_hasOwnPathLoss;
}

void
Coupling::SetStandardPathLoss(std::unique_ptr<const PathLoss> pathLoss)
{
    m_standard = std::move(pathLoss);
    m_hasOwnPathLoss = false;
}

void
Coupling::SetM2412(const std::optional<M2412Channel>& channel)
{
    m_m2412 = channel;
}

void
Coupling::SetMinLoss(Db loss)
{
    m_maxGain = FromDb(-loss);
}

void
Coupling::SetShadowing(std::optional<Db> deviation)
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
Coupling::AddCell(Ptr<MobilityModel> mobility, Ptr<AntennaModel> antenna, Db gain, uint64_t drawKey)
{
    const Vector position = mobility ? mobility->GetPosition() : Vector();
    const auto twin = std::find_if(m_cells.begin(), m_cells.end(), [&](const Cell& cell) {
        return cell.position.x == position.x && cell.position.y == position.y;
    });
    const auto site = size_t(twin - m_cells.begin());
    const auto* column = dynamic_cast<const MtcColumnAntennaModel*>(PeekPointer(antenna));
    m_cells.push_back({mobility, antenna, gain, position, site, drawKey, column});
    uint64_t& siteKey = m_cells[site].drawKey;
    if (drawKey != 0 && (siteKey == 0 || drawKey < siteKey))
    {
        siteKey = drawKey;
    }
}

const CellGains&
Coupling::GainsOf(uint32_t ueId, const UeLocation& ue)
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
Coupling::Compute(const UeLocation& ue, const Vector& position)
{
    UeDraws own;
    if (!m_m2412 && m_shadowing > 0)
    {
        own.shadowing = ue.shadowing.Normal();
    }
    if (m_m2412 && ue.building && !m_m2412->HasBuildingPerLink())
    {
        own.penetration = m_m2412->DrawPenetration(*ue.building);
    }
    std::vector<double> gains;
    gains.reserve(m_cells.size());
    const Cell* previous = nullptr;
    Path path;
    for (const Cell& cell : m_cells)
    {
        Require(bool(cell.mobility),
                "cell ",
                gains.size(),
                " has no position: give its node a MobilityModel, or every UE a CouplingLoss");
        if (!previous || !Same(previous->position, cell.position))
        {
            path = PathTo(cell, ue, position, own);
        }
        previous = &cell;
        double gain = 0;
        if (cell.antenna && path.rays)
        {
            gain =
                FromDb(path.gain + cell.gain) * (cell.column ? cell.column->GetMeanGain(*path.rays)
                                                             : MeanGain(*cell.antenna, *path.rays));
        }
        else
        {
            gain = FromDb(path.gain + cell.gain +
                          (cell.antenna ? cell.antenna->GetGainDb(path.direct) : 0));
        }
        gains.push_back(std::min(gain, m_maxGain));
    }
    return gains;
}

Coupling::Path
Coupling::PathTo(const Cell& cell, const UeLocation& ue, const Vector& position, const UeDraws& own)
{
    Vector seen = cell.position;
    for (const Vector& shift : m_shifts)
    {
        const Vector moved = cell.position + shift;
        seen = GroundSquared(moved, position) < GroundSquared(seen, position) ? moved : seen;
    }
    const uint64_t siteKey = m_cells[cell.site].drawKey;
    const Draws draws = ue.shadowing.For(siteKey != 0 ? siteKey : 1 + cell.site);
    const bool indoors = m_m2412 && ue.building;
    const M2412Channel::Penetration penetration =
        indoors && m_m2412->HasBuildingPerLink()
            ? m_m2412->DrawPenetration(draws.For(LinkDraw::Building))
            : own.penetration;

    Path path;
    bool los = false;
    if (m_standard)
    {
        const double outdoors = std::sqrt(GroundSquared(seen, position)) - penetration.depth;
        los = draws.For(LinkDraw::Los).Uniform() < m_standard->LosProbability(outdoors);
        path.gain = -m_standard->Loss(seen, position, los);
    }
    else
    {
        m_image->SetPosition(seen);
        path.gain = m_pathLoss->CalcRxPower(0,
                                            Same(seen, cell.position) ? cell.mobility : m_image,
                                            ue.mobility);
    }
    path.gain -= ue.extraLoss;

    if (m_m2412)
    {
        path.gain += m_shadowing.value_or(M2412Channel::Shadowing(indoors, los)) * draws.Normal() -
                     penetration.loss - M2412Channel::POLARISATION_LOSS;
    }
    else if (m_shadowing > 0)
    {
        path.gain += *m_shadowing * M_SQRT1_2 * (own.shadowing + draws.Normal());
    }

    if (m_m2412 && (indoors || !los))
    {
        path.rays = M2412Channel::DrawRays(seen, position, indoors, los, draws.For(LinkDraw::Rays));
    }
    else if (!Same(position, seen))
    {
        path.direct = Angles(position, seen);
    }
    return path;
}

} // namespace ns3::mtc

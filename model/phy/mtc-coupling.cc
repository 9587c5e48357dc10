// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-coupling.h"

#include "mtc-clock.h"
#include "mtc-column-antenna-model.h"
#include "mtc-path-loss.h"
#include "mtc-propagation-chain.h"
#include "mtc-shadowing.h"

#include "ns3/antenna-model.h"
#include "ns3/constant-acceleration-mobility-model.h"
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
/// A transmission uses gains that were worked out up to this many metres away.
constexpr double POSITION_TOLERANCE = 0.5;
/// A script's own path loss model is asked again after this many subframes at the latest.
constexpr Subframe LONGEST_REUSE = 200;
/// A change to the attributes of an antenna is noticed within this many subframes.
constexpr Subframe ANTENNA_WATCH = 1000;
/// The decorrelation distances of shadowing in m: that of TR 45.820, and that of TR 38.901
/// Table 7.5-6 for Urban Macro without line of sight.
constexpr double TR45820_DECORRELATION = 110;
constexpr double M2412_DECORRELATION = 50;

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

bool
IsConstant(const MobilityModel& mobility)
{
    return typeid(mobility) == typeid(ConstantPositionMobilityModel);
}

/// A number that changes when an antenna is turned, tilted or given another pattern.
double
PatternOf(const Ptr<AntennaModel>& antenna)
{
    double sum = 0;
    for (int i = 1; antenna && i <= 3; ++i)
    {
        sum += i * antenna->GetGainDb(Angles(2.1 * i - 3.7, 1.6 + 0.05 * i));
    }
    return sum;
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
    double pattern;                      ///< See PatternOf()
};

/// What is drawn once for all links of a UE.
struct Coupling::UeDraws
{
    uint32_t ueId{0};
    Vector2D offset;     ///< From where the UE started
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
    : m_chain(std::make_unique<PropagationChain>(PathLoss::CreateTr45820(900)))
{
}

Coupling::~Coupling() = default;

void
Coupling::SetPathLoss(Ptr<PropagationLossModel> model)
{
    m_chain = std::make_unique<PropagationChain>(model);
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

void
Coupling::SetFrequency(double megahertz)
{
    m_frequencyHz = 1e6 * megahertz;
}

void
Coupling::SetObserver(std::function<void(std::optional<uint32_t>)> observer)
{
    m_observer = std::move(observer);
}

int64_t
Coupling::AssignStreams(int64_t stream)
{
    return m_chain->AssignStreams(stream);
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
    if (mobility && !IsConstant(*mobility))
    {
        m_mobileCells.push_back(m_cells.size());
    }
    if (m_hasOwnPathLoss && m_cells.empty())
    {
        m_frequencyHz = m_chain->Frequency().value_or(m_frequencyHz);
    }
    m_cells.push_back(
        {mobility, antenna, gain, position, site, drawKey, column, PatternOf(antenna)});
    m_isOn.push_back(true);
    uint64_t& siteKey = m_cells[site].drawKey;
    if (drawKey != 0 && (siteKey == 0 || drawKey < siteKey))
    {
        siteKey = drawKey;
    }
}

void
Coupling::UpdateCell(uint32_t cellId, Ptr<AntennaModel> antenna, Db gain, bool isOn)
{
    Cell& cell = m_cells[cellId];
    cell.antenna = antenna;
    cell.column = dynamic_cast<const MtcColumnAntennaModel*>(PeekPointer(antenna));
    cell.pattern = PatternOf(antenna);
    cell.gain = gain;
    cell.position = cell.mobility ? cell.mobility->GetPosition() : Vector();
    m_isOn[cellId] = isOn;
    m_cellsOff = std::count(m_isOn.begin(), m_isOn.end(), false);
    ++m_version;
    m_observer({});
}

void
Coupling::UpdateUe(uint32_t ueId, const UeLocation& ue)
{
    m_updated.insert_or_assign(ueId, ue);
    if (Entry& entry = EntryOf(ueId); entry.ueId == ueId)
    {
        entry.gains = nullptr;
    }
}

bool
Coupling::IsMoving(const UeLocation& ue) const
{
    const auto moves = [](const MobilityModel& mobility) {
        // A model that accelerates from rest gives no notice of that.
        return !IsConstant(mobility) &&
               (mobility.GetVelocity().GetLength() > 0 ||
                typeid(mobility) == typeid(ConstantAccelerationMobilityModel));
    };
    return ue.mobility &&
           (moves(*ue.mobility) ||
            std::any_of(m_mobileCells.begin(), m_mobileCells.end(), [&](uint32_t cellId) {
                return moves(*m_cells[cellId].mobility);
            }));
}

void
Coupling::WatchCells(Subframe now)
{
    m_watchedAt = now;
    bool hasChanged = false;
    for (uint32_t cellId : m_mobileCells)
    {
        Cell& cell = m_cells[cellId];
        if (const Vector at = cell.mobility->GetPosition();
            CalculateDistance(at, cell.position) > POSITION_TOLERANCE)
        {
            cell.position = at;
            ++m_version; // The UEs are measuring already, as they know that a cell moves.
        }
    }
    if (now >= m_antennasWatchedAt + ANTENNA_WATCH)
    {
        m_antennasWatchedAt = now;
        for (Cell& cell : m_cells)
        {
            const double pattern = PatternOf(cell.antenna);
            hasChanged |= std::exchange(cell.pattern, pattern) != pattern;
        }
    }
    if (hasChanged)
    {
        ++m_version;
        m_observer({});
    }
}

Coupling::Entry&
Coupling::EntryOf(uint32_t ueId)
{
    m_recent.resize(RECENT_UES);
    return m_recent[ueId % RECENT_UES];
}

bool
Coupling::Refresh(Entry& entry, uint32_t ueId, const UeLocation& ue, double tolerance)
{
    const Subframe now = CurrentSubframe();
    if (now != m_watchedAt)
    {
        WatchCells(now);
    }
    const Vector position = ue.mobility->GetPosition();
    const bool isKnown = entry.gains && entry.ueId == ueId && entry.version == m_version;
    const bool isInPlace = Same(entry.position, position);
    const bool isOld =
        m_hasOwnPathLoss &&
        now - entry.askedAt >= (m_variesInTime && tolerance == 0 ? 1 : m_askAgainAfter);
    if (isKnown && !isOld && (isInPlace || CalculateDistance(entry.position, position) < tolerance))
    {
        return false;
    }
    auto gains = std::make_shared<std::vector<double>>(Compute(ueId, ue, position));
    const bool hasChanged = isKnown && *gains != *entry.gains;
    if (isKnown && isInPlace)
    {
        m_variesInTime |= hasChanged;
        m_askAgainAfter = hasChanged ? 1 : std::min(2 * m_askAgainAfter, LONGEST_REUSE);
    }
    constexpr double SPEED_OF_LIGHT = 299792458;
    const double speed = IsConstant(*ue.mobility) ? 0 : ue.mobility->GetVelocity().GetLength();
    entry = {ueId,
             m_version,
             position,
             now,
             int(std::lround(speed * m_frequencyHz / SPEED_OF_LIGHT)),
             std::move(gains)};
    return hasChanged;
}

const CellGains&
Coupling::GainsOf(uint32_t ueId, const UeLocation& ue)
{
    Entry& entry = EntryOf(ueId);
    if (Refresh(entry, ueId, ue, POSITION_TOLERANCE))
    {
        m_observer(ueId);
    }
    return entry.gains;
}

CellGains
Coupling::MeasuredGainsOf(uint32_t ueId, const UeLocation& ue)
{
    Entry& entry = EntryOf(ueId);
    Refresh(entry, ueId, ue, 0);
    if (!m_variesInTime)
    {
        return entry.gains;
    }
    constexpr int DRAWS = 8;
    auto mean = std::make_shared<std::vector<double>>(m_cells.size());
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        const std::vector<double> gains = Compute(ueId, ue, entry.position);
        for (size_t cellId = 0; cellId < gains.size(); ++cellId)
        {
            (*mean)[cellId] += gains[cellId] / DRAWS;
        }
    }
    return mean;
}

int
Coupling::DopplerHz(uint32_t ueId) const
{
    return m_recent[ueId % RECENT_UES].dopplerHz;
}

std::vector<double>
Coupling::Compute(uint32_t ueId, const UeLocation& ue, const Vector& position)
{
    Require(std::isfinite(position.x + position.y + position.z),
            "UE ",
            ueId,
            " has no loss to any cell, as its position is not finite");
    UeDraws own;
    own.ueId = ueId;
    if (!std::isnan(ue.origin[0]))
    {
        own.offset = {float(position.x) - ue.origin[0], float(position.y) - ue.origin[1]};
    }
    if (!m_m2412 && m_shadowing > 0)
    {
        own.shadowing = ShadowingAt(ue.shadowing, own.offset, TR45820_DECORRELATION);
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
        Require(!std::isnan(gain) && !std::isinf(std::min(gain, m_maxGain)),
                "the loss between UE ",
                ueId,
                " and cell ",
                gains.size(),
                " is not finite: check the cell's position and antenna");
        static const double none = FromDb(-NO_COUPLING);
        gains.push_back(IsOn(gains.size()) ? std::clamp(gain, none, m_maxGain) : none);
    }
    return gains;
}

double
Coupling::DistanceTo(uint32_t cellId, const UeLocation& ue) const
{
    if (!ue.mobility)
    {
        return 0;
    }
    const Vector position = ue.mobility->GetPosition();
    return CalculateDistance(NearestImage(m_cells[cellId].position, position, true), position);
}

Vector
Coupling::NearestImage(const Vector& cell, const Vector& ue, bool hasMoved) const
{
    Vector seen = cell;
    // A UE that moves may have gone round the layout several times.
    for (bool isNearer = true; isNearer; isNearer &= hasMoved)
    {
        const Vector from = seen;
        for (const Vector& shift : m_shifts)
        {
            const Vector moved = from + shift;
            seen = GroundSquared(moved, ue) < GroundSquared(seen, ue) ? moved : seen;
        }
        isNearer = !Same(seen, from);
    }
    return seen;
}

Coupling::Path
Coupling::PathTo(const Cell& cell, const UeLocation& ue, const Vector& position, const UeDraws& own)
{
    const Vector seen =
        NearestImage(cell.position, position, own.offset.x != 0 || own.offset.y != 0);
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
        path.gain = m_chain->Gain({uint32_t(&cell - m_cells.data()),
                                   *cell.mobility,
                                   Same(seen, cell.position) ? std::nullopt : std::optional(seen),
                                   own.ueId,
                                   *ue.mobility});
    }
    path.gain -= ue.extraLoss;

    if (m_m2412)
    {
        path.gain += m_shadowing.value_or(M2412Channel::Shadowing(indoors, los)) *
                         ShadowingAt(draws, own.offset, M2412_DECORRELATION) -
                     penetration.loss - M2412Channel::POLARISATION_LOSS;
    }
    else if (m_shadowing > 0)
    {
        path.gain += *m_shadowing * M_SQRT1_2 *
                     (own.shadowing + ShadowingAt(draws, own.offset, TR45820_DECORRELATION));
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

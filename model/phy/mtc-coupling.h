// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COUPLING_H
#define MTC_COUPLING_H

#include "mtc-draws.h"
#include "mtc-m2412-channel.h"

#include "ns3/mtc-units.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3
{
class AntennaModel;
class MobilityModel;
class PropagationLossModel;
} // namespace ns3

namespace ns3::mtc
{

class PathLoss;

/// A UE with a place in the world.
struct UeLocation
{
    MobilityModel* mobility{
        nullptr}; ///< Null for a UE with a fixed loss, which no other cell hears
    Db extraLoss{0};
    Draws shadowing; ///< Also for all else that is drawn for a link
    /// The draws of a UE that is indoors in the channel of ITU-R M.2412.
    std::optional<Draws> building{};
};

/// The linear gain between one UE and each cell.
using CellGains = std::shared_ptr<const std::vector<double>>;

/// Coupling loss from positions: path loss, shadowing and the cells' antennas, the same both ways.
class Coupling
{
  public:
    Coupling();
    ~Coupling();

    /// A script's own model. None of its links counts as having line of sight.
    void SetPathLoss(Ptr<PropagationLossModel> model);
    bool HasOwnPathLoss() const;
    /// A standard formula in its place, with line of sight drawn for each link.
    void SetStandardPathLoss(std::unique_ptr<const PathLoss> pathLoss);
    /// Adds the buildings, rays and polarisation of ITU-R M.2412, or with none takes them away.
    void SetM2412(const std::optional<M2412Channel>& channel);
    /// Log-normal. Half its variance is common to all of a UE's sites (TR 45.820), or none of it
    /// under M.2412. Without a deviation, each link has that of M.2412, or else none.
    void SetShadowing(std::optional<Db> deviation);
    /// No coupling loss is less than this. By default there is no limit.
    void SetMinLoss(Db loss);
    /// A UE sees each site at its own place or moved by one of `shifts`, whichever is nearest.
    void SetWrapAround(const std::vector<Vector>& shifts);
    int64_t AssignStreams(int64_t stream);

    /**
     * Cells stay where they are. `antenna` may be null; `mobility` too if no UE has whereabouts.
     * The cells at one ground position are a site, and share its draws. These follow the least
     * `drawKey` among them that is not 0, or else the index of the first.
     */
    void AddCell(Ptr<MobilityModel> mobility,
                 Ptr<AntennaModel> antenna,
                 Db gain,
                 uint64_t drawKey = 0);

    /// Only the gains of UEs that were recently asked for are kept, so an idle UE takes no memory.
    const CellGains& GainsOf(uint32_t ueId, const UeLocation& ue);

  private:
    struct Cell;
    struct UeDraws;
    struct Path;

    struct Entry
    {
        uint32_t ueId{0};
        Vector position;
        CellGains gains;
    };

    std::vector<double> Compute(const UeLocation& ue, const Vector& position);
    Path PathTo(const Cell& cell, const UeLocation& ue, const Vector& position, const UeDraws& own);

    Ptr<PropagationLossModel> m_pathLoss;
    bool m_hasOwnPathLoss{false};
    std::unique_ptr<const PathLoss> m_standard; ///< Takes the place of m_pathLoss
    std::optional<M2412Channel> m_m2412;
    std::optional<Db> m_shadowing;
    double m_maxGain{std::numeric_limits<double>::infinity()};
    std::vector<Vector> m_shifts;
    Ptr<MobilityModel> m_image; ///< Stands in for a site that is seen moved
    std::vector<Cell> m_cells;
    std::vector<Entry> m_recent;
};

} // namespace ns3::mtc

#endif // MTC_COUPLING_H

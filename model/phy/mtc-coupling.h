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

/// The position of a UE, and the random draws of its links.
struct UeLocation
{
    /// Null for a UE with a fixed loss, which has no coupling to other cells.
    MobilityModel* mobility{nullptr};
    Db extraLoss{0};
    Draws shadowing; ///< The key of the shadowing and of all other draws for the UE's links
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

    /// Uses a script's own path loss model. None of its links counts as having line of sight.
    void SetPathLoss(Ptr<PropagationLossModel> model);
    bool HasOwnPathLoss() const;
    /// Uses a standard formula in place of that model, with line of sight drawn for each link.
    void SetStandardPathLoss(std::unique_ptr<const PathLoss> pathLoss);
    /// Adds the buildings, rays and polarisation of ITU-R M.2412, or removes them if it is empty.
    void SetM2412(const std::optional<M2412Channel>& channel);
    /// Sets the standard deviation of log-normal shadowing. Half its variance is common to all of a
    /// UE's sites (TR 45.820), or none of it with M.2412. If `deviation` is empty, each link has
    /// the deviation of M.2412, or no shadowing without M.2412.
    void SetShadowing(std::optional<Db> deviation);
    /// Sets the minimum coupling loss. By default there is none.
    void SetMinLoss(Db loss);
    /// A UE sees each site at its own place or moved by one of `shifts`, whichever is nearest.
    void SetWrapAround(const std::vector<Vector>& shifts);
    int64_t AssignStreams(int64_t stream);

    /**
     * Adds a cell, which must not move. `antenna` may be null, and so may `mobility` if no UE has a
     * position. The cells at one ground position form a site and share its random draws. The draws
     * depend on the smallest `drawKey` among those cells that is not 0, or else on the index of the
     * first cell.
     */
    void AddCell(Ptr<MobilityModel> mobility,
                 Ptr<AntennaModel> antenna,
                 Db gain,
                 uint64_t drawKey = 0);

    /// The gains between a UE and every cell. They are cached only for UEs that were asked for
    /// recently, so an idle UE takes no memory.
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
    Ptr<MobilityModel> m_image; ///< Stands in for a site that wrap-around has moved
    std::vector<Cell> m_cells;
    std::vector<Entry> m_recent;
};

} // namespace ns3::mtc

#endif // MTC_COUPLING_H

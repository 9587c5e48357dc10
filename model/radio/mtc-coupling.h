// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COUPLING_H
#define MTC_COUPLING_H

#include "mtc-draws.h"

#include "ns3/mtc-units.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <memory>
#include <vector>

namespace ns3
{
class AntennaModel;
class MobilityModel;
class PropagationLossModel;
} // namespace ns3

namespace ns3::mtc
{

/// A UE with a place in the world.
struct Whereabouts
{
    MobilityModel* mobility{
        nullptr}; ///< Null for a UE with a fixed loss, which no other cell hears
    Db extraLoss{0};
    Draws shadowing;
};

/// The linear gain between one UE and each cell.
using CellGains = std::shared_ptr<const std::vector<double>>;

/// Coupling loss from positions: path loss, shadowing and the cells' antennas, the same both ways.
class Coupling
{
  public:
    Coupling();
    ~Coupling();

    void SetPathLoss(Ptr<PropagationLossModel> model);
    /// Log-normal, with half its variance common to all of a UE's sites (TR 45.820).
    void SetShadowing(Db deviation);
    /// A UE sees each site at its own place or moved by one of `shifts`, whichever is nearest.
    void SetWrapAround(const std::vector<Vector>& shifts);
    int64_t AssignStreams(int64_t stream);

    /// Cells stay where they are. `antenna` may be null; `mobility` too if no UE has whereabouts.
    void AddCell(Ptr<MobilityModel> mobility, Ptr<AntennaModel> antenna, Db gain);

    /// Only the gains of UEs that were recently asked for are kept, so an idle UE takes no memory.
    const CellGains& GainsOf(uint32_t ueId, const Whereabouts& ue);

  private:
    struct Cell;

    struct Entry
    {
        uint32_t ueId{0};
        Vector position;
        CellGains gains;
    };

    std::vector<double> Compute(const Whereabouts& ue, const Vector& position);

    Ptr<PropagationLossModel> m_pathLoss;
    Db m_shadowing{0};
    std::vector<Vector> m_shifts;
    Ptr<MobilityModel> m_image; ///< Stands in for a site that is seen moved
    std::vector<Cell> m_cells;
    std::vector<Entry> m_recent;
};

} // namespace ns3::mtc

#endif // MTC_COUPLING_H

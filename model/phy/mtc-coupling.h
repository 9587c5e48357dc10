// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COUPLING_H
#define MTC_COUPLING_H

#include "mtc-draws.h"
#include "mtc-m2412-channel.h"

#include "ns3/mtc-units.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <functional>
#include <memory>
#include <optional>
#include <unordered_map>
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
class PropagationChain;

/// The coupling loss where there is no coupling, such as to a cell that is switched off.
constexpr Db NO_COUPLING = 1000;

/// The position of a UE, its own losses, and the random draws of its links.
struct UeLocation
{
    /// Null for a UE with a fixed loss, which has no coupling to other cells.
    MobilityModel* mobility{nullptr};
    Db extraLoss{0};
    Draws shadowing; ///< The key of the shadowing and of all other draws for the UE's links
    /// The draws of a UE that is indoors in the channel of ITU-R M.2412.
    std::optional<Draws> building{};
    /// The x and y at which the UE started, and has the shadowing that `shadowing` draws. If they
    /// are not numbers, it has that shadowing everywhere.
    std::array<float, 2> origin{NAN, NAN};
    Db fixedLoss{0};    ///< The coupling loss of a UE without `mobility`
    Db receiverLoss{0}; ///< How much worse the UE's receiver is than the eNB assumes, dB
};

/// The linear gain between one UE and each cell.
using CellGains = std::shared_ptr<const std::vector<double>>;

/**
 * Coupling loss from positions: path loss, shadowing and the cells' antennas, the same both ways.
 *
 * A UE's gains are worked out when they are needed, and kept until the UE has moved or something
 * else may have changed them.
 */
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
    /// Sets the carrier frequency for the Doppler shift. A script's own path loss model may have
    /// another.
    void SetFrequency(double megahertz);
    int64_t AssignStreams(int64_t stream);

    /// Sets what is called when gains turn out to have changed: with the `ue_id` if they are those
    /// of one UE, and otherwise with nothing. It must not call this object.
    void SetObserver(std::function<void(std::optional<uint32_t>)> observer);

    /**
     * Adds a cell. `antenna` may be null, and so may `mobility` if no UE has a
     * position. The cells at one ground position form a site and share its random draws. The draws
     * depend on the smallest `drawKey` among those cells that is not 0, or else on the index of the
     * first cell.
     */
    void AddCell(Ptr<MobilityModel> mobility,
                 Ptr<AntennaModel> antenna,
                 Db gain,
                 uint64_t drawKey = 0);

    /// A cell has moved, or has another antenna or gain, or was switched off or on.
    void UpdateCell(uint32_t cellId, Ptr<AntennaModel> antenna, Db gain, bool isOn);
    /// A UE's losses have changed, so that the location in its existing links no longer holds.
    void UpdateUe(uint32_t ueId, const UeLocation& ue);

    /// The location from UpdateUe(), or else `known`.
    const UeLocation& Latest(uint32_t ueId, const UeLocation& known) const
    {
        const auto found = m_updated.empty() ? m_updated.end() : m_updated.find(ueId);
        return found == m_updated.end() ? known : found->second;
    }

    bool IsOn(uint32_t cellId) const
    {
        return m_cellsOff == 0 || m_isOn[cellId];
    }

    /// The distance from a UE to a cell in metres; 0 for a UE without a position.
    double DistanceTo(uint32_t cellId, const UeLocation& ue) const;

    /// Whether the UE or any cell is moving, or may start to do so without notice.
    bool IsMoving(const UeLocation& ue) const;

    /// The gains between a UE and every cell, for a transmission. They are cached only for UEs that
    /// were asked for recently, so an idle UE takes no memory.
    const CellGains& GainsOf(uint32_t ueId, const UeLocation& ue);
    /// The gains as the UE measures them: at its exact position, and averaged over the draws of a
    /// propagation model that fades.
    CellGains MeasuredGainsOf(uint32_t ueId, const UeLocation& ue);
    /// The maximum Doppler shift from the speed of the UE that GainsOf() was last called for.
    int DopplerHz(uint32_t ueId) const;

  private:
    struct Cell;
    struct UeDraws;
    struct Path;

    struct Entry
    {
        uint32_t ueId{0};
        uint32_t version{0}; ///< The value of m_version that the gains belong to
        Vector position;
        Subframe askedAt{0};
        int dopplerHz{0};
        CellGains gains;
    };

    /// Brings a UE's entry up to date, and says whether its gains have changed.
    /// \param tolerance how far the UE may be from where its gains were worked out, m
    bool Refresh(Entry& entry, uint32_t ueId, const UeLocation& ue, double tolerance);
    /// Looks for changes to the cells that come without notice.
    void WatchCells(Subframe now);
    Entry& EntryOf(uint32_t ueId);
    std::vector<double> Compute(uint32_t ueId, const UeLocation& ue, const Vector& position);
    Path PathTo(const Cell& cell, const UeLocation& ue, const Vector& position, const UeDraws& own);
    /// Where the UE sees a cell under wrap-around.
    Vector NearestImage(const Vector& cell, const Vector& ue, bool hasMoved) const;

    std::unique_ptr<PropagationChain> m_chain;
    bool m_hasOwnPathLoss{false};
    std::unique_ptr<const PathLoss> m_standard; ///< Takes the place of m_chain
    std::optional<M2412Channel> m_m2412;
    std::optional<Db> m_shadowing;
    double m_maxGain{std::numeric_limits<double>::infinity()};
    double m_frequencyHz{900e6};
    std::vector<Vector> m_shifts;

    std::vector<Cell> m_cells;
    std::vector<bool> m_isOn; ///< By cell
    size_t m_cellsOff{0};
    std::vector<uint32_t> m_mobileCells; ///< Those whose position is not a constant
    std::unordered_map<uint32_t, UeLocation> m_updated;
    std::function<void(std::optional<uint32_t>)> m_observer{[](auto) {}};

    std::vector<Entry> m_recent;
    uint32_t m_version{0}; ///< Counts the changes to cells
    Subframe m_watchedAt{-1};
    Subframe m_antennasWatchedAt{0};
    /// The age at which a script's own model is asked again. It grows while the answers stay the
    /// same.
    Subframe m_askAgainAfter{1};
    bool m_variesInTime{false}; ///< Whether that model has ever changed its answer
};

} // namespace ns3::mtc

#endif // MTC_COUPLING_H

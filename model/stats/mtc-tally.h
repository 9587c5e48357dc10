// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TALLY_H
#define MTC_TALLY_H

#include "mtc-histogram.h"
#include "mtc-mobility-tally.h"
#include "mtc-occupancy.h"
#include "mtc-overhead.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-network-rules.h"
#include "ns3/mtc-records.h"

#include <map>

namespace ns3::mtc
{

/// The delivery statistics of a group of UEs in one direction.
struct Delivery
{
    uint64_t offered{0};
    uint64_t delivered{0};
    uint64_t dropped{0};
    uint64_t bytesInWindow{0}; ///< Delivered within the window, whenever they were offered
    Histogram latency;

    /**
     * A quantile of `latency`, in seconds. It is empty if so few packets were delivered that it
     * would be the maximum: fewer than 20 for 0.95, or fewer than 100 for 0.99. A median needs
     * only one.
     */
    std::optional<double> LatencyQuantile(double share) const;

    uint64_t Pending() const
    {
        return offered - delivered - dropped;
    }
};

/// Whether the packet is from or to a UE. One that is dropped for its address may have none.
inline bool
NamesUe(const MtcPacket& packet)
{
    return packet.ueId != UINT32_MAX;
}

/// Named counts, in the order in which they are shown.
using Counters = std::vector<std::pair<std::string, uint64_t>>;

/// Sums up trace records, in memory that does not grow with the run.
class Tally
{
  public:
    /// Only the packets offered and the events of mobility from `fromS` on count, and throughput is
    /// taken up to `untilS`.
    void SetWindow(double fromS, double untilS);

    double UntilS() const
    {
        return m_untilS;
    }

    /// Gives the tally the cells' configuration. It must be called before the first record is
    /// added.
    void Open(const NetworkRules& rules);
    /// Like the other Open(), for a network whose cells all have the same settings.
    void Open(const CellRules& rules);
    /// Sets the time that the run covered.
    void Close(double endS);

    void Add(const MtcAttachment& attachment);
    void Add(const MtcPacket& packet);
    void Add(const MtcTransmission& transmission);
    void Add(const MtcBlocking& blocking);
    void Add(const MtcAccess& access);
    void Add(const MtcEnergy& energy);
    /// Counts the battery life under `firstLevel`, the CE level at which the UE attached.
    void Add(const MtcEnergy& energy, int firstLevel);
    void Add(const MtcMobility& mobility);

    /// The median battery life in years of the UEs at a CE level. It is empty unless most of them
    /// have a battery life.
    std::optional<double> BatteryYears(int level) const;

    /// Whether that median is taken over UEs of more than one class.
    bool MixesClasses(int level) const;

    /// Whether any UE has ended at another CE level than the one at which it attached.
    bool HaveLevelsChanged() const
    {
        return m_haveLevelsChanged;
    }

    /// The number of UEs that attached at a CE level.
    uint64_t Ues(bool ce, int level) const;
    /// The packets that were offered while their UE was at a CE level.
    const Delivery& Of(bool ce, int level, Direction direction) const;
    /// The statistics of all CE UEs, whatever their CE level, or of all normal UEs.
    Delivery Of(bool ce, Direction direction) const;

    /// The results of the normal UEs, of one CE level or of one class of UEs.
    struct Group
    {
        uint64_t ues{0};
        std::array<Delivery, 2> delivery; ///< By direction
        Histogram batteryYears;
        int64_t majority{0}; ///< The number of UEs with a battery life minus those without
        std::optional<uint32_t> batteryClassId{}; ///< The class of the last UE with a battery life
        bool mixesClasses{false}; ///< Whether UEs of several classes have a battery life

        /// The median battery life of the UEs that have one. It is empty unless most do.
        std::optional<double> BatteryYears() const;
    };

    /// The groups that have UEs, by `class_id` and by whether they are CE UEs.
    const std::map<std::pair<uint32_t, bool>, Group>& ByClass() const
    {
        return m_classes;
    }

    double ThroughputBps(const Delivery& delivery) const;
    /// Returns the counters of one cell. `rules` is used only if the tally was not opened with
    /// NetworkRules.
    Counters CountersOf(uint32_t cellId, const CellRules& rules) const;

    /// The counters summed over the first `cells` cells. For a peak counter it is the maximum
    /// instead.
    std::map<std::string, uint64_t> Totals(const CellRules& rules, size_t cells) const;

    /// The number of dropped packets by cause, among those offered since the start of the window.
    const std::map<DropCause, uint64_t>& Drops() const
    {
        return m_drops;
    }

    /// The events of mobility that have occurred since the start of the window.
    const std::map<std::pair<MobilityKind, MobilityEvent>, MobilityTally>& Mobility() const
    {
        return m_mobility;
    }

  private:
    template <size_t N>
    using ByKind = std::array<std::array<uint64_t, 2>, N>;

    struct Cell
    {
        Occupancy used;
        ByKind<PHY_CHANNELS> sent{};
        ByKind<PHY_CHANNELS> lost{};
        std::array<ByKind<COLLIDERS>, PHY_CHANNELS> collisionsWith{};
        std::array<uint64_t, PHY_CHANNELS> collisions{};
        std::array<uint64_t, PHY_CHANNELS> collisionLosses{};
        ByKind<BLOCKERS> blocked{};
        uint64_t retransmissions{0};
        Overhead overhead;
        std::array<uint64_t, MOBILITY_EVENTS> mobility{};
        uint64_t pingPongs{0};
        // The remaining counters cover CE UEs only.
        uint64_t blindDecodes{0};
        uint64_t misjudgedCounts{0};
        uint64_t bufferPeak{0};
        uint64_t receiveSubframes{0};
        uint64_t savedSubframes{0};
        uint64_t reports{0};
        std::array<uint64_t, ACCESS_STEPS> access{};
        uint64_t preamblesToSucceed{0};
    };

    static size_t GroupOf(bool ce, int level);
    Cell& CellOf(uint32_t cellId);

    const CellRules* RulesOf(uint32_t cellId) const
    {
        return m_network ? &m_network->Of(cellId) : m_rules;
    }

    void Add(const MtcPacket& packet, Delivery& delivery) const;
    static void AddEffort(Cell& cell, const MtcTransmission& transmission);

    int64_t m_reach{0};
    // Open() sets one of these two.
    const NetworkRules* m_network{nullptr};
    const CellRules* m_rules{nullptr};
    double m_fromS{0};
    double m_untilS{INFINITY};
    double m_endS{0};
    std::array<Group, 2 + CE_LEVELS> m_groups;
    std::map<std::pair<uint32_t, bool>, Group> m_classes;
    std::map<DropCause, uint64_t> m_drops;
    std::vector<Cell> m_cells;
    std::map<std::pair<MobilityKind, MobilityEvent>, MobilityTally> m_mobility;
    bool m_haveLevelsChanged{false};
};

} // namespace ns3::mtc

#endif // MTC_TALLY_H

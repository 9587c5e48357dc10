// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEST_LOG_H
#define MTC_TEST_LOG_H

#include "ns3/mtc-records.h"
#include "ns3/mtc-settings.h"

#include <map>
#include <vector>

namespace ns3::mtc::test
{

using Transmissions = std::vector<MtcTransmission>;

constexpr uint32_t ANY_UE = ~0U;

/// The settings in force for one class of UE in one cell, and the layout of that cell.
struct InForce
{
    Settings settings;
    Settings commonSettings;                 ///< What random access responses and paging follow
    std::array<Mask, CE_LEVELS> prachPrbs{}; ///< By CE level
    std::array<int, 3> cces{};               ///< At each CFI
    Mask rssPrbs{0};
    int rssDuration{0}; ///< With `auto` resolved
};

/// All that a run's trace sources said. Its base holds for the cells and UEs that have no settings
/// of their own.
struct Log : InForce
{
    /// By `cell_id` and `class_id`, where the cell or the class has settings of its own.
    std::map<std::pair<uint32_t, uint32_t>, InForce> own;
    std::vector<Mask> epdcchSets;                     ///< By cell
    std::map<uint32_t, ControlMonitoring> monitoring; ///< Of UEs that have their own
    Subframe end{0};
    uint64_t events{0};
    size_t queuedPackets{0};            ///< In the devices, at the end
    bool ownPucchOffsets{false};        ///< Some UE has a CePucchOffset of its own
    std::map<uint32_t, int> ackLengths; ///< By UE, as seen on the air
    Transmissions transmissions;        ///< By id
    std::vector<MtcPacket> offered;
    std::vector<MtcPacket> finished;
    std::vector<MtcAttachment> ues;
    std::vector<MtcBlocking> blockings;
    std::vector<MtcAccess> accesses;
    std::vector<MtcRrcTransition> rrcTransitions;
    std::vector<MtcMobility> mobility;
    size_t rntisInUse{0}; ///< At the end

    const InForce& InForceFor(uint32_t cellId, uint32_t classId = 0) const;
    /// What holds in the cell of a transmission for the class of its UE.
    const InForce& InForceFor(const MtcTransmission& t) const;
    const Settings& SettingsOf(const MtcTransmission& t) const;
    /// The same log with the transmissions of one cell only, and with that cell's settings as its
    /// base.
    Log OfCell(uint32_t cellId) const;

    Transmissions On(PhyChannel channel, uint32_t ueId = ANY_UE) const;
    Transmissions Of(Content content, uint32_t ueId = ANY_UE) const;
    /// Null if it was still on the air at the end.
    const MtcTransmission* Find(uint64_t id) const;
    /// What a grant or a block led to; null if nothing.
    const MtcTransmission* Effect(const MtcTransmission& cause) const;
    /// The first such grant with its data and acknowledgement, as "pdcch 0-7, pdsch 8-23, pucch
    /// 27-30". Subframes count from the start of the grant.
    std::string Exchange(Content grant, size_t skip = 0) const;

    /// The transmissions that start in `span`, by channel, as "mpdcch 0-9, pdsch 2-11". Subframes
    /// count from the start of `span`.
    std::string Timeline(Span span) const;

    int Count(Outcome outcome) const;
    int Count(Fate fate) const;
    int Count(DropCause cause) const;
    int Count(Blocker cause) const;
    int Count(AccessStep step) const;
    int Count(MobilityEvent event) const;
    std::vector<MtcMobility> Of(MobilityEvent event) const;
    /// The times in which a cell was off.
    std::vector<Span> OutagesOf(uint32_t cellId) const;
    /// The share of first attempts on a data channel that were heard and did not decode.
    double FirstAttemptErrors(PhyChannel channel) const;
    double DeliveredBytes(Direction direction, uint32_t firstUe = 0, uint32_t endUe = ANY_UE) const;
};

Subframe SubframeOf(const MtcMobility& record);
std::vector<Subframe> SubframesOf(const MtcTransmission& transmission);
/// The subframes from `origin`, as "8,10-12".
std::string Runs(const MtcTransmission& transmission, Subframe origin = 0);

/// The number of the narrowband of a cell of 50 PRBs in which a segment lies (TS 36.211 6.2.7).
inline int
NarrowbandIn50Prbs(const Segment& segment)
{
    return (segment.firstUnit / (segment.grid == Grid::Ecce ? 4 : 1) - 1) / 6;
}

/// The median of the delays of the delivered packets, in seconds.
double MedianDelayOf(const Log& log);
/// The CCEs or PRBs that it has in any subframe.
Mask UnitsOf(const MtcTransmission& transmission);

} // namespace ns3::mtc::test

#endif // MTC_TEST_LOG_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUR_MANAGER_H
#define MTC_PUR_MANAGER_H

#include "mtc-s1-sap.h"
#include "mtc-ue-context.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-pur.h"
#include "ns3/mtc-scheduler.h"

#include <optional>
#include <unordered_map>

namespace ns3::mtc
{

class EnbHarq;
class EnbRrc;

/// The eNB's side of preconfigured uplink resources (TS 36.300 7.3d). It gives UEs their grants,
/// and keeps the occasions free whether or not they are used.
class PurManager
{
  public:
    /// The other parts of the cell that it works with.
    struct CellParts
    {
        ResourceGrid& grid;
        Scheduler& scheduler;
        EnbRrc& rrc;
        EnbHarq& harq;
        Air& air;
        const S1Sap& mme;
        TraceSink& traces;
    };

    PurManager(const CellRules& rules, PrbRights rights, const CellParts& parts);

    /// Gives a UE that is being released a new configuration, if it wants one and there is room.
    /// Returns whether the release has to carry it.
    bool Configure(const UeContext& context);

    /// Whether the UE has just used its configuration, and needs no other.
    bool StaysAsItIs(const UeContext& context) const;

    std::optional<PurConfig> ConfigOf(uint32_t ueId) const;

    /// Makes the context for the block that a UE will send in subframe `occasion`.
    std::optional<RarGrant> Expect(const Link& camped, const PurConfig& config, Subframe occasion);

    void ReleaseAll();

  private:
    struct Entry
    {
        PurConfig config;
        DataFormat format;
        int bytes;   ///< What the UE had asked for
        Span within; ///< The subframes that are reserved in each period
        PurReservations::Parts parts;
    };

    /// Finds the first free occasion and PRBs from `from` on, and completes `entry` with them.
    bool Place(const Link& link, Subframe from, Entry& entry) const;
    void Release(uint32_t ueId);
    /// Releases a configuration once its last occasion has passed.
    void WatchEnd(uint32_t ueId, const PurConfig& config);

    const CellRules& m_rules;
    CellParts m_cell;
    /// The allocations that a grant can have, by their number of PRBs.
    std::array<std::vector<Mask>, 1 + NARROWBAND_PRBS> m_positions;
    std::unordered_map<uint32_t, Entry> m_entries; ///< By `ue_id`
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_PUR_MANAGER_H

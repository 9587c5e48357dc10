// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAKE_UP_LOG_H
#define MTC_WAKE_UP_LOG_H

#include "mtc-narrowband-allocator.h"

#include "ns3/mtc-paging.h"
#include "ns3/mtc-reserved.h"

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::mtc
{

/// The wake-up signals that one cell has sent. Each also wakes the UEs of its occasion that are not
/// paged, and those look here when they count their energy. They do that until they are disposed
/// of, so it does not depend on the cell.
class WakeUpLog
{
  public:
    WakeUpLog(const CellRules& rules, PrbRights rights, uint32_t cellId)
        : m_rules(rules),
          m_reserved(rules, cellId),
          m_narrowbands(rules, rights, cellId)
    {
    }

    /// The first `duration` subframes of the signal for a UE's occasion; see WakeUpFootprint().
    Footprint FootprintFor(uint32_t ueId, Subframe occasion, int duration) const;

    /// Whether a UE that was last connected in this cell waits for a signal before that occasion.
    /// It monitors the occasion directly if broadcasts take half of the signal's subframes.
    bool IsAwaited(const Settings& settings, uint32_t ueId, Subframe occasion) const;

    /// The group that a UE is in, or ALL_WAKE_UP_GROUPS if it knows of none.
    int GroupOf(const Settings& settings, uint32_t ueId) const;

    /// Notes a signal in the paging narrowband of a UE.
    void Add(uint32_t ueId, Subframe occasion, int group);

    /// How many signals have woken a UE for its occasions in `span`. It is empty if the UE does not
    /// wait for them.
    std::optional<int> CountFor(const IdleSchedule& schedule, Span span);

  private:
    /// A signal that was sent.
    struct Sent
    {
        Subframe occasion;
        int narrowband; ///< Its lowest PRB
        int group;
    };

    /// The signals by their occasion within a paging cycle of one length, each list in time order.
    struct Index
    {
        size_t entries{0}; ///< How many of m_sent it has
        std::unordered_map<int64_t, std::vector<Sent>> byOffset;
    };

    const CellRules& m_rules;
    Reserved m_reserved;
    NarrowbandAllocator m_narrowbands;
    std::vector<Sent> m_sent;
    std::map<int64_t, Index> m_indices; ///< By PagingCycle
};

} // namespace ns3::mtc

#endif // MTC_WAKE_UP_LOG_H

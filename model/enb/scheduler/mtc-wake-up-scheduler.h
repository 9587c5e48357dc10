// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAKE_UP_SCHEDULER_H
#define MTC_WAKE_UP_SCHEDULER_H

#include "mtc-narrowband-allocator.h"
#include "mtc-resource-grid.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-paging.h"
#include "ns3/mtc-reserved.h"

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

namespace ns3::mtc
{

class LinkEstimate;

/// Sends the wake-up signals of one cell (TS 36.213 17). It remembers them, since each also wakes
/// the UEs of its occasion that are not paged.
class WakeUpScheduler
{
  public:
    WakeUpScheduler(const CellRules& rules,
                    Air& air,
                    ResourceGrid& grid,
                    const Reserved& reserved,
                    const NarrowbandAllocator& narrowbands)
        : m_rules(rules),
          m_air(air),
          m_grid(grid),
          m_reserved(reserved),
          m_narrowbands(narrowbands)
    {
    }

    /// Whether a UE that was last connected in this cell waits for a signal before that occasion.
    /// It monitors the occasion directly if broadcasts take half of the signal's subframes.
    bool IsAwaited(const Settings& settings, uint32_t ueId, Subframe occasion) const;

    /// Sends one signal for UEs that are paged together, and says whether there was room.
    /// \param estimate the link for which their paging message is sized
    bool Send(const std::vector<Ptr<const Link>>& links,
              const LinkEstimate& estimate,
              Subframe occasion);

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

    int GroupOf(const Settings& settings, uint32_t ueId) const;

    const CellRules& m_rules;
    Air& m_air;
    ResourceGrid& m_grid;
    const Reserved& m_reserved;
    const NarrowbandAllocator& m_narrowbands;
    std::vector<Sent> m_sent;
    std::map<int64_t, Index> m_indices; ///< By PagingCycle
};

} // namespace ns3::mtc

#endif // MTC_WAKE_UP_SCHEDULER_H

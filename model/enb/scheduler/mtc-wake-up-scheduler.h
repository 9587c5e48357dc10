// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAKE_UP_SCHEDULER_H
#define MTC_WAKE_UP_SCHEDULER_H

#include "mtc-resource-grid.h"
#include "mtc-wake-up-log.h"

#include "ns3/mtc-air.h"

#include <memory>
#include <vector>

namespace ns3::mtc
{

class LinkEstimate;

/// Sends the wake-up signals of one cell (TS 36.213 17).
class WakeUpScheduler
{
  public:
    WakeUpScheduler(const CellRules& rules,
                    PrbRights rights,
                    uint32_t cellId,
                    Air& air,
                    ResourceGrid& grid)
        : m_rules(rules),
          m_air(air),
          m_grid(grid),
          m_log(std::make_shared<WakeUpLog>(rules, rights, cellId))
    {
    }

    const std::shared_ptr<WakeUpLog>& GetLog() const
    {
        return m_log;
    }

    /// Sends one signal for UEs that are paged together, and says whether there was room.
    /// \param estimate the link for which their paging message is sized
    bool Send(const std::vector<Ptr<const Link>>& links,
              const LinkEstimate& estimate,
              Subframe occasion);

  private:
    const CellRules& m_rules;
    Air& m_air;
    ResourceGrid& m_grid;
    std::shared_ptr<WakeUpLog> m_log;
};

} // namespace ns3::mtc

#endif // MTC_WAKE_UP_SCHEDULER_H

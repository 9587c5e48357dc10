// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_RESELECTION_H
#define MTC_CELL_RESELECTION_H

#include "ns3/mtc-mobility-rules.h"

namespace ns3::mtc
{

/// Cell reselection by ranking (TS 36.304 5.2.4.6). A UE moves to the best neighbour once that has
/// been better than its cell by QHyst for TReselection, and it has camped for more than a second.
class CellReselection
{
  public:
    /// Takes a measurement of the loss to each cell, and returns the cell to camp on.
    uint32_t Choose(Subframe now,
                    const std::vector<Db>& losses,
                    uint32_t serving,
                    const CellConfig& config)
    {
        const uint32_t best = BestNeighbour(losses, serving);
        m_trigger.Update(now, losses[serving] - losses[best] - config.qHyst);
        return Due(config) <= now ? best : serving;
    }

    /// When the UE reselects if nothing changes, or NEVER.
    Subframe Due(const CellConfig& config) const
    {
        constexpr Subframe LEAST_STAY = 1001;
        return std::max(m_trigger.Expiry(config.tReselection), m_campedAt + LEAST_STAY);
    }

    /// The UE has camped on another cell, or has come back to idle mode.
    void Restart(Subframe now)
    {
        m_trigger = {};
        m_campedAt = now;
    }

    /// See TriggerTimer::Resume().
    void Resume(Subframe now)
    {
        m_trigger.Resume(now);
    }

  private:
    TriggerTimer m_trigger;
    Subframe m_campedAt{-NEVER};
};

} // namespace ns3::mtc

#endif // MTC_CELL_RESELECTION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IDLE_MOBILITY_H
#define MTC_IDLE_MOBILITY_H

#include "mtc-cell-reselection.h"
#include "mtc-mobility-log.h"

#include "ns3/mtc-clock.h"

#include <functional>

namespace ns3::mtc
{

/**
 * When a UE in idle mode measures, and what it makes of that: it reselects a cell at its paging
 * occasions (TS 36.304 5.2.4), and searches for one with a back-off while it has no service
 * (5.2.8).
 *
 * A UE gets one of these only when its losses first change.
 */
class IdleMobility
{
  public:
    /// \param staysConnected whether the UE has no service unless it has a connection
    /// \param measure is called when a measurement that was planned is due
    IdleMobility(const IdleMode& idleMode, bool staysConnected, std::function<void()> measure);

    MobilityLog& GetLog()
    {
        return m_log;
    }

    /// Measures all cells, and returns the one that the rules of reselection lead to.
    uint32_t Reselect();
    /// Reports that the UE has camped on another cell than `old`, or has lost or found coverage.
    /// \param hasService false if it still needs a connection
    void NotifyCamped(uint32_t old, bool wasInCoverage, bool wasListening, bool hasService);
    /// The UE has come back to idle mode.
    void NotifyIdle();

    /// The network knows where the UE is, so it need not search.
    void NotifyRegistered()
    {
        m_searches.reset();
    }

    /// The times of the UE's cell searches. It is empty while the UE has service.
    const std::optional<SearchSchedule>& Searches() const
    {
        return m_searches;
    }

    /// Whether the UE may search once more now, for the sake of a packet. That search is then
    /// noted.
    bool TrySearch();

    /// Whether another measurement could lead to something, even if nothing else changes.
    bool IsUnsettled() const;
    /// Plans the next measurement, at a paging occasion or a cell search. A UE that has just lost
    /// its service starts to search.
    void PlanMeasurement();

  private:
    bool LacksService() const
    {
        return m_staysConnected || !m_idleMode.IsInCoverage();
    }

    const IdleMode& m_idleMode;
    std::function<void()> m_measure;
    MobilityLog m_log;
    CellReselection m_reselection;
    std::optional<SearchSchedule> m_searches;
    Subframe m_searchedAt{-NEVER}; ///< The last search that a packet has caused
    bool m_staysConnected;
    bool m_isPlanned{false}; ///< Whether a measurement is planned
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_IDLE_MOBILITY_H

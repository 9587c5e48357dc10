// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-idle-mobility.h"

namespace ns3::mtc
{

IdleMobility::IdleMobility(const IdleMode& idleMode,
                           bool staysConnected,
                           std::function<void()> measure)
    : m_idleMode(idleMode),
      m_measure(std::move(measure)),
      m_log(idleMode),
      m_staysConnected(staysConnected)
{
}

uint32_t
IdleMobility::Reselect()
{
    return m_reselection.Choose(CurrentSubframe(),
                                m_idleMode.MeasureCells(),
                                m_idleMode.CellId(),
                                m_idleMode.GetSettings());
}

void
IdleMobility::NotifyCamped(uint32_t old, bool wasInCoverage, bool wasListening, bool hasService)
{
    const Subframe now = CurrentSubframe();
    m_reselection.Restart(now);
    if (!LacksService())
    {
        m_searches.reset();
    }
    if (!m_idleMode.IsInCoverage())
    {
        m_log.BeginInterruption(now, old);
        m_log.Report(MobilityEvent::CoverageLost, old);
    }
    else if (!wasInCoverage && hasService && m_log.IsInterrupted())
    {
        m_log.EndInterruption(MobilityEvent::CoverageFound);
    }
    else if (!wasInCoverage)
    {
        m_log.Report(MobilityEvent::CoverageFound);
    }
    else if (!m_log.IsInterrupted())
    {
        // During an interruption, the event that ends it names the new cell.
        m_log.Report(wasListening ? MobilityEvent::Reselection : MobilityEvent::Selection, old);
    }
}

void
IdleMobility::NotifyIdle()
{
    if (!LacksService())
    {
        m_log.CancelInterruption();
    }
    // Treselection runs on through a connection, or a UE that often connects would never reselect.
    PlanMeasurement();
}

bool
IdleMobility::TrySearch()
{
    const Subframe now = CurrentSubframe();
    if (now - std::max(m_searchedAt, m_searches->start) < m_searches->backoff)
    {
        return false;
    }
    m_searchedAt = now;
    return true;
}

bool
IdleMobility::IsUnsettled() const
{
    const bool hasJustLostService = LacksService() && !m_searches;
    return hasJustLostService || m_idleMode.IsMoving() ||
           m_reselection.Due(m_idleMode.GetSettings()) != NEVER;
}

void
IdleMobility::PlanMeasurement()
{
    const Subframe now = CurrentSubframe();
    const Settings& s = m_idleMode.GetSettings();
    if (LacksService() && !m_searches)
    {
        // A normal UE need not spare its battery, and searches every 1 to 8 s.
        const bool isCe = m_idleMode.GetHost().GetIdentity().isCe;
        m_searches = {now, isCe ? s.searchBackoff : 1000, isCe ? s.maxSearchBackoff : 8000};
        m_log.BeginInterruption(now, m_idleMode.CellId());
    }
    Subframe next =
        m_searches ? m_searches->Next(now + 1) : m_idleMode.Schedule(false).NextPaging(now + 1);
    if (next == NEVER)
    {
        return; // The UE is in power saving mode.
    }
    if (!m_searches)
    {
        next = std::min(next, std::max(m_reselection.Due(s), now + 1));
    }
    if (!std::exchange(m_isPlanned, true))
    {
        m_reselection.Resume(now);
    }
    m_events.SetAlarm(next, [this] {
        m_isPlanned = false;
        m_measure();
    });
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_MEASUREMENTS_H
#define MTC_UE_MEASUREMENTS_H

#include "mtc-idle-mode.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-radio-link-monitor.h"

namespace ns3::mtc
{

/**
 * The measurements of a UE in RRC_CONNECTED (TS 36.331 5.5), and the monitoring of its radio link.
 *
 * The UE reports event A3 when a neighbour is better than its cell, and events A1 and A2 when its
 * loss has left its CE level. It measures only while it moves, and for a short time after anything
 * else has changed its loss, so a UE at rest costs no events.
 */
class UeMeasurements
{
  public:
    /// What the measurements tell RRC. Each of these calls may destroy the UeMeasurements.
    class User
    {
      public:
        virtual ~User() = default;
        /// \param targetCellId the serving cell itself if the UE needs another CE level
        virtual void SendMeasurementReport(uint32_t targetCellId) = 0;
        virtual void NotifyOutOfSync() = 0;
        virtual void NotifyRadioLinkFailure() = 0;
    };

    /// \param isPermanent whether the connection is one that is never released
    UeMeasurements(Ptr<const Link> link, const IdleMode& idleMode, bool isPermanent, User& user);

    /// The UE's losses may be changing. If it has not been measuring, it starts in subframe
    /// `first`.
    void NotifyChange(Subframe first);

    /// When the link's quality fell below Qout, or NEVER if it is in order.
    Subframe ProblemSince() const
    {
        return m_monitor.ProblemSince();
    }

  private:
    void Measure();
    /// Passes a new measurement of all cells through the layer 3 filter.
    void Filter(Subframe now);
    /// Updates the conditions of the events, and returns the cell that a report would ask for.
    uint32_t EvaluateEvents(Subframe now);
    /// By how much the loss is outside the range of the UE's CE level or of its configured format.
    Db MarginOfLevel() const;
    /// When the next measurement report is due, or NEVER.
    Subframe NextReport() const;
    RadioLinkMonitor::Quality QualityOf(const Measurement& measurement) const;
    /// How long the filter takes to follow a change.
    Subframe SettlingTime() const;

    Ptr<const Link> m_link;
    const IdleMode& m_idleMode;
    bool m_isPermanent;
    User& m_user;
    const Settings& m_settings;

    std::vector<Db> m_filtered; ///< The loss to each cell
    Subframe m_filteredAt{0};
    TriggerTimer m_eventA3;
    TriggerTimer m_levelEvent; ///< A1 or A2
    Subframe m_reportedAt{-NEVER};
    int m_reports{0}; ///< Since the last change
    RadioLinkMonitor m_monitor;

    bool m_isRunning{false};
    Subframe m_settledAt{0};
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_UE_MEASUREMENTS_H

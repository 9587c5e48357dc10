// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-measurements.h"

#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-presets.h"

namespace ns3::mtc
{

namespace
{

/// A report that brings no handover is repeated at this interval (reportInterval), and up to this
/// many times (reportAmount) unless something changes.
constexpr Subframe REPORT_INTERVAL = 1024;
constexpr int REPORT_AMOUNT = 8;

} // namespace

UeMeasurements::UeMeasurements(Ptr<const Link> link,
                               const IdleMode& idleMode,
                               bool isPermanent,
                               User& user)
    : m_link(link),
      m_idleMode(idleMode),
      m_isPermanent(isPermanent),
      m_user(user),
      m_settings(link->config.cell->settings),
      m_monitor(link->config)
{
}

Subframe
UeMeasurements::SettlingTime() const
{
    return Subframe(5 * MEASUREMENT_PERIOD /
                    FilterWeight(m_settings.filterCoefficient, MEASUREMENT_PERIOD));
}

void
UeMeasurements::NotifyChange(Subframe first)
{
    const Subframe now = CurrentSubframe();
    m_settledAt = now + SettlingTime();
    m_reports = 0;
    if (!std::exchange(m_isRunning, true))
    {
        m_eventA3.Resume(now);
        m_levelEvent.Resume(now);
        m_events.SetAlarm(first, [this] { Measure(); });
    }
}

void
UeMeasurements::Filter(Subframe now)
{
    const std::vector<Db> losses = m_idleMode.MeasureCells();
    const double weight =
        FilterWeight(m_settings.filterCoefficient, now - std::exchange(m_filteredAt, now));
    m_filtered.resize(losses.size(), NO_COUPLING);
    for (size_t cellId = 0; cellId < losses.size(); ++cellId)
    {
        // The filter of a cell that has just been found starts with the first measurement.
        Db& filtered = m_filtered[cellId];
        filtered += (filtered < NO_COUPLING - 1 ? weight : 1) * (losses[cellId] - filtered);
    }
}

Db
UeMeasurements::MarginOfLevel() const
{
    // A level that is too low fails, while one that is too high only wastes resources.
    constexpr Db HYSTERESIS_UP = 1;
    constexpr Db HYSTERESIS_DOWN = 3;
    const int level = m_link->config.coverage->level;
    const Db error = m_isPermanent ? 0 : m_link->measurementError;
    const Db loss = m_filtered[m_link->cellId] + error;
    // Random access may have led to another level than the loss gives. Only a change of the loss is
    // a reason to leave that.
    const Db atAccess = m_link->loss + error;
    const auto& edges = m_settings.ceLevelLoss;
    Db margin = -NO_COUPLING;
    if (level != NO_LEVEL && level < m_settings.HighestLevel())
    {
        margin = loss - std::max(edges[level], atAccess) - HYSTERESIS_UP;
    }
    if (level > 0)
    {
        margin = std::max(margin, std::min(edges[level - 1], atAccess) - HYSTERESIS_DOWN - loss);
    }
    if (m_isPermanent && HasPresets(m_link->config))
    {
        margin = std::max(margin, loss - atAccess - PRESET_RANGE);
    }
    return margin;
}

uint32_t
UeMeasurements::EvaluateEvents(Subframe now)
{
    const uint32_t serving = m_link->cellId;
    const uint32_t best = BestNeighbour(m_filtered, serving);
    // TS 36.331 5.5.4.4
    const Db margin =
        m_filtered[serving] - m_filtered[best] - m_settings.a3Offset - m_settings.hysteresis;
    m_eventA3.Update(now, best == serving ? -NO_COUPLING : margin);
    m_levelEvent.Update(now, MarginOfLevel());
    return m_eventA3.Expiry(m_settings.timeToTrigger) <= now ? best : serving;
}

Subframe
UeMeasurements::NextReport() const
{
    const Subframe triggered = std::min(m_eventA3.Expiry(m_settings.timeToTrigger),
                                        m_levelEvent.Expiry(m_settings.timeToTrigger));
    return m_reports < REPORT_AMOUNT ? std::max(triggered, m_reportedAt + REPORT_INTERVAL) : NEVER;
}

RadioLinkMonitor::Quality
UeMeasurements::QualityOf(const Measurement& measurement) const
{
    const Db loss =
        measurement.loss - m_link->measurementError + m_idleMode.GetHost().GetTraits().receiverLoss;
    const Db sinr = DownlinkElementPower(m_settings) - loss - ElementNoise(m_settings, DOWNLINK) -
                    measurement.dataRise;
    const SyncThresholds& thresholds = m_idleMode.GetEnvironment().ThresholdsOf(m_link->config);
    return sinr < thresholds.qOut  ? RadioLinkMonitor::BELOW_QOUT
           : sinr > thresholds.qIn ? RadioLinkMonitor::ABOVE_QIN
                                   : RadioLinkMonitor::BETWEEN;
}

void
UeMeasurements::Measure()
{
    const Subframe now = CurrentSubframe();
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    Filter(now);
    const uint32_t target = EvaluateEvents(now);

    const Measurement measurement = environment.air.Measure(*m_link);
    const RadioLinkMonitor::Quality quality = QualityOf(measurement);
    const RadioLinkMonitor::Result result = m_monitor.Update(now, quality);
    // After a short outage the link is in order and the context has gone. A UE with a connection
    // that is never released has no timer by which it would notice that.
    const bool isForgotten = quality != RadioLinkMonitor::BELOW_QOUT &&
                             !environment.network.ShortCutCqiReport(*m_link, measurement) &&
                             m_isPermanent;

    if (m_idleMode.IsMoving())
    {
        m_settledAt = now + SettlingTime();
        m_reports = 0;
    }
    const bool reports = result == RadioLinkMonitor::NOTHING_NEW && NextReport() <= now;
    if (reports)
    {
        m_reportedAt = now;
        ++m_reports;
    }
    m_isRunning = now < m_settledAt;
    const Subframe next = std::min({m_isRunning ? now + MEASUREMENT_PERIOD : NEVER,
                                    std::max(NextReport(), now + 1),
                                    m_monitor.NextUpdate(now)});
    m_events.SetAlarm(next, [this] { Measure(); });

    if (result == RadioLinkMonitor::FAILURE || isForgotten)
    {
        m_user.NotifyRadioLinkFailure();
    }
    else if (result == RadioLinkMonitor::FIRST_OUT_OF_SYNC)
    {
        m_user.NotifyOutOfSync();
    }
    else if (reports)
    {
        m_user.SendMeasurementReport(target);
    }
}

} // namespace ns3::mtc

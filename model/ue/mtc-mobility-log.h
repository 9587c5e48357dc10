// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MOBILITY_LOG_H
#define MTC_MOBILITY_LOG_H

#include "mtc-idle-mode.h"

namespace ns3::mtc
{

/// Makes the records of one UE for the trace source `Mobility`, and times its interruptions.
class MobilityLog
{
  public:
    explicit MobilityLog(const IdleMode& idleMode)
        : m_idleMode(idleMode)
    {
    }

    /// Reports an event in the UE's present cell.
    void Report(MobilityEvent event, std::optional<uint32_t> fromCellId = {}) const;
    /// The UE has sent a measurement report, and asks for `targetCellId`.
    void ReportMeasurement(uint32_t targetCellId) const;

    /// The UE has had no service in `cellId` from `since` on. An interruption that has begun goes
    /// on.
    void BeginInterruption(Subframe since, uint32_t cellId);
    /// Reports `event` with the length of the interruption that it ends, if there is one.
    void EndInterruption(MobilityEvent event);

    /// Forgets an interruption, as the UE no longer wants a connection.
    void CancelInterruption()
    {
        m_interruptedSince = NEVER;
    }

    bool IsInterrupted() const
    {
        return m_interruptedSince != NEVER;
    }

  private:
    MtcMobility RecordOf(MobilityEvent event) const;
    void Send(const MtcMobility& record) const;

    const IdleMode& m_idleMode;
    Subframe m_interruptedSince{NEVER};
    Subframe m_handedOverAt{-NEVER};
    uint16_t m_interruptedCell{0};
    uint16_t m_previousCell{0}; ///< The source of the last handover
};

} // namespace ns3::mtc

#endif // MTC_MOBILITY_LOG_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DRX_H
#define MTC_DRX_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/**
 * The Active Time of a connected UE in DRX (TS 36.321 5.7). The UE has one of these objects. The
 * eNB has its own, based on what it has received, so it may take a UE to be asleep that is awake.
 *
 * The timers count subframes of the UE's search space, but not those in which it receives or sends
 * its own data. A timer that outlasts an exchange runs at least until the next search space begins.
 */
class Drx
{
  public:
    /// drx-InactivityTimer starts after the last repetition of a grant for new data.
    void StartInactivityTimer(const UeConfig& ue, const Timeline& timeline);
    /// The retransmission timers start at the end of the HARQ RTT: after every PUSCH, and after a
    /// PDSCH that failed.
    void StartRetransmissionTimer(const UeConfig& ue,
                                  Subframe exchangeEnd,
                                  Direction direction = DOWNLINK);

    /// A HARQ-ACK on the MPDCCH stops drx-ULRetransmissionTimer of all processes.
    void StopUplinkTimers()
    {
        m_uplinkTimersEnd = -1;
    }

    /// Whether those timers alone keep the UE awake after subframe `t`.
    bool WaitsForUplinkAfter(Subframe t) const
    {
        return m_uplinkTimersEnd > std::max(m_timersEnd, t);
    }

    /// A scheduling request is pending from when it is sent until there is an uplink grant.
    void SetRequestPending(bool isPending)
    {
        m_isRequestPending = isPending;
    }

    /// The last subframe of the Active Time, not counting the on-durations.
    Subframe ActiveUntil() const
    {
        return m_isRequestPending ? NEVER : std::max(m_timersEnd, m_uplinkTimersEnd);
    }

  private:
    Subframe m_timersEnd{-1}; ///< Of all but drx-ULRetransmissionTimer
    Subframe m_uplinkTimersEnd{-1};
    bool m_isRequestPending{false};
};

/// The maximum number of subframes from the start of a DRX cycle to the end of its on-duration.
int OnDurationOf(const CeLevelConfig& coverage);

/// The drxStartOffset that the eNB gives a UE in DRX. On-durations meet the broadcasts in the same
/// way in every cycle, so they are moved out of a search space that would always be lost to those.
Subframe DrxStartOffset(const UeConfig& ue);

/// The first subframe from `from` on in which a connected UE is in Active Time, so that a DCI can
/// start.
Subframe NextAwake(const UeConfig& ue, Subframe activeUntil, Subframe from);

/// The fraction of time in which a UE's receiver is on while only onDurationTimer runs. The energy
/// that its modem needs to wake counts as time at ReceivePower.
double DrxDuty(const CeLevelConfig& coverage);

/// Moves frame `frame` of a DRX cycle out of the SI windows of LTE-M, in which the system
/// information may fill the UE's narrowband.
int64_t OutsideSystemInfo(const Settings& settings, int64_t cycle, int64_t frame);

} // namespace ns3::mtc

#endif // MTC_DRX_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DRX_H
#define MTC_DRX_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/**
 * The Active Time of a connected UE in DRX (TS 36.321 5.7). The UE keeps one. The eNB keeps its
 * own, from what it has heard, so it may take a UE to be asleep that is awake.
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
    void StartRetransmissionTimer(const UeConfig& ue, Subframe exchangeEnd);

    /// A scheduling request is pending from when it is sent until there is an uplink grant.
    void SetRequestPending(bool isPending)
    {
        m_isRequestPending = isPending;
    }

    /// The last subframe of the Active Time, the on-durations aside.
    Subframe ActiveUntil() const
    {
        return m_isRequestPending ? NEVER : m_timersEnd;
    }

  private:
    Subframe m_timersEnd{-1};
    bool m_isRequestPending{false};
};

/// The subframes from the start of a DRX cycle to the end of its on-duration, at the most.
int OnDurationOf(const CeLevelConfig& coverage);

/// The first subframe from `from` on in which a connected UE takes the start of a control bundle.
Subframe NextAwake(const UeConfig& ue, Subframe activeUntil, Subframe from);

/// The share of the time in which a UE listens while none of its DRX timers but the on-duration
/// runs.
double DrxDuty(const CeLevelConfig& coverage);

/// Moves a frame of a DRX or paging cycle out of the frames of LTE-M's system information, which
/// may fill the narrowband.
int64_t OutsideSystemInfo(const Settings& settings, int64_t cycle, int64_t frame);

} // namespace ns3::mtc

#endif // MTC_DRX_H

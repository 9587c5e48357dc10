// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SPS_MANAGER_H
#define MTC_SPS_MANAGER_H

#include "mtc-enb-timers.h"

#include "ns3/mtc-reception.h"
#include "ns3/mtc-scheduler.h"

namespace ns3::mtc
{

class EnbHarq;

/// The eNB's side of configured and semi-persistent grants (TS 36.321 5.10).
class SpsManager
{
  public:
    /// \param primary the resource grid of the primary carrier
    SpsManager(ResourceGrid& primary,
               Scheduler& scheduler,
               EnbTimers& timers,
               EnbHarq& harq,
               TraceSink& traces)
        : m_grid(primary),
          m_scheduler(scheduler),
          m_timers(timers),
          m_harq(harq),
          m_traces(traces)
    {
    }

    /// While an uplink grant is active, its occasions are reserved on the resource grid.
    void SetActive(Flow& flow, bool isActive);
    /// Restarts the time after which an unused grant is released.
    void NoteUse(Flow& flow);
    /// Receives a PUSCH on an occasion of the flow's grant.
    void ReceivePusch(Flow& flow, Reception& reception);

    /// At EnbTimer::SpsFeedback: completes an activation or a release, or leaves it to be sent
    /// again.
    void ConcludeSwitch(Flow& flow, HarqProcess& process);
    /// At EnbTimer::SpsEnd: frees the occasions of a released uplink grant.
    void EndGrant(Flow& flow);
    /// At EnbTimer::SpsIdle: marks the grant for release if it has been unused for long enough.
    void CheckIdleness(Flow& flow);

  private:
    void StartIdleTimer(Flow& flow);

    ResourceGrid& m_grid;
    Scheduler& m_scheduler;
    EnbTimers& m_timers;
    EnbHarq& m_harq;
    TraceSink& m_traces;
};

} // namespace ns3::mtc

#endif // MTC_SPS_MANAGER_H

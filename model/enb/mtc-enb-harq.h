// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_HARQ_H
#define MTC_ENB_HARQ_H

#include "mtc-enb-timers.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-scheduler.h"

namespace ns3::mtc
{

class EnbRrc;
class SpsManager;

/// HARQ at the eNB, in both directions (TS 36.321 5.3.2 and 5.4.2). It runs the exchanges that the
/// scheduler has placed, and learns from their results.
class EnbHarq
{
  public:
    /// \param primary the resource grid of the primary carrier
    EnbHarq(Air& air,
            ResourceGrid& primary,
            Scheduler& scheduler,
            EnbTimers& timers,
            EnbRrc& rrc,
            SpsManager& sps)
        : m_air(air),
          m_grid(primary),
          m_scheduler(scheduler),
          m_timers(timers),
          m_rrc(rrc),
          m_sps(sps)
    {
    }

    /// Starts an exchange that has been booked: sends its DCI and its PDSCH, and starts the timer
    /// for its feedback.
    void Launch(Flow& flow, HarqProcess& process, Placement& placement);

    /// Receives the acknowledgement of a PDSCH or of a control bundle.
    static void ReceiveAck(UeContext& context, Reception& reception);
    /// Receives a PUSCH that a DCI or a random access response has granted.
    void ReceivePusch(Flow& flow, Reception& reception);
    /// Sends a DCI that answers the PUSCH of an uplink process, and says whether it had room
    /// `within`.
    bool SendFeedback(Flow& flow, int process, Grant::Kind kind, Span within);

    /// Passes on the content of a PUSCH that has been decoded.
    void Deliver(Flow& flow, const Signal& pusch);

    /// At EnbTimer::ControlAck: sends the PDSCH, or frees its PRBs if the UE has missed the DCI.
    void SendPdschIfConfirmed(Flow& flow, HarqProcess& process);
    /// At EnbTimer::HarqFeedback: ends the block, or leaves it to be sent again.
    void Conclude(Flow& flow, HarqProcess& process);

    void SendPhich(const Link& link, Footprint footprint, uint64_t dataId, bool ack);

  private:
    static void StartBlock(Flow& flow, HarqProcess& process, Subframe firstSent);
    void SendPdsch(Flow& flow, HarqProcess& process);
    /// Grants the STATUS PDU that the UE owes after a poll.
    void GrantStatus(UeContext& context);
    /// Tries to decode a PUSCH that is still on the air, and to tell the UE that it can stop.
    void ReceivePartOfPusch(Flow& flow, HarqProcess& process, Reception& reception);
    /// Acknowledges the last PUSCH if only the wait for a retransmission keeps the UE awake.
    void LetSleep(UeContext& context);
    static void StepOuterLoops(Flow& flow, const HarqProcess& process);

    Air& m_air;
    ResourceGrid& m_grid;
    Scheduler& m_scheduler;
    EnbTimers& m_timers;
    EnbRrc& m_rrc;
    SpsManager& m_sps;
    Signal* m_lastDci{nullptr}; ///< The scheduler may still add subframes to this DCI
};

/// What remains of an uplink backlog after a block. The packet that it cuts needs another header.
int RemainingBacklog(int bytes, const Grant& grant);

/// Stands in for the UE's CQI and power headroom reports. Every uplink signal that decodes brings
/// the UE's measurement to link adaptation.
void ShortCutMeasurementReport(UeContext& context, const Signal& signal);

} // namespace ns3::mtc

#endif // MTC_ENB_HARQ_H

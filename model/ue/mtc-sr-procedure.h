// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SR_PROCEDURE_H
#define MTC_SR_PROCEDURE_H

#include "mtc-ue-harq-feedback.h"

#include "ns3/mtc-ue-schedule.h"

namespace ns3::mtc
{

/**
 * The UE's scheduling request (TS 36.321 5.4.4):
 *
 *     IDLE -> PENDING, when the UE sends a request
 *     PENDING -> IDLE, on an uplink grant, or when the UE gives up
 *     any state -> SUSPENDED -> IDLE, during contention and while the UE leaves its connection
 *
 * The MAC triggers it when it has data and no grant, and no sooner than ProhibitedUntil(). A UE
 * without a resource uses random access instead, and so does one whose SR_COUNTER has reached
 * dsr-TransMax.
 */
class SrProcedure
{
  public:
    enum State
    {
        SUSPENDED,
        IDLE,
        PENDING,
    };

    SrProcedure(const Link& link,
                Air& air,
                UeSchedule& schedule,
                const UeUlHarq& uplink,
                const UeHarqFeedback& feedback,
                UeDrx& drx)
        : m_link(link),
          m_air(air),
          m_schedule(schedule),
          m_uplink(uplink),
          m_feedback(feedback),
          m_drx(drx)
    {
    }

    void Configure(const SrConfig& config)
    {
        m_config = config;
    }

    /// Whether the eNB has given the UE a PUCCH resource for its requests.
    bool IsConfigured() const
    {
        return m_config.period > 0;
    }

    State GetState() const
    {
        return m_state;
    }

    void Suspend()
    {
        m_state = SUSPENDED;
    }

    void Resume()
    {
        m_state = m_counter > 0 ? PENDING : IDLE;
    }

    /// The end of sr-ProhibitTimer or retxBSR-Timer. A configured grant is not used before then
    /// either.
    Subframe ProhibitedUntil() const
    {
        return m_prohibitedUntil;
    }

    void ProhibitUntil(Subframe t)
    {
        m_prohibitedUntil = t;
    }

    /// The subframes of the UE's first occasion from `from` on.
    Bundle NextOccasion(Subframe from) const;

    /// Whether the UE has sent as many requests as it may.
    bool HasReachedLimit() const;
    /// Whether the next request must be made by random access.
    bool NeedsRandomAccess() const;
    /// Counts such a request, and waits for its grant. Returns false if the UE should give up
    /// instead, as too many have brought none.
    bool StartRandomAccess();
    /// Sends a request on `occasion`, unless the UE is then busy.
    void Send(const Bundle& occasion);
    /// Ends the procedure, as the UE has an uplink grant or gives up.
    void Cancel();
    /// Runs retxBSR-Timer for a PUSCH that a DCI has granted, and that has the subframes `pusch`.
    /// \param reportedBytes the buffer status in a new block; empty for a retransmission
    void NotifyPusch(Span pusch, std::optional<int> reportedBytes);

  private:
    /// The value of sr-ProhibitTimer after the next request, in subframes.
    Subframe ProhibitTime() const;

    const Link& m_link;
    Air& m_air;
    UeSchedule& m_schedule;
    const UeUlHarq& m_uplink;
    const UeHarqFeedback& m_feedback;
    UeDrx& m_drx;
    SrConfig m_config;
    State m_state{IDLE};
    int m_counter{0};        ///< SR_COUNTER
    int m_randomAccesses{0}; ///< Since the last grant
    Subframe m_prohibitedUntil{0};
};

} // namespace ns3::mtc

#endif // MTC_SR_PROCEDURE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RA_SCHEDULER_H
#define MTC_RA_SCHEDULER_H

#include "mtc-common-messages.h"

#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

class EnbHarq;
class EnbRrc;
class OverloadController;

/// The eNB's part of random access up to message 3 (TS 36.321 5.1). It detects preambles, sends the
/// random access responses within their window, and grants message 3 in them.
class RaScheduler
{
  public:
    RaScheduler(const CellRules& rules,
                const Air& air,
                Scheduler& scheduler,
                const CommonMessages& messages,
                EnbRrc& rrc,
                EnbHarq& harq,
                OverloadController& overload,
                TraceSink& traces)
        : m_rules(rules),
          m_air(air),
          m_scheduler(scheduler),
          m_messages(messages),
          m_rrc(rrc),
          m_harq(harq),
          m_overload(overload),
          m_traces(traces)
    {
    }

    void ReceivePreamble(Reception& reception);

    /// The preambles that have just been received stay unanswered.
    void ForgetPreambles()
    {
        m_received = {};
    }

  private:
    /// One preamble of one PRACH occasion, which several UEs may have sent.
    struct Preamble
    {
        int index; ///< Its unit of Grid::Preamble
        bool isDetected;
        std::vector<Ptr<const Link>> senders;
        Ptr<UeContext> context; ///< Null until it has been admitted
        Db loss{INFINITY};      ///< What its received power shows if it was sent at full power
    };

    using Preambles = std::vector<Preamble>;

    /// The responses to the preambles of one occasion that are answered in one narrowband.
    struct Window
    {
        int level;
        Span occasion;
        Mask narrowband;
        int backoff; ///< The backoff indicator
        Preambles waiting{};
        Preambles undetected{};
        bool hasResponse{false};
    };

    /// Answers the preambles of a CE level that were sent in the subframes of `occasion`.
    void Respond(int level, Span occasion);
    /// Sends responses until all preambles are answered or the window ends. With `grantsNothing`
    /// it sends one, which has only the backoff indicator.
    void FillWindow(Window& window, bool grantsNothing);
    /// The UE with the least sensitive receiver, for which the random access responses are sized.
    static const Link& WeakestSender(const Preambles& preambles);
    /// Sends one random access response with the grants of `answered`.
    void SendResponse(Window& window, Flow& flow, Placement& placement, const Preambles& answered);
    /// Places message 3 for up to `most` of the waiting preambles, and moves those into the result.
    Preambles GrantMessages3(Window& window, int most, Subframe from);
    bool GrantMessage3(Preamble& preamble, Subframe from);
    /// Reports that a preamble stays unanswered, and removes its UE context if it has one.
    void Refuse(const Preamble& preamble, AccessStep cause);

    const CellRules& m_rules;
    const Air& m_air;
    Scheduler& m_scheduler;
    const CommonMessages& m_messages;
    EnbRrc& m_rrc;
    EnbHarq& m_harq;
    OverloadController& m_overload;
    TraceSink& m_traces;
    std::array<Preambles, CE_LEVELS> m_received; ///< In the occasion that has just ended
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_RA_SCHEDULER_H

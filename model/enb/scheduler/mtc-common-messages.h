// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COMMON_MESSAGES_H
#define MTC_COMMON_MESSAGES_H

#include "mtc-ce-level-estimates.h"
#include "mtc-narrowband-allocator.h"
#include "mtc-scheduler.h"

#include "ns3/mtc-air.h"

namespace ns3::mtc
{

/// Schedules and sends the messages of the common search spaces, which have no HARQ-ACK: random
/// access responses and paging.
class CommonMessages
{
  public:
    CommonMessages(Air& air,
                   SduSink& sink,
                   Scheduler& scheduler,
                   ClassMargins& margins,
                   const NarrowbandAllocator& narrowbands,
                   const CeLevelEstimates& estimates)
        : m_air(air),
          m_sink(sink),
          m_scheduler(scheduler),
          m_margins(margins),
          m_narrowbands(narrowbands),
          m_estimates(estimates)
    {
    }

    /// The link on which the UE of `own` receives such a message in the search space on `prbs`.
    Ptr<Link> LinkTo(const Link& own,
                     const CeLevelConfig& coverage,
                     uint16_t rnti,
                     Mask prbs) const;

    /// A temporary UE context for one message on `link`, with the link estimate of its CE level.
    UeContext ContextFor(const Ptr<const Link>& link) const;

    /// Tries to place the message so that its DCI starts in subframe `start`.
    Placement Place(Flow& flow, const DataFormat& format, Subframe start) const;

    /// Books the resources of a message that has been placed, and transmits it. The caller fills
    /// the PDSCH that is returned with its content.
    Signal& Send(Flow& flow, Placement& placement, Content content) const;

    const NarrowbandAllocator& GetNarrowbands() const
    {
        return m_narrowbands;
    }

  private:
    Air& m_air;
    SduSink& m_sink;
    Scheduler& m_scheduler;
    ClassMargins& m_margins;
    const NarrowbandAllocator& m_narrowbands;
    const CeLevelEstimates& m_estimates;
};

/// Whether the UE of `a` has the less sensitive receiver. A message for several UEs is sized for
/// the least sensitive.
bool HearsWorse(const Link& a, const Link& b);

/// Gives the flow a single HARQ process, for a transport block whose format is fixed.
HarqProcess& FixFormat(Flow& flow, const DataFormat& format);

} // namespace ns3::mtc

#endif // MTC_COMMON_MESSAGES_H

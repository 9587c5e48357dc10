// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PAGING_SCHEDULER_H
#define MTC_PAGING_SCHEDULER_H

#include "mtc-common-messages.h"

namespace ns3::mtc
{

/// Sends the paging messages of one cell (TS 36.331 5.3.2).
class PagingScheduler
{
  public:
    PagingScheduler(const CommonMessages& messages, TraceSink& traces)
        : m_messages(messages),
          m_traces(traces)
    {
    }

    /// Pages the UE of `camped` at one of its paging occasions, with the repetitions of CE level
    /// `level`.
    /// \return the subframe by which an idle cell would have received the UE's message 3, or
    /// nothing if there were no resources for the paging message
    std::optional<Subframe> Page(const Link& camped, int level, Subframe occasion);

  private:
    const CommonMessages& m_messages;
    TraceSink& m_traces;
};

} // namespace ns3::mtc

#endif // MTC_PAGING_SCHEDULER_H

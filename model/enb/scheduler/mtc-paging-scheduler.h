// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PAGING_SCHEDULER_H
#define MTC_PAGING_SCHEDULER_H

#include "mtc-common-messages.h"

#include <array>
#include <optional>
#include <vector>

namespace ns3::mtc
{

class OverloadController;
class WakeUpScheduler;

/// Sends the paging messages of one cell (TS 36.331 5.3.2). The UEs of one paging occasion and
/// narrowband share a message.
class PagingScheduler
{
  public:
    /// A UE that the MME asks the cell to page.
    struct Record
    {
        Ptr<const Link> camped;
        int level;       ///< The CE level whose repetitions it needs
        bool isLastCell; ///< Whether the MME expects the answer in this cell
        /// Page() sets this to the subframe by which an idle cell would have received the UE's
        /// message 3. It stays empty if the UE was not paged.
        std::optional<Subframe> answeredBy{};
        bool isHeld{false};  ///< Page() sets this if the cell could not serve the UE's answer now
        int waitingBytes{0}; ///< The size of a transport block that would take its packets
    };

    PagingScheduler(const CellRules& rules,
                    const CommonMessages& messages,
                    WakeUpScheduler& wakeUp,
                    const Scheduler& scheduler,
                    const OverloadController& overload,
                    TraceSink& traces)
        : m_rules(rules),
          m_messages(messages),
          m_wakeUp(wakeUp),
          m_scheduler(scheduler),
          m_overload(overload),
          m_traces(traces)
    {
    }

    /// Pages as many of `records` at one occasion as there is room for, the earlier ones first.
    void Page(std::vector<Record>& records, Subframe occasion);

  private:
    using Message = std::vector<Record*>;

    /// Takes the records of one narrowband, as far as a message holds them and the cell could serve
    /// their answers.
    Message Fill(std::vector<Record>& records, Mask narrowband, Subframe occasion);
    /// Sends a message with the repetitions of CE level `level`, and says whether there was room.
    bool Send(const Message& message, int level, Mask narrowband, Subframe occasion);
    /// Finds the repetitions and resources for a message of `bits`.
    Placement Place(UeContext& group, int bits, Subframe occasion) const;

    const CellRules& m_rules;
    const CommonMessages& m_messages;
    WakeUpScheduler& m_wakeUp;
    const Scheduler& m_scheduler;
    const OverloadController& m_overload;
    TraceSink& m_traces;
    /// By CE level, the `answeredBy` of the pages whose answers may still come.
    std::array<std::vector<Subframe>, CE_LEVELS> m_awaited;
};

} // namespace ns3::mtc

#endif // MTC_PAGING_SCHEDULER_H

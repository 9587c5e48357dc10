// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ANNOUNCER_H
#define MTC_ANNOUNCER_H

#include "ns3/mtc-clock.h"
#include "ns3/mtc-narrowband-allocator.h"
#include "ns3/mtc-scheduler.h"

namespace ns3
{
class MtcChannel;
}

namespace ns3::mtc
{

/// What a cell says to devices that have no connection: random access responses and paging.
class Announcer
{
  public:
    class Client : public Scheduler::Client
    {
      public:
        /// One connection for all that sent the same preamble. Null if the cell is full.
        virtual Ptr<UeContext> Admit(const std::vector<Ptr<Link>>& senders,
                                     const Measurement& assumed) = 0;
        virtual void Close(UeContext& context) = 0;
    };

    Announcer(MtcChannel& channel,
              const LinkMargins& margins,
              const NarrowbandAllocator& narrowbands,
              Scheduler& scheduler,
              Client& client);

    void HearPreamble(Signal& signal);

    /// The worst that devices of a level have lately reported is assumed for those not yet heard.
    void NoteMeasurement(int level, const Measurement& measurement);

    /// Returns the subframe by which an idle cell would have heard the device's message 3, or the
    /// occasion if there was no room for the page.
    Subframe Page(const Link& camped, Subframe occasion);

  private:
    /// One preamble of one occasion.
    struct Call
    {
        int preamble;
        bool detected;
        std::vector<Ptr<Link>> senders;
        Ptr<UeContext> context;
    };

    /// A device at the level's edge, or the worst of late where interference matters more than
    /// noise.
    Measurement Assumed(int level) const;
    void Respond(int level, Span preamble);

    /// Places message 3 for up to `most` of `calls`, and returns those that it took out of them.
    std::vector<Call> GrantMessages(std::vector<Call>& calls, int most, Subframe from);
    bool GrantMessage(Call& call, Subframe from);
    Ptr<Link> CommonLink(const Link& own, const CeLevelConfig& coverage, uint16_t rnti) const;
    void Send(Flow& flow, Placement& placement, Content content, std::vector<Grant> grants);
    void Report(const Link& link, AccessStep step);

    MtcChannel& m_channel;
    const CellRules& m_rules;
    const LinkMargins& m_margins;
    const NarrowbandAllocator& m_narrowbands;
    Scheduler& m_scheduler;
    Client& m_client;
    std::array<std::array<Db, 3>, CE_LEVELS>
        m_worst{}; ///< Loss alone, with control's rise and with data's
    std::array<std::vector<Call>, CE_LEVELS> m_calls;
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_ANNOUNCER_H

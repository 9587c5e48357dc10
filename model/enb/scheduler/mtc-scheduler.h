// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCHEDULER_H
#define MTC_SCHEDULER_H

#include "mtc-exchange-planner.h"

#include "ns3/mtc-reserved.h"

#include <map>

namespace ns3::mtc
{

/// The MAC scheduler of a cell. It decides which UE is served next, and books the resources.
class Scheduler
{
  public:
    /// What the scheduler tells its cell.
    class Client
    {
      public:
        virtual ~Client() = default;
        /// Starts an exchange whose resources have been booked.
        virtual void Launch(Flow& flow, HarqProcess& process, Placement& placement) = 0;
        /// A flow was due and could not be scheduled.
        virtual void Blocked(const Flow& flow, Blocker cause) = 0;
        /// Asks for a call of Run() in subframe `t`.
        virtual void WakeAt(Subframe t) = 0;
    };

    Scheduler(const CellRules& rules,
              uint32_t cellId,
              PrbRights rights,
              ResourceGrids& grids,
              MtcPolicy policy,
              Client& client);

    /// To be called when what a flow has to send has changed. It will not be served before
    /// `earliest`.
    void Update(Flow& flow, Subframe earliest);
    /// Like Update(), for callers outside the cell's own event, which may then have to run earlier.
    void UpdateAndWake(Flow& flow, Subframe earliest);
    /// To be called when the UE's DRX Active Time has changed.
    void Reschedule(UeContext& context, Subframe earliest);
    void Remove(UeContext& context);

    /// Frees what was booked before `now`.
    void Advance(Subframe now);

    /// Tries one start subframe for a CE UE's flow that is in no queue. It books nothing.
    Placement Place(Flow& flow, const HarqProcess& process, Subframe start);
    void Book(Flow& flow, const Placement& placement, Subframe now);

    /// Places and books a DCI that answers a PUSCH, as early as possible and wholly `within`.
    Placement BookFeedback(Flow& flow, Grant::Kind kind, Span within);

    const Reserved& GetReserved() const
    {
        return m_reserved;
    }

    /// Whether several new connections of a CE level are waiting for resources.
    bool IsCongested(int level) const;

    /// Serves the flows that are due in `now`.
    void Run(Subframe now);
    /// The first subframe from `earliest` on in which Run() has work; NEVER if there is none.
    Subframe NextDue(Subframe earliest) const;

  private:
    /// The waiting flows of one direction, carrier and CE level. Normal UEs count as a level.
    struct Queue
    {
        std::map<Flow::Priority, Flow*> flows;
        /// The start of the last DCI that Reserve() booked for this queue.
        Subframe reservedUntil{-1};
    };

    Queue& QueueOf(const Flow& flow);
    void Dequeue(Flow& flow);
    void Enqueue(Flow& flow, Subframe earliest);
    /// Sets when a waiting flow is due, from `earliest` on, and moves it to m_parked if the other
    /// flows of its queue do not share that occasion.
    void SetDue(Flow& flow, Subframe earliest);
    /// Removes a flow from its queue or from m_parked, but keeps its priority.
    void Unlist(Flow& flow);
    void Serve(Flow& flow, Subframe now, int cfi);
    /// Books and starts a new block that has been placed, and as many more as its DCI can schedule.
    void LaunchBlocks(Flow& flow, Placement& first, Subframe now);
    /// Looks for the first start subframe after `after` at which the exchange fits.
    Placement Reserve(Flow& flow, const HarqProcess& process, Subframe after, int cfi);

    MtcPolicy m_policy;
    Client& m_client;
    const Aggregation& m_aggregation;
    ResourceGrids& m_grids;
    Reserved m_reserved;
    ExchangePlanner m_planner;
    std::vector<Queue> m_queues;
    /// The flows that wait for an on-duration or another occasion of their own, by due subframe and
    /// order of arrival. In a queue they would fill the head and block flows that could be served.
    std::map<std::pair<Subframe, uint64_t>, Flow*> m_parked;
    std::vector<Flow*> m_due;
    uint64_t m_arrivals{0};
};

} // namespace ns3::mtc

#endif // MTC_SCHEDULER_H

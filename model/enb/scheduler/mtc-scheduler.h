// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCHEDULER_H
#define MTC_SCHEDULER_H

#include "mtc-exchange-planner.h"

#include "ns3/mtc-reserved.h"

#include <map>

namespace ns3::mtc
{

/// Decides whose exchange is placed next, and books it.
class Scheduler
{
  public:
    /// What the scheduler tells its cell.
    class Client
    {
      public:
        virtual ~Client() = default;
        virtual void Launch(Flow& flow, HarqProcess& process, Placement& placement) = 0;
        virtual void Blocked(const Flow& flow, Blocker cause) = 0;
        /// Run() has work in subframe `t`.
        virtual void WakeAt(Subframe t) = 0;
    };

    Scheduler(const CellRules& rules,
              uint32_t cellId,
              PrbRights rights,
              ResourceGrids& grids,
              MtcPolicy policy,
              Client& client);

    /// To be called when a flow's work has changed. It will not be served before `earliest`.
    void Update(Flow& flow, Subframe earliest);
    /// The same from outside the cell's own event, which must then be moved forward.
    void UpdateAndWake(Flow& flow, Subframe earliest);
    /// To be called when the UE may be awake earlier or later than was thought.
    void Reschedule(UeContext& context, Subframe earliest);
    void Remove(UeContext& context);

    /// Frees what was booked before `now`.
    void Advance(Subframe now);

    /// Tries one start for a CE UE's flow that is in no queue. It books nothing.
    Placement Place(Flow& flow, const HarqProcess& process, Subframe start);
    void Book(Flow& flow, const Placement& placement, Subframe now);

    const Reserved& GetReserved() const
    {
        return m_reserved;
    }

    /// Serves the flows that are due in `now`.
    void Run(Subframe now);
    /// The first subframe from `earliest` on in which Run() has work; NEVER if there is none.
    Subframe NextDue(Subframe earliest) const;

  private:
    /// The waiting flows of one direction, carrier and kind of coverage.
    struct Queue
    {
        std::map<Flow::Priority, Flow*> flows;
        Subframe reservedUntil{-1}; ///< When the control bundle of its reservation starts
    };

    Queue& QueueOf(const Flow& flow);
    void Dequeue(Flow& flow);
    void Enqueue(Flow& flow, Subframe earliest);
    /// Sets when a waiting flow is due, from `earliest` on, and parks it if that is a time of its
    /// own.
    void SetDue(Flow& flow, Subframe earliest);
    void Unlist(Flow& flow);
    void Serve(Flow& flow, Subframe now, int cfi);
    /// Looks for the first later start that has room.
    Placement Reserve(Flow& flow, const HarqProcess& process, Subframe after, int cfi);

    MtcPolicy m_policy;
    Client& m_client;
    const Aggregation& m_aggregation;
    ResourceGrids& m_grids;
    Reserved m_reserved;
    ExchangePlanner m_planner;
    std::vector<Queue> m_queues;
    /// By when they are due and by arrival: the flows that wait for an on-duration or another
    /// occasion of their own. In a queue they would keep those that could be served from its head.
    std::map<std::pair<Subframe, uint64_t>, Flow*> m_parked;
    std::vector<Flow*> m_due;
    uint64_t m_arrivals{0};
};

} // namespace ns3::mtc

#endif // MTC_SCHEDULER_H

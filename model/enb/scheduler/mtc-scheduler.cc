// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scheduler.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-multi-tb.h"
#include "ns3/mtc-paging.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Only the head of a queue is looked at, so the cost of overload does not grow with the backlog.
constexpr int QUEUE_HEAD = 32;
/// A CE UE that was blocked this often may book a later occasion in advance.
constexpr int BLOCKINGS_BEFORE_RESERVING = 4;

Subframe
NextStart(const Flow& flow, Subframe from)
{
    const UeContext& context = flow.context;
    if (flow.control.repetitions == 0)
    {
        return NextSpsOccasion(context.Config(), flow.direction, from);
    }
    if (!flow.history.ce)
    {
        while (flow.TargetsIn(from).empty())
        {
            ++from;
        }
        return from;
    }
    const UeConfig& ue = context.Config();
    for (;;)
    {
        const Subframe start = NextControlStart(ue,
                                                flow.control.repetitions,
                                                context.schedule.MonitorsFrom(from),
                                                flow.control.space);
        from =
            context.isContentionResolved ? NextAwake(ue, context.drx.ActiveUntil(), start) : start;
        if (from == start)
        {
            return start;
        }
    }
}

/// Whether a flow is due at a time that the others of its queue do not share.
bool
IsOwnOccasion(const Flow& flow, Subframe earliest, Subframe due)
{
    const UeConfig& ue = flow.context.Config();
    return flow.history.ce && due > earliest &&
           (flow.control.repetitions == 0 || ue.Scheme().controlOffset == PER_UE ||
            due - earliest > ue.coverage->controlPeriod + ue.coverage->controlWindow);
}

constexpr int PRIMARY_QUEUES = 2 * (1 + CE_LEVELS);

template <typename Queues, typename Visit>
void
ForHeads(const Queues& queues, Visit visit)
{
    for (const auto& queue : queues)
    {
        auto entry = queue.flows.begin();
        for (int n = 0; n < QUEUE_HEAD && entry != queue.flows.end(); ++n, ++entry)
        {
            visit(*entry->second);
        }
    }
}

} // namespace

Scheduler::Scheduler(const CellRules& rules,
                     uint32_t cellId,
                     PrbRights rights,
                     ResourceGrids& grids,
                     MtcPolicy policy,
                     Client& client)
    : m_policy(std::move(policy)),
      m_client(client),
      m_aggregation(rules.aggregation),
      m_grids(grids),
      m_reserved(rules, cellId),
      m_planner(rules, rights, grids),
      m_queues(PRIMARY_QUEUES + grids.size() - 1)
{
}

Scheduler::Queue&
Scheduler::QueueOf(const Flow& flow)
{
    return m_queues[flow.carrier > 0
                        ? PRIMARY_QUEUES + flow.carrier - 1
                        : 2 * (flow.context.Config().coverage->level + 1) + flow.direction];
}

void
Scheduler::Unlist(Flow& flow)
{
    if (std::exchange(flow.isParked, false))
    {
        m_parked.erase({flow.due, std::get<uint64_t>(*flow.priority)});
    }
    else
    {
        QueueOf(flow).flows.erase(*flow.priority);
    }
}

void
Scheduler::Dequeue(Flow& flow)
{
    if (flow.priority)
    {
        Unlist(flow);
        flow.priority.reset();
    }
}

void
Scheduler::SetDue(Flow& flow, Subframe earliest)
{
    const Subframe due = NextStart(flow, earliest);
    const bool parks = IsOwnOccasion(flow, earliest, due);
    if (parks || flow.isParked)
    {
        Unlist(flow);
        flow.isParked = parks;
        parks ? void(m_parked.emplace(std::pair(due, std::get<uint64_t>(*flow.priority)), &flow))
              : void(QueueOf(flow).flows.emplace(*flow.priority, &flow));
    }
    flow.due = due;
}

void
Scheduler::Reschedule(UeContext& context, Subframe earliest)
{
    for (Flow& flow : context.flows)
    {
        if (flow.priority && context.Config().Scheme().drxCycle > 0)
        {
            SetDue(flow,
                   std::max(std::min(earliest, flow.due),
                            std::max(flow.notBefore, CurrentSubframe())));
        }
    }
}

void
Scheduler::Remove(UeContext& context)
{
    for (Flow& flow : context.flows)
    {
        Dequeue(flow);
    }
}

void
Scheduler::Advance(Subframe now)
{
    for (ResourceGrid& resources : m_grids)
    {
        resources.Advance(now);
    }
}

Placement
Scheduler::Place(Flow& flow, const HarqProcess& process, Subframe start)
{
    Advance(CurrentSubframe());
    Placement placement =
        m_planner.Place(flow, process, start, flow.context.Config().coverage->cfi, {});
    if (placement.blocker)
    {
        ++flow.timesBlocked;
        m_client.Blocked(flow, *placement.blocker);
    }
    return placement;
}

void
Scheduler::Update(Flow& flow, Subframe earliest)
{
    // A UE's carriers share its queue of packets.
    for (Flow& each : flow.context.flows)
    {
        if (each.direction == flow.direction && flow.context.state != UeContext::RELEASED)
        {
            Enqueue(each, earliest);
        }
    }
}

void
Scheduler::UpdateAndWake(Flow& flow, Subframe earliest)
{
    Update(flow, earliest);
    m_client.WakeAt(NextDue(CurrentSubframe() + 1));
}

void
Scheduler::Enqueue(Flow& flow, Subframe earliest)
{
    flow.data = {};
    const HarqProcess* process = flow.Next();
    const bool isNew = process && process->state == HarqProcess::IDLE;
    if (process && flow.priority && std::get<bool>(*flow.priority) == isNew &&
        flow.kind == flow.NextKind() && flow.control.space == flow.context.Space())
    {
        return;
    }
    Dequeue(flow);
    if (!process)
    {
        return;
    }
    const UeContext& context = flow.context;
    MtcCandidate& candidate = flow.history;
    candidate.backlogBytes = flow.Backlog();
    candidate.sinr = context.adaptation.Sinr(DataChannel(flow.direction), 1);
    if (flow.direction == DOWNLINK && isNew && candidate.backlogBytes > context.rlc.StatusBytes())
    {
        candidate.waitingSince = Subframe(context.rlc.OldestS() * 1000);
    }
    const double rank = m_policy(candidate);
    flow.priority = {isNew, std::isnan(rank) ? INFINITY : rank, ++m_arrivals};
    flow.kind = flow.NextKind();
    const bool isConfiguredGrant =
        flow.kind == Grant::DATA && context.Config().Scheme().HasConfiguredGrants();
    flow.control = isConfiguredGrant ? ControlFormat{{}, 0}
                                     : flow.context.adaptation.On(flow.carrier)
                                           .ChooseControl(flow.direction, context.Space());
    flow.notBefore = earliest;
    flow.timesBlocked = flow.vainSearches = 0;
    QueueOf(flow).flows.emplace(*flow.priority, &flow);
    SetDue(flow, earliest);
}

void
Scheduler::Run(Subframe now)
{
    while (!m_parked.empty() && m_parked.begin()->first.first <= now)
    {
        Flow& flow = *m_parked.begin()->second;
        Unlist(flow);
        QueueOf(flow).flows.emplace(*flow.priority, &flow);
    }
    m_due.clear();
    for (Queue& queue : m_queues)
    {
        int places = QUEUE_HEAD;
        for (auto entry = queue.flows.begin(); places > 0 && entry != queue.flows.end();)
        {
            // A flow may have missed its occasion before it reached the head of the queue.
            Flow& flow = *entry++->second;
            if (flow.due < now)
            {
                SetDue(flow, now);
            }
            places -= !flow.isParked;
            if (flow.due == now)
            {
                m_due.push_back(&flow);
            }
        }
    }
    // CE UEs are served first, because their repetitions could not fit between the allocations of
    // normal UEs.
    std::sort(m_due.begin(), m_due.end(), [](const Flow* a, const Flow* b) {
        return a->history.ce != b->history.ce ? a->history.ce : *a->priority < *b->priority;
    });
    Flow** flow = m_due.data();
    Flow** const end = flow + m_due.size();
    for (; flow != end && (*flow)->history.ce; ++flow)
    {
        Serve(**flow, now, (*flow)->context.Config().coverage->cfi);
    }
    std::array<int, MAX_CARRIERS> cfis{};
    for (int carrier = 0; carrier < m_aggregation.Carriers() && flow != end; ++carrier)
    {
        cfis[carrier] = m_planner.ChooseCfi(carrier, now, flow, end);
    }
    for (; flow != end; ++flow)
    {
        Serve(**flow, now, cfis[m_aggregation.ControlCarrier((*flow)->carrier)]);
    }
}

void
Scheduler::Serve(Flow& flow, Subframe now, int cfi)
{
    flow.context.schedule.ForgetBefore(now);
    std::optional<Exchange> shared;
    for (Target target : flow.TargetsIn(now))
    {
        HarqProcess* process = flow.Next();
        if (!process)
        {
            break;
        }
        Placement placement = shared ? m_planner.Join(flow, *process, *shared, target)
                                     : m_planner.Place(flow, *process, now, cfi, target);
        if (shared && !placement.placed && flow.direction == DOWNLINK)
        {
            // A subframe that does not fit the PRBs and MCS of the shared DCI gets a DCI of its
            // own.
            placement = m_planner.Place(flow, *process, now, cfi, target);
        }
        if (placement.blocker)
        {
            m_client.Blocked(flow, *placement.blocker);
            if (++flow.timesBlocked >= BLOCKINGS_BEFORE_RESERVING && flow.history.ce &&
                QueueOf(flow).reservedUntil <= now)
            {
                placement = Reserve(flow, *process, now, cfi);
            }
        }
        if (placement.placed && process->state == HarqProcess::IDLE && flow.TakesSeveralBlocks())
        {
            LaunchBlocks(flow, placement, now);
        }
        else if (placement.placed)
        {
            if (target.shared)
            {
                shared = placement.exchange;
            }
            Book(flow, placement, now);
            m_client.Launch(flow, *process, placement);
        }
    }
    if (flow.priority)
    {
        SetDue(flow, now + 1);
    }
    else
    {
        Update(flow, now + 1);
    }
}

void
Scheduler::LaunchBlocks(Flow& flow, Placement& first, Subframe now)
{
    const CeLevelConfig& c = *flow.context.Config().coverage;
    const Grant& grant = first.exchange.grant;
    // With the bundling of Release 14, single DCIs keep more processes busy.
    const int bytes = flow.direction == DOWNLINK ? flow.Backlog() : flow.bufferStatus.bytes;
    const int wanted =
        grant.bundled > 0
            ? 1
            : SchedulableBlocks(c, flow.direction, (8 * bytes + grant.tbsBits - 1) / grant.tbsBits);
    const int idle = c.harqProcesses[flow.direction] - flow.CountOf(HarqProcess::ON_AIR);
    if (idle < wanted && flow.direction == DOWNLINK && c.scheme->duplex == Duplex::HalfB &&
        grant.start == now)
    {
        return; // The other processes are free in a few subframes, and a change of direction takes
                // longer.
    }
    std::vector<Placement> all;
    for (int blocks = SchedulableBlocks(c, flow.direction, std::min(wanted, idle));
         blocks > 1 && all.empty();
         blocks = SchedulableBlocks(c, flow.direction, blocks - 1))
    {
        all = m_planner.Multiply(flow, first, blocks);
    }
    if (all.empty())
    {
        all.push_back(std::move(first));
    }
    for (Placement& placement : all)
    {
        HarqProcess& process = *flow.Next();
        Book(flow, placement, now);
        m_client.Launch(flow, process, placement);
    }
}

Placement
Scheduler::BookFeedback(Flow& flow, Grant::Kind kind, Span within)
{
    UeContext& context = flow.context;
    const UeConfig& ue = context.Config();
    const ControlFormat format = context.adaptation.ChooseControl(UPLINK, context.Space());
    const auto startFrom = [&](Subframe t) {
        return NextControlStart(ue, format.repetitions, t, format.space);
    };
    Advance(CurrentSubframe());
    for (Subframe start = startFrom(within.first);
         ue.coverage->usableForControl.Next(start, format.repetitions - 1) <= within.last;
         start = startFrom(start + 1))
    {
        if (Placement placement = m_planner.PlaceFeedback(flow, kind, format, start);
            placement.placed)
        {
            m_grids[0].Book(placement.exchange.control, true, FromDb(format.boost));
            context.schedule.Add(placement.exchange.grant, placement.timeline);
            return placement;
        }
    }
    return {};
}

void
Scheduler::Book(Flow& flow, const Placement& placement, Subframe now)
{
    const Exchange& exchange = placement.exchange;
    MtcCandidate& history = flow.history;
    if (!placement.joined)
    {
        m_grids[m_aggregation.ControlCarrier(flow.carrier)].Book(exchange.control,
                                                                 history.ce,
                                                                 FromDb(exchange.controlBoost));
    }
    m_grids[flow.carrier].Book(exchange.data, history.ce, FromDb(exchange.format.boost));
    m_grids[0].Book(exchange.controlAck, history.ce);
    m_grids[0].Book(exchange.ack, history.ce);
    flow.context.schedule.Add(exchange.grant, placement.timeline);
    history.servedBits =
        history.servedBits * std::exp(double(history.lastServed - now) / MtcCandidate::MEMORY) +
        exchange.grant.tbsBits;
    history.lastServed = now;
    flow.data = {};
    Dequeue(flow);
}

Placement
Scheduler::Reserve(Flow& flow, const HarqProcess& process, Subframe after, int cfi)
{
    // Some settings leave a flow no room at all. It then searches each time its wait has doubled.
    constexpr int MOST_VAIN_SEARCHES = 16;
    if (flow.vainSearches >= MOST_VAIN_SEARCHES && CountOf(Mask(flow.timesBlocked)) > 1)
    {
        return {};
    }
    // Beyond its horizon the resource grid is empty, and the search spaces and the PBCH are
    // periodic, so the search can end.
    const UeContext& context = flow.context;
    const CeLevelConfig& coverage = *context.Config().coverage;
    const bool mayWakeSooner = coverage.scheme->drxCycle > 0 && flow.control.repetitions > 0 &&
                               context.isContentionResolved && context.IsOnAir();
    const int64_t period =
        flow.control.repetitions > 0 ? coverage.controlPeriod : coverage.grantPeriod;
    const Subframe end = std::max(after, m_grids[0].Horizon()) + 2 * period * Usable::CYCLE;
    for (Subframe start = NextStart(flow, after + 1); start < end;
         start = NextStart(flow, start + 1))
    {
        // The exchange that is under way will keep the UE awake, so its next on-duration is too
        // late.
        if (mayWakeSooner && start > context.drx.ActiveUntil())
        {
            return {};
        }
        Placement placement = m_planner.Place(flow, process, start, cfi, {});
        if (placement.placed)
        {
            QueueOf(flow).reservedUntil = start;
            return placement;
        }
    }
    ++flow.vainSearches;
    return {};
}

bool
Scheduler::IsCongested(int level) const
{
    // A few waiting flows keep the resources busy. With more, message 4 would come too late.
    constexpr int MOST_BLOCKED = 8;
    const Subframe now = CurrentSubframe();
    int blocked = 0;
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        const auto& flows = m_queues[2 * (level + 1) + direction].flows;
        auto entry = flows.begin();
        for (int n = 0; n < QUEUE_HEAD && entry != flows.end(); ++n, ++entry)
        {
            blocked += entry->second->timesBlocked > 0 && entry->second->context.IsNew(now);
        }
    }
    return blocked >= MOST_BLOCKED;
}

Subframe
Scheduler::NextDue(Subframe earliest) const
{
    Subframe next = m_parked.empty() ? NEVER : std::max(m_parked.begin()->first.first, earliest);
    ForHeads(m_queues,
             [&](const Flow& flow) { next = std::min(next, std::max(flow.due, earliest)); });
    return next;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scheduler.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Only the head of a queue is looked at, so the cost of overload does not grow with the backlog.
constexpr int QUEUE_HEAD = 32;
/// A bundle that was blocked this often may reserve a later occasion.
constexpr int PATIENCE = 4;

Subframe
NextStart(const Flow& flow, Subframe from)
{
    const Connection& connection = flow.connection;
    if (flow.control.repetitions == 0)
    {
        return NextStandingOccasion(connection.link.config, flow.direction, from);
    }
    return NextControlStart(connection.link.config,
                            flow.control.repetitions,
                            connection.agenda.MonitorsFrom(from));
}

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
                     PrbRights rights,
                     Calendar& calendar,
                     MtcPolicy policy,
                     Client& client)
    : m_policy(std::move(policy)),
      m_client(client),
      m_calendar(calendar),
      m_planner(rules, rights, m_calendar)
{
}

Scheduler::Queue&
Scheduler::QueueOf(const Flow& flow)
{
    return m_queues[2 * (flow.connection.link.config.coverage->level + 1) + flow.direction];
}

void
Scheduler::Dequeue(Flow& flow)
{
    if (flow.priority)
    {
        QueueOf(flow).flows.erase(*flow.priority);
        flow.priority.reset();
    }
}

void
Scheduler::Update(Flow& flow, Subframe earliest)
{
    flow.data = {};
    const Process* process = flow.Next();
    const bool isNew = process && process->state == Process::IDLE;
    if (process && flow.priority && std::get<bool>(*flow.priority) == isNew &&
        flow.kind == flow.NextKind())
    {
        return;
    }
    Dequeue(flow);
    if (!process)
    {
        return;
    }
    const Connection& connection = flow.connection;
    MtcCandidate& candidate = flow.history;
    candidate.backlogBytes = flow.Backlog();
    candidate.sinr = connection.adaptation.Sinr(DataChannel(flow.direction), 1);
    if (flow.direction == DOWNLINK && isNew && candidate.backlogBytes > 0)
    {
        candidate.waitingSince = Subframe(connection.bearer.OldestS() * 1000);
    }
    const double rank = m_policy(candidate);
    flow.priority = {isNew, std::isnan(rank) ? INFINITY : rank, ++m_arrivals};
    flow.kind = flow.NextKind();
    const bool standing =
        flow.kind == Grant::DATA && connection.link.config.Scheme().HasStandingGrants();
    flow.control =
        standing ? ControlFormat{{}, 0} : connection.adaptation.ChooseControl(flow.direction);
    flow.due = NextStart(flow, earliest);
    flow.timesBlocked = 0;
    QueueOf(flow).flows.emplace(*flow.priority, &flow);
}

void
Scheduler::Run(Subframe now)
{
    m_due.clear();
    ForHeads(m_queues, [&](Flow& flow) {
        // A flow may have let its occasion pass before it reached the head.
        flow.due = flow.due < now ? NextStart(flow, now) : flow.due;
        if (flow.due == now)
        {
            m_due.push_back(&flow);
        }
    });
    // Bundles book first: they could not fit between what normal UEs take.
    std::sort(m_due.begin(), m_due.end(), [](const Flow* a, const Flow* b) {
        return a->history.ce != b->history.ce ? a->history.ce : *a->priority < *b->priority;
    });
    Flow** flow = m_due.data();
    Flow** const end = flow + m_due.size();
    for (; flow != end && (*flow)->history.ce; ++flow)
    {
        Serve(**flow, now, (*flow)->connection.link.config.coverage->cfi);
    }
    for (const int cfi = m_planner.ChooseCfi(now, flow, end); flow != end; ++flow)
    {
        Serve(**flow, now, cfi);
    }
}

void
Scheduler::Serve(Flow& flow, Subframe now, int cfi)
{
    Process& process = *flow.Next();
    flow.connection.agenda.ForgetBefore(now);
    Placement placement = m_planner.Place(flow, process, now, cfi);
    if (placement.blocker)
    {
        m_client.Blocked(flow, *placement.blocker);
        if (++flow.timesBlocked >= PATIENCE && flow.history.ce &&
            QueueOf(flow).reservedUntil <= now)
        {
            placement = Reserve(flow, process, now, cfi);
        }
    }
    if (!placement.placed)
    {
        flow.due = NextStart(flow, now + 1);
        return;
    }

    const Exchange& exchange = placement.exchange;
    for (const Footprint* footprint : {&exchange.control, &exchange.controlAck, &exchange.ack})
    {
        m_calendar.Book(*footprint, flow.history.ce);
    }
    m_calendar.Book(exchange.data, flow.history.ce, FromDb(exchange.format.boost));
    flow.connection.agenda.Add(flow.direction, placement.timeline);
    MtcCandidate& history = flow.history;
    history.servedBits =
        history.servedBits * std::exp(double(history.lastServed - now) / MtcCandidate::MEMORY) +
        exchange.grant.tbsBits;
    history.lastServed = now;

    Dequeue(flow);
    m_client.Launch(flow, process, placement);
    Update(flow, now + 1);
}

Placement
Scheduler::Reserve(Flow& flow, const Process& process, Subframe after, int cfi)
{
    // Beyond the horizon the calendar is empty, and the starts and the PBCH repeat.
    const Coverage& coverage = *flow.connection.link.config.coverage;
    const int64_t period =
        flow.control.repetitions > 0 ? coverage.controlPeriod : coverage.grantPeriod;
    const Subframe end = std::max(after, m_calendar.Horizon()) + 2 * period * Usable::CYCLE;
    for (Subframe start = NextStart(flow, after + 1); start < end;
         start = NextStart(flow, start + 1))
    {
        Placement placement = m_planner.Place(flow, process, start, cfi);
        if (placement.placed)
        {
            QueueOf(flow).reservedUntil = start;
            return placement;
        }
    }
    return {};
}

Subframe
Scheduler::NextDue(Subframe earliest) const
{
    Subframe next = NEVER;
    ForHeads(m_queues,
             [&](const Flow& flow) { next = std::min(next, std::max(flow.due, earliest)); });
    return next;
}

} // namespace ns3::mtc

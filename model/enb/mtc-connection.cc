// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-connection.h"

namespace ns3::mtc
{

Flow::Flow(Connection& owner, Direction way, int carrierNumber)
    : connection(owner),
      direction(way),
      carrier(int8_t(carrierNumber))
{
    history.ueId = owner.link->ueId;
    history.ce = owner.link->config.IsCe();
    history.direction = way;
}

int
Flow::Backlog() const
{
    if (direction == DOWNLINK)
    {
        return connection.bearer.WaitingBytes();
    }
    const int bytes =
        !connection.resolved
            ? 0
            : std::max(reportedBytes > 0 ? reportedBytes + Bearer::BUFFER_REPORT_BYTES : 0,
                       requested ? connection.link->config.cell->settings.firstGrantBytes : 0);
    // A grant that asks for a report on control leaves room for it.
    const Settings& scheme = connection.link->config.Scheme();
    return bytes + (bytes > 0 && AsksForControlReport(scheme, blocks + 1) ? Needs::BYTES : 0);
}

bool
Flow::IsQuiet() const
{
    return Backlog() == 0 &&
           std::all_of(processes.begin(), processes.end(), [](const Process& process) {
               return process.state == Process::IDLE;
           });
}

Grant::Kind
Flow::NextKind() const
{
    if (connection.link->config.Scheme().grant != GrantScheme::SemiPersistent)
    {
        return Grant::DATA;
    }
    if (Backlog() > 0)
    {
        // A UE that requests has no uplink grant, whatever the eNB thought.
        return active && direction == DOWNLINK ? Grant::DATA : Grant::ACTIVATE;
    }
    const bool busy = !processes.empty() && processes[0].state == Process::FAILED;
    return active && idle && !busy ? Grant::RELEASE : Grant::DATA;
}

Process*
Flow::Next()
{
    Process* free = nullptr;
    for (Process& process : processes)
    {
        if (process.state == Process::FAILED)
        {
            return &process;
        }
        free = !free && process.state == Process::IDLE ? &process : free;
    }
    if (Backlog() == 0 && NextKind() == Grant::DATA)
    {
        return nullptr;
    }
    const UeConfig& ue = connection.link->config;
    const int most = ue.IsCe() ? ue.coverage->harqProcesses[direction]
                               : ue.cell->aggregation.Processes(direction, carrier);
    if (!free && int(processes.size()) < most)
    {
        free = &processes.emplace_back();
    }
    return free;
}

const Targets&
Flow::TargetsIn(Subframe t) const
{
    static const Targets usual(1);
    const UeConfig& ue = connection.link->config;
    return ue.IsCe() ? usual : ue.cell->aggregation.TargetsOf(direction, carrier, t);
}

Connection::Connection(Ptr<Link> settled,
                       const Margins& margins,
                       const Measurement& measurement,
                       ParcelSink& sink)
    : link(settled),
      adaptation(link->config, margins, measurement),
      agenda(*link->config.coverage, Agenda::ENB),
      bearer(sink, link->config.coverage->queueBytes, link->config.cell->settings.bearerAttempts)
{
    const int carriers = link->config.IsCe() ? 1 : link->config.cell->aggregation.Carriers();
    flows.reserve(1 + carriers);
    flows.emplace_back(*this, DOWNLINK, 0);
    flows.emplace_back(*this, UPLINK, 0);
    for (int carrier = 1; carrier < carriers; ++carrier)
    {
        flows.emplace_back(*this, DOWNLINK, carrier);
    }
}

bool
Connection::Has(const Link& sender) const
{
    return PeekPointer(link) == &sender ||
           std::any_of(others.begin(), others.end(), [&](const Ptr<Link>& other) {
               return PeekPointer(other) == &sender;
           });
}

bool
Connection::IsOnAir() const
{
    return std::any_of(flows.begin(), flows.end(), [](const Flow& flow) {
        return std::any_of(flow.processes.begin(),
                           flow.processes.end(),
                           [](const Process& process) { return process.state == Process::ON_AIR; });
    });
}

bool
Connection::Holds(const Footprint& pucch) const
{
    for (const Flow& flow : flows)
    {
        for (const Process& process : flow.processes)
        {
            if (process.state == Process::ON_AIR && process.exchange.ack == pucch)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace ns3::mtc

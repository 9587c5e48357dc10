// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-connection.h"

namespace ns3::mtc
{

Flow::Flow(Connection& owner, Direction way)
    : connection(owner),
      direction(way)
{
    history.ueId = owner.link.ueId;
    history.ce = owner.link.config.IsCe();
    history.direction = way;
}

int
Flow::Backlog() const
{
    if (direction == DOWNLINK)
    {
        return connection.bearer.WaitingBytes();
    }
    return std::max(reportedBytes > 0 ? reportedBytes + Bearer::BUFFER_REPORT_BYTES : 0,
                    requested ? connection.link.config.cell->settings.firstGrantBytes : 0);
}

Grant::Kind
Flow::NextKind() const
{
    if (connection.link.config.Scheme().grant != GrantScheme::SemiPersistent)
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
    if (!free && int(processes.size()) < connection.link.config.coverage->harqProcesses[direction])
    {
        free = &processes.emplace_back();
    }
    return free;
}

Connection::Connection(const Link& settled,
                       const Margins& margins,
                       const Measurement& measurement,
                       ParcelSink& sink)
    : link(settled),
      adaptation(link.config, margins, measurement),
      agenda(*link.config.coverage, Agenda::ENB),
      bearer(sink, link.config.coverage->queueBytes, link.config.cell->settings.bearerAttempts),
      flows{{{*this, DOWNLINK}, {*this, UPLINK}}}
{
}

} // namespace ns3::mtc

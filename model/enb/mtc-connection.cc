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

Process*
Flow::Next()
{
    Process* idle = nullptr;
    for (Process& process : processes)
    {
        if (process.state == Process::FAILED)
        {
            return &process;
        }
        idle = !idle && process.state == Process::IDLE ? &process : idle;
    }
    if (Backlog() == 0)
    {
        return nullptr;
    }
    if (!idle && int(processes.size()) < connection.link.config.coverage->harqProcesses)
    {
        idle = &processes.emplace_back();
        idle->grant.process = int(processes.size()) - 1;
    }
    return idle;
}

Connection::Connection(const Link& settled,
                       const Margins& margins,
                       const Measurement& measurement,
                       ParcelSink& sink)
    : link(settled),
      adaptation(link.config, margins, measurement),
      agenda(*link.config.coverage),
      bearer(sink, link.config.coverage->queueBytes, link.config.cell->settings.bearerAttempts),
      flows{{{*this, DOWNLINK}, {*this, UPLINK}}}
{
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-drx.h"

#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

void
FollowDrx(Flow& flow, HarqProcess& process, bool answered, Scheduler& scheduler)
{
    UeContext& context = flow.context;
    const UeConfig& ue = context.Config();
    if (ue.Scheme().drxCycle == 0)
    {
        return;
    }
    const Grant& grant = process.exchange.grant;
    context.unansweredGrants = answered ? 0 : context.unansweredGrants + 1;
    if (answered)
    {
        // To the UE, a block is new at the first of its grants that it decodes.
        const Timeline timeline = PlanTimeline(ue, grant);
        if (grant.kind != Grant::DATA || (!std::exchange(process.wasAnswered, true) &&
                                          (process.attempts == 1 || process.block == flow.blocks)))
        {
            context.drx.StartInactivityTimer(ue, timeline);
        }
        const bool isNack = process.answer == false;
        if (grant.kind == Grant::DATA &&
            (flow.direction == UPLINK ? !process.isAcknowledged : isNack))
        {
            context.drx.StartRetransmissionTimer(ue, timeline.End(), flow.direction);
        }
        if (flow.direction == UPLINK)
        {
            context.drx.SetRequestPending(flow.bufferStatus.hasSchedulingRequest);
        }
    }
    else if (context.unansweredGrants > 2)
    {
        // Noise may have passed for an earlier answer, so only the on-durations are certain.
        context.drx = {};
    }
    scheduler.Reschedule(context, CurrentSubframe());
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sps-manager.h"

#include "mtc-enb-drx.h"
#include "mtc-enb-harq.h"

#include "ns3/log.h"
#include "ns3/mtc-presets.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcSpsManager");

namespace
{

Subframe
IdleFrom(const Flow& flow)
{
    const UeConfig& ue = flow.context.Config();
    return flow.sps.lastUsed + int64_t(ue.Scheme().releaseAfter) * ue.coverage->grantPeriod;
}

} // namespace

void
SpsManager::SetActive(Flow& flow, bool isActive)
{
    if (std::exchange(flow.sps.isActive, isActive) == isActive)
    {
        return;
    }
    NS_LOG_INFO(*flow.context.link << (isActive ? "activates" : "ends") << " the "
                                   << Word(flow.direction) << " grant");
    if (flow.direction == UPLINK)
    {
        m_grid.recurrences.Add(SpsReservation(flow.context.Config()), isActive ? 1 : -1);
    }
}

void
SpsManager::ConcludeSwitch(Flow& flow, HarqProcess& process)
{
    UeContext& context = flow.context;
    const bool activates = process.exchange.grant.kind == Grant::ACTIVATE;
    context.adaptation.NoteControl(process.confirmed, process.exchange.grant.controlRepetitions);
    FollowDrx(flow, process, process.confirmed, m_scheduler);
    process.state = HarqProcess::IDLE;

    // A UE may send as soon as it has the activation, so the uplink is reserved for it even if its
    // answer was lost.
    if (activates && (process.confirmed || flow.direction == UPLINK))
    {
        SetActive(flow, true);
        flow.sps.endsAt = NEVER;
    }
    if (!process.confirmed && process.attempts < context.Config().cell->settings.harqAttempts)
    {
        return;
    }

    if (!process.confirmed && activates && flow.direction == DOWNLINK)
    {
        context.rlc.DropAll(DropCause::Retries);
    }
    // A UE that answers no release is taken to be gone, or the eNB would repeat it for ever.
    if (!activates && flow.direction == UPLINK)
    {
        flow.sps.endsAt = CurrentSubframe() + SpsReservation(context.Config()).length;
        m_timers.Start(EnbTimer::SpsEnd, flow.sps.endsAt, flow);
    }
    else if (!activates)
    {
        SetActive(flow, false);
    }
    process.attempts = 0;
    flow.bufferStatus.hasSchedulingRequest = false;
    if (flow.direction == UPLINK)
    {
        context.drx.SetRequestPending(false);
    }
    NoteUse(flow);
}

void
SpsManager::EndGrant(Flow& flow)
{
    if (flow.sps.endsAt <= CurrentSubframe())
    {
        SetActive(flow, false);
    }
}

void
SpsManager::NoteUse(Flow& flow)
{
    flow.sps.lastUsed = CurrentSubframe();
    flow.sps.isIdle = false;
    if (flow.context.Config().Scheme().grant == GrantScheme::SemiPersistent)
    {
        StartIdleTimer(flow);
    }
}

void
SpsManager::StartIdleTimer(Flow& flow)
{
    if (flow.sps.isActive && flow.sps.endsAt == NEVER &&
        !std::exchange(flow.sps.isTimerRunning, true))
    {
        const Subframe earliest = CurrentSubframe() + 1;
        m_timers.Start(EnbTimer::SpsIdle, std::max(IdleFrom(flow), earliest), flow);
        m_timers.WakeAt(std::max(m_timers.Next(), earliest));
    }
}

void
SpsManager::CheckIdleness(Flow& flow)
{
    flow.sps.isTimerRunning = false;
    if (flow.processes[0].state != HarqProcess::IDLE || flow.Backlog() > 0)
    {
        flow.sps.lastUsed = CurrentSubframe();
    }
    flow.sps.isIdle = IdleFrom(flow) <= CurrentSubframe() && flow.sps.endsAt == NEVER;
    if (!flow.sps.isIdle)
    {
        StartIdleTimer(flow);
    }
}

void
SpsManager::ReceivePusch(Flow& flow, Reception& reception)
{
    // UEs may share an occasion, so the eNB cannot tell whose a failed block was. It neither
    // combines nor answers such a block.
    if (!flow.sps.isActive || !reception.Decode())
    {
        return;
    }
    const Signal& signal = reception.signal;
    m_harq.Deliver(flow, signal);
    NoteUse(flow);
    m_scheduler.UpdateAndWake(flow, CurrentSubframe() + 1);

    const Link& link = *flow.context.link;
    Footprint phich =
        PhichFootprint(link.config, signal.grant, PlanTimeline(link.config, signal.grant));
    if (phich.empty())
    {
        return; // LTE-M has no PHICH.
    }
    m_grid.Advance(CurrentSubframe());
    if (!m_grid.IsFree(phich))
    {
        m_traces.Report(MtcBlocking{link.cellId, link.ueId, true, UPLINK, Blocker::Phich});
        return;
    }
    m_grid.Book(phich, true);
    m_harq.SendPhich(link, std::move(phich), signal.id, true);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

// A cell's side of configured and semi-persistent grants.

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"

namespace ns3::mtc
{

namespace
{

Subframe
IdleFrom(const Flow& flow)
{
    const UeConfig& ue = flow.context.link->config;
    return flow.lastUsed + int64_t(ue.Scheme().releaseAfter) * ue.coverage->grantPeriod;
}

} // namespace

void
EnbMac::SetActive(Flow& flow, bool active)
{
    if (std::exchange(flow.active, active) != active && flow.direction == UPLINK)
    {
        m_grids[0].recurrences.Add(SpsReservation(flow.context.link->config), active ? 1 : -1);
    }
}

void
EnbMac::ConcludeSwitch(Flow& flow, HarqProcess& process)
{
    const bool activates = process.exchange.grant.kind == Grant::ACTIVATE;
    flow.context.adaptation.NoteControl(process.confirmed,
                                        process.exchange.grant.controlRepetitions);
    FollowDrx(flow, process, process.confirmed);
    process.state = HarqProcess::IDLE;
    const bool done =
        process.confirmed || process.attempts >= m_channel.GetRules().settings.harqAttempts;
    // A UE may send from the moment it has an activation, so the uplink is kept for it even if its
    // answer was lost.
    if (activates && (process.confirmed || flow.direction == UPLINK))
    {
        SetActive(flow, true);
        flow.endsAt = NEVER;
    }
    if (done)
    {
        if (!process.confirmed && activates && flow.direction == DOWNLINK)
        {
            flow.context.bearer.DropAll(DropCause::Retries);
        }
        // A UE that answers no release is taken to be gone, or the cell would ask for ever.
        if (!activates && flow.direction == UPLINK)
        {
            flow.endsAt = CurrentSubframe() + SpsReservation(flow.context.link->config).length;
            Later(flow.endsAt, &EnbMac::EndGrant, flow, 0);
        }
        else if (!activates)
        {
            SetActive(flow, false);
        }
        process.attempts = 0;
        flow.requested = false;
        if (flow.direction == UPLINK)
        {
            flow.context.drx.SetRequestPending(false);
        }
        NoteUse(flow);
    }
}

void
EnbMac::EndGrant(Flow& flow, HarqProcess& /* process */)
{
    if (flow.endsAt <= CurrentSubframe())
    {
        SetActive(flow, false);
    }
}

void
EnbMac::NoteUse(Flow& flow)
{
    flow.lastUsed = CurrentSubframe();
    flow.idle = false;
    if (flow.context.link->config.Scheme().grant == GrantScheme::SemiPersistent)
    {
        WatchIdleness(flow);
    }
}

void
EnbMac::WatchIdleness(Flow& flow)
{
    if (flow.active && flow.endsAt == NEVER && !std::exchange(flow.watched, true))
    {
        Later(std::max(IdleFrom(flow), CurrentSubframe() + 1), &EnbMac::CheckIdleness, flow, 0);
        WakeAt(std::max(m_reviews.top().at, CurrentSubframe() + 1));
    }
}

void
EnbMac::CheckIdleness(Flow& flow, HarqProcess& process)
{
    flow.watched = false;
    if (process.state != HarqProcess::IDLE || flow.Backlog() > 0)
    {
        flow.lastUsed = CurrentSubframe();
    }
    flow.idle = IdleFrom(flow) <= CurrentSubframe() && flow.endsAt == NEVER;
    if (!flow.idle)
    {
        WatchIdleness(flow);
    }
}

void
EnbMac::HearStandingData(Flow& flow, Signal& signal)
{
    // The cell cannot tell whose a failed block was, so it neither combines nor answers it.
    if (!flow.active || !m_channel.GetAir().Decode(signal))
    {
        return;
    }
    Accept(flow, signal);
    NoteUse(flow);
    Update(flow, CurrentSubframe() + 1);

    Link& link = *flow.context.link;
    Footprint phich =
        PhichFootprint(link.config, signal.grant, PlanTimeline(link.config, signal.grant));
    m_grids[0].Advance(CurrentSubframe());
    if (!m_grids[0].IsFree(phich))
    {
        Blocked(flow, Blocker::Phich);
        return;
    }
    m_grids[0].Book(phich, true);
    SendPhich(link, std::move(phich), signal.id, true);
}

} // namespace ns3::mtc

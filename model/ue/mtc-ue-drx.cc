// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-drx.h"

#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

bool
UeDrx::IsActive(Subframe t) const
{
    return m_isContending || NextAwake(m_ue, m_timers.ActiveUntil(), t) == t;
}

void
UeDrx::NotifyGrant(const Grant& grant, const Timeline& timeline, bool hasDci)
{
    m_busyUntil = std::max(m_busyUntil, timeline.End());
    m_energy.Listen({std::min(grant.start, CurrentSubframe()), timeline.End()});

    uint32_t& newest = m_newestBlock[grant.direction];
    const bool isNewTransmission = grant.kind != Grant::DATA || grant.block > newest;
    if (isNewTransmission)
    {
        newest = std::max(newest, grant.block);
        m_timers.StartInactivityTimer(m_ue, timeline);
    }
    if (grant.direction == UPLINK)
    {
        m_timers.SetRequestPending(false);
    }
    if (grant.direction == UPLINK && hasDci && grant.kind == Grant::DATA)
    {
        m_timers.StartRetransmissionTimer(m_ue, timeline.End(), UPLINK);
    }
    TuneReceiver();
}

void
UeDrx::NotifyFailedPdsch(Subframe ackEnd)
{
    m_timers.StartRetransmissionTimer(m_ue, ackEnd);
    TuneReceiver();
}

void
UeDrx::NotifyUplinkAck()
{
    m_timers.StopUplinkTimers();
    TuneReceiver();
}

void
UeDrx::NotifySrSent(Subframe end)
{
    m_busyUntil = std::max(m_busyUntil, end);
    m_timers.SetRequestPending(true);
    TuneReceiver();
}

void
UeDrx::NotifySrFailed()
{
    m_timers.SetRequestPending(false);
    TuneReceiver();
}

void
UeDrx::EndContention()
{
    if (std::exchange(m_isContending, false))
    {
        TuneReceiver();
    }
}

void
UeDrx::TuneReceiver()
{
    // During contention the receiver stays on, as it has been since the preamble.
    if (!m_isContending && m_ue.IsCe())
    {
        m_energy.Tune(CurrentSubframe(),
                      std::max(m_timers.ActiveUntil(), m_busyUntil) + 1,
                      DrxDuty(*m_ue.coverage));
    }
}

} // namespace ns3::mtc

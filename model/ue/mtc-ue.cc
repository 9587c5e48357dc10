// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue.h"

namespace ns3::mtc
{

Ue::Ue(UeHost& host, UeEnvironment& environment)
    : m_idleMode(host, environment),
      m_energy(CurrentSubframe())
{
}

Ptr<Link>
Ue::SelectCell()
{
    return m_idleMode.SelectCell(*this);
}

Ptr<const Link>
Ue::ShortCutLocate()
{
    return SelectCell();
}

Subframe
Ue::ShortCutNextPagingOccasion(Subframe from) const
{
    return m_idleMode.Schedule(bool(m_rrc)).NextPaging(from);
}

void
Ue::StartConnected(const Ptr<const Link>& link, const SrConfig& sr)
{
    m_rrc = std::make_unique<UeRrc>(*this, m_idleMode, m_energy);
    m_rrc->ShortCutConnect(link, sr);
}

void
Ue::StartIdle(uint32_t cellId)
{
    m_usesIdleMode = true;
    m_idleMode.SetKnownCell(cellId);
    if (const int64_t period = GetClass().updatePeriod; period > 0)
    {
        const double phase = m_idleMode.GetHost()
                                 .DrawsOf(m_idleMode.GetEnvironment().draws.For(Purpose::Update))
                                 .Uniform();
        PlanTrackingAreaUpdate(CurrentSubframe() + 1 + Subframe(phase * double(period)));
    }
}

void
Ue::StartRefused(DropCause cause)
{
    m_refusal = cause;
}

void
Ue::PlanTrackingAreaUpdate(Subframe at)
{
    At(at, [this, at] {
        const int64_t period = GetClass().updatePeriod;
        const Subframe idleSince = m_idleMode.IdleSince();
        const bool isDue = !m_rrc && (idleSince == NEVER || idleSince + period <= at);
        if (isDue && m_isPowered)
        {
            Wake({}, false);
        }
        PlanTrackingAreaUpdate((isDue || m_rrc ? at : idleSince) + period);
    });
}

bool
Ue::Send(Sdu sdu)
{
    if (!m_isPowered || (!m_rrc && !m_usesIdleMode))
    {
        m_idleMode.GetEnvironment().sink.Drop(std::move(sdu),
                                              m_isPowered ? m_refusal : DropCause::Battery);
        return false;
    }
    return m_rrc ? m_rrc->Send(std::move(sdu)) : Wake(std::move(sdu), false);
}

size_t
Ue::PendingPackets() const
{
    return m_rrc ? m_rrc->PendingPackets() : 0;
}

bool
Ue::Wake(Sdu sdu, bool isPaged)
{
    const Subframe now = CurrentSubframe();
    CountTime(m_energy, now);
    const bool isSynchronised =
        isPaged || m_idleMode.Schedule(false).Between(now, now + 1).awake > 0;
    const Ptr<const Link> camped = SelectCell();
    if (!camped->config.coverage)
    {
        if (sdu.packet)
        {
            m_idleMode.GetEnvironment().sink.Drop(std::move(sdu), DropCause::OutOfCoverage);
        }
        return false;
    }

    auto rrc = std::make_unique<UeRrc>(*this, m_idleMode, m_energy);
    if (sdu.packet && !rrc->Send(std::move(sdu)))
    {
        return false;
    }
    m_rrc = std::move(rrc);
    m_rrc->Establish(camped, now + (isPaged ? PROCESSING : 1), isSynchronised, isPaged);
    return true;
}

void
Ue::EnterIdleMode(DropCause cause)
{
    m_idleMode.Enter(CurrentSubframe());
    // A script that learns of a drop may send again, which must start another UeRrc.
    std::exchange(m_rrc, nullptr)->DropAll(cause);
}

void
Ue::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (IsAwake())
    {
        m_rrc->Receive(reception);
    }
    else if (m_isPowered && m_idleMode.ListensTo(signal) && m_idleMode.DecodeCommon(reception) &&
             !IsControl(signal.channel))
    {
        m_energy.Receive(signal.receivedSubframes);
        Wake({}, true);
    }
}

void
Ue::NotifyTxEnd(const Signal& signal)
{
    m_energy.Send(signal, m_idleMode.GetSettings());
    if (m_rrc)
    {
        m_rrc->NotifyTxEnd(signal);
    }
}

void
Ue::SetPowered(bool isPowered)
{
    if (m_rrc && !m_rrc->IsPermanent() && !isPowered)
    {
        m_isPowered = false; // Otherwise a script that learns of a drop could wake the UE again.
        EnterIdleMode(DropCause::Battery);
    }
    CountTime(m_energy, CurrentSubframe());
    m_isPowered = isPowered;
    if (m_rrc && m_rrc->IsPermanent() && !isPowered)
    {
        m_rrc->DropAll(DropCause::Battery);
    }
}

void
Ue::CountTime(EnergyMeter& meter, Subframe until) const
{
    if (IsAwake())
    {
        meter.Stay(until);
        return;
    }
    const IdleSchedule off{m_idleMode.GetSettings(), Sleep::Psm, 0, 0};
    meter.Idle(until,
               m_isPowered && m_usesIdleMode ? m_idleMode.Schedule(false) : off,
               m_idleMode.Efforts());
}

MtcEnergy
Ue::EnergyAt(double endS) const
{
    // Reading the meter must not change what is counted later, so this works on a copy.
    EnergyMeter meter = m_energy;
    CountTime(meter, Subframe(endS * 1000 + 1e-6));
    return meter.Read(endS, m_idleMode.GetSettings());
}

} // namespace ns3::mtc

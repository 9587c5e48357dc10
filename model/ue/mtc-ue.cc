// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue.h"

#include "ns3/mtc-wake-up.h"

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
    return m_idleMode.HasSelectedCell() ? Camp(false) : m_idleMode.SelectCell(*this);
}

IdleMobility&
Ue::GetMobility()
{
    if (!m_mobility)
    {
        m_mobility = std::make_unique<IdleMobility>(m_idleMode, !m_usesIdleMode, [this] {
            if (!m_rrc && m_isPowered)
            {
                MeasureInIdleMode();
            }
        });
    }
    return *m_mobility;
}

Ptr<Link>
Ue::Camp(bool isListening)
{
    const uint32_t old = m_idleMode.CellId();
    const bool wasInCoverage = m_idleMode.IsInCoverage();
    if (isListening && m_mobility)
    {
        // At the start of a paging time window the UE has just woken from deep sleep.
        const Subframe now = CurrentSubframe();
        const Subframe from = std::max<Subframe>(now - m_idleMode.GetSettings().pagingCycle, 0);
        isListening = m_idleMode.Schedule(false).Between(from, now).awake == now - from;
    }
    const bool reselects = isListening && wasInCoverage && m_mobility;
    Ptr<Link> camped = reselects ? m_idleMode.SelectCell(*this, m_mobility->Reselect()) : nullptr;
    if (!camped || !camped->config.coverage)
    {
        camped = m_idleMode.SelectCell(*this);
    }
    if (m_idleMode.IsInCoverage() != wasInCoverage || (wasInCoverage && camped->cellId != old))
    {
        GetMobility().NotifyCamped(old, wasInCoverage, isListening, m_usesIdleMode && !m_rrc);
    }
    return camped;
}

void
Ue::NotifyRegistered()
{
    m_trackingArea = uint16_t(m_idleMode.GetSettings().trackingArea);
    m_idleMode.NotifyRegistered();
    if (m_mobility)
    {
        m_mobility->NotifyRegistered();
    }
}

void
Ue::NotifyTraitsChange()
{
    if (m_refusal != DropCause::Removed)
    {
        m_idleMode.GetEnvironment().coupling.UpdateUe(m_idleMode.GetHost().GetIdentity().ueId,
                                                      m_idleMode.Locate());
        NotifyChannelChange();
    }
}

void
Ue::NotifyChannelChange()
{
    IdleMobility& mobility = GetMobility();
    if (IsAwake())
    {
        m_rrc->NotifyChannelChange();
    }
    else if (m_isPowered)
    {
        if (!m_idleMode.IsInCoverage())
        {
            CountTime(m_energy, CurrentSubframe()); // From now on it searches.
        }
        mobility.PlanMeasurement();
    }
}

void
Ue::LookForCoverage()
{
    if (!m_mobility && !m_rrc && m_isPowered)
    {
        MeasureInIdleMode();
    }
}

Ptr<const Link>
Ue::MeasureInIdleMode()
{
    const bool isListening = m_usesIdleMode && !IsSearching();
    const uint32_t old = m_idleMode.CellId();
    if (m_mobility)
    {
        CountTime(m_energy, CurrentSubframe());
    }
    const Ptr<const Link> camped = Camp(isListening);
    // Nothing may have changed, or a script that learnt of the change may have sent a packet.
    if (!m_mobility || m_rrc)
    {
        return camped;
    }
    const Settings& s = m_idleMode.GetSettings();
    if (camped->config.coverage && (!m_usesIdleMode || s.trackingArea != m_trackingArea))
    {
        Connect(camped, {}, true, false);
        if (m_usesIdleMode)
        {
            m_mobility->GetLog().Report(MobilityEvent::TrackingAreaUpdate);
        }
        return camped;
    }
    if (camped->config.coverage && camped->cellId != old)
    {
        m_energy.WakeToReceive(m_idleMode.Acquire(*camped, true).receiving);
    }
    if (m_mobility->IsUnsettled())
    {
        m_mobility->PlanMeasurement();
    }
    return camped;
}

Ptr<const Link>
Ue::ShortCutLocate()
{
    if (m_rrc || !m_isPowered || IsSearching())
    {
        const Ptr<Link> link = m_idleMode.LinkTo(*this, m_idleMode.CellId());
        link->config.coverage = IsSearching() ? nullptr : link->config.coverage;
        return link;
    }
    return MeasureInIdleMode();
}

Subframe
Ue::ShortCutNextPagingOccasion(Subframe from) const
{
    return m_usesIdleMode ? m_idleMode.Schedule(bool(m_rrc)).NextPaging(from) : NEVER;
}

void
Ue::StartConnected(const Ptr<const Link>& link, const SrConfig& sr)
{
    m_idleMode.SetKnownCell(link->cellId);
    m_rrc = std::make_unique<UeRrc>(*this, m_idleMode, m_energy, true);
    m_rrc->ShortCutConnect(link, sr);
}

void
Ue::StartIdle(uint32_t cellId)
{
    m_usesIdleMode = true;
    m_idleMode.SetKnownCell(cellId);
    NotifyRegistered();
    if (!m_idleMode.IsInCoverage() && m_idleMode.GetSettings().staticCellSearch)
    {
        NotifyChannelChange();
    }
    if (const int64_t period = m_idleMode.GetSettings().updatePeriod; period > 0)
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
    if (cause == DropCause::OutOfCoverage && m_idleMode.GetHost().GetIdentity().isCe &&
        m_idleMode.GetSettings().staticCellSearch)
    {
        NotifyChannelChange();
    }
}

void
Ue::PlanTrackingAreaUpdate(Subframe at)
{
    At(at, [this, at] {
        const int64_t period = m_idleMode.GetSettings().updatePeriod;
        const Subframe idleSince = m_idleMode.IdleSince();
        const bool isDue = !m_rrc && (idleSince == NEVER || idleSince + period <= at);
        if (isDue && m_isPowered)
        {
            Wake({}, false);
        }
        if (m_refusal != DropCause::Removed)
        {
            PlanTrackingAreaUpdate((isDue || m_rrc ? at : idleSince) + period);
        }
    });
}

bool
Ue::Send(Sdu sdu)
{
    if (!m_isPowered || (!m_rrc && m_refusal == DropCause::CellFull))
    {
        const bool hasNoBattery = !m_isPowered && m_refusal != DropCause::Removed;
        m_idleMode.GetEnvironment().sink.Drop(std::move(sdu),
                                              hasNoBattery ? DropCause::Battery : m_refusal);
        return false;
    }
    return m_rrc ? m_rrc->Send(std::move(sdu)) : HoldForPur(sdu) || Wake(std::move(sdu), false);
}

bool
Ue::HoldForPur(Sdu& sdu)
{
    if (!m_usesIdleMode || m_idleMode.GetSettings().connection != Procedure::Pur)
    {
        return false;
    }
    if (!m_pur)
    {
        m_pur = std::make_unique<PurProcedure>(m_idleMode, [this] { Wake({}, false); });
    }
    return m_pur->Hold(sdu);
}

void
Ue::DropHeld(DropCause cause)
{
    if (m_pur)
    {
        m_pur->GetBuffer().DropAll(cause);
    }
}

Subframe
Ue::ShortCutWakeUpLead() const
{
    return m_usesIdleMode && UsesWakeUpSignal(m_idleMode.GetSettings())
               ? WakeUpLead(m_idleMode.GetRules())
               : 0;
}

size_t
Ue::PendingPackets() const
{
    return (m_rrc ? m_rrc->PendingPackets() : 0) + (m_pur ? m_pur->GetBuffer().Packets() : 0);
}

bool
Ue::Wake(Sdu sdu, bool isPaged)
{
    const Subframe now = CurrentSubframe();
    CountTime(m_energy, now);
    const bool wasSearching = IsSearching();
    const bool isListening =
        isPaged || (m_usesIdleMode && !wasSearching &&
                    m_idleMode.Schedule(false).Between(now, now + 1).awake > 0);
    const bool searches = wasSearching && m_mobility->TrySearch();
    if (searches)
    {
        m_energy.WakeToReceive(m_idleMode.SearchTime());
    }
    const Ptr<const Link> camped = !wasSearching || searches ? Camp(isListening) : nullptr;
    if (m_rrc)
    {
        // A script that learnt of a change of cell has sent a packet.
        return !sdu.packet || m_rrc->Send(std::move(sdu));
    }
    if (camped && camped->config.coverage)
    {
        return Connect(camped, std::move(sdu), isListening || wasSearching, isPaged);
    }
    if (m_mobility)
    {
        m_mobility->PlanMeasurement();
    }
    const DropCause cause = m_idleMode.IsInCoverage() ? m_refusal : DropCause::OutOfCoverage;
    DropHeld(DropCause::OutOfCoverage);
    if (sdu.packet)
    {
        m_idleMode.GetEnvironment().sink.Drop(std::move(sdu), cause);
    }
    return false;
}

bool
Ue::Connect(const Ptr<const Link>& camped, Sdu sdu, bool isSynchronised, bool isPaged)
{
    auto rrc = std::make_unique<UeRrc>(*this, m_idleMode, m_energy, !m_usesIdleMode);
    for (Sdu& held : m_pur ? m_pur->GetBuffer().Withdraw() : std::vector<Sdu>())
    {
        rrc->Send(std::move(held));
    }
    // A packet that is dropped must not end an access that others need, so it then comes last.
    const bool hasOthers = rrc->PendingPackets() > 0;
    if (sdu.packet && !hasOthers && !rrc->Send(std::exchange(sdu, {})))
    {
        return false;
    }
    m_rrc = std::move(rrc);
    if (m_mobility && m_mobility->IsUnsettled())
    {
        m_rrc->NotifyChannelChange(); // A handover must take the place of the reselection.
    }
    Subframe from = CurrentSubframe() + (isPaged ? PROCESSING : 1);
    if (!isSynchronised && m_usesIdleMode && m_idleMode.Schedule(false).mode == Sleep::Psm)
    {
        from += m_idleMode.GetSettings().wakeTime;
        m_energy.Spend(m_idleMode.GetSettings().wakeEnergy / 1000);
    }
    m_rrc->Establish(camped, from, isSynchronised, isPaged);
    return !sdu.packet || m_rrc->Send(std::move(sdu));
}

void
Ue::EnterIdleMode(DropCause cause)
{
    const Subframe now = CurrentSubframe();
    m_idleMode.Enter(now);
    m_energy.Stay(now);
    // A script that learns of a drop may send again, which must start another UeRrc.
    const std::unique_ptr<UeRrc> rrc = std::move(m_rrc);
    if (!m_usesIdleMode)
    {
        m_refusal = cause;
        m_idleMode.GetHost().NoteRefusal(cause);
    }
    if (m_mobility && m_isPowered)
    {
        m_mobility->NotifyIdle();
    }
    rrc->DropAll(cause);
    if (!m_usesIdleMode)
    {
        m_idleMode.GetEnvironment().network.ShortCutDetach(m_idleMode.GetHost().GetIdentity().ueId,
                                                           cause);
    }
}

void
Ue::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (signal.channel == PhyChannel::Mwus)
    {
        m_idleMode.ReceiveWakeUp(reception, m_isPowered && !m_rrc);
    }
    else if (IsAwake())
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
    if (m_refusal == DropCause::Removed || isPowered == m_isPowered)
    {
        return;
    }
    const bool keepsConnection =
        !m_usesIdleMode && m_rrc && m_rrc->GetState() == RrcState::ConnectedNormally;
    if (m_rrc && !keepsConnection && !isPowered)
    {
        m_isPowered = false; // Otherwise a script that learns of a drop could wake the UE again.
        EnterIdleMode(DropCause::Battery);
    }
    CountTime(m_energy, CurrentSubframe());
    m_isPowered = isPowered;
    if (keepsConnection && !isPowered)
    {
        m_rrc->PowerDown();
    }
    if (!isPowered)
    {
        DropHeld(DropCause::Battery);
    }
    if (m_mobility && isPowered)
    {
        NotifyChannelChange();
    }
}

void
Ue::Remove()
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    const uint32_t ueId = m_idleMode.GetHost().GetIdentity().ueId;
    CountTime(m_energy, CurrentSubframe());
    m_isPowered = false;
    m_refusal = DropCause::Removed;
    // The signals that are still on the air no longer ask the UE's node for its position.
    UeLocation nowhere;
    nowhere.fixedLoss = NO_COUPLING;
    environment.coupling.UpdateUe(ueId, nowhere);
    if (m_rrc)
    {
        EnterIdleMode(DropCause::Removed);
    }
    DropHeld(DropCause::Removed);
    environment.network.ShortCutDetach(ueId, DropCause::Removed);
    GetMobility().GetLog().Report(MobilityEvent::Removal);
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
    if (m_isPowered && IsSearching())
    {
        meter.Search(until, *m_mobility->Searches(), m_idleMode.SearchTime());
    }
    m_idleMode.CountPaging(
        meter,
        m_isPowered && m_usesIdleMode && !IsSearching() ? m_idleMode.Schedule(false) : off,
        until);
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-rrc.h"

#include "ns3/log.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcUeRrc");

UeRrc::UeRrc(Owner& owner, IdleMode& idleMode, EnergyMeter& energy)
    : m_owner(owner),
      m_idleMode(idleMode),
      m_energy(energy),
      m_buffer(idleMode.GetEnvironment().sink, idleMode.GetSettings().ceQueueBytes),
      m_ra(*this, idleMode, energy, m_timer)
{
}

void
UeRrc::SwitchTo(RrcState state)
{
    if (const RrcState old = std::exchange(m_state, state); old != state)
    {
        NS_LOG_INFO(*m_link << Word(old) << " -> " << Word(state));
        m_idleMode.GetEnvironment().traces.Report(
            MtcRrcTransition{m_link->cellId,
                             m_link->ueId,
                             m_mac ? m_link->config.rnti : uint16_t(0),
                             old,
                             state});
    }
}

void
UeRrc::ShortCutConnect(const Ptr<const Link>& link, const SrConfig& sr)
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    m_isPermanent = true;
    m_link = link;
    m_mac = std::make_unique<UeMac>(link,
                                    environment.air,
                                    environment.sink,
                                    m_energy,
                                    static_cast<UeMac::User&>(*this));
    m_mac->ConfigureSr(sr);
    m_energy.Tune(CurrentSubframe(), 0, DrxDuty(*link->config.coverage));
    SwitchTo(RrcState::ConnectedNormally);
}

void
UeRrc::Establish(const Ptr<const Link>& camped, Subframe from, bool isSynchronised, bool isPaged)
{
    const Acquisition::Effort effort = m_idleMode.Acquire(*camped, isSynchronised);
    m_energy.Receive(effort.receiving);
    m_link = camped;
    m_ra.Initialize(camped);
    if (isPaged || camped->config.cell->settings.barringFactor == 1)
    {
        StartRandomAccess(from + effort.time);
        return;
    }
    SwitchTo(RrcState::IdleAccessBarred);
    m_timer.Start(from + effort.time, [this] { CheckAccessBarring(); });
}

void
UeRrc::CheckAccessBarring()
{
    // TS 36.331 5.3.3.11
    const Settings& s = m_link->config.cell->settings;
    const Subframe now = CurrentSubframe();
    const Air& air = m_idleMode.GetEnvironment().air;
    if (air.DrawFor(Purpose::Barring, *m_link, now) < s.barringFactor)
    {
        StartRandomAccess(now);
        return;
    }
    m_ra.Report(AccessStep::Barred);
    const auto t305 =
        Subframe((0.7 + 0.6 * air.DrawFor(Purpose::Backoff, *m_link, now)) * double(s.barringTime));
    NS_LOG_INFO(*m_link << "is barred for " << t305 << " ms");
    m_timer.Start(now + t305, [this] { CheckAccessBarring(); });
}

void
UeRrc::StartRandomAccess(Subframe from)
{
    SwitchTo(RrcState::IdleRandomAccess);
    m_ra.SendPreamble(from);
}

int
UeRrc::WaitingBytes() const
{
    return m_buffer.WaitingBytes();
}

Subframe
UeRrc::SendMessage3(const RarGrant& grant, bool withEarlyData)
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    m_link = grant.link;
    m_mac = std::make_unique<UeMac>(m_link,
                                    environment.air,
                                    environment.sink,
                                    m_energy,
                                    static_cast<UeMac::User&>(*this));

    const ReleaseRule rule = m_link->config.cell->settings.release;
    const std::array<bool, 2> hasTraffic = m_idleMode.GetHost().GetIdentity().hasTraffic;
    RrcFields request;
    request.dataVolume = withEarlyData ? 0 : m_buffer.WaitingBytes();
    request.releaseAssistance = rule == ReleaseRule::Auto
                                    ? hasTraffic[UPLINK] || hasTraffic[DOWNLINK]
                                    : rule == ReleaseRule::Hint;
    NS_LOG_INFO(*m_link << "sends " << Word(RrcMessage::Request)
                        << (withEarlyData ? " with early data" : ""));
    m_mac->SendMessage3(grant.message3, request);
    for (Sdu& sdu : withEarlyData ? m_buffer.Withdraw() : std::vector<Sdu>())
    {
        m_mac->Send(std::move(sdu));
    }
    return m_mac->BusyUntil();
}

void
UeRrc::NotifyAttemptFailed()
{
    ResetMac();
}

void
UeRrc::NotifyRandomAccessFailed()
{
    m_owner.EnterIdleMode(DropCause::Access);
}

bool
UeRrc::Send(Sdu sdu)
{
    return m_state == RrcState::ConnectedNormally ? m_mac->Send(std::move(sdu))
                                                  : m_buffer.Offer(std::move(sdu));
}

void
UeRrc::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (m_isPermanent)
    {
        m_mac->Receive(reception);
    }
    else if (m_state == RrcState::IdleAccessBarred &&
             signal.link->config.coverage->common == SearchSpace::Paging)
    {
        // Barring does not hold for a UE that is paged.
        if (m_idleMode.DecodeCommon(reception) && !IsControl(signal.channel))
        {
            StartRandomAccess(CurrentSubframe() + PROCESSING);
        }
    }
    else if (m_ra.Awaits(signal))
    {
        m_ra.ReceiveResponse(reception);
    }
    // A UE that is leaving takes no more grants, but finishes the exchanges that it has.
    else if (m_mac && signal.link == m_link &&
             (m_state != RrcState::Leaving || !IsControl(signal.channel)))
    {
        ReceiveDedicated(reception);
    }
}

void
UeRrc::ReceiveDedicated(Reception& reception)
{
    const RrcMessages messages = m_mac->Receive(reception);
    if (!reception.signal.decoded)
    {
        return;
    }
    if (m_state == RrcState::IdleRandomAccess && reception.signal.channel != PhyChannel::Pdsch)
    {
        m_ra.NotifyGrant(m_mac->BusyUntil());
        return;
    }
    if (m_state == RrcState::IdleRandomAccess)
    {
        m_ra.ResolveContention();
        SwitchTo(RrcState::Connecting);
    }
    if (m_state == RrcState::Leaving)
    {
        return;
    }

    // A UE that receives nothing for this long takes its connection to be lost.
    const Subframe timeout =
        std::max(m_mac->BusyUntil(), CurrentSubframe()) + LinkTimeout(*m_link->config.coverage);
    m_timer.Start(timeout, [this] { Leave(AccessStep::Lost); });
    for (const ReceivedRrcMessage& message : messages)
    {
        ReceiveMessage(message);
    }
}

void
UeRrc::ReceiveMessage(const ReceivedRrcMessage& message)
{
    NS_LOG_INFO(*m_link << "receives " << Word(message.type));
    switch (message.type)
    {
    case RrcMessage::Setup:
        m_mac->ConfigureSr(message.fields.sr);
        m_mac->SendAnswer(RrcMessage::SetupComplete);
        break;
    case RrcMessage::Reconfiguration:
        CompleteConnection(RrcMessage::Reconfigured);
        break;
    case RrcMessage::Resume:
        m_mac->ConfigureSr(message.fields.sr);
        CompleteConnection(RrcMessage::ResumeComplete);
        break;
    default:
        NS_ASSERT(message.type == RrcMessage::Release);
        StartLeaving(AccessStep::Released);
    }
}

void
UeRrc::CompleteConnection(RrcMessage answer)
{
    m_mac->SendAnswer(answer);
    // A script that learns of a drop may send again. That packet waits behind the older ones.
    while (m_buffer.Packets() > 0)
    {
        for (Sdu& sdu : m_buffer.Withdraw())
        {
            m_mac->Send(std::move(sdu));
        }
    }
    SwitchTo(RrcState::ConnectedNormally);
}

void
UeRrc::NotifyTxEnd(const Signal& signal)
{
    if (m_mac && signal.link == m_link)
    {
        m_mac->NotifyTxEnd(signal);
    }
    m_ra.NotifyTxEnd(signal, m_mac ? m_mac->BusyUntil() : 0);
}

bool
UeRrc::NotifyUplinkFailure()
{
    if (!m_isPermanent)
    {
        StartLeaving(AccessStep::Lost);
    }
    return !m_isPermanent;
}

void
UeRrc::StartLeaving(AccessStep cause)
{
    SwitchTo(RrcState::Leaving);
    m_mac->SuspendSr();
    m_timer.Start(std::max(m_mac->BusyUntil(), CurrentSubframe()) + 1,
                  [this, cause] { Leave(cause); });
}

void
UeRrc::Leave(AccessStep cause)
{
    const Subframe ready = std::max(m_mac->BusyUntil(), CurrentSubframe()) + PROCESSING;
    NS_LOG_INFO(*m_link << "leaves the connection: " << Word(cause));
    m_ra.Report(cause);
    SwitchTo(RrcState::IdleCampedNormally);
    ResetMac();
    if (m_buffer.Packets() == 0)
    {
        m_owner.EnterIdleMode(DropCause::None);
        return;
    }

    const bool isSamePacket =
        std::exchange(m_oldestLeftS, m_buffer.OldestS()) == m_buffer.OldestS();
    m_failedConnections = isSamePacket ? m_failedConnections + 1 : 1;
    const Ptr<const Link> camped = m_idleMode.SelectCell(m_owner);
    if (m_failedConnections >= MAX_FAILED_CONNECTIONS || !camped->config.coverage)
    {
        m_owner.EnterIdleMode(camped->config.coverage ? DropCause::Retries
                                                      : DropCause::OutOfCoverage);
        return;
    }
    Establish(camped, ready, true, false);
}

void
UeRrc::ResetMac()
{
    m_energy.Tune(CurrentSubframe(), 0, 0);
    if (const auto mac = std::move(m_mac))
    {
        m_buffer.PutBack(mac->Withdraw());
    }
}

void
UeRrc::DropAll(DropCause cause)
{
    if (m_isPermanent)
    {
        for (Sdu& sdu : m_mac->Withdraw())
        {
            m_idleMode.GetEnvironment().sink.Drop(std::move(sdu), cause);
        }
        return;
    }
    SwitchTo(RrcState::IdleCampedNormally);
    ResetMac();
    m_buffer.DropAll(cause);
}

size_t
UeRrc::PendingPackets() const
{
    return m_buffer.Packets() + (m_mac ? m_mac->PendingPackets() : 0);
}

} // namespace ns3::mtc

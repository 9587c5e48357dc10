// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-rrc.h"

#include "mtc-pur-procedure.h"

#include "ns3/log.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcUeRrc");

namespace
{

/// The wait for the PRACH, the preamble and the response take about 10 ms. With repetitions, each
/// of the two signals is taken to last as long as a search space and the wait for it.
int
ShortCutAccessTime(const UeConfig& ue)
{
    return 10 + (ue.IsCe() ? 2 * int(ue.coverage->controlPeriod + ue.coverage->controlWindow) : 0);
}

} // namespace

UeRrc::UeRrc(Owner& owner, IdleMode& idleMode, EnergyMeter& energy, bool isPermanent)
    : m_owner(owner),
      m_idleMode(idleMode),
      m_energy(energy),
      m_isPermanent(isPermanent),
      m_buffer(idleMode.GetEnvironment().sink, idleMode.QueueBytes()),
      m_barring(idleMode, energy),
      m_ra(*this, idleMode, energy, m_timer)
{
}

void
UeRrc::SwitchTo(RrcState state)
{
    if (const RrcState old = std::exchange(m_state, state); old != state)
    {
        m_isRequestingGrant = false;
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
UeRrc::CreateMac(const Ptr<const Link>& link)
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    m_link = link;
    m_mac = std::make_unique<UeMac>(link,
                                    environment.air,
                                    environment.sink,
                                    m_energy,
                                    static_cast<UeMac::User&>(*this));
}

void
UeRrc::ShortCutConnect(const Ptr<const Link>& link, const SrConfig& sr)
{
    CreateMac(link);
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
    m_isPaged = isPaged;
    m_recovery = MobilityEvent::Reconnection;
    if (m_isPermanent)
    {
        SwitchTo(RrcState::IdleRandomAccess);
        AccessCell(from + effort.time);
        StartGuardTimer(from + effort.time + T301Of(camped->config),
                        [this] { AbortAccess(DropCause::Access); });
        return;
    }
    m_ra.Initialize(camped);
    if (isPaged || !camped->config.cell->settings.MayBar())
    {
        StartAccess(from + effort.time);
        return;
    }
    SwitchTo(RrcState::IdleAccessBarred);
    m_timer.Start(from + effort.time, [this] { CheckAccessBarring(); });
}

void
UeRrc::CheckAccessBarring()
{
    if (MustChangeCell())
    {
        Reconnect();
    }
    else if (const std::optional<Subframe> end = m_barring.Check(*m_link))
    {
        m_ra.Report(AccessStep::Barred);
        m_timer.Start(*end, [this] { CheckAccessBarring(); });
    }
    else
    {
        if (const Settings& s = m_link->config.cell->settings;
            s.delayTolerant && s.barredLevel != AUTO)
        {
            m_ra.LimitLevel(std::min(s.barredLevel - 1, s.HighestLevel()));
        }
        StartAccess(CurrentSubframe());
    }
}

void
UeRrc::StartAccess(Subframe from)
{
    PurProcedure* pur = m_owner.GetPur();
    const std::optional<Subframe> occasion = pur ? pur->TakeOccasion(*m_link, from) : std::nullopt;
    if (!occasion)
    {
        StartRandomAccess(from);
        return;
    }
    SwitchTo(RrcState::IdleRandomAccess);
    m_energy.Tune(CurrentSubframe(), 0, 0);
    m_timer.Start(*occasion - 1, [this, pur, occasion] {
        const std::optional<RarGrant> grant = pur->Use(*m_link, *occasion);
        grant ? m_ra.SendOnPur(*grant) : StartRandomAccess(*occasion);
    });
}

void
UeRrc::NotifyPurFailed()
{
    m_ra.Report(AccessStep::PurFailed);
    m_owner.GetPur()->Discard();
    FinishExchanges([this] {
        ResetMac();
        StartRandomAccess(CurrentSubframe() + PROCESSING);
    });
}

void
UeRrc::StartRandomAccess(Subframe from)
{
    SwitchTo(RrcState::IdleRandomAccess);
    m_energy.Tune(CurrentSubframe(), 0, 0);
    if (const Subframe t300 = m_link->config.coverage->t300; t300 > 0)
    {
        m_ra.ContinueUntil(from + t300);
        StartGuardTimer(from + t300, [this] {
            NS_LOG_INFO(*m_link << "has no connection when T300 expires");
            m_ra.Report(AccessStep::Failed);
            FinishExchanges([this] { RetryOrGiveUp(); });
        });
    }
    m_ra.SendPreamble(from);
}

bool
UeRrc::MustChangeCell() const
{
    if (!m_owner.GetMobilityLog())
    {
        return false;
    }
    // Cell reselection goes on during an access (TS 36.331 5.3.3.5).
    const Ptr<const Link> present = m_idleMode.LinkTo(m_owner, m_link->cellId);
    const Db gain = present->loss - m_idleMode.LinkTo(m_owner)->loss;
    return !present->config.coverage || gain > present->config.cell->settings.qHyst + 1e-9;
}

void
UeRrc::RetryOrGiveUp()
{
    ResetMac();
    const std::optional<Subframe> end = m_barring.NotifyFailure();
    end ? WaitAndRetry(*end) : m_owner.EnterIdleMode(DropCause::Access);
}

void
UeRrc::WaitAndRetry(Subframe end)
{
    if (m_isPaged && m_buffer.Packets() == 0)
    {
        m_owner.EnterIdleMode(DropCause::None); // The network will page it again.
        return;
    }
    SwitchTo(RrcState::IdleCampedNormally);
    m_timer.Start(end, [this] { Reconnect(); });
}

void
UeRrc::AccessCell(Subframe from)
{
    if (!m_isPermanent)
    {
        m_ra.Initialize(m_link);
        m_ra.SendPreamble(from);
        return;
    }
    const int duration = ShortCutAccessTime(m_link->config);
    m_energy.Receive(duration);
    m_timer.Start(from + duration, [this] { ShortCutRandomAccess(); });
}

void
UeRrc::ShortCutRandomAccess()
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    const auto admission = environment.network.ShortCutRandomAccess(*m_link);
    if (!admission)
    {
        AbortAccess(environment.coupling.IsOn(m_link->cellId) ? DropCause::CellFull
                                                              : DropCause::OutOfCoverage);
        return;
    }
    CreateMac(admission->link);
    m_mac->ConfigureSr(admission->sr);
    m_energy.Tune(CurrentSubframe(), 0, DrxDuty(*m_link->config.coverage));
    NS_LOG_INFO(*m_link << "sends " << Word(Message3()));
    m_mac->AwaitGrant();
    m_mac->SendMessage(Message3());
}

RrcMessage
UeRrc::Message3() const
{
    return m_state == RrcState::ConnectedHandover         ? RrcMessage::HandoverComplete
           : m_state == RrcState::ConnectedReestablishing ? RrcMessage::ReestablishmentRequest
           : m_isRequestingGrant                          ? RrcMessage::CRnti
                                                          : RrcMessage::Request;
}

int
UeRrc::WaitingBytes() const
{
    return Message3() == RrcMessage::Request ? m_buffer.WaitingBytes() : 0;
}

Subframe
UeRrc::SendMessage3(const RarGrant& grant, bool withEarlyData)
{
    CreateMac(grant.link);
    const ReleaseRule rule = m_link->config.cell->settings.release;
    const std::array<bool, 2> hasTraffic = m_idleMode.GetHost().GetIdentity().hasTraffic;
    RrcFields request;
    request.dataVolume = withEarlyData ? 0 : m_buffer.WaitingBytes();
    request.releaseAssistance = rule == ReleaseRule::Auto
                                    ? hasTraffic[UPLINK] || hasTraffic[DOWNLINK]
                                    : rule == ReleaseRule::Hint;
    request.expectsReply = rule == ReleaseRule::AfterReply;
    request.isMtEarlyData =
        m_isPaged && m_idleMode.IsPagedForEarlyData() && m_buffer.Packets() == 0;
    NS_LOG_INFO(*m_link << "sends " << Word(Message3())
                        << (withEarlyData ? " with early data" : ""));
    m_mac->SendMessage3(grant.message3, Message3(), request);
    for (Sdu& sdu : withEarlyData ? m_buffer.Withdraw() : std::vector<Sdu>())
    {
        m_mac->Send(std::move(sdu));
    }
    return m_mac->BusyUntil();
}

bool
UeRrc::NotifyAttemptFailed()
{
    ResetMac();
    if (m_state == RrcState::ConnectedHandover || !MustChangeCell())
    {
        return true;
    }
    FinishExchanges([this] { Reconnect(); });
    return false;
}

void
UeRrc::NotifyRandomAccessFailed()
{
    if (m_state == RrcState::IdleRandomAccess)
    {
        RetryOrGiveUp();
    }
    else if (m_isRequestingGrant)
    {
        Leave(AccessStep::Lost);
    }
    else
    {
        AbortAccess(DropCause::Access);
    }
}

void
UeRrc::StartGuardTimer(Subframe end, std::function<void()> expired)
{
    m_guardTimer = std::make_unique<UeTimer>();
    m_guardTimer->Start(std::max(end, CurrentSubframe() + 1), std::move(expired));
}

void
UeRrc::AbortAccess(DropCause cause)
{
    if (m_state == RrcState::ConnectedHandover)
    {
        m_owner.GetMobilityLog()->Report(MobilityEvent::HandoverFailure);
        StartReestablishment();
    }
    else if (m_state == RrcState::ConnectedReestablishing)
    {
        FinishExchanges([this] { Reconnect(); });
    }
    else if (m_mac)
    {
        FinishExchanges([this, cause] { m_owner.EnterIdleMode(cause); });
    }
    else
    {
        m_owner.EnterIdleMode(cause);
    }
}

bool
UeRrc::Send(Sdu sdu)
{
    return CarriesPackets() ? m_mac->Send(std::move(sdu)) : m_buffer.Offer(std::move(sdu));
}

void
UeRrc::Receive(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (m_mac && signal.link == m_link)
    {
        if (!m_isFinishing || !IsControl(signal.channel))
        {
            ReceiveDedicated(reception);
        }
    }
    else if (m_ra.Awaits(signal))
    {
        m_ra.ReceiveResponse(reception);
    }
    // Barring does not hold for a UE that is paged.
    else if (m_state <= RrcState::IdleAccessBarred && m_barring.AnswersPaging() &&
             signal.cellId == m_link->cellId &&
             signal.link->config.coverage->common == SearchSpace::Paging &&
             m_idleMode.DecodeCommon(reception) && !IsControl(signal.channel))
    {
        m_isPaged = true;
        m_state == RrcState::IdleAccessBarred ? StartRandomAccess(CurrentSubframe() + PROCESSING)
                                              : Reconnect(true);
    }
}

void
UeRrc::ReceiveDedicated(Reception& reception)
{
    const RrcMessages messages = m_mac->Receive(reception);
    if (!reception.signal.decoded || m_isFinishing)
    {
        return;
    }
    if (m_ra.GetState() == RaProcedure::CONTENTION_RESOLUTION)
    {
        if (reception.signal.content == Content::Fallback)
        {
            NotifyPurFailed();
            return;
        }
        if (reception.signal.content == Content::UlAck)
        {
            ResolveContention();
            m_owner.GetPur()->NotifyAnswer(*m_link);
            StartLeaving(AccessStep::Released);
            return;
        }
        if (reception.signal.channel != PhyChannel::Pdsch)
        {
            m_ra.NotifyGrant(m_mac->BusyUntil());
            return;
        }
        ResolveContention();
    }
    RestartLinkTimeout();
    for (const ReceivedRrcMessage& message : messages)
    {
        ReceiveMessage(message);
    }
}

void
UeRrc::ResolveContention()
{
    m_ra.ResolveContention();
    m_guardTimer.reset();
    m_barring.NotifySuccess();
    m_owner.NotifyRegistered();
    SwitchTo(RrcState::Connecting);
}

void
UeRrc::RestartLinkTimeout()
{
    if (!m_isPermanent)
    {
        m_timer.Start(BusyUntil() + LinkTimeout(*m_link->config.coverage),
                      [this] { Leave(AccessStep::Lost); });
    }
}

void
UeRrc::ReceiveMessage(const ReceivedRrcMessage& message)
{
    NS_LOG_INFO(*m_link << "receives " << Word(message.type));
    switch (message.type)
    {
    case RrcMessage::Setup:
    case RrcMessage::Reestablishment:
        SwitchTo(RrcState::Connecting);
        m_mac->ConfigureSr(message.fields.sr);
        Answer(message.type == RrcMessage::Setup ? RrcMessage::SetupComplete
                                                 : RrcMessage::ReestablishmentComplete);
        break;
    case RrcMessage::Reconfiguration:
        Answer(RrcMessage::Reconfigured);
        CompleteConnection();
        break;
    case RrcMessage::Resume:
        m_mac->ConfigureSr(message.fields.sr);
        Answer(RrcMessage::ResumeComplete);
        CompleteConnection();
        break;
    case RrcMessage::HandoverCommand:
        StartHandover(message.fields.targetCell);
        break;
    case RrcMessage::Reject:
        SwitchTo(RrcState::Leaving);
        FinishExchanges([this, reject = message.fields] {
            m_ra.Report(AccessStep::Rejected);
            ResetMac();
            WaitAndRetry(m_barring.NotifyReject(reject));
        });
        break;
    case RrcMessage::ReestablishmentReject:
        SwitchTo(RrcState::Leaving);
        FinishExchanges([this] { Reconnect(); });
        break;
    default:
        NS_ASSERT(message.type == RrcMessage::Release);
        if (PurProcedure* pur = m_owner.GetPur())
        {
            pur->NotifyRelease(*m_link);
        }
        if (MobilityLog* log = m_owner.GetMobilityLog())
        {
            log->EndInterruption(m_recovery); // After early data the release is all that comes.
        }
        StartLeaving(AccessStep::Released);
    }
}

void
UeRrc::Answer(RrcMessage answer)
{
    if (!m_isPermanent)
    {
        m_mac->SendAnswer(answer);
        return;
    }
    StartGuardTimer(BusyUntil() + T301Of(m_link->config),
                    [this] { AbortAccess(DropCause::Access); });
    m_mac->SendMessage(answer);
}

void
UeRrc::CompleteConnection()
{
    // A script that learns of a drop may send again. That packet waits behind the older ones.
    while (m_buffer.Packets() > 0 && !m_isFinishing)
    {
        for (Sdu& sdu : m_buffer.Withdraw())
        {
            m_mac->Send(std::move(sdu));
        }
    }
    if (m_isFinishing)
    {
        return; // The MAC has found that it cannot ask for a grant.
    }
    m_guardTimer.reset();
    m_isRequestingGrant = false;
    SwitchTo(RrcState::ConnectedNormally);
    m_owner.NotifyRegistered();
    if (MobilityLog* log = m_owner.GetMobilityLog())
    {
        m_mac->FailAtLimits();
        if (std::exchange(m_mustMeasure, false) || m_idleMode.IsMoving())
        {
            StartMeasuring(CurrentSubframe() + MEASUREMENT_PERIOD);
        }
        log->EndInterruption(m_recovery);
    }
}

void
UeRrc::NotifyChannelChange()
{
    if (!CarriesPackets())
    {
        m_mustMeasure = true;
        return;
    }
    m_mac->FailAtLimits();
    StartMeasuring(CurrentSubframe() + 1);
}

void
UeRrc::StartMeasuring(Subframe first)
{
    if (!m_measurements)
    {
        m_measurements =
            std::make_unique<UeMeasurements>(m_link,
                                             m_idleMode,
                                             m_isPermanent,
                                             static_cast<UeMeasurements::User&>(*this));
    }
    m_measurements->NotifyChange(first);
}

void
UeRrc::SendMeasurementReport(uint32_t targetCellId)
{
    // The eNB would not hand the UE over to a cell that is not suitable for it.
    if (m_mac->FateOfMessage() == Fate::Pending ||
        !m_idleMode.LinkTo(m_owner, targetCellId)->config.coverage)
    {
        return;
    }
    NS_LOG_INFO(*m_link << "sends " << Word(RrcMessage::MeasurementReport) << " for cell "
                        << targetCellId);
    m_owner.GetMobilityLog()->ReportMeasurement(targetCellId);
    RrcFields report;
    report.targetCell = uint16_t(targetCellId);
    m_mac->SendMessage(RrcMessage::MeasurementReport, report);
}

void
UeRrc::StartHandover(uint32_t targetCellId)
{
    const Subframe commandAt = CurrentSubframe();
    m_owner.GetMobilityLog()->BeginInterruption(commandAt, m_link->cellId);
    m_recovery = MobilityEvent::Handover;
    SwitchTo(RrcState::ConnectedHandover);
    FinishExchanges([this, commandAt, targetCellId] {
        ResetMac();
        if (!m_idleMode.LinkTo(m_owner, targetCellId)->config.coverage)
        {
            AbortAccess(DropCause::OutOfCoverage);
            return;
        }
        m_link = m_idleMode.SelectCell(m_owner, targetCellId);
        // The command has what the UE needs for its access. It reads the system information later.
        m_energy.Receive(m_idleMode.Acquire(*m_link, true).receiving);
        AccessCell(std::max(commandAt + HANDOVER_DELAY, CurrentSubframe() + 1));
        StartGuardTimer(commandAt + T304Of(m_link->config),
                        [this] { AbortAccess(DropCause::Access); });
    });
}

void
UeRrc::CompleteConnectedAccess()
{
    if (!m_isPermanent)
    {
        m_ra.ResolveContention();
        m_mac->ConfigureSr(m_idleMode.GetEnvironment().network.ShortCutSrConfig(*m_link));
        m_mac->AwaitGrant();
        RestartLinkTimeout();
    }
    CompleteConnection();
}

void
UeRrc::NotifyTxEnd(const Signal& signal)
{
    const bool isOfMac = m_mac && signal.link == m_link;
    if (isOfMac)
    {
        m_mac->NotifyTxEnd(signal);
    }
    m_ra.NotifyTxEnd(signal, m_mac ? m_mac->BusyUntil() : 0);
    if ((m_state == RrcState::ConnectedHandover || m_isRequestingGrant) && isOfMac &&
        !m_isFinishing && m_mac->FateOfMessage() == Fate::Delivered)
    {
        CompleteConnectedAccess();
    }
}

void
UeRrc::NotifyOutOfSync()
{
    m_owner.GetMobilityLog()->Report(MobilityEvent::OutOfSync);
}

void
UeRrc::NotifyRadioLinkFailure()
{
    MobilityLog& log = *m_owner.GetMobilityLog();
    const Subframe now = CurrentSubframe();
    log.BeginInterruption(m_measurements ? std::min(m_measurements->ProblemSince(), now) : now,
                          m_link->cellId);
    StartReestablishment();
    log.Report(MobilityEvent::RadioLinkFailure);
}

void
UeRrc::StartReestablishment()
{
    const Subframe t311End = CurrentSubframe() + m_idleMode.GetSettings().t311;
    m_recovery = MobilityEvent::Reestablishment;
    SwitchTo(RrcState::ConnectedReestablishing);
    FinishExchanges([this, t311End] {
        ResetMac();
        if (m_buffer.Packets() > 0 && HasFailedTooOften())
        {
            m_buffer.DropAll(DropCause::Retries);
        }
        StartGuardTimer(t311End, [this] { m_owner.EnterIdleMode(DropCause::OutOfCoverage); });
        SelectCellForReestablishment();
    });
}

void
UeRrc::SelectCellForReestablishment()
{
    const Subframe now = CurrentSubframe();
    const Ptr<const Link> camped = m_owner.SelectCell();
    // The receiver is on for as long as the UE searches.
    m_energy.Tune(now, camped->config.coverage ? 0 : NEVER, 0);
    if (!camped->config.coverage)
    {
        m_timer.Start(now + MEASUREMENT_PERIOD, [this] { SelectCellForReestablishment(); });
        return;
    }
    const Acquisition::Effort effort = m_idleMode.Acquire(*camped, false);
    const Subframe from = now + PROCESSING + effort.time;
    m_energy.Receive(effort.receiving);
    m_link = camped;
    AccessCell(from);
    StartGuardTimer(from + T301Of(camped->config), [this] { AbortAccess(DropCause::Access); });
}

void
UeRrc::Reconnect(bool isPaged)
{
    SwitchTo(RrcState::IdleCampedNormally);
    ResetMac();
    const Ptr<const Link> camped = m_owner.SelectCell();
    if (!camped->config.coverage)
    {
        m_owner.EnterIdleMode(DropCause::OutOfCoverage);
        return;
    }
    Establish(camped, CurrentSubframe() + PROCESSING, true, isPaged);
}

void
UeRrc::RequestByRandomAccess()
{
    if (m_isPermanent)
    {
        m_timer.Start(CurrentSubframe() + ShortCutAccessTime(m_link->config), [this] {
            if (m_idleMode.GetEnvironment().network.ShortCutSchedulingRequest(*m_link))
            {
                m_mac->AwaitGrant();
            }
            else if (CarriesPackets() && m_owner.GetMobilityLog())
            {
                NotifyRadioLinkFailure();
            }
        });
        return;
    }
    if (!CarriesPackets())
    {
        StartLeaving(AccessStep::Lost);
        return;
    }
    NS_LOG_INFO(*m_link << "asks for a grant by random access");
    m_isRequestingGrant = true;
    m_mustMeasure = bool(m_measurements);
    FinishExchanges([this] {
        ResetMac();
        m_link = m_idleMode.LinkTo(m_owner, m_link->cellId);
        m_link->config.coverage ? AccessCell(CurrentSubframe() + PROCESSING)
                                : Leave(AccessStep::Lost);
    });
}

Subframe
UeRrc::BusyUntil() const
{
    return std::max({m_mac ? m_mac->BusyUntil() : 0, m_ra.BusyUntil(), CurrentSubframe()});
}

void
UeRrc::FinishExchanges(std::function<void()> next)
{
    m_isFinishing = true;
    m_measurements.reset();
    m_guardTimer.reset();
    m_ra.Abort();
    if (m_mac)
    {
        m_mac->SuspendSr();
    }
    m_timer.Start(BusyUntil() + 1, std::move(next));
}

void
UeRrc::StartLeaving(AccessStep cause)
{
    SwitchTo(RrcState::Leaving);
    FinishExchanges([this, cause] { Leave(cause); });
}

bool
UeRrc::HasFailedTooOften()
{
    const bool isSamePacket =
        std::exchange(m_oldestLeftS, m_buffer.OldestS()) == m_buffer.OldestS();
    m_failedConnections = isSamePacket ? m_failedConnections + 1 : 1;
    return m_failedConnections >= MAX_FAILED_CONNECTIONS;
}

void
UeRrc::Leave(AccessStep cause)
{
    const Subframe ready = BusyUntil() + PROCESSING;
    NS_LOG_INFO(*m_link << "leaves the connection: " << Word(cause));
    m_ra.Report(cause);
    SwitchTo(RrcState::IdleCampedNormally);
    ResetMac();
    if (m_buffer.Packets() == 0)
    {
        m_owner.EnterIdleMode(DropCause::None);
        return;
    }
    const bool isHopeless = HasFailedTooOften();
    const Ptr<const Link> camped = m_owner.SelectCell();
    if (isHopeless || !camped->config.coverage)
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
    m_isFinishing = false;
    m_measurements.reset();
    if (const auto mac = std::move(m_mac))
    {
        m_buffer.PutBack(mac->Withdraw());
    }
}

void
UeRrc::PowerDown()
{
    m_measurements.reset();
    for (Sdu& sdu : m_mac->Withdraw())
    {
        m_idleMode.GetEnvironment().sink.Drop(std::move(sdu), DropCause::Battery);
    }
}

void
UeRrc::DropAll(DropCause cause)
{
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

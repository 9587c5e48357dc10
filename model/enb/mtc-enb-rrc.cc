// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-rrc.h"

#include "mtc-pur-manager.h"
#include "mtc-sps-manager.h"

#include "ns3/log.h"
#include "ns3/mtc-checks.h"
#include "ns3/mtc-mobility-rules.h"
#include "ns3/mtc-presets.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcEnbRrc");

namespace
{

const char*
NameOf(UeContext::State state)
{
    constexpr const char* NAMES[] = {"INITIAL_RANDOM_ACCESS",
                                     "CONNECTION_SETUP",
                                     "CONNECTION_RECONFIGURATION",
                                     "CONNECTION_RESUME",
                                     "CONNECTION_REESTABLISHMENT",
                                     "CONNECTED_NORMALLY",
                                     "HANDOVER_LEAVING",
                                     "CONNECTION_RELEASE",
                                     "RELEASED"};
    return NAMES[state];
}

} // namespace

void
EnbRrc::SwitchTo(UeContext& context, UeContext::State state)
{
    NS_ASSERT_MSG(context.state != UeContext::RELEASED, "a released context is still in use");
    NS_LOG_INFO(*context.link << "the context enters " << NameOf(state));
    context.state = state;
}

Ptr<UeContext>
EnbRrc::Add(const Link& ue, const Measurement& measurement, Mask response)
{
    const auto rnti = m_rntis.Allocate(RntisPerUe(*ue.config.coverage));
    if (!rnti)
    {
        return nullptr;
    }
    const auto link = Create<Link>(ue);
    UeConfig& config = link->config;
    config.rnti = *rnti;
    config.epdcchSet = m_cell.narrowbands.Allocate(*config.coverage);
    config.accessNarrowband =
        response == 0 ? 0
                      : m_cell.narrowbands.OfMessage4(*config.coverage, response, config.epdcchSet);
    config.reserved = &m_cell.scheduler.GetReserved();
    const auto context = Create<UeContext>(link,
                                           m_cell.margins.Of(*config.cell),
                                           measurement,
                                           m_cell.sink,
                                           m_cell.narrowbands.OfPdsch(*config.coverage));
    m_contexts.emplace(*rnti, context);

    const Settings& scheme = config.Scheme();
    config.ackRepetitions = context->adaptation.ChooseAckRepetitions();
    config.drxStartOffset = scheme.drxCycle > 0 ? DrxStartOffset(config) : AUTO;
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        if (scheme.grant != GrantScheme::Dynamic || LengthIsPreset(scheme, direction))
        {
            const DataFormat format = context->adaptation.ChoosePreset(direction);
            config.presets[direction] = {0, format.repetitions, format.tbsBits, format.modulation};
            if (scheme.grant != GrantScheme::Dynamic)
            {
                PlacePreset(config, direction, format.prbs, m_rights.forBundles[direction]);
            }
        }
        m_cell.sps.SetActive(context->flows[direction], scheme.grant == GrantScheme::Configured);
    }
    return context;
}

Ptr<const Link>
EnbRrc::ShortCutConnect(const Link& camped, const Measurement& measurement)
{
    const UeConfig& ue = camped.config;
    if (!ue.IsCe() && !std::exchange(m_isMonitoringChecked[size_t(ue.monitoring)], true))
    {
        CheckMonitoring(m_rules, ue.monitoring, camped.cellId, m_rights);
    }
    const Ptr<UeContext> context = Add(camped, measurement);
    return context ? context->link : nullptr;
}

void
EnbRrc::PlanSchedulingRequests(SrAllocator::Periods periods, const SrAllocator::Ues& ues)
{
    m_srAllocator.emplace(m_rules, periods, ues);
}

std::optional<SrConfig>
EnbRrc::ShortCutConfigure(const Link& link)
{
    const Ptr<UeContext> context = m_contexts.at(link.config.rnti);
    const std::optional<SrConfig> sr = m_srAllocator->Allocate(link.config);
    if (!sr && link.config.coverage->mode == CeMode::None)
    {
        Remove(*context);
        return {};
    }
    context->sr = sr.value_or(SrConfig());
    SwitchTo(*context, UeContext::CONNECTED_NORMALLY);
    m_cell.mme.InitialUeMessage(*context);
    return context->sr;
}

UeContext*
EnbRrc::ShortCutRandomAccess(const Link& camped, const Measurement& measurement)
{
    // This UE may be moving. Its presets must hold until it has asked for new ones and got them.
    Measurement assumed = measurement;
    assumed.loss += HasPresets(camped.config) ? PRESET_RANGE + 1 : 0;
    const Ptr<const Link> link = ShortCutConnect(camped, assumed);
    UeContext* context = link ? Find(*link) : nullptr;
    if (!context)
    {
        return nullptr;
    }
    context->sr = m_srAllocator->Allocate(link->config).value_or(SrConfig());
    SwitchTo(*context, UeContext::INITIAL_RANDOM_ACCESS);
    RestartSetupTimer(*context);
    GrantUnasked(*context);
    return context;
}

void
EnbRrc::GrantUnasked(UeContext& context)
{
    if (context.Config().Scheme().grant != GrantScheme::Configured)
    {
        Flow& uplink = context.flows[UPLINK];
        uplink.bufferStatus.hasSchedulingRequest = true;
        uplink.history.waitingSince = CurrentSubframe();
        context.drx.SetRequestPending(true);
        m_cell.scheduler.Reschedule(context, CurrentSubframe() + 1);
        m_cell.scheduler.UpdateAndWake(uplink, CurrentSubframe() + 1);
    }
}

void
EnbRrc::ReviewAt(UeContext& context, Subframe at)
{
    m_cell.timers.Start(EnbTimer::Rrc, at, context.flows[UPLINK]);
    m_cell.timers.WakeAt(at);
}

void
EnbRrc::RestartSetupTimer(UeContext& context)
{
    // By then the UE's own timer has expired.
    const UeConfig& ue = context.Config();
    context.setupEnd = CurrentSubframe() + 2 * std::max(T301Of(ue), T304Of(ue));
    ReviewAt(context, context.setupEnd);
}

Ptr<UeContext>
EnbRrc::Admit(const std::vector<Ptr<const Link>>& senders, Mask response)
{
    const Link& first = *senders[0];
    // A UE of power class 6 has that much less loss at each level. Its downlink is not taken to be
    // better, as the preamble does not tell its class.
    Measurement assumed = m_cell.estimates.Assumed(first.config.coverage->level);
    if (const Db offset = first.config.cell->settings.ThresholdOffset(); offset > 0)
    {
        assumed = {assumed.loss - offset,
                   assumed.controlRise + offset,
                   assumed.dataRise + offset,
                   *assumed.epdcchRise + offset};
    }
    const Ptr<UeContext> context = Add(first, assumed, response);
    if (!context)
    {
        return nullptr;
    }
    context->message3Prbs =
        response == 0 ? ~Mask{0} : m_cell.narrowbands.OfMessage3(*first.config.coverage, response);
    context->isPermanent = false;
    context->SetContentionResolved(false);
    SwitchTo(*context, UeContext::INITIAL_RANDOM_ACCESS);
    for (auto sender = senders.begin() + 1; sender != senders.end(); ++sender)
    {
        // Every sender gets the same configuration, and keeps only what belongs to its class.
        const UeConfig& own = (*sender)->config;
        const auto link = Create<Link>(**sender);
        link->config = context->Config();
        link->config.cell = own.cell;
        link->config.coverage = own.coverage;
        link->config.pucchOffset = own.pucchOffset;
        link->config.drxStartOffset = AUTO;
        link->config.ackRepetitions =
            std::min(link->config.ackRepetitions, own.coverage->ackCounts.back());
        context->others.push_back(link);
    }
    return context;
}

void
EnbRrc::Receive(UeContext& context, const ReceivedRrcMessage& message, const Signal& signal)
{
    const Subframe processed = signal.reportedAfter + PROCESSING;
    context.hasMoved |= message.type == RrcMessage::MeasurementReport ||
                        message.type == RrcMessage::HandoverComplete;
    if (message.type == RrcMessage::MeasurementReport)
    {
        if (context.state == UeContext::CONNECTED_NORMALLY && context.handoverAt == NEVER)
        {
            const bool staysInCell = message.fields.targetCell == context.link->cellId;
            context.targetCell = message.fields.targetCell;
            context.handoverAt = processed + (staysInCell ? 0 : 2 * m_rules.settings.x2Delay);
            ReviewAt(context, context.handoverAt);
        }
    }
    else
    {
        context.received = message.type;
        if (context.state == UeContext::INITIAL_RANDOM_ACCESS)
        {
            context.request = message.fields;
            if (!context.isPermanent)
            {
                ResolveContention(context, signal);
                // A UE that has had a connection keeps it, and early data that is complete needs
                // none.
                const bool needsRoom = message.type == RrcMessage::Request &&
                                       !(context.hasEarlyData && signal.pdu->bufferStatus == 0);
                if (HasRoom() || !needsRoom)
                {
                    context.admittedAt = CurrentSubframe();
                    ++m_fromRandomAccess;
                }
            }
            if (context.isPermanent || context.admittedAt != NEVER)
            {
                Identify(context, message.type);
                AwaitReply(context);
            }
        }
        if (context.isPermanent)
        {
            // A configured grant has no HARQ timer whose expiry would prompt the review.
            ReviewAt(context, processed);
        }
    }
    NS_LOG_INFO(*context.link << "receives " << Word(message.type));
}

void
EnbRrc::Identify(UeContext& context, RrcMessage message3)
{
    const bool resumes = message3 == RrcMessage::Request && !context.isPermanent &&
                         context.Config().cell->settings.connection != Procedure::Setup;
    const std::optional<uint32_t> lastCell =
        resumes || message3 == RrcMessage::ReestablishmentRequest
            ? m_cell.mme.RetrieveUeContext(context.link->ueId)
            : std::nullopt;
    context.isKnown = lastCell.has_value();
    context.lastPacket = CurrentSubframe();
    if (lastCell && *lastCell != context.link->cellId)
    {
        NS_LOG_INFO(*context.link << "fetches the UE's context from cell " << *lastCell);
        context.answerAt = CurrentSubframe() + PROCESSING + 2 * m_rules.settings.x2Delay;
        ReviewAt(context, context.answerAt);
    }
    m_cell.mme.InitialUeMessage(context);
}

void
EnbRrc::ResolveContention(UeContext& context, const Signal& message3)
{
    NS_ASSERT(context.state == UeContext::INITIAL_RANDOM_ACCESS);
    NS_LOG_INFO(*message3.link << "resolves contention for this UE, of "
                               << 1 + context.others.size());
    context.link = message3.link;
    context.others.clear();
    for (Flow& flow : context.flows)
    {
        flow.history.ueId = message3.ueId;
    }

    // The winner may be of another class than the first sender of the preamble.
    const UeConfig& config = context.Config();
    context.schedule.Reconfigure(*config.coverage);
    context.rlc.Reconfigure(config.coverage->queueBytes, config.cell->settings.bearerAttempts);
    context.adaptation.SetMargins(m_cell.margins.Of(*config.cell));
    context.adaptation.Adopt(config, message3.measurement);
    if (message3.reportedRepetitions > 0)
    {
        context.adaptation.NoteQuality({message3.qualityReport, message3.reportedRepetitions});
    }

    context.sr = m_srAllocator->Allocate(config).value_or(SrConfig());
    m_cell.estimates.Note(config.coverage->level, message3.measurement);
}

void
EnbRrc::Answer(UeContext& context, RrcMessage received)
{
    switch (received)
    {
    case RrcMessage::Request:
        AnswerRequest(context);
        break;
    case RrcMessage::ReestablishmentRequest:
        if (context.isKnown)
        {
            Send(context,
                 UeContext::CONNECTION_REESTABLISHMENT,
                 RrcMessage::Reestablishment,
                 RrcMessage::ReestablishmentComplete,
                 0);
        }
        else
        {
            Send(context,
                 UeContext::CONNECTION_RELEASE,
                 RrcMessage::ReestablishmentReject,
                 RrcMessage::None,
                 0);
        }
        break;
    case RrcMessage::SetupComplete:
    case RrcMessage::ReestablishmentComplete:
        Send(context,
             UeContext::CONNECTION_RECONFIGURATION,
             RrcMessage::Reconfiguration,
             RrcMessage::Reconfigured,
             context.request.dataVolume);
        break;
    default:
        if ((received == RrcMessage::HandoverComplete || received == RrcMessage::CRnti) &&
            !context.isPermanent)
        {
            // For a UE that has a C-RNTI, an uplink grant takes the place of message 4
            // (TS 36.321 5.1.5).
            context.SetContentionResolved(true);
            context.flows[UPLINK].bufferStatus.bytes = context.request.dataVolume;
            GrantUnasked(context);
        }
        SwitchTo(context, UeContext::CONNECTED_NORMALLY);
        m_cell.mme.InitialContextSetupResponse(context);
    }
}

void
EnbRrc::AnswerRequest(UeContext& context)
{
    if (!context.isPermanent && context.admittedAt == NEVER)
    {
        Reject(context);
    }
    else if (!context.isKnown)
    {
        Send(context, UeContext::CONNECTION_SETUP, RrcMessage::Setup, RrcMessage::SetupComplete, 0);
    }
    else if (!CompleteEarlyData(context))
    {
        Send(context,
             UeContext::CONNECTION_RESUME,
             RrcMessage::Resume,
             RrcMessage::ResumeComplete,
             context.request.dataVolume);
    }
}

void
EnbRrc::Reject(UeContext& context)
{
    const Link& link = *context.link;
    m_cell.traces.Report(
        MtcAccess{link.cellId, link.ueId, link.config.coverage->level, AccessStep::CellFull, 0});
    m_cell.overload.NoteReject(link.config.coverage->level);
    context.flows[UPLINK].bufferStatus = {};
    Send(context, UeContext::CONNECTION_RELEASE, RrcMessage::Reject, RrcMessage::None, 0);
}

void
EnbRrc::Send(UeContext& context,
             UeContext::State state,
             RrcMessage message,
             RrcMessage answer,
             int dataBytes,
             int moreBytes)
{
    NS_LOG_INFO(*context.link << "sends " << Word(message));
    SwitchTo(context, state);
    const Settings& s = m_rules.settings;
    RrcFields fields;
    fields.sr = context.sr;
    fields.targetCell = context.targetCell;
    if (message == RrcMessage::Reject)
    {
        std::tie(fields.waitTime, fields.extendedWaitTime) = m_cell.overload.WaitTimes();
    }
    context.processingDelay = RrcProcessingDelay(message);
    context.rlc.Offer(message,
                      BytesOf(s, message) + moreBytes,
                      SecondsOf(Simulator::Now()),
                      fields);
    // A UE with a permanent connection asks for the grant for its answer.
    context.expectedBytes =
        answer == RrcMessage::None || context.isPermanent ? 0 : BytesOf(s, answer) + dataBytes;
    if (context.isPermanent && state != UeContext::HANDOVER_LEAVING)
    {
        RestartSetupTimer(context);
    }
    m_cell.scheduler.Update(context.flows[DOWNLINK], CurrentSubframe());
}

void
EnbRrc::SendRelease(UeContext& context)
{
    const bool hasNewPur = m_cell.pur.Configure(context);
    Send(context,
         UeContext::CONNECTION_RELEASE,
         RrcMessage::Release,
         RrcMessage::None,
         0,
         hasNewPur ? PurConfig::BYTES : 0);
}

void
EnbRrc::AssumeMessage4Arrived(UeContext& context)
{
    context.SetContentionResolved(true);
    context.lostRounds = context.Config().Scheme().bearerAttempts - 1;
}

void
EnbRrc::NotifyHarqEnded(Flow& flow, std::optional<bool> answer)
{
    UeContext& context = flow.context;
    if (context.isPermanent)
    {
        return;
    }
    if (answer.value_or(false))
    {
        context.lostRounds = 0;
        if (flow.direction == DOWNLINK && !context.isContentionResolved)
        {
            context.SetContentionResolved(true);
            m_cell.overload.NoteSuccess(context.Config().coverage->level);
        }
        return;
    }
    // A round that ends in DTX counts twice, since the UE may well have gone.
    context.lostRounds += answer ? 1 : 2;
    if (context.state == UeContext::INITIAL_RANDOM_ACCESS &&
        flow.processes[0].exchange.grant.earlyData == EarlyData::OnPur)
    {
        SendPurFeedback(context, Grant::FALLBACK);
    }
    if (!context.isContentionResolved ||
        (!answer && context.state == UeContext::CONNECTION_RELEASE) ||
        context.lostRounds >= context.Config().Scheme().bearerAttempts)
    {
        Remove(context);
    }
    else if (flow.direction == UPLINK)
    {
        // Otherwise the eNB would release a UE that still has the data.
        flow.bufferStatus.hasSchedulingRequest = true;
    }
}

void
EnbRrc::Review(UeContext& context)
{
    const bool isSettled = context.isPermanent && context.state == UeContext::CONNECTED_NORMALLY &&
                           context.handoverAt == NEVER;
    if (isSettled || context.state == UeContext::RELEASED)
    {
        return;
    }
    const Subframe now = CurrentSubframe();
    if (context.received != RrcMessage::None &&
        std::max(context.answerAt, context.replyDeadline) <= now)
    {
        Answer(context, std::exchange(context.received, RrcMessage::None));
        if (context.state == UeContext::RELEASED)
        {
            return;
        }
    }
    ReviewHandover(context);
    if (!context.isPermanent)
    {
        ReviewRelease(context);
    }
    else if (context.state != UeContext::CONNECTED_NORMALLY &&
             context.state != UeContext::HANDOVER_LEAVING &&
             (context.setupEnd <= now || (context.state == UeContext::CONNECTION_RELEASE &&
                                          context.flows[DOWNLINK].IsQuiet())))
    {
        Remove(context);
    }
}

void
EnbRrc::ReviewHandover(UeContext& context)
{
    if (context.state == UeContext::HANDOVER_LEAVING &&
        context.rlc.FateOfMessage() == Fate::Dropped)
    {
        SwitchTo(context, UeContext::CONNECTED_NORMALLY);
        m_cell.mme.InitialContextSetupResponse(context);
    }
    if (context.handoverAt == NEVER || context.handoverAt > CurrentSubframe())
    {
        return;
    }
    context.handoverAt = NEVER;
    if (context.state == UeContext::CONNECTED_NORMALLY &&
        m_cell.mme.HandoverRequest(context, context.targetCell))
    {
        Send(context,
             UeContext::HANDOVER_LEAVING,
             RrcMessage::HandoverCommand,
             RrcMessage::None,
             0);
    }
}

void
EnbRrc::ReviewRelease(UeContext& context)
{
    const Subframe now = CurrentSubframe();

    Flow& uplink = context.flows[UPLINK];
    if (context.expectedBytes > 0 && context.flows[DOWNLINK].IsQuiet())
    {
        // The UE has the message, so its answer is granted without a scheduling request.
        uplink.bufferStatus.bytes += std::exchange(context.expectedBytes, 0);
        uplink.history.waitingSince = now;
        m_cell.scheduler.Update(uplink,
                                std::max(now, context.lastPdschEnd + 1 + context.processingDelay));
    }
    if (context.IsOnAir())
    {
        return; // The end of that exchange leads here again.
    }

    const CeLevelConfig& coverage = *context.Config().coverage;
    const bool isQuiet = context.flows[DOWNLINK].IsQuiet() && uplink.IsQuiet();
    Subframe next = context.isContentionResolved ? context.lastActive + LinkTimeout(coverage)
                                                 : context.contentionEnd;
    if (next <= now || (isQuiet && context.state == UeContext::CONNECTION_RELEASE))
    {
        Remove(context);
        return;
    }
    if (isQuiet && context.state == UeContext::CONNECTED_NORMALLY)
    {
        const Subframe inactiveSince = context.hasMoved ? context.lastPacket : context.lastActive;
        const bool isDone = context.request.releaseAssistance ||
                            (context.request.expectsReply && context.hasReplied);
        const Subframe releaseAt = isDone ? now : inactiveSince + coverage.scheme->inactivityTimer;
        if (releaseAt <= now)
        {
            SendRelease(context);
        }
        next = releaseAt > now ? releaseAt : next;
    }
    if (context.nextReview <= now || next < context.nextReview)
    {
        context.nextReview = next;
        m_cell.timers.Start(EnbTimer::Rrc, next, uplink);
    }
}

void
EnbRrc::Remove(UeContext& context)
{
    const UeConfig& config = context.Config();
    SwitchTo(context, UeContext::RELEASED);
    m_fromRandomAccess -= context.admittedAt != NEVER;
    m_cell.sps.SetActive(context.flows[UPLINK], false);
    m_cell.scheduler.Remove(context);
    m_cell.mme.UeContextRelease(context);
    m_srAllocator->Release(config, context.sr);
    m_cell.narrowbands.Release(*config.coverage, config.epdcchSet);
    m_rntis.Release(config.rnti, RntisPerUe(*config.coverage));
    // The key is copied, since erasing may destroy the context.
    m_contexts.erase(uint16_t(config.rnti));
}

void
EnbRrc::RemoveAll()
{
    std::vector<Ptr<UeContext>> contexts;
    for (const auto& [rnti, context] : m_contexts)
    {
        contexts.push_back(context);
    }
    // The order of a hash table differs between libraries, and must not show in the results.
    std::sort(contexts.begin(), contexts.end(), [](const auto& a, const auto& b) {
        return a->Config().rnti < b->Config().rnti;
    });
    for (const Ptr<UeContext>& context : contexts)
    {
        Remove(*context);
    }
}

UeContext*
EnbRrc::Find(const Link& link) const
{
    const auto found = m_contexts.find(link.config.rnti);
    return found != m_contexts.end() && found->second->Has(link) ? PeekPointer(found->second)
                                                                 : nullptr;
}

size_t
EnbRrc::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [rnti, context] : m_contexts)
    {
        packets += context->rlc.Packets();
    }
    return packets;
}

} // namespace ns3::mtc

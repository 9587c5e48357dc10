// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-rrc.h"

#include "mtc-sps-manager.h"

#include "ns3/log.h"
#include "ns3/mtc-checks.h"
#include "ns3/mtc-presets.h"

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
                                     "CONNECTED_NORMALLY",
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
EnbRrc::Add(const Link& ue, const Measurement& measurement)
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
    config.reserved = &m_cell.scheduler.GetReserved();
    const auto context =
        Create<UeContext>(link, m_cell.margins.Of(*config.cell), measurement, m_cell.sink);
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
    if (!sr)
    {
        Remove(*context);
        return {};
    }
    context->sr = *sr;
    SwitchTo(*context, UeContext::CONNECTED_NORMALLY);
    m_cell.mme.InitialUeMessage(*context);
    return sr;
}

Ptr<UeContext>
EnbRrc::Admit(const std::vector<Ptr<const Link>>& senders)
{
    const Link& first = *senders[0];
    const Ptr<UeContext> context =
        m_fromRandomAccess < m_rules.settings.maxConnections
            ? Add(first, m_cell.estimates.Assumed(first.config.coverage->level))
            : nullptr;
    if (!context)
    {
        return nullptr;
    }
    ++m_fromRandomAccess;
    context->isPermanent = context->isContentionResolved = false;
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
        context->others.push_back(link);
    }
    return context;
}

void
EnbRrc::Receive(UeContext& context, const ReceivedRrcMessage& message, const Signal& signal)
{
    context.received = message.type;
    if (message.type == RrcMessage::Request)
    {
        context.request = message.fields;
        ResolveContention(context, signal);
    }
    NS_LOG_INFO(*context.link << "receives " << Word(message.type));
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

    context.sr = m_srAllocator->Allocate(config).value_or(SrConfig());
    m_cell.mme.InitialUeMessage(context);
    m_cell.estimates.Note(config.coverage->level, message3.measurement);
}

void
EnbRrc::Answer(UeContext& context, RrcMessage received)
{
    const int dataBytes = context.request.dataVolume;
    if (received == RrcMessage::SetupComplete)
    {
        Send(context,
             UeContext::CONNECTION_RECONFIGURATION,
             RrcMessage::Reconfiguration,
             RrcMessage::Reconfigured,
             dataBytes);
    }
    else if (received != RrcMessage::Request)
    {
        SwitchTo(context, UeContext::CONNECTED_NORMALLY);
        m_cell.mme.InitialContextSetupResponse(context);
    }
    else if (context.Config().cell->settings.connection == Procedure::Setup)
    {
        Send(context, UeContext::CONNECTION_SETUP, RrcMessage::Setup, RrcMessage::SetupComplete, 0);
    }
    else if (context.hasEarlyData && context.flows[UPLINK].bufferStatus.bytes == 0 &&
             !m_cell.mme.HasPacketsFor(context.link->ueId))
    {
        SendRelease(context);
    }
    else
    {
        Send(context,
             UeContext::CONNECTION_RESUME,
             RrcMessage::Resume,
             RrcMessage::ResumeComplete,
             dataBytes);
    }
}

void
EnbRrc::Send(UeContext& context,
             UeContext::State state,
             RrcMessage message,
             RrcMessage answer,
             int dataBytes)
{
    NS_LOG_INFO(*context.link << "sends " << Word(message));
    SwitchTo(context, state);
    const auto& sizes = m_rules.settings.messageBytes;
    RrcFields fields;
    fields.sr = context.sr;
    context.rlc.Offer(message, sizes[size_t(message)], SecondsOf(Simulator::Now()), fields);
    context.expectedBytes = answer == RrcMessage::None ? 0 : sizes[size_t(answer)] + dataBytes;
    m_cell.scheduler.Update(context.flows[DOWNLINK], CurrentSubframe());
}

void
EnbRrc::SendRelease(UeContext& context)
{
    Send(context, UeContext::CONNECTION_RELEASE, RrcMessage::Release, RrcMessage::None, 0);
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
        context.isContentionResolved = context.isContentionResolved || flow.direction == DOWNLINK;
        return;
    }
    // A round that ends in DTX counts twice, since the UE may well have gone.
    context.lostRounds += answer ? 1 : 2;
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
    if (context.isPermanent || context.state == UeContext::RELEASED)
    {
        return;
    }
    const Subframe now = CurrentSubframe();
    if (const RrcMessage received = std::exchange(context.received, RrcMessage::None);
        received != RrcMessage::None)
    {
        Answer(context, received);
    }

    Flow& uplink = context.flows[UPLINK];
    if (context.expectedBytes > 0 && context.flows[DOWNLINK].IsQuiet())
    {
        // The UE has the message, so its answer is granted without a scheduling request.
        uplink.bufferStatus.bytes += std::exchange(context.expectedBytes, 0);
        uplink.history.waitingSince = now;
        m_cell.scheduler.Update(uplink, now);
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
        const Subframe releaseAt = context.request.releaseAssistance
                                       ? now
                                       : context.lastActive + coverage.scheme->inactivityTimer;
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
    m_fromRandomAccess -= !context.isPermanent;
    m_cell.sps.SetActive(context.flows[UPLINK], false);
    m_cell.scheduler.Remove(context);
    m_cell.mme.UeContextRelease(context);
    m_srAllocator->Release(config, context.sr);
    m_cell.narrowbands.Release(*config.coverage, config.epdcchSet);
    m_rntis.Release(config.rnti, RntisPerUe(*config.coverage));
    // The key is copied, since erasing may destroy the context.
    m_contexts.erase(uint16_t(config.rnti));
}

UeContext*
EnbRrc::Find(const Signal& signal) const
{
    const auto found = m_contexts.find(signal.rnti);
    return found != m_contexts.end() && found->second->Has(*signal.link)
               ? PeekPointer(found->second)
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

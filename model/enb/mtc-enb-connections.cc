// SPDX-License-Identifier: GPL-2.0-only

// How a cell's connections begin and end.

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-checks.h"

namespace ns3::mtc
{

namespace
{

/// The C-RNTIs that are never RA-RNTIs of normal UEs (TS 36.321 Table 7.1-1).
constexpr uint32_t FIRST_RNTI = 0x003D;
constexpr uint32_t LAST_RNTI = 0xFFF3;

} // namespace

std::optional<uint16_t>
EnbMac::TakeRntis(uint32_t count)
{
    // They are dealt out in turn, so that one is not used again while a UE may still believe in it.
    uint32_t free = 0;
    for (uint32_t tried = 0;
         tried <= LAST_RNTI && m_rntisTaken + count <= LAST_RNTI - FIRST_RNTI + 1;
         ++tried)
    {
        if (m_nextRnti < FIRST_RNTI || m_nextRnti > LAST_RNTI)
        {
            m_nextRnti = FIRST_RNTI;
            free = 0;
        }
        free = m_rntis[m_nextRnti++] ? 0 : free + 1;
        if (free == count)
        {
            MarkRntis(m_nextRnti - count, count, true);
            return m_nextRnti - count;
        }
    }
    return {};
}

void
EnbMac::MarkRntis(uint32_t first, uint32_t count, bool taken)
{
    std::fill_n(m_rntis.begin() + first, count, taken);
    m_rntisTaken += taken ? count : -count;
}

Ptr<UeContext>
EnbMac::Add(const Ptr<Link>& link, const Measurement& measurement)
{
    UeConfig& config = link->config;
    const auto rnti = TakeRntis(RntisPerUe(*config.coverage));
    if (!rnti)
    {
        return nullptr;
    }
    config.rnti = *rnti;
    config.epdcchSet = m_narrowbands.Take(*config.coverage);
    config.reserved = &m_scheduler.GetReserved();
    const auto context = Create<UeContext>(link, m_margins, measurement, m_channel);
    m_contexts.emplace(*rnti, context);

    const Settings& scheme = config.Scheme();
    config.ackRepetitions = context->adaptation.ChooseAckRepetitions();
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
        SetActive(context->flows[direction], scheme.grant == GrantScheme::Configured);
    }
    return context;
}

bool
EnbMac::Connect(const Ptr<Link>& link)
{
    const UeConfig& config = link->config;
    if (!config.IsCe() && !std::exchange(m_checked[size_t(config.monitoring)], true))
    {
        CheckMonitoring(m_channel.GetRules(), config.monitoring, m_cellId, m_rights);
    }
    return bool(Add(link, m_channel.GetAir().Measure(*link)));
}

void
EnbMac::PlanRequests(SrAllocator::Periods periods, const SrAllocator::Ues& ues)
{
    m_requests.emplace(m_channel.GetRules(), periods, ues);
}

bool
EnbMac::Complete(Link& link)
{
    const Ptr<UeContext> context = m_contexts.at(link.config.rnti);
    link.config.request = m_requests->Take(link.config).value_or(SrConfig());
    link.config.request.period > 0 ? m_mme.Hold(*context) : Close(*context);
    return link.config.request.period > 0;
}

Ptr<UeContext>
EnbMac::Admit(const std::vector<Ptr<Link>>& senders, const Measurement& assumed)
{
    const Ptr<UeContext> context = m_passing < m_channel.GetRules().settings.maxConnections
                                       ? Add(senders[0], assumed)
                                       : nullptr;
    if (context)
    {
        ++m_passing;
        context->phase = UeContext::CONTENDING;
        context->resolved = false;
        context->others.assign(senders.begin() + 1, senders.end());
        for (const Ptr<Link>& other : context->others)
        {
            const int ownOffset = other->config.pucchOffset;
            other->config = senders[0]->config;
            other->config.pucchOffset = ownOffset;
        }
    }
    return context;
}

void
EnbMac::Close(UeContext& context)
{
    const UeConfig& config = context.link->config;
    m_passing -= std::exchange(context.phase, UeContext::CLOSED) != UeContext::LASTING;
    SetActive(context.flows[UPLINK], false);
    m_scheduler.Remove(context);
    m_mme.Leave(context);
    m_requests->Give(config);
    m_narrowbands.Give(*config.coverage, config.epdcchSet);
    MarkRntis(config.rnti, RntisPerUe(*config.coverage), false);
    m_contexts.erase(uint16_t(config.rnti));
}

void
EnbMac::Resolve(UeContext& context, const Signal& message3)
{
    context.link = message3.link;
    context.others.clear();
    UeConfig& config = context.link->config;
    config.request = m_requests->Take(config).value_or(SrConfig());
    context.adaptation.Adopt(config, message3.measurement);
    for (Flow& flow : context.flows)
    {
        flow.history.ueId = message3.ueId;
    }
    m_mme.Hold(context);
    m_announcer.NoteMeasurement(config.coverage->level, message3.measurement);
}

void
EnbMac::Say(UeContext& context, RrcMessage message, RrcMessage answer, int dataBytes)
{
    const auto& sizes = m_channel.GetRules().settings.messageBytes;
    context.phase = message == RrcMessage::Release ? UeContext::RELEASING : UeContext::COMPLETING;
    context.bearer.Offer(message, sizes[size_t(message)], SecondsOf(Simulator::Now()));
    context.expectedBytes = answer == RrcMessage::None ? 0 : sizes[size_t(answer)] + dataBytes;
    m_scheduler.Update(context.flows[DOWNLINK], CurrentSubframe());
}

void
EnbMac::React(UeContext& context, RrcMessage heard)
{
    const Link& link = *context.link;
    if (heard == RrcMessage::SetupComplete)
    {
        Say(context, RrcMessage::Reconfiguration, RrcMessage::Reconfigured, link.announcedBytes);
    }
    else if (heard != RrcMessage::Request)
    {
        context.phase = UeContext::OPEN;
        m_mme.Open(context);
    }
    else if (m_channel.GetRules().settings.connection == Procedure::Setup)
    {
        Say(context, RrcMessage::Setup, RrcMessage::SetupComplete, 0);
    }
    else if (context.early && context.flows[UPLINK].reportedBytes == 0 &&
             !m_mme.HasPacketsFor(link.ueId))
    {
        Say(context, RrcMessage::Release, RrcMessage::None, 0);
    }
    else
    {
        Say(context, RrcMessage::Resume, RrcMessage::ResumeComplete, link.announcedBytes);
    }
}

void
EnbMac::Settle(UeContext& context)
{
    const Subframe now = CurrentSubframe();
    if (const RrcMessage heard = std::exchange(context.heard, RrcMessage::None);
        heard != RrcMessage::None)
    {
        React(context, heard);
    }
    Flow& uplink = context.flows[UPLINK];
    if (context.expectedBytes > 0 && context.flows[DOWNLINK].IsQuiet())
    {
        // The answer is granted unasked.
        uplink.reportedBytes += std::exchange(context.expectedBytes, 0);
        uplink.history.waitingSince = now;
        m_scheduler.Update(uplink, now);
    }
    if (context.IsOnAir())
    {
        return; // The end of that exchange leads here again.
    }

    const CeLevelConfig& coverage = *context.link->config.coverage;
    const bool quiet = context.flows[DOWNLINK].IsQuiet() && uplink.IsQuiet();
    Subframe next =
        context.resolved ? context.lastActive + LinkTimeout(coverage) : context.contentionEnd;
    if (next <= now || (quiet && context.phase == UeContext::RELEASING))
    {
        Close(context);
        return;
    }
    if (quiet && context.phase == UeContext::OPEN)
    {
        const Subframe releaseAt = context.link->hintsAtRelease
                                       ? now
                                       : context.lastActive + coverage.scheme->inactivityTimer;
        if (releaseAt <= now)
        {
            Say(context, RrcMessage::Release, RrcMessage::None, 0);
        }
        next = releaseAt > now ? releaseAt : next;
    }
    if (context.watchedAt <= now || next < context.watchedAt)
    {
        Later(context.watchedAt = next, nullptr, uplink, 0);
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-enb-mac.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-checks.h"
#include "ns3/mtc-epdcch.h"

namespace ns3::mtc
{

namespace
{

/// The C-RNTIs that are never RA-RNTIs (TS 36.321 Table 7.1-1).
constexpr uint32_t FIRST_RNTI = 0x003D;
constexpr uint32_t LAST_RNTI = 0xFFF3;

Content
ContentOf(const Grant& grant)
{
    switch (grant.kind)
    {
    case Grant::ACTIVATE:
        return Content::Activation;
    case Grant::RELEASE:
        return Content::Release;
    default:
        return grant.direction == DOWNLINK ? Content::DlGrant : Content::UlGrant;
    }
}

} // namespace

EnbMac::EnbMac(MtcChannel& channel, uint32_t cellId, MtcPolicy policy)
    : m_channel(channel),
      m_cellId(cellId),
      m_rights(channel.GetRules().RightsOf(cellId, channel.GetCells().size())),
      m_margins(channel.GetRules(), m_rights),
      m_calendars(channel.GetRules().aggregation.Carriers(),
                  {channel.GetRules().settings, m_rights.epdcch}),
      m_scheduler(channel.GetRules(), m_rights, m_calendars, std::move(policy), *this),
      m_nextRnti(FIRST_RNTI)
{
    const CellRules& rules = channel.GetRules();
    if (rules.systemInfoPrbs != 0)
    {
        const Usable downlink =
            Usable().Where([&](int t) { return rules.carrier.frame.CarriesPdsch(t); });
        m_calendars[0].recurrences.Add({DOWNLINK,
                                        rules.settings.systemInfoPeriod,
                                        0,
                                        downlink.LongestWait(rules.settings.systemInfoRepetitions),
                                        rules.systemInfoPrbs},
                                       1);
    }
}

Link*
EnbMac::Connect(Link link)
{
    const int rntis = RntisPerUe(*link.config.coverage);
    if (m_nextRnti + rntis - 1 > LAST_RNTI)
    {
        return nullptr;
    }
    link.config.rnti = std::exchange(m_nextRnti, m_nextRnti + rntis);
    link.receivers[UPLINK] = this;
    link.config.epdcchSet = m_rights.epdcch;
    if (!link.config.IsCe() && !std::exchange(m_checked[size_t(link.config.monitoring)], true))
    {
        CheckMonitoring(m_channel.GetRules(), link.config.monitoring, m_cellId, m_rights);
    }
    Connection& connection =
        m_connections
            .try_emplace(link.ueId, link, m_margins, m_channel.GetAir().Measure(link), m_channel)
            .first->second;
    UeConfig& config = connection.link.config;
    const Settings& scheme = config.Scheme();
    config.ackRepetitions = connection.adaptation.ChooseAckRepetitions();
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        if (scheme.grant != GrantScheme::Dynamic || LengthIsPreset(scheme, direction))
        {
            const DataFormat format = connection.adaptation.ChoosePreset(direction);
            config.presets[direction] = {0, format.repetitions, format.tbsBits, format.modulation};
            if (scheme.grant != GrantScheme::Dynamic)
            {
                PlacePreset(config, direction, format.prbs, m_rights.forBundles[direction]);
            }
        }
        SetActive(connection.flows[direction], scheme.grant == GrantScheme::Configured);
    }
    return &connection.link;
}

void
EnbMac::Disconnect(uint32_t ueId)
{
    SetActive(m_connections.at(ueId).flows[UPLINK], false);
    m_connections.erase(ueId);
}

bool
EnbMac::Send(Parcel parcel)
{
    Connection& connection = m_connections.at(parcel.record.ueId);
    const bool queued = connection.bearer.Offer(std::move(parcel));
    if (queued)
    {
        Update(connection.flows[DOWNLINK], CurrentSubframe() + 1);
    }
    return queued;
}

size_t
EnbMac::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [ueId, connection] : m_connections)
    {
        packets += connection.bearer.Packets();
    }
    return packets;
}

void
EnbMac::Update(Flow& flow, Subframe earliest)
{
    m_scheduler.Update(flow, earliest);
    WakeAt(m_scheduler.NextDue(CurrentSubframe() + 1));
}

void
EnbMac::Later(Subframe at, Step step, Flow& flow, int process)
{
    m_reviews.push({at, ++m_reviewsMade, step, &flow, process});
}

void
EnbMac::WakeAt(Subframe t)
{
    m_alarm.Set(t, [this] { Wake(); });
}

void
EnbMac::Wake()
{
    const Subframe now = CurrentSubframe();
    for (Calendar& calendar : m_calendars)
    {
        calendar.Advance(now);
    }
    while (!m_reviews.empty() && m_reviews.top().at <= now)
    {
        const Review review = m_reviews.top();
        m_reviews.pop();
        (this->*review.step)(*review.flow, review.flow->processes[review.process]);
        m_scheduler.Update(*review.flow, now);
    }
    m_scheduler.Run(now);
    WakeAt(std::min(m_scheduler.NextDue(now + 1), m_reviews.empty() ? NEVER : m_reviews.top().at));
}

void
EnbMac::Launch(Flow& flow, Process& process, Placement& placement)
{
    const Link& link = flow.connection.link;
    const Settings& scheme = link.config.Scheme();
    const Timeline& timeline = placement.timeline;
    const bool downlink = flow.direction == DOWNLINK;
    const int index = int(&process - flow.processes.data());
    process.exchange = std::move(placement.exchange);
    Grant& grant = process.exchange.grant;
    if (std::exchange(process.state, Process::ON_AIR) == Process::IDLE && grant.kind == Grant::DATA)
    {
        StartBlock(flow, process, timeline.data.First());
    }
    grant.process = index;
    grant.block = process.block;
    grant.asksForReport = downlink && scheme.repetitionReport == RepetitionReport::Requested &&
                          process.block % scheme.reportPeriod == 0;
    ++process.attempts;
    process.confirmed = false;
    process.grantId = 0;
    if (placement.joined)
    {
        m_lastDci->further.push_back(grant);
        process.grantId = m_lastDci->id;
    }
    else if (grant.controlRepetitions > 0)
    {
        SendControl(flow, process);
    }
    if (grant.kind != Grant::DATA)
    {
        Later(timeline.controlAck.Last() + PROCESSING, &EnbMac::ConcludeSwitch, flow, index);
        return;
    }

    // If the UE sends nothing, noise may still pass for an ACK.
    const Air& air = m_channel.GetAir();
    process.answer =
        downlink && air.FalseAck(link, timeline.ack.First()) ? std::optional(true) : std::nullopt;
    if (downlink && !timeline.controlAck.Empty())
    {
        process.confirmed = air.FalseAck(link, timeline.controlAck.First());
        Later(timeline.controlAck.Last() + PROCESSING, &EnbMac::SendDataIfConfirmed, flow, index);
    }
    else if (downlink)
    {
        SendData(flow, process);
    }
    Later(downlink ? timeline.ack.Last() + PROCESSING : timeline.ack.First(),
          &EnbMac::Conclude,
          flow,
          index);
}

void
EnbMac::StartBlock(Flow& flow, Process& process, Subframe firstSent)
{
    process.block = ++flow.blocks;
    process.attempts = 0;
    process.firstSent = firstSent;
    if (flow.direction == DOWNLINK)
    {
        process.pdu = flow.connection.bearer.Fill(process.exchange.grant.tbsBits / 8);
    }
    else
    {
        flow.reportedBytes = Remainder(flow.reportedBytes, process.exchange.grant);
        flow.requested = false;
    }
}

void
EnbMac::SendControl(Flow& flow, Process& process)
{
    Link& link = flow.connection.link;
    const Grant& grant = process.exchange.grant;
    Signal control(link,
                   grant.onEpdcch ? PhyChannel::Epdcch : PhyChannel::Pdcch,
                   ContentOf(grant),
                   process.exchange.control,
                   grant.controlRepetitions);
    control.rnti = ControlRnti(link.config, grant.controlRepetitions);
    control.aggregation = process.exchange.aggregation;
    control.cfi = grant.cfi;
    for (const Segment& segment : control.occupancy)
    {
        control.epdcchPrbs |=
            grant.onEpdcch ? EpdcchPrbs(link.config.cell->settings, m_rights.epdcch, segment) : 0;
    }
    control.attempt = process.attempts;
    control.grant = grant;
    control.carrier = ControlCarrier(link.config, grant);
    control.grantedCarrier = grant.carrier;
    m_lastDci = &m_channel.GetAir().Send(std::move(control));
    process.grantId = m_lastDci->id;
}

void
EnbMac::SendData(Flow& flow, Process& process)
{
    const Exchange& exchange = process.exchange;
    Signal data(flow.connection.link,
                PhyChannel::Pdsch,
                Content::Data,
                exchange.data,
                exchange.grant.dataRepetitions);
    data.causeId = process.grantId;
    data.attempt = process.grantId == 0 ? process.attempts : 0;
    data.tbsBits = exchange.grant.tbsBits;
    const UeConfig& ue = flow.connection.link.config;
    data.carrier = flow.carrier;
    data.cfi = ControlCarrier(ue, exchange.grant) == flow.carrier ? exchange.grant.cfi
                                                                  : DataCfi(ue, exchange.grant);
    data.boostDb = exchange.format.boost;
    data.grant = exchange.grant;
    data.pdu = process.pdu;
    if (!exchange.control.empty())
    {
        // Data that ends before its grant waits in the UE's buffer.
        data.reportedAfter = ExtentOf(exchange.control).last;
    }
    m_channel.GetAir().Send(std::move(data));
}

void
EnbMac::SendDataIfConfirmed(Flow& flow, Process& process)
{
    if (process.confirmed)
    {
        SendData(flow, process);
        return;
    }
    m_calendars[0].Release(process.exchange.data, FromDb(process.exchange.format.boost));
    process.exchange.ack.clear();
    process.answer.reset();
}

void
EnbMac::SendPhich(Link& link, Footprint footprint, uint64_t dataId, bool ack)
{
    Signal phich(link,
                 PhyChannel::Phich,
                 Content::Ack,
                 std::move(footprint),
                 link.config.ackRepetitions);
    phich.causeId = dataId;
    phich.ack = ack;
    m_channel.GetAir().Send(std::move(phich));
}

void
EnbMac::Conclude(Flow& flow, Process& process)
{
    Connection& connection = flow.connection;
    if (flow.direction == UPLINK && process.answer)
    {
        SendPhich(connection.link, process.exchange.ack, process.dataId, *process.answer);
    }

    // Where a UE that fails is silent too, silence says nothing of the grant.
    const bool hadControl = process.grantId != 0;
    const bool silenceIsNack =
        flow.direction == DOWNLINK &&
        (!hadControl || connection.link.config.Scheme().harqFeedback == HarqFeedback::AckOnly);
    if (hadControl && (!silenceIsNack || process.answer || process.attempts > 1))
    {
        connection.adaptation.NoteControl(process.answer.has_value());
    }
    if (process.attempts == 1 && (process.answer || silenceIsNack))
    {
        connection.adaptation.NoteData(flow.direction, process.answer.value_or(false));
    }

    NoteUse(flow);
    if (!process.answer.value_or(false) &&
        process.attempts < m_channel.GetRules().settings.harqAttempts)
    {
        process.state = Process::FAILED;
        return;
    }
    process.state = Process::IDLE;
    process.attempts = 0;
    if (process.pdu)
    {
        std::exchange(process.pdu, nullptr)->Release();
    }
}

void
EnbMac::Blocked(const Flow& flow, Blocker cause)
{
    m_channel.Report(
        MtcBlocking{m_cellId, flow.history.ueId, flow.history.ce, flow.direction, cause});
}

} // namespace ns3::mtc

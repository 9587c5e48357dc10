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

Ptr<Connection>
EnbMac::Add(const Ptr<Link>& link, const Measurement& measurement)
{
    UeConfig& config = link->config;
    const auto rnti = TakeRntis(RntisPerUe(*config.coverage));
    if (!rnti)
    {
        return nullptr;
    }
    config.rnti = *rnti;
    config.epdcchSet = m_homes.Take(*config.coverage);
    config.reserved = &m_scheduler.GetReserved();
    const auto connection = Create<Connection>(link, m_margins, measurement, m_channel);
    m_connections.emplace(*rnti, connection);

    const Settings& scheme = config.Scheme();
    config.ackRepetitions = connection->adaptation.ChooseAckRepetitions();
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        if (scheme.grant != GrantScheme::Dynamic || LengthIsPreset(scheme, direction))
        {
            const DataFormat format = connection->adaptation.ChoosePreset(direction);
            config.presets[direction] = {0, format.repetitions, format.tbsBits, format.modulation};
            if (scheme.grant != GrantScheme::Dynamic)
            {
                PlacePreset(config, direction, format.prbs, m_rights.forBundles[direction]);
            }
        }
        SetActive(connection->flows[direction], scheme.grant == GrantScheme::Configured);
    }
    return connection;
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
EnbMac::PlanRequests(RequestPlan::Periods periods, const RequestPlan::Ues& ues)
{
    m_requests.emplace(m_channel.GetRules(), periods, ues);
}

bool
EnbMac::Complete(Link& link)
{
    const Ptr<Connection> connection = m_connections.at(link.config.rnti);
    link.config.request = m_requests->Take(link.config).value_or(RequestSlot());
    link.config.request.period > 0 ? m_core.Hold(*connection) : Close(*connection);
    return link.config.request.period > 0;
}

Ptr<Connection>
EnbMac::Admit(const std::vector<Ptr<Link>>& senders, const Measurement& assumed)
{
    const Ptr<Connection> connection = m_passing < m_channel.GetRules().settings.maxConnections
                                           ? Add(senders[0], assumed)
                                           : nullptr;
    if (connection)
    {
        ++m_passing;
        connection->phase = Connection::CONTENDING;
        connection->resolved = false;
        connection->others.assign(senders.begin() + 1, senders.end());
        for (const Ptr<Link>& other : connection->others)
        {
            const int ownOffset = other->config.pucchOffset;
            other->config = senders[0]->config;
            other->config.pucchOffset = ownOffset;
        }
    }
    return connection;
}

void
EnbMac::Close(Connection& connection)
{
    const UeConfig& config = connection.link->config;
    m_passing -= std::exchange(connection.phase, Connection::CLOSED) != Connection::LASTING;
    SetActive(connection.flows[UPLINK], false);
    m_scheduler.Remove(connection);
    m_core.Leave(connection);
    m_requests->Give(config);
    m_homes.Give(*config.coverage, config.epdcchSet);
    MarkRntis(config.rnti, RntisPerUe(*config.coverage), false);
    m_connections.erase(uint16_t(config.rnti));
}

void
EnbMac::Resolve(Connection& connection, const Signal& message3)
{
    connection.link = message3.link;
    connection.others.clear();
    UeConfig& config = connection.link->config;
    config.request = m_requests->Take(config).value_or(RequestSlot());
    connection.adaptation.Adopt(config, message3.measurement);
    for (Flow& flow : connection.flows)
    {
        flow.history.ueId = message3.ueId;
    }
    m_core.Hold(connection);
    m_announcer.NoteMeasurement(config.coverage->level, message3.measurement);
}

void
EnbMac::Say(Connection& connection, Message message, Message answer, int dataBytes)
{
    const auto& sizes = m_channel.GetRules().settings.messageBytes;
    connection.phase = message == Message::Release ? Connection::RELEASING : Connection::COMPLETING;
    connection.bearer.Offer(message, sizes[size_t(message)], SecondsOf(Simulator::Now()));
    connection.expectedBytes = answer == Message::None ? 0 : sizes[size_t(answer)] + dataBytes;
    m_scheduler.Update(connection.flows[DOWNLINK], CurrentSubframe());
}

void
EnbMac::React(Connection& connection, Message heard)
{
    const Link& link = *connection.link;
    if (heard == Message::SetupComplete)
    {
        Say(connection, Message::Reconfiguration, Message::Reconfigured, link.announcedBytes);
    }
    else if (heard != Message::Request)
    {
        connection.phase = Connection::OPEN;
        m_core.Open(connection);
    }
    else if (m_channel.GetRules().settings.connection == Procedure::Setup)
    {
        Say(connection, Message::Setup, Message::SetupComplete, 0);
    }
    else if (connection.early && connection.flows[UPLINK].reportedBytes == 0 &&
             !m_core.HasPacketsFor(link.ueId))
    {
        Say(connection, Message::Release, Message::None, 0);
    }
    else
    {
        Say(connection, Message::Resume, Message::ResumeComplete, link.announcedBytes);
    }
}

void
EnbMac::Settle(Connection& connection)
{
    const Subframe now = CurrentSubframe();
    if (const Message heard = std::exchange(connection.heard, Message::None);
        heard != Message::None)
    {
        React(connection, heard);
    }
    Flow& uplink = connection.flows[UPLINK];
    if (connection.expectedBytes > 0 && connection.flows[DOWNLINK].IsQuiet())
    {
        // The answer is granted unasked.
        uplink.reportedBytes += std::exchange(connection.expectedBytes, 0);
        uplink.history.waitingSince = now;
        m_scheduler.Update(uplink, now);
    }
    if (connection.IsOnAir())
    {
        return; // The end of that exchange leads here again.
    }

    const Coverage& coverage = *connection.link->config.coverage;
    const bool quiet = connection.flows[DOWNLINK].IsQuiet() && uplink.IsQuiet();
    Subframe next = connection.resolved ? connection.lastActive + LinkTimeout(coverage)
                                        : connection.contentionEnd;
    if (next <= now || (quiet && connection.phase == Connection::RELEASING))
    {
        Close(connection);
        return;
    }
    if (quiet && connection.phase == Connection::OPEN)
    {
        const Subframe releaseAt = connection.link->hintsAtRelease
                                       ? now
                                       : connection.lastActive + coverage.scheme->inactivityTimer;
        if (releaseAt <= now)
        {
            Say(connection, Message::Release, Message::None, 0);
        }
        next = releaseAt > now ? releaseAt : next;
    }
    if (connection.watchedAt <= now || next < connection.watchedAt)
    {
        Later(connection.watchedAt = next, nullptr, uplink, 0);
    }
}

} // namespace ns3::mtc

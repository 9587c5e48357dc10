// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ra-procedure.h"

#include "ns3/log.h"
#include "ns3/mtc-early-data.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcRaProcedure");

void
RaProcedure::Report(AccessStep step) const
{
    m_idleMode.GetEnvironment().traces.Report(
        MtcAccess{m_camped->cellId, m_camped->ueId, m_level, step, m_preambles});
}

void
RaProcedure::Initialize(const Ptr<const Link>& camped)
{
    m_state = IDLE;
    m_camped = camped;
    m_link = nullptr;
    m_level = camped->config.coverage->level;
    m_preambles = m_unansweredAtLevel = 0;
    m_backoff = InitialBackoffOf(camped->config.cell->settings);
    m_t300End = NEVER;
    m_highestLevel = int8_t(camped->config.cell->settings.HighestLevel());
    Report(AccessStep::Started);
}

void
RaProcedure::SendPreamble(Subframe from)
{
    const CellRules& rules = *m_camped->config.cell;
    const Settings& s = rules.settings;
    const CeLevelConfig& coverage = rules.coverages[1 + m_level];
    const PrachResource& prach = rules.prach.levels[m_level];
    const int repetitions = prach.repetitions;
    const Bundle bundle = prach.NextPreamble(from);
    if (bundle.First() >= m_t300End)
    {
        m_timer.Stop();
        return;
    }
    const auto link = Create<Link>(*m_camped);
    link->config.coverage = &coverage;
    link->config.rnti = RaRnti(bundle.First(), prach.frequencyIndex);
    link->rampUp = m_preambles * s.rampingStep;
    m_link = link;

    // The preamble tells the eNB whether message 3 will carry data (TS 36.321 5.1.2).
    const int roomForData = EarlyDataBytesOf(s, m_level) -
                            s.messageBytes[size_t(RrcMessage::Request)] -
                            (HasBufferStatus(coverage, EarlyData::InMessage3) ? BSR_BYTES : 0);
    const int waiting = m_user.WaitingBytes();
    m_usesPur = false;
    // The long message 3 may be why an access has failed, so a UE of LTE-M retries with a short
    // one.
    m_hasEarlyData = s.SendsEarlyData() && waiting > 0 && waiting <= roomForData &&
                     !(s.UsesMpdcch() && m_user.IsRetrying());
    Air& air = m_idleMode.GetEnvironment().air;
    const auto [first, count] = rules.prach.UnitsOf(s, m_level, m_hasEarlyData);
    const int preamble = first + int(count * air.DrawFor(Purpose::Preamble, *link, bundle.First()));
    Signal signal(*link,
                  PhyChannel::Prach,
                  Content::Preamble,
                  SpreadUnit(bundle, Grid::Preamble, preamble),
                  repetitions);
    signal.attempt = ++m_preambles;

    // The power ramps up with each attempt, and is always the greatest at CE level 3
    // (TS 36.321 5.1.3).
    const Dbm target =
        s.preambleTarget + link->rampUp - ToDb(repetitions) - 3 * (prach.Sequences() - 1);
    const Dbm wanted = target + link->loss + link->measurementError;
    signal.boostDb = m_level == CE_LEVELS - 1 ? 0 : std::min(wanted - coverage.txPower, 0.0);
    NS_LOG_INFO(*link << "sends preamble " << preamble % PREAMBLES << " from subframe "
                      << bundle.First() << ", attempt " << m_preambles << ", at CE level "
                      << m_level);
    air.Send(std::move(signal));

    m_state = WAIT_FOR_RESPONSE;
    m_preambleEnd = bundle.Last();
    const Subframe windowEnd = bundle.Last() + RAR_DELAY + coverage.rarWindow - 1;
    m_timer.Start(windowEnd + UeTimer::AFTER_RECEPTION, [this] { ResponseWindowEnded(); });
}

bool
RaProcedure::Awaits(const Signal& signal) const
{
    return m_state == WAIT_FOR_RESPONSE && signal.link->preamble == m_link;
}

void
RaProcedure::ReceiveResponse(Reception& reception)
{
    const Signal& signal = reception.signal;
    if (!m_idleMode.DecodeCommon(reception))
    {
        return;
    }
    if (IsControl(signal.channel))
    {
        m_timer.ExtendTo(PlanTimeline(signal.link->config, signal.grant).dataEnd +
                         UeTimer::AFTER_RECEPTION);
        return;
    }

    const RarGrant& grant = signal.rarGrants[signal.addressee];
    m_backoff = signal.backoffIndicator;
    if (!grant.link)
    {
        return;
    }
    NS_LOG_INFO(*grant.link << "has the random access response with this Temporary C-RNTI");
    StartContention(grant);
}

void
RaProcedure::SendOnPur(const RarGrant& grant)
{
    NS_LOG_INFO(*grant.link << "sends on its PUR occasion in subframe " << grant.message3.start);
    Report(AccessStep::PurSent);
    m_hasEarlyData = m_usesPur = true;
    m_energy.Tune(CurrentSubframe(), NEVER, 0);
    StartContention(grant);
}

void
RaProcedure::StartContention(const RarGrant& grant)
{
    m_link = grant.link;
    m_state = CONTENTION_RESOLUTION;
    const Subframe end = m_user.SendMessage3(grant, m_hasEarlyData) +
                         ContentionTimerOf(m_link->config, grant.message3);
    m_timer.Start(end + UeTimer::AFTER_RECEPTION, [this] { ContentionTimerExpired(); });
}

void
RaProcedure::NotifyTxEnd(const Signal& signal, Subframe busyUntil)
{
    if (signal.link != m_link)
    {
        return;
    }
    if (signal.channel == PhyChannel::Prach)
    {
        m_energy.Tune(signal.span.last + 1, NEVER, 0);
    }
    else if (IsFirstBlock(signal.content) && m_state == CONTENTION_RESOLUTION)
    {
        // mac-ContentionResolutionTimer restarts with each transmission of message 3. Where that is
        // acknowledged on a PHICH, message 4 can only follow the PHICH.
        const Subframe end = PlanTimeline(m_link->config, signal.grant).End() +
                             ContentionTimerOf(m_link->config, signal.grant);
        m_timer.Start(std::max(end, busyUntil) + UeTimer::AFTER_RECEPTION,
                      [this] { ContentionTimerExpired(); });
    }
}

void
RaProcedure::NotifyGrant(Subframe busyUntil)
{
    NS_ASSERT(m_state == CONTENTION_RESOLUTION);
    m_timer.ExtendTo(busyUntil + UeTimer::AFTER_RECEPTION);
}

void
RaProcedure::ResolveContention()
{
    NS_ASSERT(m_state == CONTENTION_RESOLUTION);
    NS_LOG_INFO(*m_link << "has won, so contention is resolved");
    m_state = IDLE;
    Report(AccessStep::Succeeded);
}

void
RaProcedure::ResponseWindowEnded()
{
    NS_LOG_INFO(*m_link << "has no response within the window");
    Report(AccessStep::NoResponse);
    const Settings& s = m_camped->config.cell->settings;
    if (++m_unansweredAtLevel >= ValueAt(s.attemptsPerLevel, s.attemptsByLevel, m_level) &&
        m_level < m_highestLevel)
    {
        ++m_level;
        m_unansweredAtLevel = 0;
    }
    BackOff();
}

void
RaProcedure::ContentionTimerExpired()
{
    if (m_usesPur)
    {
        m_user.NotifyPurFailed();
        return;
    }
    NS_LOG_INFO(*m_link << "has no message 4 when the contention resolution timer expires");
    Report(AccessStep::ContentionLost);
    BackOff();
}

void
RaProcedure::BackOff()
{
    const Settings& s = m_camped->config.cell->settings;
    const Subframe now = CurrentSubframe();
    m_state = IDLE;
    if (!m_user.NotifyAttemptFailed())
    {
        return;
    }
    // While T300 runs, RRC ignores the problem that the MAC reports (TS 36.331 5.3.11.3).
    if (m_preambles >= s.preambleAttempts && m_t300End == NEVER)
    {
        NS_LOG_INFO(*m_link << "gives up after " << m_preambles << " preambles");
        Report(AccessStep::Failed);
        m_user.NotifyRandomAccessFailed();
        return;
    }
    // A UE is ready four subframes after the window (TS 36.213 6.1.1).
    const double draw = m_idleMode.GetEnvironment().air.DrawFor(Purpose::Backoff, *m_camped, now);
    SendPreamble(now - UeTimer::AFTER_RECEPTION + PROCESSING + Subframe(draw * (m_backoff + 1)));
}

} // namespace ns3::mtc

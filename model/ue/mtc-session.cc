// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-session.h"

#include "mtc-ue.h"

#include "ns3/mtc-channel.h"

namespace ns3::mtc
{

namespace
{

/// A deadline is looked at once the signals that end in its subframe have been heard.
constexpr int HEARD = 2;

} // namespace

Session::Session(Ue& ue, MtcChannel& channel)
    : m_ue(ue),
      m_channel(channel),
      m_settings(channel.GetRules().settings),
      m_queue(channel, m_settings.ceQueueBytes, 1)
{
}

void
Session::Wait(Subframe t, Step step)
{
    m_deadline = t;
    m_step = step;
    m_events.SetAlarm(t, [this] {
        CurrentSubframe() < m_deadline ? Wait(m_deadline, m_step) : (this->*m_step)();
    });
}

void
Session::Report(AccessStep step)
{
    m_channel.Report(MtcAccess{m_camped->cellId, m_camped->ueId, m_level, step, m_preambles});
}

bool
Session::Send(Sdu sdu)
{
    return m_open ? m_mac->Send(std::move(sdu)) : m_queue.Offer(std::move(sdu));
}

void
Session::DropAll(DropCause cause)
{
    Disconnect();
    m_queue.DropAll(cause);
}

size_t
Session::PendingPackets() const
{
    return m_queue.Packets() + (m_mac ? m_mac->PendingPackets() : 0);
}

void
Session::Start(const Ptr<Link>& camped, Subframe from, bool paged)
{
    m_camped = camped;
    m_link = nullptr;
    m_level = camped->config.coverage->level;
    m_preambles = m_unanswered = 0;
    Report(AccessStep::Started);
    paged || m_settings.barringFactor == 1 ? SendPreamble(from) : Wait(from, &Session::PassBarring);
}

void
Session::PassBarring()
{
    // TS 36.331 5.3.3.11
    const Subframe now = CurrentSubframe();
    const Air& air = m_channel.GetAir();
    if (air.DrawFor(Purpose::Barring, *m_camped, now) < m_settings.barringFactor)
    {
        SendPreamble(now);
        return;
    }
    Report(AccessStep::Barred);
    const double share = 0.7 + 0.6 * air.DrawFor(Purpose::Backoff, *m_camped, now);
    Wait(now + Subframe(share * double(m_settings.barringTime)), &Session::PassBarring);
}

void
Session::SendPreamble(Subframe from)
{
    const CellRules& rules = m_channel.GetRules();
    const CeLevelConfig& coverage = rules.coverages[1 + m_level];
    const int repetitions = m_settings.preambleRepetitions[m_level];
    const Bundle bundle = rules.prach.NextPreamble(from, repetitions);
    m_link = Create<Link>(*m_camped);
    m_link->config.coverage = &coverage;
    m_link->config.rnti = RaRnti(bundle.First());

    const int room = m_settings.earlyDataBytes -
                     m_settings.messageBytes[size_t(RrcMessage::Request)] -
                     Bearer::BUFFER_REPORT_BYTES;
    m_early = m_settings.connection == Procedure::EarlyData && m_queue.WaitingBytes() > 0 &&
              m_queue.WaitingBytes() <= room;
    Air& air = m_channel.GetAir();
    const auto [first, count] = PreamblesOf(m_settings, m_level, m_early);
    const int preamble =
        first + int(count * air.DrawFor(Purpose::Preamble, *m_link, bundle.First()));

    Signal signal(*m_link,
                  PhyChannel::Prach,
                  Content::Preamble,
                  SpreadUnit(bundle, Grid::Preamble, preamble),
                  repetitions);
    signal.attempt = ++m_preambles;
    // TS 36.321 5.1.3
    const Dbm target =
        m_settings.preambleTarget + (m_preambles - 1) * m_settings.rampingStep - ToDb(repetitions);
    const Dbm wanted = target + m_link->loss + m_link->measurementError;
    signal.boostDb = m_level == CE_LEVELS - 1 ? 0 : std::min(wanted - coverage.txPower, 0.0);
    air.Send(std::move(signal));
    Wait(bundle.Last() + RAR_DELAY + coverage.rarWindow - 1 + HEARD, &Session::MissResponse);
}

void
Session::Sent(const Signal& signal)
{
    if (signal.link != m_link)
    {
        return;
    }
    if (signal.channel == PhyChannel::Prach)
    {
        m_ue.Meter().Tune(signal.span.last + 1, NEVER, 0);
    }
    else if (m_mac)
    {
        m_mac->Sent(signal);
        if (signal.content == Content::Msg3 && m_mac->IsContending())
        {
            // Where message 3 is acknowledged on a PHICH, message 4 can only follow that.
            const Subframe end = PlanTimeline(m_link->config, signal.grant).End() +
                                 m_link->config.coverage->contentionTimer;
            Wait(std::max(end, m_mac->BusyUntil()) + HEARD, &Session::LoseContention);
        }
    }
}

void
Session::Hear(Signal& signal)
{
    if (m_step == &Session::PassBarring &&
        signal.link->config.coverage->common == SearchSpace::Paging)
    {
        if (m_ue.HearCommon(signal) && !IsControl(signal.channel))
        {
            SendPreamble(CurrentSubframe() + PROCESSING);
        }
    }
    else if (m_link && signal.link->origin == m_link && m_step == &Session::MissResponse)
    {
        HearResponse(signal);
    }
    else if (signal.link == m_link && m_mac &&
             (m_mac->IsContending() || m_ending == AccessStep::Succeeded ||
              !IsControl(signal.channel)))
    {
        // A device that is about to leave takes no more grants, but finishes those that it has.
        HearConnected(signal);
    }
}

void
Session::HearResponse(Signal& signal)
{
    if (!m_ue.HearCommon(signal))
    {
        return;
    }
    if (IsControl(signal.channel))
    {
        Wait(std::max(m_deadline, PlanTimeline(signal.link->config, signal.grant).dataEnd + HEARD),
             m_step);
        return;
    }
    m_mac = std::make_unique<UeMac>(m_link, m_channel.GetAir(), m_channel, m_ue.Meter());
    m_mac->Contend(signal.further[signal.addressee], [this] { PlanToLeave(AccessStep::Lost); });
    for (Sdu& sdu : m_early ? m_queue.Withdraw() : std::vector<Sdu>())
    {
        m_mac->Send(std::move(sdu));
    }
    m_link->announcedBytes = m_queue.WaitingBytes();
    Wait(m_mac->BusyUntil() + m_link->config.coverage->contentionTimer + HEARD,
         &Session::LoseContention);
}

void
Session::MissResponse()
{
    const bool movesUp = ++m_unanswered >= m_settings.attemptsPerLevel && m_level < CE_LEVELS - 1;
    Report(AccessStep::NoResponse);
    m_level += movesUp;
    m_unanswered *= !movesUp;
    Retry();
}

void
Session::LoseContention()
{
    Report(AccessStep::ContentionLost);
    Retry();
}

void
Session::Retry()
{
    const Subframe now = CurrentSubframe();
    Disconnect();
    if (m_preambles >= m_settings.preambleAttempts)
    {
        Report(AccessStep::Failed);
        m_ue.FallAsleep(DropCause::Access);
        return;
    }
    // A device is ready four subframes after the window (TS 36.213 6.1.1).
    const double draw = m_channel.GetAir().DrawFor(Purpose::Backoff, *m_camped, now);
    SendPreamble(now - HEARD + PROCESSING + Subframe(draw * (m_settings.backoff + 1)));
}

void
Session::HearConnected(Signal& signal)
{
    const bool wasContending = m_mac->IsContending();
    m_mac->Hear(signal);
    if (!signal.decoded)
    {
        return;
    }
    if (m_mac->IsContending())
    {
        Wait(std::max(m_deadline, m_mac->BusyUntil() + HEARD), m_step);
        return;
    }
    if (wasContending)
    {
        Report(m_ending = AccessStep::Succeeded);
    }
    if (m_ending != AccessStep::Succeeded)
    {
        return;
    }
    Wait(std::max(m_mac->BusyUntil(), CurrentSubframe()) + LinkTimeout(*m_link->config.coverage),
         &Session::Leave);
    for (RrcMessage message : m_mac->TakeMessages())
    {
        switch (message)
        {
        case RrcMessage::Setup:
            Answer(RrcMessage::SetupComplete, false);
            break;
        case RrcMessage::Reconfiguration:
            Answer(RrcMessage::Reconfigured, true);
            break;
        case RrcMessage::Resume:
            Answer(RrcMessage::ResumeComplete, true);
            break;
        default:
            PlanToLeave(AccessStep::Released);
        }
    }
}

void
Session::Answer(RrcMessage message, bool opens)
{
    m_mac->Answer(message);
    // What is sent by whoever hears of a drop waits here, behind the older packets.
    m_open = false;
    while (opens && m_queue.WaitingBytes() > 0)
    {
        for (Sdu& sdu : m_queue.Withdraw())
        {
            m_mac->Send(std::move(sdu));
        }
    }
    m_open = opens;
}

void
Session::PlanToLeave(AccessStep step)
{
    m_ending = step;
    m_open = false;
    m_mac->StopAsking();
    Wait(std::max(m_mac->BusyUntil(), CurrentSubframe()) + 1, &Session::Leave);
}

void
Session::Leave()
{
    const Subframe ready = std::max(m_mac->BusyUntil(), CurrentSubframe()) + PROCESSING;
    Report(m_ending == AccessStep::Released ? m_ending : AccessStep::Lost);
    Disconnect();
    if (m_queue.WaitingBytes() == 0)
    {
        m_ue.FallAsleep(DropCause::None);
        return;
    }
    m_fruitless =
        std::exchange(m_oldestS, m_queue.OldestS()) == m_queue.OldestS() ? m_fruitless + 1 : 1;
    const Ptr<Link> camped = m_ue.Camp();
    if (m_fruitless >= MAX_FAILED_CONNECTIONS || !camped->config.coverage)
    {
        m_ue.FallAsleep(camped->config.coverage ? DropCause::Retries : DropCause::OutOfCoverage);
        return;
    }
    Start(camped, ready + m_ue.Acquire(*camped, true), false);
}

void
Session::Disconnect()
{
    m_ue.Meter().Tune(CurrentSubframe(), 0, 0);
    m_open = false;
    m_ending = AccessStep::Lost;
    if (const auto mac = std::move(m_mac))
    {
        m_queue.AsOneChange([&] {
            for (std::vector<Sdu> sdus : {mac->Withdraw(), m_queue.Withdraw()})
            {
                for (Sdu& sdu : sdus)
                {
                    m_queue.Offer(std::move(sdu));
                }
            }
        });
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sr-procedure.h"

#include "ns3/log.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcSrProcedure");

Bundle
SrProcedure::NextOccasion(Subframe from) const
{
    return NextSrOccasion(m_link.config, m_config, from);
}

bool
SrProcedure::HasReachedLimit() const
{
    return m_counter == m_link.config.cell->settings.srAttempts;
}

void
SrProcedure::Send(const Bundle& occasion)
{
    NS_ASSERT(m_state != SUSPENDED && IsConfigured() && !HasReachedLimit());
    const UeConfig& config = m_link.config;
    const Span span = occasion.Extent();
    const UeHarqFeedback::Ack* ack = m_feedback.At(span);
    // A request can be piggybacked only on an acknowledgement that is sure to be sent.
    const bool ackMayBeDtx = config.Scheme().harqFeedback == HarqFeedback::AckOnly ||
                             config.Scheme().HasConfiguredGrants();
    if (!m_schedule.Admits(Activity::Request, span) || m_uplink.DataAt(span) ||
        (ack && ackMayBeDtx))
    {
        return;
    }

    NS_LOG_INFO(m_link << "sends scheduling request " << m_counter + 1);
    Signal signal(m_link,
                  PhyChannel::Pucch,
                  Content::Sr,
                  ack ? ack->place.footprint : config.cell->pucch.Request(m_config.index, occasion),
                  config.ackRepetitions);
    signal.isPiggybacked = ack != nullptr;
    signal.pucchIndex = ack ? -1 : m_config.index;
    m_air.Send(std::move(signal));
    m_schedule.Add(Activity::Request, span);
    m_drx.NotifySrSent(span.last);
    m_state = PENDING;

    m_prohibitedUntil = span.last + ProhibitTime();
    ++m_counter;
}

Subframe
SrProcedure::ProhibitTime() const
{
    const UeConfig& ue = m_link.config;
    const Subframe answer = 8 + ue.coverage->controlPeriod + ue.coverage->controlWindow;
    const int given = ue.Scheme().srProhibit;
    if (given == AUTO && ue.coverage->mode == CeMode::None)
    {
        // The wait doubles with every second request, since silence mostly means that the cell is
        // busy.
        return std::min(answer << std::min(m_counter / 2, 6), std::max<Subframe>(answer, 10240));
    }
    constexpr Subframe MOST_PERIODS = 7;
    const Subframe periods =
        given == AUTO ? std::min(answer / m_config.period + 1, MOST_PERIODS) : given;
    // The timer starts in the last repetition of the request.
    return std::max<Subframe>(periods * m_config.period, 1);
}

bool
SrProcedure::NeedsRandomAccess() const
{
    const UeConfig& ue = m_link.config;
    const bool fallsBack = ue.coverage->mode != CeMode::None ||
                           (ue.IsCe() && ue.cell->settings.access == Access::RandomAccess);
    return !IsConfigured() || (fallsBack && HasReachedLimit());
}

bool
SrProcedure::StartRandomAccess()
{
    // Only a UE that stays connected keeps its MAC, and so counts beyond one. Its waits grow, as
    // they would by the backoffs and re-establishments of real random access.
    constexpr int MOST_ACCESSES = 10;
    m_prohibitedUntil = CurrentSubframe() +
                        (RetxBsrTimer(*m_link.config.coverage) << std::min(m_randomAccesses, 5));
    return m_randomAccesses++ < MOST_ACCESSES;
}

void
SrProcedure::Cancel()
{
    m_counter = m_randomAccesses = 0;
    m_state = m_state == PENDING ? IDLE : m_state;
}

void
SrProcedure::NotifyPusch(Span pusch, std::optional<int> reportedBytes)
{
    // The eNB grants what the UE has reported without being asked again.
    const CeLevelConfig& coverage = *m_link.config.coverage;
    Subframe timer = RetxBsrTimer(coverage);
    if (!IsConfigured() && coverage.mode == CeMode::B)
    {
        // Random access would take far longer than the eNB needs to repeat a missed grant, so the
        // timer lasts for three exchanges.
        const Subframe exchange =
            coverage.controlPeriod + coverage.controlWindow + pusch.last - pusch.first + 1;
        timer = std::max(timer, StandardRetxBsrTimer(3 * exchange));
    }
    const Subframe retxBsrEnd = pusch.last + timer;
    if (reportedBytes)
    {
        m_prohibitedUntil = *reportedBytes > 0 ? retxBsrEnd : pusch.last + 1;
    }
    else if (m_prohibitedUntil > CurrentSubframe())
    {
        m_prohibitedUntil = std::max(m_prohibitedUntil, retxBsrEnd);
    }
}

} // namespace ns3::mtc

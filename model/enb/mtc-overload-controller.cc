// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-overload-controller.h"

#include "ns3/log.h"
#include "ns3/mtc-clock.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcOverloadController");

namespace
{

/// The shortest modification period of system information for LTE-M (TS 36.331 5.2.1.3).
constexpr Subframe MODIFICATION_PERIOD = 5120;
constexpr double LEAST_FACTOR = 0.05;
constexpr Subframe SHORTEST_BARRING = 4000;
constexpr Subframe LONGEST_BARRING = 512000;
constexpr Subframe LONGEST_WAIT = 16000;
constexpr int LONGEST_BACKOFF = 960;

/// The UEs that may send each preamble, on average. The most get through at 1, but every collision
/// also wastes a message 3 with its retransmissions.
constexpr double BEARABLE_LOAD = 0.5;
/// Fewer preambles than this in a period say nothing about the load.
constexpr int LEAST_SAMPLE = 12;

/// The value of ac-BarringFactor that is nearest to `factor`, or 1.
double
StandardFactor(double factor)
{
    const double step = factor > 0.3 && factor < 0.7 ? 0.1 : 0.05;
    return std::round(factor / step) * step;
}

} // namespace

OverloadController::OverloadController(const CellRules& rules)
    : m_rules(rules),
      m_periodEnd(MODIFICATION_PERIOD),
      m_time(SHORTEST_BARRING)
{
    m_capacity.fill(INFINITY);
}

void
OverloadController::NoteOccasion(int level, int detected, int answered)
{
    if (answered < detected)
    {
        m_crowdedUntil[level] = CurrentSubframe() + m_rules.responses[level].rarWindow +
                                m_rules.settings.backoff + 2 * m_rules.prach.levels[level].Period();
    }
    if (!IsAdaptive())
    {
        return;
    }
    Advance();
    m_counts[level].detected += detected;
    m_counts[level].answered += answered;
    constexpr Subframe LEAST_TIME = 640;
    const Subframe elapsed = CurrentSubframe() - (m_periodEnd - MODIFICATION_PERIOD);
    m_usesEab = m_usesEab || (m_factor == 1 && Judge(std::max(elapsed, LEAST_TIME)).isOverloaded);
}

bool
OverloadController::LacksRoom(int level) const
{
    const int end = level < FIRST_MODE_B_LEVEL ? FIRST_MODE_B_LEVEL : CE_LEVELS;
    return CurrentSubframe() <
           *std::max_element(&m_crowdedUntil[level], m_crowdedUntil.data() + end);
}

void
OverloadController::NoteSuccess(int level)
{
    if (IsAdaptive())
    {
        Advance();
        ++m_successes[level];
    }
}

void
OverloadController::NoteReject(int level)
{
    Advance();
    m_counts[level].answered = std::max(m_counts[level].answered - 1, 0);
}

OverloadController::Verdict
OverloadController::Judge(Subframe elapsed) const
{
    // Barring holds for all levels, so one that has few of the accesses must not decide on it.
    double sentInAll = 0;
    double sentInOverload = 0;
    double successesInOverload = 0;
    double cut = 1;
    double growth = 4;
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        const auto [detected, answered] = m_counts[level];
        if (detected == 0)
        {
            continue;
        }
        // If the UEs that send a preamble are Poisson with the mean a, 1 - exp(-a) of them are
        // used.
        const double preambles =
            m_rules.settings.preambles[level] *
            std::ceil(double(elapsed) / double(m_rules.prach.levels[level].Period()));
        const double sent = -preambles * std::log(1 - std::min(detected / preambles, 0.95));
        const bool lacksRoom = 10 * (detected - answered) > detected;
        const double share = std::min(BEARABLE_LOAD * preambles / sent,
                                      lacksRoom ? double(answered) / detected : INFINITY);
        sentInAll += sent;
        if (detected >= LEAST_SAMPLE && share < 0.8)
        {
            sentInOverload += sent;
            successesInOverload += m_successes[level];
            cut = std::min(cut, share);
        }
        else if (detected >= LEAST_SAMPLE)
        {
            growth = std::min({growth, share, std::max(m_capacity[level] / detected, 1.2)});
        }
    }
    // UEs that fail send again, so the preambles overstate an overload.
    const double successes = std::accumulate(m_successes.begin(), m_successes.end(), 0.0);
    const bool isOverloaded =
        2 * sentInOverload > sentInAll && successes <= 4 * std::max(successesInOverload, 1.0);
    return {isOverloaded, isOverloaded ? std::max(std::sqrt(cut), 0.25) : growth};
}

void
OverloadController::Steer(Verdict verdict)
{
    // The UEs that extended access barring has held back all come when it ends.
    constexpr double AFTER_EAB = 0.25;
    m_factor *=
        std::exchange(m_usesEab, false) ? std::min(verdict.change, AFTER_EAB) : verdict.change;

    // A longer time acts only when the UEs that are waiting or in access have been barred anew.
    const bool isAtLimit = verdict.isOverloaded && m_factor < LEAST_FACTOR;
    m_timeAtLeastFactor = isAtLimit ? m_timeAtLeastFactor + MODIFICATION_PERIOD : 0;
    if (m_timeAtLeastFactor > m_time + m_rules.coverages[1].t300)
    {
        m_time = std::min(2 * m_time, LONGEST_BARRING);
        m_timeAtLeastFactor = 0;
    }
    else if (m_time > SHORTEST_BARRING && m_factor > 4 * LEAST_FACTOR)
    {
        m_time /= 2;
        m_factor /= 2;
    }
    m_factor = std::clamp(m_factor, LEAST_FACTOR, 1.0);
}

void
OverloadController::Advance()
{
    const Subframe now = CurrentSubframe();
    while (m_periodEnd <= now)
    {
        Steer(Judge(MODIFICATION_PERIOD));
        for (int level = 0; level < CE_LEVELS; ++level)
        {
            const auto [detected, answered] = std::exchange(m_counts[level], {});
            m_successes[level] /= 2;
            m_capacity[level] = detected - answered >= LEAST_SAMPLE
                                    ? answered
                                    : std::max<double>(m_capacity[level], answered);
        }
        const bool isAtRest = m_factor == 1 && m_time == SHORTEST_BARRING;
        if (!isAtRest)
        {
            NS_LOG_INFO(m_periodEnd << " ms: the barring factor is " << StandardFactor(m_factor)
                                    << ", and the barring time " << m_time << " ms");
        }
        m_periodEnd = NextOccasion((isAtRest ? now : m_periodEnd) + 1, MODIFICATION_PERIOD, 0);
    }
}

int
OverloadController::BackoffIndicator(int level, int detected, bool isDeferred) const
{
    const Settings& s = m_rules.settings;
    const bool isCrowded = isDeferred || 2 * detected > s.preambles[level];
    return IsAdaptive() && isCrowded ? std::max(s.backoff, LONGEST_BACKOFF) : s.backoff;
}

Barring
OverloadController::GetBarring()
{
    Advance();
    const Settings& s = m_rules.settings;
    Barring barring{s.barringFactor, s.barringTime};
    for (size_t accessClass = 0; accessClass < s.eabClasses.size(); ++accessClass)
    {
        barring.eabClasses |= (s.eabClasses[accessClass] == '1') << accessClass;
    }
    if (const double factor = StandardFactor(m_factor); factor < barring.factor)
    {
        barring.factor = factor;
        barring.time = std::max(barring.time, m_time);
        barring.isSteered = true;
    }
    if (m_usesEab)
    {
        barring.eabClasses = Barring::ALL_CLASSES;
        barring.eabUntil = m_periodEnd;
        barring.isSteered = true;
    }
    return barring;
}

std::pair<Subframe, Subframe>
OverloadController::WaitTimes()
{
    const Settings& s = m_rules.settings;
    const Barring barring = GetBarring();
    const Subframe wanted = barring.isSteered ? barring.time : 0;
    return {std::clamp<Subframe>(wanted, s.waitTime, LONGEST_WAIT),
            std::max<Subframe>(wanted > LONGEST_WAIT ? wanted : 0, s.extendedWaitTime)};
}

} // namespace ns3::mtc

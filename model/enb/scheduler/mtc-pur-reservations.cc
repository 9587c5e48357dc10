// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pur-reservations.h"

#include <algorithm>
#include <functional>

namespace ns3::mtc
{

void
PurReservations::Toggle(int64_t period, Span within, const Parts& parts)
{
    Steps& steps = m_steps.try_emplace(period, Steps{{0, {}}}).first->second;
    const auto split = [&](int64_t offset) {
        return steps.try_emplace(offset, std::prev(steps.upper_bound(offset))->second).first;
    };
    const auto end = within.last + 1 < period ? split(within.last + 1) : steps.end();
    const auto first = split(within.first);
    for (auto step = first; step != end; ++step)
    {
        std::transform(parts.begin(),
                       parts.end(),
                       step->second.begin(),
                       step->second.begin(),
                       std::bit_xor());
    }
    for (auto step : {end, first})
    {
        if (step != steps.end() && step != steps.begin() && std::prev(step)->second == step->second)
        {
            steps.erase(step);
        }
    }
    m_lastSpan = {};
}

Subframe
PurReservations::AddStep(int64_t period, const Steps& steps, Subframe t, Parts& parts)
{
    const auto next = steps.upper_bound(t % period);
    const Parts& taken = std::prev(next)->second;
    std::transform(taken.begin(), taken.end(), parts.begin(), parts.begin(), std::bit_or());
    return t - t % period + (next == steps.end() ? period : next->first);
}

PurReservations::Parts
PurReservations::TakenIn(int64_t period, Span within) const
{
    Parts parts{};
    for (const auto& [theirs, steps] : m_steps)
    {
        for (Subframe start = 0; start < theirs; start += period)
        {
            for (Subframe t = start + within.first; t <= start + within.last;)
            {
                t = AddStep(theirs, steps, t, parts);
            }
        }
    }
    return parts;
}

Mask
PurReservations::At(Subframe t) const
{
    if (!m_lastSpan.Contains({t, t}))
    {
        Parts parts{};
        m_lastSpan = {t, NEVER};
        for (const auto& [period, steps] : m_steps)
        {
            m_lastSpan.last = std::min(m_lastSpan.last, AddStep(period, steps, t, parts) - 1);
        }
        m_lastPrbs = parts[0] | parts[1] | parts[2] | parts[3];
    }
    return m_lastPrbs;
}

} // namespace ns3::mtc

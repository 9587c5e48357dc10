// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-medium.h"

#include <algorithm>

namespace ns3::mtc
{

Signal&
Medium::Add(Signal&& signal)
{
    m_firstLive = std::min(m_firstLive, signal.span.first);
    m_live.push_back({{signal.span.first, signal.reportedAfter},
                      signal.band,
                      std::make_unique<Signal>(std::move(signal))});
    return *m_live.back().signal;
}

void
Medium::Retire(Signal& signal, int64_t memory)
{
    m_lastReport = signal.reportedAfter;
    while (!m_past.empty() && m_past.front().reportedAfter + memory < m_lastReport)
    {
        m_past.pop_front();
    }
    if (!signal.isPiggybacked)
    {
        m_past.push_back({signal.reportedAfter,
                          signal.span,
                          signal.band,
                          signal.id,
                          signal.ueId,
                          signal.ceLevel,
                          signal.aggregation,
                          signal.fillsControlRegion,
                          signal.sentPower,
                          signal.power,
                          std::move(signal.gains),
                          std::move(signal.occupancy)});
    }
    const auto own = std::find_if(m_live.begin(), m_live.end(), [&](const Live& live) {
        return live.signal.get() == &signal;
    });
    const Subframe first = own->reach.first;
    std::swap(*own, m_live.back());
    m_live.pop_back();
    // No signal begins before m_firstLive, so the search can end at one that begins then.
    const Subframe earliest = std::exchange(m_firstLive, first > m_firstLive ? m_firstLive : NEVER);
    for (auto live = m_live.begin(); live != m_live.end() && m_firstLive > earliest; ++live)
    {
        m_firstLive = std::min(m_firstLive, live->reach.first);
    }
}

} // namespace ns3::mtc

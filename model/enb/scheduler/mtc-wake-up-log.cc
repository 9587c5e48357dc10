// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-wake-up-log.h"

#include "ns3/mtc-wake-up.h"

#include <algorithm>

namespace ns3::mtc
{

Footprint
WakeUpLog::FootprintFor(uint32_t ueId, Subframe occasion, int duration) const
{
    return WakeUpFootprint(m_rules, m_reserved, m_narrowbands.OfPaging(ueId), occasion, duration);
}

bool
WakeUpLog::IsAwaited(const Settings& settings, uint32_t ueId, Subframe occasion) const
{
    const int longest = LongestWakeUp(m_rules);
    return UsesWakeUpSignal(settings) &&
           2 * SubframesIn(FootprintFor(ueId, occasion, longest)) > longest;
}

int
WakeUpLog::GroupOf(const Settings& settings, uint32_t ueId) const
{
    return settings.groupWakeUpSignal
               ? WakeUpGroupOf(settings, ueId, m_narrowbands.PagingNarrowbands())
               : ALL_WAKE_UP_GROUPS;
}

void
WakeUpLog::Add(uint32_t ueId, Subframe occasion, int group)
{
    m_sent.push_back({occasion, LowestOf(m_narrowbands.OfPaging(ueId)), group});
}

std::optional<int>
WakeUpLog::CountFor(const IdleSchedule& schedule, Span span)
{
    const int64_t cycle = schedule.settings.pagingCycle;
    const Subframe first = schedule.NextPaging(span.first);
    // An occasion at the very start of a run has no window before it.
    if (!IsAwaited(schedule.settings, schedule.ueId, first + 8 * cycle))
    {
        return {};
    }
    const auto isEarlier = [](const Sent& a, const Sent& b) { return a.occasion < b.occasion; };
    Index& index = m_indices[cycle];
    for (; index.entries < m_sent.size(); ++index.entries)
    {
        const Sent& sent = m_sent[index.entries];
        std::vector<Sent>& list = index.byOffset[sent.occasion % cycle];
        list.insert(std::upper_bound(list.begin(), list.end(), sent, isEarlier), sent);
    }

    const std::vector<Sent>& list = index.byOffset[first % cycle];
    const Sent own{first,
                   LowestOf(m_narrowbands.OfPaging(schedule.ueId)),
                   GroupOf(schedule.settings, schedule.ueId)};
    int count = 0;
    for (auto sent = std::lower_bound(list.begin(), list.end(), own, isEarlier);
         sent != list.end() && sent->occasion <= span.last;
         ++sent)
    {
        count += sent->narrowband == own.narrowband &&
                 (sent->group == ALL_WAKE_UP_GROUPS || sent->group == own.group) &&
                 schedule.NextPaging(sent->occasion) == sent->occasion;
    }
    return count;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-wake-up-scheduler.h"

#include "mtc-link-estimate.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-wake-up.h"

namespace ns3::mtc
{

bool
WakeUpScheduler::IsAwaited(const Settings& settings, uint32_t ueId, Subframe occasion) const
{
    const int longest = LongestWakeUp(m_rules);
    return UsesWakeUpSignal(settings) &&
           2 * SubframesIn(WakeUpFootprint(m_rules,
                                           m_reserved,
                                           m_narrowbands.OfPaging(ueId),
                                           occasion,
                                           longest)) >
               longest;
}

int
WakeUpScheduler::GroupOf(const Settings& settings, uint32_t ueId) const
{
    return settings.groupWakeUpSignal
               ? WakeUpGroupOf(settings, ueId, m_narrowbands.PagingNarrowbands())
               : ALL_WAKE_UP_GROUPS;
}

bool
WakeUpScheduler::Send(const std::vector<Ptr<const Link>>& links,
                      const LinkEstimate& estimate,
                      Subframe occasion)
{
    const Link& first = *links[0];
    const Settings& s = first.config.cell->settings;
    const Mask narrowband = m_narrowbands.OfPaging(first.ueId);
    Footprint footprint;
    int duration = 1;
    for (;; duration *= 2)
    {
        footprint = WakeUpFootprint(m_rules, m_reserved, narrowband, occasion, duration);
        const int sent = SubframesIn(footprint);
        const auto missRate = [&] {
            return SteadyErrorRate(
                WakeUpBlock(s),
                WAKE_UP_PRBS,
                sent,
                SequenceElements(s),
                FromDb(estimate.Sinr(PhyChannel::Mpdcch, 1, sent) + s.wakeUpBoost));
        };
        if (duration >= LongestWakeUp(m_rules) || (sent > 0 && missRate() <= CONTROL_TARGET))
        {
            break;
        }
    }

    const double boost = FromDb(s.wakeUpBoost);
    const Span span = ExtentOf(footprint);
    Bundle subframes;
    subframes.Append(span);
    if (span.first < CurrentSubframe() || !m_grid.IsFree(footprint) ||
        m_grid.TakenIn(subframes, Grid::DlPrb).power + WAKE_UP_PRBS * boost > m_rules.carrier.prbs)
    {
        return false;
    }
    m_grid.Book(footprint, true, boost);
    Signal signal(first, PhyChannel::Mwus, Content::WakeUp, std::move(footprint), duration);
    signal.audience.assign(links.begin() + 1, links.end());
    signal.boostDb = s.wakeUpBoost;
    signal.grant.start = signal.nominalStart = occasion;
    m_air.Send(std::move(signal));

    // UEs of different groups need the sequence that is common to all.
    int group = GroupOf(s, first.ueId);
    for (const Ptr<const Link>& link : links)
    {
        group =
            GroupOf(link->config.cell->settings, link->ueId) == group ? group : ALL_WAKE_UP_GROUPS;
    }
    m_sent.push_back({occasion, LowestOf(narrowband), group});
    return true;
}

std::optional<int>
WakeUpScheduler::CountFor(const IdleSchedule& schedule, Span span)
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-wake-up-scheduler.h"

#include "mtc-link-estimate.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-wake-up.h"

namespace ns3::mtc
{

bool
WakeUpScheduler::Send(const std::vector<Ptr<const Link>>& links,
                      const LinkEstimate& estimate,
                      Subframe occasion)
{
    const Link& first = *links[0];
    const Settings& s = first.config.cell->settings;
    // The boost of 4.8 dB stands for a factor of 3, which is all that a cell of six PRBs has.
    const double boost = std::min(FromDb(s.wakeUpBoost), 3.0);
    Footprint footprint;
    int duration = 1;
    for (;; duration *= 2)
    {
        footprint = m_log->FootprintFor(first.ueId, occasion, duration);
        const int sent = SubframesIn(footprint);
        const auto missRate = [&] {
            return SteadyErrorRate(WakeUpBlock(s),
                                   WAKE_UP_PRBS,
                                   sent,
                                   SequenceElements(s),
                                   FromDb(estimate.Sinr(PhyChannel::Mpdcch, 1, sent)) * boost);
        };
        if (duration >= LongestWakeUp(m_rules) || (sent > 0 && missRate() <= CONTROL_TARGET))
        {
            break;
        }
    }

    const Span span = ExtentOf(footprint);
    Bundle subframes;
    subframes.Append(span);
    if (span.first < CurrentSubframe() || !m_grid.IsFree(footprint) ||
        m_grid.TakenIn(subframes, Grid::DlPrb).power + WAKE_UP_PRBS * boost >
            m_rules.carrier.prbs + 1e-6)
    {
        return false;
    }
    m_grid.Book(footprint, true, boost);
    Signal signal(first, PhyChannel::Mwus, Content::WakeUp, std::move(footprint), duration);
    signal.audience.assign(links.begin() + 1, links.end());
    signal.boostDb = std::min(s.wakeUpBoost, ToDb(3.0));
    signal.grant.start = signal.nominalStart = occasion;
    m_air.Send(std::move(signal));

    // UEs of different groups need the sequence that is common to all.
    int group = m_log->GroupOf(s, first.ueId);
    for (const Ptr<const Link>& link : links)
    {
        group = m_log->GroupOf(link->config.cell->settings, link->ueId) == group
                    ? group
                    : ALL_WAKE_UP_GROUPS;
    }
    m_log->Add(first.ueId, occasion, group);
    return true;
}

} // namespace ns3::mtc

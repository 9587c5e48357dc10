// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-reserved.h"

#include "mtc-epdcch.h"
#include "mtc-mpdcch.h"

#include <numeric>

namespace ns3::mtc
{

namespace
{

Direction
DirectionOf(const Segment& segment)
{
    return segment.grid == Grid::UlPrb ? UPLINK : DOWNLINK;
}

Mask
PrbsOf(const Segment& segment)
{
    return segment.grid == Grid::Ecce ? EccePrbs(segment)
                                      : MaskOf(segment.firstUnit, segment.units);
}

/// TS 36.211 Tables 6.4.1-1 and 6.4.1-2.
bool
HasSib1(const Settings& s, bool oddCell, int t)
{
    const bool tdd = s.tddConfig != FDD;
    const bool oddFrame = t / 10 % 2 == 1;
    const int subframe = t % 10;
    if (s.sib1Repetitions == 4)
    {
        return tdd ? oddFrame && subframe == (oddCell && s.prbs > 15 ? 0 : 5)
                   : oddFrame == oddCell && subframe == 4;
    }
    if (s.sib1Repetitions == 8)
    {
        return subframe == (tdd ? (oddCell ? 0 : 5) : (oddCell ? 9 : 4));
    }
    return tdd ? subframe % 5 == 0 : subframe == 9 || subframe == (oddCell ? 0 : 4);
}

} // namespace

Mask
SystemInfoNarrowband(int prbs)
{
    return MaskOf(StandardNarrowbands(prbs).back(), NARROWBAND_PRBS);
}

Reserved::Reserved(const CellRules& rules, uint32_t cellId)
    : m_rules(rules)
{
    const Settings& s = rules.settings;
    m_ever[UPLINK] = rules.prach.prbs;
    if (!s.UsesMpdcch())
    {
        return;
    }
    std::vector<Mask> eligible;
    for (int first : StandardNarrowbands(s.prbs))
    {
        if (s.prbs <= 15 || (MaskOf(first, NARROWBAND_PRBS) & rules.carrier.centre) == 0)
        {
            eligible.push_back(MaskOf(first, NARROWBAND_PRBS));
        }
    }
    const size_t hops = s.prbs < 12 ? 1 : s.prbs <= 50 ? 2 : 4;
    size_t sent = 0;
    for (int t = 0; t < int(m_sib1.size()); ++t)
    {
        if (HasSib1(s, cellId % 2 == 1, t))
        {
            m_sib1[t] =
                eligible[(cellId + sent++ % hops * (eligible.size() / hops)) % eligible.size()];
            m_ever[DOWNLINK] |= m_sib1[t];
        }
    }
    m_systemInfo = s.systemInfoPeriod > 0 ? SystemInfoNarrowband(s.prbs) : 0;
    m_ever[DOWNLINK] |= m_systemInfo | rules.rss.prbs;
}

uint64_t
Reserved::RssPrbsBefore(Subframe end) const
{
    const Subframe cycle =
        std::lcm<Subframe>(m_rules.rss.period, std::max(m_rules.settings.systemInfoPeriod, 1));
    uint64_t prbs = 0;
    for (Subframe t = 0; t < std::min(cycle, end); ++t)
    {
        prbs += CountOf(At(DOWNLINK, t) & ~SystemInfoAt(t)) * ((end - t + cycle - 1) / cycle);
    }
    return prbs;
}

Mask
Reserved::In(Direction direction, const Bundle& bundle) const
{
    Mask prbs = 0;
    for (Span run : bundle.Runs())
    {
        for (Subframe t = run.first; t <= run.last && prbs != m_ever[direction]; ++t)
        {
            prbs |= At(direction, t);
        }
    }
    return prbs;
}

void
Reserved::Puncture(Footprint& footprint) const
{
    const auto isClear = [this](const Segment& segment) {
        return (PrbsOf(segment) & m_ever[DirectionOf(segment)]) == 0;
    };
    if (std::all_of(footprint.begin(), footprint.end(), isClear))
    {
        return;
    }
    Footprint left;
    for (Segment segment : footprint)
    {
        const Mask prbs = PrbsOf(segment);
        const Span whole = segment.span;
        for (Subframe t = whole.first; t <= whole.last + 1; ++t)
        {
            if (t > whole.last || (At(DirectionOf(segment), t) & prbs) != 0)
            {
                if (segment.span.last = t - 1; segment.span.Length() > 0)
                {
                    left.push_back(segment);
                }
                segment.span.first = t + 1;
            }
        }
    }
    footprint = std::move(left);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-overhead.h"

#include "ns3/mtc-epdcch.h"

namespace ns3::mtc
{

void
Overhead::Add(const MtcTransmission& transmission, int reservedDepth)
{
    if (transmission.channel == PhyChannel::Mpdcch)
    {
        return;
    }
    for (const Segment& segment : transmission.occupancy)
    {
        const int beyond =
            segment.grid == Grid::Pucch ? PucchDepth(segment.firstUnit) - reservedDepth : 0;
        for (Subframe t = segment.span.first;
             t <= segment.span.last && (beyond > 0 || segment.grid == Grid::Ecce);
             ++t)
        {
            Use& use = m_recent[{t, transmission.carrier}];
            if (segment.grid == Grid::Ecce)
            {
                AddEcces(use, segment, transmission.epdcchPrbs);
            }
            else
            {
                AddPucch(use, beyond);
            }
        }
    }
    // Forget subframes that no later record can cover. The longest transmission has 2,048
    // repetitions, with at worst one valid subframe in every 40.
    while (!m_recent.empty() &&
           m_recent.begin()->first.first < transmission.span.last - 2048 * Usable::CYCLE)
    {
        m_recent.erase(m_recent.begin());
    }
}

void
Overhead::Add(const MtcTransmission& transmission, const CellRules& rules)
{
    const int least = rules.pucch.DepthAt(1);
    if (IsControl(transmission.channel) && transmission.ceLevel == NO_LEVEL &&
        rules.pucch.DepthAt(transmission.cfi) > least)
    {
        AddPucch(m_recent[{Answer(rules.carrier.frame.ackDelays, transmission.span.first), 0}],
                 rules.pucch.DepthAt(transmission.cfi) - least);
    }
    Add(transmission, least);
}

void
Overhead::AddPucch(Use& use, int beyond)
{
    if (beyond > use.pucchDepth)
    {
        pucchPrbs += 2 * (beyond - std::exchange(use.pucchDepth, beyond));
    }
}

void
Overhead::AddEcces(Use& use, const Segment& segment, Mask prbs)
{
    epdcchPrbs += CountOf(prbs & ~use.epdcchPrbs);
    use.epdcchPrbs |= prbs;
    for (int unit = segment.firstUnit; unit < segment.firstUnit + segment.units; ++unit)
    {
        use.ecces.set(unit);
        const int first = unit - unit % ECCES_PER_PRB;
        fullEpdcchPrbs += use.ecces[first] && use.ecces[first + 1] && use.ecces[first + 2] &&
                          use.ecces[first + 3];
    }
}

} // namespace ns3::mtc

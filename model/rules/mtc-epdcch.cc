// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-epdcch.h"

#include "mtc-mpdcch.h"
#include "mtc-narrowbands.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The resource elements that each DMRS pattern adds to the normal one. DenseTime adds four symbols
/// on three subcarriers, DenseFrequency two subcarriers on four symbols, and DenseBoth both.
/// Boosted leaves the elements of both empty.
int
AddedElements(EpdcchDmrs dmrs)
{
    constexpr int ADDED[] = {0, 12, 8, 20, 20};
    return ADDED[int(dmrs)];
}

} // namespace

int
EpdcchSize(const Settings& s)
{
    const bool forCe = s.ceControlChannel == CeControlChannel::Epdcch;
    if (!forCe && !s.NormalUesUseEpdcch())
    {
        return 0;
    }
    if (!s.epdcchPrbs.empty())
    {
        return CountOf(s.epdcchPrbs[0]);
    }
    return s.prbs == 6 ? 2 : forCe && s.prbs > 15 ? NARROWBAND_PRBS : 4;
}

int
CeElements(const CellRules& cell)
{
    const Settings& s = cell.settings;
    return s.UsesMpdcch()                                   ? MPDCCH_ECCES
           : s.ceControlChannel == CeControlChannel::Epdcch ? EpdcchEcces(s)
                                                            : cell.At(s.ceCfi).fewestCces;
}

void
AppendEcces(Footprint& footprint, Span span, Mask set, int first, int count)
{
    const bool adjacent = set == LowestRunOf(set);
    for (; count > 0; set &= ~LowestRunOf(set))
    {
        const int eccesInRun = ECCES_PER_PRB * CountOf(LowestRunOf(set));
        if (const int here = std::min(count, eccesInRun - first); here > 0)
        {
            const Segment segment{span, Grid::Ecce, ECCES_PER_PRB * LowestOf(set) + first, here};
            adjacent ? Extend(footprint, segment) : footprint.push_back(segment);
            count -= here;
        }
        first = std::max(first - eccesInRun, 0);
    }
}

int
EcceOf(Mask set, int unit)
{
    return ECCES_PER_PRB * CountOf(set & MaskOf(0, unit / ECCES_PER_PRB)) + unit % ECCES_PER_PRB;
}

int
FirstElement(const UeConfig& ue, const Footprint& control)
{
    if (ue.coverage->mode != CeMode::None)
    {
        return FirstMpdcchEcce(*ue.cell, control.back());
    }
    auto first = control.end() - 1;
    while (first != control.begin() && first[-1].span.last == control.back().span.last)
    {
        --first;
    }
    return first->grid == Grid::Ecce
               ? EcceOf(ue.epdcchSet,
                        first->firstUnit - ECCES_PER_PRB * EpdcchShift(ue, first->span.last))
               : first->firstUnit;
}

int
AggregationOf(const Footprint& control)
{
    int elements = 0;
    for (auto segment = control.rbegin();
         segment != control.rend() && segment->span.last == control.back().span.last;
         ++segment)
    {
        elements += segment->units;
    }
    return elements;
}

Mask
EccePrbs(const Segment& segment)
{
    if (segment.setPrbs > 0)
    {
        return MaskOf(segment.firstSetPrb, segment.setPrbs);
    }
    const int first = segment.firstUnit / ECCES_PER_PRB;
    return MaskOf(first, (segment.firstUnit + segment.units - 1) / ECCES_PER_PRB - first + 1);
}

Mask
EpdcchPrbs(const Settings& settings, Mask set, const Segment& segment)
{
    return settings.epdcchMapping == EpdcchMapping::Distributed && segment.setPrbs == 0
               ? set
               : EccePrbs(segment);
}

double
EcceElements(EpdcchDmrs dmrs, double elements)
{
    return std::max(elements - 24 - AddedElements(dmrs), 0.0) / ECCES_PER_PRB;
}

int
DmrsEnergy(EpdcchDmrs dmrs)
{
    return 12 + AddedElements(dmrs);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-narrowbands.h"

#include "mtc-reserved.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The PRBs of an allocation after `hop` hops. All allocations hop together, so two that do not
/// overlap never will.
Mask
AfterHops(const CellRules& cell, Direction direction, Mask prbs, int64_t hop, bool swapped)
{
    const auto& [width, firstPrbs] = cell.narrowbands[direction];
    const int lowest = LowestOf(prbs);
    const size_t original =
        std::upper_bound(firstPrbs.begin(), firstPrbs.end(), lowest) - firstPrbs.begin() - 1;
    const int hops = cell.settings.HoppingBands();
    const size_t narrowband =
        (original + hop % hops * (firstPrbs.size() / hops)) % firstPrbs.size();
    const int inside = (lowest - firstPrbs[original] + (swapped ? width / 2 : 0)) % width;
    return MaskOf(firstPrbs[narrowband] + inside, CountOf(prbs));
}

} // namespace

Narrowbands
LayOutNarrowbands(const CellRules& cell, Direction direction, int widest)
{
    const Settings& s = cell.settings;
    const bool anywhere =
        direction == DOWNLINK && (s.pbchSubframes == 0 || s.prbs == NARROWBAND_PRBS);
    const Mask region =
        anywhere ? MaskOf(0, s.prbs) & ~cell.systemInfoPrbs : cell.quietPrbs[direction];
    const int step = s.hoppingByCount ? 2 : 1;
    for (int width = std::max(widest / step, 1) * step; width > 0; width -= step)
    {
        Narrowbands narrowbands{width, {}};
        for (Mask left = region; CountOf(AdjacentOf(left, width)) == width;
             left &= ~AdjacentOf(left, width))
        {
            narrowbands.firstPrbs.push_back(LowestOf(AdjacentOf(left, width)));
        }
        if (int(narrowbands.firstPrbs.size()) >= s.HoppingBands())
        {
            return narrowbands;
        }
    }
    Raise(Text("HoppingNarrowbands=",
               s.HoppingBands(),
               " with ",
               Quote(s, "HoppingByCount"),
               " do not fit in the ",
               CountOf(region),
               " PRBs that the ",
               direction == DOWNLINK ? "PBCH" : "PUCCH",
               " leaves: use fewer, or a wider band"));
}

Mask
Sweep(const CellRules& cell, Direction direction, Mask prbs)
{
    Mask all = 0;
    for (int hop = 0; hop < cell.settings.HoppingBands(); ++hop)
    {
        all |= AfterHops(cell, direction, prbs, hop, false) |
               AfterHops(cell, direction, prbs, hop, cell.settings.hoppingByCount);
    }
    return all;
}

std::vector<Mask>
Positions(const CellRules& cell, Direction direction, int width, int countIndex, Mask open)
{
    const Narrowbands& narrowbands = cell.narrowbands[direction];
    const bool halves = cell.settings.hoppingByCount;
    const int usableWidth = halves ? narrowbands.width / 2 : narrowbands.width;
    std::vector<Mask> positions;
    for (int first : narrowbands.firstPrbs)
    {
        // An LTE-M PDSCH is placed from the top of the narrowband, which leaves the 2-PRB part of
        // the MPDCCH set free.
        const bool fromTop = direction == DOWNLINK && cell.settings.UsesMpdcch();
        for (int inside = fromTop ? usableWidth - width : 0;
             inside >= 0 && inside + width <= usableWidth;
             inside += fromTop ? -width : width)
        {
            const Mask prbs =
                MaskOf(first + (halves ? countIndex % 2 * usableWidth : 0) + inside, width);
            if ((Sweep(cell, direction, prbs) & ~open) == 0)
            {
                positions.push_back(prbs);
            }
        }
    }
    return positions;
}

Mask
EpdcchSetAt(const CellRules& cell, Mask set, Subframe t)
{
    const int64_t hop = t / cell.settings.hoppingInterval;
    return set >> LowestOf(set) << LowestOf(AfterHops(cell, DOWNLINK, set, hop, false));
}

int
EpdcchShift(const UeConfig& ue, Subframe t)
{
    return ue.Scheme().EpdcchHops()
               ? LowestOf(EpdcchSetAt(*ue.cell, ue.epdcchSet, t)) - LowestOf(ue.epdcchSet)
               : 0;
}

Footprint
Hopped(const UeConfig& ue, Direction direction, Mask prbs, const Bundle& bundle)
{
    const Settings& s = ue.Scheme();
    const Grid grid = direction == DOWNLINK ? Grid::DlPrb : Grid::UlPrb;
    if (!s.Hops())
    {
        return Spread(bundle, grid, prbs);
    }
    Footprint footprint;
    bundle.ForEach([&](Subframe t) {
        const int64_t hop = s.hoppingInterval > 0 ? t / (s.hoppingInterval + s.retuneSubframes) : 0;
        const Mask moved =
            AfterHops(*ue.cell, direction, prbs, hop, s.hoppingByCount && t / 2 % 2 == 1);
        Extend(footprint, {{t, t}, grid, LowestOf(moved), CountOf(moved)});
    });
    return footprint;
}

Footprint
DataFootprint(const UeConfig& ue, const Grant& grant, const Bundle& data)
{
    Footprint footprint = Hopped(ue, grant.direction, grant.prbs, data);
    if (ue.IsCe() && ue.reserved)
    {
        ue.reserved->Puncture(footprint);
    }
    return footprint;
}

} // namespace ns3::mtc

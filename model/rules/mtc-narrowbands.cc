// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-narrowbands.h"

#include "mtc-reserved.h"
#include "mtc-timing.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The PRBs of an allocation after `hop` hops.
Mask
AfterHops(const CellRules& cell, Direction direction, Mask prbs, int64_t hop, bool swapped)
{
    const auto& [width, firstPrbs, hops, offset, all] = cell.narrowbands[direction];
    const int lowest = LowestOf(prbs);
    if (cell.settings.UsesMpdcch())
    {
        const size_t first = std::upper_bound(all.begin(), all.end(), lowest) - all.begin() - 1;
        return prbs >> all[first] << all[(first + hop % hops * offset) % all.size()];
    }
    // Outside LTE-M all allocations hop together, so two that do not overlap never will.
    const size_t original =
        std::upper_bound(firstPrbs.begin(), firstPrbs.end(), lowest) - firstPrbs.begin() - 1;
    const size_t narrowband =
        (original + hop % hops * (firstPrbs.size() / hops)) % firstPrbs.size();
    const int inside = (lowest - firstPrbs[original] + (swapped ? width / 2 : 0)) % width;
    return MaskOf(firstPrbs[narrowband] + inside, CountOf(prbs));
}

/// Hopping in LTE-M, which starts from `prbs` in the interval of subframe `origin`
/// (TS 36.211 5.3.4, 6.4.1 and 6.8B.5).
Footprint
HoppedFrom(const UeConfig& ue,
           Direction direction,
           Mask prbs,
           const Bundle& bundle,
           Subframe origin)
{
    const Grid grid = direction == DOWNLINK ? Grid::DlPrb : Grid::UlPrb;
    const int interval = ue.Scheme().HoppingIntervalOf(direction, ue.coverage->mode == CeMode::B);
    if (interval == 0)
    {
        return Spread(bundle, grid, prbs);
    }
    // In TDD the intervals of the downlink begin at subframe 2, so that none spans an uplink part.
    const int shift =
        direction == DOWNLINK && ue.cell->carrier.frame.IsTdd() ? 2 * interval - 2 : 0;
    Footprint footprint;
    bundle.ForEach([&](Subframe t) {
        const Mask moved = AfterHops(*ue.cell,
                                     direction,
                                     prbs,
                                     (t + shift) / interval - (origin + shift) / interval,
                                     false);
        Extend(footprint, {{t, t}, grid, LowestOf(moved), CountOf(moved)});
    });
    return footprint;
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
        Narrowbands narrowbands{width, {}, s.HoppingBands()};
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
    for (int hop = 0; hop < cell.narrowbands[direction].hops; ++hop)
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
    Mask inUse = 0;
    for (int first : narrowbands.firstPrbs)
    {
        inUse |= MaskOf(first, narrowbands.width);
    }
    std::vector<Mask> positions;
    for (int first : narrowbands.firstPrbs)
    {
        for (int inside = 0; inside + width <= usableWidth; inside += width)
        {
            const Mask prbs =
                MaskOf(first + (halves ? countIndex % 2 * usableWidth : 0) + inside, width);
            if ((Sweep(cell, direction, prbs) & ~(open & inUse)) == 0)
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
    if (s.UsesMpdcch())
    {
        return HoppedFrom(ue, direction, prbs, bundle, bundle.Empty() ? 0 : bundle.First());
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
    for (size_t i = 0; grant.subPrb && i < footprint.size(); ++i)
    {
        footprint[i].firstSubcarrier = grant.subPrb.firstSubcarrier;
        footprint[i].subcarriers = grant.subPrb.subcarriers;
    }
    if (ue.IsCe() && ue.reserved)
    {
        ue.reserved->Puncture(footprint);
    }
    return footprint;
}

Footprint
HoppedMpdcch(const UeConfig& ue, SearchSpace space, const Bundle& control)
{
    const Subframe origin = ue.Scheme().Hops() ? SearchSpaceStart(ue, space, control.First()) : 0;
    return HoppedFrom(ue, DOWNLINK, ue.PrbsOf(space), control, origin);
}

bool
LeavesNarrowband(const UeConfig& ue, const Grant& grant)
{
    const CeLevelConfig& c = *ue.coverage;
    const bool hops = ue.Scheme().HoppingIntervalOf(DOWNLINK, c.mode == CeMode::B) > 0 &&
                      (grant.dataRepetitions > 1 || c.controlCounts.back() > 1);
    return c.mode != CeMode::None && grant.direction == DOWNLINK &&
           (hops || (grant.prbs & ue.PrbsOf(grant.space)) == 0);
}

int
PucchHoppingInterval(const CeLevelConfig& c)
{
    // The PUCCH hops even where the PUSCH does not.
    const bool isModeB = c.mode == CeMode::B;
    const int given = c.scheme->HoppingIntervalOf(UPLINK, isModeB);
    return given > 0 ? given : (c.scheme->tddConfig == FDD ? 4 : 5) * (isModeB ? 4 : 1);
}

Mask
PucchPrbAt(const UeConfig& ue, int unit, Subframe t)
{
    const int m = unit / PUCCH_UNITS_PER_PAIR;
    const bool isAtTop = (m + t / PucchHoppingInterval(*ue.coverage)) % 2 == 1;
    return MaskOf(isAtTop ? ue.cell->carrier.prbs - 1 - m / 2 : m / 2, 1);
}

} // namespace ns3::mtc

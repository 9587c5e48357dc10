// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-overlap.h"

#include "ns3/mtc-epdcch.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// What delay spread leaves of the orthogonality of adjacent cyclic shifts: an assumed -20 dB.
constexpr double SHIFT_LEAK = 0.01;

/// The ECCEs that two segments of the downlink's data region have in common.
int
SharedEcces(const Segment& a, const Segment& b)
{
    const auto scale = [](const Segment& s) { return s.grid == Grid::Ecce ? 1 : ECCES_PER_PRB; };
    return std::max(
        std::min(scale(a) * (a.firstUnit + a.units), scale(b) * (b.firstUnit + b.units)) -
            std::max(scale(a) * a.firstUnit, scale(b) * b.firstUnit),
        0);
}

} // namespace

Mask
PrbsOf(const Carrier& carrier, const Segment& segment)
{
    switch (segment.grid)
    {
    case Grid::Cce:
        return MaskOf(0, carrier.prbs);
    case Grid::Phich:
        return MaskOf(0, 1) | MaskOf(carrier.prbs / 3, 1) | MaskOf(2 * carrier.prbs / 3, 1);
    case Grid::Ecce:
        return EccePrbs(segment);
    case Grid::Preamble:
        return carrier.centre; // For fading, any six will do.
    case Grid::Pucch:
        return PucchPrbs(segment.firstUnit, carrier.prbs);
    default:
        return MaskOf(segment.firstUnit, segment.units);
    }
}

Mask
BandOf(const Carrier& carrier, const Segment& segment)
{
    switch (segment.grid)
    {
    case Grid::Cce:
    case Grid::Preamble:
        return MaskOf(segment.firstUnit, segment.units);
    case Grid::Phich:
        return MaskOf(segment.firstUnit / PHICHS_PER_GROUP, 1);
    default:
        return PrbsOf(carrier, segment);
    }
}

Overlap
OverlapInCell(const Carrier& carrier, const Segment& victim, const Segment& intruder)
{
    if (victim.grid == Grid::Preamble)
    {
        return {0,
                victim.firstUnit == intruder.firstUnit}; // The same preamble does not hide itself.
    }
    const bool spread = victim.grid == Grid::Pucch || victim.grid == Grid::Phich;
    if (spread && victim.grid == intruder.grid)
    {
        // Despreading gains nothing against a signal on the same sequence.
        const double gain = victim.grid == Grid::Pucch ? PUCCH_ELEMENTS : ELEMENTS_PER_PHICH;
        if (victim.firstUnit == intruder.firstUnit)
        {
            return {gain, true};
        }
        const bool leaks =
            victim.grid == Grid::Pucch && PucchNeighbours(victim.firstUnit, intruder.firstUnit);
        return {leaks ? gain * SHIFT_LEAK : 0, false};
    }
    if (victim.grid == Grid::Ecce || intruder.grid == Grid::Ecce)
    {
        const int shared = SharedEcces(victim, intruder);
        return {victim.grid == Grid::Ecce ? shared : double(shared) / ECCES_PER_PRB, shared > 0};
    }
    // A PUCCH is on each of its two PRBs for half of the subframe.
    const int shared = CountOf(BandOf(carrier, victim) & BandOf(carrier, intruder));
    return {victim.grid == intruder.grid ? shared : shared / 2.0, shared > 0};
}

double
OverlapAcrossCells(const Carrier& carrier, const Segment& victim, const Segment& intruder)
{
    if (intruder.grid == Grid::Cce)
    {
        // Each cell interleaves its control region in its own way, so only the load counts.
        return double(victim.units * intruder.units) / carrier.cces;
    }
    if (victim.grid == Grid::Preamble)
    {
        return 1; // Another root sequence is as noise.
    }
    if (victim.grid == Grid::Pucch && intruder.grid == Grid::Pucch)
    {
        // Cells use different base sequences, so any signal on the same pair is as noise.
        return victim.firstUnit / PUCCH_UNITS_PER_PAIR == intruder.firstUnit / PUCCH_UNITS_PER_PAIR;
    }
    return OverlapInCell(carrier, victim, intruder).units;
}

double
OverlapAcrossCells(const Carrier& own,
                   const Segment& victim,
                   const Carrier& theirs,
                   const Segment& intruder)
{
    if (own.prbs == theirs.prbs || intruder.grid == Grid::Cce || victim.grid == Grid::Preamble)
    {
        const double share = intruder.grid == Grid::Cce ? ShareOfBand(own, theirs) : 1;
        return OverlapAcrossCells(theirs, victim, intruder) * share;
    }
    // Each is taken to be spread evenly over its PRBs.
    const Mask victimPrbs = PrbsOf(own, victim);
    const Mask intruderPrbs = PrbsOf(theirs, intruder);
    const int shared = CountOf(victimPrbs & SamePrbsIn(own, theirs, intruderPrbs));
    const double unitsPerPrb = double(victim.units) / CountOf(victimPrbs);
    const double fill = double(intruder.units) / CountOf(intruderPrbs) /
                        (intruder.grid == Grid::Ecce ? ECCES_PER_PRB : 1);
    return shared * unitsPerPrb * fill;
}

} // namespace ns3::mtc

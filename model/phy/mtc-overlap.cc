// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-overlap.h"

#include "ns3/mtc-epdcch.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The leakage between adjacent cyclic shifts that delay spread causes, assumed to be -20 dB.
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

/// The share of the victim's subcarriers in a common PRB on which the interferer lies.
double
SubcarrierShare(const Segment& victim, const Segment& interferer)
{
    if (interferer.subcarriers == 0)
    {
        return 1;
    }
    const int own = victim.subcarriers == 0 ? SUBCARRIERS_PER_PRB : victim.subcarriers;
    const int end =
        std::min(victim.firstSubcarrier + own, interferer.firstSubcarrier + interferer.subcarriers);
    return std::max(end - std::max(victim.firstSubcarrier, interferer.firstSubcarrier), 0) /
           double(own);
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
        return MaskOf(segment.firstUnit, segment.units);
    case Grid::Preamble:
        return MaskOf(segment.firstUnit % PREAMBLES, 1);
    case Grid::Phich:
        return MaskOf(segment.firstUnit / PHICHS_PER_GROUP, 1);
    default:
        return PrbsOf(carrier, segment);
    }
}

Overlap
OverlapInCell(const Carrier& carrier, const Segment& victim, const Segment& interferer)
{
    if (victim.grid == Grid::Preamble)
    {
        return {0,
                // UEs that send the same preamble collide, but do not hinder its detection.
                victim.firstUnit == interferer.firstUnit};
    }
    const bool spread = victim.grid == Grid::Pucch || victim.grid == Grid::Phich;
    if (spread && victim.grid == interferer.grid)
    {
        // Despreading gains nothing against a signal on the same sequence.
        const double gain = victim.grid == Grid::Pucch ? PUCCH_ELEMENTS : ELEMENTS_PER_PHICH;
        if (victim.firstUnit == interferer.firstUnit)
        {
            return {gain, true};
        }
        const bool leaks =
            victim.grid == Grid::Pucch && PucchNeighbours(victim.firstUnit, interferer.firstUnit);
        return {leaks ? gain * SHIFT_LEAK : 0, false};
    }
    if (victim.grid == Grid::Ecce || interferer.grid == Grid::Ecce)
    {
        const int shared = SharedEcces(victim, interferer);
        return {victim.grid == Grid::Ecce ? shared : double(shared) / ECCES_PER_PRB, shared > 0};
    }
    // A PUCCH is on each of its two PRBs for half of the subframe.
    const double shared = CountOf(BandOf(carrier, victim) & BandOf(carrier, interferer)) *
                          SubcarrierShare(victim, interferer);
    return {victim.grid == interferer.grid ? shared : shared / 2.0, shared > 0};
}

double
OverlapAcrossCells(const Carrier& carrier, const Segment& victim, const Segment& interferer)
{
    if (interferer.grid == Grid::Cce)
    {
        // Each cell interleaves its control region in its own way, so only the load counts.
        return double(victim.units * interferer.units) / carrier.cces;
    }
    if (victim.grid == Grid::Preamble)
    {
        // A preamble of another root sequence acts as noise on the same PRACH.
        return victim.firstUnit / PREAMBLES == interferer.firstUnit / PREAMBLES;
    }
    if (victim.grid == Grid::Pucch && interferer.grid == Grid::Pucch)
    {
        // Cells use different base sequences, so any signal on the same PRB pair acts as noise.
        return victim.firstUnit / PUCCH_UNITS_PER_PAIR ==
               interferer.firstUnit / PUCCH_UNITS_PER_PAIR;
    }
    return OverlapInCell(carrier, victim, interferer).units;
}

double
OverlapAcrossCells(const Carrier& own,
                   const Segment& victim,
                   const Carrier& theirs,
                   const Segment& interferer)
{
    if (own.prbs == theirs.prbs || interferer.grid == Grid::Cce || victim.grid == Grid::Preamble)
    {
        const double share = interferer.grid == Grid::Cce ? ShareOfBand(own, theirs) : 1;
        return OverlapAcrossCells(theirs, victim, interferer) * share;
    }
    // Each segment is assumed to be spread evenly over its PRBs.
    const Mask victimPrbs = PrbsOf(own, victim);
    const Mask interfererPrbs = PrbsOf(theirs, interferer);
    const int shared = CountOf(victimPrbs & SamePrbsIn(own, theirs, interfererPrbs));
    const double unitsPerPrb = double(victim.units) / CountOf(victimPrbs);
    const double fill = double(interferer.units) / CountOf(interfererPrbs) /
                        (interferer.grid == Grid::Ecce ? ECCES_PER_PRB : 1);
    return shared * unitsPerPrb * fill * SubcarrierShare(victim, interferer);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OVERLAP_H
#define MTC_OVERLAP_H

#include "ns3/mtc-carrier.h"
#include "ns3/mtc-footprint.h"

namespace ns3::mtc
{

/// What one segment does to another in a subframe that they share.
struct Overlap
{
    /// The intruder's power per element, times this, adds to the noise summed over the victim's
    /// units.
    double units{0};
    bool collides{false};
};

/// Both segments are of one cell, and on the same side of the air.
Overlap OverlapInCell(const Carrier& carrier, const Segment& victim, const Segment& intruder);

/// The same for segments of two cells with carriers of one kind, as Overlap::units.
double OverlapAcrossCells(const Carrier& carrier, const Segment& victim, const Segment& intruder);
/// The same where the interferer's cell has the carrier `theirs`, which may be of another width.
double OverlapAcrossCells(const Carrier& own,
                          const Segment& victim,
                          const Carrier& theirs,
                          const Segment& intruder);

/// The PRBs of the carrier `to` that lie on `prbs` of the carrier `from`, to the nearest PRB. Both
/// have the same centre frequency.
inline Mask
SamePrbsIn(const Carrier& to, const Carrier& from, Mask prbs)
{
    if (to.prbs == from.prbs)
    {
        return prbs;
    }
    const int shift = (to.prbs - from.prbs) / 2;
    return (shift >= 0 ? prbs << shift : prbs >> -shift) & MaskOf(0, to.prbs);
}

/// The share of the carrier `own` that the carrier `theirs` covers.
inline double
ShareOfBand(const Carrier& own, const Carrier& theirs)
{
    return theirs.prbs >= own.prbs ? 1 : double(theirs.prbs) / own.prbs;
}

/// The PRBs that a segment's power lies on.
Mask PrbsOf(const Carrier& carrier, const Segment& segment);

/// Segments of one cell that have nothing of this in common cannot disturb each other.
Mask BandOf(const Carrier& carrier, const Segment& segment);

} // namespace ns3::mtc

#endif // MTC_OVERLAP_H

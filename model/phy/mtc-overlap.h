// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OVERLAP_H
#define MTC_OVERLAP_H

#include "ns3/mtc-carrier.h"
#include "ns3/mtc-footprint.h"

namespace ns3::mtc
{

/// The interference of one segment with another, in a subframe that they share.
struct Overlap
{
    /// The interferer's power per resource element, times this, is added to the noise summed over
    /// the victim's units.
    double units{0};
    /// Whether the two use the same resource.
    bool collides{false};
};

/// The overlap of two segments of one cell in the same direction.
Overlap OverlapInCell(const Carrier& carrier, const Segment& victim, const Segment& interferer);

/// Overlap::units for segments of two cells whose carriers have the same layout.
double OverlapAcrossCells(const Carrier& carrier, const Segment& victim, const Segment& interferer);
/// Overlap::units where the interferer's cell has the carrier `theirs`, which may have another
/// bandwidth.
double OverlapAcrossCells(const Carrier& own,
                          const Segment& victim,
                          const Carrier& theirs,
                          const Segment& interferer);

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

/// A mask for a quick test: two segments of one cell interfere only if their masks share a bit.
Mask BandOf(const Carrier& carrier, const Segment& segment);

} // namespace ns3::mtc

#endif // MTC_OVERLAP_H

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

/// The same for segments of two cells, as Overlap::units.
double OverlapAcrossCells(const Carrier& carrier, const Segment& victim, const Segment& intruder);

/// The PRBs that a segment's power lies on.
Mask PrbsOf(const Carrier& carrier, const Segment& segment);

/// Segments of one cell that have nothing of this in common cannot disturb each other.
Mask BandOf(const Carrier& carrier, const Segment& segment);

} // namespace ns3::mtc

#endif // MTC_OVERLAP_H

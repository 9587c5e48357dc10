// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NARROWBANDS_H
#define MTC_NARROWBANDS_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/// Lays out narrowbands in a cell without an MPDCCH: as wide as possible up to `widest` PRBs, and
/// as many as fit. Raises an error if too few fit for frequency hopping.
Narrowbands LayOutNarrowbands(const CellRules& cell, Direction direction, int widest);

/// The allocations of `width` PRBs within the narrowbands that stay within `open` at every hop.
/// With HoppingByCount they lie in the half of the narrowband that belongs to entry `countIndex` of
/// DataRepetitions.
std::vector<Mask> Positions(const CellRules& cell,
                            Direction direction,
                            int width,
                            int countIndex,
                            Mask open);

/// All PRBs that an allocation ever hops to.
Mask Sweep(const CellRules& cell, Direction direction, Mask prbs);

/// The PRBs of an EPDCCH set in subframe `t`, with EpdcchHopping.
Mask EpdcchSetAt(const CellRules& cell, Mask set, Subframe t);

/// By how many PRBs hopping has moved a UE's EPDCCH set up in subframe `t`; 0 if it does not hop.
int EpdcchShift(const UeConfig& ue, Subframe t);

/// The footprint of the allocation `prbs` in the subframes of a bundle, with frequency hopping.
Footprint Hopped(const UeConfig& ue, Direction direction, Mask prbs, const Bundle& bundle);
/// The Hopped() footprint of a grant's data, without the subframes that are lost to Reserved PRBs.
Footprint DataFootprint(const UeConfig& ue, const Grant& grant, const Bundle& data);

} // namespace ns3::mtc

#endif // MTC_NARROWBANDS_H

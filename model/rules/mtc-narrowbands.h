// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NARROWBANDS_H
#define MTC_NARROWBANDS_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/// As many narrowbands as fit, as wide as they can be. Raises an error if too few fit to hop.
Narrowbands LayOutNarrowbands(const CellRules& cell, Direction direction, int widest);

/// The places within narrowbands that `width` PRBs can be granted on, such that no hop leaves
/// `open`. With HoppingByCount they lie in the half that the `countIndex`-th data count takes.
std::vector<Mask> Positions(const CellRules& cell,
                            Direction direction,
                            int width,
                            int countIndex,
                            Mask open);

/// All PRBs that an allocation ever hops to.
Mask Sweep(const CellRules& cell, Direction direction, Mask prbs);

/// Where EpdcchHopping has moved a set to in subframe `t`.
Mask EpdcchSetAt(const CellRules& cell, Mask set, Subframe t);

/// The PRBs by which a UE's EPDCCH lies above its set in subframe `t`; 0 if it does not hop.
int EpdcchShift(const UeConfig& ue, Subframe t);

/// Where `prbs` lie in each subframe of a bundle.
Footprint Hopped(const UeConfig& ue, Direction direction, Mask prbs, const Bundle& bundle);
/// The same for a grant's data, less the subframes that a reservation takes.
Footprint DataFootprint(const UeConfig& ue, const Grant& grant, const Bundle& data);

} // namespace ns3::mtc

#endif // MTC_NARROWBANDS_H

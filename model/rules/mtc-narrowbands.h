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
/// To retune, a PUSCH leaves out one of its 12 data symbols on each side of a hop
/// (TS 36.211 5.2.5).
constexpr double RETUNING_SHARE = 1.0 / 12;

/// The narrowbands of an MPDCCH, whose hops count from the start of its search space.
Footprint HoppedMpdcch(const UeConfig& ue, SearchSpace space, const Bundle& control);

/// Whether an LTE-M UE cannot monitor its search space while it receives the PDSCH of `grant`.
bool LeavesNarrowband(const UeConfig& ue, const Grant& grant);

/// The PRBs that a PUCCH has in a subframe. Outside LTE-M it hops from slot to slot.
inline int
PucchPrbsOf(const CeLevelConfig& coverage)
{
    return coverage.mode == CeMode::None ? 2 : 1;
}

/// The subframes for which the PUCCH of an LTE-M UE stays at one edge of the band.
int PucchHoppingInterval(const CeLevelConfig& coverage);
/// The one PRB that a PUCCH resource of an LTE-M UE has in subframe `t` (TS 36.211 5.4.3).
Mask PucchPrbAt(const UeConfig& ue, int unit, Subframe t);

/// The Hopped() footprint of a grant's data, without the subframes that are lost to Reserved PRBs.
Footprint DataFootprint(const UeConfig& ue, const Grant& grant, const Bundle& data);

} // namespace ns3::mtc

#endif // MTC_NARROWBANDS_H

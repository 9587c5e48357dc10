// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REACH_H
#define MTC_REACH_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// How far the weakest channel of a link is from what it needs.
struct Headroom
{
    Db decibels; ///< Negative if it falls short
    PhyChannel channel;
};

/**
 * The link budget of a UE at `loss`, with the most repetitions and the least blocks of `coverage`
 * and without interference. Control and acknowledgements need an error rate of 1%, and the first
 * attempt at data one of 10%.
 */
Headroom HeadroomAt(const CellRules& rules, const CeLevelConfig& coverage, Db loss);

/// A warning if a UE at `loss` cannot be served with `coverage`, as even without interference and
/// fading its strongest control mostly fails, or all attempts at its least block do. Else empty.
std::string ReachWarning(const CellRules& rules, const CeLevelConfig& coverage, Db loss);

} // namespace ns3::mtc

#endif // MTC_REACH_H

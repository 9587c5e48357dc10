// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REACH_H
#define MTC_REACH_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// The link budget margin of a link's weakest channel.
struct Headroom
{
    Db decibels; ///< Negative if it falls short
    PhyChannel channel;
};

/**
 * The link budget of a UE at `loss`, with the most repetitions and the smallest blocks of
 * `coverage` and without interference. DCIs and acknowledgements need an error rate of 1%, and the
 * initial transmission of data one of 10%.
 */
Headroom HeadroomAt(const CellRules& rules, const CeLevelConfig& coverage, Db loss);

/// A warning if a UE at `loss` cannot be served with `coverage`, and otherwise an empty string.
/// That is so if, even without interference and fading, its most robust DCI mostly fails, or its
/// smallest block mostly fails after all HARQ transmissions.
std::string ReachWarning(const CellRules& rules, const CeLevelConfig& coverage, Db loss);

} // namespace ns3::mtc

#endif // MTC_REACH_H

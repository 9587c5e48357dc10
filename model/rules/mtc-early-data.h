// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EARLY_DATA_H
#define MTC_EARLY_DATA_H

#include "mtc-dci.h"

namespace ns3::mtc
{

// Early data transmission (TS 36.213 8.6.2; TS 36.321 5.1).

/// The smallest block of at least `wantedBits` that a UE may send on a grant for early data. It is
/// that of the grant unless the UE has SmallEarlyData.
int EarlyDataBlockBits(const UeConfig& ue, const Grant& grant, int wantedBits);

/// How many of the grant's repetitions a UE sends with a block of `bits`.
int EarlyDataRepetitions(const Grant& grant, int bits);

/// The subframes for which a UE waits for the answer to the first block of its connection.
int ContentionTimerOf(const UeConfig& ue, const Grant& grant);

/// Whether the block of an uplink grant has a buffer status report. Early data of LTE-M has none.
inline bool
HasBufferStatus(const CeLevelConfig& coverage, EarlyData earlyData)
{
    return earlyData != EarlyData::InMessage3 || coverage.mode == CeMode::None;
}

} // namespace ns3::mtc

#endif // MTC_EARLY_DATA_H

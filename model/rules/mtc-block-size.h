// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BLOCK_SIZE_H
#define MTC_BLOCK_SIZE_H

#include "ns3/mtc-units.h"

#include <utility>

namespace ns3::mtc
{

constexpr int MAX_TBS_INDEX = 26;

/// A UE may skip decoding an initial transmission above this code rate (TS 36.213 7.1.7).
constexpr double MAX_CODE_RATE = 0.93;

/// Bits of a transport block (TS 36.213 Table 7.1.7.2.1-1).
int BlockBits(int tbsIndex, int prbs);

/// Bits per symbol at a TBS index; the uplink stops at 16QAM (TS 36.213 7.1.7.1, 8.6.1).
int ModulationAt(Direction direction, int tbsIndex);

/// The most PRBs, up to `prbs`, that a PUSCH can have: a product of 2, 3 and 5 (TS 36.211 5.3.3).
int PuschWidth(int prbs);

/// The largest block of a PUSCH with LargePuschBlocks, and its highest MCS.
constexpr int LARGE_PUSCH_BITS = 2984;
constexpr int HIGHEST_LARGE_MCS = 15;

/// The TBS index and the bits per symbol of such an MCS (TS 36.213 Table 8.6.1-2A).
std::pair<int, int> LargePuschMcs(int mcs);

} // namespace ns3::mtc

#endif // MTC_BLOCK_SIZE_H

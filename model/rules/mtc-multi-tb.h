// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MULTI_TB_H
#define MTC_MULTI_TB_H

#include "mtc-timing.h"

namespace ns3::mtc
{

// The timing of several transport blocks that one DCI schedules (TS 36.213 7.1.11, 8.0 and 10.2).

/// The most blocks that one HARQ-ACK answers.
constexpr int MOST_BUNDLED = 4;

/// The largest number of blocks, up to `wanted`, that a DCI can schedule.
int SchedulableBlocks(const CeLevelConfig& coverage, Direction direction, int wanted);

/// Narrows a timeline whose data is that of all blocks down to block `grant.part`, and adds the
/// HARQ-ACK of a PDSCH. \param start the subframe from which the first block counts its repetitions
void KeepOneBlock(const UeConfig& ue, const Grant& grant, Subframe start, Timeline& timeline);

} // namespace ns3::mtc

#endif // MTC_MULTI_TB_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SUB_PRB_H
#define MTC_SUB_PRB_H

#include "mtc-dci.h"

namespace ns3::mtc
{

// Sub-PRB allocation of the PUSCH (TS 36.211 5.2.3A; TS 36.213 8.0, 8.1.6 and 8.6.2).

/// A PRB is shared in parts of this many subcarriers. An allocation of 2 takes one such part.
constexpr int SUBCARRIERS_PER_PART = 3;

/// The subcarriers that an allocation keeps from other UEs.
inline int
AllocatedSubcarriers(int subcarriers)
{
    return std::max(subcarriers, SUBCARRIERS_PER_PART);
}

/// The subframes that it takes to send all resource units of a block once.
inline int
PassLength(SubPrbAllocation allocation)
{
    return allocation.resourceUnits *
           (allocation.subcarriers == 2 ? 8 : SUBCARRIERS_PER_PRB / allocation.subcarriers);
}

/// The subframes of one block whose DCI gives `repetitions`. A sub-PRB PUSCH has whole passes.
inline int
BlockSubframes(SubPrbAllocation allocation, int repetitions)
{
    return allocation ? int(NextOccasion(repetitions, PassLength(allocation), 0)) : repetitions;
}

/// The sizes of MCS 0 to 7, in bits, for a block of 1, 2 or 4 resource units.
inline const std::array<int, 8>&
SubPrbBlockSizes(int resourceUnits)
{
    static constexpr std::array<std::array<int, 8>, 3> SIZES{
        {{32, 56, 72, 104, 120, 144, 176, 224},
         {88, 144, 176, 208, 224, 256, 328, 392},
         {328, 408, 504, 600, 712, 808, 936, 1000}}};
    return SIZES[resourceUnits / 2];
}

/// The resource elements of a PUSCH in one subframe. `subcarriers` is 0 for whole PRBs.
inline int
PuschElements(int prbs, int subcarriers)
{
    return subcarriers > 0 ? subcarriers * PUSCH_ELEMENTS_PER_PRB / SUBCARRIERS_PER_PRB
                           : prbs * PUSCH_ELEMENTS_PER_PRB;
}

/// How many places an allocation can have within its PRB; 1 for whole PRBs.
inline int
SubPrbPositions(SubPrbAllocation allocation)
{
    return allocation ? SUBCARRIERS_PER_PRB / AllocatedSubcarriers(allocation.subcarriers) : 1;
}

/// The lowest subcarrier of such a place (TS 36.213 Table 8.1.6-1).
inline uint8_t
FirstSubcarrier(SubPrbAllocation allocation, int position, uint32_t cellId)
{
    return uint8_t(position * AllocatedSubcarriers(allocation.subcarriers) +
                   (allocation.subcarriers == 2 ? cellId % 2 : 0));
}

/// The parts of its PRB that an allocation takes, a bit for each. `subcarriers` is 0 for all four.
inline int
PartsOf(int firstSubcarrier, int subcarriers)
{
    const int parts =
        subcarriers == 0 ? 4 : AllocatedSubcarriers(subcarriers) / SUBCARRIERS_PER_PART;
    return ((1 << parts) - 1) << firstSubcarrier / SUBCARRIERS_PER_PART;
}

} // namespace ns3::mtc

#endif // MTC_SUB_PRB_H

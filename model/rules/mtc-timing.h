// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIMING_H
#define MTC_TIMING_H

#include "mtc-cell-rules.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

/// What a DCI tells a UE.
struct Grant
{
    Mask prbs{0};
    Direction direction{DOWNLINK};
    int process{0};
    uint32_t block{0}; ///< Counts a flow's transport blocks, in place of the new data indicator
    int controlRepetitions{1};
    int dataRepetitions{1};
    int tbsBits{0};
    int modulation{2}; ///< Bits per symbol
    int dmrsShift{0};  ///< Moves the PHICH
};

/// The subframes of one exchange. Each end works it out for itself.
struct Timeline
{
    Bundle control;
    Bundle data; ///< Empty if every subframe was dropped
    Bundle ack;
};

/// The first subframe from `from` on in which a control bundle of that length may start.
Subframe NextControlStart(const UeConfig& ue, int repetitions, Subframe from);

/// The exchange that follows from a grant whose control bundle starts at `controlStart`.
Timeline PlanTimeline(const UeConfig& ue, const Grant& grant, Subframe controlStart);

/// The resource elements that a PDSCH would have; none if it would meet a copy that it must avoid.
double PdschRoom(const UeConfig& ue, const Bundle& data, Mask prbs);

/// The UE's next scheduling request that starts at or after `from`.
Bundle NextRequest(const UeConfig& ue, Subframe from);

} // namespace ns3::mtc

#endif // MTC_TIMING_H

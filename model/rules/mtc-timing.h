// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIMING_H
#define MTC_TIMING_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

/// The subframes of one exchange. Each end works it out for itself. Any part may be empty.
struct Timeline
{
    Bundle control;
    Bundle controlAck; ///< On the PUCCH
    Bundle data;
    Subframe dataEnd{0}; ///< The last subframe that the UE keeps for the data
    Bundle ack;

    Subframe End() const
    {
        return !ack.Empty() ? ack.Last() : !data.Empty() ? dataEnd : controlAck.Last();
    }
};

/// The first subframe from `from` on in which a control bundle of that length may start.
Subframe NextControlStart(const UeConfig& ue, int repetitions, Subframe from);

/// The counts, up to the one sent, at whose ends a UE tries to decode a control bundle.
Counts Checkpoints(const UeConfig& ue, const Grant& grant);

Timeline PlanTimeline(const UeConfig& ue, const Grant& grant);

/// Where an uplink grant's data is acknowledged.
Footprint PhichFootprint(const UeConfig& ue, const Grant& grant, const Timeline& timeline);

/// The resource elements that a PDSCH would have; none if it would meet a copy that it must avoid.
double PdschElementsOf(const UeConfig& ue, const Grant& grant, const Footprint& data);

/// How many subframes of a PDSCH that failed a UE can be sure were its own, and keeps to combine.
int KeptRepetitions(const UeConfig& ue, const Grant& grant);

/// How many of the repetitions of a PUSCH are sent, and not lost to uplink gaps.
int SentRepetitions(const CeLevelConfig& coverage, int repetitions);

/// How long a UE waits for a grant that the eNB knows it needs: four turns of its control channel,
/// and no less than the shortest retxBSR-Timer of TS 36.331.
inline Subframe
RetxBsrTimer(const CeLevelConfig& coverage)
{
    return std::max<Subframe>(320, 4 * (coverage.controlPeriod + coverage.controlWindow));
}

/// How long a cell keeps a connection from random access that has work, but gets no grant.
inline Subframe
LinkTimeout(const CeLevelConfig& coverage)
{
    return coverage.scheme->inactivityTimer + 4 * RetxBsrTimer(coverage) +
           2 * coverage.scheme->drxCycle;
}

/// The UE's next scheduling request that starts at or after `from`.
Bundle NextSrOccasion(const UeConfig& ue, const SrConfig& sr, Subframe from);

} // namespace ns3::mtc

#endif // MTC_TIMING_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIMING_H
#define MTC_TIMING_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

/// The subframes of one exchange: a DCI, its data and their acknowledgements. The eNB and the UE
/// each work it out for themselves. Any part may be empty.
struct Timeline
{
    Bundle control;
    Bundle controlAck; ///< The acknowledgement of the DCI, on the PUCCH
    Bundle data;
    Subframe dataEnd{0}; ///< The last subframe that the UE sets aside for the data
    Bundle ack;
    /// From the first subframe of data to the last, over all blocks of the DCI. It is empty unless
    /// the DCI has several.
    Span allBlocks;

    Subframe End() const
    {
        return !ack.Empty()          ? ack.Last()
               : !data.Empty()       ? dataEnd
               : !controlAck.Empty() ? controlAck.Last()
                                     : control.Last();
    }
};

/// The first subframe from `from` on in which a DCI with that number of repetitions may start.
Subframe NextControlStart(const UeConfig& ue,
                          int repetitions,
                          Subframe from,
                          SearchSpace space = SearchSpace::Own);

/// The first subframe of the latest search space that has begun by subframe `t`.
Subframe SearchSpaceStart(const UeConfig& ue, SearchSpace space, Subframe t);

/// The numbers of repetitions, up to the one sent, after which a UE tries to decode a DCI.
Counts Checkpoints(const UeConfig& ue, const Grant& grant);

/// The subframes of the exchange that `grant` starts.
Timeline PlanTimeline(const UeConfig& ue, const Grant& grant);

/// The PHICH resources on which the PUSCH of an uplink grant is acknowledged.
Footprint PhichFootprint(const UeConfig& ue, const Grant& grant, const Timeline& timeline);

/// The resource elements that a PDSCH would have; 0 if it overlaps a PBCH copy that it must avoid.
double PdschElementsOf(const UeConfig& ue, const Grant& grant, const Footprint& data);

/// How many repetitions of an undecoded PDSCH the UE keeps for soft combining: those that it can be
/// sure were sent to it.
int KeptRepetitions(const UeConfig& ue, const Grant& grant);

/// How many of the repetitions of a PUSCH are sent, and not lost to uplink gaps.
int SentRepetitions(const CeLevelConfig& coverage, int repetitions);

/// The shortest retxBSR-Timer of TS 36.331 that lasts `wanted` subframes, or else the longest.
inline Subframe
StandardRetxBsrTimer(Subframe wanted)
{
    return StandardValueFor({320, 640, 1280, 2560, 5120, 10240}, wanted);
}

/// How long a UE waits for a grant after it has reported data: four times the period plus the
/// length of its search space, and no less than the shortest retxBSR-Timer of TS 36.331. LTE-M
/// rounds that up to one of the standard's values.
inline Subframe
RetxBsrTimer(const CeLevelConfig& coverage)
{
    const Subframe wanted =
        std::max<Subframe>(320, 4 * (coverage.controlPeriod + coverage.controlWindow));
    return coverage.mode == CeMode::None ? wanted : StandardRetxBsrTimer(wanted);
}

/// How long the eNB keeps a connection from random access that has data waiting but gets no grant.
inline Subframe
LinkTimeout(const CeLevelConfig& coverage)
{
    return coverage.scheme->inactivityTimer + 4 * RetxBsrTimer(coverage) +
           2 * coverage.scheme->drxCycle;
}

/// Whether the eNB grants the STATUS PDU that it has polled for without a scheduling request.
inline bool
GrantsStatusUnasked(const Settings& scheme)
{
    return scheme.rlcStatus && !scheme.HasConfiguredGrants();
}

/// The subframes from the end of an RRC message until the UE takes a grant for its answer
/// (TS 36.331 11.2). A reconfiguration comes with the activation of security.
inline int
RrcProcessingDelay(RrcMessage message)
{
    return message == RrcMessage::Reconfiguration ? 20 : 15;
}

/// The subframes of the UE's next scheduling request that starts at or after `from`.
Bundle NextSrOccasion(const UeConfig& ue, const SrConfig& sr, Subframe from);

} // namespace ns3::mtc

#endif // MTC_TIMING_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-timing.h"

#include "mtc-multi-tb.h"
#include "mtc-sub-prb.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Subframes from the end of a DCI's acknowledgement to the data.
constexpr int AFTER_CONTROL_ACK = 4;

/// A long PUSCH has a gap of 40 subframes after every 256, and the subframes of the gap count as
/// repetitions (TS 36.211 5.3.4).
constexpr int SUBFRAMES_BEFORE_GAP = 256;
constexpr int UPLINK_GAP = 40;

Subframe
NextControlOccasion(const UeConfig& ue, Subframe from, SearchSpace space = SearchSpace::Own)
{
    const int offset = ue.Scheme().controlOffset;
    return NextOccasion(from,
                        ue.coverage->In(space).controlPeriod,
                        offset == PER_UE ? ue.rnti : offset);
}

Subframe
WindowEnd(const CeLevelConfig& c, Subframe occasion)
{
    return c.usableForControl.Next(occasion, c.controlCounts.back() - 1);
}

/// The subframe in which the DCI would end if it had Rmax repetitions.
Subframe
LatestControlEnd(const UeConfig& ue, const Bundle& control)
{
    // If search spaces overlap, the UE assumes the last one that the DCI can belong to.
    return std::max(
        WindowEnd(*ue.coverage, SearchSpaceStart(ue, SearchSpace::Own, control.First())),
        control.Last());
}

/// The subframe n that the rest of an exchange is timed from.
Subframe
ControlEnd(const UeConfig& ue, const Grant& grant, const Bundle& control)
{
    const Settings& s = ue.Scheme();
    const bool followsEnd = grant.kind != Grant::DATA || s.dataTiming == DataTiming::AfterControl ||
                            s.dataTiming == DataTiming::AfterControlAck;
    const bool atLargest = s.repetitionIndication == RepetitionIndication::AssumeMaximum ||
                           (!followsEnd && !KnowsCount(*ue.coverage));
    return atLargest ? LatestControlEnd(ue, control) : control.Last();
}

Subframe
DataStart(const UeConfig& ue, Direction direction, const Timeline& timeline, Subframe n)
{
    const Settings& s = ue.Scheme();
    const Subframe first = timeline.control.First();
    const Subframe earliest =
        direction == UPLINK ? Answer(ue.cell->carrier.frame.puschDelays, n, s.puschDelay) : first;
    switch (s.dataTiming)
    {
    case DataTiming::FromControlStart:
        return std::max(earliest, first + ue.coverage->dataStartOffset);
    case DataTiming::WithControl:
        return earliest;
    case DataTiming::AfterControlAck:
        return std::max(earliest, timeline.controlAck.Last() + AFTER_CONTROL_ACK);
    case DataTiming::Periodic:
        return NextOccasion(std::max({earliest, first + ue.coverage->dataStartOffset, n + 1}),
                            ue.coverage->dataPeriod,
                            s.dataOffset);
    case DataTiming::AfterControl:
    default:
        // After an MPDCCH the delay counts valid subframes (TS 36.213 7.1.11).
        return direction == UPLINK ? earliest
               : s.UsesMpdcch()    ? ue.coverage->usable[DOWNLINK].Next(n + 1, s.pdschDelay - 1)
                                   : n + s.pdschDelay;
    }
}

/// The `count` subframes of data from `start`, or as many as there are before it is aborted.
Bundle
TakeData(const UeConfig& ue, const Grant& grant, const Usable& usable, Subframe start, int count)
{
    const Settings& s = ue.Scheme();
    const bool yields =
        grant.direction == DOWNLINK && grant.controlRepetitions > 0 && s.YieldsToControl();
    const bool retunes = s.hoppingInterval > 0 && s.retuneSubframes > 0;
    if (!yields && !retunes)
    {
        return usable.Take(start, count);
    }
    const bool aborts = yields && s.controlDataCollision == ControlDataCollision::AbortData;
    constexpr int LONGEST_PAUSE = 100000;
    Bundle data;
    Subframe occasion = yields ? NextControlOccasion(ue, grant.start + 1) : NEVER;
    for (Subframe t = usable.Next(start); count > 0; t = usable.Next(t + 1))
    {
        if (t - (data.Empty() ? start : data.Last()) > LONGEST_PAUSE)
        {
            return {};
        }
        if (aborts && t >= occasion && !data.Empty())
        {
            break;
        }
        while (t >= occasion && t > WindowEnd(*ue.coverage, occasion))
        {
            occasion += ue.coverage->controlPeriod;
        }
        if (t < occasion &&
            !(retunes && t % (s.hoppingInterval + s.retuneSubframes) >= s.hoppingInterval))
        {
            data.Append({t, t});
            --count;
        }
    }
    return data;
}

} // namespace

Subframe
SearchSpaceStart(const UeConfig& ue, SearchSpace space, Subframe t)
{
    return std::max<Subframe>(NextControlOccasion(ue, t + 1, space) -
                                  ue.coverage->In(space).controlPeriod,
                              0);
}

Subframe
NextControlStart(const UeConfig& ue, int repetitions, Subframe from, SearchSpace space)
{
    const CeLevelConfig& c = ue.coverage->In(space);
    const Usable& usable = c.usableForControl;
    const int64_t lastStart = (c.controlCounts.back() / repetitions - 1) * repetitions;

    // Search spaces overlap when the period is short, so an earlier one may give a later start.
    const Subframe earliest = usable.Next(from);
    Subframe best = NEVER;
    Subframe occasion =
        NextControlOccasion(ue, std::max<Subframe>(from - c.controlWindow + 1, 0), space);
    for (; occasion < best && best > earliest; occasion += c.controlPeriod)
    {
        const int64_t passed = std::max<int64_t>(usable.Before(from) - usable.Before(occasion), 0);
        const int64_t skip = (passed + repetitions - 1) / repetitions * repetitions;
        if (skip <= lastStart)
        {
            best = std::min(best, usable.Next(occasion, skip));
        }
    }
    return best;
}

Counts
Checkpoints(const UeConfig& ue, const Grant& grant)
{
    Counts counts;
    for (int count : ue.coverage->In(grant.space).controlCounts)
    {
        if (count == grant.controlRepetitions ||
            (count < grant.controlRepetitions &&
             NextControlStart(ue, count, grant.start, grant.space) == grant.start))
        {
            counts.push_back(count);
        }
    }
    return counts;
}

Timeline
PlanTimeline(const UeConfig& ue, const Grant& grant)
{
    const CeLevelConfig& c = *ue.coverage;
    const Settings& s = ue.Scheme();
    const bool downlink = grant.direction == DOWNLINK;
    const FramePattern& frame = ue.cell->carrier.frame;
    Timeline timeline;
    Subframe n = grant.start;
    Subframe dataStart = grant.start;
    if (grant.controlRepetitions > 0)
    {
        timeline.control = c.usableForControl.Take(grant.start, grant.controlRepetitions);
        if (grant.IsFeedback())
        {
            return timeline;
        }
        n = ControlEnd(ue, grant, timeline.control);
        if (grant.kind != Grant::DATA || s.dataTiming == DataTiming::AfterControlAck)
        {
            timeline.controlAck =
                c.usable[UPLINK].Take(Answer(frame.ackDelays, n, s.ackDelay), ue.ackRepetitions);
        }
        if (grant.kind != Grant::DATA)
        {
            return timeline;
        }
        dataStart =
            grant.dataDelay > 0 ? n + grant.dataDelay : DataStart(ue, grant.direction, timeline, n);
    }

    const bool atCentre = downlink && (grant.prbs & ue.cell->carrier.centre) != 0;
    const Usable& usable = atCentre && s.pbchCollision == PbchCollision::Postpone
                               ? c.usableAtCentre
                               : c.usable[grant.direction];
    timeline.data = TakeData(ue,
                             grant,
                             usable,
                             dataStart,
                             grant.blocks * BlockSubframes(grant.subPrb, grant.dataRepetitions));
    const bool assumesLargest = downlink && s.dataIndication == DataIndication::AssumeMaximum &&
                                grant.controlRepetitions > 0;
    const Bundle& kept = assumesLargest
                             ? TakeData(ue, grant, usable, dataStart, c.dataCounts.back())
                             : timeline.data;
    if (kept.Empty())
    {
        return {};
    }
    timeline.dataEnd = kept.Last();
    if (atCentre && s.pbchCollision == PbchCollision::Drop)
    {
        timeline.data = timeline.data.Where([&](Subframe t) { return c.usableAtCentre.Has(t); });
    }

    if (downlink && s.specialSubframeRule == SpecialSubframeRule::Puncture)
    {
        timeline.data = timeline.data.Where([&](Subframe t) { return c.filled.Has(t); });
    }
    if (!downlink && c.hasUplinkGaps && timeline.data.Extent().Length() > SUBFRAMES_BEFORE_GAP)
    {
        timeline.data = timeline.data.Where([first = timeline.data.First()](Subframe t) {
            return (t - first) % (SUBFRAMES_BEFORE_GAP + UPLINK_GAP) < SUBFRAMES_BEFORE_GAP;
        });
    }
    if (grant.blocks > 1)
    {
        KeepOneBlock(ue, grant, dataStart, timeline);
        return timeline;
    }
    if (downlink ? c.common != SearchSpace::Own : c.mode != CeMode::None)
    {
        return timeline; // LTE-M has no PHICH.
    }

    // Data that ends before its DCI cannot be acknowledged until the DCI is decoded.
    const Delays& delays =
        downlink ? ue.cell->aggregation.AckDelays(grant.carrier) : frame.phichDelays;
    Subframe ackStart = std::max(Answer(delays,
                                        std::max(timeline.dataEnd, n),
                                        grant.ackDelay > 0 ? grant.ackDelay : s.ackDelay),
                                 grant.start + s.ackStartOffset);
    if (s.ackPeriod > 0)
    {
        ackStart = NextOccasion(ackStart, s.ackPeriod, s.ackOffset);
    }
    timeline.ack =
        (downlink ? c.usable[UPLINK] : c.usableForPhich).Take(ackStart, ue.ackRepetitions);
    return timeline;
}

Footprint
PhichFootprint(const UeConfig& ue, const Grant& grant, const Timeline& timeline)
{
    // TDD configuration 0 acknowledges subframes 4 and 9 on separate PHICH groups (TS 36.213
    // 9.1.2).
    const bool secondSet =
        !ue.IsCe() && ue.cell->settings.tddConfig == 0 && timeline.dataEnd % 5 == 4;
    return SpreadUnit(timeline.ack,
                      Grid::Phich,
                      ue.cell->carrier.PhichUnit(LowestOf(grant.prbs), grant.dmrsShift, secondSet));
}

double
PdschElementsOf(const UeConfig& ue, const Grant& grant, const Footprint& data)
{
    const Carrier& carrier = DataCarrier(ue, grant);
    double all = 0;
    double copies = 0;
    for (const Segment& segment : data)
    {
        const Mask prbs = MaskOf(segment.firstUnit, segment.units);
        if ((prbs & carrier.centre) == 0 && !carrier.frame.IsTdd())
        {
            all += double(segment.span.Length()) * segment.units * carrier.elementsPerPrb;
            continue;
        }
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            all += carrier.PdschElements(t, prbs);
            copies += carrier.PbchCopyElements(t, prbs);
        }
    }
    switch (ue.Scheme().pbchCollision)
    {
    case PbchCollision::Avoid:
        return copies > 0 ? 0 : all;
    case PbchCollision::RateMatch:
        return all - copies;
    default:
        return all;
    }
}

int
KeptRepetitions(const UeConfig& ue, const Grant& grant)
{
    const Settings& s = ue.Scheme();
    if (grant.controlRepetitions == 0)
    {
        return 0; // Without a DCI, the PDSCH may have been for any UE that shares the occasion.
    }
    const int announced = s.dataIndication == DataIndication::Dci ? grant.dataRepetitions
                                                                  : ue.coverage->dataCounts.front();
    return s.StopsEarly() ? std::clamp(s.minRepetitions, 0, announced) : announced;
}

int
SentRepetitions(const CeLevelConfig& coverage, int repetitions)
{
    constexpr int CYCLE = SUBFRAMES_BEFORE_GAP + UPLINK_GAP;
    return coverage.hasUplinkGaps ? repetitions / CYCLE * SUBFRAMES_BEFORE_GAP +
                                        std::min(repetitions % CYCLE, SUBFRAMES_BEFORE_GAP)
                                  : repetitions;
}

Bundle
NextSrOccasion(const UeConfig& ue, const SrConfig& sr, Subframe from)
{
    return ue.coverage->usable[UPLINK].Take(NextOccasion(from, sr.period, sr.offset),
                                            ue.ackRepetitions);
}

} // namespace ns3::mtc

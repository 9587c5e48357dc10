// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-timing.h"

#include <algorithm>

namespace ns3::mtc
{

Subframe
NextControlStart(const UeConfig& ue, int repetitions, Subframe from)
{
    const Coverage& c = *ue.coverage;
    const Usable& usable = c.usable[DOWNLINK];
    const int cellOffset = ue.cell->settings.controlOffset;
    const int offset = (cellOffset == PER_UE ? ue.rnti : cellOffset) % c.controlPeriod;
    const int64_t lastStart = (c.controlCounts.back() / repetitions - 1) * repetitions;

    // Windows overlap when the period is short, so an earlier occasion may give a later start.
    const Subframe earliest = usable.Next(from);
    Subframe best = NEVER;
    Subframe occasion =
        NextOccasion(std::max<Subframe>(from - c.controlWindow + 1, 0), c.controlPeriod, offset);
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

Timeline
PlanTimeline(const UeConfig& ue, const Grant& grant, Subframe controlStart)
{
    const Coverage& c = *ue.coverage;
    const bool downlink = grant.direction == DOWNLINK;
    const bool atCentre = downlink && (grant.prbs & ue.cell->carrier.centre) != 0;
    Timeline timeline;
    timeline.control = c.usable[DOWNLINK].Take(controlStart, grant.controlRepetitions);

    const bool postpones = atCentre && c.pbchCollision == PbchCollision::Postpone;
    timeline.data =
        (postpones ? c.usableAtCentre : c.usable[grant.direction])
            .Take(timeline.control.Last() + c.dataDelay[grant.direction], grant.dataRepetitions);
    const Span nominal = timeline.data.Extent();
    if (atCentre && c.pbchCollision == PbchCollision::Drop)
    {
        timeline.data = c.usableAtCentre.Within(nominal);
    }

    Subframe ackStart =
        std::max(nominal.last + c.ackDelay, timeline.control.First() + c.ackStartOffset);
    if (c.ackPeriod > 0)
    {
        ackStart = NextOccasion(ackStart, c.ackPeriod, c.ackOffset);
    }
    timeline.ack = c.usable[downlink ? UPLINK : DOWNLINK].Take(ackStart, ue.ackRepetitions);
    return timeline;
}

double
PdschRoom(const UeConfig& ue, const Bundle& data, Mask prbs)
{
    const Carrier& carrier = ue.cell->carrier;
    if ((prbs & carrier.centre) == 0)
    {
        return double(data.Count()) * CountOf(prbs) * carrier.elementsPerPrb;
    }
    double all = 0;
    double copies = 0;
    data.ForEach([&](Subframe t) {
        all += carrier.PdschElements(t, prbs);
        copies += carrier.PbchCopyElements(t, prbs);
    });
    switch (ue.coverage->pbchCollision)
    {
    case PbchCollision::Avoid:
        return copies > 0 ? 0 : all;
    case PbchCollision::RateMatch:
        return all - copies;
    default:
        return all;
    }
}

Bundle
NextRequest(const UeConfig& ue, Subframe from)
{
    return ue.coverage->usable[UPLINK].Take(
        NextOccasion(from, ue.request.period, ue.request.offset),
        ue.ackRepetitions);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

// The PUCCH resources that follow from the control channel elements of a grant.

#include "mtc-auditor-control.h"
#include "mtc-auditor-frame.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

int
UnitOf(int index, int spacing)
{
    const int perCover = 12 / spacing;
    return index / perCover * 12 + index % perCover * spacing + index / perCover % 3 % spacing;
}

/// The place of element `e` of the `m`-th of `size` subframes (TS 36.213 10.1.3.1).
int
InSet(const Log& log, int e, int m, int size)
{
    const auto border = [&](int c) { return std::max(0, log.settings.prbs * (12 * c - 4) / 36); };
    int c = 0;
    while (!(border(c) <= e && e < border(c + 1)))
    {
        ++c;
    }
    return (size - m - 1) * border(c) + m * border(c + 1) + e;
}

/// Grants across subframes add places of their own to the standard's sets.
bool
HasUsualSets(const Settings& s)
{
    return s.crossCarrier < CrossCarrier::CrossSubframe;
}

bool
IsNormalIndex(const Log& log, const MtcTransmission& grant, int c, const MtcTransmission& ack)
{
    const Settings& s = log.settings;
    const int index = ack.pucchIndex;
    const std::vector<int> set = AnsweredIn(s, ack.span.first);
    const auto m =
        int(std::find(set.begin(), set.end(), ack.span.first - grant.span.first) - set.begin());
    const int inRegion = s.pucchSeparation == PucchSeparation::MirroredSwapped
                             ? s.pucchOffset - 1 - index
                             : index - s.pucchOffset;
    int place = inRegion;
    while (place >= 0 && InSet(log, place, m, int(set.size())) != inRegion)
    {
        --place;
    }
    if (grant.channel == PhyChannel::Pdcch)
    {
        return place == c;
    }
    switch (s.epdcchPucch)
    {
    case EpdcchPucch::AfterActualCces:
        return place == CcesIn(s, 0, grant.cfi, grant.span.first) + c;
    case EpdcchPucch::AfterMaximumCces:
        return place == log.cces[2] + c;
    case EpdcchPucch::SharedWithIndicator:
        return place >= std::max(c - 2, 0) && place <= c + 1;
    default:
        return s.epdcchPucchOffset != AUTO
                   ? index == s.epdcchPucchOffset + m * FewestElements(log, grant) + c
                   : place == log.cces[HighestCfi(s) - 1] + c;
    }
}

/// The indices of a CE UE's acknowledgement: the implied one, and the one that it overflows to.
std::pair<int, int>
CeIndices(const Log& log,
          const MtcTransmission& t,
          const MtcTransmission& grant,
          int c,
          Subframe answered,
          int shift)
{
    const Settings& s = log.SettingsOf(t);
    const Subframe due = Follows(s, 0, PhyChannel::Pucch, answered, 4);
    const std::vector<int> set = AnsweredIn(s, due);
    const auto m = int(std::find(set.begin(), set.end(), due - answered) - set.begin());
    if (s.pucchSeparation == PucchSeparation::Shared)
    {
        const int index = s.pucchOffset + InSet(log, c, m, int(set.size()));
        return {index, index};
    }
    std::set<int> counts;
    for (const Counts& level : s.ackRepetitions)
    {
        counts.insert(level.begin(), level.end());
    }
    const int elements = AllElements(log, grant, s.ceCfi);
    const bool byLevel = s.ccesPerPucch == BY_AGGREGATION;
    const int perIndex = byLevel ? grant.aggregation : s.ccesPerPucch;
    const int part = byLevel ? elements : (elements + perIndex - 1) / perIndex;
    const int margin = s.UsesMpdcch() ? 2 : 0;
    const int size =
        2 * margin +
        part * int(AnsweredIn(s, 2).size()); // No set is larger than that of subframe 2.
    const int before =
        s.pucchPerLevel
            ? int(std::distance(counts.begin(), std::prev(counts.upper_bound(t.repetitions))))
            : 0;
    const int rntis = s.repetitionIndication == RepetitionIndication::Rnti
                          ? int(s.controlRepetitions[t.ceLevel].size())
                          : 1;
    const bool given = s.pucchSeparation == PucchSeparation::Explicit;
    const int implied =
        before * size + (given ? t.rnti / rntis % size : m * part + c / perIndex + margin + shift);
    const int rest = s.pucchOverflow && !given
                         ? (s.pucchPerLevel ? int(counts.size()) : 1) * size + t.rnti / rntis % size
                         : implied;

    // A mirror's axis moves to the border of a cover if the spacings differ.
    const bool down = s.pucchSeparation == PucchSeparation::Mirrored;
    const double covers = s.pucchOffset * s.pucchDeltaShift / 12.0;
    const int axis =
        s.pucchDeltaShift == s.cePucchDeltaShift
            ? s.pucchOffset
            : int(down ? std::floor(covers) : std::ceil(covers)) * 12 / s.cePucchDeltaShift;
    const int start = s.cePucchOffset != AUTO ? s.cePucchOffset : axis;
    return down ? std::pair(axis - 1 - implied, axis - 1 - rest)
                : std::pair(start + implied, start + rest);
}

/// The first element that a PDCCH or EPDCCH has, or would have, in its last announced subframe.
int
LastFirstElement(const Log& log, const MtcTransmission& t)
{
    const int first = *ElementsAt(log, t, t.span.last).begin();
    const CandidateRule rule = log.settings.candidateRule;
    if (!IsCe(t) || rule == CandidateRule::SameCces || rule == CandidateRule::FixedHash)
    {
        return first;
    }
    const int places = FewestElements(log, t) / t.aggregation;
    const int64_t moved =
        HashAt(t.rnti, AnnouncedSubframes(log, t).back()) - HashAt(t.rnti, t.span.last);
    return t.aggregation * int((first / t.aggregation + moved % places + places) % places);
}

void
AuditResource(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    const bool ceSide =
        IsCe(t) && t.content != Content::Sr && s.pucchSeparation != PucchSeparation::Shared;
    const int spacing = ceSide ? s.cePucchDeltaShift : s.pucchDeltaShift;
    const int unit = t.occupancy[0].firstUnit;
    faults.Unless(unit == UnitOf(t.pucchIndex, spacing), t, "PUCCH not where its index lies");
    faults.Unless((unit <= UnitOf(s.srResources - 1, s.pucchDeltaShift)) ==
                      (t.content == Content::Sr),
                  t,
                  "in the wrong region");

    const MtcTransmission* cause = log.Find(t.causeId);
    const MtcTransmission* grant = cause && !IsGrant(*cause) ? log.Find(cause->causeId) : cause;
    if (!grant || Misjudged(*grant) || (IsCe(t) && log.ownPucchOffsets) || grant->carrier > 0 ||
        !HasUsualSets(s))
    {
        return;
    }
    const int c = grant->channel == PhyChannel::Mpdcch
                      ? EcceInNarrowband(log, grant->occupancy.back())
                      : LastFirstElement(log, *grant);
    if (!IsCe(t))
    {
        faults.Unless(IsNormalIndex(log, *grant, c, t), t, "not the implied PUCCH index");
        return;
    }
    const Plan plan(log, t);
    const Subframe answered =
        cause == grant ? plan.Walk(PhyChannel::Pdcch, StartOf(*grant), grant->repetitions).back()
                       : plan.DataEnd(grant, *cause);
    auto [implied, rest] = CeIndices(log, t, *grant, c, answered, 0);
    for (int shift : {-1, -2, 2}) // TS 36.213 Table 10.1.2.1-1
    {
        const auto shifted = CeIndices(log, t, *grant, c, answered, shift);
        if (s.UsesMpdcch() && shifted.first == t.pucchIndex)
        {
            std::tie(implied, rest) = shifted;
        }
    }
    int64_t sent = 0;
    for (const Segment& segment : t.occupancy)
    {
        for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
        {
            faults.Unless(segment.firstUnit ==
                              UnitOf(sent++ < grant->repetitions ? implied : rest, spacing),
                          t,
                          "not the implied PUCCH index");
        }
    }
}

} // namespace

void
AuditPucch(const Log& log, Faults& faults)
{
    for (const MtcTransmission& t : log.transmissions)
    {
        if (t.channel == PhyChannel::Pucch && !t.occupancy.empty())
        {
            AuditResource(log, t, faults);
        }
    }
}

} // namespace ns3::mtc::test

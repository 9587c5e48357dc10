// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-search-space.h"

#include "mtc-epdcch.h"
#include "mtc-mpdcch.h"
#include "mtc-narrowbands.h"
#include "mtc-reserved.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The first CCE or ECCE of the candidate that lies `step` places after the hash value Y.
int
FirstAt(uint16_t rnti, Subframe t, int aggregation, int elements, int step)
{
    // Y is multiplied by 39827, modulo 65537, in each subframe of a frame.
    static constexpr auto POWERS = [] {
        std::array<uint64_t, 10> powers{39827};
        for (size_t k = 1; k < powers.size(); ++k)
        {
            powers[k] = powers[k - 1] * 39827 % 65537;
        }
        return powers;
    }();
    const auto y = int(rnti * POWERS[t % 10] % 65537);
    return aggregation * ((y + step) % (elements / aggregation));
}

/// The fewest CCEs or ECCEs that a subframe of the bundle has.
int
Elements(const UeConfig& ue, const Grant& grant, const Bundle& control)
{
    if (grant.onEpdcch)
    {
        return ECCES_PER_PRB * CountOf(ue.epdcchSet);
    }
    const Carrier& carrier = ue.cell->At(grant.cfi, ControlCarrier(ue, grant));
    int fewest = carrier.cces;
    if (fewest > carrier.fewestCces)
    {
        control.ForEach([&](Subframe t) { fewest = std::min(fewest, carrier.Cces(t)); });
    }
    return fewest;
}

/// How many numbers of repetitions divide the candidates among themselves. It is 1 unless the
/// candidate indicates the number of repetitions.
int
CandidateGroups(const UeConfig& ue)
{
    return ue.Scheme().repetitionIndication == RepetitionIndication::SearchSpace
               ? int(ue.coverage->controlCounts.size())
               : 1;
}

/// How many of the smallest numbers of repetitions get no candidate, at an aggregation level that
/// has too few.
int
GroupsWithoutCandidate(const UeConfig& ue, int candidates)
{
    return std::max(CandidateGroups(ue) - candidates, 0);
}

/// Whether the DCI is in the common search space, the first 16 CCEs (TS 36.213 9.1.1). A cell too
/// small for aggregation level 4 has none.
bool
IsOnCommonCces(const UeConfig& ue, const Grant& grant)
{
    return (ue.coverage->common != SearchSpace::Own || grant.space == SearchSpace::Common) &&
           !grant.onEpdcch && ue.coverage->maxAggregation[0] >= 4;
}

/// Adds ECCEs of the UE's EPDCCH set, wherever that lies during `span`.
void
AppendHoppedEcces(Footprint& footprint, const UeConfig& ue, Span span, int first, int count)
{
    if (!ue.Scheme().EpdcchHops())
    {
        AppendEcces(footprint, span, ue.epdcchSet, first, count);
        return;
    }
    for (Subframe t = span.first; t <= span.last;)
    {
        const Subframe next = NextOccasion(t + 1, ue.Scheme().hoppingInterval, 0);
        AppendEcces(footprint,
                    {t, std::min(next - 1, span.last)},
                    EpdcchSetAt(*ue.cell, ue.epdcchSet, t),
                    first,
                    count);
        t = next;
    }
}

/// The ECCEs of a candidate, in the UE's narrowband wherever that has hopped to.
Footprint
MpdcchFootprint(const UeConfig& ue,
                const Grant& grant,
                const Bundle& control,
                int aggregation,
                int number)
{
    const auto counts =
        MpdcchCandidates(*ue.coverage, grant.space, grant.controlRepetitions, aggregation);
    const bool inSecond = number >= counts[0];
    const int elements = std::max(inSecond ? 16 : 8, aggregation);
    const int step = (number - inSecond * counts[0]) * elements / (aggregation * counts[inSecond]);
    const uint16_t rnti =
        grant.space == SearchSpace::Own ? ControlRnti(ue, grant.controlRepetitions) : 0;
    const int first =
        8 * inSecond +
        FirstAt(rnti,
                ue.Scheme().candidateRule == CandidateRule::FixedHash ? 0 : control.First(),
                aggregation,
                elements,
                step);
    // The common search spaces are always distributed (TS 36.213 9.1.5).
    const bool isDistributed = grant.space != SearchSpace::Own ||
                               ue.cell->settings.epdcchMapping == EpdcchMapping::Distributed;
    Footprint footprint = HoppedMpdcch(ue, grant.space, control);
    for (Segment& segment : footprint)
    {
        segment = MpdcchSegment(segment.span, segment.firstUnit, first, aggregation, isDistributed);
    }
    if (ue.reserved)
    {
        ue.reserved->Puncture(footprint);
    }
    return footprint;
}

int
CandidatesAmong(const UeConfig& ue, const Grant& grant, int aggregation, int elements)
{
    const CeLevelConfig& c = *ue.coverage;
    const bool onEpdcch = grant.onEpdcch;
    if (c.mode != CeMode::None)
    {
        const auto counts = MpdcchCandidates(c, grant.space, grant.controlRepetitions, aggregation);
        return counts[0] + counts[1];
    }
    if (IsOnCommonCces(ue, grant))
    {
        return (aggregation == 4 || aggregation == 8) && aggregation <= c.maxAggregation[0]
                   ? std::min(elements, 16) / aggregation
                   : 0;
    }
    const auto& counts = c.candidates[size_t(ue.monitoring)][onEpdcch];
    // Levels 12 and 24 are for the EPDCCH of CE UEs only.
    const int usual = aggregation % 3 == 0 ? (ue.IsCe() && onEpdcch ? 24 / aggregation : 0)
                                           : counts[__builtin_ctz(aggregation)];
    if (usual == 0 || aggregation > c.maxAggregation[onEpdcch])
    {
        return 0;
    }
    // Each number of repetitions gets a candidate, even if that makes more candidates than usual.
    return std::min(std::max(ue.Scheme().candidateRule == CandidateRule::FirstCandidate ? 1 : usual,
                             CandidateGroups(ue)),
                    elements / aggregation);
}

} // namespace

std::vector<int>
CandidateCounts(const Settings& s, ControlMonitoring monitoring, bool onEpdcch)
{
    std::vector<int> counts = onEpdcch ? s.epdcchCandidates : s.pdcchCandidates;
    if (monitoring == (onEpdcch ? ControlMonitoring::Pdcch : ControlMonitoring::Epdcch))
    {
        counts.clear();
    }
    else if (counts.empty() && monitoring == ControlMonitoring::Both)
    {
        counts = {3, 3, 1, 1};
    }
    else if (counts.empty())
    {
        // TS 36.213 Tables 9.1.1-1 and 9.1.4-1b.
        const int prbs = EpdcchSize(s);
        counts = !onEpdcch  ? Counts{6, 6, 2, 2}
                 : prbs < 4 ? Counts{8, 4, 2, 1}
                 : prbs < 8 ? Counts{4, 5, 4, 2, 1}
                            : Counts{4, 4, 4, 2, 2};
    }
    counts.resize(5);
    return counts;
}

int
CandidateCount(const UeConfig& ue, const Grant& grant, int aggregation)
{
    const Carrier& carrier = ue.cell->At(ue.coverage->cfi);
    const int elements = grant.onEpdcch ? ECCES_PER_PRB * CountOf(ue.epdcchSet) : carrier.cces;
    if (CandidateGroups(ue) > 1)
    {
        // A number of repetitions needs a candidate in the subframe with the fewest CCEs too.
        const int fewest =
            CandidatesAmong(ue, grant, aggregation, grant.onEpdcch ? elements : carrier.fewestCces);
        if (IndexOf(ue.coverage->controlCounts, grant.controlRepetitions) <
            GroupsWithoutCandidate(ue, fewest))
        {
            return 0;
        }
    }
    return CandidatesAmong(ue, grant, aggregation, elements);
}

int
BlindDecodesPerCount(const UeConfig& ue)
{
    int candidates = 0;
    for (int aggregation : AGGREGATIONS)
    {
        for (bool onEpdcch : {false, true})
        {
            Grant grant;
            grant.onEpdcch = onEpdcch;
            grant.controlRepetitions =
                CandidateGroups(ue) > 1 ? ue.coverage->controlCounts.back() : 1;
            candidates += ue.Monitors(onEpdcch) ? CandidateCount(ue, grant, aggregation) : 0;
        }
    }
    if (!ue.IsCe())
    {
        Grant grant;
        grant.space = SearchSpace::Common;
        candidates += CandidateCount(ue, grant, 4) + CandidateCount(ue, grant, 8);
    }
    const RepetitionIndication way = ue.Scheme().repetitionIndication;
    const int counts = int(ue.coverage->controlCounts.size());
    const bool twoSizes = !ue.IsCe() || (way == RepetitionIndication::DciSize && counts > 1);
    return candidates * (way == RepetitionIndication::Signature ? counts : twoSizes ? 2 : 1);
}

Candidates
CandidateNumbers(const UeConfig& ue, const Grant& grant, const Bundle& control, int aggregation)
{
    const int count = CandidatesAmong(ue, grant, aggregation, Elements(ue, grant, control));
    const int groups = CandidateGroups(ue) - GroupsWithoutCandidate(ue, count);
    const int group = IndexOf(ue.coverage->controlCounts, grant.controlRepetitions) -
                      GroupsWithoutCandidate(ue, count);
    if (count == 0 || (CandidateGroups(ue) > 1 && group < 0))
    {
        return {};
    }
    const Subframe turn =
        ue.Scheme().searchSpaceSplit == SearchSpaceSplit::Alternating ? grant.start : 0;
    Candidates numbers;
    for (int number = int((group + turn) % groups); number < count; number += groups)
    {
        numbers.push_back(number);
    }
    return numbers;
}

Footprint
ControlFootprint(const UeConfig& ue,
                 const Grant& grant,
                 const Bundle& control,
                 int aggregation,
                 int number)
{
    if (ue.coverage->mode != CeMode::None)
    {
        return MpdcchFootprint(ue, grant, control, aggregation, number);
    }
    const uint16_t rnti = IsOnCommonCces(ue, grant) ? 0 : ControlRnti(ue, grant.controlRepetitions);
    const int elements = Elements(ue, grant, control);
    const int count = CandidatesAmong(ue, grant, aggregation, elements);
    const int carrierField = grant.carrier - ControlCarrier(ue, grant);
    // EPDCCH candidates are spread evenly over the set (TS 36.213 9.1.4).
    const int step = grant.onEpdcch ? number * elements / (aggregation * count) + carrierField
                                    : number + count * carrierField;
    Footprint footprint;
    const auto add = [&](Span span, Subframe hashed) {
        const int first = FirstAt(rnti, hashed, aggregation, elements, step);
        grant.onEpdcch ? AppendHoppedEcces(footprint, ue, span, first, aggregation)
                       : Extend(footprint, {span, Grid::Cce, first, aggregation});
    };
    const CandidateRule rule = ue.Scheme().candidateRule;
    if (rule == CandidateRule::SameIndex || rule == CandidateRule::FirstCandidate)
    {
        control.ForEach([&](Subframe t) { add({t, t}, t); });
        return footprint;
    }
    for (Span run : control.Runs())
    {
        add(run, rule == CandidateRule::SameCces ? control.First() : 0);
    }
    return footprint;
}

} // namespace ns3::mtc

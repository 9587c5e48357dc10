// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

int
FirstCce(uint16_t rnti, Subframe t, int aggregation, int cces, int number)
{
    uint64_t y = rnti;
    for (int k = 0; k <= t % 10; ++k)
    {
        y = 39827 * y % 65537;
    }
    return aggregation * int((y + number) % (cces / aggregation));
}

int
CandidateCount(int aggregation, int cces)
{
    return std::min(aggregation <= 2 ? 6 : 2, cces / aggregation);
}

} // namespace

Candidates
SearchSpace(uint16_t rnti, Subframe t, int aggregation, int cces)
{
    Candidates candidates;
    for (int number = 0; number < CandidateCount(aggregation, cces); ++number)
    {
        candidates.push_back(FirstCce(rnti, t, aggregation, cces, number));
    }
    return candidates;
}

Candidates
CandidateNumbers(const UeConfig& ue, const Grant& grant, int aggregation)
{
    const Settings& s = ue.Scheme();
    const Counts& counts = ue.coverage->controlCounts;
    const int usual = s.candidateRule == CandidateRule::FirstCandidate
                          ? 1
                          : CandidateCount(aggregation, ue.cell->carrier.cces);
    // The counts share out the candidates, and each gets one even if that takes more than usual.
    const int owners =
        s.repetitionIndication == RepetitionIndication::SearchSpace ? int(counts.size()) : 1;
    const Subframe turn = s.searchSpaceSplit == SearchSpaceSplit::Alternating ? grant.start : 0;
    Candidates numbers;
    for (int number = int((IndexOf(counts, grant.controlRepetitions) + turn) % owners);
         number < std::max(usual, owners);
         number += owners)
    {
        numbers.push_back(number);
    }
    return numbers;
}

Footprint
ControlFootprint(const UeConfig& ue, const Bundle& control, int aggregation, int number)
{
    const CandidateRule rule = ue.Scheme().candidateRule;
    const uint16_t rnti = ControlRnti(ue, control.Count());
    const auto at = [&](Subframe t) {
        return FirstCce(rnti, t, aggregation, ue.cell->carrier.cces, number);
    };
    if (rule == CandidateRule::SameCces || rule == CandidateRule::FixedHash)
    {
        return Spread(
            control,
            Grid::Cce,
            MaskOf(at(rule == CandidateRule::SameCces ? control.First() : 0), aggregation));
    }
    Footprint footprint;
    control.ForEach([&](Subframe t) {
        Extend(footprint, {{t, t}, Grid::Cce, at(t), aggregation});
    });
    return footprint;
}

} // namespace ns3::mtc

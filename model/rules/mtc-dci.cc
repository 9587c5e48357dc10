// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-dci.h"

#include "mtc-presets.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Bits of a field that tells `choices` values apart.
int
FieldBits(size_t choices)
{
    return choices <= 1 ? 0 : 64 - __builtin_clzll(choices - 1);
}

/// Payload of DCI formats 0 and 1A, or of format 1, in FDD (TS 36.212 5.3.3.1).
int
LegacyBits(int prbs, bool format1)
{
    constexpr int SIZES[][3] =
        {{6, 21, 19}, {15, 22, 23}, {25, 25, 27}, {50, 27, 31}, {75, 27, 33}, {100, 28, 39}};
    return (*std::find_if(SIZES, std::end(SIZES), [=](auto row) {
        return row[0] == prbs;
    }))[1 + format1];
}

int
IndicationBits(const Coverage& c, int repetitions)
{
    const bool several = c.controlCounts.size() > 1;
    switch (c.scheme->repetitionIndication)
    {
    case RepetitionIndication::DciField:
        return FieldBits(c.controlCounts.size());
    case RepetitionIndication::NominalFlag:
        return several;
    case RepetitionIndication::DciSize:
        return several && repetitions == c.controlCounts.back() ? 2 : 0;
    default:
        return 0;
    }
}

} // namespace

int
IndexOf(const Counts& counts, int count)
{
    return int(std::lower_bound(counts.begin(), counts.end(), count) - counts.begin());
}

int
DciBits(const UeConfig& ue, Direction direction, int repetitions)
{
    const Coverage& c = *ue.coverage;
    const Settings& s = ue.Scheme();
    // A short DCI has the direction, the new data indicator and the process. The CRC is the
    // identity.
    const int base = s.grant == GrantScheme::Short
                         ? 2 + FieldBits(c.harqProcesses[direction])
                         : LegacyBits(ue.cell->carrier.prbs, !ue.IsCe() && direction == DOWNLINK);
    const bool namesLength = !LengthIsPreset(s, direction) &&
                             (direction == UPLINK || s.dataIndication == DataIndication::Dci);
    return base + IndicationBits(c, repetitions) +
           (namesLength ? FieldBits(c.dataCounts.size()) : 0) +
           (s.repetitionReport == RepetitionReport::Requested);
}

int
RntisPerUe(const Coverage& coverage)
{
    return coverage.scheme->repetitionIndication == RepetitionIndication::Rnti
               ? int(coverage.controlCounts.size())
               : 1;
}

uint16_t
ControlRnti(const UeConfig& ue, int repetitions)
{
    return ue.rnti +
           (RntisPerUe(*ue.coverage) > 1 ? IndexOf(ue.coverage->controlCounts, repetitions) : 0);
}

int
AssumedCount(const Coverage& coverage, int sent, int decodedAfter)
{
    const Counts& counts = coverage.controlCounts;
    switch (coverage.scheme->repetitionIndication)
    {
    case RepetitionIndication::NominalFlag: {
        const int set = coverage.scheme->nominalRepetitions;
        const size_t nominal = set == AUTO ? (counts.size() - 1) / 2 : IndexOf(counts, set);
        if (sent == counts[nominal])
        {
            return sent;
        }
        return decodedAfter != counts[nominal]
                   ? decodedAfter
                   : counts[nominal + 1 < counts.size() ? nominal + 1 : nominal - 1];
    }
    case RepetitionIndication::DciSize:
        return sent == counts.back() ? sent : decodedAfter;
    case RepetitionIndication::None:
        return decodedAfter;
    default:
        return sent;
    }
}

bool
KnowsCount(const Coverage& coverage)
{
    switch (coverage.scheme->repetitionIndication)
    {
    case RepetitionIndication::NominalFlag:
    case RepetitionIndication::DciSize:
        return coverage.controlCounts.size() <= 2;
    case RepetitionIndication::AssumeMaximum:
    case RepetitionIndication::None:
        return coverage.controlCounts.size() == 1;
    default:
        return true;
    }
}

int
BlindDecodesPerCount(const Coverage& coverage)
{
    const Settings& s = *coverage.scheme;
    int candidates = 0;
    for (int aggregation = 1; aggregation <= coverage.maxAggregation; aggregation *= 2)
    {
        candidates += s.candidateRule == CandidateRule::FirstCandidate ? 1
                      : aggregation <= 2                               ? 6
                                                                       : 2;
    }
    const int counts = int(coverage.controlCounts.size());
    const bool twoSizes = coverage.level == NO_LEVEL ||
                          (s.repetitionIndication == RepetitionIndication::DciSize && counts > 1);
    return candidates * (s.repetitionIndication == RepetitionIndication::Signature ? counts
                         : twoSizes                                                ? 2
                                                                                   : 1);
}

} // namespace ns3::mtc

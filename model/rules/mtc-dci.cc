// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-dci.h"

#include "mtc-mpdcch.h"
#include "mtc-presets.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Payload of DCI formats 0 and 1A, or of format 1 (TS 36.212 5.3.3.1).
int
LegacyBits(const Carrier& carrier, bool format1)
{
    constexpr int SIZES[][5] = {{6, 21, 19, 23, 22},
                                {15, 22, 23, 25, 27},
                                {25, 25, 27, 27, 30},
                                {50, 27, 31, 29, 34},
                                {75, 27, 33, 30, 36},
                                {100, 28, 39, 31, 42}};
    const auto* sizes =
        *std::find_if(SIZES, std::end(SIZES), [&](auto row) { return row[0] == carrier.prbs; });
    return sizes[1 + 2 * carrier.frame.IsTdd() + format1];
}

int
IndicationBits(const CeLevelConfig& c, int repetitions)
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

bool
HasPucchIndicator(const UeConfig& ue, bool onEpdcch)
{
    return ue.IsCe()
               ? ue.coverage->mode != CeMode::None
               : onEpdcch && ue.cell->settings.epdcchPucch == EpdcchPucch::SharedWithIndicator;
}

int
StartCfi(const UeConfig& ue, bool onEpdcch, int cfi)
{
    const Settings& s = ue.cell->settings;
    return onEpdcch && !ue.IsCe() && s.epdcchStart == EpdcchStart::Fixed ? s.FixedStartCfi() : cfi;
}

int
DataCfi(const UeConfig& ue, const Grant& grant)
{
    return ControlCarrier(ue, grant) == grant.carrier ? ControlCfi(ue, grant)
                                                      : ue.cell->settings.LargestCfi();
}

bool
NeedsPcfich(const UeConfig& ue, const Grant& grant)
{
    const Settings& s = ue.cell->settings;
    return !ue.IsCe() &&
           (!grant.onEpdcch || s.epdcchStart == EpdcchStart::AfterCfi ||
            (grant.direction == DOWNLINK && s.epdcchPucch == EpdcchPucch::AfterActualCces));
}

int
DciBits(const UeConfig& ue, Direction direction, int repetitions, bool onEpdcch, SearchSpace space)
{
    const CeLevelConfig& c = *ue.coverage;
    const Settings& s = ue.Scheme();
    if (c.mode != CeMode::None)
    {
        return MpdcchBits(ue, space);
    }
    if (space == SearchSpace::Common)
    {
        // A DCI in the common search space has no carrier indicator field.
        return LegacyBits(ue.cell->carrier, false);
    }
    // A short DCI has only the direction, the new data indicator and the HARQ process. Its CRC
    // identifies the UE.
    const int base = s.grant == GrantScheme::Short
                         ? 2 + FieldBits(c.harqProcesses[direction])
                         : LegacyBits(ue.cell->carrier, !ue.IsCe() && direction == DOWNLINK);
    const bool namesLength = !LengthIsPreset(s, direction) &&
                             (direction == UPLINK || s.dataIndication == DataIndication::Dci);
    return base + (ue.IsCe() ? 0 : ue.cell->aggregation.DciBits(direction)) +
           IndicationBits(c, repetitions) +
           (namesLength ? FieldBits(c.DataCounts(direction).size()) : 0) +
           (s.repetitionReport == RepetitionReport::Requested) +
           (s.ControlReport() == RepetitionReport::Requested) +
           (direction == DOWNLINK && HasPucchIndicator(ue, onEpdcch) ? 2 : 0);
}

int
RntisPerUe(const CeLevelConfig& coverage)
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
AssumedCount(const CeLevelConfig& coverage, int sent, int decodedAfter)
{
    const Counts& counts = coverage.controlCounts;
    switch (coverage.scheme->repetitionIndication)
    {
    case RepetitionIndication::NominalFlag: {
        const int set = coverage.scheme->nominalRepetitions;
        const size_t nominal = set == AUTO ? counts.size() / 2 : IndexOf(counts, set);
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
KnowsCount(const CeLevelConfig& coverage)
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

} // namespace ns3::mtc

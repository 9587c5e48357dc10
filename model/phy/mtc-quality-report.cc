// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-quality-report.h"

#include "mtc-receiver.h"

#include "ns3/mtc-dci.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-mpdcch.h"

#include <cmath>

namespace ns3::mtc
{

namespace
{

/// The value for aggregation level 24 without repetition. Each further one doubles the repetitions,
/// and the five before it are the aggregation levels 1 to 16.
constexpr int FIRST_WITH_ALL_ECCES = 6;
constexpr int MOST_REPORTED = 256;

/// The reports that a UE can send, from the least effort to the most.
std::vector<QualityReport>
PossibleReports(const UeConfig& ue, bool isLong)
{
    std::vector<QualityReport> reports;
    if (!isLong)
    {
        for (int repetitions :
             ShortQualityReports(ue.coverage->In(SearchSpace::Access).controlCounts.back()))
        {
            reports.push_back({0, repetitions});
        }
        return reports;
    }
    for (int value = 1; value < FIRST_WITH_ALL_ECCES && ue.coverage->mode == CeMode::A; ++value)
    {
        reports.push_back({value, 1});
    }
    for (int repetitions = 1; repetitions <= MOST_REPORTED; repetitions *= 2)
    {
        reports.push_back(LongQualityReport(repetitions));
    }
    return reports;
}

/// Whether the MPDCCH of a report has at most 1% errors.
bool
IsEnough(const UeConfig& ue, QualityReport report, Db sinr)
{
    const Settings& s = ue.cell->settings;
    const bool hasAll = report.value == 0 || report.value >= FIRST_WITH_ALL_ECCES;
    const int ecces = hasAll ? MPDCCH_ECCES : 1 << (report.value - 1);
    const Block block{PhyChannel::Mpdcch, MpdcchBits(ue, SearchSpace::Access), 2, s.ceRxAntennas};
    const double elements = ecces * EcceElements(s.epdcchDmrs, ue.cell->At(s.ceCfi).elementsPerPrb);
    return SteadyErrorRate(block, 1, report.repetitions, elements, FromDb(sinr)) <= 0.01;
}

} // namespace

QualityReport
LongQualityReport(int repetitions)
{
    const int doublings = FieldBits(std::min(repetitions, MOST_REPORTED));
    return {FIRST_WITH_ALL_ECCES + doublings, 1 << doublings};
}

Counts
ShortQualityReports(int rmax)
{
    return {std::max(rmax / 8, 1), std::max(rmax, 2), std::min(4 * rmax, MOST_REPORTED)};
}

QualityReport
MeasureQuality(const UeConfig& ue, Db sinr, bool isLong)
{
    const std::vector<QualityReport> reports = PossibleReports(ue, isLong);
    return reports[FirstWhere(0, int(reports.size()) - 2, [&](int i) {
        return IsEnough(ue, reports[i], sinr);
    })];
}

std::pair<Db, Db>
SinrRangeOf(const UeConfig& ue, QualityReport report)
{
    const std::vector<QualityReport> reports = PossibleReports(ue, report.value > 0);
    const auto own = std::find_if(reports.begin(), reports.end(), [=](QualityReport other) {
        return other.value == report.value && other.repetitions == report.repetitions;
    });
    const auto needed = [&](QualityReport effort) {
        return 0.1 * FirstWhere(-500, 500, [&](int tenths) {
                   return IsEnough(ue, effort, 0.1 * tenths);
               });
    };
    // The last report also stands for any greater need.
    return {report.repetitions == reports.back().repetitions ? -INFINITY : needed(*own),
            own == reports.begin() ? INFINITY : needed(own[-1])};
}

} // namespace ns3::mtc

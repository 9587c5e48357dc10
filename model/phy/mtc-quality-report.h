// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_QUALITY_REPORT_H
#define MTC_QUALITY_REPORT_H

#include "ns3/mtc-cell-rules.h"

#include <utility>

namespace ns3::mtc
{

/// The downlink channel quality report of message 3: the least MPDCCH with which a UE would have 1%
/// block errors (TS 36.133 9.1.21.22; TS 36.321 5.25).
struct QualityReport
{
    /// The MAC control element of the long form, with its subheader.
    static constexpr int BYTES = 2;

    int value{0};       ///< From 1 to 14; 0 for the short form, which takes two spare bits
    int repetitions{0}; ///< Those of that MPDCCH; 0 if there is no report
};

/// The long form for a UE that needs that many repetitions at aggregation level 24.
QualityReport LongQualityReport(int repetitions);

/// The repetitions that the short form can report (TS 36.133 Table 9.1.21.23-1).
/// \param rmax that of the search space of random access
Counts ShortQualityReports(int rmax);

/// What a UE reports at an SINR per resource element and antenna.
QualityReport MeasureQuality(const UeConfig& ue, Db sinr, bool isLong);

/// The lowest and the highest SINR at which a UE sends that report.
std::pair<Db, Db> SinrRangeOf(const UeConfig& ue, QualityReport report);

} // namespace ns3::mtc

#endif // MTC_QUALITY_REPORT_H

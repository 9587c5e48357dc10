// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MPDCCH_H
#define MTC_MPDCCH_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

/// The ECCEs of the MPDCCH set of 2 + 4 PRBs, which fills a narrowband.
constexpr int MPDCCH_ECCES = 24;

/// The lowest PRB of each narrowband of a carrier (TS 36.211 6.2.7).
std::vector<int> StandardNarrowbands(int prbs);
/// Chooses the narrowbands that carry CE traffic among the StandardNarrowbands().
Narrowbands ChooseNarrowbands(const CellRules& cell, Direction direction);
/// Converts a unit of Grid::Ecce to its place within its narrowband.
int MpdcchEcce(const CellRules& cell, int unit);

/// The ECCEs of a candidate in the narrowband from `firstPrb` on. The 2-PRB part of the set, with
/// ECCEs 0 to 7, lies above the 4-PRB part, so that it is free beside a PDSCH of 4 PRBs.
Segment MpdcchSegment(Span span, int firstPrb, int firstEcce, int aggregation, bool isDistributed);
/// The `firstEcce` of a MpdcchSegment().
int FirstMpdcchEcce(const CellRules& cell, const Segment& segment);

/// The numbers of candidates at one aggregation level in the 2-PRB part and in the 4-PRB part of
/// the set. The candidate of level 24, which fills both parts, is counted in the first.
std::array<int, 2> MpdcchCandidates(const CeLevelConfig& coverage,
                                    SearchSpace space,
                                    int repetitions,
                                    int aggregation);
/// The numbers of repetitions of the paging search space (TS 36.213 Table 9.1.5-4).
Counts PagingControlCounts(int largest);
/// The numbers of repetitions that a paging PDSCH can have if its DCI has entry `index` of
/// PagingControlCounts() (TS 36.213 Table 7.1.11-3).
const Counts& PagingDataCounts(int index);
/// The payload of DCI formats 6-0, 6-1 and 6-2 (TS 36.212 5.3.3.1.10 to 14).
int MpdcchBits(const UeConfig& ue, SearchSpace space = SearchSpace::Own);

} // namespace ns3::mtc

#endif // MTC_MPDCCH_H

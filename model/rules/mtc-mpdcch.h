// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MPDCCH_H
#define MTC_MPDCCH_H

#include "mtc-dci.h"

namespace ns3::mtc
{

/// Of the set of 2 + 4 PRBs that fills a narrowband.
constexpr int MPDCCH_ECCES = 24;

/// The lowest PRB of each narrowband of a carrier (TS 36.211 6.2.7).
std::vector<int> StandardNarrowbands(int prbs);
/// Those of them that carry CE traffic.
Narrowbands ChooseNarrowbands(const CellRules& cell, Direction direction);
/// The number within its narrowband of a unit of Grid::Ecce.
int MpdcchEcce(const CellRules& cell, int unit);

/// The candidates of one aggregation level in the 2 PRBs and in the 4 PRBs of the set. The one of
/// level 24, which fills both, counts among the first.
std::array<int, 2> MpdcchCandidates(const CeLevelConfig& coverage,
                                    SearchSpace space,
                                    int repetitions,
                                    int aggregation);
/// The counts of the paging search space (TS 36.213 Table 9.1.5-4).
Counts PagingControlCounts(int largest);
/// The counts of a paging PDSCH after the `index`-th of those (Table 7.1.11-3).
const Counts& PagingDataCounts(int index);
/// The payload of DCI formats 6-0, 6-1 and 6-2 (TS 36.212 5.3.3.1.10 to 14).
int MpdcchBits(const UeConfig& ue);

} // namespace ns3::mtc

#endif // MTC_MPDCCH_H

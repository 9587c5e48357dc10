// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SYNC_THRESHOLDS_H
#define MTC_SYNC_THRESHOLDS_H

#include "ns3/mtc-cell-rules.h"

namespace ns3::mtc
{

/// The thresholds of radio link monitoring, as the SINR per resource element and receive antenna.
struct SyncThresholds
{
    Db qOut; ///< The most robust DCI has an error rate of 10%
    Db qIn;  ///< One with half the repetitions and a lower aggregation level has 2%
};

/// The thresholds of TS 36.133 7.6.1 and 7.19, for a channel without fading.
SyncThresholds SyncThresholdsOf(const UeConfig& ue);

} // namespace ns3::mtc

#endif // MTC_SYNC_THRESHOLDS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEDICATED_FEATURES_H
#define MTC_DEDICATED_FEATURES_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// Sets the DedicatedFeatures of a CE level of LTE-M, and the HARQ processes and numbers of
/// repetitions that come with them. Those of Release 13 must be set already.
void ConfigureFeatures(CeLevelConfig& coverage);

} // namespace ns3::mtc

#endif // MTC_DEDICATED_FEATURES_H

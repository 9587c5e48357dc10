// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SECONDARY_TIMING_H
#define MTC_SECONDARY_TIMING_H

#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

/// When the primary acknowledges each downlink subframe of a secondary carrier. Raises an error
/// for a pair that the settings do not allow.
Delays SecondaryAckDelays(const Settings& settings, int secondaryConfig);

} // namespace ns3::mtc

#endif // MTC_SECONDARY_TIMING_H

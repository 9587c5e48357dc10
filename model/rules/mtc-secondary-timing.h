// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SECONDARY_TIMING_H
#define MTC_SECONDARY_TIMING_H

#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

/// The HARQ-ACK delay on the primary carrier for each downlink subframe of a secondary carrier.
/// Raises an error if the settings do not allow that pair of configurations.
Delays SecondaryAckDelays(const Settings& settings, int secondaryConfig);

} // namespace ns3::mtc

#endif // MTC_SECONDARY_TIMING_H

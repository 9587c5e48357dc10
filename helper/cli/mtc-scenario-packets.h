// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_PACKETS_H
#define MTC_SCENARIO_PACKETS_H

#include "mtc-scenario-input.h"

namespace ns3::mtc
{

/**
 * Reads the scenario's packet trace into `input.packets`, and gives each packet a CE UE and a size.
 * It adapts `ceUes`, `normalUes`, `ulPeriod` and `duration` of `s` to the trace. Any devices must
 * have been loaded before.
 */
void LoadPackets(ScenarioInput& input, MtcScenario& s, MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_SCENARIO_PACKETS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_SCALING_H
#define MTC_SCENARIO_SCALING_H

#include "mtc-scenario-input.h"

#include "ns3/mtc-draws.h"

namespace ns3::mtc
{

/**
 * Makes `s.scaledUes` CE UEs of those that the files list. Every listed device gets the same number
 * of copies, which may be none, and a random choice of them gets one more. A copy has the position,
 * the losses, the settings and the traffic of its device, and random draws of its own.
 */
void ScaleDevices(ScenarioInput& input, const MtcScenario& s, Draws draws, MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_SCENARIO_SCALING_H

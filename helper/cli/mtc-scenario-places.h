// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_PLACES_H
#define MTC_SCENARIO_PLACES_H

#include "mtc-scenario-input.h"

namespace ns3::mtc
{

/// Reads the scenario's file of sites into `input.layout` and `input.origin`.
void LoadSites(ScenarioInput& input, const MtcScenario& s, MtcInputReport& report);

/// Reads the scenario's file of devices into `input.devices`, converts their positions to metres
/// from the origin, and sets `s.ceUes`. Any sites must have been loaded before.
void LoadDevices(ScenarioInput& input, MtcScenario& s, MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_SCENARIO_PLACES_H

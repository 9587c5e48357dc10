// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CHECKS_H
#define MTC_CHECKS_H

#include "mtc-cell-rules.h"

#include "ns3/mtc-setting-checks.h"

namespace ns3::mtc
{

/// Each raises an error for settings that cannot work together.
///@{
void CheckSettings(const Settings& settings, const Carrier& carrier);
void CheckControl(const Settings& settings);
/// Checks the candidates and the EPDCCH set for UEs that monitor `monitoring`.
void CheckMonitoring(const CellRules& cell,
                     ControlMonitoring monitoring,
                     uint32_t cellId,
                     PrbRights rights);
void CheckUsable(const CellRules& cell, const CeLevelConfig& coverage);
void CheckLevel(const CellRules& cell, const CeLevelConfig& coverage);
void CheckRights(const CellRules& cell, uint32_t cellId, PrbRights rights);
///@}

/// Whether the widest allocation of a CE UE fits into the PRBs `open`.
bool HasRoomForBundles(const CellRules& cell, Direction direction, Mask open);

} // namespace ns3::mtc

#endif // MTC_CHECKS_H

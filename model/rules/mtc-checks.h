// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CHECKS_H
#define MTC_CHECKS_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// Each raises an error for settings that cannot work together.
///@{
void CheckSettings(const Settings& settings, const Carrier& carrier);
void CheckLevel(const CellRules& cell, const Coverage& coverage);
void CheckRights(const CellRules& cell, uint32_t cellId, PrbRights rights);
///@}

} // namespace ns3::mtc

#endif // MTC_CHECKS_H

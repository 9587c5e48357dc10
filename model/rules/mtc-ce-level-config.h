// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CE_LEVEL_CONFIG_H
#define MTC_CE_LEVEL_CONFIG_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// These need the carriers, the PUCCH and the narrowbands of `cell`.
///@{
CeLevelConfig ConfigOfNormalUes(const CellRules& cell);
CeLevelConfig ConfigOfCeLevel(const CellRules& cell, int level);
/// What a level's responses or paging messages follow.
CeLevelConfig ConfigOfCommonMessages(const CellRules& cell, int level, SearchSpace space);
/// One bundle always fits, so in a small cell its own width must leave something to normal UEs.
int WidestBundle(const CellRules& cell, Direction direction);
///@}

/// Whether normal and CE UEs have their control on the same elements.
bool SharesControlChannel(const Settings& settings);

/// The PRBs that bundles may lie on. They are booked before the CFI that sizes the PUCCH is known.
int PrbsForBundles(const CellRules& cell, Direction direction);

} // namespace ns3::mtc

#endif // MTC_CE_LEVEL_CONFIG_H

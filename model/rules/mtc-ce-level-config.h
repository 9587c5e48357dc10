// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CE_LEVEL_CONFIG_H
#define MTC_CE_LEVEL_CONFIG_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// These functions derive a CeLevelConfig from the settings. The carriers, the PUCCH and the
/// narrowbands of `cell` must be laid out already.
/// @{
CeLevelConfig ConfigOfNormalUes(const CellRules& cell);
CeLevelConfig ConfigOfCeLevel(const CellRules& cell, int level);
/// The configuration of a CE level's random access responses or paging messages.
CeLevelConfig ConfigOfCommonMessages(const CellRules& cell, int level, SearchSpace space);
/// That of the random access responses, with their search space and the timers that follow from it.
CeLevelConfig ConfigOfResponses(const CellRules& cell, int level);
/// Gives a CE level's connections the timers of random access and the search space of message 4.
void FollowResponses(const CellRules& cell, CeLevelConfig& own, const CeLevelConfig& responses);
/// The most PRBs that a CE UE's transmission may have. CeShare always admits one transmission, so
/// in a small cell this limit is what leaves PRBs for normal UEs.
int WidestBundle(const CellRules& cell, Direction direction);
///@}

/// Whether random access has a search space with an Rmax and a period of its own, as the Type 2
/// common search space of the MPDCCH does.
bool HasAccessSpace(const Settings& settings);

/// Whether the DCIs of normal UEs and of CE UEs use the same CCEs or ECCEs.
bool SharesControlChannel(const Settings& settings);

/// The number of PRBs available to CE UEs. The uplink leaves out the PUCCH at its largest, because
/// CE UEs are scheduled before the CFI that sizes the PUCCH is known.
int PrbsForBundles(const CellRules& cell, Direction direction);

} // namespace ns3::mtc

#endif // MTC_CE_LEVEL_CONFIG_H

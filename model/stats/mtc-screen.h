// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCREEN_H
#define MTC_SCREEN_H

#include "mtc-tally.h"

#include <iosfwd>

namespace ns3::mtc
{

/// Prints a run on one screen: delivery, the use of each channel, mobility, blocking and
/// collisions.
void PrintScreen(std::ostream& out, const Tally& tally, const CellRules& rules, size_t cells);

/// Prints that screen, followed by the cells' own settings and the results of each class of UEs.
void PrintScreen(std::ostream& out, const Tally& tally, const NetworkRules& rules);

} // namespace ns3::mtc

#endif // MTC_SCREEN_H

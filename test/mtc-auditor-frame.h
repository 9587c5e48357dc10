// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AUDITOR_FRAME_H
#define MTC_AUDITOR_FRAME_H

#include "mtc-auditor.h"

namespace ns3::mtc::test
{

/// The auditor's own copy of the TDD tables. All of these hold for FDD too.
///@{
/// D, S or U; in FDD, F.
char KindOf(const Settings& s, int carrier, Subframe t);
/// Whether a subframe of a carrier has room for a channel.
bool Carries(const Settings& s, int carrier, PhyChannel channel, Subframe t);
int CcesIn(const Settings& s, int carrier, int cfi, Subframe t);
/// The CFI that is sent in `t` for one of `cfi`.
int CfiIn(const Settings& s, int cfi, Subframe t);
/// The k of a grant in `t`; 0 if there is none.
int PuschLag(const Settings& s, Subframe t);
/// The first subframe of `channel` that follows from what ended in `n`, `delay` later in FDD.
Subframe Follows(const Settings& s, int carrier, PhyChannel channel, Subframe n, int delay);
/// The k of the PDSCH that an uplink subframe of the primary answers for the primary.
std::vector<int> AnsweredIn(const Settings& s, Subframe t);
///@}

} // namespace ns3::mtc::test

#endif // MTC_AUDITOR_FRAME_H

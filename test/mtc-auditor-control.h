// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AUDITOR_CONTROL_H
#define MTC_AUDITOR_CONTROL_H

#include "mtc-auditor-plan.h"

#include <set>

namespace ns3::mtc::test
{

/// The subframes of a PDCCH or EPDCCH, whether or not it stops before their end.
Subframes AnnouncedSubframes(const Log& log, const MtcTransmission& t);
/// Y of TS 36.213 9.1.1.
int64_t HashAt(uint16_t rnti, Subframe u);
/// The CCEs that a grant has in a subframe, or its ECCEs as they are numbered in their set.
std::set<int> ElementsAt(const Log& log, const MtcTransmission& t, Subframe u);
/// How many CCEs or ECCEs the channel of a grant has at this CFI.
int AllElements(const Log& log, const MtcTransmission& t, int cfi);
/// The fewest CCEs or ECCEs that the channel of a grant has in any of the grant's subframes.
int FewestElements(const Log& log, const MtcTransmission& t);
/// The largest CFI that a cell may send. A fixed start of the EPDCCH limits a dynamic CFI.
int HighestCfi(const Settings& s);

} // namespace ns3::mtc::test

#endif // MTC_AUDITOR_CONTROL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RSS_H
#define MTC_RSS_H

#include "mtc-frame.h"

namespace ns3::mtc
{

struct CellRules;

/// Where and when a cell sends its resynchronisation signal (TS 36.211 6.11.3).
struct Rss
{
    /// The signal of a cell that sends none.
    Rss() = default;

    /// The narrowbands of `cell` must be laid out already.
    explicit Rss(const CellRules& cell);

    /// The PRBs that it has in subframe `t`, unless system information lies on them.
    Mask At(Subframe t) const
    {
        return prbs != 0 && t % period <= lastSubframe && subframes.Has(t) ? prbs : 0;
    }

    Mask prbs{0};
    int period{1};
    int duration{0};     ///< In valid subframes, those that are dropped included
    int lastSubframe{0}; ///< Within the period
    Usable subframes{
        "0"}; ///< The valid subframes in which it meets neither the PBCH nor the PSS or SSS
};

} // namespace ns3::mtc

#endif // MTC_RSS_H

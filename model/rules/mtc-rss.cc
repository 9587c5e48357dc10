// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-rss.h"

#include "mtc-cell-rules.h"
#include "mtc-reserved.h"

namespace ns3::mtc
{

Rss::Rss(const CellRules& cell)
{
    const Settings& s = cell.settings;
    if (!s.CellFeatures().resynchronisationSignal || !s.UsesMpdcch() ||
        s.access != Access::RandomAccess)
    {
        return;
    }
    Mask traffic = 0;
    for (int first : cell.narrowbands[DOWNLINK].firstPrbs)
    {
        traffic |= MaskOf(first, NARROWBAND_PRBS);
    }
    // It keeps away from CE traffic first, and then from the PBCH and from the SI windows. The
    // lowest PRBs are those of an EPDCCH.
    const Mask band = MaskOf(0, s.prbs);
    const Mask quiet = cell.quietPrbs[DOWNLINK];
    for (Mask region : {quiet & ~traffic & ~SystemInfoNarrowband(s.prbs) & ~MaskOf(0, 8),
                        quiet & ~traffic,
                        band & ~traffic,
                        quiet,
                        band})
    {
        prbs = CountOf(prbs) == 2 ? prbs : AdjacentOf(region, 2);
    }
    period = s.rssPeriod;
    duration = std::array{(prbs & traffic) != 0 ? 8 : 32, 8, 16, 32, 40}[s.rssDuration];

    const Carrier& carrier = cell.carrier;
    const Usable valid = Usable(s.validSubframes).Where([&](int t) {
        return carrier.frame.Symbols(t) == SYMBOLS_PER_SUBFRAME;
    });
    lastSubframe = valid.Empty() ? 0 : int(valid.Next(0, duration - 1));
    subframes = valid.Where([&](int t) {
        const bool hasBroadcast =
            t % 5 == 0 || (carrier.frame.IsTdd() && t % 5 == 1) || carrier.HasPbchCopy(t);
        return (prbs & carrier.centre) == 0 || !hasBroadcast;
    });
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-wake-up.h"

#include "mtc-reserved.h"

namespace ns3::mtc
{

namespace
{

/// A special subframe does not count towards the duration.
Usable
WakeUpSubframes(const CellRules& cell)
{
    return cell.pagings[0].usableForControl;
}

} // namespace

int
LongestWakeUp(const CellRules& cell)
{
    return std::max((cell.pagings[0].controlCounts.back() << cell.settings.wakeUpDuration) / 32, 1);
}

Subframe
WakeUpLead(const CellRules& cell)
{
    return cell.settings.wakeUpGap + WakeUpSubframes(cell).LongestWait(LongestWakeUp(cell));
}

Footprint
WakeUpFootprint(const CellRules& cell,
                const Reserved& reserved,
                Mask narrowband,
                Subframe occasion,
                int duration)
{
    const Usable valid = WakeUpSubframes(cell);
    const int64_t before = valid.Before(std::max<Subframe>(occasion - cell.settings.wakeUpGap, 0)) -
                           LongestWakeUp(cell);
    // These PRBs stay free beside a PDSCH of four.
    const Mask prbs = MaskOf(LowestOf(narrowband) + NARROWBAND_PRBS - WAKE_UP_PRBS, WAKE_UP_PRBS);
    const auto isSent = [&](Subframe t) {
        const bool meetsBroadcast =
            cell.carrier.PdschElements(t, prbs) - cell.carrier.PbchCopyElements(t, prbs) <
                WAKE_UP_PRBS * cell.carrier.elementsPerPrb &&
            (prbs & cell.carrier.centre) != 0;
        return !meetsBroadcast && (reserved.At(DOWNLINK, t) & prbs) == 0;
    };
    return before < 0 ? Footprint()
                      : Spread(valid.Take(valid.Next(0, before), duration).Where(isSent),
                               Grid::DlPrb,
                               prbs);
}

double
SequenceElements(const Settings& s)
{
    // Symbols 4, 7 and 11 have the reference signals of the first two ports, and symbol 8 those of
    // the others.
    const int pilots = s.antennaPorts == 1 ? 6 : s.antennaPorts == 2 ? 12 : 16;
    return WAKE_UP_PRBS * ((SYMBOLS_PER_SUBFRAME - 3) * SUBCARRIERS_PER_PRB - pilots);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-carrier.h"

#include "ns3/mtc-settings.h"

#include <algorithm>

namespace ns3::mtc
{

Carrier::Carrier(const Settings& settings, int cfi, int number)
    : frame(number == 0 ? settings.tddConfig : settings.secondaryTddConfigs[number - 1],
            settings.specialSubframeConfig),
      prbs(settings.prbs),
      centre(MaskOf(prbs / 2 - 3, 6 + prbs % 2)),
      pbchCopies(number == 0 ? settings.pbchSubframes : 0),
      m_copiesFillSubframe(settings.pbchExtent == PbchExtent::WholeSubframe)
{
    constexpr int NG_IN_SIXTHS[] = {1, 3, 6, 12};
    phichGroups = (NG_IN_SIXTHS[int(settings.phichNg)] * prbs + 47) / 48;

    // The cell-specific reference signals per PRB in each symbol (TS 36.211 6.10.1.2).
    const int ports = settings.antennaPorts;
    const auto pilots = [ports](int symbol) {
        const int inSlot = symbol % 7;
        return inSlot == 0 || inSlot == 4 ? (ports == 1 ? 2 : 4)
                                          : (inSlot == 1 && ports == 4 ? 4 : 0);
    };
    const auto elements = [&](int firstSymbol, int endSymbol) {
        int sum = 0;
        for (int symbol = firstSymbol; symbol < endSymbol; ++symbol)
        {
            sum += SUBCARRIERS_PER_PRB - pilots(symbol);
        }
        return sum;
    };

    // The control region is one symbol longer in a narrow cell (Table 6.7-1). Its resource element
    // groups leave out the reference signals of two ports even if there is only one (6.2.4), which
    // the integer division by 4 accounts for.
    for (int t = 0; t < 10; ++t)
    {
        const int controlSymbols =
            cfi == NO_CONTROL_REGION ? 0 : std::min(cfi, LargestCfi(t)) + (prbs <= 10);
        constexpr int PCFICH_GROUPS = 4;
        const int groups = prbs * (elements(0, controlSymbols) / 4) - PCFICH_GROUPS -
                           3 * phichGroups * frame.PhichFactor(t);
        m_cces[t] = frame.Has(DOWNLINK, t) && controlSymbols > 0 ? groups / 9 : 0;
        m_elementsPerPrb[t] =
            frame.CarriesPdsch(t) ? elements(controlSymbols, frame.Symbols(t)) : 0;
        fewestCces = frame.Has(DOWNLINK, t) ? std::min(fewestCces, m_cces[t]) : fewestCces;
    }
    cces = *std::max_element(m_cces.begin(), m_cces.end());
    elementsPerPrb = m_elementsPerPrb[0];
    m_pbchElementsPerPrb = elements(7, 11);
}

int
Carrier::LargestCfi(Subframe t) const
{
    // In subframes 1 and 6 of TDD, the primary synchronisation signal is in the third symbol.
    return frame.IsTdd() && t % 5 == 1 ? 2 - (prbs <= 10) : 3;
}

double
Carrier::CentralPrbs(Mask allocation) const
{
    const Mask halves = prbs % 2 == 0 ? 0 : centre & ~(centre << 1 & centre >> 1);
    return CountOf(allocation & centre) - 0.5 * CountOf(allocation & halves);
}

double
Carrier::PdschElements(Subframe t, Mask allocation) const
{
    const double all = CountOf(allocation) * m_elementsPerPrb[t % 10];
    // FDD has both synchronisation signals in one subframe, and TDD in two.
    const int syncSymbols = frame.IsTdd() ? t % 5 <= 1 : 2 * (t % 5 == 0);
    if (syncSymbols == 0 || all == 0)
    {
        return all;
    }
    return all - CentralPrbs(allocation) *
                     (syncSymbols * SUBCARRIERS_PER_PRB + (t % 10 == 0 ? m_pbchElementsPerPrb : 0));
}

double
Carrier::PbchCopyElements(Subframe t, Mask allocation) const
{
    if (!HasPbchCopy(t))
    {
        return 0;
    }
    const double perPrb =
        m_copiesFillSubframe ? PdschElements(t, MaskOf(prbs / 2, 1)) : m_pbchElementsPerPrb;
    return CentralPrbs(allocation) * perPrb;
}

int
Carrier::PhichUnit(int lowestPrb, int dmrsShift, bool secondSet) const
{
    return ((lowestPrb + dmrsShift) % phichGroups + secondSet * phichGroups) * PHICHS_PER_GROUP +
           (lowestPrb / phichGroups + dmrsShift) % PHICHS_PER_GROUP;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-carrier.h"

#include "mtc-settings.h"

namespace ns3::mtc
{

Carrier::Carrier(const Settings& settings, int cfi)
    : prbs(settings.prbs),
      centre(MaskOf(prbs / 2 - 3, 6 + prbs % 2)),
      pbchCopies(settings.pbchSubframes),
      m_copiesFillSubframe(settings.pbchExtent == PbchExtent::WholeSubframe)
{
    constexpr int NG_IN_SIXTHS[] = {1, 3, 6, 12};
    phichGroups = (NG_IN_SIXTHS[int(settings.phichNg)] * prbs + 47) / 48;

    // Pilots per PRB in each symbol (6.10.1.2).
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

    // The control region is one symbol longer in a narrow cell (Table 6.7-1). Its groups of four
    // elements leave room for two ports even if there is one (6.2.4), which the division does.
    const int controlSymbols = cfi + (prbs <= 10);
    constexpr int PCFICH_GROUPS = 4;
    cces = (prbs * (elements(0, controlSymbols) / 4) - PCFICH_GROUPS - 3 * phichGroups) / 9;
    elementsPerPrb = elements(controlSymbols, 14);
    m_pbchElementsPerPrb = elements(7, 11);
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
    const double all = CountOf(allocation) * elementsPerPrb;
    if (t % 5 != 0)
    {
        return all;
    }
    constexpr int SYNC_ELEMENTS_PER_PRB = 2 * SUBCARRIERS_PER_PRB;
    return all - CentralPrbs(allocation) *
                     (SYNC_ELEMENTS_PER_PRB + (t % 10 == 0 ? m_pbchElementsPerPrb : 0));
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
Carrier::PhichUnit(int lowestPrb, int dmrsShift) const
{
    return (lowestPrb + dmrsShift) % phichGroups * PHICHS_PER_GROUP +
           (lowestPrb / phichGroups + dmrsShift) % PHICHS_PER_GROUP;
}

} // namespace ns3::mtc

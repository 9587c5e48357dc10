// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-block-size.h"

#include "ns3/lte-amc.h"

#include <array>

namespace ns3::mtc
{

int
BlockBits(int tbsIndex, int prbs)
{
    constexpr int MAX_PRBS = 100;
    static const auto table = [] {
        std::array<std::array<int, MAX_PRBS + 1>, MAX_TBS_INDEX + 1> bits{};
        const auto amc = CreateObject<LteAmc>();
        for (int index = 0; index <= MAX_TBS_INDEX; ++index)
        {
            const int mcs = index + (index > 9) + (index > 15);
            for (int width = 1; width <= MAX_PRBS; ++width)
            {
                bits[index][width] = amc->GetDlTbSizeFromMcs(mcs, width);
            }
        }
        // The table has 328 bits here, which one PRB cannot carry, and ns-3 has 88, which is no
        // size of the standard. The entry below takes its place.
        bits[6][1] = bits[5][1];
        return bits;
    }();
    return table[tbsIndex][prbs];
}

int
ModulationAt(Direction direction, int tbsIndex)
{
    if (direction == UPLINK)
    {
        return tbsIndex <= 10 ? 2 : 4;
    }
    return tbsIndex <= 9 ? 2 : tbsIndex <= 15 ? 4 : 6;
}

int
PuschWidth(int prbs)
{
    // Up to 128, the products of 2, 3 and 5 are the divisors of this number.
    constexpr int ALL_FACTORS = 128 * 81 * 125;
    while (prbs > 1 && ALL_FACTORS % prbs != 0)
    {
        --prbs;
    }
    return prbs;
}

std::pair<int, int>
LargePuschMcs(int mcs)
{
    constexpr int TBS_INDICES[] = {0, 2, 4, 5, 6, 8, 10, 10, 12, 14, 16, 17, 18, 19, 20, 21};
    return {TBS_INDICES[mcs], mcs <= 6 ? 2 : 4};
}

} // namespace ns3::mtc

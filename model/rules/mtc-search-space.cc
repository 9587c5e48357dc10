// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

Candidates
SearchSpace(uint16_t rnti, Subframe t, int aggregation, int cces)
{
    uint64_t y = rnti;
    for (int k = 0; k <= t % 10; ++k)
    {
        y = 39827 * y % 65537;
    }
    const int places = cces / aggregation;
    Candidates candidates;
    for (int m = 0; m < std::min(aggregation <= 2 ? 6 : 2, places); ++m)
    {
        candidates.push_back(aggregation * int((y + m) % places));
    }
    return candidates;
}

} // namespace ns3::mtc

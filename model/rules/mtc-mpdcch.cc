// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mpdcch.h"

#include "mtc-epdcch.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

std::vector<int>
StandardNarrowbands(int prbs)
{
    const int count = prbs / NARROWBAND_PRBS;
    std::vector<int> firstPrbs;
    for (int n = 0; n < count; ++n)
    {
        firstPrbs.push_back(NARROWBAND_PRBS * n + prbs / 2 - 3 * count +
                            (prbs % 2 == 1 && n >= count / 2));
    }
    return firstPrbs;
}

Narrowbands
ChooseNarrowbands(const CellRules& cell, Direction direction)
{
    const Settings& s = cell.settings;
    std::vector<int> all = StandardNarrowbands(s.prbs);
    const int hops = s.HoppingBands();
    const int wanted = s.narrowbands == AUTO ? std::max<int>(all.size() / 2, hops) : s.narrowbands;
    Require(hops <= std::min<int>(wanted, all.size()),
            "HoppingNarrowbands=",
            hops,
            " are more than there are: use fewer, more Narrowbands or a wider band");
    Require(wanted <= int(all.size()),
            "Narrowbands=",
            wanted,
            " do not fit in Prbs=",
            s.prbs,
            ": use at most ",
            all.size());
    // Narrowbands that overlap the PBCH or the PUCCH least come first. Among equals, the downlink
    // avoids the band edges, where an EPDCCH and the system information are, and the uplink takes
    // adjacent narrowbands, which leaves normal UEs a wide PUSCH.
    const auto rank = [&](int first) {
        return std::pair(CountOf(MaskOf(first, NARROWBAND_PRBS) & ~cell.quietPrbs[direction]),
                         direction == DOWNLINK ? std::abs(2 * first + NARROWBAND_PRBS - s.prbs)
                                               : 0);
    };
    std::stable_sort(all.begin(), all.end(), [&](int a, int b) { return rank(a) < rank(b); });
    all.resize(wanted);
    std::sort(all.begin(), all.end());
    return {NARROWBAND_PRBS, all};
}

int
MpdcchEcce(const CellRules& cell, int unit)
{
    const std::vector<int>& firstPrbs = cell.narrowbands[DOWNLINK].firstPrbs;
    return unit - ECCES_PER_PRB * std::upper_bound(firstPrbs.begin(),
                                                   firstPrbs.end(),
                                                   unit / ECCES_PER_PRB)[-1];
}

std::array<int, 2>
MpdcchCandidates(const CeLevelConfig& c, SearchSpace space, int repetitions, int aggregation)
{
    if (aggregation == MPDCCH_ECCES || space == SearchSpace::Paging ||
        (space == SearchSpace::Access && aggregation < 8))
    {
        return {aggregation == MPDCCH_ECCES, 0};
    }
    if (c.mode == CeMode::B)
    {
        return {aggregation == 8, aggregation == 16}; // TS 36.213 Table 9.1.5-2b
    }
    // Table 9.1.5-1b, for r1 to r4 of Table 9.1.5-3.
    int r = 0;
    for (int count = std::max(c.controlCounts.back() / 8, 1); count < repetitions && r < 3;
         count *= 2)
    {
        ++r;
    }
    switch (aggregation)
    {
    case 2:
        return {r == 0, 0};
    case 4:
        return {r <= 1, 0};
    case 8:
        return {r == 1, r <= 1 ? 2 : r == 2};
    default:
        return {0, aggregation == 16 && r <= 2};
    }
}

Counts
PagingControlCounts(int largest)
{
    const Counts SETS[] = {{1},
                           {1, 2},
                           {1, 2, 4},
                           {1, 2, 4, 8},
                           {1, 4, 8, 16},
                           {1, 4, 16, 32},
                           {2, 8, 32, 64},
                           {2, 16, 64, 128},
                           {2, 16, 64, 256}};
    return *std::find_if(SETS, std::end(SETS) - 1, [=](const Counts& set) {
        return set.back() >= largest;
    });
}

const Counts&
PagingDataCounts(int index)
{
    static const Counts SETS[] = {{1, 2, 4, 8, 16, 32, 64, 128},
                                  {4, 8, 16, 32, 64, 128, 192, 256},
                                  {32, 64, 128, 192, 256, 384, 512, 768},
                                  {192, 256, 384, 512, 768, 1024, 1536, 2048}};
    return SETS[index];
}

int
MpdcchBits(const UeConfig& ue)
{
    const Carrier& carrier = ue.cell->carrier;
    const int narrowband = FieldBits(carrier.prbs / NARROWBAND_PRBS);
    if (ue.coverage->common == SearchSpace::Paging)
    {
        return 9 + narrowband;
    }
    return narrowband + (ue.coverage->mode == CeMode::B ? 15 : carrier.frame.IsTdd() ? 29 : 26);
}

} // namespace ns3::mtc

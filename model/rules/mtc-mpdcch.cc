// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mpdcch.h"

#include "mtc-dci.h"
#include "mtc-epdcch.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <numeric>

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

namespace
{

/// The ECCEs of the 2-PRB part of the set, and of the 4-PRB part.
constexpr int SMALL_PART = 8;
constexpr int LARGE_PART = 16;

/// Sets how many narrowbands a channel visits, and how far apart they are.
void
SetHopping(Narrowbands& narrowbands, const Settings& s, Direction direction)
{
    const int count = int(narrowbands.standardPrbs.size());
    const bool hops =
        s.HoppingIntervalOf(direction, false) + s.HoppingIntervalOf(direction, true) > 0;
    narrowbands.hops = !hops ? 1 : direction == UPLINK ? 2 : s.hoppingNarrowbands;
    // In a narrow cell the PUCCH takes much of the outer narrowbands.
    const int spread = direction == UPLINK && count < 8 ? 1 : count / narrowbands.hops;
    narrowbands.hoppingOffset = s.hoppingOffset == AUTO ? spread : s.hoppingOffset;
    for (int hop = 1; hop < std::min(narrowbands.hops, count) && s.hoppingOffset != AUTO; ++hop)
    {
        Require(hop * s.hoppingOffset % count != 0,
                Quote(s, "HoppingOffset"),
                " leads back to the same of the cell's ",
                count,
                " narrowbands too soon: use another");
    }
}

/// The narrowband from which the uplink takes adjacent ones. The last of them is then no lower
/// than those of the random access responses of CE mode B, from which message 3 must be in reach.
int
FirstOfUplink(const CellRules& cell, int wanted)
{
    const Narrowbands& downlink = cell.narrowbands[DOWNLINK];
    const int highest = downlink.firstPrbs[(downlink.firstPrbs.size() - 1) / 2];
    return std::max(IndexOf(downlink.standardPrbs, highest) - wanted + 1, 0);
}

} // namespace

Narrowbands
ChooseNarrowbands(const CellRules& cell, Direction direction)
{
    const Settings& s = cell.settings;
    Narrowbands chosen{NARROWBAND_PRBS, {}, 1, 0, StandardNarrowbands(s.prbs)};
    const std::vector<int>& all = chosen.standardPrbs;
    const int count = int(all.size());
    SetHopping(chosen, s, direction);
    const int wanted = s.narrowbands == AUTO ? std::max(count / 2, chosen.hops) : s.narrowbands;
    Require(chosen.hops <= std::min(wanted, count),
            "HoppingNarrowbands=",
            chosen.hops,
            " are more than there are: use fewer, more Narrowbands or a wider band");
    Require(wanted <= count,
            "Narrowbands=",
            wanted,
            " do not fit in Prbs=",
            s.prbs,
            ": use at most ",
            count);

    Require(direction == UPLINK || s.pagingNarrowbands <= wanted,
            Quote(s, "PagingNarrowbands"),
            " are more than carry CE traffic: use at most ",
            wanted,
            ", or more Narrowbands");

    // The PRBs that a transmission visits if it starts in narrowband n.
    const auto visited = [&](int n) {
        Mask prbs = 0;
        for (int hop = 0; hop < chosen.hops; ++hop)
        {
            prbs |= MaskOf(all[(n + hop * chosen.hoppingOffset) % count], NARROWBAND_PRBS);
        }
        return prbs;
    };
    // Narrowbands that overlap the PBCH or the PUCCH least come first. Among equals, the downlink
    // avoids the band edges, where an EPDCCH and the system information are, and the uplink takes
    // adjacent narrowbands, which leaves normal UEs a wide PUSCH.
    const int first = direction == UPLINK ? FirstOfUplink(cell, wanted) : 0;
    const auto rank = [&](int n) {
        return std::pair(CountOf(visited(n) & ~cell.quietPrbs[direction]),
                         direction == DOWNLINK ? std::abs(2 * all[n] + NARROWBAND_PRBS - s.prbs)
                                               : (n - first + count) % count);
    };
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rank(a) < rank(b); });
    Mask taken = 0;
    for (int n : order)
    {
        taken |= CountOf(taken | visited(n)) <= wanted * NARROWBAND_PRBS ? visited(n) : 0;
    }
    std::copy_if(all.begin(), all.end(), std::back_inserter(chosen.firstPrbs), [=](int prb) {
        return (taken >> prb & 1) != 0;
    });
    return chosen;
}

Segment
MpdcchSegment(Span span, int firstPrb, int firstEcce, int aggregation, bool isDistributed)
{
    const bool isInSmallPart = firstEcce < SMALL_PART && aggregation < MPDCCH_ECCES;
    const int place = isInSmallPart ? LARGE_PART + firstEcce : std::max(firstEcce - SMALL_PART, 0);
    Segment segment{span, Grid::Ecce, ECCES_PER_PRB * firstPrb + place, aggregation};
    if (isDistributed)
    {
        segment.firstSetPrb = uint8_t(firstPrb + isInSmallPart * LARGE_PART / ECCES_PER_PRB);
        segment.setPrbs = uint8_t((isInSmallPart ? SMALL_PART : std::max(aggregation, LARGE_PART)) /
                                  ECCES_PER_PRB);
    }
    return segment;
}

int
FirstMpdcchEcce(const CellRules& cell, const Segment& segment)
{
    return segment.units == MPDCCH_ECCES
               ? 0
               : (MpdcchEcce(cell, segment.firstUnit) + SMALL_PART) % MPDCCH_ECCES;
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
    for (int count = std::max(c.In(space).controlCounts.back() / 8, 1);
         count < repetitions && r < 3;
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
MpdcchBits(const UeConfig& ue, SearchSpace space)
{
    const Carrier& carrier = ue.cell->carrier;
    const int narrowband = FieldBits(carrier.prbs / NARROWBAND_PRBS);
    if (ue.coverage->common == SearchSpace::Paging)
    {
        return 9 + narrowband;
    }
    const DedicatedFeatures& f = ue.coverage->FeaturesIn(space);
    const bool isModeB = ue.coverage->mode == CeMode::B;
    const bool isTdd = carrier.frame.IsTdd();
    const int forBlocks = isModeB ? 4 : 5;
    const int uplink = (isModeB ? 15
                        : isTdd ? 27
                                : 25) +
                       2 * f.restrictsModulation + 2 * f.hasSubPrb +
                       (f.mostBlocks[UPLINK] > 1 ? forBlocks : 0);
    const int downlink = (isModeB ? 15
                          : isTdd ? 29
                                  : 26) +
                         f.hasTenProcesses + (f.ackDelays.empty() ? 0 : 3) + f.bundlesAcks +
                         (f.mostBlocks[DOWNLINK] > 1 ? forBlocks + 2 * f.bundlesAcksOfDci : 0);
    // The shorter format is padded to the longer.
    return narrowband + std::max(uplink, downlink);
}

} // namespace ns3::mtc

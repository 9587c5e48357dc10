// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-early-data.h"

#include <map>

namespace ns3::mtc
{

int
EarlyDataBlockBits(const UeConfig& ue, const Grant& grant, int wantedBits)
{
    // TS 36.213 Tables 8.6.2-1 and 8.6.2-2. The subset has the second size and the last.
    static const std::map<int, Counts> SIZES{{408, {328, 408}},
                                             {456, {328, 408, 456}},
                                             {504, {328, 408, 456, 504}},
                                             {600, {328, 408, 504, 600}},
                                             {712, {328, 456, 600, 712}},
                                             {808, {328, 504, 712, 808}},
                                             {936, {328, 504, 712, 936}},
                                             {1000, {328, 536, 776, 1000}}};
    const Settings& s = ue.cell->settings;
    const auto sizes = SIZES.find(grant.tbsBits);
    if (grant.earlyData != EarlyData::InMessage3 || !s.smallEarlyData || !s.UsesMpdcch() ||
        sizes == SIZES.end())
    {
        return grant.tbsBits;
    }
    const Counts& all = sizes->second;
    const bool hasSubset = s.smallEarlyDataSubset && all.size() > 2;
    const Counts allowed = hasSubset ? Counts{all[1], all.back()} : all;
    return *std::lower_bound(allowed.begin(), allowed.end() - 1, wantedBits);
}

int
EarlyDataRepetitions(const Grant& grant, int bits)
{
    const int all = grant.dataRepetitions;
    const int share = (all * bits + grant.tbsBits - 1) / grant.tbsBits;
    return std::min(int(NextOccasion(share, all > 4 ? 4 : 1, 0)), all);
}

int
ContentionTimerOf(const UeConfig& ue, const Grant& grant)
{
    const int64_t given = ue.cell->settings.earlyDataTimer;
    const int timer = grant.earlyData != EarlyData::None && given != AUTO
                          ? int(given)
                          : ue.coverage->contentionTimer;
    // The PUR response window opens four subframes after the PUSCH (TS 36.321 5.4.7.1).
    return timer + (grant.earlyData == EarlyData::OnPur ? PROCESSING : 0);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-tdd.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

struct Configuration
{
    const char* subframes;                 ///< TS 36.211 Table 4.2-2
    Delays pusch;                          ///< TS 36.213 Table 8-2
    Delays phich;                          ///< Table 9.1.2-1
    std::vector<std::vector<int>> ackSets; ///< Table 10.1.3.1-1, from subframe 2 on
    int uplinkProcesses;                   ///< Table 8-1
};

const Configuration&
TableOf(int tddConfig)
{
    // clang-format off
    static const Configuration TABLES[] = {
        {"DDDDDDDDDD", {4, 4, 4, 4, 4, 4, 4, 4, 4, 4}, {4, 4, 4, 4, 4, 4, 4, 4, 4, 4}, {}, 8},
        {"DSUUUDSUUU", {4, 6, 0, 0, 0, 4, 6, 0, 0, 0}, {0, 0, 4, 7, 6, 0, 0, 4, 7, 6},
         {{6}, {}, {4}, {}, {}, {6}, {}, {4}}, 7},
        {"DSUUDDSUUD", {0, 6, 0, 0, 4, 0, 6, 0, 0, 4}, {0, 0, 4, 6, 0, 0, 0, 4, 6, 0},
         {{7, 6}, {4}, {}, {}, {}, {7, 6}, {4}}, 4},
        {"DSUDDDSUDD", {0, 0, 0, 4, 0, 0, 0, 0, 4, 0}, {0, 0, 6, 0, 0, 0, 0, 6, 0, 0},
         {{8, 7, 4, 6}, {}, {}, {}, {}, {8, 7, 4, 6}}, 2},
        {"DSUUUDDDDD", {4, 0, 0, 0, 0, 0, 0, 0, 4, 4}, {0, 0, 6, 6, 6, 0, 0, 0, 0, 0},
         {{7, 6, 11}, {6, 5}, {5, 4}}, 3},
        {"DSUUDDDDDD", {0, 0, 0, 0, 0, 0, 0, 0, 4, 4}, {0, 0, 6, 6, 0, 0, 0, 0, 0, 0},
         {{12, 8, 7, 11}, {6, 5, 4, 7}}, 2},
        {"DSUDDDDDDD", {0, 0, 0, 0, 0, 0, 0, 0, 4, 0}, {0, 0, 6, 0, 0, 0, 0, 0, 0, 0},
         {{13, 12, 9, 8, 7, 5, 4, 11, 6}}, 1},
        {"DSUUUDSUUD", {7, 7, 0, 0, 0, 7, 7, 0, 0, 5}, {0, 0, 4, 6, 6, 0, 0, 4, 7, 0},
         {{7}, {7}, {5}, {}, {}, {7}, {7}}, 6},
    };
    // clang-format on
    return TABLES[tddConfig - FDD];
}

} // namespace

Subframe
Answer(const Delays& delays, Subframe n, int delay)
{
    n += delay - PROCESSING;
    while (delays[(n + 10) % 10] == 0)
    {
        ++n;
    }
    return n + delays[(n + 10) % 10];
}

FramePattern::FramePattern(int tddConfig, int specialConfig)
    : puschDelays(TableOf(tddConfig).pusch),
      phichDelays(TableOf(tddConfig).phich),
      m_config(tddConfig)
{
    // The DwPTS with the normal cyclic prefix (TS 36.211 Table 4.2-1).
    constexpr int SPECIAL_SYMBOLS[] = {3, 9, 10, 11, 12, 3, 9, 10, 11, 6, 6};
    for (int t = 0; t < 10; ++t)
    {
        const char kind = TableOf(tddConfig).subframes[t];
        m_symbols[t] = kind == 'D'   ? SYMBOLS_PER_SUBFRAME
                       : kind == 'S' ? SPECIAL_SYMBOLS[specialConfig]
                                     : 0;
        for (int k : AckSet(t))
        {
            ackDelays[(t + 20 - k) % 10] = k;
        }
    }
}

int
FramePattern::PhichFactor(Subframe t) const
{
    int factor = 0;
    for (int n = 0; n < 10; ++n)
    {
        factor += phichDelays[n] > 0 && (n + phichDelays[n]) % 10 == t % 10;
    }
    return factor;
}

std::vector<int>
FramePattern::AckSet(Subframe uplink) const
{
    const auto& sets = TableOf(m_config).ackSets;
    const size_t row = (uplink + 8) % 10;
    return !IsTdd() ? std::vector{PROCESSING} : row < sets.size() ? sets[row] : std::vector<int>();
}

int
FramePattern::UplinkProcesses() const
{
    return TableOf(m_config).uplinkProcesses;
}

} // namespace ns3::mtc

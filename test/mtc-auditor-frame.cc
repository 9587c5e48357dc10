// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor-frame.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

// clang-format off
/// TS 36.211 Table 4.2-2.
const char* const KINDS[] = {"DSUUUDSUUU", "DSUUDDSUUD", "DSUDDDSUDD", "DSUUUDDDDD",
                             "DSUUDDDDDD", "DSUDDDDDDD", "DSUUUDSUUD"};
/// TS 36.211 Table 6.9-1.
const char* const PHICH_FACTORS[] = {"2100021000", "0100101001", "0001000010", "1000000011",
                                     "0000000011", "0000000010", "1100011001"};
/// TS 36.213 Table 8-2.
const char* const PUSCH_LAGS[] = {"4600046000", "0600406004", "0004000040", "4000000044",
                                  "0000000044", "0000000040", "7700077005"};
/// TS 36.213 Table 8.3-1: how long before it lies the PUSCH that a PHICH answers.
const char* const PHICH_LEADS[] = {"7400074000", "0400604006", "0006000060", "6000000066",
                                   "0000000066", "0000000060", "6400074006"};
/// TS 36.213 Table 10.1.3.1-1, in hexadecimal.
const char* const ACK_SETS[] = {",,6,,4,,,6,,4", ",,76,4,,,,76,4,", ",,8746,,,,,8746,,",
                                ",,76b,65,54,,,,,", ",,c87b,6547,,,,,,", ",,dc98754b6,,,,,,,",
                                ",,7,7,5,,,7,7,"};
/// TS 36.213 Table 10.2-1, sets 1 to 3, by primary and then secondary.
const char* const REFERENCES[] = {"0123456", "1124451", "2225552", "3453453",
                                  "4454454", "5555555", "6123456"};
// clang-format on

using Lags = std::array<int, 10>;

std::vector<int>
SetOf(int config, Subframe t)
{
    std::vector<int> set;
    const std::string digits = Split(ACK_SETS[config], ',')[t % 10];
    for (char digit : digits)
    {
        set.push_back(std::stoi(std::string(1, digit), nullptr, 16));
    }
    return set;
}

Lags
OwnLags(int config)
{
    Lags lags{};
    for (int u = 20; u < 30; ++u)
    {
        for (int k : SetOf(config, u))
        {
            lags[(u - k) % 10] = k;
        }
    }
    return lags;
}

/// What a timing is ranked by, lowest first; empty if its acknowledgements are out of order.
std::optional<std::pair<int, Lags>>
Rank(const Lags& primary, const Lags& lags, bool balances)
{
    int last = 0;
    Lags load{};
    for (int t = 0; t < 20; ++t)
    {
        for (int k : {primary[t % 10], lags[t % 10]})
        {
            if (k > 0 && t + k < std::exchange(last, t + k))
            {
                return {};
            }
            load[(t + k) % 10] += k > 0;
        }
    }
    int squares = 0;
    for (int acks : load)
    {
        squares += balances * acks * acks;
    }
    return std::pair(squares, lags);
}

/// The lag to the answer of the primary's subframe nearest to `t`, among those answered in time.
int
NearestLag(const Lags& primary, int t)
{
    std::map<std::pair<int, int>, int> byDistance;
    for (int u = -10; u < 20; ++u)
    {
        const int k = primary[(u + 10) % 10];
        if (k > 0 && u + k >= t + 4)
        {
            byDistance[{std::abs(u - t), u}] = u + k - t;
        }
    }
    return byDistance.begin()->second;
}

Lags
SecondaryLags(const Settings& s, int config)
{
    using Rule = SecondaryAckTiming;
    if (s.secondaryAckTiming == Rule::Reference)
    {
        return OwnLags(s.crossCarrier == CrossCarrier::SameSubframe
                           ? s.tddConfig
                           : REFERENCES[s.tddConfig][config] - '0');
    }
    const Lags primary = OwnLags(s.tddConfig);
    const Lags own = OwnLags(config);
    std::vector<Lags> all(1);
    for (int t = 0; t < 10; ++t)
    {
        std::vector<Lags> longer;
        for (Lags lags : all)
        {
            for (lags[t] = 0; lags[t] <= 13; ++lags[t])
            {
                const bool free = lags[t] >= 4 && KINDS[s.tddConfig][(t + lags[t]) % 10] == 'U';
                if (own[t] == 0                               ? lags[t] == 0
                    : primary[t] > 0                          ? lags[t] == primary[t]
                    : s.secondaryAckTiming == Rule::OwnConfig ? lags[t] == own[t]
                    : s.secondaryAckTiming == Rule::Nearest   ? lags[t] == NearestLag(primary, t)
                                                              : free)
                {
                    longer.push_back(lags);
                }
            }
        }
        all = longer;
    }
    std::pair best(std::numeric_limits<int>::max(), all[0]);
    for (const Lags& lags : all)
    {
        best = std::min(best,
                        Rank(primary, lags, s.secondaryAckTiming == Rule::Balanced).value_or(best));
    }
    return best.second;
}

int
Lag(const Settings& s, int carrier, PhyChannel channel, Subframe t)
{
    if (channel == PhyChannel::Pusch)
    {
        return PuschLag(s, t);
    }
    if (channel == PhyChannel::Phich)
    {
        for (int k = 4; k <= 7; ++k)
        {
            if (PHICH_LEADS[s.tddConfig][(t + k) % 10] - '0' == k)
            {
                return k;
            }
        }
        return s.tddConfig == 0 && t % 5 == 4 ? 6 : 0;
    }
    static std::map<std::array<int, 4>, Lags> known;
    const int config = carrier == 0 ? FDD : s.secondaryTddConfigs[carrier - 1];
    const auto [entry, isNew] =
        known.try_emplace({s.tddConfig, config, int(s.secondaryAckTiming), int(s.crossCarrier)});
    if (isNew)
    {
        entry->second = carrier == 0 ? OwnLags(s.tddConfig) : SecondaryLags(s, config);
    }
    return entry->second[t % 10];
}

int
PhichFactor(const Settings& s, int carrier, Subframe t)
{
    return s.tddConfig == FDD
               ? 1
               : PHICH_FACTORS[carrier == 0 ? s.tddConfig : s.secondaryTddConfigs[carrier - 1]]
                              [t % 10] -
                     '0';
}

} // namespace

char
KindOf(const Settings& s, int carrier, Subframe t)
{
    return s.tddConfig == FDD
               ? 'F'
               : KINDS[carrier == 0 ? s.tddConfig : s.secondaryTddConfigs[carrier - 1]][t % 10];
}

bool
Carries(const Settings& s, int carrier, PhyChannel channel, Subframe t)
{
    const char kind = KindOf(s, carrier, t);
    if (DirectionOf(channel) == UPLINK)
    {
        return carrier == 0 && (kind == 'F' || kind == 'U');
    }
    const int special = s.specialSubframeConfig;
    const bool tooShort =
        channel != PhyChannel::Pdcch &&
        (special == 0 || special == 5 || (channel == PhyChannel::Epdcch && special >= 9));
    return channel == PhyChannel::Phich ? PhichFactor(s, carrier, t) > 0
                                        : kind != 'U' && !(kind == 'S' && tooShort);
}

int
CfiIn(const Settings& s, int cfi, Subframe t)
{
    return s.tddConfig != FDD && (t % 10 == 1 || t % 10 == 6) ? std::min(cfi, s.prbs == 6 ? 1 : 2)
                                                              : cfi;
}

int
CcesIn(const Settings& s, int carrier, int cfi, Subframe t)
{
    const int symbols = CfiIn(s, cfi, t) + (s.prbs == 6);
    const int groupsPerPrb = 3 * symbols - 1 - (symbols > 1 && s.antennaPorts == 4);
    const double ng = std::array{1 / 6.0, 0.5, 1.0, 2.0}[int(s.phichNg)];
    return (s.prbs * groupsPerPrb - 4 -
            3 * PhichFactor(s, carrier, t) * int(std::ceil(ng * s.prbs / 8))) /
           9;
}

int
PuschLag(const Settings& s, Subframe t)
{
    return s.tddConfig == FDD ? 4 : PUSCH_LAGS[s.tddConfig][t % 10] - '0';
}

Subframe
Follows(const Settings& s, int carrier, PhyChannel channel, Subframe n, int delay)
{
    if (s.tddConfig == FDD)
    {
        return n + delay;
    }
    Subframe t = n + delay - 4 + 10; // A frame later, so that it is not negative
    while (Lag(s, carrier, channel, t) == 0)
    {
        ++t;
    }
    return t + Lag(s, carrier, channel, t) - 10;
}

std::vector<int>
AnsweredIn(const Settings& s, Subframe t)
{
    return s.tddConfig == FDD ? std::vector{4} : SetOf(s.tddConfig, t);
}

} // namespace ns3::mtc::test

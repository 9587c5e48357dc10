// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-prach.h"

#include "mtc-cell-rules.h"
#include "mtc-reserved.h"
#include "mtc-timing.h"

#include "ns3/mtc-error.h"

#include <numeric>

namespace ns3::mtc
{

namespace
{

/// TS 36.211 Table 5.7.1-2.
bool
IsFddOccasion(int config, int t)
{
    const int subframe = t % 10;
    switch (config / 3)
    {
    case 0:
        return t % 20 == 1 + 3 * config;
    case 1:
        return subframe == 1 + 3 * (config - 3);
    case 2:
        return subframe % 5 == config - 5;
    case 3:
        return subframe > 0 && subframe % 3 == (config - 8) % 3;
    default:
        return config == 14 || subframe % 2 == config - 12;
    }
}

/// Indices 0 and 3 of Table 5.7.1-4: the last uplink subframe of a frame's first half.
bool
IsTddOccasion(const FramePattern& frame, int config, int t)
{
    return t % (config == 0 ? 20 : 10) < 5 && frame.Has(UPLINK, t) && !frame.Has(UPLINK, t + 1);
}

/// The smallest of the standard's `values` that is at least `wanted`, or else the largest. The
/// result is raised to `needed` if it is less.
int
StandardValueFor(std::initializer_list<int> values, int64_t wanted, int64_t needed)
{
    const int* found =
        std::find_if(values.begin(), values.end() - 1, [=](int value) { return value >= wanted; });
    return int(std::max<int64_t>(*found, needed));
}

/// The longest time from any subframe to the end of the next complete search space.
int64_t
TimeToSearchSpaceEnd(const CeLevelConfig& c)
{
    return std::max<int64_t>(c.controlPeriod, c.usableForControl.LongestWait(1)) + c.controlWindow;
}

} // namespace

Prach::Prach(const CellRules& cell)
{
    const Settings& s = cell.settings;
    const FramePattern& frame = cell.carrier.frame;
    Require(!frame.IsTdd() || s.prachConfig == 0 || s.prachConfig == 3,
            "PrachConfig=",
            s.prachConfig,
            " is not modelled in TDD: use 0 or 3");
    subframes = Usable().Where([&](int t) {
        return frame.IsTdd() ? IsTddOccasion(frame, s.prachConfig, t)
                             : IsFddOccasion(s.prachConfig, t);
    });
    prbs = MaskOf(std::max(s.prbs - cell.pucch.FullDepth(), NARROWBAND_PRBS) - NARROWBAND_PRBS,
                  NARROWBAND_PRBS);
}

std::pair<int, int>
PreamblesOf(const Settings& s, int level, bool earlyData)
{
    const int first = std::accumulate(s.preambles.begin(), s.preambles.begin() + level, 0);
    const int early = s.OffersEarlyData() ? s.preambles[level] / 2 : 0;
    const int rest = s.preambles[level] - early;
    return earlyData ? std::pair(first + rest, early) : std::pair(first, rest);
}

uint16_t
RaRnti(Subframe first)
{
    return uint16_t(1 + first % 10 + 60 * (first / 10 % 40));
}

WindowNeed
RarWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions)
{
    UeConfig ue;
    ue.cell = &cell;
    ue.coverage = &response;
    const Usable& occasions = cell.prach.subframes;
    const int length = cell.settings.preambleRepetitions[response.level];
    // The alignment of preambles and search spaces repeats after this many preambles.
    const int64_t cycle = std::lcm<int64_t>(response.controlPeriod, Usable::CYCLE);
    const int64_t preambles = std::lcm<int64_t>(occasions.Before(cycle), length) / length;
    WindowNeed need{0, NEVER};
    for (int64_t n = 1; n <= preambles; ++n)
    {
        const Subframe first = occasions.Next(0, n * length - 1) + RAR_DELAY;
        const Subframe last =
            response.usableForControl.Next(NextControlStart(ue, repetitions, first),
                                           repetitions - 1);
        need = {std::max(need.always, last - first + 1),
                std::min(need.sometimes, last - first + 1)};
    }
    return need;
}

int64_t
ShortestContentionTimer(const CeLevelConfig& c)
{
    return TimeToSearchSpaceEnd(c) + 2 * PROCESSING;
}

int
SystemInfoPause(const CellRules& cell)
{
    const Settings& s = cell.settings;
    const bool isShared =
        s.UsesMpdcch() && s.systemInfoPeriod > 0 &&
        cell.narrowbands[DOWNLINK].firstPrbs.back() == LowestOf(SystemInfoNarrowband(s.prbs));
    return isShared ? s.systemInfoRepetitions : 0;
}

void
SetAccessRules(CeLevelConfig& c, const Settings& s, int pause)
{
    const int64_t searchSpaceTime = TimeToSearchSpaceEnd(c);
    const int64_t data =
        c.mode == CeMode::A ? c.usable[DOWNLINK].LongestWait(c.dataCounts.back()) : 0;
    const auto valueOrAuto = [](int setting, int automatic) {
        return setting == AUTO ? automatic : setting;
    };
    // After most preambles a long DCI ends sooner than in the worst case, so the window may be half
    // a period shorter than that.
    c.rarWindow = valueOrAuto(s.rarWindow[c.level],
                              StandardValueFor({20, 50, 80, 120, 180, 240, 320, 400},
                                               2 * searchSpaceTime + data + pause,
                                               searchSpaceTime - c.controlPeriod / 2 + pause));
    c.contentionTimer = valueOrAuto(s.contentionTimer[c.level],
                                    StandardValueFor({80, 100, 120, 160, 200, 240, 480, 960},
                                                     4 * searchSpaceTime + 4 * data + pause,
                                                     ShortestContentionTimer(c) + pause));

    c.msg3Counts = c.dataCounts;
    if (c.mode != CeMode::None)
    {
        // TS 36.213 Tables 6.2-C and 6.2-D.
        c.msg3Counts.clear();
        for (int part = c.mode == CeMode::A ? 8 : 128; part >= 1; part /= 2)
        {
            if (c.dataCounts.back() >= part)
            {
                c.msg3Counts.push_back(c.dataCounts.back() / part);
            }
        }
    }
}

} // namespace ns3::mtc

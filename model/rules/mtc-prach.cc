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

/// TS 36.211 Table 5.7.1-2, for the index within a preamble format.
bool
IsFddOccasion(int config, int t)
{
    const int subframe = t % 10;
    if (config == 15)
    {
        return t % 20 == 9;
    }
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

/// The longest time from any subframe to the end of the next complete search space.
int64_t
TimeToSearchSpaceEnd(const CeLevelConfig& c)
{
    return std::max<int64_t>(c.controlPeriod, c.usableForControl.LongestWait(1)) + c.controlWindow;
}

PrachResource
ResourceOf(const CellRules& cell, int level)
{
    const Settings& s = cell.settings;
    const FramePattern& frame = cell.carrier.frame;
    const int config = ValueAt(s.prachConfig, s.prachConfigs, level);
    Require(!frame.IsTdd() || config == 0 || config == 3,
            "PrachConfig=",
            config,
            " is not modelled in TDD: use 0 or 3");
    Require(config != 30 && config != 46 && (config < 60 || config == 63),
            "PrachConfig=",
            config,
            " has no occasions in TS 36.211 Table 5.7.1-2: use another");

    PrachResource r;
    r.format = config / 16;
    r.occasions = Usable().Where([&](int t) {
        return frame.IsTdd() ? IsTddOccasion(frame, config, t) : IsFddOccasion(config % 16, t);
    });
    r.subframes = Usable().Where([&](int t) {
        const int end = Usable::CYCLE + t + 1;
        return r.occasions.Before(end) > r.occasions.Before(end - r.Length());
    });
    r.repetitions = s.preambleRepetitions[level];
    r.startPeriod =
        s.prachStartingSubframe[level] == AUTO ? r.repetitions : s.prachStartingSubframe[level];
    Require(r.startPeriod >= r.repetitions,
            Quote(s, "PrachStartingSubframe"),
            " is shorter than a preamble of CE level ",
            level,
            ": use at least ",
            r.repetitions);

    const int depth = cell.pucch.FullDepth();
    const int highest = std::max(s.prbs - depth, NARROWBAND_PRBS) - NARROWBAND_PRBS;
    const int lowest = std::min(depth, highest);
    const int offset =
        s.prachFrequencyOffset[level] == AUTO ? highest : s.prachFrequencyOffset[level];
    Require(offset >= lowest && offset <= highest,
            Quote(s, "PrachFrequencyOffset"),
            " does not lie between the PUCCH regions: use ",
            lowest,
            " to ",
            highest);
    r.prbs = MaskOf(offset, NARROWBAND_PRBS);
    return r;
}

} // namespace

Bundle
PrachResource::NextPreamble(Subframe from) const
{
    const int64_t before = occasions.Before(from);
    const int64_t skipped = NextOccasion(before, startPeriod, repetitions) - before;
    const Bundle starts = occasions.Take(occasions.Next(from, skipped), repetitions);
    if (Length() == 1)
    {
        return starts;
    }
    Bundle all;
    starts.ForEach([&](Subframe t) { all.Append({t, t + Length() - 1}); });
    return all;
}

Prach::Prach(const CellRules& cell)
{
    const Settings& s = cell.settings;
    Mask offsets = 0;
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        levels[level] = ResourceOf(cell, level);
        offsets |= level < s.CeLevels() ? MaskOf(LowestOf(levels[level].prbs), 1) : 0;
    }
    for (int level = 0; level < s.CeLevels(); ++level)
    {
        PrachResource& own = levels[level];
        own.frequencyIndex = CountOf(offsets & MaskOf(0, LowestOf(own.prbs)));
        for (int lower = 0; lower < level; ++lower)
        {
            const PrachResource& other = levels[lower];
            if ((own.prbs & other.prbs) != 0 &&
                !own.subframes.Where([&](int t) { return other.subframes.Has(t); }).Empty())
            {
                Require(
                    own.prbs == other.prbs,
                    Quote(s, "PrachFrequencyOffset"),
                    " makes two PRACHs overlap in part: use the same offset, or offsets 6 apart");
                own.firstPreamble =
                    std::max(own.firstPreamble, other.firstPreamble + s.preambles[lower]);
            }
        }
        Require(own.firstPreamble + s.preambles[level] <= PREAMBLES,
                Quote(s, "Preambles"),
                " are too many: use at most ",
                PREAMBLES,
                " together, or give the levels other occasions or PRBs");
        prbs |= own.prbs;
        for (int t = 0; t < Usable::CYCLE; ++t)
        {
            prbsBySubframe[t] |= own.subframes.Has(t) ? own.prbs : 0;
        }
    }
    subframes = Usable().Where([this](int t) { return prbsBySubframe[t] != 0; });
    Require(s.prbs > 15 || subframes.Before(Usable::CYCLE) < Usable::CYCLE,
            Quote(s, "PrachConfig"),
            " leaves a narrow cell no PUSCH: use a lower one");
}

std::pair<int, int>
Prach::UnitsOf(const Settings& s, int level, bool earlyData) const
{
    const auto [first, count] = PreamblesOf(s, level, earlyData);
    const int withinLevel = first - PreamblesOf(s, level, false).first;
    return {PREAMBLES * levels[level].frequencyIndex + levels[level].firstPreamble + withinLevel,
            count};
}

int
StandardValueFor(std::initializer_list<int> values, int64_t wanted)
{
    return *std::find_if(values.begin(), values.end() - 1, [=](int value) {
        return value >= wanted;
    });
}

int
EarlyDataBytesOf(const Settings& s, int level)
{
    const int bytes = ValueAt(s.earlyDataBytes, s.earlyDataSizes, level);
    if (!s.UsesMpdcch())
    {
        return bytes;
    }
    // edt-TBS of TS 36.331
    return level < FIRST_MODE_B_LEVEL ? StandardValueFor({41, 51, 63, 75, 89, 101, 117, 125}, bytes)
                                      : StandardValueFor({41, 51, 57, 63, 75, 89, 101, 117}, bytes);
}

Subframe
AccessTime(const CellRules& cell, const CeLevelConfig& c)
{
    // Message 3 takes up to 16 times as many subframes as the preamble.
    const PrachResource& prach = cell.prach.levels[c.level];
    const int message3 = std::min(16 * prach.repetitions, c.msg3Counts.back());
    return 2 * prach.Period() + c.rarWindow + c.usable[UPLINK].LongestWait(message3) +
           c.contentionTimer;
}

Subframe
T300Of(const CellRules& cell, const CeLevelConfig& c)
{
    const Settings& s = cell.settings;
    if (s.t300 != AUTO)
    {
        return s.t300;
    }
    // These are the longest values of the standard. Where no access could succeed within them, the
    // timer leaves time for two attempts.
    const Subframe longest = s.HighestLevel() >= FIRST_MODE_B_LEVEL ? 10000 : 2000;
    return AccessTime(cell, c) <= longest ? longest : 2 * AccessTime(cell, c);
}

std::pair<int, int>
PreamblesOf(const Settings& s, int level, bool earlyData)
{
    const int first = std::accumulate(s.preambles.begin(), s.preambles.begin() + level, 0);
    const int early =
        !s.OffersEarlyData() ? 0 : ValueAt(s.preambles[level] / 2, s.earlyDataPreambles, level);
    const int rest = s.preambles[level] - early;
    return earlyData ? std::pair(first + rest, early) : std::pair(first, rest);
}

uint16_t
RaRnti(Subframe first, int frequencyIndex)
{
    return uint16_t(1 + first % 10 + 10 * frequencyIndex + 60 * (first / 10 % 40));
}

WindowNeed
RarWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions)
{
    UeConfig ue;
    ue.cell = &cell;
    ue.coverage = &response;
    const PrachResource& prach = cell.prach.levels[response.level];
    // The alignment of preambles and search spaces repeats after this many preambles.
    const int64_t cycle = std::lcm<int64_t>(response.controlPeriod, Usable::CYCLE);
    const int64_t preambles =
        std::lcm<int64_t>(prach.occasions.Before(cycle), prach.startPeriod) / prach.startPeriod;
    WindowNeed need{0, NEVER};
    Subframe end = -1;
    for (int64_t n = 0; n < preambles; ++n)
    {
        end = prach.NextPreamble(end + 1).Last();
        const Subframe first = end + RAR_DELAY;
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
    return TimeToSearchSpaceEnd(c.In(SearchSpace::Access)) + 2 * PROCESSING;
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
    // a period shorter than that. In LTE-M it passes the standard's longest only if
    // RarWindowNeed() demands it.
    const int64_t leastWindow =
        c.mode == CeMode::None ? searchSpaceTime - c.controlPeriod / 2 + pause : 0;
    const int window = StandardValueFor({20, 50, 80, 120, 180, 240, 320, MAX_RAR_WINDOW},
                                        2 * searchSpaceTime + data + pause);
    c.rarWindow = valueOrAuto(s.rarWindow[c.level], int(std::max<int64_t>(window, leastWindow)));
    const int timer = StandardValueFor({80, 100, 120, 160, 200, 240, 480, MAX_CONTENTION_TIMER},
                                       4 * searchSpaceTime + 4 * data + pause);
    c.contentionTimer =
        valueOrAuto(s.contentionTimer[c.level],
                    int(std::max<int64_t>(timer, ShortestContentionTimer(c) + pause)));
    c.msg3Counts = c.DataCounts(UPLINK);
    if (c.mode != CeMode::None)
    {
        // TS 36.213 Tables 6.2-C and 6.2-D.
        c.msg3Counts.clear();
        for (int part = c.mode == CeMode::A ? 8 : 128; part >= 1; part /= 2)
        {
            if (c.DataCounts(UPLINK).back() >= part)
            {
                c.msg3Counts.push_back(c.DataCounts(UPLINK).back() / part);
            }
        }
    }
}

} // namespace ns3::mtc

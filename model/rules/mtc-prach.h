// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRACH_H
#define MTC_PRACH_H

#include "mtc-frame.h"

#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

struct CellRules;
struct CeLevelConfig;

/// Subframes from the end of a preamble to the random access response window (TS 36.321 5.1.4).
constexpr int RAR_DELAY = 3;
/// Subframes from the end of a random access response to message 3 (TS 36.213 6.1.1).
constexpr int MSG3_DELAY = 6;

/// The subframes and PRBs of the PRACH, with preamble format 0. All CE levels share the occasions,
/// each with preambles of its own, and all cells have the same occasions.
struct Prach
{
    /// A PRACH without occasions, for a cell without random access.
    Prach() = default;
    explicit Prach(const CellRules& cell);

    /// The subframes of the first preamble with that number of repetitions that can start at or
    /// after `from` (TS 36.211 5.7.1).
    Bundle NextPreamble(Subframe from, int repetitions) const
    {
        const int64_t before = subframes.Before(from);
        return subframes.Take(subframes.Next(from, NextOccasion(before, repetitions, 0) - before),
                              repetitions);
    }

    Usable subframes{"0"};
    Mask prbs{0};
};

/// The first index and the number of a CE level's preambles, either those for early data
/// transmission or the others.
std::pair<int, int> PreamblesOf(const Settings& settings, int level, bool earlyData);
/// The RA-RNTI of a preamble that began in subframe `first` (TS 36.321 5.1.4).
uint16_t RaRnti(Subframe first);

/// The shortest random access response window, in subframes, that holds a DCI with a given number
/// of repetitions: after every preamble of a CE level (`always`), and after at least one
/// (`sometimes`).
struct WindowNeed
{
    int64_t always;
    int64_t sometimes;
};

WindowNeed RarWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions);

/// The shortest mac-ContentionResolutionTimer within which a DCI for message 4 with Rmax
/// repetitions ends, in an idle cell.
int64_t ShortestContentionTimer(const CeLevelConfig& coverage);

/// The number of consecutive subframes in which system information may fill a narrowband that
/// carries CE traffic.
int SystemInfoPause(const CellRules& cell);

/// Sets the random access response window, the contention resolution timer and the numbers of
/// repetitions of message 3.
/// \param pause see SystemInfoPause()
void SetAccessRules(CeLevelConfig& coverage, const Settings& settings, int pause = 0);

} // namespace ns3::mtc

#endif // MTC_PRACH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRACH_H
#define MTC_PRACH_H

#include "mtc-frame.h"

#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

struct CellRules;
struct CeLevelConfig;

/// From a preamble's last subframe to the response window (TS 36.321 5.1.4).
constexpr int RAR_DELAY = 3;
/// From the response's last subframe to message 3 (TS 36.213 6.1.1).
constexpr int MSG3_DELAY = 6;

/// Where preambles of format 0 are sent. All CE levels share the occasions, each with preambles of
/// its own, and all cells have the same.
struct Prach
{
    /// Without occasions.
    Prach() = default;
    explicit Prach(const CellRules& cell);

    /// The first preamble of that length that starts at or after `from` (TS 36.211 5.7.1).
    Bundle NextPreamble(Subframe from, int repetitions) const
    {
        const int64_t before = subframes.Before(from);
        return subframes.Take(subframes.Next(from, NextOccasion(before, repetitions, 0) - before),
                              repetitions);
    }

    Usable subframes{"0"};
    Mask prbs{0};
};

/// The first preamble and the number of them that a level has for early data, or else for the rest.
std::pair<int, int> PreamblesOf(const Settings& settings, int level, bool earlyData);
/// The identity under which a preamble that began in `first` is answered (TS 36.321 5.1.4).
uint16_t RaRnti(Subframe first);

/// The shortest window that holds control of `repetitions` after every preamble of a level, and the
/// shortest that does after some.
struct WindowNeed
{
    int64_t always;
    int64_t sometimes;
};

WindowNeed RarWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions);

/// The shortest timer within which the longest control of message 4 ends, in an idle cell.
int64_t ShortestContentionTimer(const CeLevelConfig& coverage);

/// For how many subframes in a row the system information may fill a narrowband of the devices.
int SystemInfoPause(const CellRules& cell);

/// Sets the response window, the contention timer and the counts of message 3.
/// \param pause see SystemInfoPause()
void SetAccessRules(CeLevelConfig& coverage, const Settings& settings, int pause = 0);

} // namespace ns3::mtc

#endif // MTC_PRACH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_LISTS_H
#define MTC_SETTING_LISTS_H

#include "mtc-settings.h"

namespace ns3::mtc
{

constexpr int MAX_REPETITIONS = 2048;

/// The values that an integer of a list can have.
struct Range
{
    int min;
    int max;
    bool takesAuto{false};
};

/// These functions add the options of settings whose values are lists.
/// @{
void AddCounts(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help);
/// Like AddCounts(), for counts that can also be `auto`, which is stored as empty sets.
void AddCountsOrAuto(Options& options,
                     Options::Name name,
                     CountsByLevel& levels,
                     Options::Name help);
/// Adds an integer for each CE level. If fewer than four are given, the last stands for the rest.
void AddPerLevel(Options& options,
                 Options::Name name,
                 PerLevel& values,
                 Range range,
                 Options::Name help);
/// Adds an integer that is given either once or four times; see ValueAt(). With four, `all` is the
/// largest.
void AddOneOrFour(Options& options,
                  Options::Name name,
                  int& all,
                  PerLevel& own,
                  Range range,
                  Options::Name help);
/// Adds a string of digits 0 and 1, for which `isValid` holds. `word` stands for the empty string.
void AddBitmap(Options& options,
               Options::Name name,
               std::string& bitmap,
               Options::Name accepts,
               bool (*isValid)(const std::string&),
               Options::Name help,
               Options::Name word = "");
/// Adds the numbers of candidates at up to `levels` aggregation levels.
void AddCandidates(Options& options,
                   Options::Name name,
                   std::vector<int>& counts,
                   size_t levels,
                   Options::Name help);
/// Adds a list of sets of PRBs. `word` stands for the empty list.
void AddPrbSets(Options& options,
                Options::Name word,
                Options::Name name,
                std::vector<Mask>& sets,
                Options::Name help);
/// Adds a list of subframes of a frame, stored with bit i for subframe i.
void AddSubframeList(Options& options, Options::Name name, int& bits, Options::Name help);
///@}

} // namespace ns3::mtc

#endif // MTC_SETTING_LISTS_H

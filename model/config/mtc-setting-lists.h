// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_LISTS_H
#define MTC_SETTING_LISTS_H

#include "mtc-settings.h"

namespace ns3::mtc
{

constexpr int MAX_REPETITIONS = 2048;

/// These functions add the options of settings whose values are lists.
/// @{
void AddCounts(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help);
/// Adds an integer for each CE level. If `min` is AUTO, each can also be `auto`.
void AddPerLevel(Options& options,
                 Options::Name name,
                 PerLevel& values,
                 int min,
                 int max,
                 Options::Name help);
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

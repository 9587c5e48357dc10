// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_LISTS_H
#define MTC_SETTING_LISTS_H

#include "mtc-settings.h"

namespace ns3::mtc
{

constexpr int MAX_REPETITIONS = 2048;

/// Options for the settings that are lists.
///@{
void AddCounts(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help);
/// A `min` of AUTO also takes the word `auto`.
void AddPerLevel(Options& options,
                 Options::Name name,
                 PerLevel& values,
                 int min,
                 int max,
                 Options::Name help);
void AddCandidates(Options& options,
                   Options::Name name,
                   std::vector<int>& counts,
                   size_t levels,
                   Options::Name help);
/// `word` stands for no sets at all.
void AddPrbSets(Options& options,
                Options::Name word,
                Options::Name name,
                std::vector<Mask>& sets,
                Options::Name help);
void AddSubframeList(Options& options, Options::Name name, int& bits, Options::Name help);
///@}

} // namespace ns3::mtc

#endif // MTC_SETTING_LISTS_H

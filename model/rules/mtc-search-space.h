// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SEARCH_SPACE_H
#define MTC_SEARCH_SPACE_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

#include <boost/container/static_vector.hpp>

namespace ns3::mtc
{

/// The decodes of one DCI size that a UE may try in a subframe.
constexpr int CANDIDATE_BUDGET = 16;
constexpr std::array<int, 7> AGGREGATIONS{1, 2, 4, 8, 12, 16, 24};

using Candidates = boost::container::static_vector<int, CANDIDATE_BUDGET>;

/// The candidates that the settings give a normal UE at levels 1, 2, 4, 8 and 16.
std::vector<int> CandidateCounts(const Settings& settings,
                                 ControlMonitoring monitoring,
                                 bool onEpdcch);
/// How many candidates a grant has at a level, where there are the most CCEs.
int CandidateCount(const UeConfig& ue, const Grant& grant, int aggregation);
/// The decodes that a UE tries at the end of each candidate count.
int BlindDecodesPerCount(const UeConfig& ue);

/// The numbers of the candidates that a control bundle may take.
Candidates CandidateNumbers(const UeConfig& ue,
                            const Grant& grant,
                            const Bundle& control,
                            int aggregation);

/// The CCEs or ECCEs that a candidate has in each subframe of a bundle (TS 36.213 9.1.1, 9.1.4).
Footprint ControlFootprint(const UeConfig& ue,
                           const Grant& grant,
                           const Bundle& control,
                           int aggregation,
                           int number);

} // namespace ns3::mtc

#endif // MTC_SEARCH_SPACE_H

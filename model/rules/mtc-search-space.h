// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SEARCH_SPACE_H
#define MTC_SEARCH_SPACE_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

#include <boost/container/static_vector.hpp>

namespace ns3::mtc
{

/// The most blind decodes of one DCI size that a UE may need in a subframe.
constexpr int CANDIDATE_BUDGET = 16;
constexpr std::array<int, 7> AGGREGATIONS{1, 2, 4, 8, 12, 16, 24};

using Candidates = boost::container::static_vector<int, CANDIDATE_BUDGET>;

/// The numbers of candidates that the settings give a normal UE at aggregation levels 1 to 16.
std::vector<int> CandidateCounts(const Settings& settings,
                                 ControlMonitoring monitoring,
                                 bool onEpdcch);
/// The number of candidates for a grant at an aggregation level, in a subframe with the most CCEs.
int CandidateCount(const UeConfig& ue, const Grant& grant, int aggregation);
/// The blind decodes that a UE tries each time that a possible number of repetitions ends.
int BlindDecodesPerCount(const UeConfig& ue);

/// The indices of the candidates on which the DCI of `grant` may be sent.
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

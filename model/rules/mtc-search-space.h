// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SEARCH_SPACE_H
#define MTC_SEARCH_SPACE_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

#include <boost/container/static_vector.hpp>

namespace ns3::mtc
{

/// The first CCE of each candidate, by candidate number, without repeats.
using Candidates = boost::container::static_vector<int, 6>;

/// A UE's PDCCH candidates at aggregation level 1, 2, 4 or 8 (TS 36.213 9.1.1).
Candidates SearchSpace(uint16_t rnti, Subframe t, int aggregation, int cces);

/// The numbers of the candidates that a control bundle may take.
Candidates CandidateNumbers(const UeConfig& ue, const Grant& grant, int aggregation);

/// The CCEs that a candidate has in each subframe of a bundle.
Footprint ControlFootprint(const UeConfig& ue, const Bundle& control, int aggregation, int number);

} // namespace ns3::mtc

#endif // MTC_SEARCH_SPACE_H

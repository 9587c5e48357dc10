// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EPDCCH_H
#define MTC_EPDCCH_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

constexpr int ECCES_PER_PRB = 4;

/// The number of PRBs in each cell's EPDCCH set; 0 if no UE monitors the EPDCCH.
int EpdcchSize(const Settings& settings);

inline int
EpdcchEcces(const Settings& settings)
{
    return ECCES_PER_PRB * EpdcchSize(settings);
}

/// The number of CCEs or ECCEs that are available to a CE UE's DCI in every subframe.
int CeElements(const CellRules& cell);

/// Appends ECCEs `first` to `first + count - 1` of an EPDCCH set, in the subframes of `span`.
void AppendEcces(Footprint& footprint, Span span, Mask set, int first, int count);
/// Converts a unit of Grid::Ecce to its ECCE number within the EPDCCH set.
int EcceOf(Mask set, int unit);
/// The number of the first CCE or ECCE in the last subframe of a DCI.
int FirstElement(const UeConfig& ue, const Footprint& control);
/// The aggregation level of a DCI: its CCEs or ECCEs in its last subframe.
int AggregationOf(const Footprint& control);

/// The PRBs that the ECCEs of a segment lie in, unless they are of a distributed EPDCCH.
Mask EccePrbs(const Segment& segment);
/// The PRBs that the ECCEs of a segment really occupy: with distributed mapping, the whole set.
Mask EpdcchPrbs(const Settings& settings, Mask set, const Segment& segment);

/// The resource elements of one ECCE in a PRB that has `elements` before the DMRS is taken out.
double EcceElements(EpdcchDmrs dmrs, double elements);
/// The energy of the DMRS in a PRB, in units of one resource element's energy.
int DmrsEnergy(EpdcchDmrs dmrs);

} // namespace ns3::mtc

#endif // MTC_EPDCCH_H

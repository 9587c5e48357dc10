// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EPDCCH_H
#define MTC_EPDCCH_H

#include "mtc-dci.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

constexpr int ECCES_PER_PRB = 4;

/// The PRBs of each cell's EPDCCH set; 0 if nobody monitors it.
int EpdcchSize(const Settings& settings);

inline int
EpdcchEcces(const Settings& settings)
{
    return ECCES_PER_PRB * EpdcchSize(settings);
}

/// The CCEs or ECCEs that a CE UE's control can be on in every subframe.
int CeElements(const CellRules& cell);

/// Adds ECCEs `first` to `first + count - 1` of a set, in `span`.
void AppendEcces(Footprint& footprint, Span span, Mask set, int first, int count);
/// The number within a set of a unit of Grid::Ecce.
int EcceOf(Mask set, int unit);
/// The number of the first CCE or ECCE in the last subframe of a control bundle.
int FirstElement(const UeConfig& ue, const Footprint& control);
/// How many it has there.
int AggregationOf(const Footprint& control);

/// The PRBs on which a segment's units are counted.
Mask EccePrbs(const Segment& segment);
/// The PRBs that it really takes: with distributed mapping, the whole set.
Mask EpdcchPrbs(const Settings& settings, Mask set, const Segment& segment);

/// The resource elements of a PRB that the pilots leave of `elements`, per ECCE.
double EcceElements(EpdcchDmrs dmrs, double elements);
/// The energy of the pilots in a PRB, in elements.
int DmrsEnergy(EpdcchDmrs dmrs);

} // namespace ns3::mtc

#endif // MTC_EPDCCH_H

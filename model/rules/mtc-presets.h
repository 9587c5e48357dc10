// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRESETS_H
#define MTC_PRESETS_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/// Whether the DCI leaves out the data's length.
bool LengthIsPreset(const Settings& scheme, Direction direction);

/// Completes a preset of `width` PRBs with the PRBs and the occasions that the UE's RNTI gives it.
void PlacePreset(UeConfig& ue, Direction direction, int width, Mask open);

/// The first occasion of a standing grant from `from` on.
Subframe NextSpsOccasion(const UeConfig& ue, Direction direction, Subframe from);

/// What a DCI would have said of the occasion at `start`.
Grant SpsGrant(const UeConfig& ue, Direction direction, Subframe start);

/// What a cell keeps free for something that recurs without being granted.
struct PeriodicReservation
{
    Direction direction;
    int period;
    int offset;
    int64_t length;
    Mask prbs;
};

/// What covers all of a UE's uplink occasions.
PeriodicReservation SpsReservation(const UeConfig& ue);

} // namespace ns3::mtc

#endif // MTC_PRESETS_H

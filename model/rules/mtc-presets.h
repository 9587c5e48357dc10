// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRESETS_H
#define MTC_PRESETS_H

#include "mtc-timing.h"

namespace ns3::mtc
{

/// Whether RRC configures the number of repetitions of the data, so that the DCI omits it.
bool LengthIsPreset(const Settings& scheme, Direction direction);

/// Whether RRC configures any part of the UE's data formats.
inline bool
HasPresets(const UeConfig& ue)
{
    return ue.IsCe() &&
           (ue.Scheme().grant != GrantScheme::Dynamic || LengthIsPreset(ue.Scheme(), UPLINK));
}

/// A UE asks for new presets when its loss has risen by this much since it got them.
constexpr Db PRESET_RANGE = 3;

/// Sets the `width` PRBs and the occasions of a UE's Preset, which follow from its RNTI.
void PlacePreset(UeConfig& ue, Direction direction, int width, Mask open);

/// The first occasion of a configured or semi-persistent grant from `from` on.
Subframe NextSpsOccasion(const UeConfig& ue, Direction direction, Subframe from);

/// The grant that applies at the occasion `start`, in the form of a DCI.
Grant SpsGrant(const UeConfig& ue, Direction direction, Subframe start);

/// PRBs that a cell keeps free periodically, for transmissions that need no DCI.
struct PeriodicReservation
{
    Direction direction;
    int period;
    int offset;
    int64_t length;
    Mask prbs;
};

/// The reservation that covers all occasions of a UE's configured uplink grant.
PeriodicReservation SpsReservation(const UeConfig& ue);

} // namespace ns3::mtc

#endif // MTC_PRESETS_H

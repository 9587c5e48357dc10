// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-presets.h"

#include "mtc-narrowbands.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

bool
LengthIsPreset(const Settings& scheme, Direction direction)
{
    return scheme.HasConfiguredGrants() || scheme.presetLength == PresetLength::Both ||
           (scheme.presetLength == PresetLength::Pusch && direction == UPLINK);
}

namespace
{

/// An occasion of LTE-M meets SIB1-BR or the PRACH in the same way in every period, so it moves off
/// them. With `avoidsUplink` it also moves off the uplink occasion of a half-duplex UE.
void
MoveOccasion(UeConfig& ue, Direction direction, bool avoidsUplink)
{
    const int period = ue.coverage->grantPeriod;
    int& offset = ue.presets[direction].offset;
    const auto isLost = [&] {
        const Grant grant = SpsGrant(ue, direction, offset);
        const Timeline timeline = PlanTimeline(ue, grant);
        bool meetsUplink = false;
        for (int turn = -1; turn <= 1 && avoidsUplink; ++turn)
        {
            const Subframe start = ue.presets[UPLINK].offset + int64_t(turn + 1) * period;
            const Bundle sent = PlanTimeline(ue, SpsGrant(ue, UPLINK, start)).data;
            meetsUplink |= Span{sent.First() - period - 1, sent.Last() - period + 1}.Overlaps(
                {offset, timeline.End()});
        }
        return meetsUplink ||
               2 * SubframesIn(DataFootprint(ue, grant, timeline.data)) <= timeline.data.Count();
    };
    for (int moves = 0; ue.Scheme().grantOffset == PER_UE && moves < period && isLost(); ++moves)
    {
        offset = (offset + 1) % period;
    }
}

} // namespace

void
PlacePreset(UeConfig& ue, Direction direction, int width, Mask open)
{
    const CellRules& cell = *ue.cell;
    std::vector<Mask> positions = Positions(cell, direction, width, 0, open);
    if (direction == UPLINK && ue.Scheme().HasConfiguredGrants())
    {
        // The scheduler does not check these transmissions, so their PRBs must stay within CeShare.
        Mask all = Sweep(cell, UPLINK, positions[0]);
        const auto beyond = [&](Mask prbs) {
            return CountOf(all |= Sweep(cell, UPLINK, prbs)) > cell.cePrbs[UPLINK];
        };
        positions.erase(std::find_if(positions.begin() + 1, positions.end(), beyond),
                        positions.end());
    }
    // UEs are spread over the PRBs first, then over time, and share resources only after that.
    const int number = ue.rnti / RntisPerUe(*ue.coverage);
    Preset& preset = ue.presets[direction];
    preset.prbs = positions[number % positions.size()];
    const auto length = int(ue.coverage->usable[direction].LongestWait(preset.repetitions));
    const int turns = std::max(ue.coverage->grantPeriod / length, 1);
    preset.offset = ue.Scheme().grantOffset != PER_UE
                        ? ue.Scheme().grantOffset
                        : number / int(positions.size()) % turns * length;

    if (ue.coverage->mode == CeMode::None)
    {
        return;
    }
    // The uplink is placed after the downlink, which then makes way for it.
    MoveOccasion(ue, direction, false);
    if (direction == UPLINK && ue.Scheme().duplex != Duplex::Full)
    {
        const int period = ue.coverage->grantPeriod;
        ue.presets[DOWNLINK].offset = (ue.presets[DOWNLINK].offset + period / 2) % period;
        MoveOccasion(ue, DOWNLINK, true);
    }
}

Subframe
NextSpsOccasion(const UeConfig& ue, Direction direction, Subframe from)
{
    return NextOccasion(from, ue.coverage->grantPeriod, ue.presets[direction].offset);
}

Grant
SpsGrant(const UeConfig& ue, Direction direction, Subframe start)
{
    const Preset& preset = ue.presets[direction];
    Grant grant;
    grant.direction = direction;
    grant.start = start;
    grant.cfi = ue.coverage->cfi;
    grant.controlRepetitions = 0;
    grant.prbs = preset.prbs;
    grant.dataRepetitions = preset.repetitions;
    grant.tbsBits = preset.tbsBits;
    grant.modulation = preset.modulation;
    grant.dmrsShift = ue.rnti % PHICHS_PER_GROUP;
    grant.leavesNarrowband = LeavesNarrowband(ue, grant);
    return grant;
}

PeriodicReservation
SpsReservation(const UeConfig& ue)
{
    const Settings& s = ue.Scheme();
    const Preset& preset = ue.presets[UPLINK];
    const int period = ue.coverage->grantPeriod;
    PeriodicReservation reservation{UPLINK,
                                    period,
                                    preset.offset,
                                    0,
                                    Sweep(*ue.cell, UPLINK, preset.prbs)};
    // Skipped subframes make some occasions last longer than others.
    const int cycle =
        std::lcm(ue.coverage->usable[UPLINK].Period(),
                 s.retuneSubframes > 0 ? std::max(s.hoppingInterval + s.retuneSubframes, 1) : 1);
    for (Subframe start = preset.offset; start < preset.offset + std::lcm<int64_t>(cycle, period);
         start += period)
    {
        const Bundle data = PlanTimeline(ue, SpsGrant(ue, UPLINK, start)).data;
        reservation.length =
            std::max(reservation.length, data.Empty() ? 0 : data.Last() - start + 1);
    }
    return reservation;
}

} // namespace ns3::mtc

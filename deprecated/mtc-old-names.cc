// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-old-names.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-presets.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

Mme&
CoreOf(const MtcChannel& channel)
{
    return *channel.GetMme();
}

Cell&
MacOf(const MtcChannel& channel, uint32_t cellId)
{
    return StaticCast<MtcEnbNetDevice>(channel.GetCells()[cellId])->GetCell();
}

Bundle
NextRequest(const UeConfig& ue, Subframe from)
{
    return NextSrOccasion(ue, ue.request, from);
}

Subframe
NextStandingOccasion(const UeConfig& ue, Direction direction, Subframe from)
{
    return NextSpsOccasion(ue, direction, from);
}

Subframe
Patience(const CeLevelConfig& coverage)
{
    return RetxBsrTimer(coverage);
}

uint16_t
ResponseRnti(Subframe first)
{
    return RaRnti(first);
}

WindowNeed
ResponseWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions)
{
    return RarWindowNeed(cell, response, repetitions);
}

Grant
StandingGrant(const UeConfig& ue, Direction direction, Subframe start)
{
    return SpsGrant(ue, direction, start);
}

PeriodicReservation
StandingUplink(const UeConfig& ue)
{
    return SpsReservation(ue);
}

} // namespace ns3::mtc

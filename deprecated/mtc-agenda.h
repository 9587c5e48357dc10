// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AGENDA_H
#define MTC_AGENDA_H

#include "ns3/mtc-ue-schedule.h"

namespace ns3::mtc
{

using Agenda [[deprecated("use UeSchedule")]] = UeSchedule;

} // namespace ns3::mtc

#endif // MTC_AGENDA_H

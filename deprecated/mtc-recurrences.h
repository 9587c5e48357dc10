// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RECURRENCES_H
#define MTC_RECURRENCES_H

#include "ns3/mtc-periodic-reservations.h"

namespace ns3::mtc
{

using Recurrences [[deprecated("use PeriodicReservations")]] = PeriodicReservations;

} // namespace ns3::mtc

#endif // MTC_RECURRENCES_H

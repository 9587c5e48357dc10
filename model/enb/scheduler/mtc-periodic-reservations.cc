// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-periodic-reservations.h"

namespace ns3::mtc
{

void
PeriodicReservations::Add(const PeriodicReservation& reservation, int times)
{
    auto& table = m_tables[reservation.direction][reservation.period];
    table.resize(reservation.period);
    for (int64_t i = 0; i < std::min<int64_t>(reservation.length, reservation.period); ++i)
    {
        Entry& entry = table[(reservation.offset + i) % reservation.period];
        entry.prbs |= reservation.prbs;
        if ((entry.holders[reservation.prbs] += times) == 0)
        {
            entry.holders.erase(reservation.prbs);
            entry.prbs = 0;
            for (const auto& [prbs, count] : entry.holders)
            {
                entry.prbs |= prbs;
            }
        }
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-periodic-reservations.h"

namespace ns3::mtc
{

void
PeriodicReservations::Add(const PeriodicReservation& recurrence, int times)
{
    auto& table = m_tables[recurrence.direction][recurrence.period];
    table.resize(recurrence.period);
    for (int64_t i = 0; i < std::min<int64_t>(recurrence.length, recurrence.period); ++i)
    {
        Entry& entry = table[(recurrence.offset + i) % recurrence.period];
        entry.prbs |= recurrence.prbs;
        if ((entry.holders[recurrence.prbs] += times) == 0)
        {
            entry.holders.erase(recurrence.prbs);
            entry.prbs = 0;
            for (const auto& [prbs, count] : entry.holders)
            {
                entry.prbs |= prbs;
            }
        }
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PERIODIC_RESERVATIONS_H
#define MTC_PERIODIC_RESERVATIONS_H

#include "mtc-pur-reservations.h"

#include "ns3/mtc-presets.h"

#include <map>

namespace ns3::mtc
{

/// The PRBs that are in use periodically without being booked: configured uplink grants and system
/// information.
class PeriodicReservations
{
  public:
    /// `times` is 1 to add a reservation and -1 to remove it.
    void Add(const PeriodicReservation& reservation, int times);

    Mask At(Direction direction, Subframe t) const
    {
        Mask prbs = direction == UPLINK && pur.Any() ? pur.At(t) : 0;
        for (const auto& [period, table] : m_tables[direction])
        {
            prbs |= table[t % period].prbs;
        }
        return prbs;
    }

    bool Any(Direction direction) const
    {
        return !m_tables[direction].empty() || (direction == UPLINK && pur.Any());
    }

    PurReservations pur;

  private:
    struct Entry
    {
        Mask prbs{0};
        std::map<Mask, int> holders; ///< The number of reservations of each set of PRBs
    };

    std::array<std::map<int, std::vector<Entry>>, 2> m_tables; ///< By direction and period
};

} // namespace ns3::mtc

#endif // MTC_PERIODIC_RESERVATIONS_H

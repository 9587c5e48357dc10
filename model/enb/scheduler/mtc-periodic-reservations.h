// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PERIODIC_RESERVATIONS_H
#define MTC_PERIODIC_RESERVATIONS_H

#include "ns3/mtc-presets.h"

#include <map>

namespace ns3::mtc
{

/// The PRBs that recur without being booked: standing uplink grants and system information.
class PeriodicReservations
{
  public:
    /// `times` is 1 to add a recurrence and -1 to take it away.
    void Add(const PeriodicReservation& recurrence, int times);

    Mask At(Direction direction, Subframe t) const
    {
        Mask prbs = 0;
        for (const auto& [period, table] : m_tables[direction])
        {
            prbs |= table[t % period].prbs;
        }
        return prbs;
    }

    bool Any(Direction direction) const
    {
        return !m_tables[direction].empty();
    }

  private:
    struct Entry
    {
        Mask prbs{0};
        std::map<Mask, int> holders; ///< How many hold each allocation
    };

    std::array<std::map<int, std::vector<Entry>>, 2> m_tables; ///< By direction and period
};

} // namespace ns3::mtc

#endif // MTC_PERIODIC_RESERVATIONS_H

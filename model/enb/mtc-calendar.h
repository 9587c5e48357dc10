// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CALENDAR_H
#define MTC_CALENDAR_H

#include "ns3/mtc-footprint.h"

#include <vector>

namespace ns3::mtc
{

/// What a cell has booked in the subframes to come.
class Calendar
{
  public:
    /// What is taken in any subframe of a bundle.
    struct Taken
    {
        Mask units{0};
        int ceUnits{0}; ///< The most that bundles hold in one subframe
    };

    explicit Calendar(int prbs);

    /// Frees the subframes before `t`.
    void Advance(Subframe t);

    /// For CCEs and PRBs. Uplink PRBs count as taken out to the innermost PUCCH in use.
    Taken TakenIn(const Bundle& bundle, Grid grid) const;
    /// For a unit of the PUCCH or the PHICH.
    bool IsBooked(const Bundle& bundle, Grid grid, int unit) const;
    /// Whether PUSCH has the PRBs that a unit of the PUCCH needs.
    bool PuschCovers(const Bundle& bundle, int pucchUnit) const;

    void Book(const Footprint& footprint, bool ce);

    /// Nothing is booked after this subframe.
    Subframe Horizon() const
    {
        return m_horizon;
    }

  private:
    struct Slot
    {
        std::array<Mask, 3> units{}; ///< By Grid
        std::array<int, 3> ceUnits{};
        int pucchDepth{0};
        Subframe subframe{-1};                             ///< The slot is empty for any other
        boost::container::small_vector<uint16_t, 8> codes; ///< PUCCH and PHICH units
    };

    template <typename Visit>
    void ForBooked(const Bundle& bundle, Visit visit) const;
    Slot& Open(Subframe t);

    int m_prbs;
    std::vector<Slot> m_ring; ///< Its size is a power of two, and grows to the longest booking
    Subframe m_now{0};
    Subframe m_horizon{0};
};

} // namespace ns3::mtc

#endif // MTC_CALENDAR_H

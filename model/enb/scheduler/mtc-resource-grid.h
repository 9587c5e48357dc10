// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RESOURCE_GRID_H
#define MTC_RESOURCE_GRID_H

#include "mtc-periodic-reservations.h"

namespace ns3::mtc
{

/// What a cell has booked in the subframes to come.
class ResourceGrid
{
  public:
    /// What is taken in any subframe of a bundle. Power is in units of one PRB's usual share.
    struct Taken
    {
        Mask units{0};
        int ceUnits{0};    ///< The most that bundles hold in one subframe
        double cePower{0}; ///< The same for their PDSCH power
        double power{0};   ///< The same for all
    };

    ResourceGrid(const Settings& settings, Mask epdcchSet);

    /// Frees the subframes before `t`.
    void Advance(Subframe t);

    /// For CCEs and PRBs; of ECCEs only `ceUnits`. Downlink PRBs are also taken by an EPDCCH, and
    /// uplink PRBs out to the innermost PUCCH in use.
    Taken TakenIn(const Bundle& bundle, Grid grid) const;
    /// \param boost the power of an EPDCCH over the usual, linear
    bool IsFree(const Footprint& footprint, double boost = 1) const;

    /// Whether there is power for control at `boost` times the usual. A PDCCH has it from unused
    /// CCEs, and an EPDCCH or MPDCCH from unused PRBs.
    /// \param share the most power that bundles may then have, in CCEs or PRBs
    bool HasPowerFor(const Footprint& control,
                     const Carrier& carrier,
                     double boost,
                     double share) const;

    /// How many ECCEs of the EPDCCH set are taken.
    int EccesOfSet(Subframe t) const;
    /// Whether PUSCH has the PRBs that a PUCCH needs.
    bool PuschCovers(const Footprint& pucch) const;

    /// \param boost the power of a PDSCH or of control over the usual, linear
    void Book(const Footprint& footprint, bool ce, double boost = 1);
    /// Gives back what a CE UE's PDSCH had booked.
    void Release(const Footprint& pdsch, double boost);

    /// Nothing is booked after this subframe.
    Subframe Horizon() const
    {
        return m_horizon;
    }

    PeriodicReservations recurrences;

  private:
    struct Usage
    {
        std::array<Mask, 3> units{}; ///< By Grid
        std::array<Mask, 4> ecces{}; ///< The PRBs in which each of the four places is taken
        Mask epdcchPrbs{0};
        std::array<int, 4> ceUnits{};
        int pucchDepth{0};
        double extraPower{0};
        double extraCcePower{0};
    };

    struct Slot : Usage
    {
        Subframe subframe{-1};                             ///< The slot is empty for any other
        boost::container::small_vector<uint16_t, 8> codes; ///< PUCCH and PHICH units
    };

    /// Visits the subframes of `span` in which anything can be taken. If `visit` returns a
    /// value, it stops at the first that is false.
    template <typename Visit>
    void ForSlots(Span span, Grid grid, Visit visit) const;
    Slot& Open(Subframe t);

    const Settings& m_settings;
    Mask m_epdcchSet;
    int m_prbs;
    std::vector<Slot> m_ring; ///< Its size is a power of two, and grows to the longest booking
    Subframe m_origin{0};     ///< Has the ring's first slot
    Subframe m_now{0};
    Subframe m_horizon{0};
};

/// One for each carrier.
using ResourceGrids = std::vector<ResourceGrid>;

} // namespace ns3::mtc

#endif // MTC_RESOURCE_GRID_H

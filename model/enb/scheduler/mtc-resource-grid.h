// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RESOURCE_GRID_H
#define MTC_RESOURCE_GRID_H

#include "mtc-periodic-reservations.h"

namespace ns3::mtc
{

/// The resources that a cell has booked on one carrier in the coming subframes.
class ResourceGrid
{
  public:
    /// The resources that are taken in any subframe of a bundle. Power is in units of the nominal
    /// power of one PRB.
    struct Taken
    {
        Mask units{0};
        int ceUnits{0};    ///< The most units that CE UEs hold in one subframe
        double cePower{0}; ///< The most PDSCH power that CE UEs use in one subframe
        double power{0};   ///< The most power that all UEs use in one subframe
    };

    ResourceGrid(const Settings& settings, Mask epdcchSet);

    /// Frees the subframes before `t`.
    void Advance(Subframe t);

    /// The CCEs or PRBs that are taken; for ECCEs only `ceUnits` is set. Downlink PRBs include
    /// those of an EPDCCH, and uplink PRBs all those from the band's edges to the innermost PUCCH
    /// in use.
    Taken TakenIn(const Bundle& bundle, Grid grid) const;
    /// \param boost the power of an EPDCCH relative to the nominal, linear
    bool IsFree(const Footprint& footprint, double boost = 1) const;

    /// Whether there is enough power for a DCI at `boost` times the nominal power. A PDCCH borrows
    /// it from unused CCEs, and an EPDCCH or MPDCCH from unused PRBs.
    /// \param share the most power that CE UEs may then have, in CCEs or PRBs
    bool HasPowerFor(const Footprint& control,
                     const Carrier& carrier,
                     double boost,
                     double share) const;

    /// How many ECCEs of the EPDCCH set are taken.
    int EccesOfSet(Subframe t) const;
    /// Whether a PUSCH is booked on the PRBs that a PUCCH needs.
    bool PuschCovers(const Footprint& pucch) const;

    /// \param boost the power of a PDSCH or DCI relative to the nominal, linear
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
    /// What is booked in one subframe.
    struct Usage
    {
        std::array<Mask, 3> units{}; ///< By Grid
        /// For each of the four ECCEs of a PRB, the PRBs in which it is taken.
        std::array<Mask, 4> ecces{};
        Mask epdcchPrbs{0};
        std::array<int, 4> ceUnits{};
        int pucchDepth{0};
        /// The power above the nominal in the data region, in PRBs.
        double extraPower{0};
        /// The power above the nominal in the control region, in CCEs.
        double extraCcePower{0};
    };

    /// An entry of the ring buffer, which holds one subframe (and not a slot of 0.5 ms).
    struct Slot : Usage
    {
        /// For any other subframe the entry counts as empty.
        Subframe subframe{-1};
        boost::container::small_vector<uint16_t, 8>
            codes; ///< PUCCH and PHICH units, and sub-PRB PUSCHs
    };

    /// Visits the subframes of `span` in which anything can be taken. If `visit` returns a bool,
    /// the visit stops at the first false.
    template <typename Visit>
    void ForSlots(Span span, Grid grid, Visit visit) const;
    /// IsFree() for a segment of a sub-PRB PUSCH.
    bool AreSubcarriersFree(const Segment& segment) const;

    /// The entry of subframe `t`, for writing. The ring grows if `t` is too far ahead.
    Slot& Open(Subframe t);

    const Settings& m_settings;
    Mask m_epdcchSet;
    int m_prbs;
    std::vector<Slot> m_ring; ///< Its size is a power of two, and grows to the longest booking
    Subframe m_origin{0};     ///< The subframe that maps to the ring's first entry
    Subframe m_now{0};
    Subframe m_horizon{0};
};

/// One for each carrier.
using ResourceGrids = std::vector<ResourceGrid>;

} // namespace ns3::mtc

#endif // MTC_RESOURCE_GRID_H

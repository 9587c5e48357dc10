// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DATA_ALLOCATOR_H
#define MTC_DATA_ALLOCATOR_H

#include "mtc-resource-grid.h"

#include "ns3/mtc-ue-context.h"

namespace ns3::mtc
{

/// Finds the format, PRBs and power of an exchange's data. It books nothing.
class DataAllocator
{
  public:
    DataAllocator(const CellRules& rules, PrbRights rights, const ResourceGrid& resources);

    /**
     * Completes the grant and timeline of `placement`. If that fails, it returns false and sets the
     * blocker.
     *
     * \param place the first CCE of the DCI divided by its aggregation level
     */
    bool Place(Flow& flow, const HarqProcess& process, int place, Placement& placement) const;

    /// Gives a placed block the same PRBs in the subframes of a changed timeline, if they have
    /// room.
    bool PlaceAgain(const UeConfig& ue, Placement& placement) const;

  private:
    /// One format, tried on one part of the band.
    struct Attempt
    {
        const UeContext& context;
        DataFormat format;
        int fewestPrbs;
        int place;
        /// Whether to try only PRBs that avoid the PBCH, the PUCCH and the PRACH.
        bool avoidsCommonChannels;
        /// Whether an LTE-M UE's PDSCH may leave the narrowband of its search space.
        bool leavesNarrowband{false};
    };

    bool Try(const Attempt& attempt, Placement& placement) const;
    /// For how many PRBs the eNB has enough power left.
    int PrbsWithinPower(const UeConfig& ue,
                        const DataFormat& format,
                        ResourceGrid::Taken taken) const;
    /// These choose the PRBs, anywhere in the band or within the narrowbands. Each returns no PRBs
    /// if it finds too few.
    /// @{
    Mask ChooseFreely(const Attempt& attempt,
                      const Grant& grant,
                      const Bundle& data,
                      Mask free,
                      int wanted) const;
    Mask ChooseInNarrowbands(const Attempt& attempt,
                             Grant& grant,
                             const Bundle& data,
                             Mask barred) const;
    ///@}

    /// Whether the PRBs of `grant` are free in those subframes. For a sub-PRB PUSCH it chooses the
    /// subcarriers.
    bool IsFree(const Link& link, Grant& grant, const Bundle& data) const;

    /// Like TryBundle(), but gives a PDSCH more repetitions if waiting would not get it past the
    /// system information or the special subframes.
    bool TryOrLengthen(const Flow& flow, DataFormat format, int place, Placement& placement) const;
    /// Tries a CE UE's format on the PRBs that avoid the common channels, and then on the others. A
    /// PDSCH of LTE-M goes to another narrowband if its own has no room.
    bool TryBundle(const UeContext& context,
                   const DataFormat& format,
                   int place,
                   Placement& placement) const;
    bool RefitBundle(const Flow& flow, int place, Placement& placement) const;
    bool Refit(const Flow& flow, bool isRetransmission, Placement& placement) const;

    const CellRules& m_rules;
    PrbRights m_rights;
    const ResourceGrid& m_grid;

    /// By direction, the start and the delay of the last grant for which not one PRB was free.
    mutable std::array<std::pair<Subframe, int>, 2> m_full{{{-1, 0}, {-1, 0}}};

    /// The Positions() of an allocation, by direction, half of the narrowband and width.
    std::array<std::array<std::array<std::vector<Mask>, 1 + NARROWBAND_PRBS>, 2>, 2> m_positions;
    bool m_narrowbandsMeetCentre{false}; ///< Whether a downlink one has any of the central PRBs
};

/// Whether more than half of a bundle's subframes are lost to reserved PRBs.
inline bool
IsMostlyLost(const Footprint& sent, const Bundle& bundle)
{
    return 2 * SubframesIn(sent) < bundle.Count();
}

/// The subframes of a downlink bundle that system information may puncture in the UE's narrowband
/// of that search space.
int LostToSystemInfo(const UeConfig& ue, SearchSpace space, const Bundle& bundle);

inline bool
IsLostToSystemInfo(const UeConfig& ue, SearchSpace space, const Bundle& bundle)
{
    return 2 * LostToSystemInfo(ue, space, bundle) > bundle.Count();
}

/// Whether one more transmission of a CE UE would exceed CeShare. The first is always allowed.
inline bool
ExceedsShare(const UeConfig& ue, ResourceGrid::Taken taken, int wanted, int share)
{
    return ue.IsCe() && taken.ceUnits > 0 && taken.ceUnits + wanted > share;
}

} // namespace ns3::mtc

#endif // MTC_DATA_ALLOCATOR_H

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
     * Completes the grant and timeline of `placement`, or leaves the reason why not in it.
     *
     * \param place which of its aggregation level's places the DCI starts on
     */
    bool Place(Flow& flow, const HarqProcess& process, int place, Placement& placement) const;

  private:
    /// One format, tried on one part of the band.
    struct Attempt
    {
        const UeContext& context;
        DataFormat format;
        int fewestPrbs;
        int place;
        bool quiet; ///< Only where it meets no broadcast, PUCCH or PRACH
    };

    bool Try(const Attempt& attempt, Placement& placement) const;
    /// How many PRBs there is power for.
    int Affordable(const Attempt& attempt, ResourceGrid::Taken taken) const;
    /// Each returns no PRBs if it finds too few.
    ///@{
    Mask ChooseFreely(const Attempt& attempt,
                      const Grant& grant,
                      const Bundle& data,
                      Mask free,
                      int wanted) const;
    Mask ChooseInNarrowbands(const Attempt& attempt,
                             Grant grant,
                             const Bundle& data,
                             Mask barred) const;
    ///@}

    /// TryBundle, which makes a PDSCH longer where waiting would not get it past the system
    /// information or the special subframes.
    bool TryOrLengthen(const Flow& flow, DataFormat format, int place, Placement& placement) const;
    /// Tries a bundle's format on quiet PRBs, and then on the others.
    bool TryBundle(const UeContext& context,
                   const DataFormat& format,
                   int place,
                   Placement& placement) const;
    bool RefitBundle(const Flow& flow, int place, Placement& placement) const;
    bool Refit(const Flow& flow, bool again, Placement& placement) const;

    const CellRules& m_rules;
    PrbRights m_rights;
    const ResourceGrid& m_grid;

    /// By direction, the start and the delay of the last grant for which not one PRB was free.
    mutable std::array<std::pair<Subframe, int>, 2> m_full{{{-1, 0}, {-1, 0}}};

    /// By direction, half of the narrowband and width.
    std::array<std::array<std::array<std::vector<Mask>, 1 + NARROWBAND_PRBS>, 2>, 2> m_positions;
};

/// Whether reservations take more than half of a bundle's subframes.
inline bool
IsMostlyLost(const Footprint& sent, const Bundle& bundle)
{
    return 2 * SubframesIn(sent) < bundle.Count();
}

/// Whether more than half of a downlink bundle in the UE's narrowband could meet system
/// information.
bool IsLostToSystemInfo(const UeConfig& ue, const Bundle& bundle);

/// Whether one more bundle would pass CeShare. The first never does.
inline bool
ExceedsShare(const UeConfig& ue, ResourceGrid::Taken taken, int wanted, int share)
{
    return ue.IsCe() && taken.ceUnits > 0 && taken.ceUnits + wanted > share;
}

} // namespace ns3::mtc

#endif // MTC_DATA_ALLOCATOR_H

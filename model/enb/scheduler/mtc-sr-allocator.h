// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SR_ALLOCATOR_H
#define MTC_SR_ALLOCATOR_H

#include "ns3/mtc-cell-rules.h"

#include <map>
#include <optional>

namespace ns3::mtc
{

/// Deals out a cell's scheduling request resources, so that no two UEs ever share one.
class SrAllocator
{
  public:
    struct Periods
    {
        int normal;
        int ce;
    };

    using Ues = std::vector<const UeConfig*>;

    /// The periods at which the UEs of every cell fit. Raises an error if one that is set is too
    /// short.
    static Periods Choose(const CellRules& rules, const std::vector<Ues>& cells);

    SrAllocator(const CellRules& rules, Periods periods, const Ues& ues);

    /// Empty if there is no room left.
    std::optional<SrConfig> Allocate(const UeConfig& ue);

    /// Takes back a CE UE's slot, if it has one.
    void Release(const UeConfig& ue, const SrConfig& slot);

  private:
    /// The part of its period that one PUCCH resource has not given away.
    struct Resource
    {
        int taken{0};            ///< Subframes
        std::map<int, int> gaps; ///< From the first subframe of each to the one after its last

        std::optional<SrConfig> Allocate(const UeConfig& ue);
    };

    Periods m_periods;
    int m_normalResources; ///< Set apart for normal UEs; 0 if both kinds share all
    std::vector<Resource> m_resources;
};

} // namespace ns3::mtc

#endif // MTC_SR_ALLOCATOR_H

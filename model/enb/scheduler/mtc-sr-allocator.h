// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SR_ALLOCATOR_H
#define MTC_SR_ALLOCATOR_H

#include "ns3/mtc-cell-rules.h"

#include <map>
#include <optional>

namespace ns3::mtc
{

/// Assigns a cell's scheduling request resources, so that no two UEs ever share one.
class SrAllocator
{
  public:
    /// The scheduling request periods of normal UEs and of CE UEs, in subframes.
    struct Periods
    {
        int normal;
        int ce;
    };

    using Ues = std::vector<const UeConfig*>;

    /// The periods at which the UEs of every cell fit. Raises an error if a configured period is
    /// too short.
    static Periods Choose(const CellRules& rules, const std::vector<Ues>& cells);

    SrAllocator(const CellRules& rules, Periods periods, const Ues& ues);

    /// Assigns a resource and an offset to a UE. Empty if none is left.
    std::optional<SrConfig> Allocate(const UeConfig& ue);

    /// Frees a UE's scheduling request resource, if it has one.
    void Release(const UeConfig& ue, const SrConfig& slot);

  private:
    /// The use of one PUCCH resource over its period.
    struct Resource
    {
        int period{0};
        int taken{0};            ///< The number of subframes that are assigned
        std::map<int, int> gaps; ///< The free intervals: first subframe to one past the last

        std::optional<SrConfig> Allocate(const UeConfig& ue);
    };

    /// Allocates on one of the resources that have this period.
    std::optional<SrConfig> AllocateAt(int period, const UeConfig& ue);
    /// Gives an unused resource the period of normal UEs, unless a third of all have it already.
    void SetAsideForNormalUes();

    Periods m_periods;
    std::vector<Resource> m_resources;
};

} // namespace ns3::mtc

#endif // MTC_SR_ALLOCATOR_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REQUEST_PLAN_H
#define MTC_REQUEST_PLAN_H

#include "ns3/mtc-cell-rules.h"

#include <deque>
#include <map>
#include <optional>

namespace ns3::mtc
{

/// Deals out a cell's scheduling request resources, so that no two UEs ever share one.
class RequestPlan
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

    RequestPlan(const CellRules& rules, Periods periods, const Ues& ues);

    /// Empty if there is no room left.
    std::optional<RequestSlot> Take(const UeConfig& ue);

    /// Takes back a CE UE's slot, if it has one.
    void Give(const UeConfig& ue);

  private:
    Periods m_periods;
    int m_normalResources;          ///< Set apart for normal UEs; 0 if both kinds share all
    std::vector<Subframe> m_filled; ///< How much of its period each resource has given away
    std::map<int, std::deque<RequestSlot>> m_returned; ///< By length, the longest unused first
};

} // namespace ns3::mtc

#endif // MTC_REQUEST_PLAN_H

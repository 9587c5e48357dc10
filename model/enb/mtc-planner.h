// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PLANNER_H
#define MTC_PLANNER_H

#include "mtc-calendar.h"
#include "mtc-connection.h"

namespace ns3::mtc
{

/// A grant with its data and its acknowledgement, placed in time and on the grids.
struct Exchange
{
    Grant grant;
    int aggregation{1};
    Timeline timeline;
    Footprint control;
    Footprint data;
    Footprint ack;
};

/// What came of trying one start. With neither an exchange nor a blocker, the UE itself was busy.
struct Placement
{
    std::optional<Exchange> exchange;
    std::optional<Blocker> blocker;
};

/// Finds room in the calendar for a whole exchange, for any kind of UE. It books nothing.
class Planner
{
  public:
    Planner(const CellRules& rules, PrbRights rights, const Calendar& calendar);

    Placement Place(Flow& flow, const Process& process, Subframe start) const;

  private:
    /// Returns whether the data found room, and else leaves the reason in `placement`.
    bool PlaceData(Flow& flow, const Process& process, Subframe start, Placement& placement) const;
    Mask FreePrbs(const UeConfig& ue, Direction direction, const Bundle& data, Mask taken) const;
    /// Returns what blocked it, if anything.
    std::optional<Blocker> PlaceAck(const UeConfig& ue, int firstCce, Exchange& exchange) const;

    const CellRules& m_rules;
    PrbRights m_rights;
    const Calendar& m_calendar;
};

} // namespace ns3::mtc

#endif // MTC_PLANNER_H

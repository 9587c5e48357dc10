// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-planner.h"

#include "ns3/mtc-search-space.h"

namespace ns3::mtc
{

Planner::Planner(const CellRules& rules, PrbRights rights, const Calendar& calendar)
    : m_rules(rules),
      m_calendar(calendar),
      m_data(rules, rights, calendar)
{
}

Placement
Planner::Place(Flow& flow, const Process& process, Subframe start) const
{
    const UeConfig& ue = flow.connection.link.config;
    const Agenda& agenda = flow.connection.agenda;
    const int aggregation = flow.control.aggregation;
    Placement placement;
    Exchange& exchange = placement.exchange;
    Grant& grant = exchange.grant;
    grant.kind = flow.kind;
    grant.direction = flow.direction;
    grant.start = start;
    grant.controlRepetitions = flow.control.repetitions;
    exchange.aggregation = aggregation;
    if (grant.controlRepetitions == 0)
    {
        placement.placed = m_data.Place(flow, process, 0, placement) &&
                           !(placement.blocker = PlaceAcks(ue, placement));
        return placement;
    }

    const Bundle control = ue.coverage->usable[DOWNLINK].Take(start, grant.controlRepetitions);
    if (!agenda.Admits(GrantActivity(flow.direction), control.Extent()))
    {
        return placement;
    }
    if (ue.IsCe() &&
        ExceedsShare(ue, m_calendar.TakenIn(control, Grid::Cce), aggregation, m_rules.ceCces))
    {
        placement.blocker = Blocker::CeShare;
        return placement;
    }
    bool hasTimeline = grant.kind != Grant::DATA;
    if (hasTimeline && !agenda.Admits(flow.direction, placement.timeline = PlanTimeline(ue, grant)))
    {
        return placement;
    }

    const bool followsCce = ue.Scheme().grant == GrantScheme::Short &&
                            ue.Scheme().shortGrantPrbs == ShortGrantPrbs::FromCce;
    placement.blocker = Blocker::Cce;
    for (int number : CandidateNumbers(ue, grant, aggregation))
    {
        exchange.control = ControlFootprint(ue, control, aggregation, number);
        if (!m_calendar.IsFree(exchange.control))
        {
            continue;
        }
        if (!hasTimeline || followsCce)
        {
            hasTimeline = m_data.Place(flow,
                                       process,
                                       exchange.control.back().firstUnit / aggregation,
                                       placement);
        }
        placement.placed = hasTimeline && !(placement.blocker = PlaceAcks(ue, placement));
        if (placement.placed || (!hasTimeline && !followsCce))
        {
            break;
        }
    }
    return placement;
}

std::optional<Blocker>
Planner::PlaceAcks(const UeConfig& ue, Placement& placement) const
{
    Exchange& exchange = placement.exchange;
    const Timeline& timeline = placement.timeline;
    const int unit = m_rules.pucch.Unit(m_rules.pucch.AckIndex(ue, exchange.control));
    const auto fits = [&](const Bundle& bundle, Footprint& pucch) {
        pucch = SpreadUnit(bundle, Grid::Pucch, unit);
        return !m_calendar.PuschCovers(pucch) &&
               (!m_rules.settings.pucchLookAhead || m_calendar.IsFree(pucch));
    };
    const bool downlink = exchange.grant.direction == DOWNLINK;
    if (!fits(timeline.controlAck, exchange.controlAck) ||
        (downlink && !fits(timeline.ack, exchange.ack)))
    {
        return Blocker::Pucch;
    }
    return downlink || timeline.ack.Empty() ? std::nullopt : PlacePhich(ue, placement);
}

std::optional<Blocker>
Planner::PlacePhich(const UeConfig& ue, Placement& placement) const
{
    Grant& grant = placement.exchange.grant;
    // Only a full DCI can name the shift.
    const bool free = ue.Scheme().grant == GrantScheme::Dynamic;
    for (int i = 0; i < (free ? PHICHS_PER_GROUP : 1); ++i)
    {
        grant.dmrsShift = free ? i : ue.rnti % PHICHS_PER_GROUP;
        placement.exchange.ack = PhichFootprint(ue, grant, placement.timeline);
        if (m_calendar.IsFree(placement.exchange.ack))
        {
            return {};
        }
    }
    return Blocker::Phich;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-planner.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

Planner::Planner(const CellRules& rules, PrbRights rights, const Calendar& calendar)
    : m_rules(rules),
      m_calendar(calendar),
      m_data(rules, rights, calendar)
{
}

int
Planner::ChooseCfi(Subframe t, Flow* const* first, Flow* const* end) const
{
    if (m_rules.settings.cfi != DYNAMIC)
    {
        return m_rules.settings.cfi;
    }
    Bundle now;
    now.Append({t, t});
    const int ceCfi = m_rules.coverages[1].cfi;
    if (m_calendar.TakenIn(now, Grid::Cce).ceUnits > 0)
    {
        return ceCfi;
    }
    // A symbol costs more than the PRBs of an EPDCCH, so that is filled first.
    int spareEcces =
        EpdcchEcces(m_rules.settings) - CountOf(m_calendar.TakenIn(now, Grid::Ecce).units);
    int cces = 0;
    for (; first != end; ++first)
    {
        const auto [onPdcch, onEpdcch] = (*first)->control.aggregation;
        const bool moves = onEpdcch > 0 && (onPdcch == 0 || onEpdcch <= spareEcces / 2);
        spareEcces -= moves ? onEpdcch : 0;
        cces += moves ? 0 : onPdcch;
    }
    // Bundles of data and EPDCCH begin where CE UEs assume the control region to end.
    const bool bundles =
        m_calendar.TakenIn(now, Grid::DlPrb).ceUnits + m_calendar.TakenIn(now, Grid::Ecce).ceUnits >
        0;
    int cfi = 1;
    // Candidates are hashed, so only about two thirds of the CCEs can be filled without blocking.
    while (cfi < (bundles ? ceCfi : 3) && 3 * cces > 2 * m_rules.At(cfi).cces)
    {
        ++cfi;
    }
    return cfi;
}

Placement
Planner::Place(Flow& flow, const Process& process, Subframe start, int cfi) const
{
    const UeConfig& ue = flow.connection.link.config;
    Placement placement;
    Grant& grant = placement.exchange.grant;
    grant.kind = flow.kind;
    grant.direction = flow.direction;
    grant.start = start;
    grant.cfi = cfi;
    grant.controlRepetitions = flow.control.repetitions;
    if (grant.controlRepetitions == 0)
    {
        placement.placed = m_data.Place(flow, process, 0, placement) &&
                           !(placement.blocker = PlaceAcks(ue, placement));
        return placement;
    }

    const Agenda& agenda = flow.connection.agenda;
    const Bundle control = ue.coverage->usable[DOWNLINK].Take(start, grant.controlRepetitions);
    if (!agenda.Admits(GrantActivity(flow.direction), control.Extent()) ||
        (grant.kind != Grant::DATA &&
         !agenda.Admits(flow.direction, placement.timeline = PlanTimeline(ue, grant))))
    {
        return placement;
    }
    // The control region is there anyway, so it comes first.
    for (bool onEpdcch : {false, true})
    {
        if (flow.control.aggregation[onEpdcch] > 0 && !placement.placed)
        {
            grant.onEpdcch = onEpdcch;
            PlaceOnChannel(flow, process, control, placement);
        }
    }
    return placement;
}

void
Planner::PlaceOnChannel(Flow& flow,
                        const Process& process,
                        const Bundle& control,
                        Placement& placement) const
{
    const UeConfig& ue = flow.connection.link.config;
    Exchange& exchange = placement.exchange;
    const Grant& grant = exchange.grant;
    const int aggregation = exchange.aggregation = flow.control.aggregation[grant.onEpdcch];
    if (ue.IsCe() &&
        ExceedsShare(ue,
                     m_calendar.TakenIn(control, grant.onEpdcch ? Grid::Ecce : Grid::Cce),
                     aggregation,
                     m_rules.ceElements))
    {
        placement.blocker = Blocker::CeShare;
        return;
    }
    // The data's PRBs may follow from the candidate, or have to keep off it.
    const bool followsCandidate =
        ue.Scheme().PrbsFollowCce() || (grant.onEpdcch && grant.direction == DOWNLINK);
    bool hasData = false;
    placement.blocker = placement.blocker.value_or(Blocker::Cce);
    for (int number : CandidateNumbers(ue, grant, aggregation))
    {
        exchange.control = ControlFootprint(ue, grant, control, aggregation, number);
        if (!m_calendar.IsFree(exchange.control) || MeetsCopy(ue, exchange.control))
        {
            continue;
        }
        if (!hasData || followsCandidate)
        {
            hasData = grant.kind != Grant::DATA ||
                      m_data.Place(flow,
                                   process,
                                   FirstElement(ue, exchange.control) / aggregation,
                                   placement);
        }
        placement.placed = hasData && !(placement.blocker = PlaceAcks(ue, placement));
        if (placement.placed || (!hasData && !followsCandidate))
        {
            break;
        }
    }
}

bool
Planner::MeetsCopy(const UeConfig& ue, const Footprint& control) const
{
    // The set of CE UEs lies off the centre, so this is about single subframes.
    return std::any_of(control.begin(), control.end(), [&](const Segment& segment) {
        return segment.grid == Grid::Ecce && m_rules.carrier.HasPbchCopy(segment.span.first) &&
               (EpdcchPrbs(m_rules.settings, ue.epdcchSet, segment) & m_rules.carrier.centre) != 0;
    });
}

std::optional<Blocker>
Planner::PlaceAcks(const UeConfig& ue, Placement& placement) const
{
    Exchange& exchange = placement.exchange;
    Grant& grant = exchange.grant;
    const Timeline& timeline = placement.timeline;
    const bool downlink = grant.direction == DOWNLINK;
    const auto pucchOf = [&](const Bundle& bundle) {
        return m_rules.pucch.Ack(ue, grant, exchange.control, bundle).footprint;
    };
    if (downlink && HasPucchIndicator(ue, grant.onEpdcch))
    {
        for (int shift : {0, -1, 1, -2, 0})
        {
            grant.pucchShift = shift;
            if (m_calendar.IsFree(pucchOf(timeline.ack)))
            {
                break;
            }
        }
    }
    const auto fits = [&](const Bundle& bundle, Footprint& pucch) {
        pucch = bundle.Empty() ? Footprint() : pucchOf(bundle);
        return !m_calendar.PuschCovers(pucch) &&
               (!m_rules.settings.pucchLookAhead || m_calendar.IsFree(pucch));
    };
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

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-planner.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-search-space.h"

namespace ns3::mtc
{

namespace
{

/// The first `wanted` PRBs of `free`, or else all.
Mask
Scattered(Mask free, int wanted)
{
    Mask left = free;
    for (; wanted > 0 && left != 0; --wanted)
    {
        left &= left - 1;
    }
    return free & ~left;
}

/// Up to `wanted` PRBs, in a shape that the UE can take.
Mask
Allocate(bool ce, Direction direction, Mask free, int wanted)
{
    if (direction == DOWNLINK)
    {
        return ce ? AdjacentOf(free, wanted) : Scattered(free, wanted);
    }
    const Mask run = AdjacentOf(free, wanted);
    return run == 0 ? 0 : MaskOf(LowestOf(run), PuschWidth(CountOf(run)));
}

bool
ExceedsShare(const UeConfig& ue, Calendar::Taken taken, int wanted, int share)
{
    return ue.IsCe() && taken.ceUnits > 0 && taken.ceUnits + wanted > share;
}

} // namespace

Planner::Planner(const CellRules& rules, PrbRights rights, const Calendar& calendar)
    : m_rules(rules),
      m_rights(rights),
      m_calendar(calendar)
{
}

Placement
Planner::Place(Flow& flow, const Process& process, Subframe start) const
{
    const UeConfig& ue = flow.connection.link.config;
    const int aggregation = flow.control.aggregation;
    const Bundle control = ue.coverage->usable[DOWNLINK].Take(start, flow.control.repetitions);
    if (!flow.connection.agenda.Admits(Activity::Control, control.Extent()))
    {
        return {};
    }
    const Calendar::Taken cces = m_calendar.TakenIn(control, Grid::Cce);
    if (ExceedsShare(ue, cces, aggregation, m_rules.ceCces))
    {
        return {{}, Blocker::CeShare};
    }

    Placement placement{{}, Blocker::Cce};
    for (int firstCce : SearchSpace(ue.rnti, start, aggregation, m_rules.carrier.cces))
    {
        const Mask candidate = MaskOf(firstCce, aggregation);
        if ((candidate & cces.units) != 0)
        {
            continue;
        }
        if (!placement.exchange && !PlaceData(flow, process, start, placement))
        {
            break;
        }
        placement.blocker = PlaceAck(ue, firstCce, *placement.exchange);
        if (!placement.blocker)
        {
            placement.exchange->aggregation = aggregation;
            placement.exchange->control = Spread(control, Grid::Cce, candidate);
            return placement;
        }
    }
    return {{}, placement.blocker};
}

Mask
Planner::FreePrbs(const UeConfig& ue, Direction direction, const Bundle& data, Mask taken) const
{
    const Carrier& carrier = m_rules.carrier;
    if (direction == UPLINK)
    {
        const int depth = m_rules.pucch.ReservedDepth();
        return MaskOf(depth, carrier.prbs - 2 * depth) & ~taken;
    }
    const bool centreOpen = PdschRoom(ue, data, carrier.centre) > 0;
    return MaskOf(0, carrier.prbs) & ~taken & ~(centreOpen ? 0 : carrier.centre);
}

bool
Planner::PlaceData(Flow& flow, const Process& process, Subframe start, Placement& placement) const
{
    const UeConfig& ue = flow.connection.link.config;
    const Carrier& carrier = m_rules.carrier;
    const Direction direction = flow.direction;
    const Grid grid = direction == DOWNLINK ? Grid::DlPrb : Grid::UlPrb;
    const bool again = process.state == Process::FAILED;
    if (!again && flow.data.prbs == 0)
    {
        flow.data = flow.connection.adaptation.ChooseData(direction, flow.Backlog());
    }
    Exchange& exchange = placement.exchange.emplace();
    Grant& grant = exchange.grant = process.grant;
    DataFormat format = again ? DataFormat{CountOf(grant.prbs),
                                           grant.dataRepetitions,
                                           grant.tbsBits,
                                           grant.modulation}
                              : flow.data;
    grant.direction = direction;
    grant.controlRepetitions = flow.control.repetitions;
    grant.dataRepetitions = format.repetitions;
    // A single subframe can make do with fewer PRBs. A narrower bundle would waste its control.
    const int fewest = ue.IsCe() ? format.prbs : again ? (format.prbs + 1) / 2 : 1;

    // A bundle first tries the PRBs where it meets neither the PBCH nor the CE UEs' PUCCH.
    const int depth = m_rules.pucch.FullDepth();
    const Mask quiet =
        direction == DOWNLINK ? ~carrier.centre : MaskOf(depth, carrier.prbs - 2 * depth);
    for (int pass = ue.IsCe() ? 0 : 1; pass < 2; ++pass)
    {
        const Mask allowed = pass == 0 ? quiet : ~Mask{0};
        grant.prbs = allowed;
        exchange.timeline = PlanTimeline(ue, grant, start);
        const Bundle& data = exchange.timeline.data;
        if (data.Empty())
        {
            placement.blocker = Blocker::Pbch;
            return false;
        }
        if (!flow.connection.agenda.Admits(direction, exchange.timeline))
        {
            placement.blocker.reset();
            continue;
        }
        Calendar::Taken taken = m_calendar.TakenIn(data, grid);
        taken.units |= ~m_rights.open;
        if (ExceedsShare(ue, taken, format.prbs, m_rules.cePrbs[direction]))
        {
            placement.blocker = Blocker::CeShare;
            continue;
        }
        const Mask free = FreePrbs(ue, direction, data, taken.units) & allowed;
        const bool sheltered =
            ue.IsCe() && CountOf(AdjacentOf(free & m_rights.own, format.prbs)) == format.prbs;
        grant.prbs =
            Allocate(ue.IsCe(), direction, sheltered ? free & m_rights.own : free, format.prbs);
        // Away from the centre a PDSCH has other subframes, which the first pass has tried.
        const bool strayed =
            ue.IsCe() && direction == DOWNLINK && pass == 1 && (grant.prbs & carrier.centre) == 0;
        if (CountOf(grant.prbs) < fewest || strayed)
        {
            const Mask otherwise =
                Allocate(ue.IsCe(), direction, MaskOf(0, carrier.prbs) & ~taken.units, format.prbs);
            const bool byCopies = direction == DOWNLINK && !strayed && CountOf(otherwise) >= fewest;
            placement.blocker = byCopies ? Blocker::Pbch : Blocker::Prb;
            continue;
        }

        const int prbs = CountOf(grant.prbs);
        const double elements = direction == DOWNLINK
                                    ? PdschRoom(ue, data, grant.prbs)
                                    : prbs * PUSCH_ELEMENTS_PER_PRB * data.Count();
        const LinkAdaptation& adaptation = flow.connection.adaptation;
        const double perSubframe = elements / format.repetitions;
        if (!again && perSubframe < adaptation.Elements(direction, format.prbs))
        {
            const DataFormat fitted = adaptation.Largest(direction,
                                                         flow.Backlog(),
                                                         {prbs, format.repetitions},
                                                         perSubframe);
            // A bundle would find no better place later, so it leaves the shortfall to HARQ.
            format = fitted.prbs > 0 || !ue.IsCe() ? fitted : format;
        }
        if (format.prbs == 0 || elements == 0)
        {
            placement.blocker = Blocker::Prb;
            return false;
        }
        grant.tbsBits = format.tbsBits;
        grant.modulation = format.modulation;
        exchange.data = Spread(data, grid, grant.prbs);
        return true;
    }
    return false;
}

std::optional<Blocker>
Planner::PlaceAck(const UeConfig& ue, int firstCce, Exchange& exchange) const
{
    const Bundle& ack = exchange.timeline.ack;
    if (exchange.grant.direction == DOWNLINK)
    {
        const int unit = m_rules.pucch.Unit(m_rules.pucch.AckIndex(ue, firstCce));
        if (m_calendar.PuschCovers(ack, unit) ||
            (m_rules.settings.pucchLookAhead && m_calendar.IsBooked(ack, Grid::Pucch, unit)))
        {
            return Blocker::Pucch;
        }
        exchange.ack = SpreadUnit(ack, Grid::Pucch, unit);
        return {};
    }
    for (int shift = 0; shift < PHICHS_PER_GROUP; ++shift)
    {
        const int unit = m_rules.carrier.PhichUnit(LowestOf(exchange.grant.prbs), shift);
        if (!m_calendar.IsBooked(ack, Grid::Phich, unit))
        {
            exchange.grant.dmrsShift = shift;
            exchange.ack = SpreadUnit(ack, Grid::Phich, unit);
            return {};
        }
    }
    return Blocker::Phich;
}

} // namespace ns3::mtc

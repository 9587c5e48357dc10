// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-exchange-planner.h"

#include "mtc-multi-subframe-dci.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-multi-tb.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Interleaving leaves each block fewer adjacent subframes from which to estimate its channel. This
/// makes the blocks as much smaller as that needs, and returns false if they cannot be.
bool
FitInterleaved(const Flow& flow, std::vector<Placement>& blocks)
{
    const DataAdaptation& adaptation = flow.context.adaptation;
    const Exchange& first = blocks[0].exchange;
    const EffectiveResources actual = adaptation.GetRooms().OfData(flow.context.Config(),
                                                                   first.grant,
                                                                   first.data,
                                                                   first.format.sent);
    if (!adaptation.FallsShort(actual, flow.direction, first.format))
    {
        return true;
    }
    const DataAdaptation there = adaptation.In(actual, flow.direction, first.format);
    const DataFormat smaller = there.Largest(flow.direction,
                                             first.format.tbsBits / 8,
                                             first.format,
                                             there.Elements(flow.direction, first.format));
    for (Placement& block : blocks)
    {
        block.exchange.format = smaller;
        block.exchange.grant.tbsBits = smaller.tbsBits;
        block.exchange.grant.modulation = smaller.modulation;
    }
    return smaller.prbs > 0;
}

} // namespace

ExchangePlanner::ExchangePlanner(const CellRules& rules,
                                 PrbRights rights,
                                 const ResourceGrids& grids)
    : m_rules(rules),
      m_grids(grids),
      m_control(rules, grids),
      m_pucch(rules, grids[0]),
      m_phich(grids[0])
{
    for (const ResourceGrid& resources : grids)
    {
        m_data.emplace_back(rules, rights, resources);
    }
}

Placement
ExchangePlanner::Place(Flow& flow,
                       const HarqProcess& process,
                       Subframe start,
                       int cfi,
                       Target target) const
{
    Placement placement = PlaceWith(flow, process, flow.control, start, cfi, target);
    const UeConfig& ue = flow.context.Config();
    // A weaker PDCCH frees no power for the data, as they are in different symbols.
    const bool mayHelp = placement.exchange.grant.onEpdcch || placement.timeline.data.Empty();
    const Db most = flow.control.repetitions > 0 && mayHelp ? ue.Scheme().controlPowerBoost : 0;
    // If power is short, the DCI's power is lowered in steps, to as far below the nominal as the
    // boost is above it, and the DCI gets more repetitions.
    for (int step = 1; step <= 4 && most > 0 && placement.blocker == Blocker::Power; ++step)
    {
        const Db boost = most * (1 - step / 2.0);
        if (boost >= flow.control.boost)
        {
            continue;
        }
        const ControlFormat weaker =
            flow.context.adaptation.ChooseControlAt(flow.direction, flow.control.space, boost);
        if ((boost >= 0 || weaker.meetsTarget) &&
            NextControlStart(ue, weaker.repetitions, start, weaker.space) == start)
        {
            if (Placement other = PlaceWith(flow, process, weaker, start, cfi, target);
                other.placed)
            {
                return other;
            }
        }
    }
    return placement;
}

Placement
ExchangePlanner::PlaceWith(Flow& flow,
                           const HarqProcess& process,
                           const ControlFormat& format,
                           Subframe start,
                           int cfi,
                           Target target) const
{
    const UeConfig& ue = flow.context.Config();
    Placement placement;
    Grant& grant = placement.exchange.grant;
    grant.kind = flow.kind;
    grant.direction = flow.direction;
    grant.start = start;
    grant.space = flow.context.Space();
    grant.cfi = cfi;
    grant.carrier = flow.carrier;
    grant.dataDelay = int8_t(target.delay);
    grant.controlRepetitions = format.repetitions;
    placement.exchange.controlBoost = format.boost;
    if (grant.controlRepetitions == 0)
    {
        placement.placed = m_data[0].Place(flow, process, 0, placement) &&
                           !(placement.blocker = PlaceAcks(flow.context, placement));
        return placement;
    }

    const UeSchedule& schedule = flow.context.schedule;
    const Bundle control = ue.coverage->usableForControl.Take(start, grant.controlRepetitions);
    // Once its contention resolution timer has expired, a device no longer listens for message 4.
    const bool isLate = !flow.context.isContentionResolved && flow.direction == DOWNLINK &&
                        process.state == HarqProcess::IDLE &&
                        control.Last() > flow.context.contentionEnd;
    if (isLate || !schedule.AdmitsControl(grant, control.Extent()) ||
        (grant.kind != Grant::DATA &&
         !schedule.Admits(grant, placement.timeline = PlanTimeline(ue, grant))))
    {
        return placement;
    }
    // The PDCCH is tried first, since the control region is there anyway.
    for (bool onEpdcch : {false, true})
    {
        const bool exists =
            !onEpdcch || m_rules.At(cfi, ControlCarrier(ue, grant)).frame.CarriesEpdcch(start);
        if (exists && format.aggregation[onEpdcch] > 0 && !placement.placed)
        {
            grant.onEpdcch = onEpdcch;
            PlaceOnChannel(flow, process, format, control, placement);
        }
    }
    if (placement.blocker == Blocker::Cce || placement.blocker == Blocker::Pucch)
    {
        PlaceInCommonSpace(flow, process, control, placement);
    }
    if (placement.placed && target.shared && flow.direction == DOWNLINK &&
        process.state == HarqProcess::IDLE)
    {
        ShareMcs(flow, placement.exchange);
    }
    return placement;
}

void
ExchangePlanner::PlaceInCommonSpace(Flow& flow,
                                    const HarqProcess& process,
                                    const Bundle& control,
                                    Placement& placement) const
{
    // Only the primary carrier has a common search space, and its DCIs have no carrier indicator
    // field.
    if (flow.context.Config().IsCe() || flow.carrier > 0 || flow.control.aggregation[0] == 0)
    {
        return;
    }
    placement.exchange.grant.space = SearchSpace::Common;
    placement.exchange.grant.onEpdcch = false;
    placement.exchange.grant.pucchShift = 0;
    PlaceOnChannel(flow, process, flow.control, control, placement);
}

Placement
ExchangePlanner::Join(const Flow& flow,
                      const HarqProcess& process,
                      const Exchange& previous,
                      Target target) const
{
    const UeConfig& ue = flow.context.Config();
    Placement placement{false, true, {}, previous, {}};
    Grant& grant = placement.exchange.grant;
    grant.dataDelay = int8_t(target.delay);
    ++grant.part;
    placement.timeline = PlanTimeline(ue, grant);
    if (grant.direction == DOWNLINK)
    {
        // The same MCS gives a larger block after a special subframe.
        const auto index = TbsIndexOf(ue, previous.grant);
        if (!index ||
            (process.state == HarqProcess::IDLE && index > HighestWholeIndex(flow, previous)))
        {
            return placement;
        }
        SetTbsIndex(ue, *index, placement.exchange);
    }
    const bool fits = process.state == HarqProcess::IDLE ||
                      (process.exchange.grant.tbsBits == grant.tbsBits &&
                       process.exchange.grant.modulation == grant.modulation);
    if (fits && flow.context.schedule.Admits(grant, placement.timeline))
    {
        placement.exchange.data = DataFootprint(ue, grant, placement.timeline.data);
        placement.blocker = m_grids[flow.carrier].IsFree(placement.exchange.data)
                                ? PlaceAcks(flow.context, placement)
                                : Blocker::Prb;
        placement.placed = !placement.blocker;
    }
    return placement;
}

std::vector<Placement>
ExchangePlanner::Multiply(const Flow& flow, const Placement& first, int blocks) const
{
    const UeConfig& ue = flow.context.Config();
    const DataFormat& format = first.exchange.format;
    // One NACK would have all blocks of its bundle sent again, which pays only for short ones.
    const bool bundles = flow.direction == DOWNLINK && ue.coverage->features.bundlesAcksOfDci &&
                         format.repetitions == 1;
    // Where the PBCH moves or drops subframes, a block's start does not follow from its place.
    if (flow.direction == DOWNLINK && (first.exchange.grant.prbs & ue.cell->carrier.centre) != 0 &&
        (ue.Scheme().pbchCollision == PbchCollision::Postpone ||
         ue.Scheme().pbchCollision == PbchCollision::Drop))
    {
        return {};
    }
    std::vector<Placement> all(blocks, first);
    for (int part = 0; part < blocks; ++part)
    {
        Placement& placement = all[part];
        Grant& grant = placement.exchange.grant;
        grant.blocks = int8_t(blocks);
        grant.part = int8_t(part);
        grant.ackDelay = 0;
        grant.bundled = int8_t(bundles ? part % MOST_BUNDLED + 1 : 0);
        grant.pucchShift = all[0].exchange.grant.pucchShift;
        placement.joined = part > 0;
        placement.timeline = PlanTimeline(ue, grant);
        if (placement.timeline.data.Empty() ||
            !flow.context.schedule.Admits(grant, placement.timeline) ||
            !m_data[0].PlaceAgain(ue, placement) || PlaceAcks(flow.context, placement))
        {
            return {};
        }
        // The format suits the subframes of `first`. An uplink gap or a broadcast may leave fewer.
        if (10 * SubframesIn(placement.exchange.data) < 9 * SubframesIn(first.exchange.data))
        {
            return {};
        }
    }
    return !ue.coverage->features.interleavesBlocks || FitInterleaved(flow, all)
               ? all
               : std::vector<Placement>();
}

Placement
ExchangePlanner::PlaceFeedback(Flow& flow,
                               Grant::Kind kind,
                               const ControlFormat& format,
                               Subframe start) const
{
    const Grant::Kind queued = std::exchange(flow.kind, kind);
    Placement placement =
        PlaceWith(flow, {}, format, start, flow.context.Config().coverage->cfi, {});
    flow.kind = queued;
    return placement;
}

void
ExchangePlanner::PlaceOnChannel(Flow& flow,
                                const HarqProcess& process,
                                const ControlFormat& format,
                                const Bundle& control,
                                Placement& placement) const
{
    const UeConfig& ue = flow.context.Config();
    Exchange& exchange = placement.exchange;
    const Grant& grant = exchange.grant;
    placement.blocker = placement.blocker.value_or(Blocker::Cce);
    const int aggregation = ControlAllocator::ChooseAggregation(flow, format, grant, control);
    if (aggregation == 0)
    {
        return;
    }
    exchange.aggregation = aggregation;
    const int count =
        flow.context.adaptation.ControlToSend(grant, control, aggregation, format.boost);
    const bool stopsEarly = count < grant.controlRepetitions;
    const Bundle head = stopsEarly ? control.Head(count) : Bundle();
    const Bundle& sent = stopsEarly ? head : control;
    if (m_control.ExceedsCeShare(ue, exchange, sent))
    {
        placement.blocker = Blocker::CeShare;
        return;
    }

    // The data's PRBs may follow from the candidate, or have to avoid its PRBs.
    const bool followsCandidate =
        ue.Scheme().PrbsFollowCce() ||
        (grant.onEpdcch && grant.direction == DOWNLINK && ue.coverage->mode == CeMode::None);
    bool hasData = false;
    for (int number : CandidateNumbers(ue, grant, control, aggregation))
    {
        if (!m_control.TryCandidate(flow, control, sent, number, placement))
        {
            continue;
        }
        if (!hasData || followsCandidate)
        {
            hasData = grant.kind != Grant::DATA ||
                      m_data[flow.carrier].Place(flow,
                                                 process,
                                                 FirstElement(ue, exchange.AnnouncedControl()) /
                                                     aggregation,
                                                 placement);
        }
        placement.placed = hasData && !(placement.blocker = PlaceAcks(flow.context, placement));
        if (placement.placed || (!hasData && !followsCandidate))
        {
            break;
        }
    }
}

std::optional<Blocker>
ExchangePlanner::PlaceAcks(const UeContext& context, Placement& placement) const
{
    if (!m_pucch.Allocate(context, placement))
    {
        return Blocker::Pucch;
    }
    const bool hasPhich =
        placement.exchange.grant.direction == UPLINK && !placement.timeline.ack.Empty();
    if (hasPhich && !m_phich.Allocate(context.Config(), placement))
    {
        return Blocker::Phich;
    }
    return {};
}

} // namespace ns3::mtc

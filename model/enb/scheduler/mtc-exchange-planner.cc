// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-exchange-planner.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The lowest aggregation level of the common search space (TS 36.213 Table 9.1.1-1).
constexpr int COMMON_AGGREGATION = 4;

/// What follows from control's last subframe does not move if the bundle stops early.
const Footprint&
AnnouncedControl(const Exchange& exchange)
{
    return exchange.announcedControl.empty() ? exchange.control : exchange.announcedControl;
}

/// Gives a normal UE's PDSCH the block that a TBS index stands for on its PRBs and in its subframe
/// (TS 36.213 7.1.7).
void
SetTbsIndex(const UeConfig& ue, int index, Exchange& exchange)
{
    Grant& grant = exchange.grant;
    DataFormat& format = exchange.format;
    format.eighths = DataCarrier(ue, grant).frame.SizingEighths(grant.start + grant.dataDelay);
    grant.tbsBits = format.tbsBits =
        BlockBits(index, std::max(format.prbs * format.eighths / 8, 1));
    grant.modulation = format.modulation = ModulationAt(DOWNLINK, index);
}

/// The lowest index that gives such a PDSCH its block. A retransmission may have none.
std::optional<int>
TbsIndexOf(const UeConfig& ue, const Grant& grant)
{
    const int eighths = DataCarrier(ue, grant).frame.SizingEighths(grant.start + grant.dataDelay);
    for (int index = 0; index <= MAX_TBS_INDEX; ++index)
    {
        if (BlockBits(index, std::max(CountOf(grant.prbs) * eighths / 8, 1)) == grant.tbsBits &&
            ModulationAt(DOWNLINK, index) == grant.modulation)
        {
            return index;
        }
    }
    return {};
}

/// The highest index that meets the target on a PDSCH's PRBs in a whole subframe; -1 if none does.
int
HighestWholeIndex(const Flow& flow, const Exchange& exchange)
{
    const UeConfig& ue = flow.context.link->config;
    DataFormat shape = exchange.format;
    shape.eighths = 8;
    const DataFormat largest =
        flow.context.adaptation.On(flow.carrier)
            .Largest(DOWNLINK,
                     BlockBits(MAX_TBS_INDEX, shape.prbs) / 8,
                     shape,
                     shape.prbs * DataCarrier(ue, exchange.grant).elementsPerPrb);
    int index = MAX_TBS_INDEX;
    while (index >= 0 && BlockBits(index, shape.prbs) > largest.tbsBits)
    {
        --index;
    }
    return index;
}

/// Lowers the MCS of a new block to one that also suits the whole subframes that its DCI will
/// grant after it.
void
ShareMcs(const Flow& flow, Exchange& exchange)
{
    const UeConfig& ue = flow.context.link->config;
    const Grant& grant = exchange.grant;
    if (grant.dataDelay == flow.TargetsIn(grant.start).back().delay ||
        flow.Backlog() <= grant.tbsBits / 8)
    {
        return;
    }
    const int highest = HighestWholeIndex(flow, exchange);
    if (highest >= 0 && TbsIndexOf(ue, grant) > highest)
    {
        Exchange lowered = exchange;
        SetTbsIndex(ue, highest, lowered);
        if (lowered.grant.tbsBits >= SmallestBlock(lowered.format).tbsBits)
        {
            exchange = std::move(lowered);
        }
    }
}

} // namespace

ExchangePlanner::ExchangePlanner(const CellRules& rules,
                                 PrbRights rights,
                                 const ResourceGrids& grids)
    : m_rules(rules),
      m_grids(grids)
{
    for (const ResourceGrid& resources : grids)
    {
        m_data.emplace_back(rules, rights, resources);
    }
}

int
ExchangePlanner::ChooseCfi(int carrier, Subframe t, Flow* const* first, Flow* const* end) const
{
    const ResourceGrid& resources = m_grids[carrier];
    const int largest = std::min(m_rules.carrier.LargestCfi(t), m_rules.settings.LargestCfi());
    if (m_rules.settings.cfi != DYNAMIC)
    {
        return largest;
    }
    Bundle now;
    now.Append({t, t});
    const int ceCfi = std::min(m_rules.coverages[1].cfi, largest);
    if (resources.TakenIn(now, Grid::Cce).ceUnits > 0)
    {
        return ceCfi;
    }
    // A symbol costs more than the PRBs of an EPDCCH, so that is filled first.
    int spareEcces = EpdcchEcces(m_rules.settings) - resources.EccesOfSet(t);
    int cces = 0;
    for (; first != end; ++first)
    {
        const auto [onPdcch, onEpdcch] = (*first)->control.aggregation;
        const bool here = m_rules.aggregation.ControlCarrier((*first)->carrier) == carrier;
        for (size_t i = 0; here && i < (*first)->TargetsIn(t).size(); ++i)
        {
            const bool moves = onEpdcch > 0 && (onPdcch == 0 || onEpdcch <= spareEcces / 2);
            spareEcces -= moves ? onEpdcch : 0;
            cces += moves ? 0 : onPdcch;
        }
    }
    // Bundles of data and EPDCCH begin where CE UEs assume the control region to end.
    const bool bundles =
        resources.TakenIn(now, Grid::DlPrb).ceUnits + resources.TakenIn(now, Grid::Ecce).ceUnits >
        0;
    int cfi = 1;
    // Candidates are hashed, so only about two thirds of the CCEs can be filled without blocking.
    while (cfi < (bundles ? ceCfi : largest) && 3 * cces > 2 * m_rules.At(cfi, carrier).Cces(t))
    {
        ++cfi;
    }
    return cfi;
}

Placement
ExchangePlanner::Place(Flow& flow,
                       const HarqProcess& process,
                       Subframe start,
                       int cfi,
                       Target target) const
{
    Placement placement = PlaceWith(flow, process, flow.control, start, cfi, target);
    const UeConfig& ue = flow.context.link->config;
    // A weaker PDCCH does nothing for data that lacks power, as they are in different symbols.
    const bool mayHelp = placement.exchange.grant.onEpdcch || placement.timeline.data.Empty();
    const Db most = flow.control.repetitions > 0 && mayHelp ? ue.Scheme().controlPowerBoost : 0;
    // Where power is short, control falls in steps to as much below the usual, and gets longer.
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
            NextControlStart(ue, weaker.repetitions, start) == start)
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
    const UeConfig& ue = flow.context.link->config;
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
    const bool isLate = !flow.context.resolved && flow.direction == DOWNLINK &&
                        process.state == HarqProcess::IDLE &&
                        control.Last() > flow.context.contentionEnd;
    if (isLate || !schedule.AdmitsControl(grant, control.Extent()) ||
        (grant.kind != Grant::DATA &&
         !schedule.Admits(grant, placement.timeline = PlanTimeline(ue, grant))))
    {
        return placement;
    }
    // The control region is there anyway, so it comes first.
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
    // Its DCIs have no carrier field, and only the primary has one.
    if (flow.context.link->config.IsCe() || flow.carrier > 0 || flow.control.aggregation[0] == 0)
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
    const UeConfig& ue = flow.context.link->config;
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

bool
ExchangePlanner::HasRoomForControl(const UeConfig& ue, Placement& placement) const
{
    const Exchange& exchange = placement.exchange;
    const Grant& grant = exchange.grant;
    const int carrier = ControlCarrier(ue, grant);
    const ResourceGrid& resources = m_grids[carrier];
    if (m_rules.settings.controlPowerBoost == 0 || (grant.onEpdcch && !ue.IsCe()))
    {
        return resources.IsFree(exchange.control) && !MeetsBroadcast(ue, carrier, exchange.control);
    }
    if (!resources.IsFree(exchange.control, 0) || MeetsBroadcast(ue, carrier, exchange.control))
    {
        return false;
    }
    const double share = !ue.IsCe()       ? INFINITY
                         : grant.onEpdcch ? m_rules.cePrbs[DOWNLINK]
                                          : std::max(m_rules.ceElements, exchange.aggregation);
    if (!resources.HasPowerFor(exchange.control,
                               m_rules.At(grant.cfi, carrier),
                               FromDb(exchange.controlBoost),
                               share))
    {
        placement.blocker = Blocker::Power;
        return false;
    }
    return true;
}

void
ExchangePlanner::PlaceOnChannel(Flow& flow,
                                const HarqProcess& process,
                                const ControlFormat& format,
                                const Bundle& control,
                                Placement& placement) const
{
    const UeConfig& ue = flow.context.link->config;
    Exchange& exchange = placement.exchange;
    const Grant& grant = exchange.grant;
    // A page has only one start, and a UE in DRX may have no better one than this.
    constexpr int STARTS_TO_PASS = 2;
    const bool mayWait = grant.space != SearchSpace::Paging && flow.timesBlocked < STARTS_TO_PASS;
    const int needed = flow.context.adaptation.On(flow.carrier)
                           .AggregationIn(grant,
                                          control,
                                          format.aggregation[grant.onEpdcch],
                                          format.boost,
                                          mayWait);
    if (needed == 0)
    {
        placement.blocker = placement.blocker.value_or(Blocker::Cce);
        return;
    }
    const int aggregation = exchange.aggregation =
        std::max(needed, grant.space == SearchSpace::Common ? COMMON_AGGREGATION : 1);
    const ResourceGrid& resources = m_grids[ControlCarrier(ue, grant)];
    const int count =
        flow.context.adaptation.ControlToSend(grant, control, aggregation, format.boost);
    const bool stops = count < grant.controlRepetitions;
    const Bundle head = stops ? control.Head(count) : Bundle();
    const Bundle& sent = stops ? head : control;
    if (ue.IsCe() && ExceedsShare(ue,
                                  resources.TakenIn(sent, grant.onEpdcch ? Grid::Ecce : Grid::Cce),
                                  aggregation,
                                  m_rules.ceElements))
    {
        placement.blocker = Blocker::CeShare;
        return;
    }
    // The data's PRBs may follow from the candidate, or have to keep off it.
    const bool followsCandidate =
        ue.Scheme().PrbsFollowCce() ||
        (grant.onEpdcch && grant.direction == DOWNLINK && ue.coverage->mode == CeMode::None);
    bool hasData = false;
    placement.blocker = placement.blocker.value_or(Blocker::Cce);
    for (int number : CandidateNumbers(ue, grant, control, aggregation))
    {
        exchange.control = ControlFootprint(ue, grant, control, aggregation, number);
        if (stops)
        {
            exchange.announcedControl = exchange.control;
            exchange.control = Without(exchange.control, {sent.Last() + 1, control.Last()});
        }
        if (IsMostlyLost(exchange.control, sent) || !HasRoomForControl(ue, placement))
        {
            continue;
        }
        if (!hasData || followsCandidate)
        {
            hasData = grant.kind != Grant::DATA ||
                      m_data[flow.carrier].Place(flow,
                                                 process,
                                                 FirstElement(ue, AnnouncedControl(exchange)) /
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

bool
ExchangePlanner::MeetsBroadcast(const UeConfig& ue, int carrier, const Footprint& control) const
{
    // An MPDCCH yields by itself, and the EPDCCH of CE UEs lies off the centre, so this is about
    // single subframes.
    return ue.coverage->mode == CeMode::None && carrier == 0 &&
           std::any_of(control.begin(), control.end(), [&](const Segment& segment) {
               const Subframe t = segment.span.first;
               const Mask taken = (m_rules.carrier.HasPbchCopy(t) ? m_rules.carrier.centre : 0) |
                                  ue.reserved->At(DOWNLINK, t);
               return segment.grid == Grid::Ecce &&
                      (EpdcchPrbs(m_rules.settings, ue.epdcchSet, segment) & taken) != 0;
           });
}

std::optional<Blocker>
ExchangePlanner::PlaceAcks(const UeContext& context, Placement& placement) const
{
    const UeConfig& ue = context.link->config;
    const ResourceGrid& primary = m_grids[0];
    Exchange& exchange = placement.exchange;
    Grant& grant = exchange.grant;
    const Timeline& timeline = placement.timeline;
    const bool downlink = grant.direction == DOWNLINK;
    const auto pucchOf = [&](Subframe answered, const Bundle& bundle) {
        return m_rules.pucch.Ack(ue, grant, AnnouncedControl(exchange), answered, bundle).footprint;
    };
    const auto isFree = [&](const Footprint& pucch) {
        return primary.IsFree(pucch) || context.Holds(pucch);
    };
    const bool pooled = ControlCarrier(ue, grant) > 0;
    if (downlink && !timeline.ack.Empty() && !placement.joined &&
        (pooled || HasPucchIndicator(ue, grant.onEpdcch)))
    {
        for (int shift : pooled      ? std::array{0, 1, 2, 3, 0}
                         : ue.IsCe() ? std::array{0, -1, -2, 2, 0}
                                     : std::array{0, -1, 1, -2, 0})
        {
            grant.pucchShift = shift;
            if (isFree(pucchOf(timeline.dataEnd, timeline.ack)))
            {
                break;
            }
        }
    }
    const auto fits = [&](Subframe answered, const Bundle& bundle, Footprint& pucch) {
        pucch = pucchOf(answered, bundle);
        return !primary.PuschCovers(pucch) && (!m_rules.settings.pucchLookAhead || isFree(pucch));
    };
    if ((!timeline.controlAck.Empty() &&
         !fits(timeline.control.Last(), timeline.controlAck, exchange.controlAck)) ||
        (downlink && !timeline.ack.Empty() && !fits(timeline.dataEnd, timeline.ack, exchange.ack)))
    {
        return Blocker::Pucch;
    }
    return downlink || timeline.ack.Empty() ? std::nullopt : PlacePhich(ue, placement);
}

std::optional<Blocker>
ExchangePlanner::PlacePhich(const UeConfig& ue, Placement& placement) const
{
    Grant& grant = placement.exchange.grant;
    // Only a full DCI can name the shift.
    const bool free = ue.Scheme().grant == GrantScheme::Dynamic;
    for (int i = 0; i < (free ? PHICHS_PER_GROUP : 1); ++i)
    {
        grant.dmrsShift = free ? i : ue.rnti % PHICHS_PER_GROUP;
        placement.exchange.ack = PhichFootprint(ue, grant, placement.timeline);
        if (m_grids[0].IsFree(placement.exchange.ack))
        {
            return {};
        }
    }
    return Blocker::Phich;
}

} // namespace ns3::mtc

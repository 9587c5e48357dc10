// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-data-allocator.h"

#include "mtc-ack-delay.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-dci.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-sub-prb.h"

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

/// The number of an uplink PRB within its narrowband.
int
PlaceInNarrowband(const CellRules& rules, Mask prb)
{
    const std::vector<int>& firstPrbs = rules.narrowbands[UPLINK].standardPrbs;
    return LowestOf(prb) - std::upper_bound(firstPrbs.begin(), firstPrbs.end(), LowestOf(prb))[-1];
}

/// How often a new block waits for better resources. After that it is sent anyway, and HARQ makes
/// up for the shortfall.
constexpr int MAX_DEFERRALS = 10;

/// The resources that a CE UE's data really gets. A PUSCH loses the subframes that its UE is known
/// to need for HARQ-ACKs.
EffectiveResources
ResourcesOf(const UeContext& context, const Exchange& exchange)
{
    Footprint data = exchange.data;
    for (const HarqProcess& process : context.flows[DOWNLINK].processes)
    {
        if (exchange.grant.direction == UPLINK && exchange.format.sent > 1 &&
            process.state == HarqProcess::ON_AIR && !process.exchange.ack.empty())
        {
            data = Without(data, ExtentOf(process.exchange.ack));
        }
    }
    return context.adaptation.GetRooms().OfData(context.Config(),
                                                exchange.grant,
                                                data,
                                                exchange.format.sent);
}

} // namespace

int
LostToSystemInfo(const UeConfig& ue, SearchSpace space, const Bundle& bundle)
{
    if (ue.coverage->mode == CeMode::None)
    {
        return 0;
    }
    const Mask narrowbands = Sweep(*ue.cell, DOWNLINK, ue.PrbsOf(space));
    int lost = 0;
    bundle.ForEach([&](Subframe t) { lost += (ue.reserved->At(DOWNLINK, t) & narrowbands) != 0; });
    return lost;
}

DataAllocator::DataAllocator(const CellRules& rules,
                             PrbRights rights,
                             const ResourceGrid& resources)
    : m_rules(rules),
      m_rights(rights),
      m_grid(resources)
{
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        for (int width = 1; width <= NARROWBAND_PRBS && rules.settings.UsesNarrowbands(); ++width)
        {
            for (int half : {0, 1})
            {
                m_positions[direction][half][width] =
                    Positions(rules, direction, width, half, rights.forBundles[direction]);
            }
        }
    }
    for (Mask prb : m_positions[DOWNLINK][0][1])
    {
        m_narrowbandsMeetCentre |= (Sweep(rules, DOWNLINK, prb) & rules.carrier.centre) != 0;
    }
}

bool
DataAllocator::Place(Flow& flow, const HarqProcess& process, int place, Placement& placement) const
{
    const UeContext& context = flow.context;
    const UeConfig& ue = context.Config();
    const bool isRetransmission = process.state != HarqProcess::IDLE;
    const Grant& grant = placement.exchange.grant;
    const std::pair<Subframe, int> slot(grant.start, grant.dataDelay);
    if (!ue.IsCe() && m_full[flow.direction] == slot)
    {
        placement.blocker = Blocker::Prb;
        return false;
    }
    const int cfi = DataCfi(ue, grant);
    const int eighths =
        ue.IsCe() || flow.direction == UPLINK
            ? 8
            : DataCarrier(ue, grant).frame.SizingEighths(grant.start + grant.dataDelay);
    // The power goes from the largest boost, in four steps, to as far below the nominal power.
    const Db most = flow.direction == DOWNLINK ? ue.Scheme().powerBoost : 0;
    for (int step = 0; step < (most > 0 ? 5 : 1); ++step)
    {
        const Db boost = most * (1 - step / 2.0);
        if (!isRetransmission && (flow.data.prbs == 0 || flow.data.boost != boost ||
                                  flow.dataCfi != cfi || flow.dataEighths != eighths))
        {
            // A special subframe needs the PRBs of a larger block.
            flow.data = flow.ChooseData((8 * flow.Backlog() + eighths - 1) / eighths, boost, cfi);
            flow.dataCfi = cfi;
            flow.data.eighths = flow.dataEighths = eighths;
        }
        DataFormat format = isRetransmission ? process.exchange.format : flow.data;
        format.boost = boost;
        // A normal UE can make do with fewer PRBs. For a CE UE, fewer PRBs would waste the
        // repetitions of its DCI.
        const int fewest = isRetransmission ? (format.prbs + 1) / 2 : 1;
        if (ue.IsCe() ? TryOrLengthen(flow, format, place, placement)
                      : Try({context, format, fewest, place, false}, placement))
        {
            return (!ue.IsCe() || isRetransmission || flow.isIndivisible ||
                    RefitBundle(flow, place, placement)) &&
                   Refit(flow, isRetransmission, placement);
        }
        if (!ue.IsCe() && fewest == 1 && !grant.onEpdcch && placement.blocker == Blocker::Prb)
        {
            m_full[flow.direction] = slot;
        }
        if (placement.blocker != Blocker::Power)
        {
            break;
        }
    }
    return false;
}

bool
DataAllocator::PlaceAgain(const UeConfig& ue, Placement& placement) const
{
    Exchange& exchange = placement.exchange;
    const Direction direction = exchange.grant.direction;
    const Bundle& data = placement.timeline.data;
    const int prbs = exchange.format.prbs;
    exchange.data = DataFootprint(ue, exchange.grant, data);
    const ResourceGrid::Taken taken =
        m_grid.TakenIn(data, direction == DOWNLINK ? Grid::DlPrb : Grid::UlPrb);
    return !IsMostlyLost(exchange.data, data) && m_grid.IsFree(exchange.data) &&
           !ExceedsShare(ue, taken, prbs, m_rules.cePrbs[direction]) &&
           (direction == UPLINK || PrbsWithinPower(ue, exchange.format, taken) >= prbs);
}

bool
DataAllocator::TryOrLengthen(const Flow& flow,
                             DataFormat format,
                             int place,
                             Placement& placement) const
{
    const UeContext& context = flow.context;
    const UeConfig& ue = context.Config();
    const Settings& scheme = ue.Scheme();
    const Counts& counts = ue.coverage->dataCounts;
    const bool mayGrow = flow.direction == DOWNLINK && ue.coverage->common != SearchSpace::Paging &&
                         scheme.grant == GrantScheme::Dynamic && !LengthIsPreset(scheme, DOWNLINK);
    // A UE's on-duration overlaps the system information in the same way in every DRX cycle.
    constexpr int STARTS_TO_TRY = 2;
    const bool waitsInVain = flow.timesBlocked >= STARTS_TO_TRY ||
                             (scheme.drxCycle > 0 && context.isContentionResolved &&
                              placement.exchange.grant.start > context.drx.ActiveUntil());
    while (!TryBundle(context, format, place, placement))
    {
        const Bundle& data = placement.timeline.data;
        if (!mayGrow || format.repetitions >= counts.back() ||
            !(data.Empty() ? !placement.blocker
                           : waitsInVain && IsLostToSystemInfo(ue, context.Space(), data)))
        {
            return false;
        }
        format.sent = format.repetitions =
            *std::upper_bound(counts.begin(), counts.end(), format.repetitions);
    }
    return true;
}

bool
DataAllocator::TryBundle(const UeContext& context,
                         const DataFormat& format,
                         int place,
                         Placement& placement) const
{
    const auto tryIn = [&](bool leavesNarrowband) {
        return Try({context, format, format.prbs, place, true, leavesNarrowband}, placement) ||
               Try({context, format, format.prbs, place, false, leavesNarrowband}, placement);
    };
    const UeConfig& ue = context.Config();
    Grant inOwn = placement.exchange.grant;
    inOwn.prbs = ue.PrbsOf(inOwn.space);
    inOwn.dataRepetitions = format.repetitions;
    const bool mustLeave = LeavesNarrowband(ue, inOwn);
    if (tryIn(mustLeave))
    {
        return true;
    }
    if (mustLeave || inOwn.direction == UPLINK || ue.coverage->mode == CeMode::None ||
        placement.blocker != Blocker::Prb)
    {
        return false;
    }
    const bool isPlaced = tryIn(true);
    placement.blocker = Blocker::Prb; // That stays the cause, even if the UE is too busy to leave.
    return isPlaced;
}

bool
DataAllocator::Try(const Attempt& attempt, Placement& placement) const
{
    const UeConfig& ue = attempt.context.Config();
    const DataFormat& format = attempt.format;
    Grant& grant = placement.exchange.grant;
    const Direction direction = grant.direction;
    const auto refuse = [&](std::optional<Blocker> blocker) {
        placement.blocker = blocker;
        return false;
    };

    // The subframes depend on the PRBs only through whether these overlap the central PRBs.
    grant.dataRepetitions = format.repetitions;
    grant.leavesNarrowband = attempt.leavesNarrowband;
    grant.subPrb = format.subPrb;
    grant.earlyData = format.earlyData;
    const bool staysOffCentre =
        direction == DOWNLINK && ue.coverage->mode != CeMode::None && !m_narrowbandsMeetCentre;
    grant.prbs = attempt.avoidsCommonChannels || staysOffCentre ? 0 : m_rules.carrier.centre;
    placement.timeline = PlanTimeline(ue, grant);
    if (placement.timeline.data.Empty() && ue.Scheme().pbchCollision == PbchCollision::Drop)
    {
        return refuse(Blocker::Pbch);
    }
    const bool hasAckDelay =
        direction == DOWNLINK && !ue.coverage->FeaturesIn(grant.space).ackDelays.empty();
    if (placement.timeline.data.Empty() ||
        !(hasAckDelay ? ChooseAckDelay(attempt.context, format, placement)
                      : attempt.context.schedule.Admits(grant, placement.timeline)))
    {
        return refuse({});
    }
    const Bundle data = placement.timeline.data.Head(format.sent);
    ResourceGrid::Taken taken =
        m_grid.TakenIn(data, direction == DOWNLINK ? Grid::DlPrb : Grid::UlPrb);
    // The EPDCCH of this exchange is not booked yet, so its PRBs are added here.
    Mask control = 0;
    for (Segment segment : placement.exchange.control)
    {
        // All transmissions hop together, so they are compared at their PRBs before hopping.
        segment.firstUnit -= ECCES_PER_PRB * EpdcchShift(ue, segment.span.first);
        const bool meets = grant.onEpdcch && direction == DOWNLINK &&
                           ControlCarrier(ue, grant) == grant.carrier &&
                           segment.span.Overlaps(data.Extent());
        control |= meets ? EpdcchPrbs(m_rules.settings, ue.epdcchSet, segment) : 0;
    }
    taken.power += CountOf(ue.IsCe() ? control : control & ~taken.units);
    if (const Exchange& own = placement.exchange; control != 0 && own.controlBoost > 0)
    {
        const double extra = (FromDb(own.controlBoost) - 1) * own.aggregation / ECCES_PER_PRB;
        taken.power += extra;
        taken.cePower += extra;
    }
    taken.units |=
        control | (ue.IsCe() || grant.carrier > 0 ? 0 : ue.reserved->In(direction, data));
    if (ExceedsShare(ue, taken, format.prbs, m_rules.cePrbs[direction]))
    {
        return refuse(Blocker::CeShare);
    }

    const int wanted = direction == DOWNLINK
                           ? std::min(format.prbs, PrbsWithinPower(ue, format, taken))
                           : format.prbs;
    const Mask free = (ue.IsCe() ? m_rights.forBundles[direction] : m_rights.open) & ~taken.units;
    if (wanted < attempt.fewestPrbs)
    {
        return refuse(CountOf(free) < attempt.fewestPrbs ? Blocker::Prb : Blocker::Power);
    }
    grant.prbs = ue.Scheme().UsesNarrowbands() ? ChooseInNarrowbands(attempt, grant, data, control)
                                               : ChooseFreely(attempt, grant, data, free, wanted);
    if (grant.prbs == 0)
    {
        const bool byCopies =
            direction == DOWNLINK &&
            CountOf(Allocate(ue.IsCe(), direction, free, wanted)) >= attempt.fewestPrbs &&
            PdschElementsOf(ue, grant, Spread(data, Grid::DlPrb, m_rules.carrier.centre)) == 0 &&
            !ue.Scheme().UsesNarrowbands();
        return refuse(byCopies ? Blocker::Pbch : Blocker::Prb);
    }
    placement.exchange.format = format;
    placement.exchange.data = DataFootprint(ue, grant, data);
    return !IsMostlyLost(placement.exchange.data, data) || refuse(Blocker::Prb);
}

int
DataAllocator::PrbsWithinPower(const UeConfig& ue,
                               const DataFormat& format,
                               ResourceGrid::Taken taken) const
{
    double power = m_rules.carrier.prbs - taken.power;
    if (ue.IsCe())
    {
        power = std::min(power, std::max(m_rules.cePrbs[DOWNLINK], format.prbs) - taken.cePower);
    }
    return int(power / (format.boost == 0 ? 1 : FromDb(format.boost)) + 1e-6);
}

Mask
DataAllocator::ChooseFreely(const Attempt& attempt,
                            const Grant& grant,
                            const Bundle& data,
                            Mask free,
                            int wanted) const
{
    const Direction direction = grant.direction;
    const UeConfig& ue = attempt.context.Config();
    const Carrier& carrier = m_rules.carrier;
    if (attempt.avoidsCommonChannels)
    {
        free &= direction == DOWNLINK ? ~carrier.centre
                                      : m_rules.quietPrbs[UPLINK] & ~m_rules.prach.prbs;
    }
    else if (direction == UPLINK)
    {
        const int depth =
            ue.IsCe() ? m_rules.pucch.ReservedDepth() : m_rules.pucch.DepthAt(grant.cfi);
        free &= MaskOf(depth, carrier.prbs - 2 * depth);
    }
    else if (PdschElementsOf(ue, grant, Spread(data, Grid::DlPrb, carrier.centre)) == 0)
    {
        free &= ~carrier.centre;
    }
    const bool fitsProtectedPrbs =
        ue.IsCe() && CountOf(AdjacentOf(free & m_rights.own, wanted)) == wanted;
    Mask prbs = 0;
    if (grant.space == SearchSpace::Common && direction == DOWNLINK)
    {
        // DCI format 1A names adjacent PRBs.
        prbs = AdjacentOf((free & ~m_rights.epdcch) != 0 ? free & ~m_rights.epdcch : free, wanted);
    }
    else if (!ue.IsCe() && direction == DOWNLINK)
    {
        // The PRBs of the EPDCCH set are used last, as later DCIs of this subframe may need them.
        prbs = Scattered(free & ~m_rights.epdcch, wanted);
        prbs |= Scattered(free & m_rights.epdcch, wanted - CountOf(prbs));
    }
    else
    {
        prbs =
            Allocate(ue.IsCe(), direction, fitsProtectedPrbs ? free & m_rights.own : free, wanted);
    }
    // Outside the central PRBs a CE UE's PDSCH has other subframes, and the first attempt has
    // already tried that case.
    const bool isOffCentre = ue.IsCe() && direction == DOWNLINK && !attempt.avoidsCommonChannels &&
                             (prbs & carrier.centre) == 0;
    return CountOf(prbs) < attempt.fewestPrbs || isOffCentre ? 0 : prbs;
}

Mask
DataAllocator::ChooseInNarrowbands(const Attempt& attempt,
                                   Grant& grant,
                                   const Bundle& data,
                                   Mask barred) const
{
    const UeConfig& ue = attempt.context.Config();
    const Settings& s = ue.Scheme();
    const bool followsCce = s.PrbsFollowCce();
    const auto& all =
        m_positions[grant.direction]
                   [IndexOf(ue.coverage->DataCounts(grant.direction), grant.dataRepetitions) % 2]
                   [attempt.format.prbs];
    const Mask* first = &ue.presets[grant.direction].prbs;
    const Mask* end = first + 1;
    if (s.grant == GrantScheme::Dynamic || followsCce)
    {
        // A subframe has fewer candidates than the band has allocations, so each UE adds an offset
        // of its own.
        const size_t place = attempt.place + ue.rnti / RntisPerUe(*ue.coverage);
        first = all.data() + (followsCce && !all.empty() ? place % all.size() : 0);
        end = followsCce && !all.empty() ? first + 1 : first + all.size();
    }
    const bool isUplink = grant.direction == UPLINK;
    const bool isFirstMessage3 =
        isUplink && grant.controlRepetitions == 0 && grant.space == SearchSpace::Access;
    const Mask narrowband = !s.UsesMpdcch() ? ~Mask{0}
                            : isUplink ? (isFirstMessage3 ? attempt.context.message3Prbs : ~Mask{0})
                            : attempt.leavesNarrowband ? attempt.context.pdschPrbs
                                                       : ue.PrbsOf(grant.space);
    for (; first != end; ++first)
    {
        const Mask prbs = grant.prbs = *first;
        const Mask common =
            isUplink ? m_rules.prach.prbs &
                           (s.UsesMpdcch() && s.Hops() ? Sweep(m_rules, UPLINK, prbs) : prbs)
                     : m_rules.carrier.centre & prbs;
        const bool avoidsCommonChannels = common == 0;
        if (avoidsCommonChannels != attempt.avoidsCommonChannels || (prbs & narrowband) == 0 ||
            (barred != 0 && (Sweep(m_rules, grant.direction, prbs) & barred) != 0))
        {
            continue;
        }
        if (IsFree(*attempt.context.link, grant, data))
        {
            return prbs;
        }
    }
    return 0;
}

bool
DataAllocator::IsFree(const Link& link, Grant& grant, const Bundle& data) const
{
    const UeConfig& ue = link.config;
    if (grant.subPrb && ue.coverage->mode == CeMode::B)
    {
        // RRC fixes the PRB within the narrowband (locationCE-ModeB). Four UEs in a row share one.
        const std::vector<Mask>& prbs = m_positions[UPLINK][0][1];
        if (PlaceInNarrowband(m_rules, grant.prbs) !=
            PlaceInNarrowband(m_rules, prbs[ue.rnti / 4 % prbs.size()]))
        {
            return false;
        }
    }
    for (int part = 0; part < SubPrbPositions(grant.subPrb); ++part)
    {
        grant.subPrb.firstSubcarrier = FirstSubcarrier(grant.subPrb, part, link.cellId);
        const Footprint footprint = DataFootprint(ue, grant, data);
        if (!IsMostlyLost(footprint, data) && m_grid.IsFree(footprint))
        {
            return true;
        }
    }
    return false;
}

/// Gives a CE UE's new block more repetitions or PRBs, or else a smaller size, if the resources
/// that it got are too few.
bool
DataAllocator::RefitBundle(const Flow& flow, int place, Placement& placement) const
{
    const UeContext& context = flow.context;
    const DataAdaptation& adaptation = context.adaptation;
    const Direction direction = flow.direction;
    // Another format gets other resources, which may be too few as well.
    constexpr int ROUNDS = 3;
    for (int round = 0;; ++round)
    {
        DataFormat& format = placement.exchange.format;
        const EffectiveResources actual = ResourcesOf(context, placement.exchange);
        if (actual.share == 0)
        {
            placement.blocker = direction == DOWNLINK ? std::optional(Blocker::Pbch) : std::nullopt;
            return false;
        }
        if (!adaptation.FallsShort(actual, direction, format))
        {
            return true;
        }
        const DataAdaptation there = adaptation.In(actual, direction, format);
        const DataFormat better =
            there.ChooseData(direction, flow.Backlog(), format.boost, flow.dataCfi);
        const bool same = better.prbs == format.prbs && better.repetitions == format.repetitions &&
                          better.sent == format.sent &&
                          better.subPrb.subcarriers == format.subPrb.subcarriers &&
                          better.subPrb.resourceUnits == format.subPrb.resourceUnits;
        Placement other = placement;
        if (!same && round < ROUNDS && TryBundle(context, better, place, other))
        {
            placement = std::move(other);
            continue;
        }
        const DataFormat smaller = context.Config().Scheme().grant == GrantScheme::Dynamic
                                       ? there.Largest(direction,
                                                       flow.Backlog(),
                                                       format,
                                                       there.Elements(direction, format))
                                       : DataFormat();
        if (smaller.prbs == 0 && !same && flow.timesBlocked < MAX_DEFERRALS)
        {
            placement.blocker = other.blocker.value_or(Blocker::Prb);
            return false;
        }
        format = smaller.prbs > 0 ? smaller : format;
        return true;
    }
}

/// Makes a normal UE's new block smaller if its allocation has fewer resource elements than link
/// adaptation assumed.
bool
DataAllocator::Refit(const Flow& flow, bool isRetransmission, Placement& placement) const
{
    const UeConfig& ue = flow.context.Config();
    const DataAdaptation& adaptation = flow.context.adaptation.On(flow.carrier);
    Exchange& exchange = placement.exchange;
    DataFormat& format = exchange.format;
    const int prbs = CountOf(exchange.grant.prbs);
    const double perSubframe =
        flow.direction == DOWNLINK
            ? PdschElementsOf(ue, exchange.grant, exchange.data) / format.sent
            : adaptation.Elements(UPLINK, prbs);
    if (perSubframe == 0)
    {
        placement.blocker = Blocker::Pbch;
        return false;
    }
    const bool smaller =
        perSubframe < adaptation.Elements(flow.direction, format.prbs, flow.dataCfi);
    format.prbs = prbs;
    if (smaller && !isRetransmission && !ue.IsCe())
    {
        const DataFormat fitted =
            adaptation.Largest(flow.direction, flow.Backlog(), format, perSubframe);
        if (fitted.prbs == 0 && flow.timesBlocked < MAX_DEFERRALS)
        {
            placement.blocker = Blocker::Prb;
            return false;
        }
        format = fitted.prbs > 0 ? fitted : SmallestBlock(format);
    }
    if (flow.direction == DOWNLINK && format.repetitions > 1 &&
        ue.coverage->FeaturesIn(exchange.grant.space).restrictsModulation)
    {
        format.modulation = 2; // TryOrLengthen() may have added the repetitions.
    }
    exchange.grant.tbsBits = format.tbsBits;
    exchange.grant.modulation = format.modulation;
    return true;
}

} // namespace ns3::mtc

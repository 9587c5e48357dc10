// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-control-allocator.h"

#include "mtc-data-allocator.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

int
ControlAllocator::ChooseCfi(int carrier, Subframe t, Flow* const* first, Flow* const* end) const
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
    // A further control symbol costs more than the PRBs of an EPDCCH, so the EPDCCH is filled
    // first.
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
    // The PDSCH and EPDCCH of CE UEs start after the control region that those UEs assume.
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

int
ControlAllocator::ChooseAggregation(const Flow& flow,
                                    const ControlFormat& format,
                                    const Grant& grant,
                                    const Bundle& control)
{
    // A UE in DRX may have no better start than this.
    constexpr int STARTS_TO_PASS = 2;
    const bool mayWait = !flow.hasOneStart && flow.timesBlocked < STARTS_TO_PASS;
    const int needed = flow.context.adaptation.On(flow.carrier)
                           .AggregationIn(grant,
                                          control,
                                          format.aggregation[grant.onEpdcch],
                                          format.boost,
                                          mayWait);
    // TS 36.213 Table 9.1.1-1
    constexpr int LOWEST_IN_COMMON_SPACE = 4;
    return needed > 0 && grant.space == SearchSpace::Common
               ? std::max(needed, LOWEST_IN_COMMON_SPACE)
               : needed;
}

bool
ControlAllocator::ExceedsCeShare(const UeConfig& ue,
                                 const Exchange& exchange,
                                 const Bundle& sent) const
{
    const Grid grid = exchange.grant.onEpdcch ? Grid::Ecce : Grid::Cce;
    return ue.IsCe() &&
           ExceedsShare(ue,
                        m_grids[ControlCarrier(ue, exchange.grant)].TakenIn(sent, grid),
                        exchange.aggregation,
                        m_rules.ceElements);
}

bool
ControlAllocator::TryCandidate(const Flow& flow,
                               const Bundle& control,
                               const Bundle& sent,
                               int number,
                               Placement& placement) const
{
    const UeConfig& ue = flow.context.Config();
    Exchange& exchange = placement.exchange;
    exchange.control = ControlFootprint(ue, exchange.grant, control, exchange.aggregation, number);
    if (sent.Last() < control.Last())
    {
        exchange.announcedControl = exchange.control;
        exchange.control = Without(exchange.control, {sent.Last() + 1, control.Last()});
    }
    // A DCI that cannot wait for a better start is sent in whatever subframes are left to it.
    const bool isLost =
        flow.hasOneStart ? exchange.control.empty() : IsMostlyLost(exchange.control, sent);
    return !isLost && IsFree(ue, placement);
}

bool
ControlAllocator::IsFree(const UeConfig& ue, Placement& placement) const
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

bool
ControlAllocator::MeetsBroadcast(const UeConfig& ue, int carrier, const Footprint& control) const
{
    // An MPDCCH is punctured instead, and the EPDCCH of CE UEs avoids the central PRBs, so this
    // matters only for DCIs of a single subframe.
    return ue.coverage->mode == CeMode::None && carrier == 0 &&
           std::any_of(control.begin(), control.end(), [&](const Segment& segment) {
               const Subframe t = segment.span.first;
               const Mask taken = (m_rules.carrier.HasPbchCopy(t) ? m_rules.carrier.centre : 0) |
                                  ue.reserved->At(DOWNLINK, t);
               return segment.grid == Grid::Ecce &&
                      (EpdcchPrbs(m_rules.settings, ue.epdcchSet, segment) & taken) != 0;
           });
}

} // namespace ns3::mtc

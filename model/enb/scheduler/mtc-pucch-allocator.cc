// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pucch-allocator.h"

namespace ns3::mtc
{

bool
PucchAllocator::Allocate(const UeContext& context, Placement& placement) const
{
    Exchange& exchange = placement.exchange;
    const Timeline& timeline = placement.timeline;
    const bool acknowledgesData = exchange.grant.direction == DOWNLINK && !timeline.ack.Empty();
    if (acknowledgesData && !placement.joined)
    {
        ChooseResourceOffset(context, placement);
    }
    const auto fits = [&](Subframe answered, const Bundle& ack, Footprint& pucch) {
        pucch = ResourceOf(context.Config(), exchange, answered, ack);
        return !m_grid.PuschCovers(pucch) &&
               (!m_rules.settings.pucchLookAhead || IsFree(context, pucch));
    };
    return (timeline.controlAck.Empty() ||
            fits(timeline.control.Last(), timeline.controlAck, exchange.controlAck)) &&
           (!acknowledgesData || fits(timeline.dataEnd, timeline.ack, exchange.ack));
}

void
PucchAllocator::ChooseResourceOffset(const UeContext& context, Placement& placement) const
{
    const UeConfig& ue = context.Config();
    Grant& grant = placement.exchange.grant;
    // The CCEs of a secondary carrier map to no PUCCH resource, so its DCIs choose one from a pool.
    const bool pooled = ControlCarrier(ue, grant) > 0;
    if (!pooled && !HasPucchIndicator(ue, grant.onEpdcch))
    {
        return;
    }
    for (int offset : pooled      ? std::array{0, 1, 2, 3}
                      : ue.IsCe() ? std::array{0, -1, -2, 2}
                                  : std::array{0, -1, 1, -2})
    {
        grant.pucchShift = offset;
        if (IsFree(context,
                   ResourceOf(ue,
                              placement.exchange,
                              placement.timeline.dataEnd,
                              placement.timeline.ack)))
        {
            return;
        }
    }
    grant.pucchShift = 0;
}

Footprint
PucchAllocator::ResourceOf(const UeConfig& ue,
                           const Exchange& exchange,
                           Subframe answered,
                           const Bundle& ack) const
{
    return m_rules.pucch.Ack(ue, exchange.grant, exchange.AnnouncedControl(), answered, ack)
        .footprint;
}

bool
PucchAllocator::IsFree(const UeContext& context, const Footprint& pucch) const
{
    return m_grid.IsFree(pucch) || context.Holds(pucch);
}

} // namespace ns3::mtc

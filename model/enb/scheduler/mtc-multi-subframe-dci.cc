// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-multi-subframe-dci.h"

namespace ns3::mtc
{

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

int
HighestWholeIndex(const Flow& flow, const Exchange& exchange)
{
    const UeConfig& ue = flow.context.Config();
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

void
ShareMcs(const Flow& flow, Exchange& exchange)
{
    const UeConfig& ue = flow.context.Config();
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

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ack-delay.h"

#include "ns3/mtc-multi-tb.h"
#include "ns3/mtc-ue-context.h"

#include <boost/container/flat_map.hpp>

namespace ns3::mtc
{

namespace
{

/// The most bundles whose HARQ-ACK may be pending.
constexpr size_t MOST_BUNDLES = 3;

/// The first subframes of the UE's HARQ-ACKs after `t`, each with the blocks that are bundled in
/// it. That is 0 for one without bundling.
boost::container::flat_map<Subframe, int>
PendingAcks(const Flow& flow, Subframe t)
{
    boost::container::flat_map<Subframe, int> acks;
    for (const HarqProcess& process : flow.processes)
    {
        const Exchange& exchange = process.exchange;
        if (process.state == HarqProcess::ON_AIR && !exchange.ack.empty() &&
            exchange.ack[0].span.first > t)
        {
            // The bundles of a DCI with several blocks take no further ones.
            int& bundled = acks[exchange.ack[0].span.first];
            bundled =
                exchange.grant.blocks > 1 ? 0 : std::max<int>(bundled, exchange.grant.bundled);
        }
    }
    return acks;
}

/// The subframes from the end of the first block of a burst to the first HARQ-ACK.
int
DelayOfBurst(const Flow& flow, const Grant& grant, int tbsBits)
{
    const CeLevelConfig& c = *flow.context.Config().coverage;
    const int bytes = tbsBits / 8 - SEGMENT_HEADER_BYTES;
    const int waiting = (flow.Backlog() + bytes - 1) / bytes + flow.CountOf(HarqProcess::FAILED);
    // A UE that receives in another narrowband, or hops, gets no DCI meanwhile.
    const int step = grant.leavesNarrowband
                         ? grant.controlRepetitions + 1 + grant.dataRepetitions
                         : std::max(grant.controlRepetitions, grant.dataRepetitions);
    constexpr int TURNAROUND = 2;
    const int fitting = (c.features.ackDelays.back() - TURNAROUND) / step + 1;
    return TURNAROUND + (std::min({waiting, fitting, c.harqProcesses[DOWNLINK]}) - 1) * step;
}

} // namespace

bool
ChooseAckDelay(const UeContext& context, const DataFormat& format, Placement& placement)
{
    const UeConfig& ue = context.Config();
    const DedicatedFeatures& features = ue.coverage->features;
    const Flow& flow = context.flows[DOWNLINK];
    Grant& grant = placement.exchange.grant;
    const Subframe end = placement.timeline.dataEnd;
    const bool bundles =
        features.bundlesAcks && grant.controlRepetitions == 1 && grant.dataRepetitions == 1;
    const auto pending = PendingAcks(flow, end);
    const Subframe wanted =
        pending.empty() ? end + DelayOfBurst(flow, grant, format.tbsBits) : pending.begin()->first;

    // The delays that reach the wanted subframe are tried first.
    Counts delays = features.ackDelays;
    std::stable_partition(delays.begin(), delays.end(), [&](int delay) {
        return end + delay >= wanted;
    });
    for (int delay : delays)
    {
        const auto same = pending.find(ue.coverage->usable[UPLINK].Next(end + delay));
        const bool isNew = same == pending.end();
        const bool hasRoom = isNew ? !bundles || pending.size() < MOST_BUNDLES
                                   : bundles && same->second > 0 && same->second < MOST_BUNDLED;
        if (hasRoom)
        {
            grant.ackDelay = int8_t(delay);
            grant.bundled = int8_t(!bundles ? 0 : isNew ? 1 : same->second + 1);
            placement.timeline = PlanTimeline(ue, grant);
            if (context.schedule.Admits(grant, placement.timeline))
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace ns3::mtc

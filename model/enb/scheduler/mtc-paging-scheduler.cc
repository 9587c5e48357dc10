// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-paging-scheduler.h"

#include "ns3/log.h"
#include "ns3/mtc-mpdcch.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcPagingScheduler");

namespace
{

constexpr uint16_t P_RNTI = 0xFFFE;
/// One paging record with an S-TMSI.
constexpr int PAGING_BYTES = 7;

/// The time from a page to the end of message 3. A preamble may have to wait as long as it lasts.
Subframe
TimeToAnswer(const UeContext& device)
{
    const CellRules& rules = *device.Config().cell;
    const CeLevelConfig& c = *device.Config().coverage;
    return 2 * rules.prach.subframes.LongestWait(rules.settings.preambleRepetitions[c.level]) +
           c.rarWindow +
           c.usable[UPLINK].LongestWait(device.adaptation.ChooseMessage3(false).repetitions);
}

} // namespace

std::optional<Subframe>
PagingScheduler::Page(const Link& camped, int level, Subframe occasion)
{
    const CeLevelConfig& coverage = camped.config.cell->pagings[level];
    UeContext device = m_messages.ContextFor(m_messages.LinkTo(camped, coverage, P_RNTI));
    Flow& flow = device.flows[DOWNLINK];
    flow.control = device.adaptation.ChooseControl(DOWNLINK, SearchSpace::Paging);
    const Subframe start = coverage.usableForControl.Next(occasion);

    // A UE's paging occasion overlaps the system information and the special subframes in the same
    // way every time, so a transmission that would be lost to them gets more repetitions.
    const auto isLost = [&](const Bundle& bundle) {
        return IsLostToSystemInfo(device.Config(), bundle);
    };
    int index = IndexOf(coverage.controlCounts, flow.control.repetitions);
    while (index + 1 < int(coverage.controlCounts.size()) &&
           isLost(coverage.usableForControl.Take(start, flow.control.repetitions)))
    {
        flow.control.repetitions = coverage.controlCounts[++index];
    }

    for (Counts counts = coverage.mode == CeMode::None ? coverage.dataCounts
                                                       : PagingDataCounts(index);
         !counts.empty();)
    {
        const DataFormat format = device.adaptation.ChooseWhole(DOWNLINK, PAGING_BYTES, counts);
        Placement placement = m_messages.Place(flow, format, start);
        // The format allows for the mean fraction of punctured subframes, but a PDSCH with few
        // repetitions may lose far more.
        const bool isHalved = placement.placed && format.repetitions <= 4 &&
                              format.repetitions < counts.back() &&
                              2 * SubframesIn(placement.exchange.data) <= format.repetitions;
        if (placement.placed && !isHalved)
        {
            NS_LOG_INFO(*device.link << "pages at CE level " << level << " in subframe " << start);
            m_traces.Report(MtcAccess{camped.cellId, camped.ueId, level, AccessStep::Paged, 0});
            m_messages.Send(flow, placement, Content::Paging);
            return placement.timeline.dataEnd + TimeToAnswer(device);
        }
        // Without a blocker, all of the data fell on special subframes.
        if (!isHalved && placement.blocker && placement.blocker != Blocker::Pbch &&
            !isLost(placement.timeline.data))
        {
            break;
        }
        counts.erase(counts.begin(),
                     std::upper_bound(counts.begin(), counts.end(), format.repetitions));
    }
    NS_LOG_INFO(*device.link << "has no room for a page in subframe " << start);
    return {};
}

} // namespace ns3::mtc

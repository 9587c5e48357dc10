// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-paging-scheduler.h"

#include "mtc-wake-up-scheduler.h"

#include "ns3/log.h"
#include "ns3/mtc-mobility-rules.h"
#include "ns3/mtc-mpdcch.h"
#include "ns3/mtc-overload-controller.h"
#include "ns3/mtc-paging.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcPagingScheduler");

namespace
{

constexpr uint16_t P_RNTI = 0xFFFE;

/// The time from a page to the end of message 3. A preamble may have to wait as long as it lasts.
Subframe
TimeToAnswer(const UeContext& device)
{
    const CeLevelConfig& c = *device.Config().coverage;
    const CellRules& rules = *device.Config().cell;
    return 2 * rules.prach.levels[c.level].Period() + rules.responses[c.level].rarWindow +
           c.usable[UPLINK].LongestWait(device.adaptation.ChooseMessage3(false).repetitions);
}

/// Whether the page tells the UE that its data will come in message 4 (TS 36.300 7.3c).
bool
AnnouncesEarlyData(const PagingScheduler::Record& record)
{
    const Settings& s = record.camped->config.cell->settings;
    return s.mtEarlyData && s.HasStandardExchanges() && s.connection != Procedure::Setup &&
           8 * (record.waitingBytes + BytesOf(s, RrcMessage::Release)) <= s.ceMaxBlockBits;
}

} // namespace

void
PagingScheduler::Page(std::vector<Record>& records, Subframe occasion)
{
    for (Record& record : records)
    {
        record.level = std::min(record.level, record.camped->config.cell->settings.HighestLevel());
    }
    Mask done = 0;
    for (const Record& record : records)
    {
        const Mask narrowband = m_messages.GetNarrowbands().OfPaging(record.camped->ueId);
        if (&record != records.data() && (narrowband & ~done) == 0)
        {
            continue;
        }
        done |= narrowband;
        // If the message for the deepest UEs has no room, a shorter one for the others may have.
        Message message = Fill(records, narrowband, occasion);
        for (int level = CE_LEVELS - 1; !message.empty(); --level)
        {
            const auto deepest =
                std::stable_partition(message.begin(), message.end(), [=](const Record* r) {
                    return r->level < level;
                });
            const bool isSent =
                deepest != message.end() && Send(message, level, narrowband, occasion);
            message.erase(isSent ? message.begin() : deepest, message.end());
        }
    }
}

PagingScheduler::Message
PagingScheduler::Fill(std::vector<Record>& records, Mask narrowband, Subframe occasion)
{
    // Paged UEs are not barred, so the cell pages no more of them than its preambles can take, and
    // none while it cannot serve those that have answered.
    PerLevel room;
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        std::vector<Subframe>& awaited = m_awaited[level];
        awaited.erase(std::remove_if(awaited.begin(),
                                     awaited.end(),
                                     [=](Subframe t) { return t < occasion; }),
                      awaited.end());
        room[level] = m_scheduler.IsCongested(level) || m_overload.LacksRoom(level)
                          ? 0
                          : (m_rules.settings.preambles[level] + 1) / 2 - int(awaited.size());
    }

    Message message;
    int mostBits = std::numeric_limits<int>::max();
    for (Record& record : records)
    {
        const Settings& s = record.camped->config.cell->settings;
        const int count = int(message.size()) + 1;
        if (m_messages.GetNarrowbands().OfPaging(record.camped->ueId) == narrowband &&
            count <= MaxPagingRecords(s) &&
            PagingBits(s, count, s.CellFeatures().mtEarlyData) <=
                std::min(mostBits, s.ceMaxBlockBits))
        {
            record.isHeld = record.isLastCell && room[record.level]-- <= 0;
            if (!record.isHeld)
            {
                mostBits = std::min(mostBits, s.ceMaxBlockBits);
                message.push_back(&record);
            }
        }
    }
    return message;
}

bool
PagingScheduler::Send(const Message& message, int level, Mask narrowband, Subframe occasion)
{
    std::vector<Ptr<const Link>> links;
    bool isExtended = false;
    for (const Record* record : message)
    {
        const Link& camped = *record->camped;
        const Ptr<Link> link =
            m_messages.LinkTo(camped, camped.config.cell->pagings[level], P_RNTI, narrowband);
        link->announcesEarlyData = AnnouncesEarlyData(*record);
        link->followsWakeUp =
            record->isLastCell &&
            m_wakeUp.GetLog()->IsAwaited(camped.config.cell->settings, camped.ueId, occasion);
        isExtended |= link->announcesEarlyData;
        links.push_back(link);
    }
    std::iter_swap(links.begin(),
                   std::min_element(links.begin(), links.end(), [](const auto& a, const auto& b) {
                       return HearsWorse(*a, *b);
                   }));
    UeContext group = m_messages.ContextFor(links[0]);
    group.others.assign(links.begin() + 1, links.end());

    Placement placement =
        Place(group, PagingBits(m_rules.settings, int(message.size()), isExtended), occasion);
    std::vector<Ptr<const Link>> asleep;
    std::copy_if(links.begin(), links.end(), std::back_inserter(asleep), [](const auto& link) {
        return link->followsWakeUp;
    });
    if (!placement.placed ||
        (!asleep.empty() && !m_wakeUp.Send(asleep, group.adaptation, occasion)))
    {
        NS_LOG_INFO(*group.link << "has no room for a page in subframe " << occasion);
        return false;
    }
    const Subframe answeredBy = placement.timeline.dataEnd + TimeToAnswer(group);
    m_messages.Send(group.flows[DOWNLINK], placement, Content::Paging).pagingRecords =
        int8_t(message.size());
    for (Record* record : message)
    {
        const Link& camped = *record->camped;
        NS_LOG_INFO(camped << "pages at CE level " << level << " in subframe " << occasion);
        m_traces.Report(MtcAccess{camped.cellId, camped.ueId, level, AccessStep::Paged, 0});
        record->answeredBy = answeredBy;
        if (record->isLastCell)
        {
            m_awaited[record->level].push_back(answeredBy);
        }
    }
    return true;
}

Placement
PagingScheduler::Place(UeContext& group, int bits, Subframe occasion) const
{
    const CeLevelConfig& coverage = *group.Config().coverage;
    Flow& flow = group.flows[DOWNLINK];
    flow.control = group.adaptation.ChooseControl(DOWNLINK, SearchSpace::Paging);
    const Subframe start = coverage.usableForControl.Next(occasion);

    // A UE's paging occasion overlaps the system information and the special subframes in the same
    // way every time, so a transmission that would be lost to them gets more repetitions.
    const auto leftOf = [&](int count) {
        return count - LostToSystemInfo(group.Config(),
                                        SearchSpace::Paging,
                                        coverage.usableForControl.Take(start, count));
    };
    const int wanted = flow.control.repetitions;
    int index = IndexOf(coverage.controlCounts, flow.control.repetitions);
    while (index + 1 < int(coverage.controlCounts.size()) &&
           2 * leftOf(flow.control.repetitions) < wanted)
    {
        flow.control.repetitions = coverage.controlCounts[++index];
    }

    const bool isLteM = coverage.mode != CeMode::None;
    for (Counts counts = isLteM ? PagingDataCounts(index) : coverage.dataCounts; !counts.empty();)
    {
        const DataFormat format = isLteM ? group.adaptation.ChooseForSize(DOWNLINK, bits, counts)
                                         : group.adaptation.ChooseWhole(DOWNLINK, bits / 8, counts);
        if (format.prbs == 0)
        {
            break;
        }
        flow.hasOneStart = true;
        Placement placement = m_messages.Place(flow, format, start);
        // The format allows for the mean fraction of punctured subframes, but a PDSCH with few
        // repetitions may lose far more.
        const bool isHalved = placement.placed && format.repetitions <= 4 &&
                              format.repetitions < counts.back() &&
                              2 * SubframesIn(placement.exchange.data) <= format.repetitions;
        if (placement.placed && !isHalved)
        {
            return placement;
        }
        // Without a blocker, all of the data fell on special subframes.
        if (!isHalved && placement.blocker && placement.blocker != Blocker::Pbch &&
            !IsLostToSystemInfo(group.Config(), SearchSpace::Paging, placement.timeline.data))
        {
            break;
        }
        counts.erase(counts.begin(),
                     std::upper_bound(counts.begin(), counts.end(), format.repetitions));
    }
    return {};
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pur-manager.h"

#include "mtc-enb-harq.h"
#include "mtc-enb-rrc.h"

#include "ns3/mtc-common-messages.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-sub-prb.h"

namespace ns3::mtc
{

namespace
{

/// The PRBs for PUR grants: the highest of those for CE traffic, and those of the PRACH only if
/// there are no others.
Mask
PurPool(const CellRules& rules, Mask open)
{
    std::vector<Mask> prbs = Positions(rules, UPLINK, 1, 0, open);
    const int given = rules.settings.purPrbs;
    const int wanted = given == AUTO ? std::min(int(prbs.size()) / 2, NARROWBAND_PRBS) : given;
    std::stable_partition(prbs.rbegin(), prbs.rend(), [&](Mask prb) {
        return (Sweep(rules, UPLINK, prb) & rules.prach.prbs) == 0;
    });
    Mask pool = 0;
    for (auto prb = prbs.rbegin(); prb != prbs.rend() && CountOf(pool) < wanted; ++prb)
    {
        pool |= Sweep(rules, UPLINK, *prb);
    }
    return pool;
}

PurReservations::Parts
PartsOf(const CellRules& rules, const Grant& grant)
{
    const int taken = mtc::PartsOf(grant.subPrb.firstSubcarrier, grant.subPrb.subcarriers);
    PurReservations::Parts parts{};
    for (size_t part = 0; part < parts.size(); ++part)
    {
        parts[part] = (taken >> part & 1) != 0 ? Sweep(rules, UPLINK, grant.prbs) : 0;
    }
    return parts;
}

} // namespace

PurManager::PurManager(const CellRules& rules, PrbRights rights, const CellParts& parts)
    : m_rules(rules),
      m_cell(parts)
{
    const Mask pool = rules.settings.UsesMpdcch() ? PurPool(rules, rights.forBundles[UPLINK]) : 0;
    for (int width = 1; width <= NARROWBAND_PRBS && pool != 0; ++width)
    {
        m_positions[width] = Positions(rules, UPLINK, width, 0, pool);
    }
}

bool
PurManager::StaysAsItIs(const UeContext& context) const
{
    const uint32_t ueId = context.link->ueId;
    const auto entry = context.keepsPur ? m_entries.find(ueId) : m_entries.end();
    return entry != m_entries.end() && !entry->second.config.hasOneOccasion &&
           m_cell.mme.ShortCutPurRequest(ueId)->bytes <= entry->second.bytes;
}

bool
PurManager::Configure(const UeContext& context)
{
    const Link& link = *context.link;
    const Settings& s = link.config.cell->settings;
    const std::optional<PurRequest> request =
        s.connection == Procedure::Pur ? m_cell.mme.ShortCutPurRequest(link.ueId) : std::nullopt;
    if (!request || StaysAsItIs(context))
    {
        return false;
    }
    Release(link.ueId);

    // The grant has none of the features of the UE-specific search space, but for sub-PRB
    // allocation.
    DataAdaptation adaptation = context.adaptation;
    adaptation.SetSpace(SearchSpace::Access);
    adaptation.NoteMeasurement(m_cell.air.Measure(link));
    int widest = NARROWBAND_PRBS;
    while (widest > 0 && m_positions[widest].empty())
    {
        --widest;
    }
    Entry entry{{}, adaptation.ChoosePur(request->bytes, widest), request->bytes, {}, {}};
    PurConfig& config = entry.config;
    config.period = s.purPeriod;
    config.hasOneOccasion = s.purOneOccasion;
    config.releaseAfter = s.purReleaseAfter;
    config.cellId = link.cellId;
    config.level = link.config.coverage->level;
    const bool isPlaced = entry.format.prbs > 0 && Place(link, request->from, entry);
    m_cell.traces.Report(MtcAccess{link.cellId,
                                   link.ueId,
                                   config.level,
                                   isPlaced ? AccessStep::PurConfigured : AccessStep::PurRefused,
                                   0});
    if (isPlaced)
    {
        // What is booked already does not know of the new occasions.
        config.grant.start = NextOccasion(std::max(m_cell.grid.Horizon(), CurrentSubframe()) + 1,
                                          config.period,
                                          entry.within.first);
        config.CountUnusedFrom(config.grant.start);
        m_cell.grid.recurrences.pur.Toggle(config.period, entry.within, entry.parts);
        WatchEnd(link.ueId, config);
        m_entries.emplace(link.ueId, entry);
    }
    return isPlaced;
}

bool
PurManager::Place(const Link& link, Subframe from, Entry& entry) const
{
    const UeConfig& ue = link.config;
    const DataFormat& format = entry.format;
    const int64_t period = entry.config.period;
    Grant& grant = entry.config.grant;
    grant.direction = UPLINK;
    grant.space = SearchSpace::Access;
    grant.cfi = ue.coverage->cfi;
    grant.controlRepetitions = 0;
    grant.dataRepetitions = format.repetitions;
    grant.tbsBits = format.tbsBits;
    grant.modulation = format.modulation;
    grant.subPrb = format.subPrb;
    grant.earlyData = EarlyData::OnPur;

    // Occasions start at multiples of their length, so that equal ones leave no gaps.
    const int64_t length = ue.coverage->usable[UPLINK].LongestWait(format.sent);
    const int64_t starts = period / length;
    const int64_t first = (from % period + length - 1) / length;
    constexpr int64_t MOST_TRIED = 65536;
    for (int64_t tried = 0; tried < std::min(starts, MOST_TRIED); ++tried)
    {
        grant.start = (first + tried) % starts * length;
        entry.within = {grant.start, grant.start + length - 1};
        const PurReservations::Parts taken =
            m_cell.grid.recurrences.pur.TakenIn(period, entry.within);
        const Mask full = taken[0] & taken[1] & taken[2] & taken[3];
        for (Mask prbs : m_positions[format.prbs])
        {
            for (int position = 0; position < SubPrbPositions(grant.subPrb) && (prbs & full) == 0;
                 ++position)
            {
                grant.prbs = prbs;
                grant.subPrb.firstSubcarrier = FirstSubcarrier(grant.subPrb, position, link.cellId);
                entry.parts = PartsOf(m_rules, grant);
                if (!std::equal(taken.begin(),
                                taken.end(),
                                entry.parts.begin(),
                                [](Mask a, Mask b) { return (a & b) == 0; }))
                {
                    continue;
                }
                if (const Bundle data = PlanTimeline(ue, grant).data;
                    !IsMostlyLost(DataFootprint(ue, grant, data), data))
                {
                    return true;
                }
            }
        }
    }
    return false;
}

std::optional<PurConfig>
PurManager::ConfigOf(uint32_t ueId) const
{
    const auto entry = m_entries.find(ueId);
    return entry == m_entries.end() ? std::nullopt : std::optional(entry->second.config);
}

std::optional<RarGrant>
PurManager::Expect(const Link& camped, const PurConfig& config, Subframe occasion)
{
    const auto entry = m_entries.find(camped.ueId);
    if (entry == m_entries.end() || entry->second.config.grant.start != config.grant.start ||
        entry->second.config.NextOccasion(occasion) != occasion)
    {
        return {};
    }
    const Ptr<UeContext> context = m_cell.rrc.Admit({&camped}, 0);
    if (!context)
    {
        return {};
    }
    entry->second.config.CountUnusedFrom(occasion + config.period);
    context->hasEarlyData = context->keepsPur = true;

    Flow& flow = context->flows[UPLINK];
    HarqProcess& process = FixFormat(flow, entry->second.format);
    Placement placement;
    placement.placed = true;
    Exchange& exchange = placement.exchange;
    exchange.format = entry->second.format;
    exchange.grant = entry->second.config.grant;
    exchange.grant.start = occasion;
    placement.timeline = PlanTimeline(context->Config(), exchange.grant);
    exchange.data = DataFootprint(context->Config(), exchange.grant, placement.timeline.data);
    m_cell.scheduler.Advance(CurrentSubframe());
    m_cell.scheduler.Book(flow, placement, CurrentSubframe());
    m_cell.harq.Launch(flow, process, placement);
    return RarGrant{process.exchange.grant, context->link};
}

void
PurManager::WatchEnd(uint32_t ueId, const PurConfig& config)
{
    if (config.lastOccasion == NEVER)
    {
        return;
    }
    m_events.At(config.lastOccasion + 1, [this, ueId, first = config.grant.start] {
        if (const std::optional<PurConfig> present = ConfigOf(ueId);
            present && present->grant.start == first)
        {
            present->lastOccasion < CurrentSubframe() ? Release(ueId) : WatchEnd(ueId, *present);
        }
    });
}

void
PurManager::Release(uint32_t ueId)
{
    if (const auto released = m_entries.extract(ueId))
    {
        const Entry& entry = released.mapped();
        m_cell.grid.recurrences.pur.Toggle(entry.config.period, entry.within, entry.parts);
    }
}

void
PurManager::ReleaseAll()
{
    m_entries.clear();
    m_cell.grid.recurrences.pur = {};
}

} // namespace ns3::mtc

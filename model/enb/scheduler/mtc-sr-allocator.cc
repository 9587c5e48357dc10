// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sr-allocator.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

/// TS 36.213 Table 10.1.5-1
constexpr int LONGEST_SR_PERIOD = 80;

int
CountNormal(const SrAllocator::Ues& ues)
{
    return int(
        std::count_if(ues.begin(), ues.end(), [](const UeConfig* ue) { return !ue->IsCe(); }));
}

/// The end of what a request that starts from `first` on holds of its resource. In LTE-M the period
/// cannot grow beyond the standard's longest, so a request that outlasts it has a resource to
/// itself.
Subframe
EndOfRequest(const UeConfig& ue, int first, int period)
{
    const Subframe end = ue.coverage->usable[UPLINK].Next(first, ue.ackRepetitions - 1) + 1;
    const bool takesAll =
        ue.coverage->mode != CeMode::None && period >= LONGEST_SR_PERIOD && first == 0;
    return takesAll ? std::min<Subframe>(end, period) : end;
}

/// The next longer period: the standard's values from 10 to 80, and then steps of about a tenth, in
/// multiples of Usable::CYCLE.
int
NextLongerPeriod(int period)
{
    return period < LONGEST_SR_PERIOD
               ? 2 * period
               : period + std::max(period / 10 / Usable::CYCLE, 1) * Usable::CYCLE;
}

/// The scheduling request occasions that one resource has for normal UEs in a period.
int64_t
NormalOccasions(const CellRules& rules, int period)
{
    return rules.coverages[0].usable[UPLINK].Before(period);
}

bool
Fits(const CellRules& rules,
     SrAllocator::Periods periods,
     const std::vector<SrAllocator::Ues>& cells)
{
    // An LTE-M UE for which even the longest period has no room uses random access.
    const bool mayLack = rules.settings.UsesMpdcch() &&
                         (periods.ce >= LONGEST_SR_PERIOD || rules.settings.srPeriod == periods.ce);
    return std::all_of(cells.begin(), cells.end(), [&](const SrAllocator::Ues& ues) {
        SrAllocator plan(rules, periods, ues);
        return std::all_of(ues.begin(), ues.end(), [&](const UeConfig* ue) {
            return plan.Allocate(*ue).has_value() || (mayLack && ue->IsCe());
        });
    });
}

} // namespace

SrAllocator::Periods
SrAllocator::Choose(const CellRules& rules, const std::vector<Ues>& cells)
{
    const Settings& settings = rules.settings;
    constexpr int SHORTEST = 10;
    const int resources = settings.srResources;
    const int normalCycle = rules.coverages[0].usable[UPLINK].Period();
    const int cycle = std::lcm(rules.coverages[1].usable[UPLINK].Period(), normalCycle);
    Require(settings.normalSrPeriod == AUTO || settings.normalSrPeriod % normalCycle == 0,
            "NormalSrPeriod=",
            settings.normalSrPeriod,
            " does not keep step with TddConfig: use a multiple of ",
            normalCycle);
    Require(settings.srPeriod == AUTO || settings.srPeriod % cycle == 0,
            "SrPeriod=",
            settings.srPeriod,
            " does not keep step with ValidSubframes and TddConfig: use a multiple of ",
            cycle);

    int normalUes = 0;
    const bool random = settings.access == Access::RandomAccess;
    bool mixed = random;
    for (const Ues& ues : cells)
    {
        normalUes = std::max(normalUes, CountNormal(ues));
        mixed = mixed || CountNormal(ues) < int(ues.size());
    }
    // Normal UEs get a short period on up to a third of the resources, however many CE UEs there
    // are.
    int normal = settings.normalSrPeriod == settings.srPeriod ? AUTO : settings.normalSrPeriod;
    if (normal != AUTO)
    {
        Require(resources > mixed,
                "NormalSrPeriod=",
                normal,
                " needs a resource of its own: use SrResources=2 or more");
        const int each = std::max((normalUes + resources - mixed - 1) / (resources - mixed), 1);
        const Subframe least =
            NextOccasion(rules.coverages[0].usable[UPLINK].Next(0, each - 1) + 1, normalCycle, 0);
        Require(normal >= least,
                "NormalSrPeriod=",
                normal,
                " is too short for ",
                normalUes,
                " normal UEs: use at least ",
                least);
    }
    else if (settings.srPeriod == AUTO && resources > 1)
    {
        for (normal = SHORTEST;
             NormalOccasions(rules, normal) * (mixed ? std::max(resources / 3, 1) : resources) <
             normalUes;)
        {
            normal = NextLongerPeriod(normal);
        }
    }

    const auto with = [normal](int period) {
        return Periods{normal == AUTO ? period : normal, period};
    };
    if (settings.srPeriod != AUTO && Fits(rules, with(settings.srPeriod), cells))
    {
        return with(settings.srPeriod);
    }
    // With random access the number of connected UEs is unknown, so the period is at least the
    // standard's longest. Outside LTE-M it holds two of the longest scheduling requests.
    const CeLevelConfig& deepest = rules.coverages.back();
    const int64_t twoRequests =
        settings.UsesMpdcch() ? 0
                              : 2 * deepest.usable[UPLINK].LongestWait(deepest.ackCounts.back());
    const int64_t least = random ? std::max<int64_t>(LONGEST_SR_PERIOD, twoRequests) : 0;
    int period = mixed || normal == AUTO ? SHORTEST : normal;
    while (period < least || (mixed && period % cycle != 0) || !Fits(rules, with(period), cells))
    {
        Require(period < 1000000000,
                "SrResources=",
                resources,
                " cannot hold the UEs' requests: use more");
        period = NextLongerPeriod(period);
    }
    Require(settings.srPeriod == AUTO,
            "SrPeriod=",
            settings.srPeriod,
            " is too short for the UEs' requests on SrResources=",
            resources,
            ": use auto or ",
            period);
    return with(period);
}

SrAllocator::SrAllocator(const CellRules& rules, Periods periods, const Ues& ues)
    : m_periods(periods),
      m_resources(rules.settings.srResources)
{
    const double forNormalUes =
        std::ceil(CountNormal(ues) / double(NormalOccasions(rules, periods.normal)));
    for (int index = 0; index < int(m_resources.size()); ++index)
    {
        Resource& resource = m_resources[index];
        resource.period = index < forNormalUes ? periods.normal : periods.ce;
        resource.gaps = {{0, resource.period}};
    }
}

void
SrAllocator::Release(const UeConfig& ue, const SrConfig& slot)
{
    if (slot.period == 0)
    {
        return;
    }
    auto& [period, taken, gaps] = m_resources[slot.index];
    int end = int(EndOfRequest(ue, slot.heldFrom, period));
    taken -= end - slot.heldFrom;
    // Adjacent free intervals merge, so that those of short scheduling requests can hold a long
    // one.
    if (const auto later = gaps.extract(end))
    {
        end = later.mapped();
    }
    const auto next = gaps.lower_bound(slot.heldFrom);
    const bool followsGap = next != gaps.begin() && std::prev(next)->second == slot.heldFrom;
    gaps[followsGap ? std::prev(next)->first : slot.heldFrom] = end;
}

std::optional<SrConfig>
SrAllocator::Resource::Allocate(const UeConfig& ue)
{
    const Usable& usable = ue.coverage->usable[UPLINK];
    for (auto gap = gaps.begin(); gap != gaps.end(); ++gap)
    {
        const auto [first, gapEnd] = *gap;
        if (const Subframe end = EndOfRequest(ue, first, period); end <= gapEnd)
        {
            auto rest = gaps.extract(gap);
            rest.key() = int(end);
            if (end < gapEnd)
            {
                gaps.insert(std::move(rest));
            }
            taken += int(end) - first;
            return SrConfig{0, int(usable.Next(first)), 0, first};
        }
    }
    return {};
}

std::optional<SrConfig>
SrAllocator::AllocateAt(int period, const UeConfig& ue)
{
    const auto least = std::min_element(m_resources.begin(),
                                        m_resources.end(),
                                        [=](const Resource& a, const Resource& b) {
                                            return std::pair(a.period != period, a.taken) <
                                                   std::pair(b.period != period, b.taken);
                                        });
    // The least used resource is tried first, but another may have a longer free interval.
    for (size_t tried = 0; tried < m_resources.size(); ++tried)
    {
        const size_t index = (least - m_resources.begin() + tried) % m_resources.size();
        if (auto slot = m_resources[index].period == period ? m_resources[index].Allocate(ue)
                                                            : std::nullopt)
        {
            slot->index = int(index);
            slot->period = period;
            return slot;
        }
    }
    return {};
}

void
SrAllocator::SetAsideForNormalUes()
{
    const auto isNormal = [this](const Resource& resource) {
        return resource.period == m_periods.normal;
    };
    const auto unused =
        std::find_if(m_resources.begin(), m_resources.end(), [&](const Resource& resource) {
            return !isNormal(resource) && resource.taken == 0;
        });
    const auto normal = size_t(std::count_if(m_resources.begin(), m_resources.end(), isNormal));
    if (unused != m_resources.end() && m_resources.size() > 1 &&
        normal < std::max<size_t>(m_resources.size() / 3, 1))
    {
        *unused = {m_periods.normal, 0, {{0, m_periods.normal}}};
    }
}

std::optional<SrConfig>
SrAllocator::Allocate(const UeConfig& ue)
{
    std::optional<SrConfig> slot = AllocateAt(ue.IsCe() ? m_periods.ce : m_periods.normal, ue);
    if (slot || ue.IsCe() || m_periods.normal == m_periods.ce)
    {
        return slot;
    }
    // The cell has more normal UEs than it had at the start.
    SetAsideForNormalUes();
    slot = AllocateAt(m_periods.normal, ue);
    return slot ? slot : AllocateAt(m_periods.ce, ue);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-narrowband-allocator.h"

#include "ns3/mtc-dci.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-paging.h"
#include "ns3/mtc-reserved.h"

#include <algorithm>

namespace ns3::mtc
{

NarrowbandAllocator::NarrowbandAllocator(const CellRules& rules, PrbRights rights, uint32_t cellId)
    : m_rules(rules),
      m_epdcch(rights.epdcch)
{
    if (!rules.settings.UsesMpdcch())
    {
        return;
    }
    m_narrowbands = Positions(rules, DOWNLINK, NARROWBAND_PRBS, 0, rights.forBundles[DOWNLINK]);
    if (rules.narrowbands[DOWNLINK].hops > 1)
    {
        // Narrowbands that hop into each other go to the same mode.
        std::stable_sort(m_narrowbands.begin(), m_narrowbands.end(), [&](Mask a, Mask b) {
            return LowestOf(Sweep(rules, DOWNLINK, a)) < LowestOf(Sweep(rules, DOWNLINK, b));
        });
    }
    else if (rules.narrowbands[DOWNLINK].standardPrbs.size() > 4)
    {
        // CE mode B gets the lower half, from which the uplink's narrowbands are in reach.
        std::rotate(m_narrowbands.begin(),
                    m_narrowbands.end() - int(m_narrowbands.size() / 2),
                    m_narrowbands.end());
    }
    // Among narrowbands with the same load, one without system information comes first.
    m_broadcasts = Reserved(rules, cellId).Ever(DOWNLINK);
    for (Mask narrowband : m_narrowbands)
    {
        m_weights.push_back((narrowband & m_broadcasts) != 0);
    }
    for (int level = 0; level < rules.settings.CeLevels(); ++level)
    {
        m_weights[level * m_weights.size() / CE_LEVELS] +=
            rules.responses[level].controlCounts.back();
    }
    for (Mask prb : Positions(rules, UPLINK, 1, 0, rights.forBundles[UPLINK]))
    {
        m_uplink |= prb;
    }
}

Mask
NarrowbandAllocator::OfResponse(int level, int preamble) const
{
    const size_t count = m_narrowbands.size();
    if (count == 0)
    {
        return m_epdcch;
    }
    const size_t first = level * count / CE_LEVELS;
    const size_t second =
        first + 1 == count / 2 || first + 1 == count ? first + count - 1 : first + 1;
    return m_narrowbands[preamble % m_rules.settings.rarNarrowbands[level] == 0 ? first
                                                                                : second % count];
}

int
NarrowbandAllocator::PagingNarrowbands() const
{
    const int given = m_rules.settings.pagingNarrowbands;
    const int all = int(m_narrowbands.size());
    return given == AUTO ? all - all / 2 : std::min(given, all);
}

Mask
NarrowbandAllocator::OfPaging(uint32_t ueId) const
{
    const int count = PagingNarrowbands();
    return count == 0 ? m_epdcch
                      : m_narrowbands[m_narrowbands.size() - count +
                                      PagingNarrowbandOf(m_rules.settings, ueId, count)];
}

size_t
NarrowbandAllocator::FirstFor(const CeLevelConfig& coverage) const
{
    return coverage.mode == CeMode::B ? m_narrowbands.size() / 2 : 0;
}

Mask
NarrowbandAllocator::InReachOf(Mask response) const
{
    const std::vector<int>& all = m_rules.narrowbands[DOWNLINK].standardPrbs;
    Mask prbs = 0;
    for (int step = 0; step < 4; ++step)
    {
        prbs |=
            MaskOf(all[(IndexOf(all, LowestOf(response)) + step) % all.size()], NARROWBAND_PRBS);
    }
    return prbs;
}

Mask
NarrowbandAllocator::OfMessage4(const CeLevelConfig& coverage, Mask response, Mask own) const
{
    if (coverage.mode == CeMode::None || (InReachOf(response) & own) != 0)
    {
        return own;
    }
    Mask lightest = response;
    int64_t least = std::numeric_limits<int64_t>::max();
    for (size_t i = FirstFor(coverage); i < m_narrowbands.size(); ++i)
    {
        if ((InReachOf(response) & m_narrowbands[i]) != 0 && m_weights[i] < least)
        {
            least = m_weights[i];
            lightest = m_narrowbands[i];
        }
    }
    return lightest;
}

Mask
NarrowbandAllocator::OfMessage3(const CeLevelConfig& coverage, Mask response) const
{
    // ProtectedPrbs may leave the cell no uplink narrowband in reach. It then takes any.
    const Mask inReach = coverage.mode == CeMode::B ? InReachOf(response) & m_uplink : 0;
    return inReach != 0 ? inReach : ~Mask{0};
}

Mask
NarrowbandAllocator::OfPdsch(const CeLevelConfig& coverage) const
{
    Mask prbs = 0;
    for (size_t i = FirstFor(coverage); i < m_narrowbands.size(); ++i)
    {
        prbs |= m_narrowbands[i];
    }
    return prbs;
}

Mask
NarrowbandAllocator::Allocate(const CeLevelConfig& coverage)
{
    if (coverage.mode == CeMode::None)
    {
        return m_epdcch;
    }
    // A UE with ten processes or bundling can use every subframe, so system information costs it as
    // much as a UE of CE level 2 would.
    const bool usesEverySubframe =
        coverage.features.hasTenProcesses || coverage.features.bundlesAcks;
    const auto costOf = [&](size_t i) {
        return m_weights[i] +
               (usesEverySubframe && (m_narrowbands[i] & m_broadcasts) != 0 ? 32 : 0);
    };
    size_t lightest = FirstFor(coverage);
    for (size_t i = lightest + 1; i < m_narrowbands.size(); ++i)
    {
        lightest = costOf(i) < costOf(lightest) ? i : lightest;
    }
    m_weights[lightest] += coverage.controlCounts.back();
    return m_narrowbands[lightest];
}

void
NarrowbandAllocator::Release(const CeLevelConfig& coverage, Mask narrowband)
{
    if (coverage.mode != CeMode::None)
    {
        const auto found = std::find(m_narrowbands.begin(), m_narrowbands.end(), narrowband);
        m_weights[found - m_narrowbands.begin()] -= coverage.controlCounts.back();
    }
}

} // namespace ns3::mtc

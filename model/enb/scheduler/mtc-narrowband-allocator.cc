// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-narrowband-allocator.h"

#include "ns3/mtc-narrowbands.h"

#include <algorithm>

namespace ns3::mtc
{

NarrowbandAllocator::NarrowbandAllocator(const CellRules& rules, PrbRights rights)
    : m_epdcch(rights.epdcch)
{
    if (rules.settings.UsesMpdcch())
    {
        m_narrowbands = Positions(rules, DOWNLINK, NARROWBAND_PRBS, 0, rights.forBundles[DOWNLINK]);
        m_weights.resize(m_narrowbands.size());
        for (int level = 0; level < CE_LEVELS; ++level)
        {
            m_weights[level * m_weights.size() / CE_LEVELS] +=
                rules.responses[level].controlCounts.back();
        }
    }
}

Mask
NarrowbandAllocator::Common(int level) const
{
    return m_narrowbands.empty() ? m_epdcch
                                 : m_narrowbands[level * m_narrowbands.size() / CE_LEVELS];
}

Mask
NarrowbandAllocator::Allocate(const CeLevelConfig& coverage)
{
    if (coverage.mode == CeMode::None)
    {
        return m_epdcch;
    }
    const auto first =
        m_weights.begin() + int(coverage.mode == CeMode::B ? m_weights.size() / 2 : 0);
    const auto lightest = std::min_element(first, m_weights.end());
    *lightest += coverage.controlCounts.back();
    return m_narrowbands[lightest - m_weights.begin()];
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

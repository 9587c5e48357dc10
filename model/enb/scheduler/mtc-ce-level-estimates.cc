// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ce-level-estimates.h"

#include <algorithm>

namespace ns3::mtc
{

CeLevelEstimates::CeLevelEstimates(const Settings& settings, const LinkMargins& margins)
    : m_settings(settings),
      m_margins(margins)
{
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        const Db edge = settings.ceLevelLoss[level];
        m_worst[level] = {edge, edge, edge};
    }
}

void
CeLevelEstimates::Note(int level, const Measurement& measurement)
{
    constexpr Db FORGETTING = 0.25;
    auto& [loss, control, data] = m_worst[level];
    const Db controlRise = m_settings.ceControlChannel == CeControlChannel::Pdcch
                               ? measurement.controlRise
                               : measurement.epdcchRise.value_or(measurement.dataRise);
    loss = std::max(loss - FORGETTING, measurement.loss);
    control = std::max(control - FORGETTING, measurement.loss + controlRise);
    data = std::max(data - FORGETTING, measurement.loss + measurement.dataRise);
}

Measurement
CeLevelEstimates::Assumed(int level) const
{
    // Strong interference goes with a small loss, so it must not be added to the loss at the edge.
    const Db edge = m_settings.ceLevelLoss[level];
    const auto [worst, control, data] = m_worst[level];
    const Db loss = std::min(std::max(edge - m_margins.NoiseRise(PhyChannel::Pusch), worst), edge);
    const Db rise = std::max(control, edge) - loss;
    return {loss, rise, std::max(data, edge) - loss, rise};
}

} // namespace ns3::mtc

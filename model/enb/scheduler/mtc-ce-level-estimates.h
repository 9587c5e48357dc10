// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CE_LEVEL_ESTIMATES_H
#define MTC_CE_LEVEL_ESTIMATES_H

#include "mtc-link-margins.h"

#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

/// What the eNB assumes of a UE of which it knows only the CE level: one that has sent a preamble,
/// or one that it pages.
class CeLevelEstimates
{
  public:
    CeLevelEstimates(const Settings& settings, const LinkMargins& margins);

    /// Notes what a UE of that level has reported in message 3.
    void Note(int level, const Measurement& measurement);

    /// The measurement that the eNB assumes: that of a UE at the level's maximum coupling loss or,
    /// where interference matters more than noise, the worst that was recently reported in a
    /// message 3 of that level.
    Measurement Assumed(int level) const;

  private:
    /// The largest values that the level's UEs have reported. Each decays by 0.25 dB per report.
    struct Worst
    {
        Db loss;
        Db lossOfControl; ///< The loss plus the noise rise on the control channel
        Db lossOfData;    ///< The loss plus the noise rise on the PDSCH
    };

    const Settings& m_settings;
    const LinkMargins& m_margins;
    std::array<Worst, CE_LEVELS> m_worst{};
};

} // namespace ns3::mtc

#endif // MTC_CE_LEVEL_ESTIMATES_H

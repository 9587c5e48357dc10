// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-margins.h"

#include "ns3/mtc-curves.h"

#include <algorithm>

namespace ns3::mtc
{

Margins::Margins(const CellRules& rules, PrbRights rights)
    : epdcchIsProtected((rights.epdcch & ~rights.own) == 0)
{
    const Settings& s = rules.settings;
    for (int i = 0; i < PHY_CHANNELS && s.fading.profile != FadingName::NONE; ++i)
    {
        // Control is spread over the band, which is taken to give it two paths per antenna pair.
        const auto channel = PhyChannel(i);
        const bool data = channel == DataChannel(DirectionOf(channel));
        for (bool ce : {false, true})
        {
            const int pairs = DirectionOf(channel) == UPLINK
                                  ? s.enbRxAntennas
                                  : s.antennaPorts * rules.coverages[ce].rxAntennas;
            for (size_t power = 0; power < m_fading[ce][i].size(); ++power)
            {
                // A bundle meets a new fade in about half a Doppler period.
                const bool narrow =
                    data || channel == PhyChannel::Mpdcch ||
                    (channel == PhyChannel::Epdcch && s.epdcchMapping == EpdcchMapping::Localized);
                const double paths = pairs * (narrow ? 1 : 2) *
                                     (1 + ((1 << power) - 1) * s.fading.dopplerHz / 500.0);
                m_fading[ce][i][power] =
                    -ToDb(FadeDepth(paths, data ? s.targetBler : CONTROL_TARGET));
            }
        }
    }
}

void
Margins::NoteUplink(PhyChannel channel, double noiseRise)
{
    Db& mean = m_noiseRise[size_t(channel)];
    mean += 0.02 * (ToDb(noiseRise) - mean);
}

Db
Margins::Of(PhyChannel channel, bool ce, int repetitions) const
{
    return m_fading[ce][size_t(channel)][std::min(31 - __builtin_clz(repetitions), 11)] +
           m_noiseRise[size_t(channel)];
}

} // namespace ns3::mtc

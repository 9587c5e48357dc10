// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-margins.h"

#include "ns3/mtc-curves.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

int
PowerOfTwo(int repetitions)
{
    return std::min(31 - __builtin_clz(repetitions), 11);
}

/// The margin that a normally distributed measurement error adds to the margins for fading and for
/// the slope of the error rate curve.
Db
ForError(const Settings& s, bool data, Db fading, bool inSteps = true)
{
    const double target = data ? s.targetBler : CONTROL_TARGET;
    const double deviations = 0.01 * FirstWhere(0, 600, [=](int hundredths) {
                                  return Tail(0.01 * hundredths) <= target;
                              });
    // An error rate falls with the SINR like a normal tail of about this deviation.
    const Db spread = data ? 0.3 : 0.8;
    // Formats come in steps, so the one that is chosen has about this much to spare.
    const Db spare = !inSteps ? 0 : data ? 0.5 : 1;
    const Db others = std::max(fading, 0.0) + deviations * spread;
    return std::max(std::hypot(others, deviations * s.measurementError) - others - spare, 0.0);
}

} // namespace

LinkMargins::LinkMargins(const CellRules& rules, PrbRights rights)
    : epdcchIsProtected((rights.epdcch & ~rights.own) == 0),
      rooms(rules),
      m_targetBler(rules.settings.targetBler)
{
    const Settings& s = rules.settings;
    for (int i = 0; i < PHY_CHANNELS; ++i)
    {
        // A control channel that is spread over the band is assumed to have two independent paths
        // per antenna pair.
        const auto channel = PhyChannel(i);
        const bool data = channel == DataChannel(DirectionOf(channel));
        for (bool ce : {false, true})
        {
            const int pairs = DirectionOf(channel) == UPLINK
                                  ? s.enbRxAntennas
                                  : s.antennaPorts * rules.coverages[ce].rxAntennas;
            for (size_t power = 0; power < m_fading[ce][i].size(); ++power)
            {
                // Repetitions see an independent fade after about half a Doppler period.
                const bool narrow =
                    data || channel == PhyChannel::Mpdcch ||
                    (channel == PhyChannel::Epdcch && s.epdcchMapping == EpdcchMapping::Localized);
                const double paths = pairs * (narrow ? 1 : 2) *
                                     (1 + ((1 << power) - 1) * s.fading.dopplerHz / 500.0);
                m_fading[ce][i][power] =
                    s.fading.profile == FadingName::NONE
                        ? 0
                        : -ToDb(FadeDepth(paths, data ? s.targetBler : CONTROL_TARGET));
                m_measurement[ce][i][power] = ForError(s, data, m_fading[ce][i][power]);
                m_unrounded[ce][i][power] = ForError(s, data, m_fading[ce][i][power], false);
            }
        }
    }
}

LinkMargins::LinkMargins(const CellRules& rules, PrbRights rights, const LinkMargins& cell)
    : LinkMargins(rules, rights)
{
    m_uplink = cell.m_uplink;
}

void
LinkMargins::NoteUplink(PhyChannel channel, double noiseRise)
{
    Db& mean = m_uplink->mean[size_t(channel)];
    mean += 0.02 * (ToDb(noiseRise) - mean);
}

void
LinkMargins::NotePusch(double noiseRise)
{
    // The steps are large while there are few samples.
    const Db step = std::max(10 / std::sqrt(++m_uplink->puschCount), 0.3);
    const Db measured = ToDb(noiseRise);
    Db& rise = m_uplink->puschQuantile;
    rise = measured > rise ? std::min(rise + step * (1 - m_targetBler), measured)
                           : std::max(rise - step * m_targetBler, measured);
}

Db
LinkMargins::Of(PhyChannel channel, bool ce, int repetitions) const
{
    const Db fading = m_fading[ce][size_t(channel)][PowerOfTwo(repetitions)];
    const Db mean = m_uplink->mean[size_t(channel)];
    // A fade and a burst of interference seldom come together.
    const Db burst = channel == PhyChannel::Pusch && !ce ? m_uplink->puschQuantile - mean : 0;
    return mean + (burst > 0 && fading >= 0 ? std::hypot(fading, burst) : fading);
}

Db
LinkMargins::OfStoppingEarly(PhyChannel channel, int repetitions) const
{
    return m_unrounded[true][size_t(channel)][PowerOfTwo(repetitions)] -
           OfMeasurement(channel, true, repetitions);
}

Db
LinkMargins::OfMeasurement(PhyChannel channel, bool ce, int repetitions) const
{
    return m_measurement[ce][size_t(channel)][PowerOfTwo(repetitions)];
}

} // namespace ns3::mtc

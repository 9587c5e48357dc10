// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-margins.h"

#include "ns3/mtc-curves.h"
#include "ns3/mtc-fading.h"
#include "ns3/mtc-narrowbands.h"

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

/// The independent fades that a transmission sees for each pair of antennas, because it is spread
/// over the band or hops.
double
PathsInFrequency(const CellRules& rules,
                 const Fading& fading,
                 const CeLevelConfig& c,
                 PhyChannel channel,
                 int repetitions)
{
    const Settings& s = *c.scheme;
    const Direction direction = DirectionOf(channel);
    const auto hopping = [&](Mask visited, int interval) {
        const double part =
            std::min(double(repetitions - 1) / interval / std::max(CountOf(visited) - 1, 1), 1.0);
        return 1 + part * (fading.FrequencyDiversity(visited) - 1);
    };
    if (channel == PhyChannel::Pucch && c.mode != CeMode::None)
    {
        return hopping(PucchPrbs(0, rules.carrier.prbs), PucchHoppingInterval(c));
    }
    if (channel == DataChannel(direction) || channel == PhyChannel::Mpdcch)
    {
        const int interval = s.HoppingIntervalOf(direction, c.mode == CeMode::B);
        return interval == 0 ? 1
                             : hopping(Sweep(rules,
                                             direction,
                                             MaskOf(rules.narrowbands[direction].firstPrbs[0], 1)),
                                       interval);
    }
    // A control channel that is spread over the band is assumed to have two.
    return channel == PhyChannel::Epdcch && rules.settings.epdcchMapping == EpdcchMapping::Localized
               ? 1
               : 2;
}

} // namespace

LinkMargins::LinkMargins(const CellRules& rules, PrbRights rights)
    : epdcchIsProtected((rights.epdcch & ~rights.own) == 0),
      rooms(rules),
      m_targetBler(rules.settings.targetBler)
{
    const Settings& s = rules.settings;
    const Fading model(s.fading);
    for (int i = 0; i < PHY_CHANNELS; ++i)
    {
        const auto channel = PhyChannel(i);
        const bool data = channel == DataChannel(DirectionOf(channel));
        for (size_t kind = 0; kind < m_fading.size(); ++kind)
        {
            const CeLevelConfig& c = rules.coverages[kind < 2 ? kind : 1 + FIRST_MODE_B_LEVEL];
            const int pairs =
                DirectionOf(channel) == UPLINK ? s.enbRxAntennas : s.antennaPorts * c.rxAntennas;
            for (size_t power = 0; power < m_fading[kind][i].size(); ++power)
            {
                // Repetitions see an independent fade after about half a Doppler period.
                const int repetitions = 1 << power;
                const double inTime = 1 + (repetitions - 1) * s.fading.dopplerHz / 500.0;
                const Db fading =
                    s.fading.profile == FadingName::NONE
                        ? 0
                        : -ToDb(
                              FadeDepth(pairs * inTime *
                                            PathsInFrequency(rules, model, c, channel, repetitions),
                                        data ? s.targetBler : CONTROL_TARGET));
                m_fading[kind][i][power] = fading;
                m_measurement[kind][i][power] = ForError(s, data, fading);
                m_unrounded[kind][i][power] = ForError(s, data, fading, false);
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
LinkMargins::Of(PhyChannel channel, const CeLevelConfig& coverage, int repetitions) const
{
    return WithNoiseRise(channel,
                         (coverage.level != NO_LEVEL) + (coverage.mode == CeMode::B),
                         repetitions);
}

Db
LinkMargins::Of(PhyChannel channel, bool ce, int repetitions) const
{
    return WithNoiseRise(channel, ce, repetitions);
}

Db
LinkMargins::WithNoiseRise(PhyChannel channel, int kind, int repetitions) const
{
    const Db fading = m_fading[kind][size_t(channel)][PowerOfTwo(repetitions)];
    const Db mean = m_uplink->mean[size_t(channel)];
    // A fade and a burst of interference seldom come together.
    const Db burst = channel == PhyChannel::Pusch && kind == 0 ? m_uplink->puschQuantile - mean : 0;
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

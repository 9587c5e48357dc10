// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-curves.h"

#include "ns3/mtc-units.h"

#include <algorithm>
#include <array>

namespace ns3::mtc
{

namespace
{

/// Mean and variance of the information in one symbol, whose bits are decoded one by one.
struct Density
{
    double mean;
    double variance;
};

constexpr Db LOWEST_DB = -30;
constexpr Db STEP_DB = 0.25;
constexpr int STEPS = 261;

/// Integrates over the noise on one axis of a Gray-mapped square constellation.
Density
Integrate(int modulation, double sinr)
{
    const int bits = modulation / 2;
    const int levels = 1 << bits;
    const double spacing = 2 * std::sqrt(3 * sinr / (levels * levels - 1)); // In noise deviations
    const auto gray = [](int level) { return level ^ level >> 1; };
    constexpr double DZ = 0.25;
    double sum = 0;
    double squares = 0;
    for (int sent = 0; sent < levels / 2; ++sent) // The other half is its mirror image.
    {
        for (int node = -26; node <= 26; ++node)
        {
            const double z = node * DZ;
            double all = 0;
            std::array<double, 3> agreeing{};
            for (int level = 0; level < levels; ++level)
            {
                const double distance = z + (sent - level) * spacing;
                const double likelihood = std::exp(-distance * distance / 2);
                all += likelihood;
                for (int bit = 0; bit < bits; ++bit)
                {
                    agreeing[bit] += (gray(level) ^ gray(sent)) >> bit & 1 ? 0 : likelihood;
                }
            }
            double ratio = 1;
            for (int bit = 0; bit < bits; ++bit)
            {
                ratio *= 2 * agreeing[bit] / all;
            }
            const double information = std::log2(ratio);
            const double weight = DZ * std::exp(-z * z / 2) / std::sqrt(2 * M_PI) * 2 / levels;
            sum += weight * information;
            squares += weight * information * information;
        }
    }
    return {2 * sum, 2 * std::max(squares - sum * sum, 1e-9)};
}

/// The density at one step of the SINR. A short run needs few, so each is worked out on first use.
const Density&
DensityAt(int modulation, int step)
{
    static std::array<std::array<Density, STEPS>, 3> tables{};
    Density& density = tables[modulation / 2 - 1][step];
    if (density.variance == 0)
    {
        density = Integrate(modulation, FromDb(LOWEST_DB + step * STEP_DB));
        density.mean += 1e-12 * step; // Keeps the flat top invertible.
    }
    return density;
}

const double LOWEST_SINR = FromDb(LOWEST_DB);

Density
Lookup(int modulation, double sinr)
{
    if (modulation == 1)
    {
        // A symbol of BPSK is one axis of a QPSK symbol that has twice its power.
        const Density both = Lookup(2, 2 * sinr);
        return {both.mean / 2, both.variance / 2};
    }
    if (sinr <= LOWEST_SINR)
    {
        const Density& lowest = DensityAt(modulation, 0);
        return {lowest.mean * sinr / LOWEST_SINR, lowest.variance * sinr / LOWEST_SINR};
    }
    const double position = std::min((ToDb(sinr) - LOWEST_DB) / STEP_DB, STEPS - 1.001);
    const int step = int(position);
    const double part = position - step;
    const Density& below = DensityAt(modulation, step);
    const Density& above = DensityAt(modulation, step + 1);
    return {below.mean + part * (above.mean - below.mean),
            below.variance + part * (above.variance - below.variance)};
}

/**
 * The normal approximation of Polyanskiy, Poor and Verdu (2010) for one code block. Elements beyond
 * the mother code of rate 1/3 only repeat it, and add their energy.
 */
double
CodeBlockErrorRate(double bits, double motherBits, int modulation, double elements, double sinr)
{
    const double symbols = std::min(elements, motherBits / modulation);
    const Density density = Lookup(modulation, sinr * elements / symbols);
    return Tail((symbols * density.mean - bits) / std::sqrt(symbols * density.variance));
}

/// The error rate of a block that fails if any of its `count` parts fails.
double
AnyOf(double errorRate, double count)
{
    return count == 1 ? errorRate : 1 - std::pow(1 - errorRate, count);
}

/// The cube root of a sum of powers is close to normal (Wilson and Hilferty, 1931).
struct PowerSum
{
    PowerSum(double sumMean, double sumVariance)
        : mean(sumMean),
          spread(std::sqrt(sumVariance) / (3 * sumMean))
    {
    }

    double At(double z) const
    {
        return mean * std::pow(1 - spread * spread + z * spread, 3);
    }

    double Below(double value) const
    {
        return Tail((1 - spread * spread - std::cbrt(value / mean)) / spread);
    }

    double mean;
    double spread;
};

} // namespace

double
Tail(double z)
{
    return 0.5 * std::erfc(z * M_SQRT1_2);
}

double
Information(int modulation, double sinr)
{
    return Lookup(modulation, sinr).mean;
}

double
SinrCarrying(int modulation, double information)
{
    if (modulation == 1)
    {
        return SinrCarrying(2, 2 * information) / 2;
    }
    const auto meanAt = [=](int step) { return DensityAt(modulation, step).mean; };
    if (information <= meanAt(0))
    {
        return LOWEST_SINR * information / meanAt(0);
    }
    const int above =
        FirstWhere(1, STEPS - 2, [&](int step) { return meanAt(step) >= information; });
    const double part =
        std::min((information - meanAt(above - 1)) / (meanAt(above) - meanAt(above - 1)), 1.0);
    return FromDb(LOWEST_DB + STEP_DB * (above - 1 + part));
}

double
BlockErrorRate(Code code, int bits, int modulation, double elements, double sinr)
{
    if (elements <= 0 || sinr <= 0)
    {
        return 1;
    }
    // Each code has one constant, its SINR gap from the normal approximation, which was fitted to
    // srsRAN's decoders.
    static const double turboGap = FromDb(1.1);
    static const double convolutionalGap = FromDb(0.1);
    if (code == Code::Convolutional)
    {
        // A convolutional code gains nothing from length, so a long block is treated as several
        // short ones that must all decode.
        constexpr double FITTED_BITS = 43;
        const double lengths = (bits + 16) / FITTED_BITS;
        return AnyOf(CodeBlockErrorRate(FITTED_BITS,
                                        3 * FITTED_BITS,
                                        modulation,
                                        elements / lengths,
                                        sinr / convolutionalGap),
                     lengths);
    }
    // TS 36.212 5.1.2: blocks of at most 6,144 bits, each with a CRC of its own.
    const double blocks = bits + 24 <= 6144 ? 1 : std::ceil((bits + 24) / 6120.0);
    const double blockBits = (bits + 24) / blocks + (blocks > 1 ? 24 : 0);
    return AnyOf(CodeBlockErrorRate(blockBits,
                                    3 * blockBits + 12,
                                    modulation,
                                    elements / blocks,
                                    sinr / turboGap),
                 blocks);
}

double
PreambleMissRate(double branches, double energy)
{
    // The threshold, in standard deviations, that gives 0.1% false alarms over the 839 delays of a
    // root sequence.
    constexpr double FALSE_ALARM_Z = 4.72;
    return SequenceMissRate(branches, energy, FALSE_ALARM_Z);
}

double
SequenceMissRate(double branches, double energy, double threshold)
{
    return PowerSum(branches + energy, branches + 2 * energy)
        .Below(PowerSum(branches, branches).At(threshold));
}

double
ThresholdFor(double falseAlarm)
{
    return 0.01 * FirstWhere(0, 800, [=](int hundredths) {
               return Tail(0.01 * hundredths) <= falseAlarm;
           });
}

double
FadeDepth(double diversity, double outage)
{
    const PowerSum sum(1, 1 / diversity);
    Db depth = 0;
    while (sum.Below(FromDb(depth)) > outage && depth > -30)
    {
        depth -= 0.1;
    }
    return FromDb(depth);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-fading.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr int MAX_PRBS = 100;
constexpr size_t MAX_TAPS = 9;
constexpr int SAMPLES_PER_PERIOD = 64; ///< Per period of the maximum Doppler shift
constexpr int SAMPLES = 1 << 16;

struct Tap
{
    double delayNs;
    Db power;
};

/// TS 36.101 Tables B.2.1-2 to B.2.1-4.
std::vector<Tap>
TapsOf(FadingName::Profile profile)
{
    switch (profile)
    {
    case FadingName::EPA:
        return {{0, 0}, {30, -1}, {70, -2}, {90, -3}, {110, -8}, {190, -17.2}, {410, -20.8}};
    case FadingName::EVA:
        return {{0, 0},
                {30, -1.5},
                {150, -1.4},
                {310, -3.6},
                {370, -0.6},
                {710, -9.1},
                {1090, -7},
                {1730, -12},
                {2510, -16.9}};
    case FadingName::ETU:
        return {{0, -1},
                {50, -1},
                {120, -1},
                {200, 0},
                {230, 0},
                {500, 0},
                {1600, -3},
                {2300, -5},
                {5000, -7}};
    default:
        return {};
    }
}

/// A sum of rays from all directions with random phases. The phase of each ray makes a whole number
/// of turns, so the process is periodic.
const std::vector<std::complex<float>>&
JakesProcess()
{
    static const auto process = [] {
        constexpr int RAYS = 64; // Any more, and two would have the same whole number of turns.
        std::vector<std::complex<float>> samples(SAMPLES);
        for (int ray = 0; ray < RAYS; ++ray)
        {
            const double turns =
                std::round(std::cos(M_PI * (ray + 0.3) / RAYS) * SAMPLES / SAMPLES_PER_PERIOD);
            const auto step = std::polar(1.0, 2 * M_PI * turns / SAMPLES);
            auto value = std::polar(1 / std::sqrt(RAYS), Draws().For(ray).Uniform(0, 2 * M_PI));
            for (auto& sample : samples)
            {
                sample += std::complex<float>(value *= step);
            }
        }
        return samples;
    }();
    return process;
}

/// The PRBs at which fading is sampled: all of a narrow allocation, and evenly spaced ones of a
/// wide one.
auto
Frequencies(Mask prbs)
{
    boost::container::static_vector<int, Gains::static_capacity> picked;
    const int count = CountOf(prbs);
    const int wanted = std::min<int>(count, Gains::static_capacity);
    for (int rank = 0; prbs != 0; ++rank, prbs &= prbs - 1)
    {
        if (rank == int(2 * picked.size() + 1) * count / (2 * wanted))
        {
            picked.push_back(LowestOf(prbs));
        }
    }
    return picked;
}

} // namespace

Fading::Fading(FadingName name)
    : m_dopplerHz(name.dopplerHz)
{
    const std::vector<Tap> taps = TapsOf(name.profile);
    m_taps = taps.size();
    double total = 0;
    for (const Tap& tap : taps)
    {
        total += FromDb(tap.power);
    }
    for (int prb = 0; prb < MAX_PRBS; ++prb)
    {
        for (const Tap& tap : taps)
        {
            m_response.emplace_back(std::polar(std::sqrt(FromDb(tap.power) / total),
                                               -2 * M_PI * prb * 180e3 * tap.delayNs * 1e-9));
        }
    }
}

int
Fading::CoherentSubframes(int dopplerHz) const
{
    // A tenth of a Doppler period, over which the correlation falls to 0.9.
    return m_dopplerHz == 0 ? std::numeric_limits<int>::max()
                            : 1 + 100 / std::max(m_dopplerHz, dopplerHz);
}

double
Fading::FrequencyDiversity(Mask prbs) const
{
    // This is the square of the mean of their summed power, over its variance.
    double variance = 0;
    for (Mask a = prbs; a != 0; a &= a - 1)
    {
        for (Mask b = prbs; b != 0; b &= b - 1)
        {
            std::complex<float> correlation = 0;
            for (size_t tap = 0; tap < m_taps; ++tap)
            {
                correlation += m_response[LowestOf(a) * m_taps + tap] *
                               std::conj(m_response[LowestOf(b) * m_taps + tap]);
            }
            variance += std::norm(correlation);
        }
    }
    return m_taps == 0 ? 1 : CountOf(prbs) * CountOf(prbs) / variance;
}

Fading::Path::Path(const Fading& fading, Draws link, int txAntennas, int rxAntennas, int dopplerHz)
    : m_fading(fading),
      m_link(link),
      m_txAntennas(txAntennas),
      m_rxAntennas(rxAntennas),
      m_dopplerHz(std::max(fading.m_dopplerHz, dopplerHz)),
      m_gains(1, rxAntennas)
{
}

const Gains&
Fading::Path::At(Subframe t, Mask prbs)
{
    const size_t taps = m_fading.m_taps;
    const int64_t sample = t * m_dopplerHz * SAMPLES_PER_PERIOD / 1000;
    if (taps == 0 || (sample == m_sample && prbs == m_prbs))
    {
        return m_gains;
    }
    m_sample = sample;
    m_prbs = prbs;
    const auto frequencies = Frequencies(prbs);
    const auto& process = JakesProcess();
    m_gains.assign(frequencies.size(), 0);
    for (int pair = 0; pair < m_txAntennas * m_rxAntennas; ++pair)
    {
        std::complex<float> values[MAX_TAPS];
        for (size_t tap = 0; tap < taps; ++tap)
        {
            values[tap] = process[(m_link.For(pair * MAX_TAPS + tap).Bits() + sample) % SAMPLES];
        }
        for (size_t i = 0; i < frequencies.size(); ++i)
        {
            // Written out, since the product of two std::complex checks for infinities.
            float real = 0;
            float imaginary = 0;
            const std::complex<float>* response = &m_fading.m_response[frequencies[i] * taps];
            for (size_t tap = 0; tap < taps; ++tap)
            {
                real += values[tap].real() * response[tap].real() -
                        values[tap].imag() * response[tap].imag();
                imaginary += values[tap].real() * response[tap].imag() +
                             values[tap].imag() * response[tap].real();
            }
            m_gains[i] += double(real * real + imaginary * imaginary) / m_txAntennas;
        }
    }
    return m_gains;
}

} // namespace ns3::mtc

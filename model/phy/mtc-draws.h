// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DRAWS_H
#define MTC_DRAWS_H

#include <cmath>
#include <cstdint>

namespace ns3::mtc
{

/**
 * Random numbers that are a function of a key and of what they are for, not of the order in which
 * they are asked. They need no state per device, and a device keeps its position and traffic when
 * a setting changes. The first key comes from an ns-3 stream.
 */
class Draws
{
  public:
    explicit Draws(uint64_t key = 0)
        : m_key(key)
    {
    }

    /// Independent draws for each value of `name`: a purpose, a device or a count.
    template <typename Name>
    Draws For(Name name) const
    {
        return Draws(Mix(m_key + 0x9E3779B97F4A7C15 * (uint64_t(name) + 1)));
    }

    uint64_t Bits() const
    {
        return m_key;
    }

    /// Between 0 and 1, both left out.
    double Uniform() const
    {
        return (double(m_key >> 12) + 0.5) * 0x1p-52;
    }

    double Uniform(double low, double high) const
    {
        return low + (high - low) * Uniform();
    }

    double Normal() const
    {
        return std::sqrt(-2 * std::log(Uniform())) * std::cos(2 * M_PI * For(0).Uniform());
    }

  private:
    /// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
    static uint64_t Mix(uint64_t x)
    {
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
        x = (x ^ x >> 27) * 0x94D049BB133111EB;
        return x ^ x >> 31;
    }

    uint64_t m_key;
};

/// What a random draw is for: the first argument of Draws::For() on the network's key.
enum class Purpose
{
    Decoding,
    Pcfich,
    FalseAlarm,
    Measurement,
    Fading,
    Shadowing,
    Position,
    BuildingLoss,
    Traffic,
    Backoff,
    Preamble,
    Barring,
    Detection,
    MessageLoss,
    Update,
    Indoors,
    Scaling,
};

} // namespace ns3::mtc

#endif // MTC_DRAWS_H

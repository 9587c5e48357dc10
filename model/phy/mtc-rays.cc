// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-rays.h"

#include <algorithm>
#include <boost/math/distributions/laplace.hpp>
#include <boost/math/distributions/normal.hpp>

namespace ns3::mtc
{

namespace
{

constexpr size_t QUANTILES = 1024;

/// A table of equally likely values of a distribution. Drawing from it needs no logarithm or
/// cosine.
template <typename Distribution>
std::array<float, QUANTILES>
QuantilesOf(const Distribution& distribution)
{
    std::array<float, QUANTILES> values{};
    for (size_t i = 0; i < QUANTILES; ++i)
    {
        values[i] = float(quantile(distribution, (double(i) + 0.5) / QUANTILES));
    }
    return values;
}

} // namespace

Rays::Rays(double meanAzimuth,
           double azimuthSpread,
           double meanZenith,
           double zenithSpread,
           Draws draws)
{
    // Both have a deviation of 1.
    static const auto normal = QuantilesOf(boost::math::normal(0, 1));
    static const auto laplace = QuantilesOf(boost::math::laplace(0, M_SQRT1_2));
    for (int i = 0; i < COUNT; ++i)
    {
        const uint64_t bits = draws.For(i).Bits();
        azimuth[i] = float(meanAzimuth + azimuthSpread * normal[bits % QUANTILES]);
        // An angle past either pole is reflected there (TR 38.901 7.5, step 7).
        const double z =
            std::abs(meanZenith + zenithSpread * laplace[bits / QUANTILES % QUANTILES]);
        zenith[i] = float(std::min(z, std::abs(360 - z)));
    }
}

} // namespace ns3::mtc

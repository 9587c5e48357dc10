// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-shadowing.h"

namespace ns3::mtc
{

double
ShadowingAt(Draws draws, const Vector2D& offset, double decorrelation)
{
    if (offset.x == 0 && offset.y == 0)
    {
        return draws.Normal();
    }
    constexpr double SPACING_PER_DECORRELATION = 1.15;
    const double spacing = SPACING_PER_DECORRELATION * decorrelation;
    const double x = offset.x / spacing;
    const double y = offset.y / spacing;
    double sum = 0;
    double variance = 0;
    for (double i : {std::floor(x), std::floor(x) + 1})
    {
        for (double j : {std::floor(y), std::floor(y) + 1})
        {
            const double weight = (1 - std::abs(x - i)) * (1 - std::abs(y - j));
            const Draws point = i == 0 && j == 0
                                    ? draws
                                    : draws.For(Purpose::Shadowing).For(int64_t(i)).For(int64_t(j));
            sum += weight * point.Normal();
            variance += weight * weight;
        }
    }
    return sum / std::sqrt(variance);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-m2412-channel.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr double MAX_DEPTH = 25; ///< m
constexpr Db LOSS_PER_METRE = 0.5;
constexpr double HIGH_LOSS_SHARE = 0.2;
constexpr double DEGREES = 180 / M_PI;

/// An outer wall of glass and concrete (tables 7.4.3-1 and 7.4.3-2).
Db
WallLoss(double glassShare, Db glass, double frequencyMhz)
{
    const Db concrete = 5 + 4 * frequencyMhz / 1000;
    return 5 - ToDb(glassShare * FromDb(-glass) + (1 - glassShare) * FromDb(-concrete));
}

double
Exp10(double x)
{
    return std::exp(x * M_LN10);
}

} // namespace

M2412Channel::M2412Channel(Model model, double frequencyMhz)
    : m_model(model),
      m_lowLossWall(WallLoss(0.3, 2 + 0.2 * frequencyMhz / 1000, frequencyMhz)),
      m_highLossWall(WallLoss(0.7, 23 + 0.3 * frequencyMhz / 1000, frequencyMhz))
{
}

bool
M2412Channel::HasBuildingPerLink() const
{
    return m_model == A;
}

M2412Channel::Penetration
M2412Channel::DrawPenetration(Draws draws) const
{
    double depth = draws.For(0).Uniform(0, MAX_DEPTH);
    Db wall = 20;
    if (m_model == B)
    {
        depth = std::min(depth, draws.For(1).Uniform(0, MAX_DEPTH));
        const double normal = draws.For(2).Normal();
        wall = draws.For(3).Uniform() < HIGH_LOSS_SHARE ? m_highLossWall + 6.5 * normal
                                                        : m_lowLossWall + 4.4 * normal;
    }
    return {depth, wall + LOSS_PER_METRE * depth};
}

Db
M2412Channel::Shadowing(bool indoors, bool los)
{
    if (indoors)
    {
        return 7;
    }
    return los ? 4 : 6;
}

Rays
M2412Channel::DrawRays(const Vector& site, const Vector& ue, bool indoors, bool los, Draws draws)
{
    // The tables take any frequency below 6 GHz as 6 GHz, so these figures hold for all bands.
    const double dx = ue.x - site.x;
    const double dy = ue.y - site.y;
    const double ground = std::sqrt(dx * dx + dy * dy);
    const double a = draws.For(0).Normal();
    const double z = draws.For(1).Normal();
    const double azimuthSpread = Exp10(indoors ? 1.25 + 0.42 * a : 1.41 + 0.28 * a);
    const double zenithSpread =
        Exp10(std::max(-0.5, (los ? 0.75 : 0.9) - 0.0021 * ground) + (los ? 0.4 : 0.49) * z);
    // Without line of sight the rays leave higher, over the roofs.
    const double offset = los ? 0 : Exp10(1.93 - 0.62 * std::log10(std::max(25.0, ground)));
    return {std::atan2(dy, dx) * DEGREES,
            std::min(azimuthSpread, 104.0),
            std::atan2(ground, ue.z - site.z) * DEGREES - offset,
            std::min(zenithSpread, 52.0),
            draws.For(2)};
}

} // namespace ns3::mtc

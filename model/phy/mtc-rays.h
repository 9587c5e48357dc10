// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RAYS_H
#define MTC_RAYS_H

#include "mtc-draws.h"

#include <array>

namespace ns3::mtc
{

/// The directions in which the power of a link leaves its site, in degrees. Each ray has an equal
/// share of the power.
struct Rays
{
    static constexpr int COUNT = 20;

    /// Draws normal azimuths and Laplacian zenith angles with these means and deviations.
    Rays(double meanAzimuth,
         double azimuthSpread,
         double meanZenith,
         double zenithSpread,
         Draws draws);

    std::array<float, COUNT> azimuth; ///< Anticlockwise from +x, and not wrapped
    std::array<float, COUNT> zenith;  ///< From 0 to 180, where 90 is the horizon
};

} // namespace ns3::mtc

#endif // MTC_RAYS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LOCAL_PLANE_H
#define MTC_LOCAL_PLANE_H

#include "ns3/vector.h"

namespace ns3::mtc
{

/// A place on the Earth, in degrees of WGS 84.
struct GeoPosition
{
    double latitude{0};
    double longitude{0};
};

/**
 * The flat ground of a simulation: x metres east and y metres north of an origin on the Earth.
 * Within 300 km of the origin, distances are true to 0.1%.
 *
 * A place keeps its bearing and its distance from the origin, so one on the far side of the Earth
 * stays far away. ns-3's GeographicPositions has such a plane only in its later releases.
 */
class LocalPlane
{
  public:
    explicit LocalPlane(const GeoPosition& origin);

    /// The height of the result is 0.
    Vector ToMetres(const GeoPosition& place) const;
    /// The inverse of ToMetres, rounded to 8 decimals, which is about a millimetre.
    GeoPosition ToDegrees(double xM, double yM) const;

  private:
    double m_longitude; ///< The longitude of the origin, degrees
    double m_sin;       ///< The sine of the origin's latitude
    double m_cos;
    double m_eastRadius;  ///< The ellipsoid's east-west radius of curvature at the origin, m
    double m_northRadius; ///< The radius of curvature along the meridian, m
};

} // namespace ns3::mtc

#endif // MTC_LOCAL_PLANE_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-local-plane.h"

#include <cmath>

namespace ns3::mtc
{

namespace
{

constexpr double DEGREE = M_PI / 180;
// The ellipsoid of WGS 84.
constexpr double SEMI_MAJOR_AXIS = 6378137;
constexpr double ECCENTRICITY_SQUARED = 0.00669437999014;

double
Rounded(double degrees)
{
    return std::round(degrees * 1e8) / 1e8;
}

} // namespace

LocalPlane::LocalPlane(const GeoPosition& origin)
    : m_longitude(origin.longitude),
      m_sin(std::sin(origin.latitude * DEGREE)),
      m_cos(std::cos(origin.latitude * DEGREE))
{
    const double w = 1 - ECCENTRICITY_SQUARED * m_sin * m_sin;
    m_eastRadius = SEMI_MAJOR_AXIS / std::sqrt(w);
    m_northRadius = m_eastRadius * (1 - ECCENTRICITY_SQUARED) / w;
}

Vector
LocalPlane::ToMetres(const GeoPosition& place) const
{
    // The vertical at the place, as seen from the origin.
    const double longitude = (place.longitude - m_longitude) * DEGREE;
    const double polar = std::sin(place.latitude * DEGREE);
    const double equatorial = std::cos(place.latitude * DEGREE);
    const double outward = equatorial * std::cos(longitude);
    const double east = equatorial * std::sin(longitude);
    const double north = m_cos * polar - m_sin * outward;
    const double up = m_sin * polar + m_cos * outward;

    const double chord = std::sqrt(east * east + north * north);
    const double arcPerChord = chord > 0 ? std::atan2(chord, up) / chord : 1;
    return {m_eastRadius * east * arcPerChord, m_northRadius * north * arcPerChord, 0};
}

GeoPosition
LocalPlane::ToDegrees(double xM, double yM) const
{
    const double arc = std::hypot(xM / m_eastRadius, yM / m_northRadius);
    const double chordPerArc = arc > 0 ? std::sin(arc) / arc : 1;
    const double east = xM / m_eastRadius * chordPerArc;
    const double north = yM / m_northRadius * chordPerArc;
    const double up = std::cos(arc);

    const double polar = m_cos * north + m_sin * up;
    const double outward = m_cos * up - m_sin * north;
    return {Rounded(std::atan2(polar, std::hypot(east, outward)) / DEGREE),
            Rounded(std::remainder(m_longitude + std::atan2(east, outward) / DEGREE, 360))};
}

} // namespace ns3::mtc

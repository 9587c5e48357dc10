// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SERVICE_AREA_H
#define MTC_SERVICE_AREA_H

#include "ns3/mtc-draws.h"
#include "ns3/vector.h"

#include <vector>

namespace ns3::mtc
{

/**
 * The area that a set of sites serves: every point that is within `margin` metres of their convex
 * hull and also within `range` metres of a site.
 */
class ServiceArea
{
  public:
    ServiceArea(const std::vector<Vector>& sites, double margin, double range);

    /// Draws a point uniformly from the area.
    Vector Draw(Draws draws) const;

    /// The distance in metres from a point to where a line along a unit vector first leaves the
    /// area. It is 0 for a point outside.
    double Reach(const Vector2D& from, const Vector2D& along) const;

    /// The size of the area, m².
    double Size() const
    {
        return double(m_tiles.size()) * m_side * m_side;
    }

  private:
    double m_side; ///< The side of the square tiles that make up the area, m
    std::vector<std::pair<int64_t, int64_t>> m_tiles;
};

} // namespace ns3::mtc

#endif // MTC_SERVICE_AREA_H

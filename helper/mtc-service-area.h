// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SERVICE_AREA_H
#define MTC_SERVICE_AREA_H

#include "ns3/mtc-draws.h"
#include "ns3/vector.h"

#include <vector>

namespace ns3::mtc
{

/**
 * The ground that a set of sites serves: all that lies within `margin` of the outline round them,
 * and within `range` of one of them.
 */
class ServiceArea
{
  public:
    ServiceArea(const std::vector<Vector>& sites, double margin, double range);

    /// A point that is uniform over the area.
    Vector Draw(Draws draws) const;

    /// In m².
    double Size() const
    {
        return double(m_tiles.size()) * m_side * m_side;
    }

  private:
    double m_side; ///< Of the square tiles that make up the area, m
    std::vector<std::pair<int64_t, int64_t>> m_tiles;
};

} // namespace ns3::mtc

#endif // MTC_SERVICE_AREA_H

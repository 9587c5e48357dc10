// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CRS_H
#define MTC_CRS_H

#include "ns3/mtc-local-plane.h"

#include <memory>
#include <string>

namespace ns3::mtc
{

/// A coordinate reference system, converted by PROJ. Without PROJ, the constructor raises an error.
class Crs
{
  public:
    /// Whether a name stands for degrees of WGS 84, which need no PROJ.
    static bool IsWgs84(const std::string& name);

    /// `name` is any definition that PROJ knows, or just an EPSG number. `origin` names the flag or
    /// the file that gave it, for error messages.
    Crs(const std::string& name, const std::string& origin);
    ~Crs();

    /// Whether its coordinates are angles.
    bool IsGeographic() const;
    /// Converts a position to WGS 84. `x` is the easting or the longitude, whatever the system's
    /// own axis order. The result is not finite on failure.
    GeoPosition ToWgs84(double x, double y) const;
    /// Whether a place is within `margin` degrees of the area that the system is meant for.
    bool Covers(const GeoPosition& place, double margin) const;

  private:
    struct Proj;
    std::unique_ptr<Proj> m_proj;
};

} // namespace ns3::mtc

#endif // MTC_CRS_H

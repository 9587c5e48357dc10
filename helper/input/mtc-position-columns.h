// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_POSITION_COLUMNS_H
#define MTC_POSITION_COLUMNS_H

#include "mtc-table.h"

namespace ns3::mtc
{

/// The unit of the coordinates, as far as the column titles tell.
enum class PositionUnit
{
    Metres,  ///< x_m and y_m
    Degrees, ///< Latitude and longitude
    Unknown, ///< x and y
};

/// The columns that hold the positions. `x` and `y` are equal if one column has both coordinates.
struct PositionColumns
{
    PositionUnit unit;
    Column* x;
    Column* y;
    bool isEastFirst{false};
};

/**
 * Finds the columns that hold the positions, and marks them as used. Columns that the user named
 * come first, then the geometry of GeoJSON, then the usual titles. It is an error if there are
 * none.
 *
 * \param hasCrs whether a coordinate reference system was given for the file
 * \param preferDegrees whether to take latitude and longitude from a file that also has x_m and y_m
 */
PositionColumns FindPositionColumns(Table& table, bool hasCrs, bool preferDegrees);

} // namespace ns3::mtc

#endif // MTC_POSITION_COLUMNS_H

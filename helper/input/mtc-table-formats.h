// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TABLE_FORMATS_H
#define MTC_TABLE_FORMATS_H

#include <cstddef>

namespace ns3::mtc
{

class Table;
class TextFile;

/// Finds the delimiter and the header, skipping any lines above it, and reads the rows into
/// `table`.
void ReadCsv(TextFile& file, Table& table);

/// The titles of the columns that hold the coordinates of GeoJSON points.
///@{
constexpr const char* GEOMETRY_X = "geometry.x";
constexpr const char* GEOMETRY_Y = "geometry.y";
///@}
constexpr size_t MAX_JSON_DEPTH = 64;

/// Reads each feature as a row, with its properties as columns.
void ReadGeoJson(TextFile& file, Table& table);

} // namespace ns3::mtc

#endif // MTC_TABLE_FORMATS_H

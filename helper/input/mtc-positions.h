// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_POSITIONS_H
#define MTC_POSITIONS_H

#include "mtc-table.h"

#include "ns3/mtc-local-plane.h"

namespace ns3::mtc
{

/// The position of each row of a table. Where mtc-narrowbands.h is included too, its function of
/// the same name hides this type unless it is written as `struct Positions`.
struct Positions
{
    bool inDegrees{false};
    std::vector<double> x; ///< Metres east or longitude; NaN for a row without a position
    std::vector<double> y; ///< Metres north or latitude

    bool Has(size_t row) const;
    /// A draw key for the row's position. Positions are rounded to about a metre, so rows that
    /// differ by much less nearly always get the same key.
    uint64_t KeyOf(size_t row) const;
};

/// The fields that may give a position, followed by `others`.
std::vector<Field> WithPositionFields(const std::vector<Field>& others);

/**
 * Finds the columns that give a position, and reads them. Projected coordinates become degrees.
 * Rows for which `skip` is set need no position. Other rows without one get a warning. If a file
 * has both degrees and x_m and y_m, `preferDegrees` chooses between them.
 */
struct Positions ReadPositions(Table& table,
                               const std::vector<bool>& skip,
                               bool preferDegrees,
                               MtcInputReport& report);

/// The median latitude and longitude, which a few outliers do not move. `places` must not be empty.
GeoPosition MiddleOf(const std::vector<GeoPosition>& places);

} // namespace ns3::mtc

#endif // MTC_POSITIONS_H

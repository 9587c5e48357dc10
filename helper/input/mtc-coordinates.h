// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COORDINATES_H
#define MTC_COORDINATES_H

#include <optional>
#include <string_view>

namespace ns3::mtc
{

/// An angle with a hemisphere or with minutes and seconds, such as 37.81 S or 37°48'54.6"S.
std::optional<double> ReadDegrees(std::string_view cell);

/// Both coordinates of a place, in the order in which one cell has them.
struct PointText
{
    double first;
    double second;
    bool isEastFirst; ///< The form says so, as POINT (4.9 52.4) and 4.9E 52.4N do
};

/// Reads "52.4, 4.9", the same in brackets after an address, or a POINT of well-known text.
std::optional<PointText> ReadPoint(std::string_view cell);

/// Whether a cell is surely a place, and not a list of two other numbers.
bool LooksLikePoint(std::string_view cell);

} // namespace ns3::mtc

#endif // MTC_COORDINATES_H

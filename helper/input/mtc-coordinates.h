// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COORDINATES_H
#define MTC_COORDINATES_H

#include <optional>
#include <string_view>

namespace ns3::mtc
{

/// Reads an angle with a hemisphere or with minutes and seconds, such as 37.81 S or 37°48'54.6"S.
std::optional<double> ReadDegrees(std::string_view cell);

/// Both coordinates of a position, in the order in which a table cell lists them.
struct PointText
{
    double first;
    double second;
    bool isEastFirst; ///< The text shows that longitude is first: POINT (4.9 52.4) or 4.9E 52.4N
};

/// Reads "52.4, 4.9", such a pair in brackets after an address, or a POINT in well-known text
/// (WKT).
std::optional<PointText> ReadPoint(std::string_view cell);

/// Whether a table cell clearly holds a position, and not some other pair of numbers.
bool LooksLikePoint(std::string_view cell);

} // namespace ns3::mtc

#endif // MTC_COORDINATES_H

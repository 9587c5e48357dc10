// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIMESTAMP_H
#define MTC_TIMESTAMP_H

#include <cstdint>
#include <optional>
#include <string_view>

namespace ns3::mtc
{

/// A date, a time of day or both, as one cell has them.
struct Timestamp
{
    /// Days since 1970 if the day comes before the month, and if it comes after. They differ only
    /// for dates such as 01/02/2024. Both are empty without a date.
    std::optional<int64_t> dayFirst;
    std::optional<int64_t> monthFirst;
    int64_t nanoseconds{0}; ///< Since midnight, in UTC if the cell has a zone
    bool hasTime{false};
    bool hasZone{false};

    bool HasDate() const
    {
        return dayFirst || monthFirst;
    }
};

/// Reads ISO 8601, and the dates and times that spreadsheets write. Empty for anything else.
std::optional<Timestamp> ReadTimestamp(std::string_view cell);

} // namespace ns3::mtc

#endif // MTC_TIMESTAMP_H

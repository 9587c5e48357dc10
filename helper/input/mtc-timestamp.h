// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIMESTAMP_H
#define MTC_TIMESTAMP_H

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ns3::mtc
{

/// The date, the time of day, or both, that a table cell holds.
struct Timestamp
{
    /// The days since 1970 under three readings: day first, month first and year first. They differ
    /// only for dates such as 01/02/24. A reading that gives no valid date is empty.
    std::array<std::optional<int64_t>, 3> days;
    int64_t nanoseconds{0}; ///< Since midnight, in UTC if the cell has a zone
    bool hasTime{false};
    bool hasZone{false};

    bool HasDate() const
    {
        return days[0] || days[1] || days[2];
    }
};

/// Reads ISO 8601, and the dates and times that spreadsheets write. Empty for anything else.
std::optional<Timestamp> ReadTimestamp(std::string_view cell);

} // namespace ns3::mtc

#endif // MTC_TIMESTAMP_H

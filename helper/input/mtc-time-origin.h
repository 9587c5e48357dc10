// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIME_ORIGIN_H
#define MTC_TIME_ORIGIN_H

#include <cstdint>
#include <vector>

namespace ns3::mtc
{

/// What the time zero of a file's rows is on the clock that the file uses.
struct TimeOrigin
{
    enum Clock
    {
        None,      ///< The times were not read from a file, or are gaps between rows
        Number,    ///< Plain numbers, too small for Unix times
        TimeOfDay, ///< Since midnight
        Calendar,  ///< Since 1970
    };

    Clock clock{None};
    bool hasZone{false}; ///< Whether the times are known to be in UTC
    /// Nanoseconds on that clock. A date such as 01/02/24 gives one for each way to read it.
    std::vector<int64_t> readings{};
};

} // namespace ns3::mtc

#endif // MTC_TIME_ORIGIN_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIME_COLUMN_H
#define MTC_TIME_COLUMN_H

#include "mtc-table.h"
#include "mtc-time-origin.h"

#include <limits>

namespace ns3::mtc
{

/// The time of a row that has none.
constexpr int64_t NO_TIME = std::numeric_limits<int64_t>::min();

/// The fields that may give a time, followed by `others`.
std::vector<Field> WithTimeFields(const std::vector<Field>& others);

/// The times of a table's rows.
struct Times
{
    std::vector<int64_t> nanoseconds; ///< Since the earliest, or NO_TIME
    TimeOrigin origin;                ///< The earliest
};

/// The series of a row whose time is not to be read.
constexpr uint32_t NO_SERIES = std::numeric_limits<uint32_t>::max();

/// Finds the columns that give a time, and reads them. `series` gives each row a small number, and
/// only rows of one number follow each other in time. If it is empty, all rows do.
Times ReadTimes(Table& table, MtcInputReport& report, const std::vector<uint32_t>& series = {});

} // namespace ns3::mtc

#endif // MTC_TIME_COLUMN_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TIME_COLUMN_H
#define MTC_TIME_COLUMN_H

#include "mtc-table.h"

#include <limits>

namespace ns3::mtc
{

/// The time of a row that has none.
constexpr int64_t NO_TIME = std::numeric_limits<int64_t>::min();

/// The fields that may give a time, followed by `others`.
std::vector<Field> WithTimeFields(const std::vector<Field>& others);

/// Finds the columns that give a time, and returns each row's in nanoseconds since the earliest.
std::vector<int64_t> ReadTimes(Table& table, MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_TIME_COLUMN_H

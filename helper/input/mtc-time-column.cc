// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-time-column.h"

#include "mtc-csv.h"
#include "mtc-number-column.h"
#include "mtc-timestamp.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{

constexpr int64_t HOUR = 3600000000000;
constexpr int64_t DAY = 24 * HOUR;
constexpr double MAX_SPAN_S = 10 * YEAR_S;

struct TimeUnit
{
    const char* words; ///< That a title may have
    const char* name;
    double seconds;
};

/// The unit that the title names, or else the one in which `typical` is a date of our time.
TimeUnit
UnitOf(const Column& column, double typical)
{
    const TimeUnit second{"s sec secs seconds", "seconds", 1};
    const TimeUnit milli{"ms msec millis milliseconds", "milliseconds", 1e-3};
    const TimeUnit micro{"us µs usec micros microseconds", "microseconds", 1e-6};
    const TimeUnit nano{"ns nanos nanoseconds", "nanoseconds", 1e-9};
    for (const TimeUnit& unit : {second,
                                 milli,
                                 micro,
                                 nano,
                                 TimeUnit{"min minutes", "minutes", 60},
                                 TimeUnit{"h hours", "hours", 3600},
                                 TimeUnit{"days", "days", 86400}})
    {
        if (FieldMatcher::Rank({"", "", unit.words}, column.title) == FieldMatcher::BY_WORD)
        {
            return unit;
        }
    }
    return typical > 1e17 ? nano : typical > 1e14 ? micro : typical > 1e11 ? milli : second;
}

[[noreturn]] void
RefuseSpan(const Table& table, const Column& column, size_t row, size_t earliest)
{
    table.Refuse(column,
                 row,
                 Text("is more than 10 years after ",
                      table.RowUnit(),
                      ' ',
                      table.LineOf(earliest),
                      ": use a shorter trace"));
}

std::vector<int64_t>
ReadAsNumbers(const Table& table, const Column& column, size_t firstRow, MtcInputReport& report)
{
    const std::vector<double> numbers = ReadNumbers(table, &column, {-1e19, 1e19});
    const double typical = numbers[firstRow];
    const TimeUnit unit = UnitOf(column, typical);
    size_t earliest = firstRow;
    double latest = typical;
    for (size_t row = 0; row < numbers.size(); ++row)
    {
        earliest = numbers[row] < numbers[earliest] ? row : earliest;
        latest = std::fmax(latest, numbers[row]);
    }
    std::vector<int64_t> times(numbers.size(), NO_TIME);
    for (size_t row = 0; row < numbers.size(); ++row)
    {
        const double seconds = (numbers[row] - numbers[earliest]) * unit.seconds;
        if (seconds > MAX_SPAN_S)
        {
            RefuseSpan(table, column, row, earliest);
        }
        // A double holds the seconds since 1970 to better than a microsecond, but not exactly.
        times[row] = std::isnan(seconds) ? NO_TIME : std::llround(seconds * 1e6) * 1000;
    }
    report.notes.push_back(
        Text(table.file.path, ": ", column.title, " is read as ", unit.name, "."));
    // A spreadsheet counts days from 1900, which gives these numbers for 2009 to 2036.
    if (unit.seconds == 1 && numbers[earliest] > 40000 && latest < 50000 &&
        FieldMatcher::Rank({"", "", unit.words}, column.title) == FieldMatcher::NO_MATCH)
    {
        report.warnings.push_back(Text(table.file.path,
                                       ": ",
                                       column.title,
                                       " is read as seconds, but may be a spreadsheet's count of "
                                       "days: if so, call it time_days"));
    }
    return times;
}

/// The date and the time of one row. `dates` may be null.
Timestamp
StampOf(const Table& table, const Column& times, const Column* dates, size_t row)
{
    auto stamp = ReadTimestamp(times.At(row));
    if (!stamp)
    {
        table.Refuse(times,
                     row,
                     "is not a time: use seconds, ISO 8601 such as 2024-03-01T12:00:00.250Z, or a "
                     "time of day, the same in every row");
    }
    if (dates)
    {
        const auto date = ReadTimestamp(dates->At(row));
        if (!date || !date->HasDate())
        {
            table.Refuse(*dates,
                         row,
                         "is not a date: use one such as 2024-03-01, or --packetColumns=date= to "
                         "ignore the column");
        }
        stamp->dayFirst = date->dayFirst;
        stamp->monthFirst = date->monthFirst;
    }
    return *stamp;
}

/**
 * Times of day that are in order, but for steps back of more than 12 hours, cross midnight there.
 * Any others are taken as of one day.
 */
void
CrossMidnight(const Table& table, std::vector<int64_t>& times, MtcInputReport& report)
{
    std::vector<int64_t> unwrapped = times;
    RowCount midnights;
    bool inOrder = true;
    int64_t last = NO_TIME;
    bool hasMidday = false;
    std::array<bool, 2> nearMidnight{};
    for (size_t row = 0; row < times.size(); ++row)
    {
        if (times[row] == NO_TIME)
        {
            continue;
        }
        const int64_t step = last == NO_TIME ? 0 : times[row] - last;
        last = times[row];
        if (step < -DAY / 2)
        {
            midnights.Add(table.LineOf(row));
        }
        inOrder &= step < -DAY / 2 || (step > -HOUR && step < DAY / 2);
        unwrapped[row] += int64_t(midnights.Count()) * DAY;
        const bool isMidday = last >= 3 * HOUR && last <= 21 * HOUR;
        (isMidday ? hasMidday : nearMidnight[last > DAY / 2]) = true;
    }
    if (inOrder && midnights.Count() > 0)
    {
        times = std::move(unwrapped);
        report.warnings.push_back(
            Text(table.file.path,
                 ": the times have no date, and a new day is taken to begin at ",
                 midnights.Places(table.RowUnit()),
                 ". If not, sort the rows or add dates"));
    }
    else if (!hasMidday && nearMidnight[0] && nearMidnight[1])
    {
        report.warnings.push_back(
            table.file.path +
            ": the times have no date and are taken as of one day, but they lie on both sides "
            "of midnight. If they cross it, put the rows in order or add dates");
    }
}

std::vector<int64_t>
ReadAsTimestamps(Table& table, const Column& column, size_t firstRow, MtcInputReport& report)
{
    const Column* dates =
        StampOf(table, column, nullptr, firstRow).HasDate() ? nullptr : table.Use("date");
    const Timestamp first = StampOf(table, column, dates, firstRow);
    // Dates such as 01/02/2024 are read both ways, until a row rules one way out.
    std::vector<int64_t> dayFirst(table.Rows(), NO_TIME);
    std::vector<int64_t> monthFirst = dayFirst;
    std::optional<size_t> doubtful;
    for (size_t row = firstRow; row < table.Rows(); ++row)
    {
        if (IsMissing(column.At(row)))
        {
            continue;
        }
        const Timestamp stamp = StampOf(table, column, dates, row);
        if (stamp.HasDate() != first.HasDate() || stamp.hasZone != first.hasZone)
        {
            table.Refuse(column,
                         row,
                         Text("and ",
                              table.RowUnit(),
                              ' ',
                              table.LineOf(firstRow),
                              " do not both have a ",
                              stamp.hasZone != first.hasZone ? "time zone" : "date",
                              ": write all times alike"));
        }
        for (const auto& [times, day] :
             {std::pair(&dayFirst, stamp.dayFirst), {&monthFirst, stamp.monthFirst}})
        {
            if (stamp.HasDate() && !day)
            {
                times->clear();
            }
            else if (!times->empty())
            {
                (*times)[row] = day.value_or(0) * DAY + stamp.nanoseconds;
            }
        }
        if (dayFirst.empty() && monthFirst.empty())
        {
            table.Refuse(dates ? *dates : column,
                         row,
                         "has day and month in another order than an earlier row: use dates such "
                         "as 2024-03-01");
        }
        if (!doubtful && !dayFirst.empty() && !monthFirst.empty() &&
            dayFirst[row] - dayFirst[firstRow] != monthFirst[row] - monthFirst[firstRow])
        {
            doubtful = row;
        }
    }
    if (doubtful && !dayFirst.empty() && !monthFirst.empty())
    {
        table.Refuse(dates ? *dates : column,
                     *doubtful,
                     "may have the day or the month first: use dates such as 2024-03-01");
    }
    std::vector<int64_t> times = std::move(dayFirst.empty() ? monthFirst : dayFirst);
    if (!first.HasDate())
    {
        CrossMidnight(table, times, report);
    }

    size_t earliest = firstRow;
    for (size_t row = 0; row < times.size(); ++row)
    {
        earliest = times[row] != NO_TIME && times[row] < times[earliest] ? row : earliest;
    }
    const int64_t zero = times[earliest];
    for (size_t row = 0; row < times.size(); ++row)
    {
        if (times[row] != NO_TIME && double(times[row] -= zero) > MAX_SPAN_S * 1e9)
        {
            RefuseSpan(table, column, row, earliest);
        }
    }
    return times;
}

} // namespace

std::vector<Field>
WithTimeFields(const std::vector<Field>& others)
{
    std::vector<Field> fields{
        {"time",
         "times timestamp datetime ts t createds seconds epoch unixtime frametimeepoch "
         "frametimerelative receivedat createdat zeit",
         "time timestamp datetime",
         true},
        {"date", "day datum"},
    };
    fields.insert(fields.end(), others.begin(), others.end());
    return fields;
}

std::vector<int64_t>
ReadTimes(Table& table, MtcInputReport& report)
{
    const Column* column = table.Use("time");
    column = column ? column : table.Use("date");
    Require(column,
            table.file.path,
            " has no column that is known to hold times: use --packetColumns=time=",
            table.hasHeader ? "TITLE; " : "NUMBER; ",
            table.ListColumns());
    size_t firstRow = 0;
    while (firstRow < table.Rows() && IsMissing(column->At(firstRow)))
    {
        ++firstRow;
    }
    Require(firstRow < table.Rows(),
            table.file.path,
            " has no packet with a time below its header");
    const SpelledNumber number(column->At(firstRow));
    const bool isNumber = number.withPoint || number.withComma;
    return isNumber ? ReadAsNumbers(table, *column, firstRow, report)
                    : ReadAsTimestamps(table, *column, firstRow, report);
}

} // namespace ns3::mtc

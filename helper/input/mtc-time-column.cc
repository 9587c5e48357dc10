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

/// A number of seconds above this, which is in 1973, is a Unix time.
constexpr double LEAST_UNIX_S = 1e8;
/// The greatest time whose nanoseconds fit into 64 bits with room to spare, which is in 2160.
constexpr double MOST_UNIX_S = 6e9;

/// See ReadTimes().
using Series = std::vector<uint32_t>;

/// A value for each series.
template <typename Value>
class BySeries
{
  public:
    BySeries(const Series& series, Value initial)
        : m_series(series),
          m_initial(initial)
    {
    }

    Value& OfRow(size_t row)
    {
        const size_t number = m_series.empty() ? 0 : m_series[row];
        m_values.resize(std::max(m_values.size(), number + 1), m_initial);
        return m_values[number];
    }

  private:
    const Series& m_series;
    Value m_initial;
    std::vector<Value> m_values;
};

bool
HasTime(const Column& column, const Series& series, size_t row)
{
    return (series.empty() || series[row] != NO_SERIES) && !IsMissing(column.At(row));
}

TimeOrigin
OriginOfNumber(double seconds)
{
    if (std::abs(seconds) > MOST_UNIX_S)
    {
        return {};
    }
    const bool isUnix = seconds > LEAST_UNIX_S;
    return {isUnix ? TimeOrigin::Calendar : TimeOrigin::Number,
            isUnix,
            {std::llround(seconds * 1e6) * 1000}};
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
                      ": check both times, or use a shorter trace"));
}

Times
ReadAsNumbers(Table& table,
              Column& column,
              const Series& series,
              size_t firstRow,
              MtcInputReport& report)
{
    std::vector<bool> skip(series.size());
    std::transform(series.begin(), series.end(), skip.begin(), [](uint32_t number) {
        return number == NO_SERIES;
    });
    std::vector<double> numbers = ReadNumbers(table, &column, {-1e19, 1e19}, skip);
    const double typical = numbers[firstRow];
    // If the title names no unit, take the one that makes the first value a plausible Unix time.
    const auto named = UnitInTitle(column.title, Quantity::Seconds);
    const double unit = named.value_or(typical > 1e17   ? 1e-9
                                       : typical > 1e14 ? 1e-6
                                       : typical > 1e11 ? 1e-3
                                                        : 1);
    constexpr double END_OF_DAY = 240000; // Midnight as hhmmss, which also exceeds a day in seconds
    if (const Column* dates = table.Find("date");
        dates && dates != &column && dates->hasValues && typical * unit <= END_OF_DAY)
    {
        table.Refuse(column,
                     firstRow,
                     "is a number beside a date: write times as 12:00:00, or use " +
                         table.Flag("date=") + " if they are seconds");
    }
    const bool areGaps = HasWord(column.title, "delta gap diff interval interarrival");
    BySeries<double> sums(series, 0);
    size_t earliest = firstRow;
    double latest = typical;
    for (size_t row = 0; row < numbers.size(); ++row)
    {
        numbers[row] =
            areGaps && !std::isnan(numbers[row]) ? sums.OfRow(row) += numbers[row] : numbers[row];
        earliest = numbers[row] < numbers[earliest] ? row : earliest;
        latest = std::fmax(latest, numbers[row]);
    }
    std::vector<int64_t> times(numbers.size(), NO_TIME);
    for (size_t row = 0; row < numbers.size(); ++row)
    {
        const double seconds = (numbers[row] - numbers[earliest]) * unit;
        if (seconds > MAX_SPAN_S)
        {
            RefuseSpan(table, column, row, earliest);
        }
        // Round to microseconds, because a double holds a Unix time only slightly better than that.
        times[row] = std::isnan(seconds) ? NO_TIME : std::llround(seconds * 1e6) * 1000;
    }
    column.unitNote =
        Text(" (in units of ", FormatReal(unit), " s", areGaps ? " since the row before)" : ")");
    // A spreadsheet counts days from 1900, which gives these numbers for 2009 to 2036.
    if (!named && numbers[earliest] > 40000 && latest < 50000)
    {
        report.warnings.push_back(Text(table.file.path,
                                       ": ",
                                       column.title,
                                       " is read as seconds, but may be a spreadsheet's count of "
                                       "days: if so, change its title to time_days"));
    }
    return {std::move(times), areGaps ? TimeOrigin() : OriginOfNumber(numbers[earliest] * unit)};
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
                         "is not a date: use one such as 2024-03-01, or " + table.Flag("date=") +
                             " to ignore the column");
        }
        stamp->days = date->days;
    }
    return *stamp;
}

/**
 * Adds days to times that have no date. If the times ascend except for steps back of more than 12
 * hours, each such step is taken as midnight. Otherwise all times are taken to be on one day.
 */
void
CrossMidnight(const Table& table,
              const Series& series,
              std::vector<int64_t>& times,
              MtcInputReport& report)
{
    std::vector<int64_t> unwrapped = times;
    RowCount midnights;
    bool inOrder = true;
    BySeries<int64_t> lasts(series, NO_TIME);
    BySeries<int64_t> days(series, 0);
    bool hasMidday = false;
    std::array<bool, 2> nearMidnight{};
    for (size_t row = 0; row < times.size(); ++row)
    {
        if (times[row] == NO_TIME)
        {
            continue;
        }
        int64_t& last = lasts.OfRow(row);
        const int64_t step = last == NO_TIME ? 0 : times[row] - last;
        last = times[row];
        if (step < -DAY / 2)
        {
            midnights.Add(table.LineOf(row));
            ++days.OfRow(row);
        }
        inOrder &= step < -DAY / 2 || (step > -HOUR && step < DAY / 2);
        unwrapped[row] += days.OfRow(row) * DAY;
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

Times
ReadAsTimestamps(Table& table,
                 const Column& column,
                 const Series& series,
                 size_t firstRow,
                 MtcInputReport& report)
{
    const Column* dates =
        StampOf(table, column, nullptr, firstRow).HasDate() ? nullptr : table.Use("date");
    const Timestamp first = StampOf(table, column, dates, firstRow);
    // A date such as 01/02/24 is read with the day, the month and the year first. Each of these
    // readings is kept until a row rules it out.
    std::array<std::vector<int64_t>, 3> readings;
    for (size_t order = 0; order < readings.size(); ++order)
    {
        readings[order].assign(first.days[order] || order == 0 ? table.Rows() : 0, NO_TIME);
    }
    for (size_t row = firstRow; row < table.Rows(); ++row)
    {
        if (!HasTime(column, series, row))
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
        for (size_t order = 0; order < readings.size(); ++order)
        {
            if (stamp.HasDate() && !stamp.days[order])
            {
                readings[order].clear();
            }
            else if (!readings[order].empty())
            {
                readings[order][row] = stamp.days[order].value_or(0) * DAY + stamp.nanoseconds;
            }
        }
        if (readings[0].empty() && readings[1].empty() && readings[2].empty())
        {
            table.Refuse(dates ? *dates : column,
                         row,
                         "has day and month in another order than an earlier row: use dates such "
                         "as 2024-03-01");
        }
    }
    std::vector<int64_t> times;
    TimeOrigin origin{first.HasDate() ? TimeOrigin::Calendar : TimeOrigin::TimeOfDay,
                      first.hasZone};
    for (std::vector<int64_t>& reading : readings)
    {
        if (!reading.empty())
        {
            origin.readings.push_back(reading[firstRow]);
        }
        for (size_t row = firstRow; row < std::min(times.size(), reading.size()); ++row)
        {
            if (times[row] != NO_TIME &&
                times[row] - times[firstRow] != reading[row] - reading[firstRow])
            {
                table.Refuse(
                    dates ? *dates : column,
                    row,
                    "may have day, month and year in several orders: use dates such as 2024-03-01");
            }
        }
        if (times.empty())
        {
            times = std::move(reading);
        }
    }
    if (!first.HasDate())
    {
        CrossMidnight(table, series, times, report);
    }

    size_t earliest = firstRow;
    for (size_t row = 0; row < times.size(); ++row)
    {
        earliest = times[row] != NO_TIME && times[row] < times[earliest] ? row : earliest;
    }
    const int64_t zero = times[earliest];
    for (int64_t& reading : origin.readings)
    {
        reading -= times[firstRow] - zero;
    }
    for (size_t row = 0; row < times.size(); ++row)
    {
        if (times[row] != NO_TIME && double(times[row] -= zero) > MAX_SPAN_S * 1e9)
        {
            RefuseSpan(table, column, row, earliest);
        }
    }
    return {std::move(times), origin};
}

} // namespace

std::vector<Field>
WithTimeFields(const std::vector<Field>& others)
{
    std::vector<Field> fields{
        {"time",
         "times timestamp datetime ts t createds seconds epoch unixtime frametimeepoch "
         "frametimerelative frametime receivedat createdat zeit",
         "time timestamp datetime",
         true},
        {"date", "day datum"},
    };
    fields.insert(fields.end(), others.begin(), others.end());
    return fields;
}

Times
ReadTimes(Table& table, MtcInputReport& report, const std::vector<uint32_t>& series)
{
    Column* column = table.Use("time");
    column = column ? column : table.Use("date");
    Require(column,
            table.file.path,
            " has no column that is known to hold times: use --packetColumns=time=",
            table.hasHeader ? "TITLE; " : "NUMBER; ",
            table.ListColumns());
    size_t firstRow = 0;
    while (firstRow < table.Rows() && !HasTime(*column, series, firstRow))
    {
        ++firstRow;
    }
    Require(firstRow < table.Rows(),
            table.file.path,
            " has no ",
            series.empty() ? "packet" : "waypoint",
            " with a time below its header");
    const SpelledNumber number(column->At(firstRow));
    // 20240301120000 is a timestamp and not a number. In a date column, so is 20240301.
    const auto stamp = ReadTimestamp(column->At(firstRow));
    const bool isStamp = stamp && (stamp->hasTime || column->usedAs == "date");
    const bool isNumber = (number.withPoint || number.withComma) && !isStamp;
    return isNumber ? ReadAsNumbers(table, *column, series, firstRow, report)
                    : ReadAsTimestamps(table, *column, series, firstRow, report);
}

} // namespace ns3::mtc

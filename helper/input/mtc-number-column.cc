// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-number-column.h"

#include "mtc-csv.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{

/// The only decimal mark under which the number is valid, or 0 if it is valid under both or
/// neither.
char
MarkOf(const SpelledNumber& number)
{
    return number.withPoint.has_value() == number.withComma.has_value() ? '\0'
           : number.withPoint                                           ? '.'
                                                                        : ',';
}

/// The decimal mark of the file's numeric columns, or 0 if they show none or disagree.
char
MarkOfFile(const Table& table)
{
    const std::vector<Field>& fields = table.matcher.GetKind().fields;
    char found = 0;
    for (const Column& column : table.columns)
    {
        const bool holdsNumbers =
            std::any_of(fields.begin(), fields.end(), [&](const Field& field) {
                return field.isNumber && column.usedAs == field.name;
            });
        char mark = 0;
        for (size_t row = 0; holdsNumbers && !mark && row < table.Rows(); ++row)
        {
            mark = MarkOf(SpelledNumber(column.At(row)));
        }
        if (mark && found && mark != found)
        {
            return 0;
        }
        found = mark ? mark : found;
    }
    return found;
}

/// Chooses the decimal mark of a column in which every number with a mark is ambiguous, as 1,234
/// is.
char
GuessMark(const Table& table,
          const Column& column,
          const NumberRule& rule,
          const std::vector<size_t>& doubtful)
{
    const auto fits = [&](double value) {
        return value >= rule.min && value <= rule.max && (!rule.isAngle || std::abs(value) < 1000);
    };
    for (size_t row : doubtful)
    {
        const SpelledNumber number(column.At(row));
        if (fits(*number.withPoint) != fits(*number.withComma) && rule.quantity != Quantity::Bytes)
        {
            return fits(*number.withPoint) ? '.' : ',';
        }
    }
    const char mark = MarkOfFile(table);
    for (size_t row : doubtful)
    {
        // Sizes are whole bytes, so the point in 1.024 is a thousands separator.
        const SpelledNumber number(column.At(row));
        const double decimal = std::min(*number.withPoint, *number.withComma);
        if (!mark && rule.quantity == Quantity::Bytes && decimal != std::floor(decimal))
        {
            return decimal == *number.withPoint ? ',' : '.';
        }
    }
    for (size_t row : doubtful)
    {
        // With no other evidence, only a point can be assumed to be a decimal mark, and not even
        // that if the delimiter is a semicolon.
        if (!mark && (table.delimiter == ';' || column.At(row).find(',') != std::string::npos))
        {
            table.Refuse(
                column,
                row,
                "may have a decimal mark or thousands: write it without grouping, and with 1, 2 "
                "or 4 decimals");
        }
    }
    return mark ? mark : '.';
}

} // namespace

std::optional<double>
UnitInTitle(const std::string& title, Quantity quantity)
{
    struct Unit
    {
        Quantity quantity;
        const char* words;
        double size;
    };

    constexpr Unit UNITS[] = {{Quantity::Metres, "ft feet", 0.3048},
                              {Quantity::Bytes, "bit bits", 0.125},
                              {Quantity::Seconds, "s sec secs seconds", 1},
                              {Quantity::Seconds, "ms msec millis milliseconds", 1e-3},
                              {Quantity::Seconds, "us µs usec micros microseconds", 1e-6},
                              {Quantity::Seconds, "ns nanos nanoseconds", 1e-9},
                              {Quantity::Seconds, "min minutes", 60},
                              {Quantity::Seconds, "h hours", 3600},
                              {Quantity::Seconds, "days", 86400}};
    for (const Unit& unit : UNITS)
    {
        if (unit.quantity == quantity && HasWord(title, unit.words))
        {
            return unit.size;
        }
    }
    return {};
}

std::vector<double>
ReadNumbers(const Table& table,
            Column* column,
            const NumberRule& rule,
            const std::vector<bool>& skip)
{
    std::vector<double> values(table.Rows(), NAN);
    std::vector<size_t> doubtful;
    char mark = 0;
    size_t markRow = 0;
    for (size_t row = 0; column && row < values.size(); ++row)
    {
        const std::string_view cell = column->At(row);
        if ((!skip.empty() && skip[row]) || IsMissing(cell))
        {
            continue;
        }
        const SpelledNumber number(cell);
        if (const char shown = MarkOf(number); shown && shown != mark)
        {
            if (mark)
            {
                table.Refuse(*column,
                             row,
                             Text("has another decimal mark than ",
                                  table.RowUnit(),
                                  ' ',
                                  table.LineOf(markRow),
                                  ": use one"));
            }
            mark = shown;
            markRow = row;
        }
        if (number.withPoint && number.withComma && *number.withPoint != *number.withComma)
        {
            doubtful.push_back(row);
        }
        else if (!Store(values[row], number.withPoint) && !Store(values[row], number.withComma) &&
                 !(rule.readOther && Store(values[row], rule.readOther(cell))))
        {
            table.Refuse(*column, row, "is not a number");
        }
    }
    mark = mark || doubtful.empty() ? mark : GuessMark(table, *column, rule, doubtful);
    for (size_t row : doubtful)
    {
        const SpelledNumber number(column->At(row));
        values[row] = mark == '.' ? *number.withPoint : *number.withComma;
    }
    const double unit = column ? UnitInTitle(column->title, rule.quantity).value_or(1) : 1;
    if (unit != 1)
    {
        column->unitNote = Text(" (times ", FormatReal(unit), ", for its unit)");
    }
    const bool isWhole = rule.quantity == Quantity::Bytes;
    for (size_t row = 0; column && row < values.size(); ++row)
    {
        const double value = values[row] =
            isWhole && unit != 1 ? std::ceil(values[row] * unit) : values[row] * unit;
        if (value < rule.min || value > rule.max || (isWhole && value > std::floor(value)))
        {
            table.Refuse(*column,
                         row,
                         Text("is not valid: use a ",
                              isWhole ? "whole " : "",
                              "number from ",
                              FormatReal(rule.min),
                              " to ",
                              FormatReal(rule.max)));
        }
    }
    return values;
}

std::optional<double>
ReadWithUnit(std::string_view cell, std::string_view unit)
{
    if (cell.size() >= unit.size() && cell.substr(cell.size() - unit.size()) == unit)
    {
        cell.remove_suffix(unit.size());
    }
    std::string number(Trimmed(cell));
    std::replace(number.begin(), number.end(), ',', '.');
    return ParseReal(number, -1e300, 1e300);
}

} // namespace ns3::mtc

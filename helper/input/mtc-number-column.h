// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NUMBER_COLUMN_H
#define MTC_NUMBER_COLUMN_H

#include "mtc-table.h"

namespace ns3::mtc
{

/// What a column measures. Its title may name a different unit, as `height_ft` does.
enum class Quantity
{
    Other,
    Metres,
    Seconds,
    Bytes
};

/// The size of the unit that a title names, in metres, seconds or bytes. Empty if it names none.
std::optional<double> UnitInTitle(const std::string& title, Quantity quantity);

/// The range and the format that a column's numbers must have.
struct NumberRule
{
    double min;
    double max;
    Quantity quantity{Quantity::Other}; ///< Bytes are whole numbers
    /// Reads a cell that is more than a number, such as "25 m". May be null.
    std::optional<double> (*readOther)(std::string_view cell){nullptr};
    bool isAngle{false}; ///< An angle has no thousands separator, whatever the range
};

/**
 * Reads the numbers of a column, with NaN where a cell is missing or `skip` is set. If `column` is
 * null, all are NaN.
 *
 * Each column has its own decimal mark. An ambiguous number such as 1,234 is read with the mark of
 * the column's other cells. Failing that, the rule's range decides, and then the mark of the
 * file's other columns.
 */
std::vector<double> ReadNumbers(const Table& table,
                                Column* column,
                                const NumberRule& rule,
                                const std::vector<bool>& skip = {});

/// Reads a number with a decimal point or comma and no thousands separator, optionally followed by
/// `unit`.
std::optional<double> ReadWithUnit(std::string_view cell, std::string_view unit);

} // namespace ns3::mtc

#endif // MTC_NUMBER_COLUMN_H

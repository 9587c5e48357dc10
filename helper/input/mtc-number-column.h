// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NUMBER_COLUMN_H
#define MTC_NUMBER_COLUMN_H

#include "mtc-table.h"

namespace ns3::mtc
{

/// What a column measures. Its title may name another unit than the usual, as `height_ft` does.
enum class Quantity
{
    Other,
    Metres,
    Seconds,
    Bytes
};

/// The unit that a title names, in the usual unit. Empty if it names none.
std::optional<double> UnitInTitle(const std::string& title, Quantity quantity);

/// What the numbers of a column may be.
struct NumberRule
{
    double min;
    double max;
    Quantity quantity{Quantity::Other}; ///< Bytes are whole numbers
    /// Reads a cell that is more than a number, such as "25 m". May be null.
    std::optional<double> (*readOther)(std::string_view cell){nullptr};
    bool isAngle{false}; ///< Then no mark groups thousands, whatever the range
};

/**
 * The numbers of a column, with NaN where a cell is missing or `skip` is set. Without a column all
 * are NaN.
 *
 * Each column has a decimal mark of its own. A number such as 1,234 is read by the mark of the
 * column's other cells, else by the rule's range, else by the mark of the file's other columns.
 */
std::vector<double> ReadNumbers(const Table& table,
                                Column* column,
                                const NumberRule& rule,
                                const std::vector<bool>& skip = {});

/// A number with either decimal mark and no thousands, followed by `unit` or by nothing.
std::optional<double> ReadWithUnit(std::string_view cell, std::string_view unit);

} // namespace ns3::mtc

#endif // MTC_NUMBER_COLUMN_H

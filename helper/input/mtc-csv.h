// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CSV_H
#define MTC_CSV_H

#include "mtc-text-file.h"

#include <string_view>
#include <vector>

namespace ns3::mtc
{

/// Returns `text` without the white space at either end.
std::string_view Trimmed(std::string_view text);

/// The trimmed cells of a row. Empty if a quote is still open at the end of `text`.
std::optional<std::vector<std::string>> SplitRow(const std::string& text, char delimiter);

/// Whether a cell is empty or marks a missing value, as NA and null do.
bool IsMissing(std::string_view cell);

/// A number as a spreadsheet writes it.
struct SpelledNumber
{
    explicit SpelledNumber(std::string_view text);

    /// The value if the decimal mark is a point, and if it is a comma. Each is empty if the text is
    /// not a number under that mark.
    std::optional<double> withPoint;
    std::optional<double> withComma;
};

} // namespace ns3::mtc

#endif // MTC_CSV_H

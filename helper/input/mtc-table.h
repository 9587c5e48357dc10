// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TABLE_H
#define MTC_TABLE_H

#include "mtc-fields.h"

#include <cstdint>
#include <deque>

namespace ns3::mtc
{

/// The cells of one column, stored end to end.
class Column
{
  public:
    Column(std::string columnTitle, size_t columnNumber)
        : title(std::move(columnTitle)),
          number(columnNumber)
    {
    }

    /// Empty for a cell that was never set.
    std::string_view At(size_t row) const
    {
        const uint32_t start = row == 0 || row >= m_ends.size() ? 0 : m_ends[row - 1];
        return {m_text.data() + start, row < m_ends.size() ? m_ends[row] - start : 0};
    }

    /// Rows are set in rising order. A second value for a row is ignored.
    void Set(size_t row, std::string_view cell);
    /// Keeps only `rows`, which are in ascending order.
    void Keep(const std::vector<size_t>& rows);

    std::string title;
    size_t number;           ///< The column's position in the file, from 1
    bool isKnown{false};     ///< Whether its title may match a field
    bool hasValues{false};   ///< Whether any of its cells has a value
    bool holdsPoints{false}; ///< Whether its first value looks like a pair of coordinates
    std::string unitNote;    ///< How its numbers were converted, if they were
    std::string usedAs;      ///< The field that it was read as, if any

  private:
    std::string m_text;
    std::vector<uint32_t> m_ends;
};

/// The rows of a CSV file, or the features of a GeoJSON file. Only columns that may be of use keep
/// their cells.
class Table
{
  public:
    /// Reads the whole file. `kind` must outlive the table.
    Table(const MtcInputFile& inputFile, const FileKind& kind);

    /// \name For the CSV and GeoJSON readers
    ///@{
    Column& AddColumn(const std::string& title);
    /// Starts a row. `line` is its line in a CSV file, or the number of its GeoJSON feature.
    void AddRow(size_t line);
    /// Sets a cell of the last row.
    void Set(Column& column, std::string_view cell);

    ///@}

    size_t Rows() const
    {
        return m_lines.size();
    }

    size_t LineOf(size_t row) const
    {
        return m_lines[row];
    }

    /// The columns that fit a field best. More than one means that the file is ambiguous.
    std::vector<Column*> Candidates(const std::string& field);
    /// The column of a field, or null. It raises an error if the file is ambiguous.
    Column* Find(const std::string& field);
    /// Like Find(), and marks the column as used.
    Column* Use(const std::string& field);
    /// Like Use() for the optional field `name`, but takes the first of several matching columns.
    const Column* UseName();

    /// Raises an error that names the place and the value of a cell, followed by `cause`.
    [[noreturn]] void Refuse(const Column& column, size_t row, const std::string& cause) const;
    /// The location of a row for a message, such as "line 3 of a.csv".
    std::string Where(size_t row) const;
    /// What messages call a row: "line", or "feature" for GeoJSON.
    std::string RowUnit() const;
    /// This file's flag for mapping columns, with `pairs` as its value, quoted for a shell.
    std::string Flag(const std::string& pairs) const;
    /// A text such as "its columns are a, b, c", for the message that a column was not found.
    std::string ListColumns() const;
    /// Says what the file holds and which columns were used, and warns of misspelt ones.
    void Report(const std::string& content, MtcInputReport& report) const;

    const MtcInputFile file;
    const FieldMatcher matcher;
    std::deque<Column> columns;
    bool isJson{false};
    bool hasHeader{true};
    char delimiter{','};
    std::string statedCrs; ///< The coordinate reference system that a GeoJSON file declares

  private:
    /// The column that the user's text `wanted` refers to, or null.
    Column* Named(const std::string& wanted);
    void ApplyFilter();

    std::vector<uint32_t> m_lines;
    size_t m_rowsInFile{0};
};

} // namespace ns3::mtc

#endif // MTC_TABLE_H

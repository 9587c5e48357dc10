// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-coordinates.h"
#include "mtc-csv.h"
#include "mtc-table-formats.h"
#include "mtc-table.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

using Row = std::vector<std::string>;

/// The header must be among this many lines.
constexpr size_t FIRST_LINES = 101;
constexpr char DELIMITERS[] = {',', ';', '\t', '|'};
/// The delimiter of a file with a single column, whose cells may contain commas.
constexpr char NO_DELIMITER = '\0';

/// OpenCellID's files of single countries have these columns, but no header.
constexpr const char* OPENCELLID_HEADER =
    "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal";

/// Where the rows of a file begin, and which delimiter separates their cells.
struct Layout
{
    char delimiter{','};
    size_t start{0}; ///< The header's index among the lines, or the first row's if there is none
    Row cells;       ///< The cells of the line at `start`
    bool hasHeader{true};
};

/// The cells of the row that begins at a line. A title in quotes may go on over a few lines.
Row
RowAt(const Row& lines, size_t index, char delimiter)
{
    std::string text = lines[index];
    for (size_t next = index + 1;
         next < std::min(index + 10, lines.size()) && !SplitRow(text, delimiter);
         ++next)
    {
        text += '\n' + lines[next];
    }
    return SplitRow(text, delimiter).value_or(Row());
}

size_t
CountFilled(const Row& row)
{
    return row.size() - std::count(row.begin(), row.end(), "");
}

/// Whether a cell is a number, a time or a position, and therefore not a title.
bool
IsValue(const std::string& cell)
{
    return LooksLikePoint(cell) || (cell.find_first_of("0123456789") != cell.npos &&
                                    cell.find_first_not_of("0123456789+-.,:/ TZ") == cell.npos);
}

/// Takes the line with the most known titles as the header. Empty if no line has any.
std::optional<Layout>
FindByTitles(const Row& lines, const FieldMatcher& matcher)
{
    constexpr size_t MOST_CELLS = 2000; // Only this many cells of a line are examined
    std::optional<Layout> best;
    int bestScore = 1;
    for (size_t index = 0; index < lines.size(); ++index)
    {
        for (char delimiter : DELIMITERS)
        {
            const Row cells = RowAt(lines, index, delimiter);
            int score = 0;
            bool hasUsualTitle = false;
            for (size_t i = 0; i < std::min(cells.size(), MOST_CELLS); ++i)
            {
                const int points =
                    cells[i].empty() || IsValue(cells[i]) ? 0 : matcher.Score(cells[i]);
                score += points;
                hasUsualTitle |= points == 2;
            }
            // A data row may contain a known word, as in "Long Street", but unlike a header it also
            // contains values.
            const bool isWider = best && best->start == index && cells.size() > best->cells.size();
            if ((hasUsualTitle || std::none_of(cells.begin(), cells.end(), IsValue)) &&
                (score > bestScore || (score == bestScore && isWider)))
            {
                best = {delimiter, index, cells};
                bestScore = score;
            }
        }
    }
    return best;
}

/// Finds the layout without known titles. The delimiter is the one that gives the most lines the
/// same number of cells, and the table starts at the first line that is more than half filled.
Layout
FindByShape(const Row& lines)
{
    Layout layout;
    size_t width = 1;
    size_t mostAlike = lines.size() / 3;
    for (char delimiter : DELIMITERS)
    {
        std::map<size_t, size_t> linesOfWidth;
        for (size_t index = 0; index < lines.size(); ++index)
        {
            const size_t cells = RowAt(lines, index, delimiter).size();
            // A comma may be a decimal mark, so on a tie a later delimiter wins.
            if (cells > 1 && ++linesOfWidth[cells] >= mostAlike)
            {
                mostAlike = linesOfWidth[cells];
                width = cells;
                layout.delimiter = delimiter;
            }
        }
    }
    for (size_t index = 0; index < lines.size(); ++index)
    {
        const Row cells = RowAt(lines, index, layout.delimiter);
        if (2 * CountFilled(cells) > width || (layout.cells.empty() && CountFilled(cells) > 0))
        {
            layout.start = index;
            layout.cells = cells;
        }
        if (2 * CountFilled(cells) > width)
        {
            break;
        }
    }
    layout.hasHeader = std::none_of(layout.cells.begin(), layout.cells.end(), IsValue);
    return layout;
}

bool
IsOpenCellIdRow(const Row& cells)
{
    const Row radios{"GSM", "UMTS", "LTE", "NR", "CDMA", "NBIOT"};
    return cells.size() == Split(OPENCELLID_HEADER, ',').size() &&
           std::count(radios.begin(), radios.end(), cells[0]) > 0;
}

class CsvReader
{
  public:
    CsvReader(TextFile& file, Table& table)
        : m_file(file),
          m_table(table)
    {
    }

    void Read()
    {
        ReadHeader();
        while (NextRow())
        {
            // Skip empty rows, and the repeated headers of concatenated files.
            if (std::any_of(m_cells.begin(),
                            m_cells.end(),
                            [](std::string_view cell) { return !cell.empty(); }) &&
                !std::equal(m_cells.begin(), m_cells.end(), m_header.begin(), m_header.end()))
            {
                AddRow();
            }
        }
    }

  private:
    void ReadHeader()
    {
        while (auto line = m_first.size() < FIRST_LINES ? m_file.NextLine() : std::nullopt)
        {
            m_first.push_back(std::move(*line));
        }
        const auto opensJson = [](const std::string& line) {
            return line == "{" || line.rfind("{\"", 0) == 0;
        };
        Require(m_first.size() < 2 || !opensJson(m_first[1]),
                m_table.file.path,
                " has text before its JSON: remove line 1");
        const auto byTitles = FindByTitles(m_first, m_table.matcher);
        const Layout layout = byTitles ? *byTitles : FindByShape(m_first);
        Require(!layout.cells.empty(), m_table.file.path, " has no header and no rows");
        m_table.delimiter = layout.cells.size() == 1 ? NO_DELIMITER : layout.delimiter;
        m_linesTaken = layout.start;
        if (layout.hasHeader)
        {
            NextRow();
            m_header = layout.cells;
        }
        else if (IsOpenCellIdRow(layout.cells))
        {
            m_header = Split(OPENCELLID_HEADER, ',');
        }
        m_table.hasHeader = !m_header.empty();
        for (size_t i = 0; i < layout.cells.size(); ++i)
        {
            m_columns.push_back(&m_table.AddColumn(m_header.empty() ? Text(i + 1) : m_header[i]));
        }
    }

    std::optional<std::string> NextLine()
    {
        return m_linesTaken++ < m_first.size() ? m_first[m_linesTaken - 1] : m_file.NextLine();
    }

    /// Puts the cells of the next row into m_cells, and returns false at the end.
    bool NextRow()
    {
        auto line = NextLine();
        m_text = line ? std::move(*line) : "";
        m_line = m_linesTaken;
        m_cells.clear();
        if (m_text.find('"') == m_text.npos && m_text.find("\u00A0") == m_text.npos)
        {
            for (size_t start = 0, end = 0; start <= m_text.size(); start = end + 1)
            {
                end = std::min(m_text.find(m_table.delimiter, start), m_text.size());
                m_cells.push_back(Trimmed(std::string_view(m_text).substr(start, end - start)));
            }
            return line.has_value();
        }
        // A quoted cell may go on over several lines.
        while (!(m_unquoted = SplitRow(m_text, m_table.delimiter)))
        {
            do
            {
                line = NextLine();
                if (!line || m_text.size() + line->size() >= TextFile::MAX_LINE_BYTES)
                {
                    Raise(m_file.Where(m_line) + " has a quote that is not closed");
                }
                m_text += '\n' + *line;
            } while (line->find('"') == line->npos);
        }
        m_cells.assign(m_unquoted->begin(), m_unquoted->end());
        return true;
    }

    void AddRow()
    {
        m_table.AddRow(m_line);
        for (size_t i = 0; i < m_cells.size(); ++i)
        {
            if (i < m_columns.size())
            {
                m_table.Set(*m_columns[i], m_cells[i]);
            }
            else if (!m_cells[i].empty())
            {
                Raise(Text(m_file.Where(m_line),
                           ", column ",
                           i + 1,
                           ": the ",
                           m_header.empty() ? "first row" : "header",
                           " has only ",
                           m_columns.size(),
                           ": put quotes round a cell that holds the delimiter"));
            }
        }
    }

    TextFile& m_file;
    Table& m_table;
    Row m_first; ///< The lines that were read to find the header
    size_t m_linesTaken{0};
    Row m_header; ///< Empty if there is none
    std::vector<Column*> m_columns;

    size_t m_line{0}; ///< The line on which the current row begins
    std::string m_text;
    std::optional<Row> m_unquoted;
    std::vector<std::string_view> m_cells; ///< The current row, as views of m_text or m_unquoted
};

} // namespace

void
ReadCsv(TextFile& file, Table& table)
{
    CsvReader(file, table).Read();
}

} // namespace ns3::mtc

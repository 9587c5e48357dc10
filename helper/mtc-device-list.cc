// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-device-list.h"

#include "mtc-csv.h"
#include "mtc-network.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

namespace
{

using Row = std::vector<std::string>;

struct Column
{
    const char* name;
    std::optional<double> MtcListedDevice::*field;
    double min;
    double max;
};

constexpr Column COLUMNS[] = {
    {"name", nullptr, 0, 0},
    {"x_m", &MtcListedDevice::xM, -1e7, 1e7},
    {"y_m", &MtcListedDevice::yM, -1e7, 1e7},
    {"extra_loss_db", &MtcListedDevice::extraLossDb, -100, 300},
    {"coupling_loss_db", &MtcListedDevice::couplingLossDb, 0, 300},
    {"ul_period_s", &MtcListedDevice::ulPeriodS, 0, 10 * YEAR_S},
    {"ul_bytes", &MtcListedDevice::ulBytes, 1, 65507},
    {"dl_period_s", &MtcListedDevice::dlPeriodS, 0, 10 * YEAR_S},
    {"dl_bytes", &MtcListedDevice::dlBytes, 1, 65507},
};

/// Its letters and digits, in lower case.
std::string
LettersOf(const std::string& text)
{
    std::string kept;
    for (unsigned char c : text)
    {
        kept += std::isalnum(c) || c >= 0x80 ? std::string(1, char(std::tolower(c))) : "";
    }
    return kept;
}

/// Null for a column of the user's own.
const Column*
ColumnNamed(const std::string& title)
{
    const Column* found = std::find_if(
        std::begin(COLUMNS),
        std::end(COLUMNS),
        [key = LettersOf(title)](const Column& column) { return LettersOf(column.name) == key; });
    return found == std::end(COLUMNS) ? nullptr : found;
}

class Reader
{
  public:
    explicit Reader(const std::string& path)
        : m_path(path),
          m_file(path)
    {
    }

    std::vector<MtcListedDevice> Read()
    {
        FindHeader();
        while (const auto row = NextRow())
        {
            const bool blank = std::all_of(row->begin(), row->end(), [](const auto& cell) {
                return cell.empty();
            });
            if (!blank && *row != m_header)
            {
                Add(*row);
            }
        }
        Require(!m_devices.empty(), m_path, " has no device below its header");
        for (const Cell& cell : m_doubtful)
        {
            // Without evidence only a point is safe, and not in a file with semicolons.
            const bool plain = m_delimiter != ';' && cell.text.find(',') == cell.text.npos;
            Check(m_pointLine > 0 || m_commaLine > 0 || plain,
                  cell,
                  "may have a decimal mark or thousands: write it without grouping, and with 1, 2 "
                  "or 4 decimals");
            const SpelledNumber number(cell.text);
            Store(cell, m_commaLine > 0 ? *number.withComma : *number.withPoint);
        }
        return std::move(m_devices);
    }

  private:
    struct Cell
    {
        size_t line;
        size_t device;
        const Column* column;
        std::string text;
    };

    void Check(bool holds, const Cell& cell, const std::string& cause) const
    {
        if (!holds)
        {
            const std::string shown =
                cell.text.size() > 40 ? cell.text.substr(0, 40) + "..." : cell.text;
            Raise(Text(m_file.Where(cell.line),
                       ", column ",
                       cell.column->name,
                       ": ",
                       shown.empty() ? "" : '"' + shown + "\" ",
                       cause));
        }
    }

    void FindHeader()
    {
        constexpr size_t MOST_TITLE_LINES = 100;
        while (m_file.LinesRead() < MOST_TITLE_LINES)
        {
            const auto line = m_file.NextLine();
            if (!line)
            {
                break;
            }
            for (char delimiter : {',', ';', '\t', '|'})
            {
                m_delimiter = delimiter;
                m_header = SplitRow(*line, delimiter).value_or(Row());
                m_columns.resize(m_header.size());
                std::transform(m_header.begin(), m_header.end(), m_columns.begin(), ColumnNamed);
                if (m_columns.size() - std::count(m_columns.begin(), m_columns.end(), nullptr) >= 2)
                {
                    CheckHeader();
                    return;
                }
            }
        }
        Raise(m_path + " has no header: use a row with name, and x_m and y_m or coupling_loss_db");
    }

    void CheckHeader() const
    {
        const auto count = [this](const char* name) {
            return std::count(m_columns.begin(), m_columns.end(), ColumnNamed(name));
        };
        const size_t line = m_file.LinesRead();
        for (const Column& column : COLUMNS)
        {
            Check(count(column.name) <= 1, {line, 0, &column, ""}, "is there twice: keep one");
            // With another unit or none it would be passed over in silence.
            const std::string name = column.name;
            const std::string stem = LettersOf(
                name.substr(0,
                            name.find("_bytes") != name.npos ? name.size() - 1 : name.rfind('_')));
            for (const std::string& title : m_header)
            {
                Check(stem.size() < 6 || count(column.name) == 1 ||
                          LettersOf(title).rfind(stem, 0) != 0,
                      {line, 0, &column, title},
                      "is almost its name: use that name and unit, or a different one");
            }
        }
        Check(count("name") == 1, {line, 0, COLUMNS, ""}, "is missing");
        for (const char* name : {"x_m", "y_m"})
        {
            Check(count(name) + count("coupling_loss_db") > 0,
                  {line, 0, ColumnNamed(name), ""},
                  "is missing: add it, or coupling_loss_db");
        }
    }

    /// A quoted cell may go on over several lines.
    std::optional<Row> NextRow()
    {
        auto text = m_file.NextLine();
        m_line = m_file.LinesRead();
        while (text)
        {
            if (auto row = SplitRow(*text, m_delimiter))
            {
                return row;
            }
            const auto more = m_file.NextLine();
            Require(more && text->size() + more->size() < TextFile::MAX_LINE_BYTES,
                    m_file.Where(m_line),
                    " has a quote that is not closed");
            *text += '\n' + *more;
        }
        return {};
    }

    void Add(const Row& row)
    {
        Require(m_devices.size() < MAX_UES, m_path, " has too many devices: use at most ", MAX_UES);
        MtcListedDevice& device = m_devices.emplace_back();
        for (size_t i = 0; i < row.size(); ++i)
        {
            if (i >= m_columns.size() && !row[i].empty())
            {
                Raise(Text(m_file.Where(m_line),
                           ", column ",
                           i + 1,
                           ": the header has only ",
                           m_columns.size(),
                           ": put quotes round a cell that holds the delimiter"));
            }
            if (!row[i].empty() && m_columns[i])
            {
                m_columns[i]->field
                    ? AddNumber({m_line, m_devices.size() - 1, m_columns[i], row[i]})
                    : void(device.name = row[i]);
            }
        }
        const auto check = [this](bool holds, const char* column, const char* cause) {
            if (!holds)
            {
                Check(false, {m_line, 0, ColumnNamed(column), ""}, cause);
            }
        };
        check(!device.name.empty(), "name", "is empty");
        for (const char* word : {"total", "totals", "subtotal", "grandtotal", "sum", "average"})
        {
            check(LettersOf(device.name) != word,
                  "name",
                  "looks like a row of totals: remove it, or rename the device");
        }
        check(!device.couplingLossDb || !(device.xM || device.yM || device.extraLossDb),
              "coupling_loss_db",
              "takes the place of a position and an extra loss: give one or the other");
        check(device.couplingLossDb || (device.xM && device.yM),
              device.xM ? "y_m" : "x_m",
              "is empty: give a position, or coupling_loss_db");
    }

    void AddNumber(const Cell& cell)
    {
        const SpelledNumber number(cell.text);
        Check(number.withPoint || number.withComma, cell, "is not a number");
        if (number.withPoint && number.withComma && *number.withPoint != *number.withComma)
        {
            m_doubtful.push_back(cell);
            m_devices.back().*cell.column->field = 0;
            return;
        }
        m_pointLine = m_pointLine == 0 && !number.withComma ? cell.line : m_pointLine;
        m_commaLine = m_commaLine == 0 && !number.withPoint ? cell.line : m_commaLine;
        if (m_pointLine > 0 && m_commaLine > 0)
        {
            Check(false,
                  cell,
                  Text("has another decimal mark than line ",
                       std::min(m_pointLine, m_commaLine),
                       ": use one"));
        }
        Store(cell, number.withPoint ? *number.withPoint : *number.withComma);
    }

    void Store(const Cell& cell, double value)
    {
        const Column& column = *cell.column;
        const bool isBytes = column.min == 1;
        const bool isPeriod = column.max == 10 * YEAR_S;
        if (value < column.min || value > column.max || (isBytes && value != std::floor(value)))
        {
            Check(false,
                  cell,
                  Text("is not valid: use a ",
                       isBytes ? "whole " : "",
                       "number from ",
                       FormatReal(column.min),
                       " to ",
                       FormatReal(column.max)));
        }
        Check(!isPeriod || value == 0 || value >= 1e-5,
              cell,
              "is too short: use 0, or at least 0.00001");
        m_devices[cell.device].*column.field = value;
    }

    std::string m_path;
    TextFile m_file;
    char m_delimiter{','};
    Row m_header;
    std::vector<const Column*> m_columns;
    size_t m_line{0};      ///< On which the present row begins
    size_t m_pointLine{0}; ///< The first that shows the decimal mark to be a point
    size_t m_commaLine{0};
    std::vector<Cell> m_doubtful; ///< Such as 1,234, which wait until the mark is known
    std::vector<MtcListedDevice> m_devices;
};

} // namespace

std::vector<MtcListedDevice>
ReadMtcDevices(const std::string& path)
{
    return Reader(path).Read();
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-table.h"

#include "mtc-coordinates.h"
#include "mtc-csv.h"
#include "mtc-setting-columns.h"
#include "mtc-table-formats.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"
#include "ns3/mtc-shell-quoting.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{

constexpr size_t MAX_COLUMNS = 65000;

std::string
Listed(std::vector<std::string> titles)
{
    constexpr size_t SHOWN = 40;
    const std::string more =
        titles.size() > SHOWN ? Text(" and ", titles.size() - SHOWN, " more") : "";
    titles.resize(std::min(titles.size(), SHOWN));
    return Join(
               titles,
               ", ",
               [](const std::string& title) { return title.size() > 80 ? Quoted(title) : title; }) +
           more;
}

double
NumberOf(std::string_view text)
{
    const SpelledNumber number(text);
    return number.withPoint.value_or(number.withComma.value_or(NAN));
}

/// Returns a function that tests whether a cell matches the value or range of a filter.
std::function<bool(std::string_view)>
TestOf(const std::string& value)
{
    const size_t dots = value.find("..");
    if (dots == value.npos)
    {
        return [letters = LettersOf(value), number = NumberOf(value)](std::string_view cell) {
            if (!std::isnan(number))
            {
                return NumberOf(cell) == number;
            }
            // A cell may list several values, as "LTE, UMTS" does.
            const auto items = Split(std::string(cell), ',');
            return LettersOf(cell) == letters ||
                   std::any_of(items.begin(), items.end(), [&](const std::string& item) {
                       return LettersOf(item) == letters;
                   });
        };
    }
    const double a = NumberOf(value.substr(0, dots));
    const double b = NumberOf(value.substr(dots + 2));
    Require(!std::isnan(a + b),
            "the filter's range ",
            value,
            " is not valid: use two numbers, such as 52.3..52.4");
    return [a, b](std::string_view cell) {
        const double number = NumberOf(cell);
        return number >= std::min(a, b) && number <= std::max(a, b);
    };
}

} // namespace

void
Column::Set(size_t row, std::string_view cell)
{
    if (row >= m_ends.size())
    {
        m_ends.resize(row, m_text.size());
        m_text += cell;
        m_ends.push_back(m_text.size());
    }
}

void
Column::Keep(const std::vector<size_t>& rows)
{
    Column kept(title, number);
    for (size_t i = 0; i < rows.size() && rows[i] < m_ends.size(); ++i)
    {
        kept.Set(i, At(rows[i]));
    }
    m_text = std::move(kept.m_text);
    m_ends = std::move(kept.m_ends);
}

Table::Table(const MtcInputFile& inputFile, const FileKind& kind)
    : file(inputFile),
      matcher(kind, inputFile)
{
    TextFile text(file.path);
    isJson = text.StartsAsJson();
    isJson ? ReadGeoJson(text, *this) : ReadCsv(text, *this);
    m_rowsInFile = Rows();
    for (const auto& [field, title] : matcher.GetMapping())
    {
        Require(title.empty() || Named(title),
                kind.columnsFlag,
                " has ",
                field,
                "=",
                title,
                ", but ",
                file.path,
                " has no such column: ",
                ListColumns());
    }
    ApplyFilter();
}

Column&
Table::AddColumn(const std::string& title)
{
    Require(columns.size() < MAX_COLUMNS,
            file.path,
            " has too many columns: use at most ",
            MAX_COLUMNS);
    Column& column = columns.emplace_back(title, columns.size() + 1);
    column.isKnown = matcher.MatchesAny(title) || matcher.IsNamed(title, column.number) ||
                     (matcher.GetKind().takesSettings && SettingTitled(title));
    return column;
}

void
Table::AddRow(size_t line)
{
    const size_t most = matcher.GetKind().maxRows;
    Require(Rows() < most, file.path, " has too many rows: use at most ", most);
    m_lines.push_back(line);
}

void
Table::Set(Column& column, std::string_view cell)
{
    if (!column.hasValues && !IsMissing(cell))
    {
        column.hasValues = true;
        column.holdsPoints = LooksLikePoint(cell);
    }
    if (column.isKnown || column.holdsPoints)
    {
        column.Set(Rows() - 1, cell);
    }
}

Column*
Table::Named(const std::string& wanted)
{
    // An exact title is preferred to one that differs in case, and to a column number.
    auto found = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
        return column.title == wanted;
    });
    if (found == columns.end())
    {
        found = std::find_if(columns.begin(), columns.end(), [&](const Column& column) {
            return FieldMatcher::Means(wanted, column.title, column.number);
        });
    }
    return found == columns.end() || wanted.empty() ? nullptr : &*found;
}

void
Table::ApplyFilter()
{
    for (const auto& [title, value] : matcher.GetConditions())
    {
        Column* tested = Named(title);
        Require(tested,
                "the filter names ",
                title,
                ", but ",
                file.path,
                " has no such column: ",
                ListColumns());
        const auto meets = TestOf(value);
        std::vector<size_t> kept;
        for (size_t row = 0; row < Rows(); ++row)
        {
            if (meets(tested->At(row)))
            {
                m_lines[kept.size()] = m_lines[row];
                kept.push_back(row);
            }
        }
        Require(!kept.empty(),
                "no row of ",
                file.path,
                " passes the filter ",
                file.filter,
                ": ",
                tested->title,
                " has values such as ",
                Quoted(tested->At(0)));
        m_lines.resize(kept.size());
        tested->usedAs = "filter";
        for (Column& column : columns)
        {
            column.Keep(kept);
        }
    }
}

std::vector<Column*>
Table::Candidates(const std::string& field)
{
    if (const auto mapped = matcher.Mapped(field))
    {
        return std::vector<Column*>(mapped->empty() ? 0 : 1, Named(*mapped));
    }
    const auto& mapping = matcher.GetMapping();
    const auto& fields = matcher.GetKind().fields;
    std::vector<Column*> best;
    int bestRank = FieldMatcher::BY_WORD;
    for (Column& column : columns)
    {
        const int rank = column.isKnown
                             ? FieldMatcher::Rank(matcher.FieldNamed(field), column.title)
                             : FieldMatcher::NO_MATCH;
        const auto isMappedHere = [&](const auto& pair) { return Named(pair.second) == &column; };
        const auto isUsualTitle = [&](const Field& other) {
            return FieldMatcher::Rank(other, column.title) < FieldMatcher::BY_WORD;
        };
        if (rank > bestRank || std::any_of(mapping.begin(), mapping.end(), isMappedHere) ||
            (rank == FieldMatcher::BY_WORD &&
             std::any_of(fields.begin(), fields.end(), isUsualTitle)))
        {
            continue;
        }
        best.resize(rank < std::exchange(bestRank, rank) ? 0 : best.size());
        best.push_back(&column);
    }
    return best;
}

Column*
Table::Find(const std::string& field)
{
    const std::vector<Column*> found = Candidates(field);
    if (found.size() > 1)
    {
        Raise(Text(
            file.path,
            ", column ",
            field,
            ": is there twice, as ",
            Quoted(found[0]->title),
            " and ",
            Quoted(found[1]->title),
            ": keep one, or choose with ",
            Flag(field + "=" +
                 (found[0]->title == found[1]->title ? Text(found[0]->number) : found[0]->title))));
    }
    return found.empty() ? nullptr : found[0];
}

Column*
Table::Use(const std::string& field)
{
    Column* column = Find(field);
    if (column)
    {
        column->usedAs = field;
    }
    return column;
}

const Column*
Table::UseName()
{
    const std::vector<Column*> found = Candidates("name");
    if (found.empty())
    {
        return nullptr;
    }
    found[0]->usedAs = "name";
    return found[0];
}

std::string
Table::Flag(const std::string& pairs) const
{
    return Text("--", matcher.GetKind().columnsFlag, "=", QuoteForShell({pairs}));
}

std::string
Table::RowUnit() const
{
    return isJson ? "feature" : "line";
}

std::string
Table::Where(size_t row) const
{
    return Text(RowUnit(), ' ', LineOf(row), " of ", file.path);
}

void
Table::Refuse(const Column& column, size_t row, const std::string& cause) const
{
    Raise(Text(Where(row), ", column ", column.title, ": ", Quoted(column.At(row)), ' ', cause));
}

std::string
Table::ListColumns() const
{
    std::vector<std::string> titles;
    for (const Column& column : columns)
    {
        titles.push_back(column.title);
    }
    return hasHeader ? "its columns are " + Listed(titles)
                     : Text("it has no header, so name its ",
                            Counted(titles.size(), "column"),
                            " by number");
}

void
Table::Report(const std::string& content, MtcInputReport& report) const
{
    std::vector<std::string> used;
    std::vector<std::string> ignored;
    for (const Column& column : columns)
    {
        if (!column.usedAs.empty())
        {
            used.push_back(column.title +
                           (column.title == column.usedAs ? "" : " as " + column.usedAs) +
                           column.unitNote);
        }
        else if (!column.title.empty() || column.hasValues)
        {
            ignored.push_back(column.title.empty() ? Text("column ", column.number) : column.title);
        }
    }
    // The summary goes before the other notes on this file.
    const auto isOfThisFile = [this](const std::string& note) {
        return note.rfind(file.path + ": ", 0) == 0;
    };
    report.notes.insert(
        std::find_if(report.notes.begin(), report.notes.end(), isOfThisFile),
        Text(file.path,
             ": ",
             content,
             m_rowsInFile > Rows()
                 ? Text(", as the filter left ", Rows(), " of ", m_rowsInFile, " rows")
                 : "",
             ". Used ",
             Listed(used),
             ". Ignored ",
             ignored.empty() ? "no column" : Listed(ignored),
             "."));

    for (const Field& field : matcher.GetKind().fields)
    {
        const auto isUsed = [&](const Column& column) { return column.usedAs == field.name; };
        if (matcher.Mapped(field.name) || std::any_of(columns.begin(), columns.end(), isUsed))
        {
            continue;
        }
        for (const Column& column : columns)
        {
            if (field.isNumber && column.usedAs.empty() &&
                FieldMatcher::IsAlmost(field, column.title))
            {
                report.warnings.push_back(Text(file.path,
                                               ": column ",
                                               Quoted(column.title),
                                               " is ignored, but looks like ",
                                               field.name,
                                               ": use ",
                                               Flag(field.name + "=" + column.title),
                                               " if it is that, and ",
                                               Flag(field.name + "="),
                                               " if not"));
            }
        }
    }
}

} // namespace ns3::mtc

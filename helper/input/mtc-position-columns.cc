// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-position-columns.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

class ColumnFinder
{
  public:
    ColumnFinder(Table& table, bool hasCrs)
        : m_table(table),
          m_path(table.file.path),
          m_columnsFlag("--" + table.matcher.GetKind().columnsFlag + "="),
          m_hasCrs(hasCrs)
    {
    }

    PositionColumns Find(bool preferDegrees)
    {
        struct Fields
        {
            PositionUnit unit;
            const char* x;
            const char* y;
        };

        const Fields metres{PositionUnit::Metres, "x_m", "y_m"};
        const Fields degrees{PositionUnit::Degrees, "lon", "lat"};
        const Fields plain{PositionUnit::Unknown, "x", "y"};
        for (const auto& [unit, x, y] : {metres, degrees, plain})
        {
            if (IsMapped(x) || IsMapped(y))
            {
                return Pair(unit, x, y);
            }
        }
        if (IsMapped("latlon") || IsMapped("lonlat"))
        {
            return *FindSingle();
        }
        if (m_table.isJson && m_table.columns[0].hasValues)
        {
            m_table.columns[0].usedAs = m_hasCrs ? "x" : "lon";
            m_table.columns[1].usedAs = m_hasCrs ? "y" : "lat";
            return {PositionUnit::Degrees, &m_table.columns[0], &m_table.columns[1]};
        }
        for (const auto& [unit, x, y] :
             {preferDegrees ? degrees : metres, preferDegrees ? metres : degrees})
        {
            if (HasValues(x) && HasValues(y))
            {
                return Pair(unit, x, y);
            }
        }
        if (const auto single = FindSingle())
        {
            return *single;
        }
        // Accept empty columns, or half of a pair, because these lead to a more specific error
        // message.
        for (size_t needed : {2, 1})
        {
            for (const auto& [unit, x, y] : {plain, metres, degrees})
            {
                if (size_t(!m_table.Candidates(x).empty()) + !m_table.Candidates(y).empty() ==
                    needed)
                {
                    return Pair(unit, x, y);
                }
            }
        }
        Raise(Text(m_path,
                   " has no column that is known to hold positions: use ",
                   m_columnsFlag,
                   m_table.hasHeader ? "lat=TITLE,lon=TITLE; " : "lat=NUMBER,lon=NUMBER; ",
                   m_table.ListColumns()));
    }

  private:
    bool IsMapped(const char* field) const
    {
        return !m_table.matcher.Mapped(field).value_or("").empty();
    }

    bool HasValues(const char* field)
    {
        const std::vector<Column*> found = m_table.Candidates(field);
        return std::any_of(found.begin(), found.end(), [](const Column* column) {
            return column->hasValues;
        });
    }

    PositionColumns Pair(PositionUnit unit, const char* x, const char* y)
    {
        for (const char* field : {x, y})
        {
            Require(m_table.Use(field),
                    m_path,
                    ", column ",
                    field,
                    ": is missing: name it with ",
                    m_columnsFlag,
                    field,
                    "=TITLE; ",
                    m_table.ListColumns());
        }
        const PositionColumns source{unit, m_table.Find(x), m_table.Find(y)};
        // A title such as "Lat / Long" matches both fields.
        return source.x == source.y ? Single(source.x, false) : source;
    }

    static PositionColumns Single(Column* column, bool isEastFirst)
    {
        column->usedAs = isEastFirst ? "lonlat" : "latlon";
        return {PositionUnit::Degrees, column, column, isEastFirst};
    }

    /// The column whose cells have both coordinates, if there is one.
    std::optional<PositionColumns> FindSingle()
    {
        for (const char* field : {"latlon", "lonlat"})
        {
            for (Column* column : m_table.Candidates(field))
            {
                if (IsMapped(field) || (column->holdsPoints && !IsMapped("lonlat")))
                {
                    return Single(column, field == std::string("lonlat"));
                }
            }
        }
        std::vector<Column*> found;
        for (Column& column : m_table.columns)
        {
            found.insert(found.end(),
                         column.holdsPoints && !m_table.matcher.Mapped("latlon"),
                         &column);
        }
        if (found.size() > 1)
        {
            Raise(Text(m_path,
                       " has places under both ",
                       Quoted(found[0]->title),
                       " and ",
                       Quoted(found[1]->title),
                       ": choose with ",
                       m_table.Flag("latlon=" + found[0]->title)));
        }
        return found.empty() ? std::nullopt : std::optional(Single(found[0], false));
    }

    Table& m_table;
    const std::string& m_path;
    std::string m_columnsFlag;
    bool m_hasCrs;
};

} // namespace

PositionColumns
FindPositionColumns(Table& table, bool hasCrs, bool preferDegrees)
{
    return ColumnFinder(table, hasCrs).Find(preferDegrees);
}

} // namespace ns3::mtc

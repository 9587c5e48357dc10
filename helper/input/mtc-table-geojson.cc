// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-csv.h"
#include "mtc-table-formats.h"
#include "mtc-table.h"

#include "ns3/mtc-error.h"

// Boost's JSON parser uses the global bind placeholders. This macro silences the warning about
// them.
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser.hpp>
#include <unordered_map>

namespace ns3::mtc
{

namespace
{

namespace json = boost::property_tree::json_parser;

/// An input iterator over the characters of a file. A default-constructed one marks the end.
class Characters
{
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    Characters() = default;

    Characters(TextFile& file, std::string& block)
        : m_file(&file),
          m_block(&block)
    {
        Refill();
    }

    const char& operator*() const
    {
        return *m_at;
    }

    Characters& operator++()
    {
        if (++m_at == m_block->data() + m_block->size())
        {
            Refill();
        }
        return *this;
    }

    bool operator==(const Characters& other) const
    {
        return m_at == other.m_at;
    }

    bool operator!=(const Characters& other) const
    {
        return m_at != other.m_at;
    }

  private:
    void Refill()
    {
        *m_block = m_file->NextBlock();
        m_at = m_block->empty() ? nullptr : m_block->data();
    }

    TextFile* m_file{nullptr};
    std::string* m_block{nullptr};
    const char* m_at{nullptr};
};

/**
 * Receives the callbacks of Boost's JSON parser, which dictates the method names, and writes the
 * features (RFC 7946) into a table. It builds no tree, which for a million features would take
 * gigabytes.
 */
class FeatureReader
{
  public:
    using char_type = char;

    explicit FeatureReader(Table& table)
        : m_table(table),
          m_coordinates{&table.AddColumn(GEOMETRY_X), &table.AddColumn(GEOMETRY_Y)}
    {
        m_coordinates[0]->isKnown = m_coordinates[1]->isKnown = true;
    }

    void on_null()
    {
        m_text.clear();
        EndValue();
    }

    void on_boolean(bool value)
    {
        m_text = value ? "true" : "false";
        EndValue();
    }

    void on_begin_number()
    {
        m_text.clear();
    }

    void on_digit(char digit)
    {
        on_code_unit(digit);
    }

    void on_end_number()
    {
        // In JSON the point in 1.250 is always a decimal mark. An added zero makes that
        // unambiguous.
        const bool isDoubtful = m_text.size() > 4 && m_text[m_text.size() - 4] == '.';
        m_text += isDoubtful && m_text.find_first_of("eE") == m_text.npos ? "0" : "";
        EndValue();
    }

    void on_begin_string()
    {
        m_text.clear();
    }

    void on_code_unit(char unit)
    {
        if (m_text.size() == TextFile::MAX_LINE_BYTES)
        {
            Raise(m_table.file.path + " has a value that is too long: use at most 64 kB");
        }
        m_text += unit;
    }

    void on_end_string()
    {
        if (!m_open.empty() && m_open.back().awaitsKey)
        {
            m_open.back().key = m_text;
            m_open.back().awaitsKey = false;
            return;
        }
        EndValue();
    }

    void on_begin_array()
    {
        Open(false);
    }

    void on_end_array()
    {
        Close();
    }

    void on_begin_object()
    {
        Open(true);
    }

    void on_end_object()
    {
        Close();
    }

  private:
    /// The role of a JSON object or array in a GeoJSON file.
    enum class Part
    {
        Root,
        Features,
        Feature,
        Properties,
        Geometry,
        Coordinates,
        Crs,
        Other
    };

    struct Container
    {
        Part part;
        bool isObject;
        bool awaitsKey;
        std::string key;
    };

    Part PartOfNext(bool isObject) const
    {
        if (m_open.empty())
        {
            return isObject ? Part::Root : Part::Features;
        }
        const std::string_view key = m_open.back().key;
        switch (m_open.back().part)
        {
        case Part::Root:
            if (key == "features" || key == "crs")
            {
                return key == "crs" ? Part::Crs : isObject ? Part::Other : Part::Features;
            }
            [[fallthrough]]; // The root object may itself be a feature
        case Part::Feature:
            return key == "properties" && isObject ? Part::Properties
                   : key == "geometry"             ? Part::Geometry
                                                   : Part::Other;
        case Part::Features:
            return isObject ? Part::Feature : Part::Other;
        case Part::Geometry:
            return key == "coordinates" ? Part::Coordinates : Part::Other;
        case Part::Coordinates:
        case Part::Crs:
            return m_open.back().part;
        default:
            return Part::Other;
        }
    }

    void Open(bool isObject)
    {
        Require(m_open.size() < MAX_JSON_DEPTH,
                m_table.file.path,
                " is nested too deeply: use at most ",
                MAX_JSON_DEPTH,
                " levels");
        const Part part = PartOfNext(isObject);
        const bool isInFeature = part == Part::Properties || part == Part::Geometry;
        if (part == Part::Feature || (isInFeature && m_table.Rows() == 0))
        {
            m_table.AddRow(m_table.Rows() + 1);
            m_numbers = 0;
        }
        if (!m_open.empty() && m_open.back().part == Part::Properties)
        {
            ColumnOf(m_open.back().key); // Creates the column, to list it as ignored
        }
        m_open.push_back({part, isObject, isObject, ""});
    }

    void Close()
    {
        m_open.pop_back();
        if (!m_open.empty())
        {
            m_open.back().awaitsKey = m_open.back().isObject;
        }
    }

    Column& ColumnOf(const std::string& title)
    {
        Column*& column = m_columns[title];
        column = column ? column : &m_table.AddColumn(title);
        return *column;
    }

    void EndValue()
    {
        Container& container = m_open.back();
        container.awaitsKey = container.isObject;
        const std::string_view key = container.key;
        if (container.part == Part::Coordinates)
        {
            // A third number is the altitude. A MultiPoint of one point is a point too.
            RequirePoint(m_numbers < 3, "has more than one point");
            if (const size_t axis = m_numbers++; axis < 2)
            {
                m_table.Set(*m_coordinates[axis], Trimmed(m_text));
            }
        }
        else if (container.part == Part::Properties)
        {
            m_table.Set(ColumnOf(container.key), Trimmed(m_text));
        }
        else if (container.part == Part::Feature && key == "id")
        {
            m_table.Set(ColumnOf("feature.id"), m_text);
        }
        else if (container.part == Part::Geometry && key == "type" && m_text != "Point")
        {
            RequirePoint(m_text == "MultiPoint", ("is a " + Quoted(m_text)).c_str());
        }
        else if (container.part == Part::Crs && key == "name")
        {
            m_table.statedCrs = m_text;
        }
    }

    void RequirePoint(bool holds, const char* fault) const
    {
        if (!holds)
        {
            Raise(Text(m_table.Where(m_table.Rows() - 1),
                       ' ',
                       fault,
                       ": use one point a feature, such as its centroid"));
        }
    }

    Table& m_table;
    Column* m_coordinates[2];
    std::unordered_map<std::string, Column*> m_columns;
    std::vector<Container> m_open;
    std::string m_text;  ///< The string or number that is being read
    size_t m_numbers{0}; ///< How many coordinates of this feature have been read
};

} // namespace

void
ReadGeoJson(TextFile& file, Table& table)
{
    FeatureReader reader(table);
    std::string block;
    json::detail::utf8_utf8_encoding encoding;
    try
    {
        json::detail::read_json_internal(Characters(file, block),
                                         Characters(),
                                         encoding,
                                         reader,
                                         "");
    }
    catch (const json::json_parser_error& error)
    {
        Raise(Text(file.Where(error.line()), " is not valid JSON: ", error.message()));
    }
    Require(table.columns.size() > 2 || table.columns[0].hasValues,
            table.file.path,
            " has no GeoJSON features: use a FeatureCollection of points");
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-positions.h"

#include "mtc-coordinates.h"
#include "mtc-crs.h"
#include "mtc-csv.h"
#include "mtc-number-column.h"
#include "mtc-position-columns.h"
#include "mtc-table-formats.h"

#include "ns3/mtc-draws.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

double
Median(std::vector<double> values)
{
    const auto middle = values.begin() + ptrdiff_t(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

class PositionReader
{
  public:
    PositionReader(Table& table, const std::vector<bool>& skip, MtcInputReport& report)
        : m_table(table),
          m_skip(skip),
          m_report(report),
          m_path(table.file.path),
          m_crs(table.statedCrs.empty() || Crs::IsWgs84(table.statedCrs) ? table.file.crs
                                                                         : table.statedCrs)
    {
    }

    Positions Read(bool preferDegrees)
    {
        const PositionColumns source = FindPositionColumns(m_table, !m_crs.empty(), preferDegrees);
        source.x == source.y ? ReadOneColumn(source) : ReadTwoColumns(source);
        LeaveOutEmpty(source.unit != PositionUnit::Metres || !m_crs.empty());
        Interpret(source);
        return std::move(m_positions);
    }

  private:
    bool IsSkipped(size_t row) const
    {
        return !m_skip.empty() && m_skip[row];
    }

    void ReadOneColumn(const PositionColumns& source)
    {
        m_positions.x.assign(m_table.Rows(), NAN);
        m_positions.y = m_positions.x;
        for (size_t row = 0; row < m_table.Rows(); ++row)
        {
            const std::string_view cell = source.x->At(row);
            const auto point = IsSkipped(row) ? std::nullopt : ReadPoint(cell);
            if (point)
            {
                const bool isEastFirst = point->isEastFirst || source.isEastFirst;
                m_positions.x[row] = isEastFirst ? point->first : point->second;
                m_positions.y[row] = isEastFirst ? point->second : point->first;
            }
            // Only a cell of digits and punctuation is an error. Other text is an address that was
            // not geocoded or a mark for a missing value.
            else if (!IsSkipped(row) && !cell.empty() &&
                     cell.find_first_not_of("0123456789+-.,;()[] ") == cell.npos &&
                     cell.find_first_of("0123456789") != cell.npos)
            {
                m_table.Refuse(*source.x,
                               row,
                               "is not a position: use two coordinates, parted by a comma");
            }
        }
    }

    void ReadTwoColumns(const PositionColumns& source)
    {
        const bool isLocal = source.unit == PositionUnit::Metres && m_crs.empty();
        NumberRule rule =
            isLocal ? NumberRule{-1e7, 1e7} : NumberRule{-1e12, 1e12, Quantity::Other, ReadDegrees};
        rule.isAngle = source.unit == PositionUnit::Degrees && m_crs.empty();
        m_positions.x = ReadNumbers(m_table, source.x, rule, m_skip);
        m_positions.y = ReadNumbers(m_table, source.y, rule, m_skip);
        if (rule.isAngle)
        {
            ApplyHemisphere(*source.x, "w west", m_positions.x);
            ApplyHemisphere(*source.y, "s south", m_positions.y);
        }
    }

    /// Under a title such as "Longitude (W)", degrees without a sign are negative.
    static void ApplyHemisphere(Column& column, const char* words, std::vector<double>& degrees)
    {
        if (HasWord(column.title, words) &&
            std::none_of(degrees.begin(), degrees.end(), [](double d) { return d < 0; }))
        {
            std::transform(degrees.begin(), degrees.end(), degrees.begin(), std::negate());
            column.unitNote = " (negated, for its hemisphere)";
        }
    }

    /**
     * Skips the rows without a position. Geocoders write 0,0 or -999 for an address that they
     * could not locate, so `zeroIsEmpty` skips those too. In local metres they are valid
     * positions.
     */
    void LeaveOutEmpty(bool zeroIsEmpty)
    {
        RowCount empty;
        for (size_t row = 0; row < m_table.Rows(); ++row)
        {
            double& x = m_positions.x[row];
            const double y = m_positions.y[row];
            if (std::isnan(x + y) ||
                (zeroIsEmpty && x == y && (x == 0 || std::abs(x) == 999 || std::abs(x) == 9999)))
            {
                x = NAN;
                if (!IsSkipped(row))
                {
                    empty.Add(m_table.LineOf(row));
                }
            }
            else
            {
                m_placed.push_back(row);
            }
        }
        const std::string cause = Text("whose position is empty",
                                       zeroIsEmpty ? ", NA or 0,0: " : " or NA: ",
                                       empty.Places(m_table.RowUnit()));
        Require(empty.Count() < m_table.Rows(), m_path, " has only rows ", cause);
        if (empty.Count() > 0)
        {
            m_report.warnings.push_back(
                Text(m_path, ": skipped ", Counted(empty.Count(), "row"), ' ', cause));
        }
    }

    /// The minimum, median and maximum of a coordinate over the rows that have a position.
    std::array<double, 3> Spread(const std::vector<double>& coordinates) const
    {
        std::vector<double> values;
        for (size_t row : m_placed)
        {
            values.push_back(coordinates[row]);
        }
        const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
        return {*least, Median(values), *greatest};
    }

    void Interpret(const PositionColumns& source)
    {
        if (m_placed.empty())
        {
            return;
        }
        const auto [west, x, east] = Spread(m_positions.x);
        const auto [south, y, north] = Spread(m_positions.y);
        const bool fitsDegrees = std::max(std::abs(x), std::abs(y)) <= 360;
        const double span = std::max(east - west, north - south);
        const bool looksLikeDegrees =
            fitsDegrees && span < 10 && x != std::floor(x) && y != std::floor(y);
        const std::string titles =
            Text(source.x->title, source.x == source.y ? "" : " and " + source.y->title);
        const std::string crsFlag = "--" + m_table.matcher.GetKind().crsFlag;

        m_positions.inDegrees = source.unit != PositionUnit::Metres || !m_crs.empty();
        if (!m_positions.inDegrees)
        {
            if (looksLikeDegrees && std::max(std::abs(x), std::abs(y)) <= 180)
            {
                m_report.warnings.push_back(
                    Text(m_path,
                         ": ",
                         titles,
                         " are read as metres, but look like degrees: if so, use ",
                         m_table.Flag("lon=" + source.x->title + ",lat=" + source.y->title)));
            }
            return;
        }
        if (!m_crs.empty() && !Crs::IsWgs84(m_crs))
        {
            const Crs crs(m_crs,
                          m_crs == m_table.file.crs ? Text(crsFlag.substr(2), "=", m_crs)
                                                    : Text(m_crs, " in ", m_path));
            if (crs.IsGeographic() ||
                !(source.unit == PositionUnit::Degrees ? fitsDegrees : looksLikeDegrees))
            {
                Project(crs, source, x, y);
                return;
            }
            m_report.notes.push_back(Text(m_path,
                                          ": ",
                                          titles,
                                          " hold degrees, so ",
                                          m_crs,
                                          " does not apply to this file."));
        }
        else if (!fitsDegrees ||
                 (source.unit == PositionUnit::Unknown && m_crs.empty() && !looksLikeDegrees))
        {
            Raise(Text(
                m_path,
                ": ",
                titles,
                " hold values such as ",
                FormatReal(x),
                " and ",
                FormatReal(y),
                fitsDegrees ? Text(", which may be degrees: if so, use ", crsFlag, "=EPSG:4326")
                            : Text(", which are not degrees: name their system, as in ",
                                   crsFlag,
                                   "=EPSG:28992"),
                source.x == source.y
                    ? ""
                    : Text("; for local metres use ",
                           m_table.Flag("x_m=" + source.x->title + ",y_m=" + source.y->title))));
        }
        CheckDegrees(source, y);
    }

    /// The flag that reads the coordinates the other way round.
    std::string Swapped(const PositionColumns& source, const char* x, const char* y) const
    {
        return m_table.Flag(source.x == source.y
                                ? Text(source.isEastFirst ? "latlon=" : "lonlat=", source.x->title)
                                : Text(x, "=", source.y->title, ",", y, "=", source.x->title));
    }

    void CheckDegrees(const PositionColumns& source, double medianLatitude)
    {
        for (size_t row : m_placed)
        {
            double& longitude = m_positions.x[row];
            if (std::abs(m_positions.y[row]) > 90)
            {
                const bool isSwapped =
                    std::abs(longitude) <= 90 && std::abs(m_positions.y[row]) <= 360;
                m_table.Refuse(*source.y,
                               row,
                               Text("is no latitude, as it is beyond 90",
                                    !isSwapped ? ""
                                    : std::abs(medianLatitude) > 90
                                        ? ": latitude and longitude seem swapped, so use " +
                                              Swapped(source, "lon", "lat")
                                        : ": latitude and longitude seem swapped in this row"));
            }
            if (longitude < -180 || longitude > 360)
            {
                m_table.Refuse(*source.x, row, "is no longitude: use -180 to 180");
            }
            longitude -= longitude > 180 ? 360 : 0;
        }
    }

    void Project(const Crs& crs, const PositionColumns& source, double medianX, double medianY)
    {
        // Margins in degrees. Coordinate systems are often used somewhat outside their area, as
        // when one UTM zone serves all of Germany.
        constexpr double NEAR = 0.5;
        constexpr double FAR = 5;
        const GeoPosition middle = crs.ToWgs84(medianX, medianY);
        Require(crs.Covers(middle, NEAR) || !crs.Covers(crs.ToWgs84(medianY, medianX), 0),
                m_path,
                ": the positions lie outside the area of ",
                m_crs,
                ", and inside it when the coordinates are swapped: use ",
                Swapped(source, "x", "y"));
        if (!crs.Covers(middle, FAR))
        {
            m_report.warnings.push_back(Text(m_path,
                                             ": the positions lie far outside the area of ",
                                             m_crs,
                                             ", which is probably not their system"));
        }
        for (size_t row : m_placed)
        {
            const GeoPosition place = crs.ToWgs84(m_positions.x[row], m_positions.y[row]);
            if (!std::isfinite(place.latitude + place.longitude))
            {
                m_table.Refuse(*source.x, row, "gives no place on the Earth in " + m_crs);
            }
            m_positions.x[row] = place.longitude;
            m_positions.y[row] = place.latitude;
        }
        m_report.notes.push_back(Text(m_path, ": positions were converted from ", m_crs, "."));
    }

    Table& m_table;
    const std::vector<bool>& m_skip;
    MtcInputReport& m_report;
    const std::string& m_path;
    std::string m_crs;
    Positions m_positions;
    std::vector<size_t> m_placed; ///< The rows that have a position
};

} // namespace

bool
Positions::Has(size_t row) const
{
    return !std::isnan(x[row]);
}

uint64_t
Positions::KeyOf(size_t row) const
{
    // The offset keeps round coordinates away from the boundary between two rounding steps.
    const auto step = [this](double value) {
        return int64_t(std::floor(value * (inDegrees ? 1e5 : 1) + 0.4555));
    };
    return Draws().For(step(x[row])).For(step(y[row])).Bits();
}

std::vector<Field>
WithPositionFields(const std::vector<Field>& others)
{
    std::vector<Field> fields{
        {"lat",
         "latitude latitud latitudine breitengrad breedtegraad 위도 纬度 緯度 Широта широта",
         "lat latitude latitud 위도 纬度 緯度",
         true},
        {"lon",
         "longitude lng long longitud longitudine längengrad laengengrad lengtegraad 경도 经度 "
         "経度 經度 Долгота долгота",
         "lon longitude lng long longitud 경도 经度 経度",
         true},
        {"latlon",
         "latlng latlong latitudelongitude position location coordinates coords geopoint "
         "geopoint2d geolocation geometry geom thegeom wkt point"},
        {"lonlat", "lnglat longlat longitudelatitude"},
        {"x", "easting eastings east xcoord xcoordinate pointx coordx rechtswert", "", true},
        {"y", "northing northings north ycoord ycoordinate pointy coordy hochwert", "", true},
        {"x_m", "", "", true},
        {"y_m", "", "", true},
    };
    fields.insert(fields.end(), others.begin(), others.end());
    return fields;
}

Positions
ReadPositions(Table& table,
              const std::vector<bool>& skip,
              bool preferDegrees,
              MtcInputReport& report)
{
    if (!skip.empty() && std::find(skip.begin(), skip.end(), false) == skip.end())
    {
        const std::vector<double> none(table.Rows(), NAN);
        return {false, none, none};
    }
    return PositionReader(table, skip, report).Read(preferDegrees);
}

GeoPosition
MiddleOf(const std::vector<GeoPosition>& places)
{
    std::vector<double> latitudes;
    std::vector<double> longitudes;
    // Near the 180th meridian, longitudes are counted from 0 to 360.
    const size_t far = std::count_if(places.begin(), places.end(), [](const GeoPosition& place) {
        return std::abs(place.longitude) > 90;
    });
    for (const GeoPosition& place : places)
    {
        latitudes.push_back(place.latitude);
        longitudes.push_back(place.longitude +
                             (2 * far > places.size() && place.longitude < 0 ? 360 : 0));
    }
    return {Median(latitudes), std::remainder(Median(longitudes), 360)};
}

} // namespace ns3::mtc

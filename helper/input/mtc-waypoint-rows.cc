// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-waypoint-rows.h"

#include "mtc-csv.h"
#include "mtc-time-column.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{

/// LTE is designed for speeds up to 500 km/h (TR 25.913), m/s.
constexpr double FASTEST = 500 / 3.6;
/// Two rows of one time may be this far apart, as their coordinates may be rounded, m.
constexpr double SAME_PLACE = 1;

/// The indices of the devices that share a name, in the order of the file.
using Group = std::vector<size_t>;

std::vector<Group>
GroupByName(const std::vector<MtcListedDevice>& devices)
{
    std::vector<std::pair<std::string_view, size_t>> names;
    for (size_t i = 0; i < devices.size(); ++i)
    {
        if (!devices[i].name.empty())
        {
            names.emplace_back(devices[i].name, i);
        }
    }
    std::sort(names.begin(), names.end());
    std::vector<Group> groups;
    for (size_t i = 1; i < names.size(); ++i)
    {
        if (names[i].first != names[i - 1].first)
        {
            continue;
        }
        if (groups.empty() || groups.back().back() != names[i - 1].second)
        {
            groups.push_back({names[i - 1].second});
        }
        groups.back().push_back(names[i].second);
    }
    return groups;
}

/// The distance between two rows in metres, or 0 if one has no position.
double
Distance(const MtcListedDevice& a, const MtcListedDevice& b)
{
    if (a.place && b.place)
    {
        return LocalPlane(*a.place).ToMetres(*b.place).GetLength();
    }
    return a.xM && b.xM ? std::hypot(*a.xM - *b.xM, *a.yM - *b.yM) : 0;
}

/// Whether a title names the time of a position and nothing else. "GPS time (UTC)" does, and
/// "installation time", "created_at" and "date" do not.
bool
IsTimeOfPosition(const std::string& title)
{
    const std::string letters = LettersOf(title);
    const std::vector<std::string> before =
        Split(" gps fix position local utc unix sim date base basedate gpsdate", ' ');
    const std::vector<std::string> after =
        Split(" s sec seconds ms us ns min minutes h hours days utc gmt local", ' ');
    for (const std::string& first : before)
    {
        for (const std::string& last : after)
        {
            if (letters == first + "time" + last || letters == first + "timestamp" + last)
            {
                return true;
            }
        }
    }
    const std::vector<std::string> others = Split("t ts seconds epoch zeit receivedat", ' ');
    return std::count(others.begin(), others.end(), letters) > 0;
}

class Joiner
{
  public:
    Joiner(Table& table,
           const std::vector<MtcListedDevice>& devices,
           const std::vector<size_t>& rows)
        : m_table(table),
          m_devices(devices),
          m_rows(rows)
    {
    }

    /// Raises an error if the groups are not waypoints.
    void Read(const std::vector<Group>& groups)
    {
        std::vector<uint32_t> series(m_table.Rows(), NO_SERIES);
        for (size_t number = 0; number < groups.size(); ++number)
        {
            for (size_t index : groups[number])
            {
                series[m_rows[index]] = number;
            }
        }
        m_times = ReadTimes(m_table, messages, series);
        // Plain numbers are times of the simulation. Other times count from the earliest.
        if (m_times.origin.clock == TimeOrigin::Number)
        {
            m_shift = std::exchange(m_times.origin.readings[0], 0);
        }
        m_origin = std::make_shared<TimeOrigin>(m_times.origin);
        for (const Group& group : groups)
        {
            Join(group);
        }
        Report();
        ReportStrayRows(series);
    }

    std::vector<std::pair<size_t, MtcListedDevice>> joined; ///< With the index that each takes
    std::vector<size_t> removed;
    MtcInputReport messages;

  private:
    int64_t TimeOf(size_t index) const
    {
        return m_times.nanoseconds[m_rows[index]];
    }

    [[noreturn]] void Refuse(size_t a, size_t b, const std::string& cause) const
    {
        Raise(Text(m_table.RowUnit(),
                   "s ",
                   m_devices[std::min(a, b)].line,
                   " and ",
                   m_devices[std::max(a, b)].line,
                   " of ",
                   m_table.file.path,
                   " give ",
                   Quoted(m_devices[a].name),
                   ' ',
                   cause));
    }

    void Join(const Group& group)
    {
        Group timed;
        std::copy_if(group.begin(), group.end(), std::back_inserter(timed), [this](size_t index) {
            return TimeOf(index) != NO_TIME;
        });
        if (timed.empty())
        {
            return;
        }
        const auto order = [this](size_t index) {
            const MtcListedDevice& row = m_devices[index];
            const GeoPosition place = row.place.value_or(GeoPosition());
            return std::tuple(TimeOf(index), row.xM, row.yM, place.latitude, place.longitude);
        };
        std::sort(timed.begin(), timed.end(), [&](size_t a, size_t b) {
            return order(a) < order(b);
        });

        MtcListedDevice device = m_devices[timed[0]];
        MergeColumns(group, device);
        device.waypoints = {m_origin, WaypointsOf(timed)};
        joined.emplace_back(group[0], std::move(device));
        removed.insert(removed.end(), group.begin() + 1, group.end());
        for (size_t index : group)
        {
            if (TimeOf(index) == NO_TIME)
            {
                m_untimed.Add(m_devices[index].line);
            }
        }
    }

    /// Gives `device` each value that any of its rows has.
    void MergeColumns(const Group& group, MtcListedDevice& device) const
    {
        constexpr std::pair<const char*, std::optional<double> MtcListedDevice::*> FIELDS[] = {
            {"extra_loss_db", &MtcListedDevice::extraLossDb},
            {"ul_period_s", &MtcListedDevice::ulPeriodS},
            {"ul_bytes", &MtcListedDevice::ulBytes},
            {"dl_period_s", &MtcListedDevice::dlPeriodS},
            {"dl_bytes", &MtcListedDevice::dlBytes},
        };
        Given settings;
        std::map<std::string, std::pair<std::string, size_t>> first;
        const auto note = [&](const std::string& column, const std::string& value, size_t index) {
            const auto& [known, where] = first.try_emplace(column, value, index).first->second;
            if (known != value)
            {
                Refuse(where,
                       index,
                       Text("the ",
                            column,
                            ' ',
                            known,
                            " and ",
                            value,
                            ", but a device has one value on all its way"));
            }
        };
        for (size_t index : group)
        {
            const MtcListedDevice& row = m_devices[index];
            if (row.couplingLossDb)
            {
                Refuse(index,
                       group[index == group[0] ? 1 : 0],
                       "a coupling_loss_db, but a waypoint needs a position");
            }
            for (const auto& [column, field] : FIELDS)
            {
                if (row.*field)
                {
                    note(column, FormatReal(*(row.*field)), index);
                    device.*field = row.*field;
                }
            }
            for (const auto& [name, value] : row.settings ? *row.settings : Given())
            {
                note(name, value, index);
                settings[name] = value;
            }
        }
        device.settings = settings.empty() ? nullptr : std::make_shared<Given>(settings);
    }

    std::vector<MtcListedWaypoint> WaypointsOf(const Group& timed)
    {
        std::vector<MtcListedWaypoint> points;
        for (size_t i = 0; i < timed.size(); ++i)
        {
            const MtcListedDevice& row = m_devices[timed[i]];
            if (i > 0)
            {
                const double metres = Distance(m_devices[timed[i - 1]], row);
                const double seconds = double(TimeOf(timed[i]) - TimeOf(timed[i - 1])) / 1e9;
                if (seconds == 0 && metres > SAME_PLACE)
                {
                    Refuse(timed[i - 1],
                           timed[i],
                           Text("two places at one time, ", std::lround(metres), " m apart"));
                }
                if (seconds == 0)
                {
                    continue;
                }
                if (metres > FASTEST * seconds)
                {
                    m_tooFast.Add(row.line);
                    m_topSpeed = std::max(m_topSpeed, metres / seconds);
                }
            }
            points.push_back(
                {TimeOf(timed[i]) + m_shift, row.xM.value_or(0), row.yM.value_or(0), row.place});
        }
        return points;
    }

    void Report()
    {
        const std::string& path = m_table.file.path;
        const std::string unit = m_table.RowUnit();
        size_t count = 0;
        int64_t first = INT64_MAX;
        int64_t last = INT64_MIN;
        for (const auto& [index, device] : joined)
        {
            count += device.waypoints.points.size();
            first = std::min(first, device.waypoints.points.front().nanoseconds);
            last = std::max(last, device.waypoints.points.back().nanoseconds);
        }
        messages.notes.push_back(Text(path,
                                      ": rows of one name give ",
                                      Counted(count, "waypoint"),
                                      " of ",
                                      Counted(joined.size(), "device"),
                                      " in ",
                                      FormatReal(double(last - first) / 1e9),
                                      " s."));
        if (m_untimed.Count() > 0)
        {
            messages.warnings.push_back(Text(path,
                                             ": skipped ",
                                             Counted(m_untimed.Count(), "waypoint"),
                                             " without a time: ",
                                             m_untimed.Places(unit)));
        }
        if (m_tooFast.Count() > 0)
        {
            messages.warnings.push_back(Text(path,
                                             ": a device needs more than 500 km/h, and up to ",
                                             FormatReal(std::round(3.6 * m_topSpeed)),
                                             " km/h, to reach ",
                                             m_tooFast.Places(unit),
                                             ": check the positions and the unit of the times"));
        }
    }

    /// Warns of rows that look like waypoints whose name is missing or is spelt in another way.
    void ReportStrayRows(const std::vector<uint32_t>& series)
    {
        const Column* times = m_table.Find("time");
        times = times ? times : m_table.Find("date");
        RowCount single;
        for (size_t index = 0; index < m_devices.size(); ++index)
        {
            if (series[m_rows[index]] == NO_SERIES && !IsMissing(times->At(m_rows[index])))
            {
                single.Add(m_devices[index].line);
            }
        }
        if (single.Count() > 0)
        {
            messages.warnings.push_back(
                Text(m_table.file.path,
                     ": a row whose name is in no other row is a device that stands still: check "
                     "the name, or leave the time empty, in ",
                     single.Places(m_table.RowUnit())));
        }
        std::map<std::string, std::string_view> spellings;
        for (const auto& [index, device] : joined)
        {
            const auto [other, isNew] = spellings.try_emplace(LettersOf(device.name), device.name);
            if (!isNew)
            {
                messages.warnings.push_back(
                    Text(m_table.file.path,
                         ": ",
                         Quoted(other->second),
                         " and ",
                         Quoted(device.name),
                         " are read as two devices: if they are one, spell them alike"));
                break;
            }
        }
    }

    Table& m_table;
    const std::vector<MtcListedDevice>& m_devices;
    const std::vector<size_t>& m_rows;
    Times m_times;
    int64_t m_shift{0}; ///< Added to each of m_times
    std::shared_ptr<const TimeOrigin> m_origin;
    RowCount m_untimed;
    RowCount m_tooFast;
    double m_topSpeed{0};
};

/// Whether some name is in two places, in rows that have a value in `column`.
bool
AnyIsInTwoPlaces(const std::vector<Group>& groups,
                 const std::vector<MtcListedDevice>& devices,
                 const std::vector<size_t>& rows,
                 const Column& column)
{
    for (const Group& group : groups)
    {
        const MtcListedDevice* first = nullptr;
        for (size_t index : group)
        {
            if (!IsMissing(column.At(rows[index])) && !devices[index].couplingLossDb)
            {
                first = first ? first : &devices[index];
                if (Distance(*first, devices[index]) > 0)
                {
                    return true;
                }
            }
        }
    }
    return false;
}

void
Apply(Joiner& joiner, std::vector<MtcListedDevice>& devices, std::vector<size_t>& rows)
{
    for (auto& [index, device] : joiner.joined)
    {
        devices[index] = std::move(device);
    }
    std::vector<bool> isRemoved(devices.size());
    for (size_t index : joiner.removed)
    {
        isRemoved[index] = true;
    }
    size_t kept = 0;
    for (size_t index = 0; index < devices.size(); ++index)
    {
        if (!isRemoved[index])
        {
            std::swap(devices[kept], devices[index]);
            rows[kept++] = rows[index];
        }
    }
    devices.resize(kept);
    devices.shrink_to_fit();
    rows.resize(kept);
}

} // namespace

void
JoinWaypointRows(Table& table,
                 std::vector<MtcListedDevice>& devices,
                 std::vector<size_t>& rows,
                 MtcInputReport& report)
{
    const auto isMapped = [&](const char* field) {
        return !table.matcher.Mapped(field).value_or("").empty();
    };
    const bool isAskedFor = isMapped("time") || isMapped("date");
    std::vector<Column*> columns = table.Candidates("time");
    if (columns.empty() && (isAskedFor || !table.matcher.Mapped("time")))
    {
        columns = table.Candidates("date");
    }
    if (columns.empty())
    {
        return;
    }
    const Column& column = *columns[0];
    const std::vector<Group> groups = GroupByName(devices);
    const bool hasNames = std::any_of(devices.begin(), devices.end(), [](const MtcListedDevice& d) {
        return !d.name.empty();
    });
    if (!hasNames && !isAskedFor && column.hasValues && devices.size() > 1 &&
        IsTimeOfPosition(column.title))
    {
        report.warnings.push_back(
            Text(table.file.path,
                 ": the rows have times but no names, so each is a device that stands still: use ",
                 table.Flag("name=TITLE"),
                 " if they are waypoints, and ",
                 table.Flag("time="),
                 " if not"));
        return;
    }
    if (isAskedFor && groups.empty())
    {
        report.warnings.push_back(Text(table.file.path,
                                       ": no name is in several rows, so ",
                                       Quoted(column.title),
                                       " moves nothing: choose the names with ",
                                       table.Flag("name=TITLE")));
        return;
    }
    if (!isAskedFor && !AnyIsInTwoPlaces(groups, devices, rows, column))
    {
        return;
    }
    if (!isAskedFor && !IsTimeOfPosition(column.title))
    {
        report.warnings.push_back(Text(table.file.path,
                                       ": rows of one name are read as separate devices: use ",
                                       table.Flag("time=" + column.title),
                                       " if they are waypoints, and ",
                                       table.Flag("time="),
                                       " if not"));
        return;
    }

    Joiner joiner(table, devices, rows);
    std::string complaint;
    try
    {
        const ThrowErrors toFallBack;
        joiner.Read(groups);
    }
    catch (const Error& error)
    {
        complaint = error.what();
    }
    if (complaint.empty())
    {
        Apply(joiner, devices, rows);
        const MtcInputReport& more = joiner.messages;
        report.notes.insert(report.notes.end(), more.notes.begin(), more.notes.end());
        report.warnings.insert(report.warnings.end(), more.warnings.begin(), more.warnings.end());
        return;
    }
    Require(!isAskedFor, complaint);
    report.warnings.push_back(Text(
        complaint,
        ". So no row is a waypoint, and each is a device that stands still; if that is meant, use ",
        table.Flag("time=")));
    for (Column& each : table.columns)
    {
        if (each.usedAs == "time" || each.usedAs == "date")
        {
            each.usedAs.clear();
        }
    }
}

} // namespace ns3::mtc

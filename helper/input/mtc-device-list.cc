// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-device-list.h"

#include "mtc-csv.h"
#include "mtc-number-column.h"
#include "mtc-positions.h"
#include "mtc-setting-columns.h"
#include "mtc-time-column.h"
#include "mtc-waypoint-rows.h"

#include "ns3/mtc-draws.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-network.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

namespace
{

struct NumberField
{
    const char* name;
    std::optional<double> MtcListedDevice::*member;
    NumberRule rule;
};

constexpr double MAX_PERIOD_S = 10 * YEAR_S;
constexpr NumberField NUMBERS[] = {
    {"coupling_loss_db", &MtcListedDevice::couplingLossDb, {0, 300}},
    {"extra_loss_db", &MtcListedDevice::extraLossDb, {-100, 300}},
    {"ul_period_s", &MtcListedDevice::ulPeriodS, {0, MAX_PERIOD_S, Quantity::Seconds}},
    {"ul_bytes", &MtcListedDevice::ulBytes, {1, 65507, Quantity::Bytes}},
    {"dl_period_s", &MtcListedDevice::dlPeriodS, {0, MAX_PERIOD_S, Quantity::Seconds}},
    {"dl_bytes", &MtcListedDevice::dlBytes, {1, 65507, Quantity::Bytes}},
};

FileKind
DeviceFile()
{
    std::vector<Field> fields{{"name", DEVICE_TITLES, "name id"}};
    for (const NumberField& number : NUMBERS)
    {
        fields.push_back({number.name, "", "", true});
    }
    for (Field field : WithTimeFields({}))
    {
        field.titles += field.name == "time" ? " gpstime fixtime" : "";
        field.marksHeader = false;
        fields.push_back(field);
    }
    return {"columns", "crs", WithPositionFields(fields), MAX_UES, true};
}

/// Raises an error for a title such as ul_period_h, which is a field's name with another unit or
/// with none.
void
RefuseOtherUnit(const Table& table, const std::string& field)
{
    const std::string stem = LettersOf(
        field.substr(0, field.find("_bytes") != field.npos ? field.size() - 1 : field.rfind('_')));
    for (const Column& column : table.columns)
    {
        Require(LettersOf(column.title).rfind(stem, 0) != 0 || table.matcher.Mapped(field) ||
                    table.matcher.IsNamed(column.title, column.number),
                table.file.path,
                ", column ",
                field,
                ": ",
                Quoted(column.title),
                " is almost its name: use ",
                table.Flag(field + "=" + column.title),
                " if it is that, and ",
                table.Flag(field + "="),
                " if not");
    }
}

void
RefuseTotals(const Table& table, const Column& names, size_t row)
{
    const std::string letters = names.At(row).size() < 16 ? LettersOf(names.At(row)) : "";
    for (std::string_view word : {"total", "totals", "subtotal", "grandtotal", "sum", "average"})
    {
        if (letters == word)
        {
            table.Refuse(names, row, "looks like a row of totals: remove it, or rename the device");
        }
    }
}

void
ReadNumberField(Table& table, const NumberField& field, std::vector<MtcListedDevice>& devices)
{
    Column* column = table.Use(field.name);
    const std::vector<double> values =
        column ? ReadNumbers(table, column, field.rule) : std::vector<double>();
    for (size_t row = 0; row < values.size(); ++row)
    {
        if (field.rule.quantity == Quantity::Seconds && values[row] > 0 && values[row] < 1e-5)
        {
            table.Refuse(*column, row, "is too short: use 0, or at least 0.00001");
        }
        devices[row].*field.member =
            std::isnan(values[row]) ? std::nullopt : std::optional(values[row]);
    }
}

/// The rows that share their draw key with another row, sorted by key.
std::vector<size_t>
RowsThatShareKeys(const std::vector<MtcListedDevice>& devices)
{
    std::vector<std::pair<uint64_t, size_t>> keys;
    keys.reserve(devices.size());
    for (const MtcListedDevice& device : devices)
    {
        keys.emplace_back(device.drawKey, keys.size());
    }
    std::sort(keys.begin(), keys.end());
    std::vector<size_t> rows;
    for (size_t i = 0; i < keys.size(); ++i)
    {
        if ((i > 0 && keys[i - 1].first == keys[i].first) ||
            (i + 1 < keys.size() && keys[i + 1].first == keys[i].first))
        {
            rows.push_back(keys[i].second);
        }
    }
    return rows;
}

/// Gives each device a unique draw key that does not depend on the order of the rows. Returns the
/// number of devices whose key comes from their position instead of their name.
size_t
AssignDrawKeys(std::vector<MtcListedDevice>& devices, const std::vector<uint64_t>& keysOfPositions)
{
    size_t byPosition = 0;
    const auto followPosition = [&](size_t row) {
        devices[row].drawKey = keysOfPositions[row];
        ++byPosition;
    };
    bool anyName = false;
    for (MtcListedDevice& device : devices)
    {
        device.drawKey = KeyOfName(device.name);
        anyName |= !device.name.empty();
    }
    for (size_t row : anyName ? RowsThatShareKeys(devices) : std::vector<size_t>())
    {
        devices[row].drawKey = 0;
    }
    for (size_t row = 0; row < devices.size(); ++row)
    {
        if (devices[row].drawKey == 0 || devices[row].name.empty())
        {
            followPosition(row);
        }
    }

    // The meters in one block of flats share a position, but need different keys so that they do
    // not all send at once.
    std::vector<size_t> twins = byPosition > 0 ? RowsThatShareKeys(devices) : std::vector<size_t>();
    const auto content = [&](size_t row) {
        const MtcListedDevice& d = devices[row];
        const GeoPosition place = d.place.value_or(GeoPosition());
        return std::tuple_cat(
            std::tie(d.drawKey,
                     d.name,
                     d.xM,
                     d.yM,
                     d.extraLossDb,
                     d.couplingLossDb,
                     d.ulPeriodS,
                     d.ulBytes,
                     d.dlPeriodS,
                     d.dlBytes),
            std::tuple(place.latitude, place.longitude, d.settings ? Quote(*d.settings) : ""));
    };
    std::sort(twins.begin(), twins.end(), [&](size_t a, size_t b) {
        return content(a) < content(b);
    });
    uint64_t shared = 0;
    size_t count = 0;
    for (size_t row : twins)
    {
        count = std::exchange(shared, devices[row].drawKey) == devices[row].drawKey ? count + 1 : 0;
        devices[row].drawKey = count == 0 ? shared : Draws(shared).For(count).Bits();
    }
    return byPosition;
}

} // namespace

uint64_t
mtc::KeyOfName(std::string_view name)
{
    Draws key(1);
    for (unsigned char c : name)
    {
        key = key.For(c);
    }
    return key.Bits();
}

std::vector<MtcListedDevice>
ReadMtcDevices(const MtcInputFile& file, MtcInputReport& report, bool preferDegrees)
{
    static const FileKind kind = DeviceFile();
    Table table(file, kind);
    for (const NumberField& field : NUMBERS)
    {
        if (!table.Use(field.name))
        {
            RefuseOtherUnit(table, field.name);
        }
    }
    const Column* xM = table.Find("x_m");
    const Column* yM = table.Find("y_m");
    const Column* names = table.UseName();
    Require(table.Rows() > 0, file.path, " has no device below its header");

    for (size_t row = 0; names && row < table.Rows(); ++row)
    {
        RefuseTotals(table, *names, row);
    }

    // A coupling loss overrides a position in degrees. Beside x_m, y_m or an extra loss, it is an
    // error.
    std::vector<bool> hasLoss(table.Rows());
    const Column* losses = table.Find("coupling_loss_db");
    const Column* extraLosses = table.Find("extra_loss_db");
    for (size_t row = 0; losses && row < table.Rows(); ++row)
    {
        hasLoss[row] = !IsMissing(losses->At(row));
        for (const Column* other : {xM, yM, extraLosses})
        {
            if (hasLoss[row] && other && !IsMissing(other->At(row)))
            {
                table.Refuse(
                    *losses,
                    row,
                    "takes the place of a position and an extra loss: give one or the other");
            }
        }
    }
    const Positions positions = ReadPositions(table, hasLoss, preferDegrees, report);

    std::vector<MtcListedDevice> devices(table.Rows());
    for (const NumberField& field : NUMBERS)
    {
        ReadNumberField(table, field, devices);
    }
    std::vector<RowSettings> settings = ReadSettingColumns(table, Scope::Ue, report);
    for (size_t row = 0; row < settings.size(); ++row)
    {
        devices[row].settings = std::move(settings[row]);
    }

    std::vector<size_t> rows;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        if (!positions.Has(row) && !hasLoss[row])
        {
            continue;
        }
        MtcListedDevice device = std::move(devices[row]);
        device.line = table.LineOf(row);
        device.isFeature = table.isJson;
        if (names)
        {
            device.name = names->At(row);
        }
        if (positions.Has(row) && positions.inDegrees)
        {
            device.place = {positions.y[row], positions.x[row]};
        }
        else if (positions.Has(row))
        {
            device.xM = positions.x[row];
            device.yM = positions.y[row];
        }
        devices[rows.size()] = std::move(device);
        rows.push_back(row);
    }
    devices.resize(rows.size());
    JoinWaypointRows(table, devices, rows, report);

    std::vector<uint64_t> keysOfPositions;
    for (size_t i = 0; i < rows.size(); ++i)
    {
        keysOfPositions.push_back(hasLoss[rows[i]]
                                      ? KeyOfName(FormatReal(*devices[i].couplingLossDb))
                                      : positions.KeyOf(rows[i]));
    }
    const size_t byPosition = AssignDrawKeys(devices, keysOfPositions);
    table.Report(Counted(devices.size(), "device"), report);
    if (names && byPosition > 0)
    {
        report.notes.push_back(Text(file.path,
                                    ": the name is missing or repeats for ",
                                    Counted(byPosition, "device"),
                                    ", whose random draws follow the position."));
    }
    return devices;
}

std::vector<MtcListedDevice>
ReadMtcDevices(const std::string& path)
{
    MtcInputReport report;
    std::vector<MtcListedDevice> devices = ReadMtcDevices({path}, report);
    report.PrintWarnings();
    return devices;
}

} // namespace ns3

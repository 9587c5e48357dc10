// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-columns.h"

#include "mtc-setting-reader.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-network-rules.h"

#include <algorithm>
#include <map>

namespace ns3::mtc
{

namespace
{

/// The column that holds a setting, or null.
Column*
ColumnOf(Table& table, const std::vector<const Option*>& titled, const Option& setting)
{
    if (table.matcher.Mapped(setting.name))
    {
        return table.Find(setting.name);
    }
    const auto isMapped = [&](const Column& column) {
        const auto& mapping = table.matcher.GetMapping();
        return std::any_of(mapping.begin(), mapping.end(), [&](const auto& pair) {
            return FieldMatcher::Means(pair.second, column.title, column.number);
        });
    };
    Column* found = nullptr;
    for (Column& column : table.columns)
    {
        if (titled[column.number - 1] != &setting || !column.usedAs.empty() || !column.hasValues ||
            isMapped(column))
        {
            continue;
        }
        Require(!found,
                table.file.path,
                ", column ",
                setting.name,
                ": is there twice: keep one, or choose with ",
                table.Flag(Text(setting.name, "=", column.number)));
        found = &column;
    }
    return found;
}

/// The unit of a column. One that the user gave, as in `EdrxCycle_ms=cycle`, overrides the title's.
const SettingUnit*
UnitOfColumn(const Table& table, const Column& column, const Option& setting)
{
    for (const std::string& pair : Split(table.file.columns, ','))
    {
        const size_t equals = pair.find('=');
        const std::string key = equals == pair.npos ? "" : pair.substr(0, equals);
        if (const SettingUnit* unit =
                SettingTitled(key) == &setting ? UnitTitled(key, setting) : nullptr)
        {
            return unit;
        }
    }
    return UnitTitled(column.title, setting);
}

void
WarnOfIgnored(const Table& table,
              const Column& column,
              const std::string& why,
              MtcInputReport& report)
{
    report.warnings.push_back(
        Text(table.file.path, ": column ", Quoted(column.title), " is ignored, ", why));
}

/// The reader of a column that is to be read as its setting. Otherwise this warns or raises an
/// error.
std::optional<SettingReader>
Accept(const Table& table,
       Column& column,
       const Option& setting,
       Scope scope,
       MtcInputReport& report)
{
    const std::string orIgnore = ", or leave the column out with " + table.Flag(setting.name + "=");
    const bool isMapped = table.matcher.Mapped(setting.name).has_value();
    const bool isCertain = isMapped || !HasOrdinaryName(setting);
    const SettingUnit* unit = UnitOfColumn(table, column, setting);
    const bool fits = !unit || Fits(*unit, setting);
    if (const Scope own = ScopeOf(setting.name);
        !BelongsTo(setting.name, scope) && !(scope == Scope::Ue && setting.name == "CePucchOffset"))
    {
        const std::string remedy = own == Scope::Network ? Text("give it as --", setting.name)
                                   : own == Scope::Cell  ? "move it to the file of sites"
                                                         : "move it to the file of devices";
        const std::string message = Text(DescribeScope(setting.name), ": ", remedy, orIgnore);
        // "Battery capacity (Ah)" among the sites is that of the site.
        Require(!isMapped && !(isCertain && fits),
                table.file.path,
                ", column ",
                column.title,
                ": ",
                message);
        WarnOfIgnored(table, column, "since " + message, report);
        return {};
    }
    if (!fits)
    {
        Raise(Text(table.file.path,
                   ", column ",
                   column.title,
                   ": ",
                   DescribeMisfit(*unit, setting),
                   orIgnore));
    }

    const SettingReader reader(table, column, setting, unit);
    bool hasValidValue = isCertain;
    for (size_t row = 0; row < table.Rows() && !hasValidValue; ++row)
    {
        hasValidValue = !reader.Read(row).value.empty();
    }
    if (!hasValidValue)
    {
        WarnOfIgnored(table,
                      column,
                      Text("since it has no value of the setting ",
                           setting.name,
                           ": use ",
                           setting.accepts,
                           orIgnore),
                      report);
        return {};
    }

    const SettingUnit* usual = UnitOf(setting);
    if (usual && !unit && !BracketedIn(column.title).empty())
    {
        report.warnings.push_back(
            Text(table.file.path,
                 ": column ",
                 Quoted(column.title),
                 " names no known unit, so it is read in ",
                 usual->Name(),
                 ": state its unit as in ",
                 table.Flag(Text(setting.name, '_', usual->Name(), '=', column.title))));
    }
    column.usedAs = setting.name;
    column.unitNote = unit && unit != usual ? Text(" (converted from ", unit->Name(), ")") : "";
    return reader;
}

/// Warns of the ignored columns that look like a setting for which the file has no column.
void
WarnOfMisspeltSettings(const Table& table, Scope scope, MtcInputReport& report)
{
    for (const Column& column : table.columns)
    {
        const bool isUnknown = column.usedAs.empty() && column.hasValues &&
                               !SettingTitled(column.title) &&
                               table.matcher.Score(column.title) < 2;
        const Option* setting = isUnknown ? SettingResembling(column.title, scope) : nullptr;
        const auto holdsIt = [&](const Column& other) { return other.usedAs == setting->name; };
        if (setting && !table.matcher.Mapped(setting->name) &&
            std::none_of(table.columns.begin(), table.columns.end(), holdsIt))
        {
            WarnOfIgnored(table,
                          column,
                          Text("but looks like the setting ",
                               setting->name,
                               ": use ",
                               table.Flag(setting->name + "=" + column.title),
                               " if it is that, and ",
                               table.Flag(setting->name + "="),
                               " if not"),
                          report);
        }
    }
}

} // namespace

std::vector<RowSettings>
ReadSettingColumns(Table& table, Scope scope, MtcInputReport& report)
{
    std::vector<const Option*> titled;
    for (const Column& column : table.columns)
    {
        titled.push_back(column.isKnown ? SettingTitled(column.title) : nullptr);
    }
    std::vector<SettingReader> columns;
    for (const Option* setting : AllSettings())
    {
        Column* column = ColumnOf(table, titled, *setting);
        if (const auto reader =
                column ? Accept(table, *column, *setting, scope, report) : std::nullopt)
        {
            columns.push_back(*reader);
        }
    }
    WarnOfMisspeltSettings(table, scope, report);

    std::vector<RowSettings> rows(columns.empty() ? 0 : table.Rows());
    std::map<std::vector<std::string_view>, RowSettings> known;
    std::vector<std::string_view> cells(columns.size());
    for (size_t row = 0; row < rows.size(); ++row)
    {
        std::transform(columns.begin(), columns.end(), cells.begin(), [row](const auto& reader) {
            return reader.column.At(row);
        });
        const auto [entry, isNew] = known.try_emplace(cells);
        Given given;
        for (size_t i = 0; isNew && i < columns.size(); ++i)
        {
            if (const std::string& value = columns[i].ValueAt(row); !value.empty())
            {
                given[columns[i].setting.name] = value;
            }
        }
        // Different spellings may mean the same settings, so the network checks the exact limit.
        // This looser limit only bounds the memory used here.
        Require(known.size() <= 10 * MAX_CLASSES,
                table.file.path,
                " has far more than ",
                MAX_CLASSES,
                " different sets of settings: round the values, so that more rows share them");
        if (!given.empty())
        {
            entry->second = std::make_shared<const Given>(std::move(given));
        }
        rows[row] = entry->second;
    }
    return rows;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-columns.h"

#include "mtc-csv.h"
#include "mtc-number-column.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-network-rules.h"

#include <algorithm>
#include <map>

namespace ns3::mtc
{

namespace
{

const std::vector<std::string>&
SettingNames()
{
    static const std::vector<std::string> names = [] {
        std::vector<std::string> all;
        for (const auto& [name, value] : InitialValues())
        {
            all.push_back(name);
        }
        return all;
    }();
    return names;
}

bool
IsOrdinaryWord(const std::string& name)
{
    const bool isOneWord =
        std::none_of(name.begin() + 1, name.end(), [](unsigned char c) { return std::isupper(c); });
    return isOneWord && name != "Prbs" && name != "Cfi";
}

/// The cell's value in the canonical spelling of the setting's flag. Empty if it is not valid.
std::optional<std::string>
ValueOf(const Option& setting, std::string cell)
{
    if (!setting.parse(cell))
    {
        // A spreadsheet may have written 22,5 for 22.5, or 25.0 for 25.
        const SpelledNumber spelled(cell);
        const std::optional<double> number =
            spelled.withPoint ? spelled.withPoint : spelled.withComma;
        if (!number || !setting.parse(FormatReal(*number)))
        {
            return {};
        }
    }
    return setting.format();
}

bool
IsBlank(const Option& setting, std::string_view cell)
{
    // Some settings have a value None, which elsewhere marks a missing number.
    return cell == BY_PROFILE || (IsMissing(cell) && !setting.parse(std::string(cell)));
}

/// The column that holds a setting, or null.
Column*
ColumnOf(Table& table, const std::string& name)
{
    if (table.matcher.Mapped(name))
    {
        return table.Find(name);
    }
    Column* found = nullptr;
    const std::string letters = LettersOf(name);
    for (Column& column : table.columns)
    {
        if (column.isKnown && column.usedAs.empty() && column.hasValues &&
            LettersOf(column.title) == letters)
        {
            Require(!found, table.file.path, ", column ", name, ": is there twice: keep one");
            found = &column;
        }
    }
    return found;
}

/// Whether a column is to be read as its setting. If not, this warns or raises an error.
bool
Accept(const Table& table,
       const Column& column,
       const Option& setting,
       Scope scope,
       MtcInputReport& report)
{
    const std::string ignore = table.Flag(setting.name + "=");
    const bool isCertain = !IsOrdinaryWord(setting.name) || table.matcher.Mapped(setting.name);
    if (const Scope own = ScopeOf(setting.name);
        own != scope && !(scope == Scope::Ue && setting.name == "CePucchOffset"))
    {
        const std::string remedy = own == Scope::Network ? Text("give it as --", setting.name)
                                   : own == Scope::Cell  ? "move it to the file of sites"
                                                         : "move it to the file of devices";
        const std::string message = Text(DescribeScope(setting.name),
                                         ": ",
                                         remedy,
                                         ", or leave the column out with ",
                                         ignore);
        Require(!isCertain, table.file.path, ", column ", column.title, ": ", message);
        report.warnings.push_back(Text(table.file.path,
                                       ": column ",
                                       Quoted(column.title),
                                       " is ignored, since ",
                                       message));
        return false;
    }

    bool hasValidValue = isCertain;
    for (size_t row = 0; row < table.Rows() && !hasValidValue; ++row)
    {
        hasValidValue = ValueOf(setting, std::string(column.At(row))).has_value();
    }
    if (!hasValidValue)
    {
        report.warnings.push_back(Text(table.file.path,
                                       ": column ",
                                       Quoted(column.title),
                                       " is ignored, since it has no value of the setting ",
                                       setting.name,
                                       ": use ",
                                       setting.accepts,
                                       ", or leave the column out with ",
                                       ignore));
    }
    return hasValidValue;
}

void
WarnOfMisspeltSettings(const Table& table, Scope scope, MtcInputReport& report)
{
    for (const Column& column : table.columns)
    {
        const auto isAlmost = [&](const std::string& name) {
            const bool mayBeMeant =
                scope == Scope::Ue ? AppliesTo(name, true) : ScopeOf(name) == scope;
            return mayBeMeant && !IsOrdinaryWord(name) && !table.matcher.Mapped(name) &&
                   FieldMatcher::IsAlmost({name}, column.title);
        };
        const bool isIgnored = column.usedAs.empty() && !column.isKnown;
        const auto name = isIgnored
                              ? std::find_if(SettingNames().begin(), SettingNames().end(), isAlmost)
                              : SettingNames().end();
        if (name != SettingNames().end())
        {
            report.warnings.push_back(Text(table.file.path,
                                           ": column ",
                                           Quoted(column.title),
                                           " is ignored, but looks like the setting ",
                                           *name,
                                           ": use ",
                                           table.Flag(*name + "=" + column.title),
                                           " if it is that, and ",
                                           table.Flag(*name + "="),
                                           " if not"));
        }
    }
}

} // namespace

const Option*
SettingTitled(const std::string& title)
{
    static const std::map<std::string, const Option*> byLetters = [] {
        std::map<std::string, const Option*> all;
        for (const std::string& name : SettingNames())
        {
            all[LettersOf(name)] = FindSetting(name);
        }
        return all;
    }();
    const auto found = byLetters.find(LettersOf(title));
    return found == byLetters.end() ? nullptr : found->second;
}

std::vector<RowSettings>
ReadSettingColumns(Table& table, Scope scope, MtcInputReport& report)
{
    std::vector<std::pair<const Column*, const Option*>> columns;
    for (const std::string& name : SettingNames())
    {
        if (Column* column = ColumnOf(table, name);
            column && Accept(table, *column, *FindSetting(name), scope, report))
        {
            column->usedAs = name;
            columns.emplace_back(column, FindSetting(name));
        }
    }
    WarnOfMisspeltSettings(table, scope, report);

    std::vector<RowSettings> rows(columns.empty() ? 0 : table.Rows());
    std::map<std::vector<std::string_view>, RowSettings> known;
    std::vector<std::string_view> cells(columns.size());
    for (size_t row = 0; row < rows.size(); ++row)
    {
        std::transform(columns.begin(), columns.end(), cells.begin(), [row](const auto& column) {
            return column.first->At(row);
        });
        const auto [entry, isNew] = known.try_emplace(cells);
        Given given;
        for (size_t i = 0; isNew && i < columns.size(); ++i)
        {
            const auto [column, setting] = columns[i];
            if (IsBlank(*setting, cells[i]))
            {
                continue;
            }
            const std::optional<std::string> value = ValueOf(*setting, std::string(cells[i]));
            if (!value)
            {
                table.Refuse(*column, row, Text("is not valid: use ", setting->accepts));
            }
            given[setting->name] = *value;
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

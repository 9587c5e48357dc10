// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-reader.h"

#include "mtc-csv.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-profile-defaults.h"

namespace ns3::mtc
{

namespace
{

/// Splits a cell such as "20 dBm". A cell that does not end in a unit is returned whole.
std::pair<std::string, const SettingUnit*>
SplitOffUnit(std::string_view cell)
{
    const size_t end = cell.find_last_of("0123456789") + 1;
    std::string_view rest = Trimmed(cell.substr(end));
    for (std::string_view space : {"\u00A0", "\u202F"})
    {
        rest.remove_prefix(rest.substr(0, space.size()) == space ? space.size() : 0);
    }
    const SettingUnit* unit = end > 0 && !rest.empty() ? FindUnit(rest) : nullptr;
    return {std::string(unit ? cell.substr(0, end) : cell), unit};
}

/**
 * Some values pass the parser of their setting, although the checks of a cell refuse them in every
 * network. This returns the end of that error message, or an empty string.
 */
std::string
ComplaintOfChecks(const std::string& name, const std::string& value)
{
    if (name != "CeLevelLoss" && name != "Preambles" && name != "Sib1Repetitions" &&
        name != "PagingCycle" && name != "UpdatePeriod")
    {
        return "";
    }
    const ThrowErrors errors;
    try
    {
        const CellRules rules(SettingsUnder(Profile::Rel13, {{"Strict", "false"}, {name, value}}));
        return "";
    }
    catch (const Error& error)
    {
        const std::string message = error.what();
        const std::string subject = Text(name, '=', value, ' ');
        return message.rfind(subject, 0) == 0 ? message.substr(subject.size()) : "";
    }
}

} // namespace

SettingReader::SettingReader(const Table& table,
                             const Column& tableColumn,
                             const Option& columnSetting,
                             const SettingUnit* unit)
    : column(tableColumn),
      setting(columnSetting),
      m_table(table),
      m_unit(unit)
{
    for (size_t row = 0; row < table.Rows() && !m_mark; ++row)
    {
        if (column.At(row).find_first_of(".,") != std::string_view::npos)
        {
            const SpelledNumber number(SplitOffUnit(column.At(row)).first);
            if (number.withPoint.has_value() != number.withComma.has_value())
            {
                m_mark = number.withPoint ? '.' : ',';
            }
        }
    }
}

std::string
SettingReader::Parse(const std::string& text) const
{
    return setting.parse(text) ? setting.format() : "";
}

std::string
SettingReader::Complaint(const std::string& text, const SettingUnit* unit) const
{
    const SettingUnit* own = UnitOf(setting);
    if (unit && unit != own)
    {
        // The advice on a time has its units already.
        return Text("is not valid in ",
                    unit->Name(),
                    ": it must come to ",
                    setting.accepts,
                    own == FindUnit("s") ? "" : Text(" (", own->Name(), ")"));
    }
    const std::string advice = setting.advise ? setting.advise(text) : "";
    return "is not valid: use " + (advice.empty() ? setting.accepts : advice);
}

SettingReader::Reading
SettingReader::ReadNumber(const std::string& text, const SettingUnit* unit) const
{
    const auto valueOf = [&](std::optional<double> number) {
        return !number ? ""
                       : Parse(unit && unit != UnitOf(setting) ? ConvertFor(setting, *number, *unit)
                                                               : FormatReal(*number));
    };
    const SpelledNumber number(text);
    const bool isInDoubt = number.withPoint && number.withComma;
    const std::string withPoint = isInDoubt && m_mark == ',' ? "" : valueOf(number.withPoint);
    const std::string withComma = isInDoubt && m_mark == '.' ? "" : valueOf(number.withComma);
    if (!withPoint.empty() && !withComma.empty() && withPoint != withComma &&
        (m_table.delimiter == ';' || text.find(',') != text.npos))
    {
        return {"",
                "may have a decimal mark or thousands: write it without grouping, and with 1, 2 or "
                "4 decimals"};
    }
    return {withPoint.empty() ? withComma : withPoint, ""};
}

SettingReader::Reading
SettingReader::Read(size_t row) const
{
    const std::string cell(column.At(row));
    // Some settings have a value None, which elsewhere marks a missing number.
    if (cell == BY_PROFILE || (IsMissing(cell) && !setting.parse(cell)))
    {
        return {};
    }
    const auto [text, ownUnit] = SplitOffUnit(cell);
    if (ownUnit && !Fits(*ownUnit, setting))
    {
        return {"", DescribeMisfit(*ownUnit, setting)};
    }
    const SettingUnit* unit = ownUnit ? ownUnit : m_unit;
    const bool isConverted = unit && unit != UnitOf(setting);

    // Words and lists are taken as they are. A point or a comma in a number needs more care.
    Reading reading;
    const SpelledNumber number(text);
    const bool isNumber = number.withPoint || number.withComma;
    const bool hasDigits = text.find_first_of("0123456789") != text.npos;
    if (!hasDigits || (!isConverted && !(isNumber && text.find('.') != text.npos)))
    {
        reading.value = Parse(text);
    }
    if (reading.value.empty() && isNumber)
    {
        reading = ReadNumber(text, unit);
    }
    else if (reading.value.empty() && isConverted && text.find('/') != text.npos)
    {
        // There is one value for each CE level.
        reading.value = Parse(Join(Split(text, '/'), "/", [&](const std::string& part) {
            const std::optional<double> one = ParseReal(part, 0, 1e300);
            return one ? ConvertFor(setting, *one, *unit) : part;
        }));
    }
    if (reading.value.empty() && reading.complaint.empty())
    {
        reading.complaint = Complaint(text, unit);
    }
    return reading;
}

const std::string&
SettingReader::ValueAt(size_t row)
{
    const auto [entry, isNew] = m_values.try_emplace(column.At(row));
    if (isNew)
    {
        Reading reading = Read(row);
        if (!reading.value.empty())
        {
            reading.complaint = ComplaintOfChecks(setting.name, reading.value);
        }
        if (!reading.complaint.empty())
        {
            m_table.Refuse(column, row, reading.complaint);
        }
        entry->second = std::move(reading.value);
    }
    return entry->second;
}

} // namespace ns3::mtc

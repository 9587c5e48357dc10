// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-options.h"

#include "mtc-error.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <strings.h>

namespace ns3::mtc
{

namespace
{

template <typename Number>
std::optional<Number>
ParseNumber(const std::string& text, Number min, Number max)
{
    const bool plus = text.size() > 1 && text[0] == '+' && text[1] != '-';
    const char* end = text.data() + text.size();
    Number value{};
    const auto result = std::from_chars(text.data() + plus, end, value);
    if (result.ec == std::errc() && result.ptr == end && value >= min && value <= max)
    {
        return value;
    }
    return {};
}

/// Joins words as "a, b or c".
std::string
Alternatives(std::vector<std::string> words)
{
    const std::string last = words.back();
    words.pop_back();
    return Join(words, ", ", Text<std::string>) + (words.empty() ? "" : " or ") + last;
}

/// Half, twice and four times `value`, or some small numbers if `value` is 0 or AUTO.
std::vector<std::string>
NumbersNear(int64_t value, int64_t min, int64_t max, const char* unit = "")
{
    std::vector<std::string> texts;
    for (int64_t number :
         value > 0 ? std::set{value / 2, 2 * value, 4 * value} : std::set<int64_t>{1, 3, 8, 40})
    {
        texts.push_back(Text(std::clamp(number, min, max), unit));
    }
    texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
    return texts;
}

} // namespace

bool
IsWord(const std::string& text, const std::string& word)
{
    return text.size() == word.size() && strcasecmp(text.c_str(), word.c_str()) == 0;
}

std::optional<int64_t>
ParseInteger(const std::string& text, int64_t min, int64_t max)
{
    if (text.find_first_of("eE") != text.npos)
    {
        // A double represents every integer up to 2^53 exactly.
        const auto real =
            ParseNumber(text, std::max(double(min), -0x1p53), std::min(double(max), 0x1p53));
        return real && *real == std::floor(*real) ? std::optional(int64_t(*real)) : std::nullopt;
    }
    return ParseNumber(text, min, max);
}

std::optional<double>
ParseReal(const std::string& text, double min, double max)
{
    return ParseNumber(text, min, max);
}

std::optional<double>
ParseQuantity(const std::string& text,
              const std::vector<std::pair<std::string, double>>& units,
              double max)
{
    const size_t unitAt = text.find_last_of("0123456789.") + 1;
    const std::string unit = text.substr(unitAt);
    const auto found =
        std::find_if(units.begin(), units.end(), [&](const auto& u) { return u.first == unit; });
    const double scale = found == units.end() ? 1 : found->second;
    const auto number = ParseReal(text.substr(0, unitAt), 0, max / scale);
    return number && (unit.empty() || found != units.end()) ? std::optional(*number * scale)
                                                            : std::nullopt;
}

std::optional<double>
ParseSeconds(const std::string& text)
{
    return ParseQuantity(text,
                         {{"ns", 1e-9},
                          {"us", 1e-6},
                          {"ms", 1e-3},
                          {"s", 1},
                          {"min", 60},
                          {"h", 3600},
                          {"d", 86400},
                          {"y", YEAR_S}},
                         10 * YEAR_S);
}

std::string
FormatReal(double value)
{
    char digits[400]; // Holds the longest double in fixed notation.
    return {digits, std::to_chars(digits, std::end(digits), value, std::chars_format::fixed).ptr};
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> parts(1);
    for (char c : text)
    {
        if (c == separator)
        {
            parts.emplace_back();
        }
        else
        {
            parts.back() += c;
        }
    }
    return parts;
}

std::string
Option::Complaint(const std::string& spelt, const std::string& text) const
{
    const std::string advice = advise ? advise(text) : "";
    return Text(spelt, "=", text, " is not valid: use ", advice.empty() ? accepts : advice);
}

void
Option::Set(const std::string& text) const
{
    if (!parse(text))
    {
        Raise(Complaint(name, text));
    }
}

void
Options::Try(const char* values)
{
    m_options.back().samples = [values] { return Split(values, ' '); };
}

void
Options::Advise(std::function<std::string(const std::string&)> advise)
{
    m_options.back().advise = std::move(advise);
}

void
Options::Translate(std::function<std::string(const std::string&)> translate)
{
    m_options.back().parse = [translate, parse = m_options.back().parse](Name text) {
        return parse(translate(text));
    };
}

void
Options::RecordNamesIn(std::set<std::string>& names)
{
    for (Option& option : m_options)
    {
        option.parse = [&names, name = option.name, parse = option.parse](Name text) {
            names.insert(name);
            return parse(text);
        };
    }
}

void
Options::Group(Name title)
{
    m_group = title;
}

void
Options::Add(Name name,
             Name help,
             Name accepts,
             std::function<bool(const std::string&)> parse,
             std::function<std::string()> format)
{
    m_options.push_back({m_group, name, help, accepts, std::move(parse), std::move(format)});
}

void
Options::Integer(Name name, int& value, int min, int max, Name help)
{
    Add(
        name,
        help,
        Text("a whole number from ", min, " to ", max),
        [=, &value](Name text) { return Store(value, ParseInteger(text, min, max)); },
        [&value] { return std::to_string(value); });
    m_options.back().samples = [=, &value] { return NumbersNear(value, min, max); };
}

void
Options::IntegerOr(Name word, Name name, int& value, int min, int max, Name help)
{
    Add(
        name,
        help,
        Text(word, " or a whole number from ", min, " to ", max),
        [=, &value](Name text) {
            return Store(value,
                         IsWord(text, word) ? std::optional<int64_t>(AUTO)
                                            : ParseInteger(text, min, max));
        },
        [=, &value] { return value == AUTO ? word : std::to_string(value); });
    m_options.back().samples = [=, &value] {
        std::vector<std::string> texts = NumbersNear(value, min, max);
        texts.push_back(word);
        return texts;
    };
}

void
Options::OneOf(Name name, int& value, const std::vector<int>& allowed, Name help)
{
    Words(
        name,
        Split(Join(allowed, ",", Text<int>), ','),
        help,
        [=, &value](size_t index) { value = allowed[index]; },
        [=, &value] { return std::find(allowed.begin(), allowed.end(), value) - allowed.begin(); });
}

void
Options::Real(Name name, double& value, double min, double max, Name help)
{
    Add(
        name,
        help,
        Text("a number from ", FormatReal(min), " to ", FormatReal(max)),
        [=, &value](Name text) { return Store(value, ParseReal(text, min, max)); },
        [&value] { return FormatReal(value); });
    m_options.back().samples = [=, &value] {
        const double step = (max - min) / 10;
        return std::vector{Text(std::max(value - step, min)), Text(std::min(value + step, max))};
    };
}

void
Options::Duration(Name name, int64_t& value, int64_t min, int64_t max, Name help)
{
    const auto format = [](int64_t milliseconds) {
        return FormatReal(double(milliseconds) / 1000) + "s";
    };
    Add(
        name,
        help,
        Text("whole milliseconds from ",
             format(min),
             " to ",
             format(max),
             ", with a unit such as ms, s, min or h"),
        [=, &value](Name text) {
            const double milliseconds = 1000 * ParseSeconds(text).value_or(-1);
            value = std::llround(milliseconds);
            return value >= min && value <= max && std::abs(milliseconds - double(value)) < 1e-4;
        },
        [=, &value] { return format(value); });
    m_options.back().samples = [=, &value] { return NumbersNear(value, min, max, "ms"); };
}

void
Options::DurationOrAuto(Name name, int64_t& value, int64_t min, int64_t max, Name help)
{
    Duration(name, value, min, max, help);
    Option& option = m_options.back();
    option.accepts = "auto or " + option.accepts;
    option.parse = [parse = option.parse, &value](Name text) {
        value = AUTO;
        return IsWord(text, "auto") || parse(text);
    };
    option.format = [format = option.format, &value] { return value == AUTO ? "auto" : format(); };
}

void
Options::Reals(Name name, std::vector<double>& values, double min, double max, Name help)
{
    const auto parseOne = [=](Name text) { return ParseReal(text, min, max); };
    Add(
        name,
        help,
        Text("numbers from ", min, " to ", max, " parted by commas"),
        [=, &values](Name text) {
            return Store(values,
                         IsWord(text, "None") ? std::vector<double>()
                                              : ParseList<double>(text, ',', parseOne));
        },
        [&values] { return values.empty() ? "None" : Join(values, ",", FormatReal); });
}

void
Options::Boolean(Name name, bool& value, Name help)
{
    Add(
        name,
        help,
        "true or false",
        [&value](Name text) {
            value = IsWord(text, "true") || text == "1";
            return value || IsWord(text, "false") || text == "0";
        },
        [&value] { return value ? "true" : "false"; });
    Try("true false");
    m_options.back().isChoice = true;
}

void
Options::String(Name name, std::string& value, Name help)
{
    Add(
        name,
        help,
        "any text",
        [&value](Name text) {
            value = text;
            return true;
        },
        [&value] { return value; });
}

void
Options::Words(Name name,
               const std::vector<std::string>& words,
               Name help,
               std::function<void(size_t)> set,
               std::function<size_t()> get)
{
    Add(
        name,
        help,
        Alternatives(words),
        [=](Name text) {
            const auto found = std::find_if(words.begin(), words.end(), [&](Name word) {
                return IsWord(text, word);
            });
            if (found != words.end())
            {
                set(found - words.begin());
            }
            return found != words.end();
        },
        [=] { return words.at(get()); });
    m_options.back().samples = [words] { return words; };
    m_options.back().isChoice = true;
}

const Option*
Options::Find(Name name) const
{
    const auto found = std::find_if(m_options.begin(), m_options.end(), [&](const Option& option) {
        return option.name == name;
    });
    return found == m_options.end() ? nullptr : &*found;
}

Parameters
Options::Values() const
{
    Parameters values;
    for (const auto& option : m_options)
    {
        values.emplace_back(option.name, option.format());
    }
    return values;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OPTIONS_H
#define MTC_OPTIONS_H

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace ns3::mtc
{

/// The value of a whole-number setting that is left to be worked out; written `auto`.
constexpr int AUTO = -1;
constexpr double YEAR_S = 365 * 86400.0;

/// Names with their values, as flags would take them.
using Parameters = std::vector<std::pair<std::string, std::string>>;

/// Whether `text` is `word`, in upper or lower case.
bool IsWord(const std::string& text, const std::string& word);
/// A whole number, which may be written as 1e4.
std::optional<int64_t> ParseInteger(const std::string& text, int64_t min, int64_t max);
std::optional<double> ParseReal(const std::string& text, double min, double max);
/// Reads a number with one of `units`, or with none, as a multiple of the base unit.
std::optional<double> ParseQuantity(const std::string& text,
                                    const std::vector<std::pair<std::string, double>>& units,
                                    double max);
/// A time such as `2h` in seconds, from 0 to 10 years. A bare number is in seconds.
std::optional<double> ParseSeconds(const std::string& text);
/// The shortest text that reads back as the same number.
std::string FormatReal(double value);
std::vector<std::string> Split(const std::string& text, char separator);

template <typename Items, typename Format>
std::string
Join(const Items& items, const std::string& separator, Format format)
{
    std::string text;
    bool first = true;
    for (const auto& item : items)
    {
        text += (std::exchange(first, false) ? "" : separator) + format(item);
    }
    return text;
}

/// One named variable, read and written as text.
struct Option
{
    std::string group;
    std::string name;
    std::string help;
    std::string accepts; ///< Completes the sentence "use ..."
    std::function<bool(const std::string&)> parse;
    std::function<std::string()> format;
    /// For a bad value, what to use in the place of `accepts`. It may be null, or return nothing.
    std::function<std::string(const std::string&)> advise{};

    /// Values for tests to try: all the words of a choice, or some numbers round the present one.
    std::function<std::vector<std::string>()> samples{};
    bool isChoice{false};

    /// The error for a bad value, with the option's name as the user spelt it.
    std::string Complaint(const std::string& spelt, const std::string& text) const;
    /// Raises an error that names the option, the value and what would work if `text` is bad.
    void Set(const std::string& text) const;
};

/**
 * A table of options bound to variables, which must outlive it. Attributes, flags, help and the
 * `parameters` table all come from such tables, so a setting is declared once.
 */
class Options
{
  public:
    using Name = const std::string&;

    /// Starts the group that the next options belong to.
    void Group(Name title);

    void Add(Name name,
             Name help,
             Name accepts,
             std::function<bool(const std::string&)> parse,
             std::function<std::string()> format);
    void Integer(Name name, int& value, int min, int max, Name help);
    /// An integer that also takes one word, which stands for AUTO.
    void IntegerOr(Name word, Name name, int& value, int min, int max, Name help);
    void OneOf(Name name, int& value, const std::vector<int>& allowed, Name help);
    void Real(Name name, double& value, double min, double max, Name help);
    /// A time such as `10s`, held in whole milliseconds.
    void Duration(Name name, int64_t& value, int64_t min, int64_t max, Name help);
    /// Numbers parted by commas, or the word `None`.
    void Reals(Name name, std::vector<double>& values, double min, double max, Name help);
    void Boolean(Name name, bool& value, Name help);
    void String(Name name, std::string& value, Name help);

    /// An enumeration whose values are numbered as `words`.
    template <typename Enum>
    void Choice(Name name, Enum& value, const std::vector<std::string>& words, Name help)
    {
        Words(
            name,
            words,
            help,
            [&value](size_t index) { value = Enum(index); },
            [&value] { return size_t(value); });
    }

    /// Gives the last option Option::samples of its own, parted by blanks.
    void Try(const char* values);
    /// Gives the last option its Option::advise.
    void Advise(std::function<std::string(const std::string&)> advise);
    /// Lets the last option take other spellings, which `translate` turns into its own.
    void Translate(std::function<std::string(const std::string&)> translate);
    /// Makes each option so far put its name into `names` when it is set.
    void RecordNamesIn(std::set<std::string>& names);

    /// Null if there is no such option.
    const Option* Find(Name name) const;
    Parameters Values() const;

    const std::vector<Option>& All() const
    {
        return m_options;
    }

  private:
    void Words(Name name,
               const std::vector<std::string>& words,
               Name help,
               std::function<void(size_t)> set,
               std::function<size_t()> get);

    std::string m_group;
    std::vector<Option> m_options;
};

/// Stores what a parser returned, if anything.
template <typename Target, typename Parsed>
bool
Store(Target& target, const std::optional<Parsed>& parsed)
{
    if (parsed)
    {
        target = Target(*parsed);
    }
    return parsed.has_value();
}

/// Parses every part of a list; empty if any part is bad.
template <typename Item, typename Parse>
std::optional<std::vector<Item>>
ParseList(const std::string& text, char separator, Parse parse)
{
    std::vector<Item> items;
    for (const auto& part : Split(text, separator))
    {
        if (!Store(items.emplace_back(), parse(part)))
        {
            return {};
        }
    }
    return items;
}

} // namespace ns3::mtc

#endif // MTC_OPTIONS_H

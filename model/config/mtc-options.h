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

/// The value of an integer setting that the module chooses by itself; written `auto`.
constexpr int AUTO = -1;
constexpr double YEAR_S = 365 * 86400.0;

/// Pairs of a name and a value, with the value written as on the command line.
using Parameters = std::vector<std::pair<std::string, std::string>>;

/// Whether `text` is `word`, in upper or lower case.
bool IsWord(const std::string& text, const std::string& word);
/// Parses an integer, which may be written as 1e4. Empty if it is malformed or out of range.
std::optional<int64_t> ParseInteger(const std::string& text, int64_t min, int64_t max);
std::optional<double> ParseReal(const std::string& text, double min, double max);
/// Parses a number with one of `units`, or with no unit, and returns it in the base unit.
std::optional<double> ParseQuantity(const std::string& text,
                                    const std::vector<std::pair<std::string, double>>& units,
                                    double max);
/// Parses a time such as `2h` into seconds, from 0 to 10 years. A bare number is in seconds.
std::optional<double> ParseSeconds(const std::string& text);
/// The shortest text that reads back as the same number.
std::string FormatReal(double value);
std::vector<std::string> Split(const std::string& text, char separator);

/// Concatenates `format(item)` of all items, with `separator` between them.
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
    /// Sets the variable from text, and returns false if the text is not valid.
    std::function<bool(const std::string&)> parse;
    std::function<std::string()> format;
    /// Returns advice on one invalid value, which replaces `accepts` in the error message. It may
    /// be null, or return an empty string.
    std::function<std::string(const std::string&)> advise{};

    /// Values for tests to try: all the words of a choice, or some numbers near the current value.
    std::function<std::vector<std::string>()> samples{};
    /// Whether the option takes one of a fixed list of words.
    bool isChoice{false};

    /// The error message for an invalid value, with the option's name as the user spelt it.
    std::string Complaint(const std::string& spelt, const std::string& text) const;
    /// Raises an error that names the option, the value and what would work if `text` is bad.
    void Set(const std::string& text) const;
};

/**
 * A table of options bound to variables, which must outlive it. Attributes, flags, help and the
 * database's `parameters` table all come from such tables, so a setting is declared once.
 */
class Options
{
  public:
    using Name = const std::string&;

    /// Starts the group that the next options belong to.
    void Group(Name title);

    /// Adds an option with a parser and a formatter of its own. See Option for the arguments.
    void Add(Name name,
             Name help,
             Name accepts,
             std::function<bool(const std::string&)> parse,
             std::function<std::string()> format);
    void Integer(Name name, int& value, int min, int max, Name help);
    /// Adds an integer that can also be given as `word`, which stands for AUTO.
    void IntegerOr(Name word, Name name, int& value, int min, int max, Name help);
    /// Adds an integer that must be one of `allowed`.
    void OneOf(Name name, int& value, const std::vector<int>& allowed, Name help);
    void Real(Name name, double& value, double min, double max, Name help);
    /// Adds a time such as `10s`, which is stored in whole milliseconds.
    void Duration(Name name, int64_t& value, int64_t min, int64_t max, Name help);
    /// Adds a time that can also be given as `auto`, which stands for AUTO.
    void DurationOrAuto(Name name, int64_t& value, int64_t min, int64_t max, Name help);
    /// Adds a list of numbers separated by commas. The word `None` is the empty list.
    void Reals(Name name, std::vector<double>& values, double min, double max, Name help);
    void Boolean(Name name, bool& value, Name help);
    void String(Name name, std::string& value, Name help);

    /// Adds an enumeration whose value i is written as `words[i]`.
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

    /// Like the other Choice(), for an enumeration that `set` stores, as it changes other settings
    /// too.
    template <typename Enum, typename Set>
    void Choice(Name name,
                const Enum& value,
                const std::vector<std::string>& words,
                Name help,
                Set set)
    {
        Words(
            name,
            words,
            help,
            [set](size_t index) { set(Enum(index)); },
            [&value] { return size_t(value); });
    }

    /// Sets Option::samples of the option that was added last to `values`, separated by spaces.
    void Try(const char* values);
    /// Sets Option::advise of the option that was added last.
    void Advise(std::function<std::string(const std::string&)> advise);
    /// Lets the option that was added last take other spellings, which `translate` converts.
    void Translate(std::function<std::string(const std::string&)> translate);
    /// Makes every option added so far insert its name into `names` when it is set.
    void RecordNamesIn(std::set<std::string>& names);

    /// Null if there is no such option.
    const Option* Find(Name name) const;
    /// The name and the current value of every option.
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

/// Stores a parser's result in `target` if there is one, and returns whether there was.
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

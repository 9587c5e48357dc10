// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-timestamp.h"

#include <boost/date_time/gregorian/gregorian_types.hpp>
#include <cctype>
#include <strings.h>

namespace ns3::mtc
{

namespace
{

constexpr int64_t SECOND = 1000000000;

/// Consumes a text piece by piece, from left to right.
class Scanner
{
  public:
    explicit Scanner(std::string_view text)
        : m_rest(text)
    {
    }

    bool AtEnd() const
    {
        return m_rest.empty();
    }

    /// Takes `word`, in either case, if it comes next.
    bool Take(std::string_view word)
    {
        const bool found = m_rest.size() >= word.size() &&
                           strncasecmp(m_rest.data(), word.data(), word.size()) == 0;
        m_rest.remove_prefix(found ? word.size() : 0);
        return found;
    }

    /// Takes the next character if it is one of `characters`, and returns it or 0.
    char TakeOneOf(std::string_view characters)
    {
        const char found =
            !AtEnd() && characters.find(m_rest[0]) != characters.npos ? m_rest[0] : '\0';
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    void SkipBlanks()
    {
        while (TakeOneOf(" ") || Take("\u202F"))
        {
        }
    }

    size_t DigitsAhead() const
    {
        size_t count = 0;
        while (count < m_rest.size() && m_rest[count] >= '0' && m_rest[count] <= '9')
        {
            ++count;
        }
        return count;
    }

    /// Takes a number of up to `most` digits. It is -1 if there are none.
    int Number(size_t most)
    {
        const size_t count = std::min(DigitsAhead(), most);
        int value = count == 0 ? -1 : 0;
        for (char digit : m_rest.substr(0, count))
        {
            value = 10 * value + (digit - '0');
        }
        m_rest.remove_prefix(count);
        return value;
    }

    /// Takes an English month, in full or short. It is -1 if there is none.
    int MonthName()
    {
        int month = 0;
        for (std::string_view name : {"January",
                                      "February",
                                      "March",
                                      "April",
                                      "May",
                                      "June",
                                      "July",
                                      "August",
                                      "September",
                                      "October",
                                      "November",
                                      "December"})
        {
            if (++month; Take(name) || Take(name.substr(0, 3)))
            {
                return month;
            }
        }
        return -1;
    }

  private:
    std::string_view m_rest;
};

std::optional<int64_t>
DaysSince1970(int year, int month, int day)
{
    using Calendar = boost::gregorian::gregorian_calendar;
    // Nanoseconds since 1970 fit into 64 bits for these years.
    if (year < 1900 || year > 2180 || month < 1 || month > 12 || day < 1 ||
        day > Calendar::end_of_month_day(year, month))
    {
        return {};
    }
    return (boost::gregorian::date(year, month, day) - boost::gregorian::date(1970, 1, 1)).days();
}

int
TakeYear(Scanner& text)
{
    const size_t digits = text.DigitsAhead();
    const int year = text.Number(4);
    return digits == 2 ? year + (year < 70 ? 2000 : 1900) : year;
}

/// Consumes a date, and returns false if the text does not continue with one.
bool
TakeDate(Scanner& text, Timestamp& stamp)
{
    const auto settle = [&](int year, int month, int day) {
        stamp.days.fill(DaysSince1970(year, month, day));
        return stamp.HasDate();
    };
    const size_t digits = text.DigitsAhead();
    if (digits == 0) // Jan 5, 2024
    {
        const int month = text.MonthName();
        text.SkipBlanks();
        const int day = text.Number(2);
        text.Take(",");
        text.SkipBlanks();
        return settle(TakeYear(text), month, day);
    }
    const int first = text.Number(4);
    const char separator = text.TakeOneOf("-/. ");
    if (!separator && digits != 8 && digits != 12 && digits != 14)
    {
        return false;
    }
    const bool hasName = text.DigitsAhead() == 0;
    const int second = hasName ? text.MonthName() : text.Number(2);
    text.TakeOneOf({&separator, 1});
    if (digits >= 4)
    {
        return settle(first, second, text.Number(2));
    }
    const bool isShort = text.DigitsAhead() == 2;
    const int year = TakeYear(text);
    settle(year, second, first);
    if (!hasName && separator != '.')
    {
        stamp.days[1] = DaysSince1970(year, first, second);
        stamp.days[2] =
            isShort && digits == 2 ? DaysSince1970(2000 + first, second, year % 100) : std::nullopt;
    }
    return stamp.HasDate();
}

/// Consumes a time of day, and returns false if the text does not continue with one. The colons may
/// be left out only after a date.
bool
TakeTime(Scanner& text, Timestamp& stamp)
{
    const bool isBasic = stamp.HasDate() && text.DigitsAhead() >= 4;
    int hour = text.Number(2);
    const int minute = isBasic || text.Take(":") ? text.Number(2) : -1;
    const bool hasSeconds = isBasic ? text.DigitsAhead() > 0 : text.Take(":");
    const int second = hasSeconds ? text.Number(2) : 0;
    if (hasSeconds && text.TakeOneOf(".,"))
    {
        for (int64_t unit = SECOND / 10; text.DigitsAhead() > 0; unit /= 10)
        {
            stamp.nanoseconds += unit * text.Number(1);
        }
    }
    text.SkipBlanks();
    if (const bool isPm = text.Take("pm"); isPm || text.Take("am"))
    {
        hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (isPm ? 12 : 0);
    }
    stamp.nanoseconds += ((hour * 60 + minute) * 60 + second) * SECOND;
    stamp.hasTime = true;
    const bool isEndOfDay = hour == 24 && minute == 0 && second == 0;
    return hour >= 0 && (hour < 24 || isEndOfDay) && minute >= 0 && minute < 60 && second >= 0 &&
           second <= 60;
}

/// Consumes a time zone if there is one, and returns false if its offset is malformed.
bool
TakeZone(Scanner& text, Timestamp& stamp)
{
    text.SkipBlanks();
    // Only differences between times are used, so an abbreviation that two zones share does no
    // harm.
    constexpr std::pair<std::string_view, int> ZONES[] = {
        {"Z", 0},    {"UTC", 0},   {"GMT", 0},   {"BST", 1},  {"WET", 0},  {"WEST", 1},
        {"CET", 1},  {"CEST", 2},  {"EET", 2},   {"EEST", 3}, {"MSK", 3},  {"JST", 9},
        {"KST", 9},  {"AEST", 10}, {"AEDT", 11}, {"EST", -5}, {"EDT", -4}, {"CST", -6},
        {"CDT", -5}, {"MST", -7},  {"MDT", -6},  {"PST", -8}, {"PDT", -7}};
    for (const auto& [name, hours] : ZONES)
    {
        if (!stamp.hasZone && text.Take(name))
        {
            stamp.hasZone = true;
            stamp.nanoseconds -= SECOND * 3600 * hours;
        }
    }
    const char sign = text.TakeOneOf("+-");
    if (!sign)
    {
        return true;
    }
    const int hours = text.Number(2);
    const int minutes = text.Take(":") || text.DigitsAhead() > 0 ? text.Number(2) : 0;
    stamp.nanoseconds -= (sign == '-' ? -1 : 1) * (hours * 60 + minutes) * 60 * SECOND;
    stamp.hasZone = true;
    text.Take(" UTC");
    return hours >= 0 && hours <= 14 && minutes >= 0 && minutes < 60;
}

} // namespace

std::optional<Timestamp>
ReadTimestamp(std::string_view cell)
{
    Timestamp stamp;
    Scanner text(cell);
    if (cell.find(':') > 2)
    {
        if (!TakeDate(text, stamp))
        {
            return {};
        }
        if (text.AtEnd())
        {
            return stamp;
        }
        text.TakeOneOf("Tt_,:");
        text.SkipBlanks();
    }
    return TakeTime(text, stamp) && TakeZone(text, stamp) && text.AtEnd() ? std::optional(stamp)
                                                                          : std::nullopt;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ERROR_H
#define MTC_ERROR_H

#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace ns3::mtc
{

/// Bad input or a failed write. The message is one line that names the cause.
struct Error : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/// While one of these exists, an error is thrown as Error; otherwise it is ns-3's fatal error.
class ThrowErrors
{
  public:
    ThrowErrors();
    ~ThrowErrors();
    ThrowErrors(const ThrowErrors&) = delete;
    ThrowErrors& operator=(const ThrowErrors&) = delete;
};

/// Throws Error while a ThrowErrors exists, and otherwise ends the program with a fatal error.
[[noreturn]] void Raise(std::string message);

/// Makes the user's text safe to print on one line: control characters, such as line breaks and
/// terminal escapes, become question marks.
std::string OneLine(std::string text);

/// Writes one line to standard error, about input that is accepted but is probably not as meant.
void Warn(const std::string& message);

/// While one of these exists, warnings are added to its `messages` and are not printed.
class CollectWarnings
{
  public:
    CollectWarnings();
    ~CollectWarnings();
    CollectWarnings(const CollectWarnings&) = delete;
    CollectWarnings& operator=(const CollectWarnings&) = delete;

    std::vector<std::string> messages;

  private:
    CollectWarnings* m_outer;
};

/// Whether a stream prints a value of this type as a whole number, and not as a character.
template <typename Part>
constexpr bool IS_WHOLE_NUMBER = std::numeric_limits<std::decay_t<Part>>::is_integer&&
                                     std::numeric_limits<std::decay_t<Part>>::digits > 8;

template <typename Part>
void
AppendPlain(std::string& text, const Part& part)
{
    if constexpr (IS_WHOLE_NUMBER<Part>)
    {
        text += std::to_string(part);
    }
    else
    {
        text += part;
    }
}

/// Concatenates `parts` with operator<<.
template <typename... Parts>
std::string
Text(const Parts&... parts)
{
    // Making a stream takes far longer than joining a few words and whole numbers.
    if constexpr (((IS_WHOLE_NUMBER<Parts> || std::is_same_v<Parts, char> ||
                    std::is_convertible_v<const Parts&, std::string_view>)&&...))
    {
        std::string text;
        (AppendPlain(text, parts), ...);
        return text;
    }
    else
    {
        std::ostringstream text;
        (text << ... << parts);
        return text.str();
    }
}

/// Raises an error made of `parts` unless `condition` holds.
template <typename... Parts>
void
Require(bool condition, const Parts&... parts)
{
    if (!condition)
    {
        Raise(Text(parts...));
    }
}

} // namespace ns3::mtc

#endif // MTC_ERROR_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FIELDS_H
#define MTC_FIELDS_H

#include "mtc-input-file.h"

#include <map>
#include <optional>
#include <string_view>

namespace ns3::mtc
{

/// A value that a column of an input file may hold, such as the latitude.
struct Field
{
    std::string name;
    /// The field's other usual titles, separated by spaces and normalised as by LettersOf().
    /// Earlier titles are preferred.
    std::string titles{};
    /// If no such title is found, a title that contains one of these words matches, as "Site
    /// latitude" does.
    std::string words{};
    bool isNumber{false};
    bool marksHeader{true}; ///< Whether its titles help to tell the header from other lines
};

/// The usual titles of a device's name besides `name`, in lists of devices and in traces alike.
constexpr const char* DEVICE_TITLES = "device devicename deviceid devid deveui devaddr meter "
                                      "meterid sensor sensorid node nodeid mote moteid "
                                      "ue ueid imei imsi serial serialnumber id featureid objectid";

/// The flags, fields and limits of one kind of file: devices, sites or packets.
struct FileKind
{
    std::string columnsFlag;
    std::string crsFlag;
    std::vector<Field> fields;
    size_t maxRows;
    bool takesSettings{false}; ///< Whether a column may have the name of a setting
};

/// The letters and digits of a title, in lower case.
std::string LettersOf(std::string_view title);

/// The user's text in quotes, shortened if it is long.
std::string Quoted(std::string_view text);

/// Whether a title contains one of `words`, which are in lower case and separated by spaces.
bool HasWord(const std::string& title, const std::string& words);

/// Matches column titles to fields: as the user has mapped them, or else by their usual titles.
class FieldMatcher
{
  public:
    /// The results of Rank() for a match by a single word and for no match. Lower ranks are better.
    static constexpr int BY_WORD = 1000;
    static constexpr int NO_MATCH = 1001;

    /// A row is read if its cell under `title` is `value`, or lies in a range such as `1..5`.
    struct Condition
    {
        std::string title;
        std::string value;
    };

    FieldMatcher(const FileKind& kind, const MtcInputFile& file);

    /// How well a title matches a field. The field's name has rank 0, and its usual titles follow.
    static int Rank(const Field& field, const std::string& title);
    /// Whether the user's text `wanted` refers to the column with this title and number (from 1).
    static bool Means(const std::string& wanted, const std::string& title, size_t number);
    /// Whether a title looks like the field's name misspelt, or with another unit.
    static bool IsAlmost(const Field& field, const std::string& title);

    const Field& FieldNamed(const std::string& name) const;
    /// The title that the user gave for a field. It is empty if the field is to be ignored.
    std::optional<std::string> Mapped(const std::string& field) const;
    /// Whether the user named this column for any field or condition.
    bool IsNamed(const std::string& title, size_t number) const;
    /// Returns 2 for a title that is usual or that the user named, 1 for one that contains a known
    /// word, and otherwise 0.
    int Score(const std::string& title) const;
    /// Whether a title matches any field.
    bool MatchesAny(const std::string& title) const;

    const std::map<std::string, std::string>& GetMapping() const
    {
        return m_mapping;
    }

    const std::vector<Condition>& GetConditions() const
    {
        return m_conditions;
    }

    const FileKind& GetKind() const
    {
        return m_kind;
    }

  private:
    const FileKind& m_kind;
    std::map<std::string, std::string> m_mapping;
    std::vector<Condition> m_conditions;
};

} // namespace ns3::mtc

#endif // MTC_FIELDS_H

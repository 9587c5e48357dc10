// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-fields.h"

#include "mtc-csv.h"
#include "mtc-setting-columns.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

bool
IsLetterOrDigit(unsigned char c)
{
    return std::isalnum(c) || c >= 0x80;
}

/// The words of a title in lower case: "gpsLat (deg)" has gps, lat and deg.
std::vector<std::string>
WordsOf(const std::string& title)
{
    std::vector<std::string> words(1);
    unsigned char last = 0;
    for (unsigned char c : title)
    {
        if (!IsLetterOrDigit(c) || (std::islower(last) && std::isupper(c)))
        {
            words.emplace_back();
        }
        words.back() += LettersOf(std::string(1, char(c)));
        last = c;
    }
    return words;
}

/// The offset of `word` in a list that is separated by spaces, or npos.
size_t
PlaceIn(const std::string& list, const std::string& word)
{
    return word.empty() ? list.npos : (' ' + list + ' ').find(' ' + word + ' ');
}

/// The Levenshtein distance: the fewest insertions, deletions and changes that turn `a` into `b`.
size_t
EditDistance(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (char letter : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b.size(); ++j)
        {
            const size_t changed = diagonal + (letter != b[j - 1]);
            diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, changed}));
        }
    }
    return row.back();
}

/// Reads `a=1,b=2`. A comma that is not followed by another pair belongs to the value.
Parameters
ParsePairs(const std::string& text, const std::string& complaint)
{
    Parameters pairs;
    for (const std::string& part : Split(text, ','))
    {
        if (const size_t equals = part.find('='); equals != part.npos)
        {
            pairs.emplace_back(Trimmed(part.substr(0, equals)), part.substr(equals + 1));
        }
        else if (!part.empty())
        {
            Require(!pairs.empty(), complaint);
            pairs.back().second += ',' + part;
        }
    }
    for (auto& pair : pairs)
    {
        pair.second = std::string(Trimmed(pair.second));
    }
    return pairs;
}

} // namespace

std::string
LettersOf(std::string_view title)
{
    std::string kept;
    for (unsigned char c : title)
    {
        if (IsLetterOrDigit(c))
        {
            kept += char(std::tolower(c));
        }
    }
    return kept;
}

std::string
Quoted(std::string_view text)
{
    size_t end = std::min<size_t>(text.size(), 40);
    while (end < text.size() && uint8_t(text[end]) >> 6 == 2)
    {
        ++end; // Do not cut a UTF-8 character in two
    }
    return Text('"', text.substr(0, end), end < text.size() ? "..." : "", '"');
}

bool
HasWord(const std::string& title, const std::string& words)
{
    const std::vector<std::string> own =
        words.empty() ? std::vector<std::string>() : WordsOf(title);
    return std::any_of(own.begin(), own.end(), [&](const std::string& word) {
        return PlaceIn(words, word) != word.npos;
    });
}

FieldMatcher::FieldMatcher(const FileKind& kind, const MtcInputFile& file)
    : m_kind(kind)
{
    const std::string complaint =
        Text(kind.columnsFlag,
             "=",
             file.columns,
             " is not valid: use field=title, parted by commas, with each of these fields at most "
             "once: ",
             Join(kind.fields, ", ", [](const Field& field) { return field.name; }));
    for (const auto& pair : ParsePairs(file.columns, complaint))
    {
        if (const Option* setting = kind.takesSettings ? SettingTitled(pair.first) : nullptr)
        {
            Require(m_mapping.emplace(setting->name, pair.second).second, complaint);
            continue;
        }
        const auto rank = [&](const Field& field) { return Rank(field, pair.first); };
        const Field& field =
            *std::min_element(kind.fields.begin(),
                              kind.fields.end(),
                              [&](const Field& a, const Field& b) { return rank(a) < rank(b); });
        Require(rank(field) < BY_WORD && m_mapping.emplace(field.name, pair.second).second,
                complaint);
    }
    for (const auto& [title, value] :
         ParsePairs(file.filter,
                    Text("the filter ",
                         file.filter,
                         " is not valid: use title=value or title=low..high, parted by commas")))
    {
        m_conditions.push_back({title, value});
    }
}

int
FieldMatcher::Rank(const Field& field, const std::string& title)
{
    const std::string letters = LettersOf(title);
    if (const size_t place = PlaceIn(LettersOf(field.name) + ' ' + field.titles, letters);
        place != title.npos)
    {
        return int(place);
    }
    return HasWord(title, field.words) ? BY_WORD : NO_MATCH;
}

bool
FieldMatcher::Means(const std::string& wanted, const std::string& title, size_t number)
{
    const std::string letters = LettersOf(wanted);
    return !wanted.empty() &&
           (wanted == title || (!letters.empty() && letters == LettersOf(title)) ||
            (number > 0 && wanted == std::to_string(number)));
}

bool
FieldMatcher::IsAlmost(const Field& field, const std::string& title)
{
    const std::string letters = LettersOf(title);
    const auto isNear = [&](const std::string& name) {
        return name.size() >= 5 && letters.size() <= name.size() + 2 &&
               EditDistance(name, letters) <= (name.size() >= 6 ? 2 : 1);
    };
    const std::string stem = LettersOf(field.name.substr(0, field.name.rfind('_')));
    return isNear(LettersOf(field.name)) || isNear(stem) ||
           (stem.size() >= 6 && letters.find(stem) != letters.npos);
}

const Field&
FieldMatcher::FieldNamed(const std::string& name) const
{
    const auto found = std::find_if(m_kind.fields.begin(),
                                    m_kind.fields.end(),
                                    [&](const Field& field) { return field.name == name; });
    return m_kind.fields.at(found - m_kind.fields.begin());
}

std::optional<std::string>
FieldMatcher::Mapped(const std::string& field) const
{
    const auto found = m_mapping.find(field);
    return found == m_mapping.end() ? std::nullopt : std::optional(found->second);
}

bool
FieldMatcher::IsNamed(const std::string& title, size_t number) const
{
    return std::any_of(m_mapping.begin(),
                       m_mapping.end(),
                       [&](const auto& pair) { return Means(pair.second, title, number); }) ||
           std::any_of(m_conditions.begin(), m_conditions.end(), [&](const Condition& condition) {
               return Means(condition.title, title, number);
           });
}

bool
FieldMatcher::MatchesAny(const std::string& title) const
{
    return std::any_of(m_kind.fields.begin(), m_kind.fields.end(), [&](const Field& field) {
        return Rank(field, title) != NO_MATCH;
    });
}

int
FieldMatcher::Score(const std::string& title) const
{
    int best = NO_MATCH;
    for (const Field& field : m_kind.fields)
    {
        best = std::min(best, field.marksHeader ? Rank(field, title) : NO_MATCH);
    }
    const bool isNumber = std::all_of(title.begin(), title.end(), [](unsigned char c) {
        return !std::isalpha(c) && c < 0x80;
    });
    return best < BY_WORD || (!isNumber && IsNamed(title, 0)) ? 2 : best == BY_WORD;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-flags.h"

#include "mtc-attributes.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/string.h"

#include <algorithm>
#include <iostream>
#include <strings.h>

namespace ns3::mtc
{

namespace
{

using Units = std::vector<std::pair<std::string, double>>;

constexpr double YEAR_S = 365 * 86400.0;

/// Reads a number with one of `units`, or with none, as a multiple of the base unit.
std::optional<double>
ParseQuantity(const std::string& text, const Units& units, double max)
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
    static const Units units{{"ns", 1e-9},
                             {"us", 1e-6},
                             {"ms", 1e-3},
                             {"s", 1},
                             {"min", 60},
                             {"h", 3600},
                             {"d", 86400},
                             {"y", YEAR_S}};
    return ParseQuantity(text, units, 10 * YEAR_S);
}

bool
StartsWith(const std::string& text, const std::string& start)
{
    return text.rfind(start, 0) == 0;
}

/// ns-3 aborts on a number or a time that it cannot read, and wraps a negative one.
bool
IsReadable(const AttributeChecker& checker, const std::string& text)
{
    const std::string type = checker.GetValueTypeName();
    if (type == "ns3::UintegerValue" || type == "ns3::IntegerValue")
    {
        return ParseInteger(text, type == "ns3::IntegerValue" ? INT64_MIN : 0, INT64_MAX)
            .has_value();
    }
    if (type == "ns3::DoubleValue")
    {
        return ParseReal(text, -1e300, 1e300).has_value();
    }
    return type != "ns3::TimeValue" || ParseSeconds(text).has_value();
}

void
CheckValue(const std::string& name, const std::string& text, const AttributeChecker& checker)
{
    Require(IsReadable(checker, text) && checker.CreateValidValue(StringValue(text)),
            name,
            "=",
            text,
            " is not valid: use ",
            checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation()
                                                   : checker.GetValueTypeName());
}

/// Returns false if ns-3 has no attribute or global value of that name.
bool
ApplyToNs3(const std::string& name, const std::string& text)
{
    const size_t split = name.rfind("::");
    TypeId type;
    TypeId::AttributeInformation attribute;
    if (split != std::string::npos && TypeId::LookupByNameFailSafe(name.substr(0, split), &type) &&
        type.LookupAttributeByName(name.substr(split + 2), &attribute))
    {
        CheckValue(name, text, *attribute.checker);
        return Config::SetDefaultFailSafe(name, StringValue(text));
    }
    // These are the seeds that ns-3's generator takes.
    Require(name != "RngSeed" || ParseInteger(text, 1, 4294944442),
            "RngSeed=",
            text,
            " is not valid: use a whole number from 1 to 4294944442");
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            CheckValue(name, text, *(*global)->GetChecker());
            return (*global)->SetValue(StringValue(text));
        }
    }
    return false;
}

/// "did you mean" for a name that differs in case only.
std::string
Hint(const std::string& name, std::initializer_list<const Options*> tables)
{
    for (const Options* table : tables)
    {
        for (const Option& option : table->All())
        {
            if (strcasecmp(option.name.c_str(), name.c_str()) == 0)
            {
                return "use --" + option.name;
            }
        }
    }
    return "--help lists them";
}

} // namespace

void
AddTime(Options& options, Options::Name name, Time& value, Options::Name help)
{
    options.Add(
        name,
        help,
        "a time from 0 to 10y, such as 500ms, 10s, 30min, 2h or 1d",
        [&value](const std::string& text) {
            const auto seconds = ParseSeconds(text);
            value = NanoSeconds(std::llround(seconds.value_or(0) * 1e9));
            return seconds.has_value();
        },
        [&value] { return FormatReal(SecondsOf(value)) + "s"; });
}

void
AddRate(Options& options, Options::Name name, double& value, Options::Name help)
{
    Units units;
    for (const auto& [prefix, scale] :
         Units{{"", 1}, {"k", 1e3}, {"K", 1e3}, {"M", 1e6}, {"G", 1e9}})
    {
        units.insert(units.end(),
                     {{prefix + "bps", scale},
                      {prefix + "b/s", scale},
                      {prefix + "Bps", 8 * scale},
                      {prefix + "B/s", 8 * scale}});
    }
    options.Add(
        name,
        help,
        "a rate from 0 to 1Gbps, such as 200kbps or 5Mbps",
        [&value, units](const std::string& text) {
            return Store(value, ParseQuantity(text, units, 1e9));
        },
        [&value] { return FormatReal(value) + "bps"; });
}

void
ApplyFlags(const Options& options, const Arguments& arguments, Reach reach)
{
    Settings scratch;
    const Options settings = reach == Reach::Settings ? Describe(scratch) : Options();
    for (const std::string& argument : arguments)
    {
        Require(StartsWith(argument, "--"), argument, " is not a flag: use --name=value");
        const size_t equals = argument.find('=');
        const std::string name = argument.substr(2, equals - 2);
        const Option* own = options.Find(name);
        const Option* setting = settings.Find(name == "profile" ? "Profile" : name);
        const bool bare = equals == std::string::npos;
        const std::string text = bare ? "true" : argument.substr(equals + 1);
        if (const Option* option = own ? own : setting)
        {
            Require(!bare || option->accepts == "true or false",
                    name,
                    " needs a value: use --",
                    name,
                    "= and ",
                    option->accepts);
            Require(option->parse(text), name, "=", text, " is not valid: use ", option->accepts);
            if (!own)
            {
                MtcSettings::SetDefault(setting->name, text);
            }
        }
        else if (StartsWith(name, "Print") || name == "version")
        {
            CommandLine().Parse({"", argument});
        }
        else
        {
            Require(ApplyToNs3(name, text),
                    argument,
                    " is not a known flag: ",
                    Hint(name, {&options, &settings}));
        }
    }
}

bool
AsksForHelp(const Arguments& arguments)
{
    return std::any_of(arguments.begin(), arguments.end(), [](const std::string& argument) {
        return argument == "--help" || argument == "-h" || argument == "--PrintHelp";
    });
}

void
PrintHelp(std::ostream& out, const Options& options)
{
    std::string group;
    for (const Option& option : options.All())
    {
        if (option.group != group)
        {
            group = option.group;
            out << '\n' << group << '\n';
        }
        out << "  --" << option.name << '=' << option.format() << "\n      " << option.help
            << ".\n      Takes " << option.accepts << ".\n";
    }
}

std::string
QuoteForShell(const Arguments& arguments)
{
    return Join(arguments, " ", [](const std::string& argument) {
        const auto plain = [](unsigned char c) {
            return std::isalnum(c) ||
                   std::string_view("-_=.,/:+").find(char(c)) != std::string::npos;
        };
        const bool safe = !argument.empty() && std::all_of(argument.begin(), argument.end(), plain);
        return safe ? argument
                    : "'" + Join(Split(argument, '\''), "'\\''", Text<std::string>) + "'";
    });
}

int
RunProgram(const char* name, int argc, char* argv[], int (*program)(const Arguments&))
{
    const ThrowErrors errors;
    try
    {
        return program({argv + 1, argv + argc});
    }
    catch (const Error& error)
    {
        std::cerr << name << ": " << error.what() << '\n';
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << name << ": out of memory: use fewer UEs or shorter queues\n";
    }
    return 1;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-flags.h"

#include "mtc-ns3-values.h"

#include "ns3/command-line.h"
#include "ns3/mtc-attributes.h"
#include "ns3/mtc-chord-mobility-model.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-scopes.h"

#include <algorithm>
#include <iostream>
#include <map>

namespace ns3::mtc
{

namespace
{

/// The name that ns-3's help gives the program.
std::string g_program = "mtc";

using OptionsByName = std::map<std::string, Option>;

/// The name that CommandLine will find in an argument, or nothing if the argument is no flag.
std::optional<std::string>
NameOf(const std::string& argument)
{
    const size_t dashes = std::min({argument.find_first_not_of('-'), argument.size(), size_t(2)});
    return dashes > 0 ? std::optional(argument.substr(dashes, argument.find('=') - dashes))
                      : std::nullopt;
}

bool
IsBare(const std::string& argument)
{
    return argument.find('=') == argument.npos;
}

/**
 * Raises an error for arguments on which CommandLine would abort, and for a missing value.
 * CommandLine's callbacks cannot check that: they get the same empty text for `--name` and
 * `--name=`.
 */
void
CheckForm(const std::string& argument, const std::string& name, const OptionsByName& known)
{
    const std::string text = IsBare(argument) ? "" : argument.substr(argument.find('=') + 1);
    TypeId type;
    Require(name != "PrintAttributes" || TypeId::LookupByNameFailSafe(text, &type),
            name,
            "=",
            text,
            " is not valid: use a type such as ns3::MtcSettings");
    if (const auto found = known.find(name); found != known.end() && text.empty())
    {
        const Option& option = found->second;
        // Only a Boolean flag may come without "=", and it may not have "=" with an empty value.
        Require(IsBare(argument) == IsSwitch(option),
                name,
                " needs a value: use --",
                name,
                "= and ",
                option.accepts);
    }
}

/// Advice on an unknown flag: the known flag that differs from it only in case, if there is one.
std::string
Hint(const std::string& name, const OptionsByName& known)
{
    for (const auto& [other, option] : known)
    {
        if (IsWord(name, other))
        {
            return "use --" + other;
        }
    }
    return "--help lists them";
}

/**
 * An option that sets an ns-3 global value or attribute. It replaces CommandLine's own handling,
 * which accepts malformed values and prints the whole help for an unknown name. Without a value,
 * the flag means true.
 */
Option
Ns3Flag(const std::string& name, const Arguments& arguments, const OptionsByName& known)
{
    const bool bare = std::any_of(arguments.begin(), arguments.end(), [&](const auto& argument) {
        return NameOf(argument) == name && IsBare(argument);
    });
    Option flag;
    flag.name = name;
    flag.format = [] { return ""; };
    flag.parse = [name, bare, hint = Hint(name, known)](const std::string& text) {
        Require(SetNs3Value(name, bare && text.empty() ? "true" : text),
                "--",
                name,
                text.empty() ? "" : "=",
                text,
                " is not a known flag: ",
                hint);
        return true;
    };
    return flag;
}

/// Lists the options by group. `remark` gives what follows the values that an option takes.
void
PrintOptions(std::ostream& out, const Options& options, const char* (*remark)(const Option&))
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
            << ".\n      Takes " << option.accepts << '.' << remark(option) << '\n';
    }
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
    options.Add(
        name,
        help,
        "a rate from 0 to 1Gbps, such as 200kbps or 5Mbps",
        [&value](const std::string& text) { return Store(value, ParseRate(text)); },
        [&value] { return FormatReal(value) + "bps"; });
}

void
AddSpeed(Options& options, Options::Name name, double& value, Options::Name help)
{
    options.Add(
        name,
        help,
        Text("a speed from 0 to ", MAX_SPEED, " m/s, such as 20, 20m/s, 72km/h or 45mph"),
        [&value](const std::string& text) {
            constexpr double KMH = 1 / 3.6;
            const auto speed = ParseQuantity(
                text,
                {{"m/s", 1}, {"km/h", KMH}, {"kmh", KMH}, {"kph", KMH}, {"mph", 0.44704}},
                MAX_SPEED);
            // The rounding makes 72km/h the same number as 20.
            value = std::round(speed.value_or(0) * 1e9) / 1e9;
            return speed.has_value();
        },
        [&value] { return FormatReal(value); });
}

void
ApplyFlags(const Options& options, const Arguments& arguments, Reach reach)
{
    CommandLine commandLine(g_program);
    OptionsByName known;
    // The first option added under a name wins, so a program's option hides a setting of that name.
    const auto add = [&](const Option& option) {
        if (known.emplace(option.name, option).second)
        {
            AddFlag(commandLine, option, OnBadValue::Raise);
        }
    };
    std::for_each(options.All().begin(), options.All().end(), add);
    Settings scratch = Resolve({});
    const Options settings = reach == Reach::Settings ? Describe(scratch) : Options();
    for (const Option& setting : settings.All())
    {
        Option flag = AsSettingFlag(setting, MtcSettings::SetDefault);
        add(flag);
        if (flag.name == "Profile")
        {
            flag.name = "profile";
            add(flag);
        }
    }
    // Print the help first, or it would list the Ns3Flag options below as the program's own.
    if (AsksForHelp(arguments))
    {
        commandLine.Parse({g_program, "--PrintHelp"});
    }

    std::set<std::string> others;
    for (const std::string& argument : arguments)
    {
        const auto name = NameOf(argument);
        Require(name.has_value(), argument, " is not a flag: use --name=value");
        CheckForm(argument, *name, known);
        // CommandLine handles its general options first, so an Ns3Flag of such a name is never
        // called.
        if (known.count(*name) == 0 && others.insert(*name).second)
        {
            AddFlag(commandLine, Ns3Flag(*name, arguments, known), OnBadValue::Raise);
        }
    }
    Arguments line{g_program};
    line.insert(line.end(), arguments.begin(), arguments.end());
    commandLine.Parse(line);
}

bool
HasFlag(const Arguments& arguments, const std::string& name)
{
    return std::any_of(arguments.begin(), arguments.end(), [&](const std::string& argument) {
        return NameOf(argument) == name;
    });
}

bool
AsksForHelp(const Arguments& arguments)
{
    return AsksForOwnHelp(arguments) || HasFlag(arguments, "PrintHelp");
}

bool
AsksForOwnHelp(const Arguments& arguments)
{
    return HasFlag(arguments, "help") || std::count(arguments.begin(), arguments.end(), "-h") > 0;
}

void
PrintHelp(std::ostream& out, const Options& options)
{
    PrintOptions(out, options, [](const Option&) { return ""; });
}

void
PrintSettingsHelp(std::ostream& out)
{
    Settings defaults = Resolve({});
    PrintOptions(out, Describe(defaults), [](const Option& option) {
        const Scope scope = ScopeOf(option.name);
        return scope == Scope::Network        ? " Scope: network."
               : scope == Scope::Cell         ? " Scope: cell."
               : IsOfCellsAndUes(option.name) ? " Scope: cell and UE."
                                              : " Scope: UE.";
    });
}

int
RunProgram(const char* name, int argc, char* argv[], int (*program)(const Arguments&))
{
    g_program = name;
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

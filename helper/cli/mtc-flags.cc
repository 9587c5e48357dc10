// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-flags.h"

#include "mtc-ns3-values.h"

#include "ns3/command-line.h"
#include "ns3/mtc-attributes.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

#include <algorithm>
#include <iostream>

namespace ns3::mtc
{

namespace
{

bool
StartsWith(const std::string& text, const std::string& start)
{
    return text.rfind(start, 0) == 0;
}

/// Has ns-3 print what one of its own flags asks for, and exit.
void
PrintFromNs3(const std::string& argument, const std::string& name, const std::string& text)
{
    TypeId type;
    Require(name != "PrintAttributes" || TypeId::LookupByNameFailSafe(text, &type),
            name,
            "=",
            text,
            " is not valid: use a type such as ns3::MtcSettings");
    CommandLine().Parse({"", argument});
}

/// "did you mean" for a name that differs in case only.
std::string
Hint(const std::string& name, std::initializer_list<const Options*> tables)
{
    for (const Options* table : tables)
    {
        for (const Option& option : table->All())
        {
            if (IsWord(name, option.name))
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
    options.Add(
        name,
        help,
        "a rate from 0 to 1Gbps, such as 200kbps or 5Mbps",
        [&value](const std::string& text) { return Store(value, ParseRate(text)); },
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
            Require((!own && text == BY_PROFILE) || option->parse(text),
                    option->Complaint(name, text));
            if (!own)
            {
                MtcSettings::SetDefault(setting->name, text);
            }
        }
        else if (name == "PrintAttributes" || name == "PrintGlobals" || name == "PrintTypeIds" ||
                 name == "PrintVersion")
        {
            PrintFromNs3(argument, name, text);
        }
        else
        {
            Require(SetNs3Value(name, text),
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

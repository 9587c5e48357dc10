// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FLAGS_H
#define MTC_FLAGS_H

#include "ns3/mtc-command-line.h"
#include "ns3/mtc-options.h"
#include "ns3/nstime.h"

#include <iosfwd>

namespace ns3::mtc
{

using Arguments = std::vector<std::string>;

/// A time such as `2h`, from 0 to 10 years. A bare number is in seconds.
void AddTime(Options& options, Options::Name name, Time& value, Options::Name help);
/// A rate such as `200kbps`, held in bit/s.
void AddRate(Options& options, Options::Name name, double& value, Options::Name help);

/// What flags may set besides a program's own options.
enum class Reach
{
    Ns3,      ///< ns-3's global values and `--ns3::Type::Name`
    Settings, ///< Those, and every setting under its bare name
};

/**
 * Has ns-3's CommandLine apply the arguments, so its general options such as `--PrintGlobals` print
 * and exit. Unlike a plain CommandLine, this raises an error for `-5` as a count, `10x` as a time,
 * an unknown name or an argument that is no flag.
 */
void ApplyFlags(const Options& options, const Arguments& arguments, Reach reach);

/// Whether a flag of this name is among the arguments, with one dash or two.
bool HasFlag(const Arguments& arguments, const std::string& name);
/// Whether `--help`, `-h` or `--PrintHelp` is among the arguments.
bool AsksForHelp(const Arguments& arguments);
/// Whether `--help` or `-h` is among them. A program that asks this leaves `--PrintHelp` to ns-3.
bool AsksForOwnHelp(const Arguments& arguments);
/// Lists options by group, with what they take and their present values.
void PrintHelp(std::ostream& out, const Options& options);
/// The arguments as a shell would read them back.
std::string QuoteForShell(const Arguments& arguments);

/// Runs a program. An error becomes one line on standard error and exit status 1.
int RunProgram(const char* name, int argc, char* argv[], int (*program)(const Arguments&));

} // namespace ns3::mtc

#endif // MTC_FLAGS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FLAGS_H
#define MTC_FLAGS_H

#include "ns3/mtc-command-line.h"
#include "ns3/mtc-options.h"
#include "ns3/mtc-shell-quoting.h"
#include "ns3/nstime.h"

#include <iosfwd>

namespace ns3::mtc
{

/// Adds an option that takes a time such as `2h`, from 0 to 10 years. A number without a unit is in
/// seconds.
void AddTime(Options& options, Options::Name name, Time& value, Options::Name help);
/// Adds an option that takes a rate such as `200kbps`, and stores it in bit/s.
void AddRate(Options& options, Options::Name name, double& value, Options::Name help);
/// Adds an option that takes a speed such as `20` or `72km/h`, and stores it in m/s.
void AddSpeed(Options& options, Options::Name name, double& value, Options::Name help);

/// What flags may set besides a program's own options.
enum class Reach
{
    Ns3,      ///< ns-3's global values and `--ns3::Type::Name`
    Settings, ///< As Ns3, and also every setting by its short name, such as `--Prbs`
};

/**
 * Applies the arguments through ns-3's CommandLine, so its general options such as
 * `--PrintGlobals` print and exit. Unlike a plain CommandLine, this raises an error for `-5` as a
 * count, `10x` as a time, an unknown name, or an argument that is not a flag.
 */
void ApplyFlags(const Options& options, const Arguments& arguments, Reach reach);

/// Whether a flag of this name is among the arguments, with one dash or two.
bool HasFlag(const Arguments& arguments, const std::string& name);
/// Whether `--help`, `-h` or `--PrintHelp` is among the arguments.
bool AsksForHelp(const Arguments& arguments);
/// Whether `--help` or `-h` is among the arguments. A program that uses this in place of
/// AsksForHelp() leaves `--PrintHelp` to ns-3.
bool AsksForOwnHelp(const Arguments& arguments);
/// Lists the options by group, with their current values and the values that they accept.
void PrintHelp(std::ostream& out, const Options& options);
/// Like PrintHelp() for the settings, with their defaults and scopes.
void PrintSettingsHelp(std::ostream& out);

/// Runs a program. An error becomes one line on standard error and exit status 1.
int RunProgram(const char* name, int argc, char* argv[], int (*program)(const Arguments&));

} // namespace ns3::mtc

#endif // MTC_FLAGS_H

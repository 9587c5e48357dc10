// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COMMAND_LINE_H
#define MTC_COMMAND_LINE_H

#include "mtc-options.h"

namespace ns3
{
class CommandLine;
}

namespace ns3::mtc
{

/// What CommandLine::Parse does when a flag has a bad value.
enum class OnBadValue
{
    Exit,  ///< Writes one line to standard error and exits with status 1
    Raise, ///< Raises an error, which the program can catch; see ThrowErrors
};

/**
 * Adds a table such as MtcScenario::Describe() to a script's CommandLine, beside the script's own
 * options. The table may be a temporary, but its variables must live until the line is parsed.
 * Each name must be new to the CommandLine, because later releases of ns-3 abort on a duplicate.
 */
void AddFlags(CommandLine& commandLine, const Options& options);

/// Adds one option. A switch that is given without a value becomes true.
void AddFlag(CommandLine& commandLine, const Option& option, OnBadValue onBadValue);

/// Whether the option takes true or false.
bool IsSwitch(const Option& option);

/// Returns the option of a setting, changed so that it also takes the word `default` and passes
/// each valid value to `setDefault` with the setting's name.
Option AsSettingFlag(Option setting, void (*setDefault)(Options::Name, const std::string&));

} // namespace ns3::mtc

#endif // MTC_COMMAND_LINE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SHELL_QUOTING_H
#define MTC_SHELL_QUOTING_H

#include <string>
#include <vector>

namespace ns3::mtc
{

using Arguments = std::vector<std::string>;

/// Joins the arguments into one line, quoted so that a shell would read the same arguments.
std::string QuoteForShell(const Arguments& arguments);

} // namespace ns3::mtc

#endif // MTC_SHELL_QUOTING_H

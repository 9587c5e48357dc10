// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-shell-quoting.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cctype>

namespace ns3::mtc
{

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

} // namespace ns3::mtc

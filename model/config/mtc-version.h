// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_VERSION_H
#define MTC_VERSION_H

#include <string_view>

namespace ns3::mtc
{

/// The version of the module. The build system reads it from this line too.
constexpr std::string_view VERSION = "0.4.0";

} // namespace ns3::mtc

#endif // MTC_VERSION_H

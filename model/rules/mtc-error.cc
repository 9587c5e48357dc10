// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-error.h"

#include "ns3/fatal-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{
int g_catchers = 0;
}

ThrowErrors::ThrowErrors()
{
    ++g_catchers;
}

ThrowErrors::~ThrowErrors()
{
    --g_catchers;
}

void
Raise(std::string message)
{
    // Messages quote the user's text, which may hold line breaks or terminal escapes.
    std::replace_if(
        message.begin(),
        message.end(),
        [](unsigned char c) { return c < ' '; },
        '?');
    if (g_catchers > 0)
    {
        throw Error(message);
    }
    NS_FATAL_ERROR(message);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-error.h"

#include "ns3/fatal-error.h"

#include <algorithm>
#include <iostream>
#include <utility>

namespace ns3::mtc
{

namespace
{
int g_throwErrorsDepth = 0;
CollectWarnings* g_collector = nullptr;
} // namespace

ThrowErrors::ThrowErrors()
{
    ++g_throwErrorsDepth;
}

ThrowErrors::~ThrowErrors()
{
    --g_throwErrorsDepth;
}

std::string
OneLine(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char c) { return c < ' '; },
        '?');
    return text;
}

CollectWarnings::CollectWarnings()
    : m_outer(std::exchange(g_collector, this))
{
}

CollectWarnings::~CollectWarnings()
{
    g_collector = m_outer;
}

void
Warn(const std::string& message)
{
    if (g_collector)
    {
        g_collector->messages.push_back(message);
        return;
    }
    std::cerr << "Warning: " << OneLine(message) << '\n';
}

void
Raise(std::string message)
{
    message = OneLine(std::move(message));
    if (g_throwErrorsDepth > 0)
    {
        throw Error(message);
    }
    NS_FATAL_ERROR(message);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COMPAT_H
#define MTC_COMPAT_H

// All that differs between the releases of ns-3, from 3.35 on.

#include "ns3/callback.h"

#include <string>

// From 3.42 on the energy framework has a namespace of its own.
namespace ns3::energy
{
}

namespace ns3::mtc::compat
{

using namespace ns3;
using namespace ns3::energy;

/// Becomes the callback that CommandLine::AddValue wants, which later takes its text by reference.
struct FlagSetter
{
    template <typename Text>
    operator Callback<bool, Text>() const
    {
        return MakeBoundCallback(
            +[](FlagSetter self, Text text) {
                self.set(self.name, text);
                return true;
            },
            *this);
    }

    bool operator==(const FlagSetter& other) const
    {
        return name == other.name;
    }

    bool operator!=(const FlagSetter& other) const
    {
        return name != other.name;
    }

    void (*set)(const std::string& name, const std::string& text);
    std::string name;
};

/// The type of a test's duration, which was renamed in 3.42. Declared only, for decltype.
template <typename Suite, typename Case, typename Duration>
Duration DurationOf(void (Suite::*add)(Case*, Duration));

} // namespace ns3::mtc::compat

#endif // MTC_COMPAT_H

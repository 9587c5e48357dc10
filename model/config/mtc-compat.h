// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COMPAT_H
#define MTC_COMPAT_H

// This file holds everything that differs between the releases of ns-3, from 3.35 on.

#include "ns3/callback.h"
#include "ns3/enum.h"

#include <string>

// From 3.42 on the energy framework has a namespace of its own.
namespace ns3::energy
{
}

namespace ns3::mtc::compat
{

using namespace ns3;
using namespace ns3::energy;

/// The type in which CommandLine passes a flag's text to a callback: a value in early releases of
/// ns-3, and a reference in later ones.
template <typename Line, typename = void>
struct FlagText
{
    using Type = const std::string&;
};

template <typename Line>
struct FlagText<Line,
                decltype(std::declval<Line&>().AddValue("", "", Callback<bool, std::string>(), ""))>
{
    using Type = std::string;
};

/// The type of a test's duration, which was renamed in 3.42. Declared only, for decltype.
template <typename Suite, typename Case, typename Duration>
Duration DurationOf(void (Suite::*add)(Case*, Duration));

/// EnumValue and EnumChecker are templates in later releases. Declared only, for decltype.
///@{
template <typename Plain>
Plain* ForInt();
template <template <typename> class Template>
Template<int>* ForInt();
///@}

using IntEnumValue = std::remove_pointer_t<decltype(ForInt<EnumValue>())>;
using IntEnumChecker = std::remove_pointer_t<decltype(ForInt<EnumChecker>())>;

/// Whether a channel condition is outdoor-to-indoor and does not say which penetration loss
/// applies. Early releases have no such loss.
///@{
template <typename Condition>
auto
LacksPenetration(const Condition& condition, int)
    -> decltype(condition.GetO2iLowHighCondition(), bool())
{
    return condition.IsO2i() && condition.GetO2iLowHighCondition() == Condition::LH_O2I_ND;
}

template <typename Condition>
bool
LacksPenetration(const Condition&, long)
{
    return false;
}

///@}

} // namespace ns3::mtc::compat

#endif // MTC_COMPAT_H

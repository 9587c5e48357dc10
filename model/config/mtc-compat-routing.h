// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COMPAT_ROUTING_H
#define MTC_COMPAT_ROUTING_H

// The part of mtc-compat.h that needs the headers of ns-3's global routing. Later releases have
// templates for both versions of IP in its place.

#include "ns3/global-router-interface.h"

#if __has_include("ns3/global-routing.h")
#include "ns3/global-routing.h"
#else
#include "ns3/ipv4-global-routing.h"

namespace ns3::mtc
{
using Ipv4GlobalRouter = GlobalRouter;
} // namespace ns3::mtc
#endif

#endif // MTC_COMPAT_ROUTING_H

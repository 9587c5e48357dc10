// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IP_ROUTING_H
#define MTC_IP_ROUTING_H

// The routes between UEs and their gateway, under each of ns-3's routing protocols.

#include "ns3/ipv4.h"
#include "ns3/ipv6.h"
#include "ns3/mtc-channel.h"
#include "ns3/node.h"

namespace ns3::mtc
{

/// Whether a node has a device besides its loopback and the devices of this module.
bool HasOtherLink(const Node& node);

/// Adds static routing to the node of a UE or of the gateway where that is needed and possible.
/// It raises an error if the node's routing cannot work over the radio network.
void PrepareRouting(Ptr<Node> node, Ptr<Node> gateway, bool ipv6);

/// Nix-vector routing needs an interface for every device of a node, so this gives one that is down
/// to each cell on the gateway's node.
void CompleteInterfaces(Ptr<Node> gateway, bool ipv6);

/// Gives a node that has only global routing the route to the subnet of `interface`.
void AddSubnetRoute(Ptr<Ipv4> ip, uint32_t interface);

/// Gives a UE its default route, unless its routing protocol finds the gateway by itself.
///@{
void AddDefaultRoute(Ptr<Ipv4> ip, uint32_t interface, Ipv4Address via);
void AddDefaultRoute(Ptr<Ipv6> ip, uint32_t interface, Ipv6Address via);
///@}

/// Computes the global routes again if the script has already populated them.
void RenewGlobalRoutes(const Node& gateway);

/// Warns once if a protocol that searches for routes by broadcast takes the packets of a UE or of
/// the gateway.
void WarnOfAdHocRouting(const MtcChannel& channel);

} // namespace ns3::mtc

#endif // MTC_IP_ROUTING_H

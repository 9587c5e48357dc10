// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ip-routing.h"

#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/ipv4-static-routing.h"
#include "ns3/ipv6-list-routing.h"
#include "ns3/ipv6-static-routing.h"
#include "ns3/loopback-net-device.h"
#include "ns3/mtc-compat-routing.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-net-device.h"

namespace ns3::mtc
{

namespace
{

struct Version4
{
    using Ip = Ipv4;
    using List = Ipv4ListRouting;
    using Static = Ipv4StaticRouting;
    static constexpr const char* NAME = "Ipv4";
};

struct Version6
{
    using Ip = Ipv6;
    using List = Ipv6ListRouting;
    using Static = Ipv6StaticRouting;
    static constexpr const char* NAME = "Ipv6";
};

/// The module links none of the optional routing protocols, so it knows them by name.
bool
IsNamed(const Object& protocol, const char* part)
{
    return protocol.GetInstanceTypeId().GetName().find(part) != std::string::npos;
}

/// The first of a stack's routing protocols, in the order of priority, for which `matches` holds.
template <typename Version, typename Predicate>
Ptr<Object>
FindProtocol(Ptr<typename Version::Ip> ip, Predicate matches)
{
    const auto top = ip ? ip->GetRoutingProtocol() : nullptr;
    const auto list = DynamicCast<typename Version::List>(top);
    for (uint32_t i = 0; i < (list ? list->GetNRoutingProtocols() : top ? 1 : 0); ++i)
    {
        int16_t priority = 0;
        if (const auto protocol = list ? list->GetRoutingProtocol(i, priority) : top;
            matches(*protocol))
        {
            return protocol;
        }
    }
    return nullptr;
}

template <typename Version>
bool
IsStatic(const Object& protocol)
{
    return dynamic_cast<const typename Version::Static*>(&protocol);
}

template <typename Version>
Ptr<typename Version::Static>
StaticRoutingOf(Ptr<typename Version::Ip> ip)
{
    return StaticCast<typename Version::Static>(FindProtocol<Version>(ip, IsStatic<Version>));
}

/// Adds static routing that is asked after all other protocols of the list.
template <typename Version>
Ptr<typename Version::Static>
AddLastResort(typename Version::List& list)
{
    const auto routing = CreateObject<typename Version::Static>();
    list.AddRoutingProtocol(routing, INT16_MIN);
    return routing;
}

template <typename Version>
bool
UsesNixVectors(Ptr<Node> node)
{
    return bool(
        FindProtocol<Version>(node->GetObject<typename Version::Ip>(), [](const Object& protocol) {
            return IsNamed(protocol, "NixVector");
        }));
}

template <typename Version>
void
Prepare(Ptr<Node> node, Ptr<Node> gateway)
{
    Require(!HasOtherLink(*gateway) || !UsesNixVectors<Version>(gateway) ||
                UsesNixVectors<Version>(node),
            "the gateway forwards only packets that have a Nix-vector, and node ",
            node->GetId(),
            " adds none: install Nix-vector routing on the UEs too");
    const auto ip = node->GetObject<typename Version::Ip>();
    const auto top = ip->GetRoutingProtocol();
    if (!top)
    {
        ip->SetRoutingProtocol(CreateObject<typename Version::Static>());
    }
    else if (StaticRoutingOf<Version>(ip))
    {
        return;
    }
    else if (const auto list = DynamicCast<typename Version::List>(top))
    {
        AddLastResort<Version>(*list);
    }
    else if (!IsNamed(*top, "NixVector") && !DynamicCast<Ipv4GlobalRouting>(Ptr<Object>(top)))
    {
        const std::string complaint = Text("node ",
                                           node->GetId(),
                                           " has only ",
                                           top->GetInstanceTypeId().GetName(),
                                           ", which finds no routes over a network that carries no "
                                           "broadcast or multicast to UEs: put it in an ",
                                           Version::NAME,
                                           "ListRoutingHelper, behind an ",
                                           Version::NAME,
                                           "StaticRoutingHelper");
        node == gateway ? Warn(complaint) : Raise(complaint);
    }
}

template <typename Version, typename IpAddress>
void
SetDefaultRoute(Ptr<typename Version::Ip> ip, uint32_t interface, IpAddress via)
{
    // The default route must not hide what other protocols know of a UE's other links.
    const auto list = DynamicCast<typename Version::List>(ip->GetRoutingProtocol());
    const bool hasOtherRoutes =
        list && list->GetNRoutingProtocols() > 1 && HasOtherLink(*ip->template GetObject<Node>());
    if (const auto routing =
            hasOtherRoutes ? AddLastResort<Version>(*list) : StaticRoutingOf<Version>(ip))
    {
        routing->SetDefaultRoute(via, interface);
    }
}

template <typename Version>
void
Complete(Ptr<Node> node)
{
    const auto ip = node->GetObject<typename Version::Ip>();
    for (uint32_t i = 0; UsesNixVectors<Version>(node) && i < node->GetNDevices(); ++i)
    {
        if (const auto device = DynamicCast<MtcNetDevice>(node->GetDevice(i));
            device && ip->GetInterfaceForDevice(device) < 0)
        {
            ip->AddInterface(device);
        }
    }
}

void
ForwardIfRouter(Ipv4* ip, uint32_t interface, Ptr<NetDevice> added)
{
    if (HasOtherLink(*added->GetNode()))
    {
        ip->SetForwarding(interface, true);
    }
}

} // namespace

bool
HasOtherLink(const Node& node)
{
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        const Ptr<NetDevice> device = node.GetDevice(i);
        if (!DynamicCast<MtcNetDevice>(device) && !DynamicCast<LoopbackNetDevice>(device))
        {
            return true;
        }
    }
    return false;
}

void
PrepareRouting(Ptr<Node> node, Ptr<Node> gateway, bool ipv6)
{
    ipv6 ? Prepare<Version6>(node, gateway) : Prepare<Version4>(node, gateway);
}

void
CompleteInterfaces(Ptr<Node> gateway, bool ipv6)
{
    ipv6 ? Complete<Version6>(gateway) : Complete<Version4>(gateway);
}

void
AddSubnetRoute(Ptr<Ipv4> ip, uint32_t interface)
{
    if (const auto global = DynamicCast<Ipv4GlobalRouting>(ip->GetRoutingProtocol()))
    {
        const Ipv4InterfaceAddress own = ip->GetAddress(interface, 0);
        global->AddNetworkRouteTo(own.GetLocal().CombineMask(own.GetMask()),
                                  own.GetMask(),
                                  interface);
    }
}

void
AddDefaultRoute(Ptr<Ipv4> ip, uint32_t interface, Ipv4Address via)
{
    if (const auto global = DynamicCast<Ipv4GlobalRouting>(ip->GetRoutingProtocol()))
    {
        // An external route is used only if there is no other.
        global->AddASExternalRouteTo(Ipv4Address::GetZero(), Ipv4Mask::GetZero(), via, interface);
        return;
    }
    SetDefaultRoute<Version4>(ip, interface, via);
    if (ip->GetObject<Ipv4GlobalRouter>() && ip->IsForwarding(interface))
    {
        // Global routing searches the whole network once for each interface that forwards. A UE
        // has nothing to forward until it has another link.
        ip->SetForwarding(interface, false);
        ip->GetObject<Node>()->RegisterDeviceAdditionListener(
            MakeBoundCallback(ForwardIfRouter, PeekPointer(ip), interface));
    }
}

void
AddDefaultRoute(Ptr<Ipv6> ip, uint32_t interface, Ipv6Address via)
{
    SetDefaultRoute<Version6>(ip, interface, via);
}

void
RenewGlobalRoutes(const Node& gateway)
{
    if (const auto router = gateway.GetObject<Ipv4GlobalRouter>();
        router && router->GetNumLSAs() > 0)
    {
        Ipv4GlobalRoutingHelper::RecomputeRoutingTables();
    }
}

void
WarnOfAdHocRouting(const MtcChannel& channel)
{
    TypeId dsr;
    const bool knowsDsr = TypeId::LookupByNameFailSafe("ns3::dsr::DsrRouting", &dsr);
    std::vector<Ptr<MtcNetDevice>> devices = channel.GetUes();
    devices.push_back(channel.GetGateway());
    for (const auto& device : devices)
    {
        // These two keep a packet for which they have no route, so later protocols never see it.
        const Ptr<Node> node = device->GetNode();
        Ptr<Object> first =
            FindProtocol<Version4>(node->GetObject<Ipv4>(), [](const Object& protocol) {
                return IsStatic<Version4>(protocol) || IsNamed(protocol, "aodv") ||
                       IsNamed(protocol, "dsdv");
            });
        const Ptr<Object> ofDsr = knowsDsr ? node->GetObject<Object>(dsr) : nullptr;
        if (first = ofDsr ? ofDsr : first; first && !IsStatic<Version4>(*first))
        {
            Warn(Text(first->GetInstanceTypeId().GetName(),
                      " takes the packets of node ",
                      node->GetId(),
                      ", and finds no routes over a network that carries no broadcast to UEs: ",
                      ofDsr ? "leave it off this node" : "give static routing a higher priority"));
            return;
        }
    }
}

} // namespace ns3::mtc

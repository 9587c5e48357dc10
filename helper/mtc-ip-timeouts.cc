// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ip-timeouts.h"

#include "ns3/flow-monitor.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-extension-demux.h"
#include "ns3/ipv6-extension.h"
#include "ns3/ipv6.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node-list.h"

namespace ns3::mtc
{

namespace
{

constexpr const char* FRAGMENT_TIMEOUT = "FragmentExpirationTimeout";

/// The object that reassembles a node's fragments, or null.
Ptr<Object>
ReassemblerOf(const Node& node, bool ipv6)
{
    if (!ipv6)
    {
        return node.GetObject<Ipv4L3Protocol>();
    }
    const auto demux = node.GetObject<Ipv6ExtensionDemux>();
    return demux ? demux->GetExtension(Ipv6Header::IPV6_EXT_FRAGMENTATION) : nullptr;
}

Time
TimeoutOf(Ptr<Object> reassembler)
{
    TimeValue timeout;
    return reassembler && reassembler->GetAttributeFailSafe(FRAGMENT_TIMEOUT, timeout)
               ? timeout.Get()
               : Time::Max();
}

Time
TimeOf(Ptr<const AttributeValue> value)
{
    const auto time = DynamicCast<const TimeValue>(value);
    return time ? time->Get() : Time(value->SerializeToString(nullptr));
}

/// Whether a FlowMonitor follows the packet.
bool
IsMonitored(const Packet& packet)
{
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        if (tags.Next().GetTypeId().GetName().find("FlowProbeTag") != std::string::npos)
        {
            return true;
        }
    }
    return false;
}

class Watcher
{
  public:
    explicit Watcher(const MtcChannel& channel)
        : m_channel(channel)
    {
        // A FlowMonitor cannot be reached from the nodes, so only the default is known.
        TypeId::AttributeInformation attribute;
        FlowMonitor::GetTypeId().LookupAttributeByName("MaxPerHopDelay", &attribute);
        m_shortest = m_perHopDelay = TimeOf(attribute.initialValue);
        for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
        {
            const Time timeout = std::min(TimeoutOf(ReassemblerOf(**node, false)),
                                          TimeoutOf(ReassemblerOf(**node, true)));
            m_shortest = std::min(m_shortest, timeout);
            if (timeout < Time::Max() && (*node)->GetNDevices() > 0 &&
                !DynamicCast<MtcUeNetDevice>((*node)->GetDevice(0)))
            {
                m_hosts.push_back((*node)->GetId());
            }
        }
    }

    Time Shortest() const
    {
        return m_shortest;
    }

    void operator()(const Sdu& sdu)
    {
        const Time delay = Seconds(sdu.record.finishedS - sdu.record.createdS);
        if (!m_hasWarnedOfMonitor && delay > m_perHopDelay && IsMonitored(*sdu.packet))
        {
            m_hasWarnedOfMonitor = true;
            Warn(Text("a packet of UE ",
                      sdu.record.ueId,
                      " was delivered after ",
                      delay.GetSeconds(),
                      " s, and FlowMonitor counts it as lost after ",
                      m_perHopDelay.GetSeconds(),
                      " s by default: raise ns3::FlowMonitor::MaxPerHopDelay"));
        }
        const bool ipv6 = sdu.protocol == ETHER_TYPE_IPV6;
        const Ptr<Node> node = m_hasWarnedOfFragments[ipv6] ? nullptr : ReassemblingNode(sdu);
        const Ptr<Object> reassembler = node ? ReassemblerOf(*node, ipv6) : nullptr;
        if (const Time timeout = TimeoutOf(reassembler); delay > timeout)
        {
            m_hasWarnedOfFragments[ipv6] = true;
            Warn(Text("a fragment of UE ",
                      sdu.record.ueId,
                      " was delivered after ",
                      delay.GetSeconds(),
                      " s, and node ",
                      node->GetId(),
                      " discards a packet that is not whole after ",
                      timeout.GetSeconds(),
                      " s: raise ",
                      reassembler->GetInstanceTypeId().GetName(),
                      "::",
                      FRAGMENT_TIMEOUT));
        }
    }

  private:
    /// The destination of a packet that is a fragment, and otherwise null.
    Ptr<Node> ReassemblingNode(const Sdu& sdu) const
    {
        if (Ipv4Header header;
            sdu.protocol == ETHER_TYPE_IPV4 && sdu.packet->GetSize() >= header.GetSerializedSize())
        {
            sdu.packet->PeekHeader(header);
            if (!header.IsLastFragment() || header.GetFragmentOffset() > 0)
            {
                return OwnerOf<Ipv4>(header.GetDestination(), sdu.record.ueId);
            }
        }
        if (Ipv6Header header;
            sdu.protocol == ETHER_TYPE_IPV6 && sdu.packet->GetSize() >= header.GetSerializedSize())
        {
            sdu.packet->PeekHeader(header);
            if (header.GetNextHeader() == Ipv6Header::IPV6_EXT_FRAGMENTATION)
            {
                return OwnerOf<Ipv6>(header.GetDestination(), sdu.record.ueId);
            }
        }
        return nullptr;
    }

    template <typename Ip, typename IpAddress>
    Ptr<Node> OwnerOf(IpAddress address, uint32_t ueId) const
    {
        const auto owns = [&](uint32_t nodeId) {
            const auto ip = NodeList::GetNode(nodeId)->GetObject<Ip>();
            return ip && ip->GetInterfaceForAddress(address) >= 0;
        };
        if (const Ptr<Node> ue = m_channel.GetUes()[ueId]->GetNode(); owns(ue->GetId()))
        {
            return ue;
        }
        const auto host = std::find_if(m_hosts.begin(), m_hosts.end(), owns);
        return host == m_hosts.end() ? nullptr : NodeList::GetNode(*host);
    }

    const MtcChannel& m_channel;
    Time m_perHopDelay;
    Time m_shortest;
    std::vector<uint32_t> m_hosts; ///< The nodes with IP that did not begin as UEs
    bool m_hasWarnedOfMonitor{false};
    std::array<bool, 2> m_hasWarnedOfFragments{}; ///< For IPv4 and for IPv6
};

} // namespace

void
RaiseFragmentTimeout(const Node& node, bool ipv6)
{
    const Ptr<Object> reassembler = ReassemblerOf(node, ipv6);
    TypeId::AttributeInformation attribute;
    if (reassembler &&
        reassembler->GetInstanceTypeId().LookupAttributeByName(FRAGMENT_TIMEOUT, &attribute) &&
        attribute.initialValue == attribute.originalInitialValue &&
        TimeoutOf(reassembler) == TimeOf(attribute.originalInitialValue))
    {
        attribute.accessor->Set(PeekPointer(reassembler), TimeValue(Hours(1)));
    }
}

void
WatchTimeouts(MtcChannel& channel)
{
    const Watcher watcher(channel);
    channel.WatchDelays(watcher.Shortest(), watcher);
}

} // namespace ns3::mtc

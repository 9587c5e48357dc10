// SPDX-License-Identifier: GPL-2.0-only

// What ns-3 itself costs for a city: nodes with a position, an empty NetDevice, one packet and 22
// empty events each.

#include "ns3/channel.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/net-device.h"
#include "ns3/node-container.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <cmath>
#include <iostream>

using namespace ns3;

namespace
{

/// It has only what NetDevice asks for, and stores nothing.
class EmptyDevice : public NetDevice
{
  public:
    void SetIfIndex(uint32_t /* index */) override
    {
    }

    uint32_t GetIfIndex() const override
    {
        return 0;
    }

    Ptr<Channel> GetChannel() const override
    {
        return nullptr;
    }

    void SetAddress(Address /* address */) override
    {
    }

    Address GetAddress() const override
    {
        return {};
    }

    bool SetMtu(uint16_t /* mtu */) override
    {
        return false;
    }

    uint16_t GetMtu() const override
    {
        return 0;
    }

    bool IsLinkUp() const override
    {
        return true;
    }

    void AddLinkChangeCallback(Callback<void> /* callback */) override
    {
    }

    bool IsBroadcast() const override
    {
        return false;
    }

    Address GetBroadcast() const override
    {
        return {};
    }

    bool IsMulticast() const override
    {
        return false;
    }

    Address GetMulticast(Ipv4Address /* group */) const override
    {
        return {};
    }

    Address GetMulticast(Ipv6Address /* group */) const override
    {
        return {};
    }

    bool IsBridge() const override
    {
        return false;
    }

    bool IsPointToPoint() const override
    {
        return false;
    }

    bool Send(Ptr<Packet> /* packet */, const Address& /* to */, uint16_t /* protocol */) override
    {
        return true;
    }

    bool SendFrom(Ptr<Packet> /* packet */,
                  const Address& /* from */,
                  const Address& /* to */,
                  uint16_t /* protocol */) override
    {
        return false;
    }

    Ptr<Node> GetNode() const override
    {
        return nullptr;
    }

    void SetNode(Ptr<Node> /* node */) override
    {
    }

    bool NeedsArp() const override
    {
        return false;
    }

    void SetReceiveCallback(ReceiveCallback /* callback */) override
    {
    }

    void SetPromiscReceiveCallback(PromiscReceiveCallback /* callback */) override
    {
    }

    bool SupportsSendFrom() const override
    {
        return false;
    }
};

void
Step(int left)
{
    if (left > 1)
    {
        Simulator::Schedule(MilliSeconds(1), Step, left - 1);
    }
}

void
Report(NetDevice* device)
{
    device->Send(Create<Packet>(32), Address(), 0);
    Simulator::Schedule(MilliSeconds(1), Step, 21);
}

} // namespace

int
main(int argc, char* argv[])
{
    const NodeContainer nodes(argc > 1 ? std::stoul(argv[1]) : 1000000);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition({double(i), 0, 0});
        nodes.Get(i)->AggregateObject(place);
        const auto device = CreateObject<EmptyDevice>();
        nodes.Get(i)->AddDevice(device);
        // Multiples of the golden ratio spread evenly over the two hours, and in no order.
        Simulator::Schedule(Seconds(7200 * std::fmod(i * 0.6180339887, 1)),
                            Report,
                            PeekPointer(device));
    }
    Simulator::Run();
    std::cout << nodes.GetN() << " nodes\n";
    Simulator::Destroy();
    return 0;
}

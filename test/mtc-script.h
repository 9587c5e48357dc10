// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCRIPT_H
#define MTC_SCRIPT_H

#include "mtc-test-case.h"

#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv6-address-generator.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-helper.h"
#include "ns3/names.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::mtc::test
{

/// A network as a script has it: with the module's defaults, and without the auditor.
struct Script
{
    Script()
    {
        mtc.AssignStreams(0);
        mtc.GetChannel()->TraceConnectWithoutContext("PacketOffered",
                                                     MakeBoundCallback(Keep, &offered));
        mtc.GetChannel()->TraceConnectWithoutContext("PacketFinished",
                                                     MakeBoundCallback(Keep, &finished));
    }

    ~Script()
    {
        Simulator::Destroy();
        Names::Clear();
        Ipv4AddressGenerator::Reset();
        Ipv6AddressGenerator::Reset();
    }

    static void Keep(std::vector<MtcPacket>* packets, const MtcPacket& packet)
    {
        packets->push_back(packet);
    }

    static void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    /// The packets that have ended with this cause. None counts those that were delivered.
    int Count(DropCause cause) const
    {
        return int(std::count_if(finished.begin(), finished.end(), [=](const MtcPacket& packet) {
            return packet.dropCause == cause;
        }));
    }

    /// All warnings so far, one in each line.
    std::string Warnings() const
    {
        return Join(warnings.messages, "\n", Text<std::string>);
    }

    MtcHelper mtc;
    std::vector<MtcPacket> offered;
    std::vector<MtcPacket> finished;
    CollectWarnings warnings;
};

} // namespace ns3::mtc::test

#endif // MTC_SCRIPT_H

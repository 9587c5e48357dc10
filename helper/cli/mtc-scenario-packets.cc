// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario-packets.h"

#include "mtc-scenario.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-fields.h"
#include "ns3/mtc-waypoints.h"

#include <algorithm>
#include <utility>

namespace ns3::mtc
{

namespace
{

/// Assigns the packets of a trace that names no devices to the CE UEs in turn.
void
DealOutPackets(ScenarioInput& input, MtcScenario& s, MtcInputReport& report)
{
    s.ceUes = s.IsGiven("ceUes") || !s.devices.empty() ? s.ceUes : 1;
    Require(s.ceUes > 0,
            "ceUes=0 leaves no device for the packets of ",
            s.packets,
            ": use at least 1");
    // The devices take turns in the order of their draw keys, so that the order of the file's rows
    // does not matter.
    std::vector<std::pair<uint64_t, uint32_t>> turns;
    for (uint32_t i = 0; i < uint32_t(s.ceUes); ++i)
    {
        turns.emplace_back(s.devices.empty() ? 0 : input.devices[i].drawKey, i);
    }
    std::sort(turns.begin(), turns.end());
    for (size_t i = 0; i < input.packets.size(); ++i)
    {
        input.packets[i].device = turns[i % turns.size()].second;
    }
    AddNote(report,
            s.packets,
            ": no column names a device, so the packets go in turn to ",
            Counted(s.ceUes, "device"),
            s.devices.empty() ? ". --ceUes sets that number." : ".");
}

/// Assigns each packet to the listed device of the same name, and drops those of unlisted devices.
void
MatchPackets(ScenarioInput& input,
             const MtcScenario& s,
             const std::vector<std::string>& names,
             MtcInputReport& report)
{
    constexpr uint32_t UNLISTED = UINT32_MAX;
    std::vector<uint32_t> indexOf(names.size(), UNLISTED);
    for (uint32_t i = 0; i < input.devices.size(); ++i)
    {
        const MtcListedDevice& device = input.devices[i];
        const auto name = std::lower_bound(names.begin(), names.end(), device.name);
        if (name != names.end() && *name == device.name &&
            std::exchange(indexOf[name - names.begin()], i) != UNLISTED)
        {
            Raise(Text(s.packets,
                       " has packets of ",
                       Quoted(*name),
                       ", and ",
                       s.devices,
                       " has several devices of that name: choose a column of unique names "
                       "with --columns=name=TITLE"));
        }
    }
    std::vector<MtcTracedPacket>& packets = input.packets;
    const size_t all = packets.size();
    for (MtcTracedPacket& packet : packets)
    {
        packet.device = indexOf[packet.device];
    }
    packets.erase(std::remove_if(packets.begin(),
                                 packets.end(),
                                 [](const MtcTracedPacket& p) { return p.device == UNLISTED; }),
                  packets.end());
    Require(!packets.empty(),
            "no device of ",
            s.packets,
            ", such as ",
            Quoted(names[0]),
            ", is in ",
            s.devices,
            ": choose the names with --columns=name=TITLE, or deal the packets out in turn "
            "with --packetColumns=name=");
    if (packets.size() < all)
    {
        AddWarning(
            report,
            s.packets,
            ": skipped ",
            Counted(all - packets.size(), "packet"),
            " of ",
            Counted(std::count(indexOf.begin(), indexOf.end(), UNLISTED), "device"),
            " that ",
            s.devices,
            " does not have, such as ",
            Quoted(names[std::find(indexOf.begin(), indexOf.end(), UNLISTED) - indexOf.begin()]));
    }
}

/// Gives a packet without a size the size from its device's row, or else from the flags.
void
FillInSizes(ScenarioInput& input, const MtcScenario& s, MtcInputReport& report)
{
    const MtcListedDevice unlisted;
    size_t count = 0;
    for (MtcTracedPacket& packet : input.packets)
    {
        if (packet.bytes == 0)
        {
            const MtcListedDevice& device =
                s.devices.empty() ? unlisted : input.devices[packet.device];
            packet.bytes =
                uint16_t(packet.direction == UPLINK ? device.ulBytes.value_or(s.ulBytes)
                                                    : device.dlBytes.value_or(s.dlBytes));
            ++count;
        }
    }
    if (count > 0)
    {
        AddNote(report,
                s.packets,
                ": no size for ",
                Counted(count, "packet"),
                ", taken from ",
                s.devices.empty() ? "" : "the device's row, or from ",
                "--ulBytes=",
                s.ulBytes,
                " and --dlBytes=",
                s.dlBytes,
                ".");
    }
}

} // namespace

void
LoadPackets(ScenarioInput& input, MtcScenario& s, MtcInputReport& report)
{
    MtcPacketTrace trace = ReadMtcPackets({s.packets, s.packetColumns}, report);
    AlignMtcWaypoints(input.devices, trace, report);
    input.packets = std::move(trace.packets);
    const Time last = NanoSeconds(input.packets.back().nanoseconds);
    if (trace.names.empty())
    {
        DealOutPackets(input, s, report);
    }
    else if (s.devices.empty())
    {
        SetCeUeCount(s, trace.names.size(), s.packets + " names", report);
        input.names = std::move(trace.names);
    }
    else
    {
        MatchPackets(input, s, trace.names, report);
    }
    FillInSizes(input, s, report);

    // With the default ten normal UEs and their rates, a trace of one week would take hours to run.
    s.normalUes = s.IsGiven("normalUes") ? s.normalUes : 0;
    s.ulPeriod = s.IsGiven("ulPeriod") || s.IsGiven("traffic") ? s.ulPeriod : Time();
    s.duration = s.IsGiven("duration") ? s.duration
                                       : Min(Seconds(double(last.GetMilliSeconds() / 1000 + 1)),
                                             Seconds(10 * YEAR_S));
    AddNote(report,
            "With --packets, the run has --duration=",
            FormatReal(SecondsOf(s.duration)),
            "s --ulPeriod=",
            FormatReal(SecondsOf(s.ulPeriod)),
            "s --normalUes=",
            s.normalUes,
            ".");
    const auto late = std::count_if(input.packets.begin(),
                                    input.packets.end(),
                                    [end = s.duration.GetNanoSeconds()](const MtcTracedPacket& p) {
                                        return p.nanoseconds >= end;
                                    });
    if (late > 0)
    {
        AddWarning(report,
                   "duration=",
                   FormatReal(SecondsOf(s.duration)),
                   "s leaves out the last ",
                   Counted(late, "packet"),
                   " of ",
                   s.packets);
    }
}

} // namespace ns3::mtc

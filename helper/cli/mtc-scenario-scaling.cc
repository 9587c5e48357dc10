// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario-scaling.h"

#include "mtc-scenario.h"

#include "ns3/mtc-fields.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// How many UEs each listed device becomes.
std::vector<uint32_t>
CountCopies(const ScenarioInput& input, const MtcScenario& s, Draws draws)
{
    std::vector<std::pair<uint64_t, uint32_t>> order;
    for (uint32_t i = 0; i < uint32_t(s.ceUes); ++i)
    {
        order.emplace_back(draws.For(input.devices.empty() ? i : input.devices[i].drawKey).Bits(),
                           i);
    }
    const auto chosen = order.begin() + s.scaledUes % s.ceUes;
    std::nth_element(order.begin(), chosen, order.end());
    std::vector<uint32_t> copies(s.ceUes, s.scaledUes / s.ceUes);
    std::for_each(order.begin(), chosen, [&](const auto& entry) { ++copies[entry.second]; });
    return copies;
}

std::string
NameOfCopy(const std::string& name, uint32_t copy)
{
    return copy == 0 || name.empty() ? name : name + "#" + std::to_string(copy + 1);
}

void
CopyDevices(ScenarioInput& input, const std::vector<uint32_t>& copies)
{
    const std::vector<MtcListedDevice> devices = std::exchange(input.devices, {});
    const std::vector<std::string> names = std::exchange(input.names, {});
    for (size_t i = 0; i < copies.size(); ++i)
    {
        for (uint32_t copy = 0; copy < copies[i]; ++copy)
        {
            if (!names.empty())
            {
                input.names.push_back(NameOfCopy(names[i], copy));
            }
            if (!devices.empty())
            {
                MtcListedDevice& device = input.devices.emplace_back(devices[i]);
                device.name = NameOfCopy(device.name, copy);
                device.drawKey = copy == 0
                                     ? device.drawKey
                                     : Draws(device.drawKey).For(Purpose::Scaling).For(copy).Bits();
            }
        }
    }
}

/// Copies that sent at the very same time would always compete for one PRACH occasion. Each is
/// therefore delayed by a time of its own, which is short enough to keep the peaks of the trace.
void
CopyPackets(ScenarioInput& input,
            const MtcScenario& s,
            const std::vector<uint32_t>& copies,
            Draws draws)
{
    constexpr int64_t LONGEST_DELAY_NS = 60'000'000'000;
    constexpr size_t MOST_PACKETS = 100'000'000;
    std::vector<uint32_t> firstUe{0};
    for (uint32_t count : copies)
    {
        firstUe.push_back(firstUe.back() + count);
    }
    const int64_t end = s.duration.GetNanoSeconds();
    Require(input.packets.size() * s.scaledUes / s.ceUes <= MOST_PACKETS,
            "scaledUes=",
            s.scaledUes,
            " would make over ",
            MOST_PACKETS,
            " packets of ",
            s.packets,
            ": use fewer");
    for (const MtcTracedPacket& packet : std::exchange(input.packets, {}))
    {
        for (uint32_t copy = 0; copy < copies[packet.device] && packet.nanoseconds < end; ++copy)
        {
            MtcTracedPacket& own = input.packets.emplace_back(packet);
            own.device = firstUe[packet.device] + copy;
            const double delay = copy == 0 ? 0 : draws.For(own.device).Uniform();
            // What is delayed past the end of the trace comes at its start.
            own.nanoseconds = (own.nanoseconds + int64_t(delay * LONGEST_DELAY_NS)) % end;
        }
    }
    std::stable_sort(input.packets.begin(), input.packets.end(), [](const auto& a, const auto& b) {
        return a.nanoseconds < b.nanoseconds;
    });
}

} // namespace

void
ScaleDevices(ScenarioInput& input, const MtcScenario& s, Draws draws, MtcInputReport& report)
{
    Require(!s.devices.empty() || !s.packets.empty(),
            "scaledUes=",
            s.scaledUes,
            " needs --devices or --packets: use --ceUes for generated devices");
    const std::vector<uint32_t> copies = CountCopies(input, s, draws.For(0));
    CopyPackets(input, s, copies, draws.For(1));
    CopyDevices(input, copies);
    AddNote(report, "--scaledUes makes ", Counted(s.scaledUes, "device"), " of the ", s.ceUes, ".");
}

} // namespace ns3::mtc

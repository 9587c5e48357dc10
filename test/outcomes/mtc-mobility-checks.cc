// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks on devices that move, and on cells that fail.

#include "mtc-experiment.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

/// The loss of TR 45.820 at a distance in metres.
Db
PathLossAt(double distance)
{
    return 120.9 + 37.6 * std::log10(distance / 1000);
}

/// Cells without sectors on the x axis, 1 km apart, and no shadowing.
Trial
RowOfSites(int sites, const std::string& flags)
{
    Trial trial{FlagsOf("shadowing=0 " + flags)};
    trial.sites = {"name,x_m,y_m"};
    for (int site = 0; site < sites; ++site)
    {
        trial.sites.push_back(Text("s", site, ',', 1000 * site, ",0"));
    }
    return trial;
}

/// A loss of at most `most` at which a device is covered, as it is at each of the `range` dB below.
Db
DrawTopOfRange(Experiment& e, Db most, int range)
{
    const Db top = e.DrawLoss(true, most);
    for (int less = 1; less <= range; ++less)
    {
        if (!e.IsCovered(true, top - less))
        {
            throw Experiment::Skip();
        }
    }
    return top;
}

std::string
Traffic(const Experiment& e, int periodS)
{
    return Text(" traffic=Poisson ulBytes=30 dlBytes=30 ulPeriod=",
                periodS,
                " dlPeriod=",
                e.HasDownlink() ? periodS : 0);
}

uint64_t
CountOf(const Result& result, const char* event)
{
    const auto found = result.counters.find(Text("mobility_", event));
    return found == result.counters.end() ? 0 : found->second;
}

} // namespace

/// A device that drives to and fro past three sites, and is always well inside the coverage of one,
/// changes its cell and delivers 99%.
std::string
CheckMovement(Experiment& e)
{
    // The road is 300 m from the sites. A late handover must not take the device out of coverage.
    const Settings& s = e.rules->settings;
    const Db late = std::max(s.qHyst, s.a3Offset + s.hysteresis) + 3;
    const Db extra =
        DrawTopOfRange(e, 156, int(late) + 11) - late - PathLossAt(std::hypot(500, 300));
    constexpr int LEG_S = 200;
    const int legs = 2 * e.scale;
    Trial trial = RowOfSites(3, Text("drain=1000 duration=", LEG_S * legs, Traffic(e, 20)));
    trial.devices = {{"name,time_s,x_m,y_m,extra_loss_db", 1}};
    for (int leg = 0; leg <= legs; ++leg)
    {
        trial.devices.emplace_back(
            Text("lorry,", LEG_S * leg, ',', leg % 2 * 2000, ",300,", std::max(extra, 0.0)),
            1);
    }
    const Result result = e.Run(trial);
    const Service service = ServiceOf(result);
    if (e.LosesTooMany(service))
    {
        return "a moving device gets " + service.Described();
    }
    uint64_t changes = 0;
    for (const char* event :
         {"selection", "reselection", "handover", "reestablishment", "reconnection"})
    {
        changes += CountOf(result, event);
    }
    return changes < uint64_t(legs) ? Text("a device passes ",
                                           2 * legs,
                                           " cell edges, and changes its cell ",
                                           changes,
                                           " times")
                                    : "";
}

/// When a cell goes off, the devices that its neighbour covers have their service back within a
/// minute and a half.
std::string
CheckOutage(Experiment& e)
{
    const Db extra = DrawTopOfRange(e, 156, 7) - PathLossAt(600);
    constexpr int OFF_S = 30;
    constexpr int BACK_S = OFF_S + 90;
    Trial trial = RowOfSites(2,
                             Text("outage=0@",
                                  OFF_S + 0.001 * double(e.Draw(1000)),
                                  " drain=1000 duration=",
                                  BACK_S + 100 * e.scale,
                                  Traffic(e, 30)));
    trial.devices = {{"name,x_m,y_m,extra_loss_db", 1}};
    for (int x : {400, 430, 460})
    {
        trial.devices.emplace_back(Text("at", x, ',', x, ",0,", std::max(extra, 0.0)), 1);
    }
    const Service service =
        ServiceOf(e.Run(trial), [](const MtcPacket& packet) { return packet.createdS > BACK_S; });
    return e.LosesTooMany(service) ? "after an outage the devices get " + service.Described() : "";
}

} // namespace ns3::mtc::test

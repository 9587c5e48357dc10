// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario-input.h"

#include "mtc-scenario-packets.h"
#include "mtc-scenario-places.h"
#include "mtc-scenario.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

#include <algorithm>
#include <iomanip>

namespace ns3::mtc
{

namespace
{

/// Notes which values the flags supply where the file of devices has none.
void
ReportDeviceDefaults(const ScenarioInput& input, const MtcScenario& s, MtcInputReport& report)
{
    const auto without = [&input](std::optional<double> MtcListedDevice::*field) {
        return size_t(std::count_if(
            input.devices.begin(),
            input.devices.end(),
            [&](const MtcListedDevice& d) {
                return !(d.*field) && (field != &MtcListedDevice::extraLossDb || !d.couplingLossDb);
            }));
    };
    if (const size_t count = without(&MtcListedDevice::extraLossDb); count > 0)
    {
        AddNote(report,
                s.devices,
                ": no extra_loss_db for ",
                Counted(count, "device"),
                ", taken ",
                s.extraLossIndoor  ? "from the deployment's buildings."
                : s.extraLoss != 0 ? Text("as ", s.extraLoss, " dB.")
                                   : "as 0 dB, which is outdoors. --extraLoss takes dB or Indoor.");
    }
    std::vector<std::string> defaults;
    const auto add = [&](const char* column, auto field, const std::string& value) {
        if (const size_t count = without(field); count > 0)
        {
            defaults.push_back(Text(column, ' ', value, " for ", Counted(count, "device")));
        }
    };
    const bool isMar = s.traffic == MtcTraffic::Mar;
    const bool hasDownlink =
        !s.dlPeriod.IsZero() || without(&MtcListedDevice::dlPeriodS) < input.devices.size();
    add("ul_period_s",
        &MtcListedDevice::ulPeriodS,
        isMar ? "of Mar" : FormatReal(SecondsOf(s.ulPeriod)));
    add("ul_bytes", &MtcListedDevice::ulBytes, isMar ? "of Mar" : Text(s.ulBytes));
    add("dl_period_s", &MtcListedDevice::dlPeriodS, FormatReal(SecondsOf(s.dlPeriod)));
    if (hasDownlink)
    {
        add("dl_bytes", &MtcListedDevice::dlBytes, Text(s.dlBytes));
    }
    if (!defaults.empty())
    {
        AddNote(report,
                s.devices,
                ": the flags give ",
                Join(defaults, ", ", Text<std::string>),
                ".");
    }
}

size_t
CountWithWaypoints(const ScenarioInput& input)
{
    return std::count_if(input.devices.begin(), input.devices.end(), [](const MtcListedDevice& d) {
        return !d.waypoints.points.empty();
    });
}

/// Says so if the run ends before the last waypoint, and warns if it ends before the first.
void
ReportLateWaypoints(const ScenarioInput& input, const MtcScenario& s, MtcInputReport& report)
{
    int64_t first = INT64_MAX;
    int64_t last = INT64_MIN;
    for (const MtcListedDevice& device : input.devices)
    {
        if (const auto& points = device.waypoints.points; !points.empty())
        {
            first = std::min(first, points.front().nanoseconds);
            last = std::max(last, points.back().nanoseconds);
        }
    }
    const std::string duration = Text("duration=", FormatReal(SecondsOf(s.duration)), "s");
    if (first >= s.duration.GetNanoSeconds())
    {
        AddWarning(report,
                   duration,
                   " ends before any device moves: the first waypoint is at ",
                   FormatReal(double(first) / 1e9),
                   " s");
    }
    else if (last > s.duration.GetNanoSeconds())
    {
        AddNote(report,
                "The waypoints go on after --",
                duration,
                ", until ",
                FormatReal(double(last) / 1e9),
                " s.");
    }
}

/// Warns of flags that differ from their defaults but have no effect in this scenario.
void
WarnOfIdleFlags(const ScenarioInput& input, MtcScenario& s, MtcInputReport& report)
{
    const Options flags = s.Describe();
    const auto needs = [&](const char* flag, bool isMet, const std::string& condition) {
        const std::string value = flags.Find(flag)->format();
        if (!isMet && value != MtcScenario().Describe().Find(flag)->format())
        {
            AddWarning(report, flag, "=", value, " has no effect ", condition);
        }
    };
    for (const char* flag : {"siteColumns", "siteCrs", "siteFilter", "siteRange"})
    {
        needs(flag, !s.sites.empty(), "without --sites");
    }
    needs("columns",
          !s.devices.empty(),
          "without --devices; the other files have --siteColumns and --packetColumns");
    needs("extraLoss",
          !s.devices.empty(),
          "without --devices: generated devices are in the deployment's buildings");
    needs("crs", !s.devices.empty() || !s.sites.empty(), "without --devices or --sites");
    const bool isMar = s.traffic == MtcTraffic::Mar;
    needs("ulBytes",
          !isMar || !s.packets.empty(),
          "with --traffic=Mar, which has sizes of its own");
    needs("replyBytes",
          s.replyPercent == AUTO ? isMar : s.replyPercent > 0,
          "without --replyPercent");
    const bool anyIsPlaced = (s.ceUes > 0 && s.couplingLoss.empty()) ||
                             (s.normalUes > 0 && s.normalCouplingLoss.empty());
    for (const char* flag : {"shadowing", "pathLoss", "frequency"})
    {
        needs(flag, anyIsPlaced, "where every UE is given its coupling loss");
    }
    needs("speed", s.ceUes > 0, "without CE UEs; normal UEs have --normalSpeed");
    needs("speed",
          s.ceUes == 0 || s.couplingLoss.empty(),
          "beside --couplingLoss, which fixes the losses");
    needs("normalSpeed", s.normalUes > 0, "without normal UEs; CE UEs have --speed");
    needs("normalSpeed",
          s.normalUes == 0 || s.normalCouplingLoss.empty(),
          "beside --normalCouplingLoss, which fixes the losses");
    const auto fixed = std::count_if(input.devices.begin(), input.devices.end(), [](const auto& d) {
        return d.couplingLossDb.has_value();
    });
    needs("speed", fixed == 0, Text("on ", Counted(fixed, "device"), " with a coupling_loss_db"));
    const size_t routed = CountWithWaypoints(input);
    needs("speed", routed == 0, Text("on ", Counted(routed, "device"), " with waypoints"));
    needs("periodFactor",
          s.packets.empty() || !s.ulPeriod.IsZero() || !s.dlPeriod.IsZero(),
          "on the packets of --packets");
    needs("packetColumns", !s.packets.empty(), "without --packets");
    needs("cells", s.sites.empty(), "beside --sites, which gives the cells");
    needs("siteDistance",
          !input.layout || input.layout->GetSiteDistance() == s.siteDistance,
          "beside --sites, which gives the distances");
}

/// Notes the area over which generated UEs are spread around the listed sites.
void
ReportArea(const ScenarioInput& input, const MtcScenario& s, MtcInputReport& report)
{
    const int generated = (s.normalCouplingLoss.empty() ? s.normalUes : 0) +
                          (s.devices.empty() && s.couplingLoss.empty() ? s.ceUes : 0);
    if (generated > 0)
    {
        AddNote(report,
                "The sites serve ",
                std::fixed,
                std::setprecision(2),
                input.layout->GetArea().Size() / 1e6,
                " km², with ",
                Counted(generated, "generated UE"),
                " spread over it, up to --siteRange=",
                FormatReal(s.siteRange),
                " m from a site.");
    }
}

} // namespace

void
SetCeUeCount(MtcScenario& s, size_t devices, const std::string& source, MtcInputReport& report)
{
    if (s.IsGiven("ceUes") && size_t(s.ceUes) != devices)
    {
        AddWarning(report,
                   "ceUes=",
                   s.ceUes,
                   " is ignored, since ",
                   source,
                   " ",
                   Counted(devices, "device"));
    }
    s.ceUes = int(devices);
}

ScenarioInput::ScenarioInput(MtcScenario& scenario, MtcInputReport& report)
{
    if (!scenario.sites.empty())
    {
        LoadSites(*this, scenario, report);
    }
    if (!scenario.devices.empty())
    {
        LoadDevices(*this, scenario, report);
    }
    if (!scenario.packets.empty())
    {
        LoadPackets(*this, scenario, report);
    }
    if (!scenario.devices.empty())
    {
        ReportDeviceDefaults(*this, scenario, report);
    }
    scenario.hasWaypoints = CountWithWaypoints(*this) > 0;
    if (scenario.hasWaypoints)
    {
        ReportLateWaypoints(*this, scenario, report);
    }
    if (layout)
    {
        ReportArea(*this, scenario, report);
    }
    WarnOfIdleFlags(*this, scenario, report);
}

} // namespace ns3::mtc

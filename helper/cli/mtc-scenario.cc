// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario.h"

#include "mtc-flags.h"
#include "mtc-scenario-input.h"
#include "mtc-scenario-scaling.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-network.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-waypoint-mobility-model.h"
#include "ns3/string.h"

#include <algorithm>
#include <map>
#include <sys/resource.h>

namespace ns3
{

using namespace mtc;

namespace
{

/// Raises an error if the UEs would exceed the memory limit. ns-3 does not check every allocation,
/// so running out of memory while it creates nodes would crash.
void
CheckMemory(int ues, bool ip)
{
    rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &limit);
    const double neededMb = 150 + ues * (ip ? 0.013 : 0.0013);
    Require(neededMb < double(limit.rlim_cur) / 1e6,
            "out of memory: ",
            ues,
            " UEs need about ",
            int(neededMb),
            " MB, and the limit is ",
            limit.rlim_cur / 1000000,
            ": use fewer");
}

int
CeUesOf(const MtcScenario& s)
{
    return s.scaledUes > 0 ? s.scaledUes : s.ceUes;
}

void
Name(Ptr<NetDevice> device, const std::string& name, uint64_t drawKey)
{
    const auto ue = StaticCast<MtcUeNetDevice>(device);
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    traits.name = name;
    ue->SetTraits(traits);
    ue->SetDrawKey(drawKey);
}

void
Place(MtcHelper& helper,
      const MtcScenario& scenario,
      Ptr<NetDevice> device,
      const MtcListedDevice& row,
      const std::optional<GeoPosition>& origin,
      const Motion& motion)
{
    const auto ue = StaticCast<MtcUeNetDevice>(device);
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    traits.couplingLoss = row.couplingLossDb.value_or(-1);
    // The attribute ExtraLoss may have been given a default of its own.
    traits.extraLoss = row.extraLossDb.value_or(traits.extraLoss + scenario.extraLoss);
    ue->SetTraits(traits);
    if (row.xM && row.yM)
    {
        if (row.waypoints.points.empty())
        {
            helper.GetPlacements().Put(ue, {*row.xM, *row.yM, MtcDeployment::UE_HEIGHT}, motion);
        }
        else
        {
            MtcWaypointMobilityModel::Install(ue->GetNode(), row, origin);
        }
        if (scenario.extraLossIndoor && !row.extraLossDb)
        {
            scenario.deployment.PlaceInBuilding(helper, ue);
        }
    }
}

/// Gives each UE the settings of its row.
void
SetRowSettings(MtcHelper& helper,
               const NetDeviceContainer& ues,
               const std::vector<MtcListedDevice>& rows)
{
    std::map<std::pair<std::string, std::string>, NetDeviceContainer> bySetting;
    for (size_t i = 0; i < rows.size(); ++i)
    {
        static const Given none;
        for (const auto& setting : rows[i].settings ? *rows[i].settings : none)
        {
            bySetting[setting].Add(ues.Get(i));
        }
    }
    for (const auto& [setting, devices] : bySetting)
    {
        helper.Set(devices, setting.first, StringValue(setting.second));
    }
}

std::vector<MtcTraffic::Own>
OwnTraffic(const std::vector<MtcListedDevice>& rows, Direction direction)
{
    std::vector<MtcTraffic::Own> own;
    own.reserve(rows.size());
    for (const MtcListedDevice& row : rows)
    {
        own.push_back({direction == UPLINK ? row.ulPeriodS : row.dlPeriodS,
                       direction == UPLINK ? row.ulBytes : row.dlBytes});
    }
    return own;
}

Time
PeriodAt(double rate, int bytes)
{
    return rate > 0 ? Seconds(8 * bytes / rate) : Time();
}

struct Ues
{
    NetDeviceContainer phones;
    NetDeviceContainer meters;
};

/// `layout` is an MtcHexGrid or an MtcSiteLayout.
template <typename Layout>
Ues
InstallNodes(MtcHelper& helper,
             const MtcScenario& s,
             const ScenarioInput& input,
             const Layout& layout,
             MtcInputReport& report)
{
    ScheduleOutages(s.outages, layout.InstallEnbs(helper), s.duration, report);
    if (input.origin)
    {
        helper.SetOrigin(*input.origin);
    }
    if (!input.devices.empty())
    {
        // Listed devices have real positions, so they must not receive wrapped-around sites.
        helper.SetWrapAround({});
    }
    s.deployment.Configure(helper, s.GivenShadowing());
    Ues ues;
    ues.phones = helper.InstallNormalUes(NodeContainer(s.normalUes), s.normalCouplingLoss);
    ues.meters = helper.InstallCeUes(NodeContainer(CeUesOf(s)), s.couplingLoss);
    for (size_t i = 0; i < input.names.size(); ++i)
    {
        Name(ues.meters.Get(i), input.names[i], KeyOfName(input.names[i]));
    }
    const Motion motion = layout.MotionAt(s.speed);
    for (size_t i = 0; i < input.devices.size(); ++i)
    {
        Name(ues.meters.Get(i), input.devices[i].name, input.devices[i].drawKey);
        Place(helper, s, ues.meters.Get(i), input.devices[i], input.origin, motion);
    }
    SetRowSettings(helper, ues.meters, input.devices);
    layout.Scatter(helper,
                   s.normalCouplingLoss.empty() ? ues.phones : NetDeviceContainer(),
                   s.normalSpeed);
    layout.Scatter(helper,
                   s.couplingLoss.empty() && input.devices.empty() ? ues.meters
                                                                   : NetDeviceContainer(),
                   s.speed);
    return ues;
}

void
InstallTraffic(MtcHelper& helper, const MtcScenario& s, ScenarioInput& input, const Ues& ues)
{
    Ptr<Node> peer;
    if (s.ip)
    {
        peer = CreateObject<Node>();
        helper.AssignIpv4(helper.InstallGateway(peer), {ues.phones, ues.meters});
    }
    const bool mar = s.traffic == MtcTraffic::Mar;
    MtcTraffic up{UPLINK, s.ulPeriod, uint32_t(s.ulBytes), s.duration, s.traffic, peer};
    up.replyShare = s.replyPercent == AUTO ? 0.5 * mar : s.replyPercent / 100.0;
    up.replyBytes = s.replyBytes;
    MtcTraffic down{DOWNLINK,
                    s.dlPeriod,
                    uint32_t(s.dlBytes),
                    s.duration,
                    mar ? MtcTraffic::Periodic : s.traffic,
                    peer};
    for (MtcTraffic* each : {&up, &down})
    {
        each->periodFactor = s.periodFactor;
        each->own = OwnTraffic(input.devices, each->direction);
        helper.InstallTraffic(ues.meters, *each);
    }
    for (auto [direction, rate] : {std::pair(UPLINK, s.normalUlRate), {DOWNLINK, s.normalDlRate}})
    {
        helper.InstallTraffic(ues.phones,
                              {direction,
                               PeriodAt(rate, s.normalBytes),
                               uint32_t(s.normalBytes),
                               s.duration,
                               MtcTraffic::Periodic,
                               peer});
    }
    if (!input.packets.empty())
    {
        helper.InstallReplay(
            ues.meters,
            {std::move(input.packets), up.bytes, s.duration, peer, up.replyShare, up.replyBytes});
    }
}

void
DescribeFiles(Options& o, MtcScenario& s)
{
    o.Group("Files, as CSV or GeoJSON");
    o.String(
        "devices",
        s.devices,
        "A file of CE UEs, in place of generated ones; one name at several times gives waypoints");
    o.String("sites", s.sites, "A file of sites or cells, in place of the hexagonal grid");
    o.String("packets",
             s.packets,
             "A file of packets to replay, in place of generated uplink traffic");
    o.String("columns",
             s.columns,
             "Which column of the devices is which, by title or number: lat=Breite,lon=3,name=");
    o.String("siteColumns",
             s.siteColumns,
             "The same for the sites, with the fields azimuth and height");
    o.String("packetColumns",
             s.packetColumns,
             "The same for the packets, with the fields time, date, name, bytes and direction");
    o.Integer(
        "scaledUes",
        s.scaledUes,
        0,
        MAX_UES,
        "CE UEs to make of the listed devices, by leaving some out or copying them; 0 is off");
    o.String("crs", s.crs, "The system of projected coordinates, such as EPSG:28992");
    o.String("siteCrs", s.siteCrs, "That of the sites, if it is another");
    o.String("siteFilter", s.siteFilter, "The rows of the sites to read: radio=LTE,lat=52.3..52.4");
    o.Real("siteRange",
           s.siteRange,
           50,
           100000,
           "How far from a listed site a generated UE may be, m");
    o.Add(
        "extraLoss",
        "Of listed devices that state none, dB; Indoor draws it from the deployment's buildings",
        "Indoor or a number from -100 to 300",
        [&s](const std::string& text) {
            s.extraLoss = 0;
            s.extraLossIndoor = IsWord(text, "Indoor");
            return s.extraLossIndoor || Store(s.extraLoss, ParseReal(text, -100, 300));
        },
        [&s] { return s.extraLossIndoor ? "Indoor" : FormatReal(s.extraLoss); });
}

/// Suggests the number of cells to a user who gave a number of sites, such as 7 or 19.
std::string
AdviceOnCells(const std::string& text)
{
    const std::vector<int> counts = MtcHexGrid::CellCounts();
    const int64_t cells = 3 * ParseInteger(text, 2, MAX_CELLS).value_or(0);
    return std::count(counts.begin(), counts.end(), cells) == 0
               ? ""
               : Text(cells, " for ", cells / 3, " sites of three sectors");
}

} // namespace

Options
MtcScenario::Describe()
{
    constexpr int MAX_BYTES = 65507; // The largest UDP payload
    Options o;
    o.Group("Deployment");
    o.OneOf("cells",
            cells,
            MtcHexGrid::CellCounts(),
            "One cell, or three-sector sites on a hexagonal grid");
    o.Advise(AdviceOnCells);
    o.Real("siteDistance", siteDistance, 100, 100000, "Distance between sites, m");
    deployment.Describe(o);
    o.Add(
        "shadowing",
        "Standard deviation of shadowing, dB; the default, auto, is the deployment's",
        "auto or a number from 0 to 30",
        [this](const std::string& text) {
            shadowingGiven = !IsWord(text, "auto");
            shadowing = MtcDeployment::TR45820_SHADOWING;
            return !shadowingGiven || Store(shadowing, ParseReal(text, 0, 30));
        },
        [this] {
            const bool isOneNumber = GivenShadowing() || deployment.kind == MtcDeployment::Tr45820;
            return isOneNumber ? FormatReal(shadowing) : "auto";
        });
    o.Integer("normalUes", normalUes, 0, MAX_UES, "Normal UEs, over all cells");
    o.Integer("ceUes", ceUes, 0, MAX_UES, "Coverage-enhanced UEs, over all cells");
    o.Reals("couplingLoss",
            couplingLoss,
            0,
            300,
            "Losses dealt out to CE UEs in place of geometry, dB");
    o.Reals("normalCouplingLoss", normalCouplingLoss, 0, 300, "The same for normal UEs, dB");
    DescribeFiles(o, *this);
    o.Group("Movement and outages");
    AddSpeed(o,
             "speed",
             speed,
             "CE UEs go to and fro across the area at this speed, each in a direction of its own");
    AddSpeed(o, "normalSpeed", normalSpeed, "The same for normal UEs");
    AddOutages(o, outages);
    o.Group("Traffic");
    o.Choice("traffic",
             traffic,
             {"Periodic", "Poisson", "Burst", "Mar"},
             "When the packets of a CE UE come; Mar has uplink periods and sizes of its own");
    AddTime(o, "ulPeriod", ulPeriod, "Time between packets from a CE UE; 0 is off");
    o.Integer("ulBytes", ulBytes, 1, MAX_BYTES, "Size of a packet from a CE UE, bytes");
    AddTime(o, "dlPeriod", dlPeriod, "Time between packets to a CE UE; 0 is off");
    o.Integer("dlBytes", dlBytes, 1, MAX_BYTES, "Size of a packet to a CE UE, bytes");
    o.Real("periodFactor",
           periodFactor,
           1e-4,
           1e6,
           "Multiplies every period of the CE UEs' traffic, those of Mar and of a file too");
    o.IntegerOr("auto",
                "replyPercent",
                replyPercent,
                0,
                100,
                "Packets from a CE UE that are answered, %; auto is 50 under Mar, else 0");
    o.Integer("replyBytes", replyBytes, 1, MAX_BYTES, "Size of such an answer, bytes");
    AddRate(o, "normalUlRate", normalUlRate, "Offered by each normal UE; 0 is off");
    AddRate(o, "normalDlRate", normalDlRate, "Offered to each normal UE; 0 is off");
    o.Integer("normalBytes", normalBytes, 1, MAX_BYTES, "Size of a normal UE's packets, bytes");
    o.Boolean("ip", ip, "Carry the traffic as UDP over ns-3's IP stack");
    o.Group("Time");
    AddTime(o, "duration", duration, "How long traffic is offered");
    AddTime(o, "warmup", warmup, "The first part of that, which the summary leaves out");
    AddTime(o, "drain", drain, "How long queues then get to empty");
    o.RecordNamesIn(given);
    return o;
}

bool
MtcScenario::IsStatic() const
{
    return speed == 0 && normalSpeed == 0 && !hasWaypoints && outages.empty();
}

bool
MtcScenario::IsGiven(const std::string& flag) const
{
    const auto valueIn = [&](MtcScenario scenario) {
        return scenario.Describe().Find(flag)->format();
    };
    return given.count(flag) > 0 || valueIn(*this) != valueIn({});
}

Parameters
MtcScenario::Values() const
{
    Parameters values = MtcScenario(*this).Describe().Values();
    const auto isOff = [this](const auto& value) {
        return (value.first == "cells" && !sites.empty()) ||
               (value.first == "scaledUes" && scaledUes == 0) ||
               (value.first == "periodFactor" && periodFactor == 1);
    };
    values.erase(std::remove_if(values.begin(), values.end(), isOff), values.end());
    return values;
}

std::optional<double>
MtcScenario::GivenShadowing() const
{
    const bool given = shadowingGiven || shadowing != MtcDeployment::TR45820_SHADOWING;
    return given ? std::optional(shadowing) : std::nullopt;
}

void
MtcScenario::Check() const
{
    const auto seconds = [](const Time& time) { return FormatReal(SecondsOf(time)) + "s"; };
    Require(uint32_t(normalUes + CeUesOf(*this)) <= MAX_UES,
            "normalUes=",
            normalUes,
            scaledUes > 0 ? " and scaledUes=" : " and ceUes=",
            CeUesOf(*this),
            " are too many: use at most ",
            MAX_UES,
            " together");
    CheckMemory(normalUes + CeUesOf(*this), ip);
    Require(devices.empty() || couplingLoss.empty(),
            "devices=",
            devices,
            " and couplingLoss both give the losses: use one");
    Require(duration.IsStrictlyPositive(), "duration=0 is not valid: use a time above 0");
    Require(warmup < duration,
            "warmup=",
            seconds(warmup),
            " leaves nothing to measure: use less than duration=",
            seconds(duration));
    for (const auto& [name, period] :
         {std::pair("ulPeriod", ulPeriod), std::pair("dlPeriod", dlPeriod)})
    {
        Require(period.IsZero() || SecondsOf(period) * std::min(periodFactor, 1.0) >= 1e-5,
                name,
                "=",
                seconds(period),
                periodFactor < 1 ? " times periodFactor" : "",
                " is too short: use 0, or at least 10us");
    }
    for (const auto& [name, rate] :
         {std::pair("normalUlRate", normalUlRate), std::pair("normalDlRate", normalDlRate)})
    {
        Require(rate == 0 || rate >= 1,
                name,
                "=",
                FormatReal(rate),
                "bps is too low: use 0, or at least 1bps");
    }
}

void
MtcScenario::Install(MtcHelper& helper) const
{
    MtcInputReport report;
    Install(helper, report);
    report.PrintWarnings();
}

MtcScenario
MtcScenario::Install(MtcHelper& helper, MtcInputReport& report) const
{
    MtcScenario inForce = *this;
    ScenarioInput input(inForce, report);
    inForce.Check();
    if (scaledUes > 0)
    {
        ScaleDevices(input, inForce, helper.GetChannel()->GetDraws().For(Purpose::Scaling), report);
    }
    const Ues ues = input.layout ? InstallNodes(helper, inForce, input, *input.layout, report)
                                 : InstallNodes(helper,
                                                inForce,
                                                input,
                                                MtcHexGrid(cells, siteDistance, deployment),
                                                report);
    InstallTraffic(helper, inForce, input, ues);
    return inForce;
}

} // namespace ns3

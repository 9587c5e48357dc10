// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario.h"

#include "mtc-device-list.h"
#include "mtc-flags.h"
#include "mtc-hex-grid.h"
#include "mtc-network.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"

#include <sys/resource.h>

namespace ns3
{

using namespace mtc;

namespace
{

/// ns-3 does not check every allocation, so running out while it makes nodes would be a crash.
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

void
Apply(const MtcListedDevice& row, Ptr<NetDevice> device)
{
    const auto ue = StaticCast<MtcUeNetDevice>(device);
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    traits.name = row.name;
    traits.couplingLoss = row.couplingLossDb.value_or(-1);
    traits.extraLoss = row.extraLossDb.value_or(traits.extraLoss);
    ue->SetTraits(traits);
    if (row.xM && row.yM)
    {
        MtcHexGrid::Place(ue, *row.xM, *row.yM);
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

} // namespace

Options
MtcScenario::Describe()
{
    constexpr int MAX_BYTES = 65507; // Of a UDP datagram
    Options o;
    o.Group("Deployment");
    o.OneOf("cells",
            cells,
            MtcHexGrid::CellCounts(),
            "One cell, or three-sector sites on a hexagonal grid");
    o.Real("siteDistance", siteDistance, 100, 100000, "Distance between sites, m");
    deployment.Describe(o);
    o.Add(
        "shadowing",
        "Standard deviation of shadowing, dB; the default, auto, is the deployment's",
        "auto or a number from 0 to 30",
        [this](const std::string& text) {
            shadowingGiven = text != "auto";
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
    o.String("devices", devices, "A CSV file of CE UEs, in place of generated ones");
    o.Group("Traffic");
    o.Choice("traffic",
             traffic,
             {"Periodic", "Poisson", "Burst", "Mar"},
             "When the packets of a CE UE come; Mar has uplink periods and sizes of its own");
    AddTime(o, "ulPeriod", ulPeriod, "Time between packets from a CE UE; 0 is off");
    o.Integer("ulBytes", ulBytes, 1, MAX_BYTES, "Size of a packet from a CE UE, bytes");
    AddTime(o, "dlPeriod", dlPeriod, "Time between packets to a CE UE; 0 is off");
    o.Integer("dlBytes", dlBytes, 1, MAX_BYTES, "Size of a packet to a CE UE, bytes");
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
    return o;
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
    Require(uint32_t(normalUes + ceUes) <= MAX_UES,
            "normalUes=",
            normalUes,
            " and ceUes=",
            ceUes,
            " are too many: use at most ",
            MAX_UES,
            " together");
    CheckMemory(normalUes + ceUes, ip);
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
        Require(period.IsZero() || period >= MicroSeconds(10),
                name,
                "=",
                seconds(period),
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
    const auto listed = devices.empty() ? std::vector<MtcListedDevice>() : ReadMtcDevices(devices);
    MtcScenario counted = *this;
    counted.ceUes = devices.empty() ? ceUes : int(listed.size());
    counted.Check();
    const MtcHexGrid grid(cells, siteDistance, deployment);
    grid.InstallEnbs(helper);
    if (!listed.empty())
    {
        helper.SetWrapAround(
            {}); // A real device beyond the last site must not hear a mirrored one.
    }
    deployment.Configure(helper, GivenShadowing());
    const NetDeviceContainer phones =
        helper.InstallNormalUes(NodeContainer(normalUes), normalCouplingLoss);
    const NetDeviceContainer meters =
        helper.InstallCeUes(NodeContainer(counted.ceUes), couplingLoss);
    for (size_t i = 0; i < listed.size(); ++i)
    {
        Apply(listed[i], meters.Get(i));
    }
    grid.Scatter(helper, normalCouplingLoss.empty() ? phones : NetDeviceContainer());
    grid.Scatter(helper, couplingLoss.empty() && listed.empty() ? meters : NetDeviceContainer());

    Ptr<Node> peer;
    if (ip)
    {
        peer = CreateObject<Node>();
        helper.AssignIpv4(helper.InstallGateway(peer), {phones, meters});
    }
    const bool mar = traffic == MtcTraffic::Mar;
    MtcTraffic up{UPLINK, ulPeriod, uint32_t(ulBytes), duration, traffic, peer};
    up.replyShare = replyPercent == AUTO ? 0.5 * mar : replyPercent / 100.0;
    up.replyBytes = replyBytes;
    MtcTraffic down{DOWNLINK,
                    dlPeriod,
                    uint32_t(dlBytes),
                    duration,
                    mar ? MtcTraffic::Periodic : traffic,
                    peer};
    for (MtcTraffic* each : {&up, &down})
    {
        each->own = OwnTraffic(listed, each->direction);
        helper.InstallTraffic(meters, *each);
    }
    for (auto [direction, rate] : {std::pair(UPLINK, normalUlRate), {DOWNLINK, normalDlRate}})
    {
        helper.InstallTraffic(phones,
                              {direction,
                               PeriodAt(rate, normalBytes),
                               uint32_t(normalBytes),
                               duration,
                               MtcTraffic::Periodic,
                               peer});
    }
}

} // namespace ns3

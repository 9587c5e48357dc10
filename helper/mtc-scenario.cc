// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario.h"

#include "mtc-flags.h"
#include "mtc-hex-grid.h"
#include "mtc-network.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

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
    o.Real("shadowing", shadowing, 0, 30, "Standard deviation of shadowing, dB");
    o.Integer("normalUes", normalUes, 0, MAX_UES, "Normal UEs, over all cells");
    o.Integer("ceUes", ceUes, 0, MAX_UES, "Coverage-enhanced UEs, over all cells");
    o.Reals("couplingLoss",
            couplingLoss,
            0,
            300,
            "Losses dealt out to CE UEs in place of geometry, dB");
    o.Reals("normalCouplingLoss", normalCouplingLoss, 0, 300, "The same for normal UEs, dB");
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
    Check();
    const MtcHexGrid grid(cells, siteDistance);
    grid.InstallEnbs(helper);
    helper.SetShadowing(shadowing);
    const NetDeviceContainer phones =
        helper.InstallNormalUes(NodeContainer(normalUes), normalCouplingLoss);
    const NetDeviceContainer meters = helper.InstallCeUes(NodeContainer(ceUes), couplingLoss);
    grid.Scatter(helper, normalCouplingLoss.empty() ? phones : NetDeviceContainer());
    grid.Scatter(helper, couplingLoss.empty() ? meters : NetDeviceContainer());

    Ptr<Node> peer;
    if (ip)
    {
        peer = CreateObject<Node>();
        helper.AssignIpv4(helper.InstallGateway(peer), {phones, meters});
    }
    const auto offer = [&](const NetDeviceContainer& ues,
                           Direction direction,
                           const Time& period,
                           int bytes,
                           MtcTraffic::Pattern pattern) {
        helper.InstallTraffic(ues, {direction, period, uint32_t(bytes), duration, pattern, peer});
    };
    const bool mar = traffic == MtcTraffic::Mar;
    const double replyShare = replyPercent == AUTO ? 0.5 * mar : replyPercent / 100.0;
    helper.InstallTraffic(meters,
                          {UPLINK,
                           ulPeriod,
                           uint32_t(ulBytes),
                           duration,
                           traffic,
                           peer,
                           replyShare,
                           uint32_t(replyBytes)});
    offer(meters, DOWNLINK, dlPeriod, dlBytes, mar ? MtcTraffic::Periodic : traffic);
    offer(phones, UPLINK, PeriodAt(normalUlRate, normalBytes), normalBytes, MtcTraffic::Periodic);
    offer(phones, DOWNLINK, PeriodAt(normalDlRate, normalBytes), normalBytes, MtcTraffic::Periodic);
}

} // namespace ns3

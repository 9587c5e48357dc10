// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scenario.h"

#include "mtc-flags.h"
#include "mtc-network.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"

namespace ns3
{

using namespace mtc;

namespace
{

void
Put(Ptr<Node> node, const Vector& position)
{
    const auto model = CreateObject<ConstantPositionMobilityModel>();
    model->SetPosition(position);
    node->AggregateObject(model);
}

void
Scatter(const NetDeviceContainer& ues, double siteDistance, Draws draws)
{
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        const double radius =
            siteDistance / std::sqrt(3) * std::sqrt(draws.For(i).For(0).Uniform());
        const double angle = draws.For(i).For(1).Uniform(0, 2 * M_PI);
        Put(ues.Get(i)->GetNode(), {radius * std::cos(angle), radius * std::sin(angle), 1.5});
    }
}

/// TR 45.820: the outer wall, and the greater of the inner walls and the depth.
Db
BuildingLoss(Draws draws)
{
    const double kind = draws.For(0).Uniform();
    const Db outer = kind < 0.25  ? draws.For(1).Uniform(4, 11)
                     : kind < 0.9 ? draws.For(1).Uniform(11, 19)
                                  : draws.For(1).Uniform(19, 23);
    const int walls = int(draws.For(2).Uniform() / 0.85 * 3);
    return outer + std::max(walls * draws.For(3).Uniform(4, 10), 0.6 * draws.For(4).Uniform(0, 15));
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
    o.OneOf("cells", cells, {1}, "Cells");
    o.Real("siteDistance", siteDistance, 100, 100000, "Distance between sites, m");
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
             {"Periodic", "Poisson", "Burst"},
             "When the packets of a CE UE come");
    AddTime(o, "ulPeriod", ulPeriod, "Time between packets from a CE UE; 0 is off");
    o.Integer("ulBytes", ulBytes, 1, MAX_BYTES, "Size of a packet from a CE UE, bytes");
    AddTime(o, "dlPeriod", dlPeriod, "Time between packets to a CE UE; 0 is off");
    o.Integer("dlBytes", dlBytes, 1, MAX_BYTES, "Size of a packet to a CE UE, bytes");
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
    const Draws draws = helper.GetChannel()->GetDraws();
    NodeContainer site(1);
    Put(site.Get(0), {0, 0, 30});
    const NetDeviceContainer enbs = helper.InstallEnbs(site);
    const NetDeviceContainer phones =
        helper.InstallNormalUes(NodeContainer(normalUes), normalCouplingLoss);
    const NetDeviceContainer meters = helper.InstallCeUes(NodeContainer(ceUes), couplingLoss);
    if (normalCouplingLoss.empty())
    {
        Scatter(phones, siteDistance, draws.For(Purpose::Position).For(false));
    }
    if (couplingLoss.empty())
    {
        Scatter(meters, siteDistance, draws.For(Purpose::Position).For(true));
        for (uint32_t i = 0; i < meters.GetN(); ++i)
        {
            meters.Get(i)->SetAttribute(
                "ExtraLoss",
                DoubleValue(BuildingLoss(draws.For(Purpose::BuildingLoss).For(i))));
        }
    }

    Ptr<Node> peer;
    if (ip)
    {
        peer = site.Get(0);
        helper.AssignIpv4(enbs.Get(0), {phones, meters});
    }
    const auto offer = [&](const NetDeviceContainer& ues,
                           Direction direction,
                           const Time& period,
                           int bytes,
                           MtcTraffic::Pattern pattern) {
        helper.InstallTraffic(ues, {direction, period, uint32_t(bytes), duration, pattern, peer});
    };
    offer(meters, UPLINK, ulPeriod, ulBytes, traffic);
    offer(meters, DOWNLINK, dlPeriod, dlBytes, traffic);
    offer(phones, UPLINK, PeriodAt(normalUlRate, normalBytes), normalBytes, MtcTraffic::Periodic);
    offer(phones, DOWNLINK, PeriodAt(normalDlRate, normalBytes), normalBytes, MtcTraffic::Periodic);
}

} // namespace ns3

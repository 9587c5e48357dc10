// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks on delivery and delay.

#include "mtc-experiment.h"

namespace ns3::mtc::test
{

namespace
{

/// So long that no device is still busy with its last packet.
constexpr int IDLE_PERIOD_S = 3600;

/// The flags of traffic in one direction.
std::string
Traffic(Direction direction, double periodS, int bytes)
{
    const char* way = Word(direction);
    return Text(' ',
                way,
                "Period=",
                FormatReal(std::ceil(periodS * 1000) / 1000),
                ' ',
                way,
                "Bytes=",
                bytes);
}

std::string
Lasting(double seconds)
{
    return Text(" duration=", int64_t(std::ceil(seconds)), " drain=", IDLE_PERIOD_S, ' ');
}

Direction
DrawDirection(Experiment& e)
{
    return e.Draw(2) == 0 && e.HasDownlink() ? DOWNLINK : UPLINK;
}

/// Runs a device that has the cell to itself, and one packet at a time.
Result
RunAlone(Experiment& e,
         Db loss,
         Direction direction,
         int bytes,
         int packets,
         const std::string& more = "")
{
    // The period shares no factor with the cycles of the cell.
    return e.Run(Text("ceUes=1 couplingLoss=",
                      loss,
                      Traffic(direction, IDLE_PERIOD_S + 0.397, bytes),
                      Lasting(IDLE_PERIOD_S * packets),
                      more));
}

} // namespace

/// A few UEs that are well inside coverage, in an idle cell, deliver 99% of their packets.
std::string
CheckLiveness(Experiment& e)
{
    const std::string losses = Text(e.DrawLoss(true), ',', e.DrawLoss(true), ',', e.DrawLoss(true));
    const int bytes = e.DrawBytes({20, 32, 32, 200});
    const std::string phone =
        e.Draw(4) > 0
            ? ""
            : Text(" normalUes=1 normalDlRate=1 normalUlRate=1 normalBytes=450 normalCouplingLoss=",
                   e.DrawLoss(false));
    const Service service =
        ServiceOf(e.Run(Text("traffic=Poisson ceUes=3 couplingLoss=",
                             losses,
                             Traffic(UPLINK, IDLE_PERIOD_S, bytes),
                             e.HasDownlink() ? Traffic(DOWNLINK, IDLE_PERIOD_S, bytes) : "",
                             phone,
                             Lasting(3 * IDLE_PERIOD_S * e.scale))));
    return e.LosesTooMany(service) ? "an idle cell delivers " + service.Described() : "";
}

/// Less loss, more power or more bandwidth never makes a device's delivery or delay clearly worse.
std::string
CheckMonotonyOfDevices(Experiment& e)
{
    const Settings& s = e.rules->settings;
    const int bytes = e.DrawBytes({20, 20, 100, 100, 500, 2000, 10000});
    const Db loss = e.DrawLoss(true, bytes > 500 ? 152 : 160);
    const Direction direction = DrawDirection(e);
    const Db less = loss - e.OneOf({1, 1, 2, 5});
    const std::string better =
        e.OneOf({Text("couplingLoss=", less),
                 Text("couplingLoss=", less),
                 Text("couplingLoss=", less),
                 Text("EnbTxPower=", s.enbTxPower + 3),
                 Text("CeTxPower=", s.ceTxPower + 3),
                 // The power of a PRB stays as it is.
                 Text("Prbs=100 EnbTxPower=", s.enbTxPower + std::ceil(ToDb(100.0 / s.prbs)))});
    // In LTE-M only CE mode A has semi-persistent grants, which are slower than the dynamic ones.
    const auto modeAt = [&](Db at) { return e.rules->CoverageAt(true, at)->mode; };
    if (!e.IsCovered(true, less) ||
        (s.grant == GrantScheme::SemiPersistent && modeAt(less) != modeAt(loss)))
    {
        throw Experiment::Skip();
    }
    const int packets = (bytes > 500 ? 1 : 4) * e.scale;
    // A device that underrates its loss may choose too low a CE level, and then needs more
    // attempts.
    const std::string both = s.access == Access::RandomAccess ? "MeasurementError=0 " : "";
    const Service usual = ServiceOf(RunAlone(e, loss, direction, bytes, packets, both));
    const Service other = ServiceOf(RunAlone(e, loss, direction, bytes, packets, both + better));
    const bool isWorse = other.meanS > 1.5 * usual.meanS + e.GranularityS(loss) ||
                         (usual.Missing() == 0 && e.LosesTooMany(other));
    return isWorse && usual.delivered > 0
               ? Text(better, " gives ", other.Described(), ", against ", usual.Described())
               : "";
}

/// The same for the throughput of busy phones, and for more carriers and fewer devices beside them.
std::string
CheckMonotonyOfPhones(Experiment& e)
{
    const Settings& s = e.rules->settings;
    const Db loss = e.DrawLoss(false);
    const bool downlink = e.Draw(2) == 0;
    std::string both = Text("normalUes=2 normalCouplingLoss=",
                            loss,
                            " normalBytes=900 normalDlRate=",
                            downlink ? "60Mbps" : "0",
                            " normalUlRate=",
                            downlink ? "0" : "30Mbps",
                            " drain=0 duration=",
                            0.15 * e.scale);
    std::string better =
        e.OneOf({Text("normalCouplingLoss=", loss - 1),
                 Text("normalCouplingLoss=", loss - 4),
                 Text("EnbTxPower=", s.enbTxPower + 3),
                 Text("UeTxPower=", s.ueTxPower + 3),
                 Text("Prbs=100 EnbTxPower=", s.enbTxPower + std::ceil(ToDb(100.0 / s.prbs))),
                 std::string("ceUes=2")});
    if (better == "ceUes=2")
    {
        both += Text(" ceUes=20 couplingLoss=", e.DrawLoss(true), " ulPeriod=0.5 dlPeriod=0.5");
    }
    // Equal carriers each add as much as the first, if there is enough to send.
    const bool addsCarriers =
        downlink && s.tddConfig != FDD && s.secondaryTddConfigs.empty() && e.Draw(2) == 0;
    better = addsCarriers
                 ? Text("normalDlRate=180Mbps SecondaryTddConfigs=", s.tddConfig, ',', s.tddConfig)
                 : better;
    const double usual = ServiceOf(e.Run(both), [](const MtcPacket& p) { return !p.ce; }).bytes;
    const double other =
        ServiceOf(e.Run(both + ' ' + better), [](const MtcPacket& p) { return !p.ce; }).bytes;
    const double least = addsCarriers && s.normalQueueBytes >= 300000 ? 2.1 : 0.75;
    return other + 4 * 900 < least * usual
               ? Text(better, " carries ", other, " bytes, against ", usual)
               : "";
}

/// Devices that sleep, even with a packet waiting, do not delay a busy one.
std::string
CheckIsolation(Experiment& e)
{
    const Db loss = e.DrawLoss(true, 135);
    const std::string header = "name,coupling_loss_db,ul_period_s,dl_period_s";
    const double periodS = 20 * e.GranularityS(loss);
    const int packets = 8 * e.scale;
    // Each sleeper gets a packet for ten of the busy device's, and wakes for it ten seconds later.
    const std::string flags =
        Text("Access=Connected DrxCycle=10240ms DrxInactivity=10240ms Strict=false ",
             Lasting(11 + 3 * packets * periodS),
             "warmup=11");
    const std::string busy = Text("busy,", loss, ",0,", periodS);
    const auto isBusy = [](const MtcPacket& p) { return p.ueId == 0 && p.createdS > 11; };
    const Service alone = ServiceOf(e.Run(flags, {{header, 1}, {busy, 1}}), isBusy);
    const std::string sleeper = Text(',', loss, ",0,", e.OneOf({0.0, 21 + 40 * periodS}));
    const Service beside =
        ServiceOf(e.Run(flags, {{header, 1}, {busy, 1}, {sleeper, 150}}), isBusy);
    return beside.medianS > 2 * alone.medianS + e.GranularityS(loss)
               ? Text("150 sleeping devices take a busy one's median delay from ",
                      alone.medianS,
                      " s to ",
                      beside.medianS,
                      " s")
               : "";
}

/// Under a steady load the end of a run is like its start, and all is given back when the load
/// stops.
std::string
CheckAgeing(Experiment& e)
{
    const Db deep = e.DrawLoss(true, 152);
    const std::string losses = Text(deep, ',', e.DrawLoss(true, 140), ',', e.DrawLoss(true, 140));
    const Direction direction = DrawDirection(e);
    constexpr int DEVICES = 6;
    const double periodS =
        3 * DEVICES * (ServiceOf(RunAlone(e, deep, direction, 32, 3)).meanS + e.GranularityS(deep));
    e.trials.clear();
    const double durationS = 20 * periodS * e.scale;
    const Result result = e.Run(Text("traffic=Poisson ceUes=",
                                     DEVICES,
                                     " couplingLoss=",
                                     losses,
                                     Traffic(direction, periodS, 32),
                                     Lasting(durationS)));
    const Service all = ServiceOf(result);
    // The devices of one loss are compared, as the mix of a tenth is a matter of chance.
    const auto tenth = [&](int number) {
        return ServiceOf(result, [&](const MtcPacket& p) {
            return p.ueId % 3 != 0 && int(10 * p.createdS / durationS) == number;
        });
    };
    const Service first = tenth(0);
    const Service last = tenth(9);
    if (first.delivered > 0 && (last.meanS > 2.5 * first.meanS + e.GranularityS(deep) ||
                                IsClearlyAbove(last.Missing(), last.offered, 0.02)))
    {
        return Text("the first tenth has ", first.Described(), ", and the last ", last.Described());
    }
    const int pending =
        ServiceOf(result, [](const MtcPacket& p) { return p.fate == Fate::Pending; }).offered;
    const bool keepsRntis = e.rules->settings.access == Access::RandomAccess &&
                            e.rules->settings.updatePeriod == 0 && result.rntisInUse > 0;
    return pending > 0 || keepsRntis ? Text("an hour after the last of ",
                                            all.offered,
                                            " packets, ",
                                            pending,
                                            " wait and ",
                                            result.rntisInUse,
                                            " RNTIs are in use")
                                     : "";
}

/**
 * No packet is dropped or kept waiting while the cell is mostly idle. Devices at two losses offer
 * so little that a cell with room for one transmission at a time would be busy for a tenth of the
 * time.
 */
std::string
CheckWorkConservation(Experiment& e)
{
    const std::array losses{e.DrawLoss(true, 156), e.DrawLoss(true, 145)};
    const Direction direction = DrawDirection(e);
    const int bytes = e.DrawBytes({20, 32, 200});
    std::array<Service, 2> alone;
    double airS = 0;
    double serviceS = 0;
    int64_t requestLength = 0;
    for (size_t i = 0; i < losses.size(); ++i)
    {
        const Result result = RunAlone(e, losses[i], direction, bytes, 4 * e.scale);
        alone[i] = ServiceOf(result);
        if (alone[i].Missing() > 0 || alone[i].offered == 0)
        {
            throw Experiment::Skip(); // That is a matter of liveness.
        }
        airS += 0.001 * double(result.airSubframes) / alone[i].offered;
        // Where occasions are set far apart, each of the few that a packet takes is what it uses
        // up.
        const Settings& s = e.rules->settings;
        airS +=
            s.HasConfiguredGrants() || s.controlPeriod != AUTO ? 4 * e.GranularityS(losses[i]) : 0;
        // A connection is also busy after its packet has arrived.
        serviceS = std::max(serviceS, 2 * alone[i].meanS + e.GranularityS(losses[i]));
        const CeLevelConfig& c = *e.rules->CoverageAt(true, losses[i]);
        requestLength += c.usable[UPLINK].LongestWait(c.ackCounts.back());
    }
    e.trials.clear();
    const int pairs = e.OneOf({1, 4, 30});
    const double periodS = 10 * std::max(pairs * airS, serviceS);
    const Result result = e.Run(Text("traffic=Poisson ceUes=",
                                     2 * pairs,
                                     " couplingLoss=",
                                     losses[0],
                                     ',',
                                     losses[1],
                                     Traffic(direction, periodS, bytes),
                                     Lasting(periodS * 30 * e.scale / pairs)));

    // Many connected devices share the occasions for scheduling requests, which then come less
    // often.
    const double requestWaitS =
        0.002 * double(pairs * requestLength) / e.rules->settings.srResources;
    // The periodic packets of a device alone may keep step with its tracking area updates, and then
    // do not wait for its paging window.
    const Settings& s = e.rules->settings;
    const bool mayKeepStep = direction == DOWNLINK && s.sleep == Sleep::Edrx && s.updatePeriod > 0;
    const double pagingWaitS = mayKeepStep ? 0.001 * double(s.edrxCycle) : 0;
    // A device that is still connected waits for an occasion to ask for a grant, and the device
    // alone is never connected. Outside LTE-M their period holds two of the longest requests.
    const bool lingers = s.release == ReleaseRule::Timer || s.release == ReleaseRule::AfterReply;
    const CeLevelConfig& deepest = e.rules->coverages.back();
    const double occasionWaitS =
        direction == UPLINK && s.access == Access::RandomAccess && lingers && !s.UsesMpdcch()
            ? 0.001 * double(deepest.usable[UPLINK].LongestWait(deepest.ackCounts.back()))
            : 0;
    for (uint32_t i = 0; i < losses.size(); ++i)
    {
        const Service loaded =
            ServiceOf(result, [=](const MtcPacket& p) { return p.ueId % 2 == i; });
        // A packet may have to wait for one of the other kind, but seldom.
        const double limitS = 3 * alone[i].meanS + e.GranularityS(losses[i]) + 0.2 * airS +
                              requestWaitS + pagingWaitS + occasionWaitS;
        if (e.LosesTooMany(loaded) || loaded.meanS > limitS)
        {
            return Text("at ",
                        losses[i],
                        " dB a light load gets ",
                        loaded.Described(),
                        ", and a device alone ",
                        alone[i].Described());
        }
    }
    return "";
}

/// With adaptive control, a cell delivers 95% of a burst that is far beyond its capacity.
std::string
CheckOverload(Experiment& e)
{
    if (e.rules->settings.access != Access::RandomAccess || !e.rules->settings.UsesMpdcch())
    {
        throw Experiment::Skip();
    }
    const Service service = ServiceOf(
        e.Run(Text("OverloadControl=Adaptive traffic=Burst ulPeriod=1 duration=1 drain=2h ceUes=",
                   e.OneOf({200, 400}),
                   " couplingLoss=",
                   e.DrawLoss(true, 155))));
    return 20 * service.Missing() > service.offered ? "a burst gets " + service.Described() : "";
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks that hold a run against a formula.

#include "mtc-experiment.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

/// The eNB knows each loss, and next to no block needs a second attempt.
constexpr const char* FAULTLESS = " MeasurementError=0 TargetBler=0.001 ";

/// The formulas are those of the procedures, the blocks and the HARQ timing of Release 13.
constexpr const char* RELEASE_13 = " SupportedRelease=13 ";

/// A figure, and how far from it a sound run may be.
struct Formula
{
    double value;
    double deviation; ///< The standard deviation of what a run measures
    double leftOut;   ///< The most that the things amount to which the formula leaves out
};

/// A short run raises the suspicion in one sound case of 80, and a longer one confirms it in one
/// of 15,000.
std::string
Compare(const Experiment& e, const std::string& what, double measured, const Formula& formula)
{
    const double tolerance = (e.scale == 1 ? 2.5 : 4) * formula.deviation + formula.leftOut;
    return std::abs(measured - formula.value) <= tolerance ? ""
                                                           : Text(what,
                                                                  " is ",
                                                                  measured,
                                                                  ", and not within ",
                                                                  tolerance,
                                                                  " of ",
                                                                  formula.value);
}

double
Counter(const Result& result, const std::string& name)
{
    return result.counters.count(name) ? double(result.counters.at(name)) : 0;
}

bool
IsTdd(const Experiment& e)
{
    return e.rules->settings.tddConfig != FDD;
}

/// A loss well inside one of the first `levels` CE levels, at which control is hardly ever missed.
Db
DrawSafeLoss(Experiment& e, size_t levels)
{
    const size_t level = e.Draw(levels);
    return level == 0 ? 110 + double(e.Draw(20)) : e.rules->settings.ceLevelLoss[level - 1] + 0.5;
}

/// The wait from a random instant to the next of some occasions, in seconds.
struct Wait
{
    /// \param gapsMs the times without an occasion in one cycle
    Wait(const std::vector<double>& gapsMs, double cycleMs)
    {
        double square = 0;
        for (double gap : gapsMs)
        {
            mean += std::pow(gap, 2) / (2 * cycleMs) / 1e3;
            square += std::pow(gap, 3) / (3 * cycleMs) / 1e6;
        }
        variance = square - mean * mean;
    }

    double mean{0};
    double variance{0};
};

/// Packets to one device, so rare that each finds it asleep.
Service
RareDownlink(Experiment& e, const std::string& flags, Db loss, int cycleMs, int packets)
{
    const int64_t periodS = std::max(cycleMs, 1000);
    return ServiceOf(e.Run(Text(flags,
                                FAULTLESS,
                                "ceUes=1 traffic=Poisson dlBytes=20 couplingLoss=",
                                loss,
                                " dlPeriod=",
                                periodS,
                                " duration=",
                                periodS * packets,
                                " drain=",
                                periodS)));
}

/// The subframes of 20 with a PRACH (TS 36.211 Tables 5.7.1-2 and 5.7.1-4, up to a shift).
std::vector<int>
PrachSubframes(int config)
{
    switch (config)
    {
    case 0:
        return {1};
    case 3:
        return {1, 11};
    case 6:
        return {1, 6, 11, 16};
    default:
        return {1, 4, 7, 11, 14, 17};
    }
}

/// The bytes a millisecond that arrive while the queue is full.
double
BytesPerMs(const Result& result, double fromS)
{
    std::vector<const MtcPacket*> arrived;
    for (const MtcPacket& packet : result.packets)
    {
        if (packet.fate == Fate::Delivered && packet.finishedS > fromS)
        {
            arrived.push_back(&packet);
        }
    }
    if (arrived.size() < 2)
    {
        return 0;
    }
    return double(arrived.size() - 1) * arrived[0]->bytes / 1000 /
           (arrived.back()->finishedS - arrived[0]->finishedS);
}

/// A phone gets the largest block in every downlink subframe, and that of three quarters of the
/// PRBs in every special one.
std::string
CheckPeakRateOfPhone(Experiment& e)
{
    // TS 36.213 Table 7.1.7.2.1-1 at index 26, and TS 36.211 Table 4.2-2.
    const std::map<int, std::pair<double, double>> blockBits{{6, {4392, 2984}},
                                                             {15, {11064, 8248}},
                                                             {25, {18336, 13536}},
                                                             {50, {36696, 27376}},
                                                             {100, {75376, 55056}}};
    constexpr int DOWNLINK_SUBFRAMES[] = {2, 4, 6, 6, 7, 8, 3};
    constexpr int SPECIAL_SUBFRAMES[] = {2, 2, 2, 1, 1, 1, 2};
    const Settings& s = e.rules->settings;
    const int special = e.OneOf({0, 4, 5});
    const int wholes = IsTdd(e) ? DOWNLINK_SUBFRAMES[s.tddConfig] : 10;
    const int specials = IsTdd(e) && special == 4 ? SPECIAL_SUBFRAMES[s.tddConfig] : 0;
    const auto [whole, shorter] = blockBits.at(s.prbs);
    const double most = (wholes * whole + specials * shorter) / 1e4;
    // Six PRBs of a frame's subframe are for the most part the PBCH's, and six those of SIB1-BR.
    const double broadcast = (s.UsesMpdcch() ? 2 : 1) * 6.0 / s.prbs * whole / 1e4;
    const Result result =
        e.Run(Text(FAULTLESS,
                   "Strict=false Cfi=1 PbchSubframes=None SystemInfoPeriod=0 normalUes=1 ",
                   "ResynchronisationSignal=false ",
                   IsTdd(e) ? Text("SpecialSubframeConfig=", special) : "",
                   " normalUlRate=0 normalBytes=1500 normalCouplingLoss=",
                   70 + e.Draw(20),
                   " normalDlRate=",
                   int(1.2e6 * most),
                   " drain=0 duration=",
                   0.4 * e.scale));
    // The headers take up to 1%, and the run ends anywhere in a frame.
    return Compare(e,
                   "a phone's peak rate in Mbit/s",
                   BytesPerMs(result, 0.02) * 8e-3,
                   {most - broadcast / 2, 0.005 * most / e.scale, broadcast / 2 + 0.01 * most});
}

/// In FDD each HARQ process of a device carries the largest block in a round trip.
std::string
CheckPeakRateOfDevice(Experiment& e)
{
    const Settings& s = e.rules->settings;
    const bool downlink = e.Draw(2) == 0;
    const int processes = e.Draw(2) == 0 ? 1 : 1 + int(e.Draw(8));
    const int control = processes > 1 ? 1 : e.OneOf({1, 2, 4, 8});
    const int data = processes > 1 ? 1 : e.OneOf({1, 4, 16});
    const int ack = processes > 1 ? 1 : e.OneOf({1, 2, 4});
    // From the first subframe of a grant to that of the next for its process. An uplink grant may
    // come with the PHICH, so it does not wait for that.
    const int dataEnd = control - 1 + (downlink ? s.pdschDelay : 4) + data - 1;
    const int ready = dataEnd + 4 + (downlink ? ack - 1 + 4 : 0);
    const int roundTrip = (ready + control - 1) / control * control;
    // Outside LTE-M a narrow bundle takes its size from the column of 6 PRBs, whose largest block
    // of at most 1,000 bits has 936 (TS 36.213 Table 7.1.7.2.1-1).
    const int blockBits = data > 1 && !s.UsesMpdcch() ? 936 : 1000;
    // A block has 3 bytes of header, or 5 with a buffer report. A packet has 2, and 3 where it
    // starts within a block.
    constexpr int BYTES = 600;
    const double bytesPerMs =
        double(processes) / roundTrip * (blockBits / 8 - (downlink ? 3 : 5)) * BYTES / (BYTES + 5);
    const char* way = downlink ? " dl" : " ul";
    const Result result = e.Run(
        Text(FAULTLESS,
             RELEASE_13,
             "Access=Connected DrxCycle=0 Strict=false Duplex=Full PbchSubframes=None CeShare=1",
             " SystemInfoPeriod=0 ceUes=1 couplingLoss=90 HarqProcesses=",
             processes,
             // In a narrower band the PUCCH, the PBCH or SIB1-BR take a part of its narrowband.
             Text(" Prbs=", std::max(s.prbs, 50), " CeMaxBlockBits=", blockBits),
             Text(" ControlRepetitions=", control, " ControlPeriod=", control),
             Text(" DataRepetitions=", data, " AckRepetitions=", ack),
             Text(way, "Bytes=", BYTES, way, "Period=", int(0.8 * BYTES / bytesPerMs), "ms"),
             " drain=0 duration=",
             int(60 * e.scale * BYTES / bytesPerMs),
             "ms"));
    // Packets end with a block, of which the run has 300.
    return Compare(
        e,
        "a device's peak rate in kbit/s",
        8 * BytesPerMs(result, 0.1),
        {8 * bytesPerMs, 8 * bytesPerMs * processes / (600 * e.scale), 0.08 * bytesPerMs});
}

} // namespace

/**
 * Where n devices each send one preamble at a random time, one meets another with the chance
 * 1 - exp(-a). The load a is the number of others that come since the last occasion, for each
 * preamble that there is to choose from.
 */
std::string
CheckCollisions(Experiment& e)
{
    const int config = IsTdd(e) ? e.OneOf({0, 3}) : e.OneOf({0, 3, 6, 9});
    const int repetitions = e.OneOf({1, 1, 2, 4});
    const int preambles = e.OneOf({1, 3, 8});
    const std::vector<int> subframes = PrachSubframes(config);
    const int count = int(subframes.size());
    const int devices = 400 * e.scale;
    const double cycleMs = 20.0 * repetitions; // It holds `count` preambles in a row.
    const double cycles = std::ceil(devices / (e.OneOf({0.2, 0.5, 1.2}) * preambles * count));
    const auto start = [&](int n) {
        return 20 * (n * repetitions / count) + subframes[n * repetitions % count];
    };
    Formula share{0, 0, 0.005};
    for (int n = 0; n < count; ++n)
    {
        const double part = (start(n + 1) - start(n)) / cycleMs;
        const double load = (devices - 1) * part / cycles / preambles;
        const double alone = std::exp(-load);
        share.value += part * (1 - alone);
        // The variance of the number of urns with one ball.
        share.deviation += part * alone * (1 - alone * (1 - load + load * load)) / devices;
    }
    share.deviation = std::sqrt(share.deviation);
    // The first and the last occasion share one load between them.
    share.leftOut += share.value / (cycles * count);
    const Result result =
        e.Run(Text("Access=RandomAccess PreambleAttempts=1 CollidedPreambles=Lost couplingLoss=120",
                   " Strict=false T300=0 AccessAttempts=1 Connection=Resume",
                   Text(" PrachConfig=", config, " Preambles=", preambles),
                   Text(" PreambleRepetitions=", repetitions, " ceUes=", devices),
                   Text(" ulPeriod=", int64_t(cycles * cycleMs), "ms"),
                   Text(" duration=", int64_t(cycles * cycleMs), "ms drain=1")));
    return Compare(e,
                   "the share of preambles that collide",
                   Counter(result, "collisions_prach") / devices,
                   share);
}

/// Where each of n attempts is lost with the chance p, HARQ leaves p^n of messages 3 and of
/// messages 4 lost. A device with one preamble needs both.
std::string
CheckResidualLoss(Experiment& e)
{
    const int attempts = 1 + int(e.Draw(4));
    const double loss = std::round(100 * std::pow(e.OneOf({0.03, 0.1, 0.3}), 1.0 / attempts)) / 100;
    const int reports = 250 * e.scale;
    const Result result =
        e.Run(Text(FAULTLESS,
                   "Access=RandomAccess PreambleAttempts=1 Strict=false ContentionTimer=2000",
                   " T300=0 AccessAttempts=1",
                   Text(" Msg3Attempts=", attempts, " MessageLoss=", loss),
                   Text(" ceUes=1 couplingLoss=", DrawSafeLoss(e, 1)),
                   Text(" ulBytes=10 ulPeriod=60.397 duration=", 60.397 * reports)));
    const double lost = 1 - std::pow(1 - std::pow(loss, attempts), 2);
    // The link loses a preamble, a random access response or an acknowledgement now and then.
    return Compare(e,
                   "the share of accesses that fail",
                   Counter(result, "access_failed") / Counter(result, "access_started"),
                   {lost, std::sqrt(lost * (1 - lost) / reports), 0.01});
}

/**
 * A packet for an idle device waits for a paging occasion: half a cycle on average, and under
 * extended DRX the mean of the gaps, each weighted by its length. All that follows takes as long as
 * with the shortest cycle.
 */
std::string
CheckPagingWait(Experiment& e)
{
    constexpr int SHORTEST = 320;
    const Db loss = DrawSafeLoss(e, 2);
    const int paging = e.OneOf({640, 1280, 2560, 10240});
    const bool isExtended = e.Draw(2) == 0;
    const int occasions = isExtended ? e.OneOf({1, 2, 3}) : 1;
    const int cycle = paging * (isExtended ? e.OneOf({4, 8}) : 1);
    std::vector<double> gaps(occasions - 1, paging);
    gaps.push_back(cycle - (occasions - 1) * paging);
    const Wait wait(gaps, cycle);
    const Wait least({SHORTEST}, SHORTEST);

    // A page in the window of the system information would be longer.
    const std::string access = "Access=RandomAccess Strict=false SystemInfoPeriod=0 PagingCycle=";
    const Service soon =
        RareDownlink(e, Text(access, SHORTEST, "ms"), loss, SHORTEST, 40 * e.scale);
    const Service late =
        RareDownlink(e,
                     Text(access, paging, "ms") + (isExtended ? Text(" Sleep=Edrx EdrxCycle=",
                                                                     cycle,
                                                                     "ms PagingWindow=",
                                                                     occasions * paging,
                                                                     "ms")
                                                              : ""),
                     loss,
                     cycle,
                     150 * e.scale);
    // A paging message that is missed, as one in a hundred may be, costs a cycle at the most.
    return Compare(e,
                   "the mean wait for paging in seconds",
                   late.meanS - (soon.meanS - least.mean),
                   {wait.mean,
                    std::sqrt(wait.variance / late.offered + 2 * least.variance / soon.offered),
                    0.01 * cycle / 1000});
}

/// A packet for a connected device in DRX waits (cycle - on-duration)^2 / (2 cycle) longer than
/// without DRX.
std::string
CheckDrxWait(Experiment& e)
{
    const Db loss = DrawSafeLoss(e, 2);
    const CeLevelConfig& c = *e.rules->CoverageAt(true, loss);
    const int cycle = e.OneOf({320, 640, 1280, 2560, 10240});
    // The timer counts the subframes of the search space, and in TDD those are not all.
    const int timer = IsTdd(e) ? c.controlCounts.back() : e.OneOf({8, 40, 80});
    const int spaces = (timer + c.controlCounts.back() - 1) / c.controlCounts.back();
    const Wait wait({std::max<double>(cycle - spaces * c.controlPeriod, 0)}, cycle);

    const std::string access = "Access=Connected Strict=false DrxCycle=";
    const Service awake = RareDownlink(e, access + "0", loss, 0, 30 * e.scale);
    const Service asleep = RareDownlink(e,
                                        Text(access, cycle, "ms DrxOnDuration=", timer),
                                        loss,
                                        cycle,
                                        400 * e.scale);
    // Either run waits for a search space, and a grant that is missed costs a cycle.
    return Compare(e,
                   "the mean wait for the on-duration in seconds",
                   asleep.meanS - awake.meanS,
                   {wait.mean,
                    std::sqrt(wait.variance / asleep.offered),
                    (c.controlPeriod + 0.01 * cycle) / 1000});
}

std::string
CheckPeakRate(Experiment& e)
{
    return IsTdd(e) || e.Draw(3) == 0 ? CheckPeakRateOfPhone(e) : CheckPeakRateOfDevice(e);
}

/**
 * Poisson packets of one size to one device make an M/D/1 queue. Each waits for what the last one
 * waited, plus the service time S, less the time between them. The mean of that recursion is
 * S load / (2 (1 - load)); it is taken over the run's own arrivals, which leaves far less to
 * chance. S comes from a run with a full queue, and the delay without a wait from one with an empty
 * queue.
 */
std::string
CheckQueueDelay(Experiment& e)
{
    // Several HARQ processes would serve blocks in batches, so that S would depend on the queue.
    const int bytes = e.OneOf({700, 1000, 1500});
    const std::string flags = Text(FAULTLESS,
                                   "Access=Connected DrxCycle=0 SystemInfoPeriod=0 Strict=false",
                                   " CeQueueBytes=1000000 ceUes=1 couplingLoss=",
                                   90 + e.Draw(20),
                                   " HarqProcesses=1 dlBytes=",
                                   bytes);
    const double serviceS =
        bytes / 1000.0 /
        BytesPerMs(e.Run(Text(flags, " dlPeriod=1ms drain=600 duration=", 20 * e.scale, "ms")), 0);
    const Service alone =
        ServiceOf(e.Run(Text(flags, " dlPeriod=10.397 duration=", 100 * e.scale)));
    if (!std::isfinite(serviceS))
    {
        return "a full queue delivers nothing";
    }
    const int periodMs = int(std::ceil(1000 * serviceS / e.OneOf({0.3, 0.5, 0.7})));
    const Result result = e.Run(Text(flags,
                                     Text(" traffic=Poisson dlPeriod=", periodMs, "ms"),
                                     Text(" duration=", 80 * e.scale * periodMs, "ms")));
    double wait = 0;
    double mean = 0;
    for (size_t i = 1; i < result.packets.size(); ++i)
    {
        const double gap = result.packets[i].createdS - result.packets[i - 1].createdS;
        wait = std::max(wait + serviceS - gap, 0.0);
        mean += wait / double(result.packets.size());
    }
    // A packet takes 6 blocks or more, and the first after a pause has none to share. What S is off
    // by counts once for each packet of a busy period.
    const double blockS = serviceS * 120 / bytes;
    return Compare(e,
                   "the mean wait in the queue in seconds",
                   ServiceOf(result).meanS - alone.meanS,
                   {mean, 0.03 * mean / std::sqrt(e.scale), 0.1 * mean + blockS});
}

/**
 * A report costs the time in each state times its power. A device that stays connected receives
 * whenever it does not send. One in power saving mode sleeps lightly from its report to its
 * preamble, but for reading the cell, and then receives until it has acknowledged its release.
 */
std::string
CheckEnergyPerReport(Experiment& e)
{
    const bool sleeps = e.rules->settings.access == Access::RandomAccess;
    const double sendMw = e.OneOf({30, 90, 200});
    const double efficiency = e.OneOf({0.2, 0.44, 0.8});
    const double receiveMw = e.OneOf({40, 90, 150});
    // Where light sleep costs as much as receiving, the formula leaves nothing out.
    const double lightMw = e.OneOf({1.0, 10.0, receiveMw, receiveMw});
    const double deepMw = e.OneOf({0.005, 0.015, 0.1});
    const int periodS = e.OneOf({60, 600, 3600});
    const int reports = 10 * e.scale;
    const Db loss = sleeps ? DrawSafeLoss(e, 3) : e.DrawLoss(true, 155);
    const Result result = e.Run(
        Text(FAULTLESS,
             RELEASE_13,
             Text("DrxCycle=0 ceUes=1 couplingLoss=", loss, " ulBytes=", e.OneOf({20, 200})),
             Text(" SendPower=", sendMw, " AmplifierEfficiency=", efficiency),
             Text(" ReceivePower=", receiveMw, " LightSleepPower=", lightMw),
             sleeps ? Text(" DeepSleepPower=", deepMw) : "",
             Text(" ulPeriod=", periodS, " duration=", periodS * reports, " drain=", periodS)));

    // Times are in milliseconds, and energies in microjoules. Of the drain, only the time counts in
    // which the last report is still on its way.
    if (result.sendings.empty())
    {
        return "the device sends nothing";
    }
    const double duration = 1000.0 * periodS * reports;
    const double all = std::max(duration, double(result.sendings.back().span.last + 1));
    double sending = 0;
    double energy = 0;
    for (const Sending& sent : result.sendings)
    {
        sending += sent.subframes;
        energy += sent.subframes * (sendMw + std::pow(10, sent.power / 10) / efficiency);
    }
    double awake = sleeps ? 0 : all;
    double beforeAccess = 0;
    for (size_t i = 0; sleeps && i < result.packets.size(); ++i)
    {
        const double from = std::floor(1000 * result.packets[i].createdS);
        const auto firstFrom = [&](double t) {
            return std::find_if(result.sendings.begin(), result.sendings.end(), [=](auto& sent) {
                return double(sent.span.first) > t;
            });
        };
        const auto preamble = firstFrom(from);
        const auto end = firstFrom(from + 1000 * periodS);
        if (preamble == end || !preamble->isPreamble)
        {
            return "a report does not begin with a preamble";
        }
        awake += double(std::prev(end)->span.last + 1) - from;
        beforeAccess += double(preamble->span.last + 1 - preamble->subframes) - from;
    }
    // The receiver of a connected device may count for none of that time, or for a PHICH more.
    const double afterDuration =
        !sleeps && all > duration ? (all - duration + 1000) * receiveMw : 0;
    const double saved = Counter(result, "receive_subframes_saved");
    const double light = beforeAccess;
    energy += (awake - sending - light) * receiveMw + light * lightMw + (all - awake) * deepMw;
    // Reading the cell takes some of the time before the preamble, and a device sleeps through the
    // rest of a PDSCH that it has decoded.
    const double more = beforeAccess * (receiveMw - lightMw) + afterDuration;
    const double less = saved * (receiveMw - lightMw) + afterDuration;
    // Single subframes of a run of hours are beyond the formula.
    const double rest = 1e-5 * energy;
    return Compare(e,
                   "the energy for a report in mJ",
                   result.joules.at(0) * 1e3 / reports,
                   {(energy + (more - less) / 2) / 1e3 / reports,
                    0,
                    ((more + less) / 2 + rest) / 1e3 / reports});
}

} // namespace ns3::mtc::test

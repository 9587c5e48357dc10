// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-settings.h"

#include "mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr int MAX_REPETITIONS = 2048;
constexpr int MAX_PERIOD = 10240;
constexpr int MAX_PUCCH_INDEX = 3599;
constexpr int MAX_SR_PERIOD = 1000000000;
constexpr int MAX_QUEUE_BYTES = 100000000;

std::optional<Counts>
ParseCounts(const std::string& text)
{
    auto counts = ParseList<int>(text, ',', [](const std::string& count) {
        return ParseInteger(count, 1, MAX_REPETITIONS);
    });
    if (!counts || counts->size() > 8)
    {
        return {};
    }
    std::sort(counts->begin(), counts->end());
    return std::adjacent_find(counts->begin(), counts->end()) == counts->end() ? counts
                                                                               : std::nullopt;
}

void
AddCounts(Options& options, Options::Name name, CountsByLevel& levels, Options::Name help)
{
    const auto parse = [&levels](const std::string& text) {
        const auto sets = ParseList<Counts>(text, '/', ParseCounts);
        if (!sets || (sets->size() != 1 && sets->size() != CE_LEVELS))
        {
            return false;
        }
        for (size_t level = 0; level < CE_LEVELS; ++level)
        {
            levels[level] = (*sets)[level % sets->size()];
        }
        return true;
    };
    const auto format = [&levels] {
        const auto one = [](const Counts& counts) { return Join(counts, ",", Text<int>); };
        const bool alike = std::count(levels.begin(), levels.end(), levels[0]) == CE_LEVELS;
        return alike ? one(levels[0]) : Join(levels, "/", one);
    };
    options.Add(name,
                help,
                Text("up to 8 different counts from 1 to ",
                     MAX_REPETITIONS,
                     " such as 4,8, or four such sets parted by /"),
                parse,
                format);
}

std::optional<Mask>
ParsePrbs(const std::string& text)
{
    Mask prbs = 0;
    for (const auto& range : text == "None" ? std::vector<std::string>() : Split(text, ','))
    {
        const auto ends = ParseList<int>(range, '-', [](const std::string& end) {
            return ParseInteger(end, 0, 99);
        });
        if (!ends || ends->size() > 2 || ends->back() < ends->front())
        {
            return {};
        }
        prbs |= MaskOf(ends->front(), ends->back() - ends->front() + 1);
    }
    return prbs;
}

std::string
FormatPrbs(Mask prbs)
{
    std::vector<Mask> runs;
    for (; prbs != 0; prbs &= ~runs.back())
    {
        runs.push_back(LowestRunOf(prbs));
    }
    const auto range = [](Mask run) {
        return Text(LowestOf(run),
                    CountOf(run) > 1 ? Text('-', LowestOf(run) + CountOf(run) - 1) : "");
    };
    return runs.empty() ? "None" : Join(runs, ",", range);
}

void
DescribeCell(Options& o, Settings& s)
{
    o.Group("Cell");
    o.Choice("Profile",
             s.profile,
             {"PdcchBundling"},
             "Set of defaults; CE UEs share the legacy control region");
    o.Choice("Access", s.access, {"Connected"}, "How UEs come by a connection");
    o.OneOf("Prbs", s.prbs, {6, 15, 25, 50, 75, 100}, "Bandwidth in PRBs");
    o.OneOf("Cfi", s.cfi, {1, 2, 3}, "Control format indicator");
    o.OneOf("AntennaPorts", s.antennaPorts, {1, 2, 4}, "Transmit antennas of the eNB");
    o.Choice("PhichNg", s.phichNg, {"1/6", "1/2", "1", "2"}, "PHICH resource factor");
}

void
DescribeRadio(Options& o, Settings& s)
{
    o.Group("Radio");
    AddFading(o, "Fading", s.fading);
    o.Add(
        "ProtectedPrbs",
        "PRBs of a cell that other cells leave empty; one set is cell 0's, several go to the cells "
        "in turn",
        "None or PRBs such as 0-5,9, or several such sets parted by /",
        [&s](const std::string& text) {
            return Store(s.protectedPrbs,
                         text == "None" ? std::vector<Mask>()
                                        : ParseList<Mask>(text, '/', ParsePrbs));
        },
        [&s] { return s.protectedPrbs.empty() ? "None" : Join(s.protectedPrbs, "/", FormatPrbs); });
    o.Real("EnbTxPower", s.enbTxPower, -30, 70, "eNB power over the whole band, dBm");
    o.Real("UeTxPower", s.ueTxPower, -30, 40, "Greatest power of a normal UE, dBm");
    o.Real("CeTxPower", s.ceTxPower, -30, 40, "Greatest power of a CE UE, dBm");
    o.Real("EnbNoiseFigure", s.enbNoiseFigure, 0, 30, "Noise figure of the eNB, dB");
    o.Real("UeNoiseFigure", s.ueNoiseFigure, 0, 30, "Noise figure of every UE, dB");
    o.OneOf("EnbRxAntennas", s.enbRxAntennas, {1, 2, 4}, "Receive antennas of the eNB");
    o.OneOf("UeRxAntennas", s.ueRxAntennas, {1, 2, 4}, "Receive antennas of a normal UE");
    o.OneOf("CeRxAntennas", s.ceRxAntennas, {1, 2, 4}, "Receive antennas of a CE UE");
    o.Real("PuschP0", s.puschP0, -126, 24, "Open-loop PUSCH power per PRB at no loss, dBm");
    o.Real("PuschAlpha", s.puschAlpha, 0, 1, "Share of the loss that PUSCH power makes up");
    o.Real("PucchP0", s.pucchP0, -127, -96, "PUCCH power aimed for at the eNB, dBm");
    o.Real("NormalMaxLoss",
           s.normalMaxLoss,
           0,
           250,
           "Greatest coupling loss at which a normal UE attaches, dB");
    o.Reals("CeLevelLoss",
            s.ceLevelLoss,
            0,
            250,
            "Greatest coupling loss of each of the four CE levels, dB");
}

void
DescribeScheduler(Options& o, Settings& s)
{
    o.Group("Scheduler");
    o.Choice("Policy",
             s.policy,
             {"RoundRobin", "ProportionalFair", "OldestFirst"},
             "Order in which waiting UEs are served");
    o.Real("CeShare",
           s.ceShare,
           0,
           1,
           "Share of a subframe's CCEs and PRBs open to bundles; one bundle always fits");
    o.Real("TargetBler",
           s.targetBler,
           0.001,
           0.5,
           "Error rate aimed for on a block's first attempt");
    o.Real("MeasurementError",
           s.measurementError,
           0,
           10,
           "Standard deviation of the loss that a UE reports, dB");
    o.Integer("HarqProcesses", s.harqProcesses, 1, 8, "HARQ processes of a CE UE, each way");
    o.Integer("HarqAttempts", s.harqAttempts, 1, 28, "Attempts at a transport block");
    o.Integer("BearerAttempts",
              s.bearerAttempts,
              1,
              32,
              "Transport blocks lost in a row before a packet is dropped");
    o.Integer("FirstGrantBytes",
              s.firstGrantBytes,
              8,
              10000,
              "Bytes granted on a scheduling request, before any buffer report");
    o.Integer("NormalQueueBytes",
              s.normalQueueBytes,
              1,
              MAX_QUEUE_BYTES,
              "Queue of a normal UE, each way, bytes");
    o.Integer("CeQueueBytes",
              s.ceQueueBytes,
              1,
              MAX_QUEUE_BYTES,
              "Queue of a CE UE, each way, bytes");
}

void
DescribeBundles(Options& o, Settings& s)
{
    o.Group("Bundles");
    AddCounts(o, "ControlRepetitions", s.controlRepetitions, "Lengths of a control bundle");
    AddCounts(o, "DataRepetitions", s.dataRepetitions, "Lengths of a PDSCH or PUSCH bundle");
    AddCounts(o, "AckRepetitions", s.ackRepetitions, "Lengths of a PUCCH or PHICH bundle");
    o.Add(
        "ValidSubframes",
        "Subframes that bundles may use, from subframe 0",
        "10 or 40 digits 0 and 1, with at least one 1",
        [&s](const std::string& text) {
            s.validSubframes = text;
            return (text.size() == 10 || text.size() == 40) &&
                   text.find_first_not_of("01") == std::string::npos &&
                   text.find('1') != std::string::npos;
        },
        [&s] { return s.validSubframes; });
    o.IntegerOr("auto",
                "ControlPeriod",
                s.controlPeriod,
                1,
                MAX_PERIOD,
                "Subframes between control occasions; auto is the UE's largest control count");
    o.IntegerOr("PerUe",
                "ControlOffset",
                s.controlOffset,
                0,
                MAX_PERIOD - 1,
                "Subframe of the control occasion in its period; PerUe takes it from the RNTI");
    o.Choice("CandidateRule",
             s.candidateRule,
             {"SameCces"},
             "What a control bundle keeps as the search space moves");
    o.Choice("DataTiming", s.dataTiming, {"AfterControl"}, "Where a data bundle starts");
    o.Integer("PdschDelay", s.pdschDelay, 1, 64, "Subframes from control's last to PDSCH's first");
    o.Integer("PuschDelay", s.puschDelay, 2, 64, "Subframes from control's last to PUSCH's first");
    o.Integer("AckDelay",
              s.ackDelay,
              2,
              64,
              "Subframes from data's last to its acknowledgement's first");
    o.Integer("AckPeriod",
              s.ackPeriod,
              0,
              MAX_PERIOD,
              "Subframes between acknowledgement occasions; 0 is off");
    o.Integer("AckOffset",
              s.ackOffset,
              0,
              MAX_PERIOD - 1,
              "Subframe of the acknowledgement occasion in its period");
    o.Integer("AckStartOffset",
              s.ackStartOffset,
              0,
              MAX_PERIOD,
              "Fewest subframes from control's first to the acknowledgement's first");
    o.Choice("Duplex", s.duplex, {"Full", "HalfB"}, "Whether a CE UE can receive while it sends");
    o.Choice("ControlDataCollision",
             s.controlDataCollision,
             {"Defer"},
             "What happens to a control occasion inside the UE's PDSCH");
    o.Choice("ControlPuschCollision",
             s.controlPuschCollision,
             {"Defer"},
             "What happens to a control occasion inside the UE's PUSCH");
}

std::optional<int>
ParseSubframeList(const std::string& text)
{
    if (text == "auto" || text == "None")
    {
        return text == "auto" ? AUTO : 0;
    }
    int bits = 0;
    for (const auto& part : Split(text, ','))
    {
        const auto subframe = ParseInteger(part, 1, 9);
        if (!subframe)
        {
            return {};
        }
        bits |= 1 << *subframe;
    }
    return bits;
}

std::string
FormatSubframeList(int bits)
{
    std::vector<int> subframes;
    for (int subframe = 1; subframe <= 9; ++subframe)
    {
        if (bits >> subframe & 1)
        {
            subframes.push_back(subframe);
        }
    }
    return bits == AUTO ? "auto" : bits == 0 ? "None" : Join(subframes, ",", Text<int>);
}

void
DescribePbch(Options& o, Settings& s)
{
    o.Group("PBCH copies");
    o.Add(
        "PbchSubframes",
        "Subframes with a copy of the PBCH; auto is 9, or None at 6 PRBs",
        "auto, None or subframes from 1 to 9 parted by commas",
        [&s](const std::string& text) { return Store(s.pbchSubframes, ParseSubframeList(text)); },
        [&s] { return FormatSubframeList(s.pbchSubframes); });
    o.Choice("PbchExtent",
             s.pbchExtent,
             {"FourSymbols", "WholeSubframe"},
             "Symbols that a copy takes");
    o.Choice("PbchCollision",
             s.pbchCollision,
             {"Avoid", "Postpone", "Drop", "RateMatch", "Ignore"},
             "What a PDSCH bundle does where it would meet a copy");
}

void
DescribePucch(Options& o, Settings& s)
{
    o.Group("PUCCH");
    o.Choice("PucchSeparation",
             s.pucchSeparation,
             {"Offset", "Mirrored", "MirroredSwapped", "Explicit", "Shared"},
             "How the acknowledgements of normal and CE UEs are kept apart");
    o.IntegerOr("auto",
                "PucchOffset",
                s.pucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "Index that CCE 0 points to, or the mirror's axis");
    o.IntegerOr("auto",
                "CePucchOffset",
                s.cePucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "First index of the CE region under Offset and Explicit");
    o.OneOf("PucchDeltaShift", s.pucchDeltaShift, {1, 2, 3}, "Spacing of cyclic shifts");
    o.Boolean("PucchLookAhead",
              s.pucchLookAhead,
              "Refuse a candidate whose PUCCH is already booked");
    o.IntegerOr("auto",
                "SrResources",
                s.srResources,
                1,
                MAX_PUCCH_INDEX,
                "Indices kept for scheduling requests; auto is 18, or all below the first region");
    o.IntegerOr("auto",
                "SrPeriod",
                s.srPeriod,
                1,
                MAX_SR_PERIOD,
                "Subframes between a UE's request occasions; auto stretches to fit the UEs");
    o.IntegerOr("auto",
                "NormalSrPeriod",
                s.normalSrPeriod,
                1,
                MAX_SR_PERIOD,
                "The same for normal UEs; auto is SrPeriod if that is set, else as short as fits");
    o.Integer("SrAttempts",
              s.srAttempts,
              1,
              1000,
              "Requests without a grant before a UE drops its queue");
}

} // namespace

Options
Describe(Settings& settings)
{
    Options options;
    DescribeCell(options, settings);
    DescribeRadio(options, settings);
    DescribeScheduler(options, settings);
    DescribeBundles(options, settings);
    DescribePbch(options, settings);
    DescribePucch(options, settings);
    return options;
}

std::string
Quote(Settings settings, const std::string& name)
{
    return name + "=" + Describe(settings).Find(name)->format();
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-settings.h"

#include "mtc-error.h"
#include "mtc-setting-lists.h"

namespace ns3::mtc
{

namespace
{

constexpr int MAX_PUCCH_INDEX = 3599;
constexpr int MAX_SR_PERIOD = 1000000000;
constexpr int MAX_QUEUE_BYTES = 100000000;

/// The PRBs of a channel bandwidth such as 10MHz (TS 36.101 table 5.6-1). Other text stays as it
/// is.
std::string
PrbsOfBandwidth(const std::string& text)
{
    for (const auto& [megahertz, prbs] :
         {std::pair(1.4, 6), {3, 15}, {5, 25}, {10, 50}, {15, 75}, {20, 100}})
    {
        if (IsWord(text, Text(megahertz, "MHz")) || IsWord(text, Text(megahertz, " MHz")))
        {
            return Text(prbs);
        }
    }
    return text;
}

void
DescribeCell(Options& o, Settings& s)
{
    o.Group("Cell");
    o.Choice(
        "Profile",
        s.profile,
        {"PdcchBundling", "Rel13", "Tr37868"},
        "Set of defaults: repeated legacy channels, standard LTE-M, or the random access study");
    o.Choice("Access", s.access, {"Connected", "RandomAccess"}, "How CE UEs come by a connection");
    o.OneOf("Prbs", s.prbs, {6, 15, 25, 50, 75, 100}, "Bandwidth in PRBs, or as 10MHz");
    o.Translate(PrbsOfBandwidth);
    o.Advise([](const std::string& text) {
        const std::string prbs = PrbsOfBandwidth(text + "MHz");
        return prbs == text + "MHz" ? "" : Text(prbs, " or ", text, "MHz for that bandwidth");
    });
    o.IntegerOr("Dynamic",
                "Cfi",
                s.cfi,
                1,
                3,
                "Control format indicator; Dynamic fits it to each subframe's grants");
    o.Try("1 2 3 Dynamic");
    o.IntegerOr("auto", "CeCfi", s.ceCfi, 1, 3, "The CFI that CE UEs assume; auto is Cfi, or 3");
    o.OneOf("AntennaPorts", s.antennaPorts, {1, 2, 4}, "Transmit antennas of the eNB");
    o.Choice("PhichNg", s.phichNg, {"1/6", "1/2", "1", "2"}, "PHICH resource factor");
}

void
DescribeRadio(Options& o, Settings& s)
{
    o.Group("Radio");
    AddFading(o, "Fading", s.fading);
    o.Try("Epa5 Etu1 Eva70");
    AddPrbSets(o,
               "None",
               "ProtectedPrbs",
               s.protectedPrbs,
               "PRBs of a cell that other cells leave empty; one set is cell 0's, several go to "
               "the cells in turn");
    o.Try("0-3 0-5/6-11");
    o.Real("EnbTxPower", s.enbTxPower, -30, 70, "eNB power over the whole band, dBm");
    o.Try("30 40 49");
    o.Real("UeTxPower", s.ueTxPower, -30, 40, "Greatest power of a normal UE, dBm");
    o.Try("17 26");
    o.Real("CeTxPower", s.ceTxPower, -30, 40, "Greatest power of a CE UE, dBm");
    o.Try("14 20 26");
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
    o.Try("120 150");
    o.Reals("CeLevelLoss",
            s.ceLevelLoss,
            0,
            250,
            "Greatest coupling loss of each of the four CE levels, dB");
    o.Try("135,140,145,150 140,150,160,165 144,150,150,150");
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
    o.Try("0 0.3 0.5 1");
    o.Real("TargetBler",
           s.targetBler,
           0.001,
           0.5,
           "Error rate aimed for on a block's first attempt");
    o.Try("0.01 0.3");
    o.Real("MeasurementError",
           s.measurementError,
           0,
           10,
           "Standard deviation of the loss that a UE reports, dB");
    o.Try("0 3");
    o.Integer("HarqProcesses", s.harqProcesses, 1, 8, "HARQ processes of a CE UE, each way");
    o.Try("1 2 4 8");
    o.Integer("HarqAttempts", s.harqAttempts, 1, 28, "Attempts at a transport block");
    o.Try("1 2 8");
    o.Integer("BearerAttempts",
              s.bearerAttempts,
              1,
              32,
              "Rounds of HARQ in which nothing of a packet arrives before it is dropped");
    o.Try("2 8");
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
    o.Try("2000 1000000");
    o.Integer("CeQueueBytes",
              s.ceQueueBytes,
              1,
              MAX_QUEUE_BYTES,
              "Queue of a CE UE, each way, bytes");
    o.Try("500 100000");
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
    o.Try("6 30 80");
    o.IntegerOr("auto",
                "CePucchOffset",
                s.cePucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "First index of the CE region under Offset and Explicit");
    o.Try("70 120");
    o.OneOf("PucchDeltaShift", s.pucchDeltaShift, {1, 2, 3}, "Spacing of cyclic shifts");
    o.IntegerOr("auto",
                "CePucchDeltaShift",
                s.cePucchDeltaShift,
                1,
                3,
                "The same in the CE regions; auto is PucchDeltaShift");
    int& cces = s.ccesPerPucch;
    o.Add(
        "CcesPerPucch",
        "CCEs that point to one index of a CE region; auto rises with the number of regions, and "
        "Aggregation is as many as the grant takes",
        "auto, Aggregation or a whole number from 1 to 24",
        [&cces](const std::string& text) {
            return Store(cces,
                         IsWord(text, "auto")          ? std::optional<int64_t>(AUTO)
                         : IsWord(text, "Aggregation") ? std::optional<int64_t>(BY_AGGREGATION)
                                                       : ParseInteger(text, 1, 24));
        },
        [&cces] {
            return cces == AUTO ? "auto" : cces == BY_AGGREGATION ? "Aggregation" : Text(cces);
        });
    o.Try("1 3 8 Aggregation");
    o.Boolean("PucchOverflow",
              s.pucchOverflow,
              "What an acknowledgement is longer than its control goes on the UE's own resource");
    o.Boolean("PucchPerLevel",
              s.pucchPerLevel,
              "Each acknowledgement count has a CE region of its own");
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
    o.Try("10 80 320");
    o.IntegerOr("auto",
                "NormalSrPeriod",
                s.normalSrPeriod,
                1,
                MAX_SR_PERIOD,
                "The same for normal UEs; auto is SrPeriod if that is set, else as short as fits");
    o.Try("5 40");
    o.Integer("SrAttempts",
              s.srAttempts,
              1,
              1000,
              "Requests without a grant before a UE drops its queue");
    o.Try("4 16");
}

void
DescribeEpdcch(Options& o, Settings& s)
{
    o.Group("EPDCCH");
    DescribeMonitoring(o, s.controlMonitoring);
    o.Choice("CeControlChannel",
             s.ceControlChannel,
             {"Pdcch", "Epdcch", "Mpdcch"},
             "Where CE UEs' control bundles go");
    AddPrbSets(o,
               "auto",
               "EpdcchPrbs",
               s.epdcchPrbs,
               "PRBs of the set; several go to the cells in turn, and auto takes a cell's "
               "protected or lowest PRBs");
    o.Try("0-1 0,2-3 1-3");
    o.Choice("EpdcchMapping",
             s.epdcchMapping,
             {"Localized", "Distributed"},
             "Whether an ECCE lies in one PRB or is spread over the set");
    AddCandidates(
        o,
        "PdcchCandidates",
        s.pdcchCandidates,
        4,
        "A normal UE's candidates at levels 1, 2, 4 and 8; auto is 6,6,2,2, or 3,3,1,1 under Both");
    o.Try("1,1,0,0 2,2,2,2");
    AddCandidates(
        o,
        "EpdcchCandidates",
        s.epdcchCandidates,
        5,
        "The same on the EPDCCH, and at level 16; auto is the standard's, or 3,3,1,1 under Both");
    o.Try("5,5,2,2 2,2,2,1,1");
    o.Choice("EpdcchStart",
             s.epdcchStart,
             {"AfterCfi", "Fixed"},
             "First symbol of a normal UE's EPDCCH, and of the PDSCH that it grants");
    o.IntegerOr("auto",
                "EpdcchStartSymbol",
                s.epdcchStartSymbol,
                1,
                4,
                "That symbol under Fixed, counted from 0, which the control region may not reach; "
                "auto follows the largest region");
    o.Choice("EpdcchDmrs",
             s.epdcchDmrs,
             {"Normal", "DenseTime", "DenseFrequency", "Boosted", "DenseBoth"},
             "Pattern of the EPDCCH's pilots");
    o.Choice("EpdcchPucch",
             s.epdcchPucch,
             {"OwnOffset", "AfterActualCces", "AfterMaximumCces", "SharedWithIndicator"},
             "Where a normal UE answers a grant on the EPDCCH");
    o.IntegerOr("auto",
                "EpdcchPucchOffset",
                s.epdcchPucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "Index that ECCE 0 points to under OwnOffset; auto follows the PDCCH's region");
    o.Try("70 120");
}

void
DescribeTdd(Options& o, Settings& s)
{
    o.Group("TDD and carriers");
    o.IntegerOr("Fdd",
                "TddConfig",
                s.tddConfig,
                0,
                6,
                "Uplink-downlink configuration of the primary carrier");
    o.Try("0 1 2 3 4 5 6");
    o.Integer("SpecialSubframeConfig",
              s.specialSubframeConfig,
              0,
              10,
              "Special subframe configuration of every carrier");
    o.Try("0 1 4 5 9");
    o.Choice("SpecialSubframeRule",
             s.specialSubframeRule,
             {"Skip", "Puncture"},
             "Whether a PDSCH bundle counts a special subframe that has no room for it");
    auto& configs = s.secondaryTddConfigs;
    o.Add(
        "SecondaryTddConfigs",
        "Configurations of further carriers for normal UEs' downlink",
        "None, or up to four numbers from 0 to 6 parted by commas",
        [&configs](const std::string& text) {
            const auto one = [](const std::string& part) { return ParseInteger(part, 0, 6); };
            return Store(configs,
                         text == "None" ? std::vector<int>() : ParseList<int>(text, ',', one)) &&
                   configs.size() < MAX_CARRIERS;
        },
        [&configs] { return configs.empty() ? "None" : Join(configs, ",", Text<int>); });
    o.Try("2 0,5 1,3,4,6");
    o.Choice("SecondaryAckTiming",
             s.secondaryAckTiming,
             {"Earliest", "Balanced", "OwnConfig", "Reference", "Nearest"},
             "When a subframe that is downlink only on a secondary is acknowledged");
    o.Choice("CrossCarrier",
             s.crossCarrier,
             {"Off", "SameSubframe", "CrossSubframe", "MultiSubframe"},
             "How the primary carries the grants of the secondaries");
    o.Choice("CarrierPairs",
             s.carrierPairs,
             {"Any", "UplinkSuperset", "SamePeriod"},
             "The secondaries that are allowed with the primary");
}

} // namespace

void
DescribeMonitoring(Options& options, ControlMonitoring& monitoring)
{
    options.Choice("ControlMonitoring",
                   monitoring,
                   {"Pdcch", "Epdcch", "Both"},
                   "Where normal UEs look for grants");
}

Options
Describe(Settings& settings)
{
    Options options;
    DescribeCell(options, settings);
    DescribeRadio(options, settings);
    DescribeScheduler(options, settings);
    DescribeBundles(options, settings);
    DescribePucch(options, settings);
    DescribeEpdcch(options, settings);
    DescribeTdd(options, settings);
    DescribeDevices(options, settings);
    return options;
}

std::vector<double>
SearchSpaceFactors(const Settings& s)
{
    return s.tddConfig == FDD ? std::vector<double>{1, 1.5, 2, 2.5, 4, 5, 8, 10}
                              : std::vector<double>{1, 2, 4, 5, 8, 10, 20};
}

double
GivenFactor(const Settings& s)
{
    constexpr double FACTORS[] = {0, 1, 1.5, 2, 2.5, 4, 5, 8, 10, 20};
    return FACTORS[s.searchSpaceFactor];
}

std::string
Quote(Settings settings, const std::string& name)
{
    return name + "=" + Describe(settings).Find(name)->format();
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-settings.h"

#include "mtc-setting-lists.h"

namespace ns3::mtc
{

namespace
{

constexpr int MAX_PERIOD = 10240;
constexpr int MAX_PUCCH_INDEX = 3599;
constexpr int MAX_SR_PERIOD = 1000000000;
constexpr int MAX_QUEUE_BYTES = 100000000;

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
    o.IntegerOr("Dynamic",
                "Cfi",
                s.cfi,
                1,
                3,
                "Control format indicator; Dynamic fits it to each subframe's grants");
    o.IntegerOr("auto", "CeCfi", s.ceCfi, 1, 3, "The CFI that CE UEs assume; auto is Cfi, or 3");
    o.OneOf("AntennaPorts", s.antennaPorts, {1, 2, 4}, "Transmit antennas of the eNB");
    o.Choice("PhichNg", s.phichNg, {"1/6", "1/2", "1", "2"}, "PHICH resource factor");
}

void
DescribeRadio(Options& o, Settings& s)
{
    o.Group("Radio");
    AddFading(o, "Fading", s.fading);
    AddPrbSets(o,
               "None",
               "ProtectedPrbs",
               s.protectedPrbs,
               "PRBs of a cell that other cells leave empty; one set is cell 0's, several go to "
               "the cells in turn");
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
                "Subframes between control occasions; auto is the UE's largest control count, or "
                "four windows if data yields to control");
    o.IntegerOr("PerUe",
                "ControlOffset",
                s.controlOffset,
                0,
                MAX_PERIOD - 1,
                "Subframe of the control occasion in its period; PerUe takes it from the RNTI");
    o.Choice("CandidateRule",
             s.candidateRule,
             {"SameCces", "SameIndex", "FirstCandidate", "FixedHash"},
             "What a control bundle keeps as the search space moves");
    o.Choice("DataTiming",
             s.dataTiming,
             {"AfterControl", "FromControlStart", "WithControl", "AfterControlAck", "Periodic"},
             "Where a data bundle starts");
    o.IntegerOr("auto",
                "DataStartOffset",
                s.dataStartOffset,
                0,
                MAX_PERIOD,
                "Subframes from control's first to the data, under FromControlStart and Periodic; "
                "auto is the largest control count");
    o.IntegerOr("auto",
                "DataPeriod",
                s.dataPeriod,
                1,
                MAX_PERIOD,
                "Subframes between data occasions under Periodic; auto is the control period");
    o.Integer("DataOffset",
              s.dataOffset,
              0,
              MAX_PERIOD - 1,
              "Subframe of the data occasion in its period");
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
             {"Defer", "AbortData", "Suspend", "SuspendAndListen", "Ignore"},
             "What happens to a control occasion inside the UE's PDSCH");
    o.Choice("ControlPuschCollision",
             s.controlPuschCollision,
             {"Defer", "NoUplinkGrant", "LateUplinkGrant"},
             "What happens to a control occasion inside the UE's PUSCH");
    o.OneOf("UplinkGrantMargin",
            s.uplinkGrantMargin,
            {0, 4},
            "Subframes by which a late uplink grant may end before the PUSCH");
}

void
DescribeGrants(Options& o, Settings& s)
{
    o.Group("Less control");
    o.Choice("Grant",
             s.grant,
             {"Dynamic", "Short", "Configured", "SemiPersistent"},
             "How a CE UE learns of its resources");
    o.Choice("PresetLength",
             s.presetLength,
             {"None", "Pusch", "Both"},
             "Data channels whose length is preset, not named in the DCI");
    o.Integer("PresetBytes",
              s.presetBytes,
              8,
              125,
              "Size of block that presets are chosen for, headers included");
    o.Choice("ShortGrantPrbs",
             s.shortGrantPrbs,
             {"Preset", "FromCce"},
             "Where the PRBs of a short grant come from");
    o.IntegerOr("auto",
                "GrantPeriod",
                s.grantPeriod,
                1,
                10 * MAX_PERIOD,
                "Subframes between the occasions of a standing grant; auto is four of the longest "
                "data bundles, and at least 40");
    o.IntegerOr("PerUe",
                "GrantOffset",
                s.grantOffset,
                0,
                10 * MAX_PERIOD - 1,
                "Subframe of that occasion in its period; PerUe takes it from the RNTI");
    o.Integer("ReleaseAfter",
              s.releaseAfter,
              1,
              1000,
              "Unused periods after which a semi-persistent grant is released");
    o.Integer("SystemInfoPeriod",
              s.systemInfoPeriod,
              0,
              MAX_PERIOD,
              "Subframes between bundles of system information on the top 6 PRBs; 0 is off");
    o.Integer("SystemInfoRepetitions",
              s.systemInfoRepetitions,
              1,
              MAX_REPETITIONS,
              "Length of such a bundle");
}

void
DescribeCounts(Options& o, Settings& s)
{
    o.Group("Varying counts");
    o.Choice("RepetitionIndication",
             s.repetitionIndication,
             {"DciField",
              "NominalFlag",
              "Signature",
              "Rnti",
              "DciSize",
              "SearchSpace",
              "AssumeMaximum",
              "None"},
             "How a UE learns the length of a control bundle");
    o.IntegerOr("auto",
                "NominalRepetitions",
                s.nominalRepetitions,
                1,
                MAX_REPETITIONS,
                "The count that NominalFlag names; auto is the middle one");
    o.Choice("SearchSpaceSplit",
             s.searchSpaceSplit,
             {"Fixed", "Alternating"},
             "Whether each count's candidates change with the subframe it starts in");
    o.Choice("DataIndication",
             s.dataIndication,
             {"Dci", "AssumeMaximum", "Signature"},
             "How a UE learns the length of a PDSCH");
    o.Choice("HarqFeedback",
             s.harqFeedback,
             {"AckNack", "AckOnly"},
             "Whether a CE UE answers a PDSCH that failed");
    o.Boolean("EarlyStop",
              s.earlyStop,
              "The eNB may send fewer PDSCH repetitions than it announced");
    o.IntegerOr("None",
                "MinRepetitions",
                s.minRepetitions,
                1,
                MAX_REPETITIONS,
                "The fewest that it then sends, which a UE keeps to combine; implies EarlyStop");
    o.Real("PowerBoost",
           s.powerBoost,
           0,
           12,
           "How far a PDSCH bundle's power may lie above or below the usual, dB");
    o.Choice("RepetitionReport",
             s.repetitionReport,
             {"Off", "Requested", "OnChange"},
             "When a CE UE reports the repetitions that it needed");
    o.Integer("ReportPeriod", s.reportPeriod, 1, 1000, "Blocks between requests for a report");
    o.Real("ReportThreshold", s.reportThreshold, 1, 100, "Factor of change that sets off a report");

    o.Group("Hopping");
    o.Integer("HoppingInterval",
              s.hoppingInterval,
              0,
              1024,
              "Subframes that data stays in a narrowband; 0 is off");
    o.Integer("HoppingNarrowbands",
              s.hoppingNarrowbands,
              2,
              16,
              "Narrowbands that it moves between");
    o.Integer("RetuneSubframes", s.retuneSubframes, 0, 16, "Subframes of silence at each move");
    o.Boolean("HoppingByCount",
              s.hoppingByCount,
              "Neighbouring data counts take opposite halves of a narrowband, and swap every two "
              "subframes");
}

void
DescribePbch(Options& o, Settings& s)
{
    o.Group("PBCH copies");
    AddSubframeList(o,
                    "PbchSubframes",
                    s.pbchSubframes,
                    "Subframes with a copy of the PBCH; auto is 9, or None at 6 PRBs");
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
    o.IntegerOr("auto",
                "CePucchDeltaShift",
                s.cePucchDeltaShift,
                1,
                3,
                "The same in the CE regions; auto is PucchDeltaShift");
    o.IntegerOr(
        "auto",
        "CcesPerPucch",
        s.ccesPerPucch,
        1,
        24,
        "CCEs that point to one index of a CE region; auto rises with the number of regions");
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

void
DescribeEpdcch(Options& o, Settings& s)
{
    o.Group("EPDCCH");
    o.Choice("ControlMonitoring",
             s.controlMonitoring,
             {"Pdcch", "Epdcch", "Both"},
             "Where normal UEs look for grants");
    o.Choice("CeControlChannel",
             s.ceControlChannel,
             {"Pdcch", "Epdcch"},
             "Where CE UEs' control bundles go");
    AddPrbSets(o,
               "auto",
               "EpdcchPrbs",
               s.epdcchPrbs,
               "PRBs of the set; several go to the cells in turn, and auto takes a cell's "
               "protected or lowest PRBs");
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
    AddCandidates(
        o,
        "EpdcchCandidates",
        s.epdcchCandidates,
        5,
        "The same on the EPDCCH, and at level 16; auto is the standard's, or 3,3,1,1 under Both");
    o.Choice("EpdcchStart",
             s.epdcchStart,
             {"AfterCfi", "Fixed"},
             "First symbol of a normal UE's EPDCCH, and of the PDSCH that it grants");
    o.Choice("EpdcchDmrs",
             s.epdcchDmrs,
             {"Normal", "DenseTime", "DenseFrequency", "Boosted"},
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
    DescribeGrants(options, settings);
    DescribeCounts(options, settings);
    DescribePbch(options, settings);
    DescribePucch(options, settings);
    DescribeEpdcch(options, settings);
    return options;
}

std::string
Quote(Settings settings, const std::string& name)
{
    return name + "=" + Describe(settings).Find(name)->format();
}

} // namespace ns3::mtc

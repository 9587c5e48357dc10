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

/// Converts a channel bandwidth such as 10MHz to PRBs (TS 36.101 table 5.6-1). Other text is
/// returned unchanged.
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
    o.Choice("Profile",
             s.profile,
             {"PdcchBundling", "Rel13", "Tr37868", "Rel14", "Rel15", "Rel16"},
             "Set of defaults: PdcchBundling repeats the legacy LTE channels, Rel13 to Rel16 are "
             "the releases of LTE-M, and Tr37868 is the random access study of TR 37.868");
    o.Choice("Access",
             s.access,
             {"Connected", "RandomAccess"},
             "Whether CE UEs are connected from the start or connect by random access");
    o.OneOf("Prbs",
            s.prbs,
            {6, 15, 25, 50, 75, 100},
            "Cell bandwidth in PRBs (dl-Bandwidth); a channel bandwidth such as 10MHz also "
            "works");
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
                "Control format indicator; Dynamic chooses it in each subframe to fit the DCIs");
    o.Try("1 2 3 Dynamic");
    o.IntegerOr("auto",
                "CeCfi",
                s.ceCfi,
                1,
                3,
                "The CFI that CE UEs assume, as they do not read the PCFICH; auto is the "
                "largest CFI that the cell uses");
    o.OneOf("AntennaPorts", s.antennaPorts, {1, 2, 4}, "Transmit antennas of the eNB");
    o.Choice("PhichNg",
             s.phichNg,
             {"1/6", "1/2", "1", "2"},
             "Ng, which scales the number of PHICH groups (phich-Resource)");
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
               "PRBs of a cell that other cells leave empty; a single set belongs to cell 0, "
               "and several sets are assigned to the cells in turn");
    o.Try("0-3 0-5/6-11");
    o.Real("EnbTxPower",
           s.enbTxPower,
           -30,
           70,
           "Transmit power of the eNB over the whole band, dBm");
    o.Try("30 40 49");
    o.Real("UeTxPower", s.ueTxPower, -30, 40, "Maximum transmit power of a normal UE, dBm");
    o.Try("17 26");
    o.Real("CeTxPower", s.ceTxPower, -30, 40, "Maximum transmit power of a CE UE, dBm");
    o.Try("14 20 26");
    o.Real("EnbNoiseFigure", s.enbNoiseFigure, 0, 30, "Noise figure of the eNB, dB");
    o.Real("UeNoiseFigure", s.ueNoiseFigure, 0, 30, "Noise figure of every UE, dB");
    o.OneOf("EnbRxAntennas", s.enbRxAntennas, {1, 2, 4}, "Receive antennas of the eNB");
    o.OneOf("UeRxAntennas", s.ueRxAntennas, {1, 2, 4}, "Receive antennas of a normal UE");
    o.OneOf("CeRxAntennas", s.ceRxAntennas, {1, 2, 4}, "Receive antennas of a CE UE");
    o.Real("PuschP0",
           s.puschP0,
           -126,
           24,
           "P0 of open-loop PUSCH power control, per PRB (p0-NominalPUSCH), dBm");
    o.Real("PuschAlpha",
           s.puschAlpha,
           0,
           1,
           "Fraction of the path loss that PUSCH power control compensates (alpha)");
    o.Real("PucchP0",
           s.pucchP0,
           -127,
           -96,
           "Target received power of the PUCCH (p0-NominalPUCCH), dBm");
    o.Real("NormalMaxLoss",
           s.normalMaxLoss,
           0,
           250,
           "Maximum coupling loss at which a normal UE attaches, dB");
    o.Try("120 150");
    o.Reals("CeLevelLoss",
            s.ceLevelLoss,
            0,
            250,
            "Maximum coupling loss of each of the one to four CE levels, dB");
    o.Try("135,140,145,150 140,150,160,165 144,150,150,150 144,150,157");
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
           "Fraction of a subframe's CCEs and PRBs that CE UEs may use; one transmission "
           "is always allowed");
    o.Try("0 0.3 0.5 1");
    o.Real("TargetBler",
           s.targetBler,
           0.001,
           0.5,
           "Target block error rate of the first transmission of a transport block");
    o.Try("0.01 0.3");
    o.Real("MeasurementError",
           s.measurementError,
           0,
           10,
           "Standard deviation of the error in the coupling loss that a UE reports, dB");
    o.Try("0 3");
    o.Integer("HarqProcesses",
              s.harqProcesses,
              1,
              8,
              "HARQ processes of a CE UE in each direction");
    o.Try("1 2 4 8");
    o.Integer("HarqAttempts",
              s.harqAttempts,
              1,
              28,
              "Maximum number of HARQ transmissions of a transport block (maxHARQ-Tx)");
    o.Try("1 2 8");
    o.Integer("BearerAttempts",
              s.bearerAttempts,
              1,
              32,
              "RLC drops a packet after this many HARQ failures in a row in which no part of "
              "it arrives (like maxRetxThreshold)");
    o.Try("2 8");
    o.Boolean("RlcStatus",
              s.rlcStatus,
              "The last RLC PDU of a burst to or from a CE UE polls its peer, which answers with a "
              "STATUS PDU");
    o.Integer("FirstGrantBytes",
              s.firstGrantBytes,
              8,
              10000,
              "Size of the grant that answers a scheduling request, before any buffer status "
              "report, bytes");
    o.Integer("NormalQueueBytes",
              s.normalQueueBytes,
              1,
              MAX_QUEUE_BYTES,
              "Size of a normal UE's packet queue in each direction, bytes");
    o.Try("2000 1000000");
    o.Integer("CeQueueBytes",
              s.ceQueueBytes,
              1,
              MAX_QUEUE_BYTES,
              "Size of a CE UE's packet queue in each direction, bytes");
    o.Try("500 100000");
}

void
DescribePucch(Options& o, Settings& s)
{
    o.Group("PUCCH");
    o.Choice("PucchSeparation",
             s.pucchSeparation,
             {"Offset", "Mirrored", "MirroredSwapped", "Explicit", "Shared"},
             "How the PUCCH resources for the HARQ-ACKs of normal UEs and CE UEs are kept "
             "apart");
    o.IntegerOr("auto",
                "PucchOffset",
                s.pucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "PUCCH resource index that CCE 0 maps to (n1PUCCH-AN); with a mirrored "
                "PucchSeparation, the border between the two regions");
    o.Try("6 30 80");
    o.IntegerOr("auto",
                "CePucchOffset",
                s.cePucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "First PUCCH resource index of the CE UEs' region, with PucchSeparation=Offset "
                "or Explicit");
    o.Try("70 120");
    o.OneOf("PucchDeltaShift",
            s.pucchDeltaShift,
            {1, 2, 3},
            "Spacing of the PUCCH's cyclic shifts (deltaPUCCH-Shift)");
    o.IntegerOr("auto",
                "CePucchDeltaShift",
                s.cePucchDeltaShift,
                1,
                3,
                "Spacing of the cyclic shifts in the CE UEs' PUCCH regions; auto is "
                "PucchDeltaShift");
    int& cces = s.ccesPerPucch;
    o.Add(
        "CcesPerPucch",
        "Number of CCEs that map to one PUCCH resource of a CE region; auto grows with "
        "the number of regions, and Aggregation is the DCI's aggregation level",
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
              "If a HARQ-ACK has more repetitions than its DCI, send the extra ones on a "
              "PUCCH resource assigned to the UE");
    o.Boolean("PucchPerLevel",
              s.pucchPerLevel,
              "Give each number of HARQ-ACK repetitions a PUCCH region of its own");
    o.Boolean("PucchLookAhead",
              s.pucchLookAhead,
              "Do not send a DCI on a candidate whose PUCCH resource is already allocated");
    o.IntegerOr("auto",
                "SrResources",
                s.srResources,
                1,
                MAX_PUCCH_INDEX,
                "PUCCH resources reserved for scheduling requests; auto is 18, or as many as "
                "lie below the first HARQ-ACK region if that is fewer");
    o.IntegerOr("auto",
                "SrPeriod",
                s.srPeriod,
                1,
                MAX_SR_PERIOD,
                "Scheduling request periodicity, subframes; auto is long enough for all UEs to "
                "fit, but in LTE-M at most 80");
    o.Try("10 80 320");
    o.IntegerOr("auto",
                "NormalSrPeriod",
                s.normalSrPeriod,
                1,
                MAX_SR_PERIOD,
                "Scheduling request periodicity of normal UEs, subframes; auto is SrPeriod if "
                "that is set, and otherwise the shortest at which they fit");
    o.Try("5 40");
    o.Integer("SrAttempts",
              s.srAttempts,
              1,
              1000,
              "Unanswered scheduling requests after which a UE uses random access or, if it has "
              "none, drops its queue (dsr-TransMax)");
    o.Try("4 16");
    o.IntegerOr("auto",
                "SrProhibit",
                s.srProhibit,
                0,
                7,
                "Periods that a CE UE waits after a scheduling request (sr-ProhibitTimer); auto "
                "leaves time for the grant, and outside LTE-M doubles with every second request");
    o.Try("0 3 7");
}

void
DescribeEpdcch(Options& o, Settings& s)
{
    o.Group("EPDCCH");
    DescribeMonitoring(o, s.controlMonitoring);
    o.Choice("CeControlChannel",
             s.ceControlChannel,
             {"Pdcch", "Epdcch", "Mpdcch"},
             "Channel that carries the repeated DCIs of CE UEs");
    AddPrbSets(o,
               "auto",
               "EpdcchPrbs",
               s.epdcchPrbs,
               "PRBs of the EPDCCH set; several sets are assigned to the cells in turn, and "
               "auto takes a cell's protected PRBs or else its lowest");
    o.Try("0-1 0,2-3 1-3");
    o.Choice("EpdcchMapping",
             s.epdcchMapping,
             {"Localized", "Distributed"},
             "Whether an ECCE lies in one PRB or is spread over the EPDCCH or MPDCCH set "
             "(transmissionType); the common search spaces of the MPDCCH are always distributed");
    AddCandidates(o,
                  "PdcchCandidates",
                  s.pdcchCandidates,
                  4,
                  "A normal UE's PDCCH candidates at aggregation levels 1, 2, 4 and 8; auto is "
                  "6,6,2,2, or 3,3,1,1 with ControlMonitoring=Both");
    o.Try("1,1,0,0 2,2,2,2");
    AddCandidates(o,
                  "EpdcchCandidates",
                  s.epdcchCandidates,
                  5,
                  "A normal UE's EPDCCH candidates at aggregation levels 1, 2, 4, 8 and 16; auto "
                  "follows TS 36.213, or is 3,3,1,1 with ControlMonitoring=Both");
    o.Try("5,5,2,2 2,2,2,1,1");
    o.Choice("EpdcchStart",
             s.epdcchStart,
             {"AfterCfi", "Fixed"},
             "Whether a normal UE's EPDCCH, and the PDSCH that it schedules, start after the "
             "subframe's control region or at a fixed symbol");
    o.IntegerOr("auto",
                "EpdcchStartSymbol",
                s.epdcchStartSymbol,
                1,
                4,
                "First symbol of the EPDCCH with EpdcchStart=Fixed, counted from 0 "
                "(startSymbol); the control region must end before it, and auto is the symbol "
                "after the largest control region");
    o.Choice("EpdcchDmrs",
             s.epdcchDmrs,
             {"Normal", "DenseTime", "DenseFrequency", "Boosted", "DenseBoth"},
             "Pattern of the EPDCCH's demodulation reference signals");
    o.Choice("EpdcchPucch",
             s.epdcchPucch,
             {"OwnOffset", "AfterActualCces", "AfterMaximumCces", "SharedWithIndicator"},
             "How a normal UE derives its PUCCH resource from a DCI on the EPDCCH");
    o.IntegerOr("auto",
                "EpdcchPucchOffset",
                s.epdcchPucchOffset,
                0,
                MAX_PUCCH_INDEX,
                "PUCCH resource index that ECCE 0 maps to with EpdcchPucch=OwnOffset "
                "(pucch-ResourceStartOffset); auto is the first after the PDCCH's region");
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
                "Uplink-downlink configuration of the primary carrier (subframeAssignment)");
    o.Try("0 1 2 3 4 5 6");
    o.Integer("SpecialSubframeConfig",
              s.specialSubframeConfig,
              0,
              10,
              "Special subframe configuration of every carrier (specialSubframePatterns)");
    o.Try("0 1 4 5 9");
    o.Choice("SpecialSubframeRule",
             s.specialSubframeRule,
             {"Skip", "Puncture"},
             "Whether a repeated PDSCH skips a special subframe that cannot carry it, or "
             "counts it as a repetition (Puncture)");
    auto& configs = s.secondaryTddConfigs;
    o.Add(
        "SecondaryTddConfigs",
        "Uplink-downlink configurations of the secondary carriers, which carry the "
        "downlink of normal UEs",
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
             "HARQ-ACK timing of a subframe that is downlink on a secondary carrier and "
             "uplink on the primary");
    o.Choice("CrossCarrier",
             s.crossCarrier,
             {"Off", "SameSubframe", "CrossSubframe", "MultiSubframe"},
             "Whether and how DCIs on the primary carrier schedule the secondary carriers");
    o.Choice("CarrierPairs",
             s.carrierPairs,
             {"Any", "UplinkSuperset", "SamePeriod"},
             "Which uplink-downlink configurations a secondary carrier may have, given the "
             "primary's");
}

} // namespace

void
DescribeMonitoring(Options& options, ControlMonitoring& monitoring)
{
    options.Choice("ControlMonitoring",
                   monitoring,
                   {"Pdcch", "Epdcch", "Both"},
                   "Control channels that normal UEs monitor for DCIs");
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
    DescribeMobility(options, settings);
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
    // The checks quote settings even where they pass, so the table is built only once.
    static Settings quoted;
    static const Options options = Describe(quoted);
    quoted = std::move(settings);
    return name + "=" + options.Find(name)->format();
}

} // namespace ns3::mtc

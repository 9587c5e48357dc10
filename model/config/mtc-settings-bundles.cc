// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-lists.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

constexpr int MAX_PERIOD = 10240;

void
DescribeTiming(Options& o, Settings& s)
{
    o.Group("Bundles");
    AddCounts(o, "ControlRepetitions", s.controlRepetitions, "Lengths of a control bundle");
    o.Try("1 4,8 3,7 1,2,4,8 2/8/32/256");
    AddCounts(o, "DataRepetitions", s.dataRepetitions, "Lengths of a PDSCH or PUSCH bundle");
    o.Try("4 5,9 2,8,32 1,4,16/4,16/16,64/64,512");
    AddCounts(o, "AckRepetitions", s.ackRepetitions, "Lengths of a PUCCH or PHICH bundle");
    o.Try("1 3 4,8 2/4/8/16");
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
    o.Try("1111011110 0101010101 1000000000111111111100000111110000011111");
    o.IntegerOr("auto",
                "ControlPeriod",
                s.controlPeriod,
                1,
                MAX_PERIOD,
                "Subframes between control occasions; auto is the UE's largest control count, or "
                "four windows if data yields to control");
    o.Try("1 5 40 1024");
    o.IntegerOr("PerUe",
                "ControlOffset",
                s.controlOffset,
                0,
                MAX_PERIOD - 1,
                "Subframe of the control occasion in its period; PerUe takes it from the RNTI");
    o.Try("1 PerUe");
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
    o.Try("8 40 600");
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
    o.Try("1 2 9");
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
    o.Try("8 25");
    o.Integer("AckOffset",
              s.ackOffset,
              0,
              MAX_PERIOD - 1,
              "Subframe of the acknowledgement occasion in its period");
    o.Try("1 5");
    o.Integer("AckStartOffset",
              s.ackStartOffset,
              0,
              MAX_PERIOD,
              "Fewest subframes from control's first to the acknowledgement's first");
    o.Try("30 100");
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
    o.Try("10 64 640");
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
    o.Try("40 320 1280");
    o.Integer("SystemInfoRepetitions",
              s.systemInfoRepetitions,
              1,
              MAX_REPETITIONS,
              "Length of such a bundle");
}

void
DescribeControlBundles(Options& o, Settings& s)
{
    o.Choice("ControlDecoding",
             s.controlDecoding,
             {"AtCounts", "EverySubframe"},
             "When a CE UE tries to decode control. With EverySubframe it then sleeps for the rest "
             "of the bundle");
    o.Boolean("ControlEarlyStop",
              s.controlEarlyStop,
              "The eNB may send fewer control repetitions than it announced; implies "
              "ControlDecoding=EverySubframe");
    o.IntegerOr("None",
                "MinControlRepetitions",
                s.minControlRepetitions,
                1,
                MAX_REPETITIONS,
                "The fewest that it then sends; implies ControlEarlyStop");
    o.Try("None 1 3 12");
    o.Real("ControlPowerBoost",
           s.controlPowerBoost,
           0,
           12,
           "How far a control bundle's power may lie above or below the usual, dB");
    o.Try("3 6");
    o.Choice("ControlRepetitionReport",
             s.controlRepetitionReport,
             {"Off", "Requested", "OnChange"},
             "When a CE UE reports the repetitions that its control needed; implies "
             "ControlDecoding=EverySubframe");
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
                "The count that NominalFlag names; auto is the middle one, or the larger of two");
    o.Try("1 4 8");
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
    o.Try("3 6");
    o.Choice("RepetitionReport",
             s.repetitionReport,
             {"Off", "Requested", "OnChange"},
             "When a CE UE reports the repetitions that it needed");
    o.Integer("ReportPeriod", s.reportPeriod, 1, 1000, "Blocks between requests for a report");
    o.Real("ReportThreshold", s.reportThreshold, 1, 100, "Factor of change that sets off a report");
    o.Try("1.2 10");

    DescribeControlBundles(o, s);

    o.Group("Hopping");
    o.Integer("HoppingInterval",
              s.hoppingInterval,
              0,
              1024,
              "Subframes that data stays in a narrowband; 0 is off");
    o.Try("1 4 5 16");
    o.Integer("HoppingNarrowbands",
              s.hoppingNarrowbands,
              2,
              16,
              "Narrowbands that it moves between");
    o.Try("3 4");
    o.Integer("RetuneSubframes", s.retuneSubframes, 0, 16, "Subframes of silence at each move");
    o.Try("1 2");
    o.Boolean("HoppingByCount",
              s.hoppingByCount,
              "Neighbouring data counts take opposite halves of a narrowband, and swap every two "
              "subframes");
    o.Boolean("EpdcchHopping",
              s.epdcchHopping,
              "The EPDCCH of CE UEs moves between narrowbands as their data does");
}

void
DescribePbch(Options& o, Settings& s)
{
    o.Group("PBCH copies");
    AddSubframeList(
        o,
        "PbchSubframes",
        s.pbchSubframes,
        "Subframes with a copy of the PBCH; auto is 9, in TDD 5, or None in a narrow cell");
    o.Try("None 5 9 1,2,3");
    o.Choice("PbchExtent",
             s.pbchExtent,
             {"FourSymbols", "WholeSubframe"},
             "Symbols that a copy takes");
    o.Choice("PbchCollision",
             s.pbchCollision,
             {"Avoid", "Postpone", "Drop", "RateMatch", "Ignore"},
             "What a PDSCH bundle does where it would meet a copy");
}

} // namespace

void
DescribeBundles(Options& options, Settings& settings)
{
    DescribeTiming(options, settings);
    DescribeGrants(options, settings);
    DescribeCounts(options, settings);
    DescribePbch(options, settings);
}

} // namespace ns3::mtc

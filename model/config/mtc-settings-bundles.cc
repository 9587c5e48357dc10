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
    AddCounts(o,
              "ControlRepetitions",
              s.controlRepetitions,
              "Numbers of repetitions that a DCI can have, by CE level; the largest is Rmax "
              "(mpdcch-NumRepetition)");
    o.Try("1 4,8 3,7 1,2,4,8 2/8/32/256");
    AddCounts(o,
              "DataRepetitions",
              s.dataRepetitions,
              "Numbers of repetitions that a PDSCH or PUSCH can have, by CE level");
    o.Try("4 5,9 2,8,32 1,4,16/4,16/16,64/64,512");
    AddCountsOrAuto(o,
                    "PuschRepetitions",
                    s.puschRepetitions,
                    "Numbers of repetitions that a PUSCH can have, by CE level "
                    "(pusch-maxNumRepetitionCEmodeA and B); auto is DataRepetitions");
    o.Try("8,32 1,2,4,8/1,2,4,8/4,16,64,256/4,16,64,256,512");
    AddCounts(o,
              "AckRepetitions",
              s.ackRepetitions,
              "Numbers of repetitions that a PUCCH or PHICH can have, by CE level");
    o.Try("1 3 4,8 2/4/8/16");
    AddBitmap(
        o,
        "ValidSubframes",
        s.validSubframes,
        "10 or 40 digits 0 and 1, with at least one 1",
        [](const std::string& bits) {
            return (bits.size() == 10 || bits.size() == 40) && bits.find('1') != bits.npos;
        },
        "Bitmap of the subframes that CE UEs may use, starting at subframe 0 "
        "(fdd-DownlinkOrTddSubframeBitmapBR)");
    o.Try("1111011110 0101010101 1000000000111111111100000111110000011111");
    AddBitmap(
        o,
        "ValidUplinkSubframes",
        s.validUplinkSubframes,
        "auto, or 10 digits 0 and 1 with at least one 1",
        [](const std::string& bits) { return bits.size() == 10 && bits.find('1') != bits.npos; },
        "Bitmap of the uplink subframes that CE UEs may use (fdd-UplinkSubframeBitmapBR); auto is "
        "ValidSubframes",
        "auto");
    o.Try("1111111111 0111101111 1010101010");
    o.IntegerOr("auto",
                "ControlPeriod",
                s.controlPeriod,
                1,
                MAX_PERIOD,
                "Period of a CE UE's search space, subframes; auto is Rmax (G times Rmax on the "
                "MPDCCH), or four times the search space's length if a PDSCH stops for it");
    o.Try("1 5 40 1024");
    o.IntegerOr("PerUe",
                "ControlOffset",
                s.controlOffset,
                0,
                MAX_PERIOD - 1,
                "Subframe within ControlPeriod in which the search space starts; PerUe derives "
                "it from the RNTI");
    o.Try("1 PerUe");
    o.Choice("CandidateRule",
             s.candidateRule,
             {"SameCces", "SameIndex", "FirstCandidate", "FixedHash"},
             "Which CCEs the repetitions of a DCI use as the search space moves from "
             "subframe to subframe");
    o.Choice("DataTiming",
             s.dataTiming,
             {"AfterControl", "FromControlStart", "WithControl", "AfterControlAck", "Periodic"},
             "When the repetitions of a PDSCH or PUSCH start, relative to those of the DCI");
    o.IntegerOr("auto",
                "DataStartOffset",
                s.dataStartOffset,
                0,
                MAX_PERIOD,
                "Subframes from the start of the DCI to the start of the data, with "
                "DataTiming=FromControlStart or Periodic; auto is the largest of "
                "ControlRepetitions, or in TDD the time that they take");
    o.Try("8 40 600");
    o.IntegerOr("auto",
                "DataPeriod",
                s.dataPeriod,
                1,
                MAX_PERIOD,
                "Period at which data can start with DataTiming=Periodic, subframes; auto is "
                "ControlPeriod");
    o.Integer("DataOffset",
              s.dataOffset,
              0,
              MAX_PERIOD - 1,
              "Subframe within DataPeriod in which data can start");
    o.Integer("PdschDelay",
              s.pdschDelay,
              1,
              64,
              "Subframes from the last repetition of a DCI to the first of its PDSCH");
    o.Try("1 2 9");
    o.Integer("PuschDelay",
              s.puschDelay,
              2,
              64,
              "Subframes from the last repetition of a DCI to the first of its PUSCH");
    o.Integer("AckDelay",
              s.ackDelay,
              2,
              64,
              "Subframes from the last repetition of the data to the first of its HARQ-ACK");
    o.Integer("AckPeriod",
              s.ackPeriod,
              0,
              MAX_PERIOD,
              "Period at which a HARQ-ACK can start, subframes; 0 allows any subframe");
    o.Try("8 25");
    o.Integer("AckOffset",
              s.ackOffset,
              0,
              MAX_PERIOD - 1,
              "Subframe within AckPeriod in which a HARQ-ACK can start");
    o.Try("1 5");
    o.Integer("AckStartOffset",
              s.ackStartOffset,
              0,
              MAX_PERIOD,
              "Minimum number of subframes from the start of a DCI to the start of the "
              "HARQ-ACK");
    o.Try("30 100");
    o.Choice("Duplex",
             s.duplex,
             {"Full", "HalfB"},
             "Whether a CE UE is full duplex or half duplex of type B");
    o.Choice("ControlDataCollision",
             s.controlDataCollision,
             {"Defer", "AbortData", "Suspend", "SuspendAndListen", "Ignore"},
             "What happens when a UE's search space occurs during its PDSCH");
    o.Choice("ControlPuschCollision",
             s.controlPuschCollision,
             {"Defer", "NoUplinkGrant", "LateUplinkGrant"},
             "What happens when a UE's search space occurs during its PUSCH");
    o.OneOf("UplinkGrantMargin",
            s.uplinkGrantMargin,
            {0, 4},
            "With ControlPuschCollision=LateUplinkGrant, how many subframes before the end "
            "of the current PUSCH the next uplink grant may end");
}

void
DescribeGrants(Options& o, Settings& s)
{
    o.Group("Less control");
    o.Choice("Grant",
             s.grant,
             {"Dynamic", "Short", "Configured", "SemiPersistent"},
             "How a CE UE learns its resources: from a full DCI, a short DCI, a configured "
             "grant or a semi-persistent grant. LTE-M has the last if Profile=Rel13 and "
             "Access=Connected are given");
    o.Choice("PresetLength",
             s.presetLength,
             {"None", "Pusch", "Both"},
             "Data channels whose number of repetitions is configured by RRC and left out of "
             "the DCI");
    o.Integer("PresetBytes",
              s.presetBytes,
              8,
              125,
              "Transport block size for which the preconfigured PRBs and repetitions are "
              "chosen, headers included, bytes");
    o.Choice("ShortGrantPrbs",
             s.shortGrantPrbs,
             {"Preset", "FromCce"},
             "With Grant=Short, whether the PRBs are configured by RRC or follow from the "
             "DCI's first CCE");
    o.IntegerOr("auto",
                "GrantPeriod",
                s.grantPeriod,
                1,
                10 * MAX_PERIOD,
                "Period of a configured or semi-persistent grant, subframes (like "
                "semiPersistSchedIntervalUL); auto is four times the longest PUSCH, and at "
                "least 40");
    o.Try("10 64 640");
    o.IntegerOr("PerUe",
                "GrantOffset",
                s.grantOffset,
                0,
                10 * MAX_PERIOD - 1,
                "Subframe within GrantPeriod in which the grant occurs; PerUe derives it from "
                "the RNTI. The downlink of a half-duplex LTE-M UE comes half a period later");
    o.Integer("ReleaseAfter",
              s.releaseAfter,
              1,
              1000,
              "Unused periods after which a semi-persistent grant is released (like "
              "implicitReleaseAfter)");
    o.Integer("SystemInfoPeriod",
              s.systemInfoPeriod,
              0,
              MAX_PERIOD,
              "Period of the system information on the top 6 PRBs, subframes "
              "(si-Periodicity); 0 sends none");
    o.Try("40 320 1280");
    o.Integer("SystemInfoRepetitions",
              s.systemInfoRepetitions,
              1,
              MAX_REPETITIONS,
              "Subframes of system information in each SystemInfoPeriod");
}

void
DescribeControlBundles(Options& o, Settings& s)
{
    o.Choice("ControlDecoding",
             s.controlDecoding,
             {"AtCounts", "EverySubframe"},
             "Whether a CE UE tries to decode a DCI only at the numbers in "
             "ControlRepetitions, or after every subframe and then sleeps for the remaining "
             "repetitions");
    o.Boolean("ControlEarlyStop",
              s.controlEarlyStop,
              "The eNB may send fewer repetitions of a DCI than it announced; implies "
              "ControlDecoding=EverySubframe");
    o.IntegerOr("None",
                "MinControlRepetitions",
                s.minControlRepetitions,
                1,
                MAX_REPETITIONS,
                "Minimum number of repetitions of a DCI that the eNB sends when it stops early; "
                "implies ControlEarlyStop");
    o.Try("None 1 3 12");
    o.Real("ControlPowerBoost",
           s.controlPowerBoost,
           0,
           12,
           "How far the eNB may raise or lower the power of a CE UE's DCI from the "
           "nominal, dB");
    o.Try("3 6");
    o.Choice("ControlRepetitionReport",
             s.controlRepetitionReport,
             {"Off", "Requested", "OnChange"},
             "When a CE UE reports how many repetitions it needed to decode its DCIs; "
             "implies ControlDecoding=EverySubframe");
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
             "How a UE learns the number of repetitions of a DCI");
    o.IntegerOr("auto",
                "NominalRepetitions",
                s.nominalRepetitions,
                1,
                MAX_REPETITIONS,
                "Number of DCI repetitions that the flag of RepetitionIndication=NominalFlag "
                "stands for; auto is the middle one of ControlRepetitions, or the larger of two");
    o.Try("1 4 8");
    o.Choice("SearchSpaceSplit",
             s.searchSpaceSplit,
             {"Fixed", "Alternating"},
             "With RepetitionIndication=SearchSpace, whether the candidates of each number "
             "of repetitions change with the DCI's first subframe");
    o.Choice("DataIndication",
             s.dataIndication,
             {"Dci", "AssumeMaximum", "Signature"},
             "How a UE learns the number of repetitions of a PDSCH");
    o.Choice("HarqFeedback",
             s.harqFeedback,
             {"AckNack", "AckOnly"},
             "Whether a CE UE sends a NACK for a PDSCH that it fails to decode");
    o.Boolean("EarlyStop",
              s.earlyStop,
              "The eNB may send fewer PDSCH repetitions than it announced");
    o.IntegerOr("None",
                "MinRepetitions",
                s.minRepetitions,
                1,
                MAX_REPETITIONS,
                "Minimum number of PDSCH repetitions that the eNB sends when it stops early, "
                "which the UE keeps for soft combining; implies EarlyStop");
    o.Real("PowerBoost",
           s.powerBoost,
           0,
           12,
           "How far the eNB may raise or lower the power of a CE UE's PDSCH from the "
           "nominal, dB");
    o.Try("3 6");
    o.Choice("RepetitionReport",
             s.repetitionReport,
             {"Off", "Requested", "OnChange"},
             "When a CE UE reports how many repetitions it needed to decode its PDSCH");
    o.Integer("ReportPeriod",
              s.reportPeriod,
              1,
              1000,
              "Transport blocks between the eNB's requests for a repetition report");
    o.Real("ReportThreshold",
           s.reportThreshold,
           1,
           100,
           "Factor by which the needed repetitions must change to trigger an OnChange "
           "report");
    o.Try("1.2 10");

    DescribeControlBundles(o, s);

    o.Group("Hopping");
    AddOneOrFour(o,
                 "HoppingInterval",
                 s.hoppingInterval,
                 s.hoppingIntervals,
                 {0, 1024},
                 "Subframes for which data stays in one narrowband before it hops; 0 turns "
                 "frequency hopping off. LTE-M takes four values, for the downlink in CE modes A "
                 "and B and then for the uplink");
    o.Try("1 4 5 16 4/16/4/16 0/8/0/8");
    o.IntegerOr(
        "auto",
        "HoppingOffset",
        s.hoppingOffset,
        1,
        16,
        "Narrowbands by which a channel of LTE-M moves at each hop (mpdcch-pdsch-HoppingOffset and "
        "pusch-HoppingOffset); auto spreads the hops over the band");
    o.Try("1 2 4");
    o.Integer("HoppingNarrowbands",
              s.hoppingNarrowbands,
              2,
              16,
              "Number of narrowbands that data hops between (mpdcch-pdsch-HoppingNB); the PUSCH of "
              "LTE-M always has two");
    o.Try("3 4");
    o.Integer("RetuneSubframes",
              s.retuneSubframes,
              0,
              16,
              "Subframes without transmission at each hop, in which the UE retunes");
    o.Try("1 2");
    o.Boolean("HoppingByCount",
              s.hoppingByCount,
              "Data with neighbouring values of DataRepetitions uses opposite halves of a "
              "narrowband, and the halves swap every two subframes");
    o.Boolean("EpdcchHopping",
              s.epdcchHopping,
              "The EPDCCH of CE UEs hops between narrowbands as their data does");
}

void
DescribePbch(Options& o, Settings& s)
{
    o.Group("PBCH copies");
    AddSubframeList(o,
                    "PbchSubframes",
                    s.pbchSubframes,
                    "Subframes that carry a copy of the PBCH; auto is 9 in FDD, 5 in TDD, and None "
                    "in a narrow cell");
    o.Try("None 5 9 1,2,3");
    o.Choice("PbchExtent",
             s.pbchExtent,
             {"FourSymbols", "WholeSubframe"},
             "OFDM symbols that a copy of the PBCH occupies");
    o.Choice("PbchCollision",
             s.pbchCollision,
             {"Avoid", "Postpone", "Drop", "RateMatch", "Ignore"},
             "What a repeated PDSCH does where it would overlap a copy of the PBCH");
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

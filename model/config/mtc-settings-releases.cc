// SPDX-License-Identifier: GPL-2.0-only

// The settings that came to LTE-M with Releases 14 to 16.

#include "mtc-setting-lists.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

void
DescribeFeatures(Options& o, Settings& s)
{
    o.Group("Features of Releases 14 to 16, which both the cell and the UE must have");
    o.OneOf("SupportedRelease",
            s.supportedRelease,
            {13, 14, 15, 16},
            "Newest release that a cell or a CE UE knows; it uses nothing of a later one, whatever "
            "the other settings say");
    for (const Feature& feature : FEATURES)
    {
        o.Boolean(feature.name, s.*feature.isOn, feature.help);
    }
}

void
DescribeDataFeatures(Options& o, Settings& s)
{
    o.Group("Data in Releases 14 to 16");
    o.OneOf("AckDelayRange",
            s.ackDelayRange,
            {1, 2},
            "Delays of the HARQ-ACK that a DCI can give: range 1 has 4, 5, 7 and every second "
            "subframe up to 17, and range 2 has 4 to 11");
    o.Choice("SubPrbSubcarriers",
             s.subPrbSubcarriers,
             {"auto", "6", "3", "2"},
             "Subcarriers of every PUSCH of a UE with SubPrb; with auto the scheduler chooses "
             "among 6, 3 and whole PRBs");
    AddPerLevel(
        o,
        "EarlyDataPreambles",
        s.earlyDataPreambles,
        {1, PREAMBLES - 1, true},
        "How many of Preambles are for early data, by CE level (edt-LastPreamble); auto is half");
    o.Try("1 3");
    o.Boolean(
        "SmallEarlyDataSubset",
        s.smallEarlyDataSubset,
        "A UE has two sizes of early data to choose from, and not four (edt-SmallTBS-Subset)");
    o.DurationOrAuto(
        "EarlyDataTimer",
        s.earlyDataTimer,
        240,
        10240,
        "Time that a UE waits for the answer to early data or to a transmission using PUR "
        "(mac-ContentionResolutionTimer-r15, pur-ResponseWindowTimer); auto is ContentionTimer");
    o.Try("1920ms 5760ms");
    o.OneOf("QualityReportBits",
            s.qualityReportBits,
            {2, 4},
            "Size of the quality report; for 4 bits the cell grants a message 3 that is two bytes "
            "larger");
}

void
DescribeIdleFeatures(Options& o, Settings& s)
{
    o.Group("Idle mode in Releases 15 and 16");
    o.IntegerOr("None",
                "BarredLevel",
                s.barredLevel,
                0,
                CE_LEVELS - 1,
                "Lowest CE level at which a UE that is DelayTolerant may start no access, and to "
                "which it may not move (eab-PerRSRP)");
    o.Try("2 3");
    o.Real("PowerClass6Offset",
           s.powerClass6Offset,
           -6,
           12,
           "By how much more than its missing 9 dB a UE of 14 dBm must be inside the cell's "
           "coverage (powerClass14dBm-Offset), dB");
    o.Try("-6 3 12");
    o.Choice("WakeUpDuration",
             s.wakeUpDuration,
             {"1/32", "1/16", "1/8", "1/4"},
             "Longest wake-up signal, as a share of the Rmax of paging (maxDurationFactor)");
    o.OneOf("WakeUpGap",
            s.wakeUpGap,
            {40, 80, 160, 240},
            "Gap from the end of the longest wake-up signal to the paging occasion "
            "(timeOffsetDRX), subframes");
    o.Real("WakeUpBoost",
           s.wakeUpBoost,
           0,
           4.8,
           "Power of the wake-up signal above the nominal (powerBoost), dB");
    o.Try("1.8 4.8");
    o.Real("WakeUpFalseAlarm",
           s.wakeUpFalseAlarm,
           1e-6,
           0.5,
           "Probability that a UE takes noise for a wake-up signal, which sets its detector's "
           "threshold");
    o.Try("0.001 0.1");
    o.OneOf(
        "WakeUpGroups",
        s.wakeUpGroups,
        {1, 2, 4, 8},
        "Groups into which GroupWakeUpSignal splits the UEs of a paging occasion (numGroupsList)");
    o.OneOf("RssPeriod",
            s.rssPeriod,
            {160, 320, 640, 1280},
            "Period of the resynchronisation signal, subframes");
    o.Choice("RssDuration",
             s.rssDuration,
             {"auto", "8", "16", "32", "40"},
             "Valid subframes of each resynchronisation signal; auto is 32, or 8 where it lies in "
             "a narrowband that carries CE traffic");
}

void
DescribePur(Options& o, Settings& s)
{
    o.Group("Preconfigured uplink resources");
    o.Duration("PurPeriod",
               s.purPeriod,
               SHORTEST_PUR_PERIOD,
               1024 * SHORTEST_PUR_PERIOD,
               "Time between a UE's PUR occasions: 81.92s times a power of two (pur-Periodicity)");
    o.Try("163.84s 327.68s");
    o.Boolean("PurOneOccasion",
              s.purOneOccasion,
              "Each configuration has one occasion, and the answer to it brings the next "
              "(pur-NumOccasions)");
    o.IntegerOr("auto",
                "PurPrbs",
                s.purPrbs,
                1,
                32,
                "Most uplink PRBs on which a cell gives PUR grants; auto is half of those of CE "
                "traffic, and at most 6");
    o.Try("1 3");
    o.OneOf("PurReleaseAfter",
            s.purReleaseAfter,
            {0, 2, 4, 8},
            "Unused occasions in a row that end a configuration (pur-ImplicitReleaseAfter); 0 is "
            "never");
    o.Integer(
        "PurTimeAlignment",
        s.purTimeAlignment,
        0,
        8,
        "Periods for which a UE trusts its timing advance (pur-TimeAlignmentTimer); 0 is for ever");
    o.Try("1 4");
    o.Real("PurRsrpChange",
           s.purRsrpChange,
           0,
           34,
           "Change of the RSRP beyond which a UE no longer trusts its timing advance "
           "(pur-RSRP-ChangeThreshold), dB; 0 turns the check off");
    o.Try("0 4 14");
}

} // namespace

void
DescribeLaterReleases(Options& options, Settings& settings)
{
    DescribeFeatures(options, settings);
    DescribeDataFeatures(options, settings);
    DescribeIdleFeatures(options, settings);
    DescribePur(options, settings);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

// The settings of random access and of overload control.

#include "mtc-setting-lists.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

void
DescribeRandomAccess(Options& o, Settings& s)
{
    o.Group("Random access");
    o.Choice("CeLevelFrom",
             s.ceLevelFrom,
             {"Rsrp", "AcquisitionTime"},
             "Measurement from which a UE selects its initial CE level");
    AddOneOrFour(o,
                 "PrachConfig",
                 s.prachConfig,
                 s.prachConfigs,
                 {0, 63, true},
                 "PRACH configuration index, by CE level (prach-ConfigIndex); auto is 6, or 3 in "
                 "TDD and at 6 PRBs, or 0 with TddConfig=5 at up to 25 PRBs");
    o.Try("0 3 9 12 14 19 35 51 6/6/7/8");
    AddPerLevel(o,
                "PrachFrequencyOffset",
                s.prachFrequencyOffset,
                {0, 94, true},
                "Lowest PRB of the PRACH, by CE level (prach-FreqOffset); auto is just below the "
                "upper PUCCH");
    o.Try("8 20 auto/auto/30/30");
    AddPerLevel(o,
                "PrachStartingSubframe",
                s.prachStartingSubframe,
                {2, 256, true},
                "PRACH occasions from the start of one preamble to that of the next, by CE level "
                "(prach-StartingSubframe); auto is PreambleRepetitions");
    o.Try("2/8/64/256 auto/auto/64/128");
    AddPerLevel(o,
                "Preambles",
                s.preambles,
                {0, PREAMBLES},
                "Number of preambles of each CE level; levels that share PRACH resources have at "
                "most 64 together");
    o.Try("2 16 40/8/4/4");
    AddPerLevel(o,
                "PreambleRepetitions",
                s.preambleRepetitions,
                {1, 128},
                "Repetitions of a preamble, by CE level (numRepetitionPerPreambleAttempt)");
    o.Try("1 2/8/64/128 8");
    o.Integer(
        "PreambleAttempts",
        s.preambleAttempts,
        1,
        200,
        "Preambles after which random access fails, unless T300 is running (preambleTransMax-CE)");
    o.Try("3 5 20");
    AddOneOrFour(o,
                 "AttemptsPerLevel",
                 s.attemptsPerLevel,
                 s.attemptsByLevel,
                 {1, 200},
                 "Unanswered preambles after which a UE moves to the next CE level, by CE level "
                 "(maxNumPreambleAttemptCE)");
    o.Try("3 10 10/3/3/3");
    o.Real("PreambleTarget",
           s.preambleTarget,
           -130,
           -80,
           "Target received power of the first preamble "
           "(preambleInitialReceivedTargetPower), dBm");
    o.Try("-120 -100");
    o.Real("RampingStep",
           s.rampingStep,
           0,
           10,
           "Increase in preamble power with each further attempt (powerRampingStep), dB");
    o.Try("0 6");
    o.Real("DeltaPreambleMsg3",
           s.deltaPreambleMsg3,
           -2,
           12,
           "Target received power per PRB of message 3 in CE mode A, above that of the preamble "
           "(deltaPreambleMsg3), dB");
    o.Try("-2 4 12");
    o.Integer("Backoff",
              s.backoff,
              0,
              100000,
              "Backoff indicator of the random access responses: the longest random wait after a "
              "failed attempt, subframes");
    o.Try("0 20 960");
    o.IntegerOr("auto",
                "InitialBackoff",
                s.initialBackoff,
                0,
                100000,
                "Longest random wait of a UE that has not yet decoded a random access response, "
                "subframes; auto is Backoff");
    o.Try("0 auto 480");
    AddPerLevel(o,
                "RaRepetitions",
                s.raRepetitions,
                {1, 256, true},
                "Rmax of the MPDCCH for random access responses and messages 3 and 4, by CE level "
                "(mpdcch-NumRepetition-RA); auto is that of ControlRepetitions, or less if that "
                "would not fit into the standard's timers");
    o.Try("4/16/64/256 2/8/32/128");
    AddPerLevel(o,
                "RarNarrowbands",
                s.rarNarrowbands,
                {1, 2},
                "Narrowbands that carry the random access responses, by CE level "
                "(mpdcch-NarrowbandsToMonitor)");
    o.Try("2 2/1/2/1");
    AddPerLevel(o,
                "RarWindow",
                s.rarWindow,
                {1, 10240, true},
                "Random access response window (ra-ResponseWindowSize), subframes; auto fits two "
                "search spaces, up to the standard's 400");
    o.Try("20 80 400");
    o.Integer("RarGrants",
              s.rarGrants,
              1,
              16,
              "Maximum number of preambles that one random access response message answers");
    AddPerLevel(o,
                "ContentionTimer",
                s.contentionTimer,
                {1, 10240, true},
                "Time that a UE waits for message 4 (mac-ContentionResolutionTimer), subframes; "
                "auto fits four search spaces");
    o.Try("80 240 960");
    o.Integer("Msg3Attempts",
              s.msg3Attempts,
              1,
              28,
              "Maximum number of HARQ transmissions of message 3 (maxHARQ-Msg3Tx), and of "
              "message 4");
    o.Choice("PreambleDetection",
             s.preambleDetection,
             {"LinkModel", "ByAttempt"},
             "LinkModel detects a preamble by its SINR; ByAttempt detects attempt i with "
             "probability 1 - exp(-i)");
    o.Choice("CollidedPreambles",
             s.collidedPreambles,
             {"Answered", "Lost"},
             "Whether the eNB can answer a preamble that several UEs sent in one PRACH "
             "occasion");
    o.Real("MessageLoss",
           s.messageLoss,
           0,
           0.9,
           "Fraction of the transmissions of messages 3 and 4 that is lost regardless of "
           "the SINR");
    o.Try("0.1 0.3");
}

void
DescribeOverload(Options& o, Settings& s)
{
    o.Group("Overload");
    o.Choice("OverloadControl",
             s.overloadControl,
             {"Off", "Adaptive"},
             "With Adaptive, a cell steers barring, the backoff indicator and its wait times by "
             "the preambles that it receives, and finishes the accesses that it has begun before "
             "it answers more");
    o.Real("BarringFactor",
           s.barringFactor,
           0,
           1,
           "Probability that a UE with data passes access class barring (ac-BarringFactor); 1 bars "
           "no UE");
    o.Try("0.3 0.9");
    o.Duration("BarringTime",
               s.barringTime,
               10,
               HOUR,
               "Mean time that a barred UE waits (ac-BarringTime)");
    AddBitmap(
        o,
        "EabClasses",
        s.eabClasses,
        "10 digits 0 and 1",
        [](const std::string& bits) { return bits.size() == 10; },
        "Access classes 0 to 9 that extended access barring keeps out (eab-BarringBitmap); a UE's "
        "class is the last digit of its ue_id");
    o.Try("1110000000 0101010101");
    o.Boolean("DelayTolerant",
              s.delayTolerant,
              "Whether a CE UE is subject to extended access barring and to ExtendedWaitTime");
    o.Duration("WaitTime",
               s.waitTime,
               1000,
               16000,
               "Time for which a rejected UE keeps away (waitTime, T302)");
    o.Duration("ExtendedWaitTime",
               s.extendedWaitTime,
               0,
               1800000,
               "Time for which a rejected UE that is DelayTolerant starts no access of its own "
               "(extendedWaitTime); 0 sends none");
    o.Try("20s 60s");
    o.DurationOrAuto("T300",
                     s.t300,
                     0,
                     60000,
                     "Time within which a connection must be set up, while random access goes on; "
                     "0 gives up after PreambleAttempts instead, and auto is 2s, or 10s for a UE "
                     "that can reach CE level 2");
    o.Try("0 2s 6s");
    o.Integer("AccessAttempts",
              s.accessAttempts,
              1,
              100,
              "Failed accesses in a row after which the upper layers drop a UE's queue");
    o.Try("1 2 8");
    o.Duration("AccessRetryTime",
               s.accessRetryTime,
               10,
               HOUR,
               "Time after which the upper layers repeat a failed access (like T3411)");
}

} // namespace

void
DescribeAccess(Options& options, Settings& settings)
{
    DescribeRandomAccess(options, settings);
    DescribeOverload(options, settings);
}

} // namespace ns3::mtc

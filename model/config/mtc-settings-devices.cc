// SPDX-License-Identifier: GPL-2.0-only

// The settings of LTE-M, random access, RRC connections, sleep and energy.

#include "mtc-setting-lists.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

void
DescribeLteM(Options& o, Settings& s)
{
    o.Group("LTE-M");
    o.Boolean("Strict", s.strict, "Refuse values that Release 13 does not allow");
    o.IntegerOr("auto",
                "Narrowbands",
                s.narrowbands,
                1,
                16,
                "Number of narrowbands that carry CE traffic in each direction; auto is half of "
                "the cell's");
    o.Try("1 2 8");
    o.Choice("SearchSpaceFactor",
             s.searchSpaceFactor,
             {"auto", "1", "1.5", "2", "2.5", "4", "5", "8", "10", "20"},
             "G, the period of the MPDCCH search space divided by Rmax "
             "(mpdcch-StartSF-UESS); auto is the smallest at which search spaces do not "
             "overlap");
    o.Integer("CeMaxBlockBits",
              s.ceMaxBlockBits,
              152,
              1000,
              "Maximum transport block size of a CE UE, bits");
    o.Try("152 504");
    o.Boolean("UplinkGaps",
              s.uplinkGaps,
              "In FDD, a PUSCH in CE mode B pauses for 40 ms after every 256 ms");
    o.IntegerOr("auto",
                "Sib1Repetitions",
                s.sib1Repetitions,
                4,
                16,
                "Repetitions of SIB1-BR in 80 ms: 4, 8 or 16; auto is 8, or 4 in a cell of up "
                "to 15 PRBs");
    o.Try("4 8 16");
    o.OneOf("Sib1Bits",
            s.sib1Bits,
            {208, 256, 328, 504, 712, 936},
            "Transport block size of SIB1-BR and of the other system information, bits");
}

void
DescribeAccess(Options& o, Settings& s)
{
    o.Group("Random access");
    o.Choice("CeLevelFrom",
             s.ceLevelFrom,
             {"Rsrp", "AcquisitionTime"},
             "Measurement from which a UE selects its initial CE level");
    o.IntegerOr("auto",
                "PrachConfig",
                s.prachConfig,
                0,
                14,
                "PRACH configuration index (prach-ConfigIndex); auto is 6, or 3 in TDD and at 6 "
                "PRBs, or 0 with TddConfig=5 at up to 25 PRBs");
    o.Try("0 3 9 12 14");
    AddPerLevel(o,
                "Preambles",
                s.preambles,
                1,
                61,
                "Number of preambles of each CE level, at most 64 in total");
    o.Try("2 16 40/8/4/4");
    AddPerLevel(o,
                "PreambleRepetitions",
                s.preambleRepetitions,
                1,
                128,
                "Repetitions of a preamble, by CE level (numRepetitionPerPreambleAttempt)");
    o.Try("1 2/8/64/128 8");
    o.Integer("PreambleAttempts",
              s.preambleAttempts,
              1,
              200,
              "Preamble attempts after which random access fails (preambleTransMax-CE)");
    o.Try("5 20");
    o.Integer("AttemptsPerLevel",
              s.attemptsPerLevel,
              1,
              200,
              "Unanswered preambles after which a UE moves to the next CE level "
              "(maxNumPreambleAttemptCE)");
    o.Try("3 10");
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
    o.Integer("Backoff",
              s.backoff,
              0,
              100000,
              "Maximum random backoff after a failed attempt (the backoff indicator), "
              "subframes");
    o.Try("0 20 960");
    AddPerLevel(o,
                "RarWindow",
                s.rarWindow,
                AUTO,
                10240,
                "Random access response window (ra-ResponseWindowSize), subframes; auto fits "
                "two search spaces");
    o.Try("20 80 400");
    o.Integer("RarGrants",
              s.rarGrants,
              1,
              16,
              "Maximum number of preambles that one random access response message answers");
    AddPerLevel(o,
                "ContentionTimer",
                s.contentionTimer,
                AUTO,
                10240,
                "Time that a UE waits for message 4 (mac-ContentionResolutionTimer), subframes; "
                "auto fits four search spaces");
    o.Try("80 240 960");
    o.Integer("Msg3Attempts",
              s.msg3Attempts,
              1,
              28,
              "Maximum number of HARQ transmissions of message 3 (maxHARQ-Msg3Tx), and of "
              "message 4");
    o.Real("BarringFactor",
           s.barringFactor,
           0.05,
           1,
           "Probability that a UE with data passes access barring (ac-BarringFactor); 1 "
           "bars no UE");
    o.Try("0.3 0.9");
    o.Duration("BarringTime",
               s.barringTime,
               10,
               HOUR,
               "Mean time that a barred UE waits (ac-BarringTime)");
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
DescribeConnections(Options& o, Settings& s)
{
    o.Group("Connections");
    o.Choice("Connection",
             s.connection,
             {"Setup", "Resume", "EarlyData"},
             "How a UE sends its data after random access: by RRC connection setup, by RRC "
             "connection resume, or by early data transmission");
    o.Choice("Release",
             s.release,
             {"auto", "Hint", "Timer"},
             "Whether a connection ends on the UE's release assistance (Hint) or on "
             "InactivityTimer (Timer); auto is Hint for a UE whose traffic comes from the "
             "helper");
    o.Duration("InactivityTimer",
               s.inactivityTimer,
               10,
               HOUR,
               "Time without traffic after which the eNB releases a connection");
    o.Try("30ms 1s 60s");
    o.Integer("MaxConnections",
              s.maxConnections,
              1,
              65463,
              "Maximum number of simultaneous connections by random access in a cell");
    o.Try("20 20000");
    const auto size = [&](const std::string& name, RrcMessage message, int most, const char* help) {
        o.Integer(name + "Bytes",
                  s.messageBytes[size_t(message)],
                  5,
                  most,
                  help + std::string(", with its headers, bytes"));
    };
    size("Request", RrcMessage::Request, 16, "Size of RRCConnectionRequest (message 3)");
    size("Setup", RrcMessage::Setup, 1000, "Size of RRCConnectionSetup (message 4)");
    size("SetupComplete", RrcMessage::SetupComplete, 1000, "Size of RRCConnectionSetupComplete");
    size("Reconfiguration",
         RrcMessage::Reconfiguration,
         1000,
         "Size of the security activation and RRCConnectionReconfiguration");
    size("Reconfigured",
         RrcMessage::Reconfigured,
         1000,
         "Size of RRCConnectionReconfigurationComplete");
    size("Resume", RrcMessage::Resume, 1000, "Size of RRCConnectionResume (message 4)");
    size("ResumeComplete", RrcMessage::ResumeComplete, 1000, "Size of RRCConnectionResumeComplete");
    size("Release", RrcMessage::Release, 1000, "Size of RRCConnectionRelease");
    o.Integer("EarlyDataBytes",
              s.earlyDataBytes,
              30,
              117,
              "Size of a message 3 with early data (like edt-TBS), bytes");
}

void
DescribeSleep(Options& o, Settings& s)
{
    o.Group("Sleep and energy");
    o.Duration("DrxCycle",
               s.drxCycle,
               0,
               10240,
               "DRX cycle of a connected CE UE (longDRX-Cycle); 0 turns connected DRX off");
    o.Try("0 40ms 320ms 2560ms");
    o.Duration("DrxInactivity",
               s.drxInactivity,
               0,
               10240,
               "How long a UE keeps monitoring after a grant for new data "
               "(drx-InactivityTimer), counted in subframes of its search space");
    o.Try("0 10ms 500ms");
    o.IntegerOr("auto",
                "DrxOnDuration",
                s.drxOnDuration,
                1,
                1600,
                "How long a UE monitors in each DRX cycle (onDurationTimer), counted in "
                "subframes of its search space; auto is one search space");
    o.IntegerOr("auto",
                "DrxRetransmission",
                s.drxRetransmission,
                0,
                1600,
                "How long a UE monitors for a retransmission in either direction "
                "(drx-RetransmissionTimer), counted in subframes of its search space; auto is "
                "four search spaces, and at least 16");
    o.Choice("Sleep",
             s.sleep,
             {"auto", "Drx", "Edrx", "Psm"},
             "How a UE saves power in RRC_IDLE; auto is Psm if the helper gives it only "
             "uplink traffic, and otherwise Drx");
    o.Duration("PagingCycle",
               s.pagingCycle,
               320,
               10240,
               "Time between a UE's paging occasions (defaultPagingCycle)");
    o.Duration("EdrxCycle",
               s.edrxCycle,
               640,
               3 * HOUR,
               "Extended DRX cycle: the time between a UE's paging time windows");
    o.Try("5.12s 20.48s");
    o.Duration("PagingWindow",
               s.pagingWindow,
               320,
               40960,
               "Length of the paging time window of extended DRX");
    o.Duration("ActiveTime",
               s.activeTime,
               0,
               4 * HOUR,
               "How long an idle UE can be paged before it enters power saving mode (T3324)");
    o.Try("2s 60s");
    o.Duration("UpdatePeriod",
               s.updatePeriod,
               0,
               10000 * HOUR,
               "Idle time after which a UE connects for a periodic tracking area update "
               "(T3412); 0 is never");
    o.Try("20min 10h");
    o.Integer("PagingAttempts",
              s.pagingAttempts,
              1,
              100,
              "Paging occasions that are tried before a UE's downlink packets are dropped");
    o.Real("SendPower",
           s.sendPower,
           0,
           10000,
           "Power that a UE draws while transmitting, without its power amplifier, mW");
    o.Real("AmplifierEfficiency",
           s.amplifierEfficiency,
           0.01,
           1,
           "Transmit power divided by the power that the power amplifier draws");
    o.Real("ReceivePower", s.receivePower, 0, 10000, "Power that a UE draws while receiving, mW");
    o.Real("LightSleepPower",
           s.lightSleepPower,
           0,
           10000,
           "Power that a UE draws in light sleep, in which it keeps its timing, mW");
    o.Real("DeepSleepPower",
           s.deepSleepPower,
           0.000001,
           10000,
           "Power that a UE draws in deep sleep, mW");
    o.Real("BatteryCapacity",
           s.batteryCapacity,
           0.001,
           100000,
           "Battery capacity from which battery life is calculated, Wh");
}

} // namespace

void
DescribeDevices(Options& options, Settings& settings)
{
    DescribeLteM(options, settings);
    DescribeAccess(options, settings);
    DescribeConnections(options, settings);
    DescribeSleep(options, settings);
}

} // namespace ns3::mtc

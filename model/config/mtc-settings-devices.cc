// SPDX-License-Identifier: GPL-2.0-only

// The settings of LTE-M and of a device's life.

#include "mtc-setting-lists.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

constexpr int64_t HOUR = 3600000;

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
                "Narrowbands that carry CE traffic, each way; auto is half of them");
    o.Try("1 2 8");
    o.Choice("SearchSpaceFactor",
             s.searchSpaceFactor,
             {"auto", "1", "1.5", "2", "2.5", "4", "5", "8", "10", "20"},
             "G, the MPDCCH's period over its largest count; auto is the least that fits");
    o.Integer("CeMaxBlockBits", s.ceMaxBlockBits, 152, 1000, "Largest transport block of a CE UE");
    o.Try("152 504");
    o.Boolean("UplinkGaps",
              s.uplinkGaps,
              "In FDD, a PUSCH of mode B pauses for 40 ms after each 256");
    o.IntegerOr("auto",
                "Sib1Repetitions",
                s.sib1Repetitions,
                4,
                16,
                "Of SIB1-BR in 80 ms: 4, 8 or 16; auto is 8, or 4 up to 15 PRBs");
    o.Try("4 8 16");
    o.OneOf("Sib1Bits",
            s.sib1Bits,
            {208, 256, 328, 504, 712, 936},
            "Size of SIB1-BR, and of the other system information");
}

void
DescribeAccess(Options& o, Settings& s)
{
    o.Group("Random access");
    o.Choice("CeLevelFrom",
             s.ceLevelFrom,
             {"Rsrp", "AcquisitionTime"},
             "What a device picks its first CE level by");
    o.IntegerOr("auto",
                "PrachConfig",
                s.prachConfig,
                0,
                14,
                "PRACH configuration index; auto is 6, or 3 in TDD and at 6 PRBs");
    o.Try("0 3 9 12 14");
    AddPerLevel(o,
                "Preambles",
                s.preambles,
                1,
                61,
                "Preambles of each CE level, at most 64 together");
    o.Try("2 16 40/8/4/4");
    AddPerLevel(o,
                "PreambleRepetitions",
                s.preambleRepetitions,
                1,
                128,
                "PRACH occasions that a preamble takes");
    o.Try("1 2/8/64/128 8");
    o.Integer("PreambleAttempts", s.preambleAttempts, 1, 200, "Preambles before the access fails");
    o.Try("5 20");
    o.Integer("AttemptsPerLevel",
              s.attemptsPerLevel,
              1,
              200,
              "Unanswered preambles before a device moves up a level");
    o.Try("3 10");
    o.Real("PreambleTarget",
           s.preambleTarget,
           -130,
           -80,
           "Power aimed for at the eNB on the first attempt, dBm");
    o.Try("-120 -100");
    o.Real("RampingStep", s.rampingStep, 0, 10, "Added for each further attempt, dB");
    o.Try("0 6");
    o.Integer("Backoff", s.backoff, 0, 100000, "Longest wait after a failed attempt, subframes");
    o.Try("0 20 960");
    AddPerLevel(o,
                "RarWindow",
                s.rarWindow,
                AUTO,
                10240,
                "Subframes in which the response may come; auto fits two search spaces");
    o.Try("20 80 400");
    o.Integer("RarGrants", s.rarGrants, 1, 16, "Preambles that one response answers");
    AddPerLevel(o,
                "ContentionTimer",
                s.contentionTimer,
                AUTO,
                10240,
                "Subframes that a device waits for message 4; auto fits four search spaces");
    o.Try("80 240 960");
    o.Integer("Msg3Attempts", s.msg3Attempts, 1, 28, "Attempts at message 3, and at message 4");
    o.Real("BarringFactor",
           s.barringFactor,
           0.05,
           1,
           "Chance that a device with data may try; 1 bars nobody");
    o.Try("0.3 0.9");
    o.Duration("BarringTime", s.barringTime, 10, HOUR, "Mean wait of a barred device");
    o.Choice("PreambleDetection",
             s.preambleDetection,
             {"LinkModel", "ByAttempt"},
             "ByAttempt detects attempt i with the chance 1 - exp(-i)");
    o.Choice("CollidedPreambles",
             s.collidedPreambles,
             {"Answered", "Lost"},
             "What becomes of a preamble that several devices sent");
    o.Real("MessageLoss",
           s.messageLoss,
           0,
           0.9,
           "Share of the attempts at messages 3 and 4 that is lost, whatever the link");
    o.Try("0.1 0.3");
}

void
DescribeConnections(Options& o, Settings& s)
{
    o.Group("Connections");
    o.Choice("Connection",
             s.connection,
             {"Setup", "Resume", "EarlyData"},
             "How a device that has won random access gets its data through");
    o.Choice("Release",
             s.release,
             {"auto", "Hint", "Timer"},
             "When a connection ends; auto is Hint for a device with the helper's traffic");
    o.Duration("InactivityTimer",
               s.inactivityTimer,
               10,
               HOUR,
               "Silence after which the cell releases a device");
    o.Try("30ms 1s 60s");
    o.Integer("MaxConnections",
              s.maxConnections,
              1,
              65463,
              "Connections by random access that a cell holds at once");
    o.Try("20 20000");
    const auto size = [&](const std::string& name, RrcMessage message, int most, const char* help) {
        o.Integer(name + "Bytes",
                  s.messageBytes[size_t(message)],
                  5,
                  most,
                  help + std::string(", with its headers, bytes"));
    };
    size("Request", RrcMessage::Request, 16, "Message 3");
    size("Setup", RrcMessage::Setup, 1000, "Message 4 of a set-up");
    size("SetupComplete", RrcMessage::SetupComplete, 1000, "The answer to that");
    size("Reconfiguration", RrcMessage::Reconfiguration, 1000, "Security and bearer set-up");
    size("Reconfigured", RrcMessage::Reconfigured, 1000, "The answer to that");
    size("Resume", RrcMessage::Resume, 1000, "Message 4 of a resumption");
    size("ResumeComplete", RrcMessage::ResumeComplete, 1000, "The answer to that");
    size("Release", RrcMessage::Release, 1000, "The release or suspension");
    o.Integer("EarlyDataBytes",
              s.earlyDataBytes,
              30,
              117,
              "Size of a message 3 with early data, bytes");
}

void
DescribeSleep(Options& o, Settings& s)
{
    o.Group("Sleep and energy");
    o.Duration("DrxCycle",
               s.drxCycle,
               0,
               10240,
               "Between the search spaces that a connected CE UE wakes for; 0 is off");
    o.Try("0 40ms 320ms 2560ms");
    o.Duration("DrxInactivity",
               s.drxInactivity,
               0,
               10240,
               "drx-InactivityTimer: how long it stays awake after a grant for new data, counted "
               "in subframes of its search space");
    o.Try("0 10ms 500ms");
    o.IntegerOr("auto",
                "DrxOnDuration",
                s.drxOnDuration,
                1,
                1600,
                "onDurationTimer: subframes of its search space that it monitors in each cycle; "
                "auto is one search space");
    o.IntegerOr("auto",
                "DrxRetransmission",
                s.drxRetransmission,
                0,
                1600,
                "drx-RetransmissionTimer, both ways: those in which it waits for another attempt; "
                "auto is four search spaces, and at least 16");
    o.Choice("Sleep",
             s.sleep,
             {"auto", "Drx", "Edrx", "Psm"},
             "How a device sleeps without a connection; auto is Psm if the helper gives it uplink "
             "traffic alone, else Drx");
    o.Duration("PagingCycle", s.pagingCycle, 320, 10240, "Between a device's paging occasions");
    o.Duration("EdrxCycle",
               s.edrxCycle,
               640,
               3 * HOUR,
               "Between the paging windows of extended DRX");
    o.Try("5.12s 20.48s");
    o.Duration("PagingWindow", s.pagingWindow, 320, 40960, "Length of such a window");
    o.Duration("ActiveTime",
               s.activeTime,
               0,
               4 * HOUR,
               "How long a device can be paged before power saving mode");
    o.Try("2s 60s");
    o.Duration("UpdatePeriod",
               s.updatePeriod,
               0,
               10000 * HOUR,
               "Sleep after which a device connects without data; 0 is never");
    o.Try("20min 10h");
    o.Integer("PagingAttempts",
              s.pagingAttempts,
              1,
              100,
              "Occasions that are tried before a device's packets are dropped");
    o.Real("SendPower", s.sendPower, 0, 10000, "Drawn while sending, beside the amplifier, mW");
    o.Real("AmplifierEfficiency",
           s.amplifierEfficiency,
           0.01,
           1,
           "Power sent over the power that the amplifier draws");
    o.Real("ReceivePower", s.receivePower, 0, 10000, "Drawn while receiving, mW");
    o.Real("LightSleepPower", s.lightSleepPower, 0, 10000, "Drawn while keeping time, mW");
    o.Real("DeepSleepPower", s.deepSleepPower, 0.000001, 10000, "Drawn otherwise, mW");
    o.Real("BatteryCapacity",
           s.batteryCapacity,
           0.001,
           100000,
           "What battery life is worked out for, Wh");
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

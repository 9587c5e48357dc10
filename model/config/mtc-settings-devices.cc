// SPDX-License-Identifier: GPL-2.0-only

// The settings of LTE-M, RRC connections and sleep.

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
    o.Boolean("Strict",
              s.strict,
              "Refuse, or warn of, values that the profile's release does not allow");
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
    o.Boolean("CeModeB",
              s.ceModeB,
              "Whether a CE UE supports CE mode B, and with it CE levels 2 and 3 (ce-ModeB)");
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
DescribeConnections(Options& o, Settings& s)
{
    o.Group("Connections");
    o.Choice("Connection",
             s.connection,
             {"Setup", "Resume", "EarlyData", "Pur"},
             "How an idle UE sends its data: by RRC connection setup, by RRC connection resume, by "
             "early data transmission, or on preconfigured uplink resources");
    o.Choice("Release",
             s.release,
             {"auto", "Hint", "Timer", "AfterReply"},
             "Whether a connection ends on the UE's release assistance, at once (Hint) or after "
             "one downlink packet (AfterReply), or on InactivityTimer (Timer); auto is Hint for a "
             "UE whose traffic comes from the helper");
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
              "Maximum number of simultaneous connections by random access in a cell; further "
              "requests are rejected");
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
    AddOneOrFour(o,
                 "EarlyDataBytes",
                 s.earlyDataBytes,
                 s.earlyDataSizes,
                 {30, 125},
                 "Size of a message 3 with early data, by CE level (edt-TBS), bytes; LTE-M rounds "
                 "it up to a size of the standard");
    o.Try("31 117 125/89/57/41");
}

void
DescribeSleep(Options& o, Settings& s)
{
    o.Group("Sleep and paging");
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
    o.Choice("PagingNb",
             s.pagingNb,
             {"4T", "2T", "T", "T/2", "T/4", "T/8", "T/16", "T/32", "T/64", "T/128", "T/256"},
             "Paging occasions in a paging cycle of T frames (nB)");
    o.IntegerOr("auto",
                "PagingNarrowbands",
                s.pagingNarrowbands,
                1,
                16,
                "Narrowbands that carry paging (paging-narrowBands); auto is those of CE mode B");
    o.Try("1 3 4");
    o.IntegerOr(
        "auto",
        "PagingRepetitions",
        s.pagingRepetitions,
        1,
        256,
        "Rmax of the paging search space, rounded up to a power of two "
        "(mpdcch-NumRepetition-Paging); auto is that of the highest CE level, and more where "
        "system information shares the narrowband");
    o.Try("32 128");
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
              "Pages that are sent before a UE's downlink packets are dropped");
}

} // namespace

void
DescribeDevices(Options& options, Settings& settings)
{
    DescribeLteM(options, settings);
    DescribeAccess(options, settings);
    DescribeConnections(options, settings);
    DescribeSleep(options, settings);
    DescribeEnergy(options, settings);
    DescribeLaterReleases(options, settings);
}

} // namespace ns3::mtc

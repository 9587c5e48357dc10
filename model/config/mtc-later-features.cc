// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-later-features.h"

#include <algorithm>

namespace ns3::mtc
{

const std::array<Feature, 21> FEATURES{{
    {"LargePuschBlocks",
     &LaterFeatures::largePuschBlocks,
     14,
     "A PUSCH in CE mode A carries up to 2,984 bits (ce-PUSCH-NB-MaxTBS)"},
    {"TenHarqProcesses",
     &LaterFeatures::tenHarqProcesses,
     14,
     "The downlink of CE mode A in FDD has ten HARQ processes (ce-PDSCH-TenProcesses)"},
    {"HarqAckBundling",
     &LaterFeatures::harqAckBundling,
     14,
     "One HARQ-ACK of a half-duplex UE in CE mode A answers up to four PDSCHs that are not "
     "repeated (ce-HARQ-AckBundling)"},
    {"DynamicAckDelay",
     &LaterFeatures::dynamicAckDelay,
     14,
     "The DCI of a half-duplex UE in CE mode A gives the delay of the HARQ-ACK "
     "(ce-SchedulingEnhancement)"},
    {"ExtraPuschRepetitions",
     &LaterFeatures::extraPuschRepetitions,
     14,
     "A PUSCH in CE mode A has eight numbers of repetitions, and repeated data uses QPSK "
     "(ce-pdsch-puschEnhancement-config)"},
    {"ExtraPucchRepetitions",
     &LaterFeatures::extraPucchRepetitions,
     14,
     "A PUCCH at CE level 3 can have 64 or 128 repetitions (pucch-NumRepetitionCE-format1-r14)"},
    {"SmallEarlyData",
     &LaterFeatures::smallEarlyData,
     15,
     "A UE may send early data in a block smaller than EarlyDataBytes, with fewer repetitions "
     "(edt-SmallTBS-Enabled)"},
    {"DownlinkEarlyData",
     &LaterFeatures::downlinkEarlyData,
     15,
     "Message 4 carries the reply to early data if that fits into one block"},
    {"SubPrb",
     &LaterFeatures::subPrb,
     15,
     "A PUSCH can have 6, 3 or 2 subcarriers of a PRB (ce-PUSCH-SubPRB-Config)"},
    {"WakeUpSignal",
     &LaterFeatures::wakeUpSignal,
     15,
     "An idle UE monitors a paging occasion only after it has detected the MWUS (wus-Config)"},
    {"UplinkHarqAck",
     &LaterFeatures::uplinkHarqAck,
     15,
     "The MPDCCH acknowledges a PUSCH, so that the UE stops sending or goes to sleep sooner "
     "(mpdcch-UL-HARQ-ACK-FeedbackConfig)"},
    {"PowerClass6",
     &LaterFeatures::powerClass6,
     15,
     "A UE whose CeTxPower is at most 14 dBm selects its cell and its CE level by thresholds that "
     "allow for that power"},
    {"ResynchronisationSignal",
     &LaterFeatures::resynchronisationSignal,
     15,
     "The cell sends the RSS, by which a UE that wakes finds it again without reading the MIB "
     "(rss-Config)"},
    {"GroupWakeUpSignal",
     &LaterFeatures::groupWakeUpSignal,
     16,
     "The wake-up signal addresses one of WakeUpGroups groups of UEs (gwus-Config)"},
    {"MtEarlyData",
     &LaterFeatures::mtEarlyData,
     16,
     "A paged UE gets its data in message 4 if that fits into one block (mt-EDT)"},
    {"MultiTbDownlink",
     &LaterFeatures::multiTbDownlink,
     16,
     "In FDD one DCI schedules up to eight blocks of the PDSCH, or four in CE mode B "
     "(ce-PDSCH-MultiTB-Config)"},
    {"MultiTbUplink",
     &LaterFeatures::multiTbUplink,
     16,
     "One DCI schedules up to eight blocks of the PUSCH, or four in CE mode B "
     "(ce-PUSCH-MultiTB-Config)"},
    {"MultiTbAckBundling",
     &LaterFeatures::multiTbAckBundling,
     16,
     "In CE mode A one HARQ-ACK answers up to four blocks of one DCI that are not repeated "
     "(harq-AckBundling)"},
    {"MultiTbInterleaving",
     &LaterFeatures::multiTbInterleaving,
     16,
     "The repetitions of the blocks of one DCI take turns (interleaving)",
     false},
    {"LteControlRegion",
     &LaterFeatures::lteControlRegion,
     16,
     "The MPDCCH and the PDSCH of a connection also fill the control region, at the cost of the "
     "PDCCH (transmissionInControlChRegion)",
     false},
    {"QualityReport",
     &LaterFeatures::qualityReport,
     16,
     "Message 3 reports what the UE needs to decode an MPDCCH (mpdcch-CQI-Reporting)"},
}};

LaterFeatures
Common(const LaterFeatures& a, const LaterFeatures& b)
{
    LaterFeatures common;
    common.supportedRelease = std::min(a.supportedRelease, b.supportedRelease);
    for (const Feature& feature : FEATURES)
    {
        common.*feature.isOn =
            a.*feature.isOn && b.*feature.isOn && feature.release <= common.supportedRelease;
    }
    return common;
}

} // namespace ns3::mtc

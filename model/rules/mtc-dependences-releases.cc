// SPDX-License-Identifier: GPL-2.0-only

// When the settings of Releases 14 to 16 have no effect.

#include "mtc-warnings.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Whether both the cell and the class have a feature.
bool
Uses(const Settings& s, bool LaterFeatures::*feature)
{
    return s.UsesMpdcch() && Common(s, s.CellFeatures()).*feature;
}

bool
StaysConnected(const Settings& s)
{
    return s.access == Access::Connected;
}

bool
SupportsAllThatIsSet(const Settings& s)
{
    const auto isLeftOut = [&](const Feature& feature) {
        return s.*feature.isOn && feature.release > s.supportedRelease;
    };
    const int needed = s.connection == Procedure::Pur                 ? 16
                       : s.OffersEarlyData() || s.barredLevel != AUTO ? 15
                       : s.release == ReleaseRule::Auto               ? 14
                                                                      : 13;
    return needed <= s.supportedRelease &&
           std::none_of(FEATURES.begin(), FEATURES.end(), isLeftOut);
}

} // namespace

std::vector<Dependence>
DependencesOfLaterReleases()
{
    using F = LaterFeatures;
    return {
        {"SupportedRelease",
         "nothing of a later release is switched on",
         "profile=Rel16",
         SupportsAllThatIsSet},
        {"SmallEarlyData DownlinkEarlyData WakeUpSignal ResynchronisationSignal GroupWakeUpSignal "
         "MtEarlyData QualityReport QualityReportBits EarlyDataPreambles SmallEarlyDataSubset "
         "EarlyDataTimer BarredLevel WakeUpDuration WakeUpGap WakeUpBoost WakeUpFalseAlarm "
         "WakeUpGroups RssPeriod RssDuration PurPeriod PurOneOccasion PurPrbs PurReleaseAfter "
         "PurTimeAlignment PurRsrpChange",
         "devices stay connected",
         "Access=RandomAccess",
         StaysConnected},
        {"SmallEarlyData WakeUpSignal PowerClass6 ResynchronisationSignal GroupWakeUpSignal "
         "LteControlRegion QualityReport",
         "the cell has no MPDCCH",
         "profile=Rel16",
         [](const Settings& s) { return !s.UsesMpdcch(); }},
        {"LargePuschBlocks TenHarqProcesses HarqAckBundling DynamicAckDelay ExtraPuschRepetitions "
         "ExtraPucchRepetitions DownlinkEarlyData SubPrb UplinkHarqAck MtEarlyData MultiTbDownlink "
         "MultiTbUplink MultiTbAckBundling MultiTbInterleaving",
         "the grants, their timing or their feedback are not the dynamic ones of LTE-M",
         "profile=Rel16 Grant=Dynamic",
         [](const Settings& s) { return !s.HasStandardExchanges(); }},
        {"TenHarqProcesses HarqAckBundling DynamicAckDelay AckDelayRange MultiTbDownlink "
         "MultiTbAckBundling",
         "the model has it only in FDD",
         "TddConfig=Fdd",
         [](const Settings& s) { return s.tddConfig != FDD; }},
        {"HarqAckBundling DynamicAckDelay AckDelayRange",
         "the devices are full duplex",
         "Duplex=HalfB",
         [](const Settings& s) { return s.duplex == Duplex::Full; }},
        {"TenHarqProcesses",
         "the devices have fewer than eight processes",
         "HarqProcesses=8",
         [](const Settings& s) { return s.harqProcesses < 8; }},
        {"MultiTbDownlink MultiTbUplink",
         "the devices have one HARQ process",
         "HarqProcesses=8",
         [](const Settings& s) { return s.harqProcesses == 1; }},
        {"LargePuschBlocks",
         "the devices have a lower limit of their own",
         "CeMaxBlockBits=1000",
         [](const Settings& s) { return s.ceMaxBlockBits < 1000; }},
        {"ExtraPucchRepetitions",
         "the PUCCH of CE level 3 does not have the 32 repetitions that it extends",
         "AckRepetitions=1/4/16/32",
         [](const Settings& s) { return s.ackRepetitions.back().back() != 32; }},
        {"AckDelayRange",
         "the devices have no dynamic delay",
         "profile=Rel14",
         [](const Settings& s) { return !Uses(s, &F::dynamicAckDelay); }},
        {"SubPrbSubcarriers",
         "the devices use whole PRBs",
         "profile=Rel15",
         [](const Settings& s) { return !Uses(s, &F::subPrb); }},
        {"MultiTbAckBundling",
         "a DCI schedules one PDSCH",
         "MultiTbDownlink=true",
         [](const Settings& s) { return !Uses(s, &F::multiTbDownlink); }},
        {"MultiTbInterleaving",
         "a DCI schedules one block",
         "MultiTbUplink=true",
         [](const Settings& s) {
             return !Uses(s, &F::multiTbUplink) &&
                    (!Uses(s, &F::multiTbDownlink) || s.tddConfig != FDD);
         }},
        {"SmallEarlyData DownlinkEarlyData EarlyDataPreambles EarlyDataTimer",
         "no data goes in message 3",
         "Connection=EarlyData",
         [](const Settings& s) { return !s.OffersEarlyData(); }},
        {"SmallEarlyDataSubset",
         "early data has one size",
         "profile=Rel15",
         [](const Settings& s) { return !Uses(s, &F::smallEarlyData) || !s.OffersEarlyData(); }},
        {"MtEarlyData",
         "connections are set up and not resumed",
         "Connection=Resume",
         [](const Settings& s) { return s.connection == Procedure::Setup; }},
        {"QualityReportBits",
         "the cell asks for no quality report",
         "profile=Rel16",
         [](const Settings& s) { return !s.CellFeatures().qualityReport || !s.UsesMpdcch(); }},
        {"BarredLevel",
         "the devices are not delay tolerant",
         "DelayTolerant=true",
         [](const Settings& s) { return !s.delayTolerant; }},
        {"PowerClass6",
         "the devices have more than 14 dBm",
         "CeTxPower=14",
         [](const Settings& s) { return s.ceTxPower > 14; }},
        {"PowerClass6Offset",
         "the devices are not of power class 6",
         "profile=Rel15 CeTxPower=14",
         [](const Settings& s) { return !Uses(s, &F::powerClass6) || s.ceTxPower > 14; }},
        {"GroupWakeUpSignal WakeUpDuration WakeUpGap WakeUpBoost WakeUpFalseAlarm",
         "the devices use no wake-up signal",
         "profile=Rel15",
         [](const Settings& s) { return !Uses(s, &F::wakeUpSignal); }},
        {"WakeUpGroups",
         "the wake-up signal has no groups",
         "profile=Rel16",
         [](const Settings& s) {
             return !Uses(s, &F::wakeUpSignal) || !Uses(s, &F::groupWakeUpSignal);
         }},
        {"RssPeriod RssDuration",
         "the cell sends no resynchronisation signal",
         "profile=Rel15",
         [](const Settings& s) {
             return !s.CellFeatures().resynchronisationSignal || !s.UsesMpdcch();
         }},
        {"ResynchronisationSignal RssPeriod RssDuration",
         "the PBCH, the PSS or the SSS is in every subframe that the signal could have",
         "Prbs=50",
         [](const Settings& s) { return s.prbs == NARROWBAND_PRBS && s.tddConfig == 0; }},
        {"PurPeriod PurOneOccasion PurPrbs PurReleaseAfter PurTimeAlignment PurRsrpChange",
         "the devices have no preconfigured uplink resources",
         "profile=Rel16 Connection=Pur",
         [](const Settings& s) { return s.connection != Procedure::Pur; }},
        {"PurReleaseAfter",
         "each configuration ends with its one occasion",
         "PurOneOccasion=false",
         [](const Settings& s) { return s.purOneOccasion; }},
    };
}

const Dependence*
WhyNotCommon(const Settings& s, const std::string& name)
{
    static const Dependence why{"",
                                "the cell and the UE do not both have it",
                                "that value for both, and a SupportedRelease that has the feature",
                                nullptr};
    const auto isMissing = [&](const Feature& feature) {
        return name == feature.name && s.*feature.isOn &&
               !(Common(s, s.CellFeatures()).*feature.isOn);
    };
    return std::any_of(FEATURES.begin(), FEATURES.end(), isMissing) ? &why : nullptr;
}

} // namespace ns3::mtc

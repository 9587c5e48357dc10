// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-carrier.h"
#include "mtc-profiles.h"
#include "mtc-warnings.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Whether the narrowbands that LTE-M takes by default all lie outside the six central PRBs.
bool
AvoidsCentralPrbs(const Settings& s)
{
    const int hops = s.HoppingBands();
    return s.UsesMpdcch() && s.narrowbands == AUTO && s.prbs >= (hops > 2 ? 50 : 25);
}

bool
RepeatsControl(const Settings& s)
{
    return std::any_of(s.controlRepetitions.begin(),
                       s.controlRepetitions.end(),
                       [](const Counts& counts) { return counts.back() > 1; });
}

bool
LeavesPdcchNoPower(const Settings& s)
{
    return s.ceControlChannel == CeControlChannel::Pdcch &&
           s.ceShare * Carrier(s, s.ceCfi == AUTO ? s.LargestCfi() : s.ceCfi).fewestCces < 2;
}

bool
Reports(const Settings& s, RepetitionReport way)
{
    return s.repetitionReport == way || s.ControlReport() == way;
}

std::vector<Dependence>
DependencesUpToRelease13()
{
    return {
        {"PrachConfig Preambles PreambleRepetitions PreambleAttempts AttemptsPerLevel "
         "PreambleTarget RampingStep Backoff RarWindow RarGrants ContentionTimer Msg3Attempts "
         "BarringFactor BarringTime PreambleDetection CollidedPreambles MessageLoss Connection "
         "Release InactivityTimer MaxConnections RequestBytes SetupBytes SetupCompleteBytes "
         "ReconfigurationBytes ReconfiguredBytes ResumeBytes ResumeCompleteBytes ReleaseBytes "
         "EarlyDataBytes Sleep PagingCycle EdrxCycle PagingWindow ActiveTime UpdatePeriod "
         "PagingAttempts DeepSleepPower TrackingArea QHyst TReselection PrachFrequencyOffset "
         "PrachStartingSubframe DeltaPreambleMsg3 InitialBackoff RaRepetitions RarNarrowbands "
         "OverloadControl EabClasses DelayTolerant WaitTime ExtendedWaitTime T300 AccessAttempts "
         "AccessRetryTime PagingNb PagingNarrowbands PagingRepetitions WakeTime WakeEnergy",
         "devices stay connected",
         "Access=RandomAccess",
         [](const Settings& s) { return s.access == Access::Connected; }},
        {"TReselection",
         "a device in power saving mode takes the best cell when it wakes",
         "Sleep=Drx",
         [](const Settings& s) { return s.sleep == Sleep::Psm && s.activeTime == 0; }},
        {"Sib1Bits",
         "devices that stay connected read no system information",
         "Access=RandomAccess",
         [](const Settings& s) {
             return s.access == Access::Connected && s.ceLevelFrom == CeLevelFrom::Rsrp;
         }},
        {"Sib1Bits",
         "the cell sends neither SIB1-BR nor other system information",
         "profile=Rel13",
         [](const Settings& s) { return !s.UsesMpdcch() && s.systemInfoPeriod == 0; }},
        {"PhichNg",
         "1/6 and 1/2 give a cell of 6 PRBs the same one PHICH group as the default",
         "Prbs=25",
         [](const Settings& s) { return s.prbs == 6 && s.phichNg < PhichNg::One; }},
        {"CeModeB DeltaPreambleMsg3 RaRepetitions RarNarrowbands PagingNarrowbands "
         "PagingRepetitions HoppingOffset",
         "the cell has no MPDCCH",
         "profile=Rel13",
         [](const Settings& s) { return !s.UsesMpdcch(); }},
        {"CeModeB",
         "the cell has no level of CE mode B",
         "CeLevelLoss=144,150,157,165",
         [](const Settings& s) { return s.CeLevels() <= FIRST_MODE_B_LEVEL; }},
        {"RaRepetitions",
         "random access uses the search space of the connections",
         "ControlPeriod=auto HarqProcesses=8",
         [](const Settings& s) { return s.controlPeriod != AUTO || s.YieldsToControl(); }},
        {"RarNarrowbands PagingNarrowbands",
         "the devices have only one narrowband",
         "Prbs=50 Narrowbands=auto",
         [](const Settings& s) {
             return s.narrowbands == 1 ||
                    (s.narrowbands == AUTO && s.prbs <= 15 && s.hoppingInterval == 0);
         }},
        {"DelayTolerant",
         "no cell uses extended access barring or an extended wait time",
         "ExtendedWaitTime=30s",
         [](const Settings& s) {
             return !s.UsesEab() && s.barredLevel == AUTO && s.extendedWaitTime == 0 &&
                    s.overloadControl == OverloadControl::Off;
         }},
        {"EabClasses ExtendedWaitTime",
         "the devices are not delay tolerant",
         "DelayTolerant=true",
         [](const Settings& s) { return !s.delayTolerant; }},
        {"AccessRetryTime",
         "a failed access is not repeated",
         "AccessAttempts=5",
         [](const Settings& s) { return s.accessAttempts == 1; }},
        {"SendPower AmplifierEfficiency",
         "a table gives the power of sending",
         "SendPowerTable=None",
         [](const Settings& s) { return !s.sendPowerTable.empty(); }},
        {"WakeTime WakeEnergy",
         "devices do not use power saving mode",
         "Sleep=Psm",
         [](const Settings& s) { return s.sleep == Sleep::Drx || s.sleep == Sleep::Edrx; }},
        {"DrxWakeTime",
         "devices neither sleep in connected DRX nor listen for paging",
         "DrxCycle=320ms",
         [](const Settings& s) { return s.drxCycle == 0 && s.access == Access::Connected; }},
        {"Narrowbands",
         "the band has only one",
         "Prbs=50",
         [](const Settings& s) { return s.prbs == NARROWBAND_PRBS; }},
        {"BarringTime",
         "nobody is barred",
         "BarringFactor=0.5",
         [](const Settings& s) {
             return s.barringFactor == 1 && s.overloadControl == OverloadControl::Off;
         }},
        {"SetupBytes SetupCompleteBytes ReconfigurationBytes ReconfiguredBytes",
         "connections are resumed and not set up",
         "Connection=Setup",
         [](const Settings& s) { return s.connection != Procedure::Setup; }},
        {"ResumeBytes ResumeCompleteBytes",
         "connections are set up and not resumed",
         "Connection=Resume",
         [](const Settings& s) { return s.connection == Procedure::Setup; }},
        {"EarlyDataBytes",
         "no data goes in message 3",
         "Connection=EarlyData",
         [](const Settings& s) { return !s.SendsEarlyData(); }},
        {"EdrxCycle PagingWindow",
         "devices do not use extended DRX",
         "Sleep=Edrx",
         [](const Settings& s) { return s.sleep != Sleep::Edrx; }},
        {"ActiveTime",
         "devices do not use power saving mode",
         "Sleep=Psm",
         [](const Settings& s) { return s.sleep == Sleep::Drx || s.sleep == Sleep::Edrx; }},
        {"DrxInactivity DrxOnDuration DrxRetransmission DrxWakeEnergy",
         "connected DRX is off",
         "DrxCycle=320ms",
         [](const Settings& s) { return s.drxCycle == 0; }},
        {"UplinkGaps",
         "only CE mode B in FDD has gaps",
         "profile=Rel13 TddConfig=Fdd",
         [](const Settings& s) { return !s.UsesMpdcch() || s.tddConfig != FDD; }},
        {"CandidateRule",
         "an MPDCCH keeps its ECCEs in every subframe of a bundle",
         "profile=PdcchBundling",
         [](const Settings& s) {
             return s.UsesMpdcch() && s.candidateRule != CandidateRule::FixedHash;
         }},
        {"ControlDataCollision ControlPuschCollision",
         "a device with several HARQ processes listens whenever its duplex allows",
         "HarqProcesses=1",
         [](const Settings& s) { return s.harqProcesses > 1; }},
        {"UplinkGrantMargin",
         "no uplink grant comes during a PUSCH",
         "HarqProcesses=1 Duplex=Full ControlPuschCollision=LateUplinkGrant",
         [](const Settings& s) {
             return s.controlPuschCollision != ControlPuschCollision::LateUplinkGrant ||
                    s.harqProcesses > 1;
         }},
        {"DataStartOffset",
         "data is not timed from the start of its grant",
         "DataTiming=Periodic",
         [](const Settings& s) {
             return s.dataTiming != DataTiming::FromControlStart &&
                    s.dataTiming != DataTiming::Periodic;
         }},
        {"DataPeriod DataOffset",
         "data has no occasions of its own",
         "DataTiming=Periodic",
         [](const Settings& s) { return s.dataTiming != DataTiming::Periodic; }},
        {"DataIndication",
         "no DCI announces the data of a configured grant",
         "Grant=Dynamic",
         [](const Settings& s) { return s.HasConfiguredGrants(); }},
        {"PresetBytes",
         "nothing is preset",
         "PresetLength=Both",
         [](const Settings& s) {
             return s.grant == GrantScheme::Dynamic && s.presetLength == PresetLength::None;
         }},
        {"PresetLength",
         "a configured grant has a preset length anyway",
         "Grant=Dynamic",
         [](const Settings& s) { return s.HasConfiguredGrants(); }},
        {"ShortGrantPrbs",
         "grants are not short",
         "Access=Connected Grant=Short",
         [](const Settings& s) { return s.grant != GrantScheme::Short; }},
        {"GrantPeriod GrantOffset",
         "there are no configured grants",
         "Access=Connected Grant=Configured",
         [](const Settings& s) { return !s.HasConfiguredGrants(); }},
        {"ReleaseAfter",
         "no grant is semi-persistent",
         "Access=Connected Grant=SemiPersistent",
         [](const Settings& s) { return s.grant != GrantScheme::SemiPersistent; }},
        {"SystemInfoRepetitions",
         "no system information is sent",
         "SystemInfoPeriod=320",
         [](const Settings& s) { return s.systemInfoPeriod == 0; }},
        {"NominalRepetitions",
         "no flag names a nominal count",
         "ControlRepetitions=1,4,8 RepetitionIndication=NominalFlag",
         [](const Settings& s) {
             return s.repetitionIndication != RepetitionIndication::NominalFlag;
         }},
        {"SearchSpaceSplit",
         "the counts share their candidates",
         "RepetitionIndication=SearchSpace",
         [](const Settings& s) {
             return s.repetitionIndication != RepetitionIndication::SearchSpace;
         }},
        {"ReportPeriod",
         "the eNB asks for no reports",
         "RepetitionReport=Requested",
         [](const Settings& s) { return !Reports(s, RepetitionReport::Requested); }},
        {"ReportThreshold",
         "no change sets off a report",
         "RepetitionReport=OnChange",
         [](const Settings& s) { return !Reports(s, RepetitionReport::OnChange); }},
        {"ControlDecoding ControlEarlyStop MinControlRepetitions ControlPowerBoost EpdcchHopping",
         "a configured grant has no control",
         "Grant=Dynamic",
         [](const Settings& s) { return s.grant == GrantScheme::Configured; }},
        {"ControlRepetitionReport",
         "no DCI announces the data of a configured grant",
         "Grant=Dynamic",
         [](const Settings& s) { return s.HasConfiguredGrants(); }},
        {"ControlDecoding ControlEarlyStop MinControlRepetitions",
         "control is not repeated",
         "ControlRepetitions=2,8",
         [](const Settings& s) { return !RepeatsControl(s); }},
        {"ControlRepetitionReport",
         "the need of control that is not repeated never changes",
         "ControlRepetitions=2,8",
         [](const Settings& s) {
             return !RepeatsControl(s) && s.controlRepetitionReport == RepetitionReport::OnChange;
         }},
        {"ControlDecoding",
         "a UE tries after every subframe anyway if its control may stop early or is reported on",
         "ControlEarlyStop=false MinControlRepetitions=None ControlRepetitionReport=Off",
         [](const Settings& s) {
             return s.ControlStopsEarly() || s.ControlReport() != RepetitionReport::Off;
         }},
        {"ControlEarlyStop",
         "a minimum lets control stop early anyway",
         "MinControlRepetitions=None",
         [](const Settings& s) { return s.minControlRepetitions != AUTO; }},
        {"ControlPowerBoost",
         "CeShare leaves bundles less than two CCEs, and so no power to spare",
         "CeShare=1 Prbs=25",
         LeavesPdcchNoPower},
        {"EpdcchHopping",
         "a PDCCH is spread over the band, and an MPDCCH hops whenever data does",
         "profile=PdcchBundling CeControlChannel=Epdcch",
         [](const Settings& s) { return s.ceControlChannel != CeControlChannel::Epdcch; }},
        {"HoppingNarrowbands HoppingOffset RetuneSubframes EpdcchHopping",
         "bundles do not move between narrowbands",
         "HoppingInterval=4",
         [](const Settings& s) { return s.hoppingInterval == 0; }},
        {"PbchExtent PbchCollision",
         "there are no copies of the PBCH",
         "PbchSubframes=5",
         [](const Settings& s) { return s.pbchSubframes == 0; }},
        {"PbchExtent",
         "no device reads a copy of the PBCH that it would change, and no data is sent beside one",
         "Access=RandomAccess PbchSubframes=5,9",
         [](const Settings& s) {
             // In LTE-M the first PBCH copy has the standard's symbols, whatever PbchExtent says.
             const bool isRead =
                 (s.access == Access::RandomAccess || s.ceLevelFrom != CeLevelFrom::Rsrp) &&
                 !(s.UsesMpdcch() && CountOf(Mask(s.pbchSubframes)) == 1);
             return !isRead && s.pbchCollision != PbchCollision::Ignore &&
                    (s.pbchCollision != PbchCollision::RateMatch || AvoidsCentralPrbs(s));
         }},
        {"PbchCollision",
         "no narrowband of the devices meets the PBCH",
         "Prbs=15 PbchSubframes=5",
         [](const Settings& s) {
             return s.pbchCollision != PbchCollision::Ignore && AvoidsCentralPrbs(s);
         }},
        {"HoppingOffset",
         "with two narrowbands every hop leads to the other one",
         "Prbs=50",
         [](const Settings& s) { return s.UsesMpdcch() && s.prbs == 15; }},
        {"EpdcchPrbs",
         "nobody monitors an EPDCCH",
         "ControlMonitoring=Both",
         [](const Settings& s) {
             return !s.NormalUesUseEpdcch() && s.ceControlChannel != CeControlChannel::Epdcch;
         }},
        {"EpdcchDmrs EpdcchMapping",
         "nobody monitors an EPDCCH or an MPDCCH",
         "ControlMonitoring=Both",
         [](const Settings& s) {
             return !s.NormalUesUseEpdcch() && s.ceControlChannel == CeControlChannel::Pdcch;
         }},
        {"EpdcchCandidates EpdcchStart EpdcchStartSymbol EpdcchPucch EpdcchPucchOffset",
         "no normal UE monitors the EPDCCH",
         "ControlMonitoring=Epdcch",
         [](const Settings& s) { return !s.NormalUesUseEpdcch(); }},
        {"PdcchCandidates",
         "no normal UE monitors the PDCCH",
         "ControlMonitoring=Both",
         [](const Settings& s) { return s.controlMonitoring == ControlMonitoring::Epdcch; }},
        {"EpdcchStart",
         "the control region always ends where the fixed start is",
         "Cfi=1",
         [](const Settings& s) { return s.cfi == 3 && s.epdcchStartSymbol == AUTO; }},
        {"EpdcchPucch",
         "the default rule puts the region in the same place at this CFI",
         "Cfi=Dynamic EpdcchPucchOffset=100",
         [](const Settings& s) {
             return s.epdcchPucchOffset == AUTO &&
                    (s.epdcchPucch == EpdcchPucch::AfterActualCces
                         ? s.cfi != DYNAMIC && s.tddConfig == FDD
                         : s.epdcchPucch == EpdcchPucch::AfterMaximumCces && s.LargestCfi() == 3);
         }},
        {"EpdcchStartSymbol",
         "the EPDCCH starts after the control region",
         "EpdcchStart=Fixed Cfi=1",
         [](const Settings& s) { return s.epdcchStart != EpdcchStart::Fixed; }},
        {"EpdcchPucchOffset",
         "grants on the EPDCCH have no PUCCH region of their own",
         "EpdcchPucch=OwnOffset",
         [](const Settings& s) { return s.epdcchPucch != EpdcchPucch::OwnOffset; }},
        {"CePucchDeltaShift CcesPerPucch PucchOverflow PucchPerLevel",
         "CE UEs have no PUCCH region of their own",
         "PucchSeparation=Offset",
         [](const Settings& s) { return s.pucchSeparation == PucchSeparation::Shared; }},
        {"SpecialSubframeConfig SpecialSubframeRule",
         "FDD has no special subframes",
         "TddConfig=1",
         [](const Settings& s) { return s.tddConfig == FDD; }},
        {"SpecialSubframeRule",
         "the special subframe has room for a PDSCH",
         "SpecialSubframeConfig=0",
         [](const Settings& s) { return !s.UsesMpdcch() && s.Frame().CarriesPdsch(1); }},
        {"SecondaryAckTiming CarrierPairs",
         "there is no secondary carrier",
         "TddConfig=0 SecondaryTddConfigs=2",
         [](const Settings& s) { return s.secondaryTddConfigs.empty(); }},
    };
}

} // namespace

const std::vector<Dependence>&
Dependences()
{
    static const std::vector<Dependence> dependences = [] {
        std::vector<Dependence> all = DependencesUpToRelease13();
        const std::vector<Dependence> later = DependencesOfLaterReleases();
        all.insert(all.end(), later.begin(), later.end());
        return all;
    }();
    return dependences;
}

const Dependence*
WhyNoEffect(const Settings& settings, const std::string& name)
{
    const std::string word = ' ' + name + ' ';
    for (const Dependence& dependence : Dependences())
    {
        if ((' ' + std::string(dependence.settings) + ' ').find(word) != name.npos &&
            dependence.holds(settings))
        {
            return &dependence;
        }
    }
    return WhyNotCommon(settings, name);
}

std::vector<std::string>
NoEffectWarnings(const Settings& settings)
{
    Settings copy = settings;
    const Options options = Describe(copy);
    const Parameters values = options.Values();
    Settings usual = Resolve({{"Profile", options.Find("Profile")->format()},
                              {"TddConfig", options.Find("TddConfig")->format()},
                              {"Modem", options.Find("Modem")->format()}});
    const Parameters defaults = Describe(usual).Values();

    std::vector<std::string> warnings;
    for (size_t i = 0; i < values.size(); ++i)
    {
        const auto& [name, value] = values[i];
        // A setting that made the profile change from Rel13 has had an effect.
        const bool isExempt =
            values[i] == defaults[i] || settings.objectionToRel13.find(name + '=') != name.npos;
        if (const Dependence* why = isExempt ? nullptr : WhyNoEffect(settings, name))
        {
            warnings.push_back(Text(name,
                                    "=",
                                    value,
                                    " has no effect here, since ",
                                    why->reason,
                                    "; it has one with ",
                                    why->remedy));
        }
    }
    for (const Feature& feature : FEATURES)
    {
        // The resynchronisation signal is sent even if no UE listens for it.
        if (settings.CellFeatures().*feature.isOn && !(settings.*feature.isOn) &&
            !(usual.*feature.isOn) && feature.isOn != &LaterFeatures::resynchronisationSignal)
        {
            warnings.push_back(Text(feature.name,
                                    "=true has no effect here, since the UEs do not have it; it "
                                    "has one if they too are given it"));
        }
    }
    return warnings;
}

} // namespace ns3::mtc

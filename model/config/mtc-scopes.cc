// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-scopes.h"

#include "mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

// A setting that is in none of these lists belongs to a cell.
constexpr const char* OF_THE_NETWORK =
    "Profile Strict Access Fading ProtectedPrbs TddConfig SpecialSubframeConfig "
    "SecondaryTddConfigs PagingAttempts X2Delay RequestBytes SetupBytes SetupCompleteBytes "
    "ReconfigurationBytes ReconfiguredBytes ResumeBytes ResumeCompleteBytes ReleaseBytes";
constexpr const char* OF_ALL_UES =
    "UeNoiseFigure MeasurementError HarqAttempts BearerAttempts SrAttempts";
constexpr const char* OF_NORMAL_UES = "UeTxPower UeRxAntennas NormalQueueBytes";
constexpr const char* OF_CE_UES =
    "CeTxPower CeRxAntennas CeQueueBytes CeLevelFrom Connection Release DrxCycle DrxInactivity "
    "DrxOnDuration DrxRetransmission Sleep PagingCycle EdrxCycle PagingWindow ActiveTime "
    "UpdatePeriod SendPower AmplifierEfficiency ReceivePower LightSleepPower DeepSleepPower "
    "BatteryCapacity HarqProcesses Duplex CeMaxBlockBits UplinkGaps DataTiming DataStartOffset "
    "DataPeriod DataOffset PuschDelay AckDelay AckPeriod AckOffset AckStartOffset "
    "ControlDataCollision ControlPuschCollision UplinkGrantMargin RepetitionIndication "
    "NominalRepetitions SearchSpaceSplit DataIndication HarqFeedback EarlyStop MinRepetitions "
    "RepetitionReport ReportPeriod ReportThreshold ControlDecoding ControlEarlyStop "
    "MinControlRepetitions ControlRepetitionReport SearchBackoff MaxSearchBackoff StaticCellSearch "
    "Modem SendPowerTable WakeTime WakeEnergy DrxWakeTime DrxWakeEnergy SelfDischarge CeModeB "
    "RlcStatus DelayTolerant AccessAttempts AccessRetryTime WakeUpFalseAlarm PurPeriod "
    "PurOneOccasion";

bool
IsIn(const std::string& names, const std::string& name)
{
    return (' ' + names + ' ').find(' ' + name + ' ') != std::string::npos;
}

} // namespace

Scope
ScopeOf(const std::string& name)
{
    return IsIn(OF_THE_NETWORK, name)                        ? Scope::Network
           : AppliesTo(name, true) || AppliesTo(name, false) ? Scope::Ue
                                                             : Scope::Cell;
}

bool
IsOfCellsAndUes(const std::string& name)
{
    return name == "SupportedRelease" ||
           std::any_of(FEATURES.begin(), FEATURES.end(), [&](const Feature& feature) {
               return name == feature.name;
           });
}

bool
BelongsTo(const std::string& name, Scope scope)
{
    return ScopeOf(name) == scope || (scope == Scope::Cell && IsOfCellsAndUes(name));
}

bool
AppliesTo(const std::string& name, bool ce)
{
    return IsIn(OF_ALL_UES, name) || IsIn(ce ? OF_CE_UES : OF_NORMAL_UES, name) ||
           (ce && IsOfCellsAndUes(name));
}

Parameters
ValuesOf(Settings settings, Scope scope)
{
    Parameters values = Describe(settings).Values();
    const auto isOfAnother = [scope](const auto& value) { return ScopeOf(value.first) != scope; };
    values.erase(std::remove_if(values.begin(), values.end(), isOfAnother), values.end());
    return values;
}

const Option*
FindSetting(const std::string& name)
{
    static Settings scratch;
    static const Options options = Describe(scratch);
    return options.Find(name);
}

std::string
DescribeScope(const std::string& name)
{
    constexpr const char* OWNERS[] = {"the whole network", "cells", "UEs"};
    return Text(name,
                " is a setting of ",
                IsOfCellsAndUes(name) ? "cells and UEs" : OWNERS[size_t(ScopeOf(name))]);
}

} // namespace ns3::mtc

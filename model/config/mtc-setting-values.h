// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_VALUES_H
#define MTC_SETTING_VALUES_H

#include "mtc-options.h"
#include "mtc-units.h"

#include <array>
#include <vector>

namespace ns3::mtc
{

enum class Profile
{
    PdcchBundling,
    Rel13,
    Tr37868
};

enum class Access
{
    Connected,
    RandomAccess
};
enum class Policy
{
    RoundRobin,
    ProportionalFair,
    OldestFirst
};
enum class PhichNg
{
    OneSixth,
    Half,
    One,
    Two
};
enum class Duplex
{
    Full,
    HalfB
};
enum class CandidateRule
{
    SameCces,
    SameIndex,
    FirstCandidate,
    FixedHash
};
enum class DataTiming
{
    AfterControl,
    FromControlStart,
    WithControl,
    AfterControlAck,
    Periodic
};
enum class GrantScheme
{
    Dynamic,
    Short,
    Configured,
    SemiPersistent
};
enum class PresetLength
{
    None,
    Pusch,
    Both
};
enum class ShortGrantPrbs
{
    Preset,
    FromCce
};
enum class ControlDataCollision
{
    Defer,
    AbortData,
    Suspend,
    SuspendAndListen,
    Ignore
};
enum class ControlPuschCollision
{
    Defer,
    NoUplinkGrant,
    LateUplinkGrant
};
enum class RepetitionIndication
{
    DciField,
    NominalFlag,
    Signature,
    Rnti,
    DciSize,
    SearchSpace,
    AssumeMaximum,
    None
};
enum class SearchSpaceSplit
{
    Fixed,
    Alternating
};
enum class DataIndication
{
    Dci,
    AssumeMaximum,
    Signature
};
enum class HarqFeedback
{
    AckNack,
    AckOnly
};
enum class RepetitionReport
{
    Off,
    Requested,
    OnChange
};
enum class ControlDecoding
{
    AtCounts,
    EverySubframe
};

enum class PbchExtent
{
    FourSymbols,
    WholeSubframe
};
enum class PbchCollision
{
    Avoid,
    Postpone,
    Drop,
    RateMatch,
    Ignore
};
enum class PucchSeparation
{
    Offset,
    Mirrored,
    MirroredSwapped,
    Explicit,
    Shared
};

enum class ControlMonitoring
{
    Pdcch,
    Epdcch,
    Both
};
enum class CeControlChannel
{
    Pdcch,
    Epdcch,
    Mpdcch
};
enum class EpdcchMapping
{
    Localized,
    Distributed
};
enum class EpdcchStart
{
    AfterCfi,
    Fixed
};
enum class EpdcchDmrs
{
    Normal,
    DenseTime,
    DenseFrequency,
    Boosted,
    DenseBoth
};
enum class EpdcchPucch
{
    OwnOffset,
    AfterActualCces,
    AfterMaximumCces,
    SharedWithIndicator
};

enum class SpecialSubframeRule
{
    Skip,
    Puncture
};

enum class SecondaryAckTiming
{
    Earliest,
    Balanced,
    OwnConfig,
    Reference,
    Nearest
};

enum class CrossCarrier
{
    Off,
    SameSubframe,
    CrossSubframe,
    MultiSubframe
};

enum class CarrierPairs
{
    Any,
    UplinkSuperset,
    SamePeriod
};

enum class CeLevelFrom
{
    Rsrp,
    AcquisitionTime
};

enum class PreambleDetection
{
    LinkModel,
    ByAttempt
};

enum class CollidedPreambles
{
    Answered,
    Lost
};

enum class Procedure
{
    Setup,
    Resume,
    EarlyData
};

enum class ReleaseRule
{
    Auto,
    Hint,
    Timer
};

enum class Sleep
{
    Auto,
    Drx,
    Edrx,
    Psm
};

/// The value of `cfi` that leaves it to each subframe.
constexpr int DYNAMIC = AUTO;

/// The value of `ccesPerPucch` that takes the aggregation level of each grant.
constexpr int BY_AGGREGATION = -2;

/// Repetition counts to choose from, in rising order.
using Counts = std::vector<int>;
using CountsByLevel = std::array<Counts, CE_LEVELS>;

using PerLevel = std::array<int, CE_LEVELS>;

/// The value of an offset that derives it from the RNTI.
constexpr int PER_UE = AUTO;

} // namespace ns3::mtc

#endif // MTC_SETTING_VALUES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_VALUES_H
#define MTC_SETTING_VALUES_H

#include "mtc-options.h"
#include "mtc-units.h"

#include <array>
#include <vector>

namespace ns3::mtc
{

/// A set of defaults: repeated legacy channels, a release of LTE-M, or the study of TR 37.868. The
/// enumerations in this file are the values of settings, whose help texts are in Describe().
enum class Profile
{
    PdcchBundling,
    Rel13,
    Tr37868,
    Rel14,
    Rel15,
    Rel16
};

/// Whether CE UEs are connected from the start, or connect by random access.
enum class Access
{
    Connected,
    RandomAccess
};
/// The order in which the scheduler serves UEs.
enum class Policy
{
    RoundRobin,
    ProportionalFair,
    OldestFirst
};
/// The values of phich-Resource.
enum class PhichNg
{
    OneSixth,
    Half,
    One,
    Two
};
/// Full duplex, or half duplex of type B.
enum class Duplex
{
    Full,
    HalfB
};
/// Which CCEs the repetitions of a DCI use as the search space moves from subframe to subframe.
enum class CandidateRule
{
    SameCces,
    SameIndex,
    FirstCandidate,
    FixedHash
};
/// When the repetitions of a PDSCH or PUSCH start, relative to those of their DCI.
enum class DataTiming
{
    AfterControl,
    FromControlStart,
    WithControl,
    AfterControlAck,
    Periodic
};
/// How a CE UE learns its resources: from a full DCI, from a short DCI together with values that
/// RRC has configured, from a configured grant without any DCI, or from a semi-persistent grant.
enum class GrantScheme
{
    Dynamic,
    Short,
    Configured,
    SemiPersistent
};
/// The data channels whose number of repetitions RRC configures, so that the DCI omits it.
enum class PresetLength
{
    None,
    Pusch,
    Both
};
/// Whether the PRBs of a short DCI are configured by RRC or follow from its first CCE.
enum class ShortGrantPrbs
{
    Preset,
    FromCce
};
/// What happens when a UE's search space occurs during its PDSCH.
enum class ControlDataCollision
{
    Defer,
    AbortData,
    Suspend,
    SuspendAndListen,
    Ignore
};
/// What happens when a UE's search space occurs during its PUSCH.
enum class ControlPuschCollision
{
    Defer,
    NoUplinkGrant,
    LateUplinkGrant
};
/// How a UE learns the number of repetitions of a DCI.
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
/// Whether the candidates of each number of repetitions depend on the DCI's first subframe.
enum class SearchSpaceSplit
{
    Fixed,
    Alternating
};
/// How a UE learns the number of repetitions of a PDSCH.
enum class DataIndication
{
    Dci,
    AssumeMaximum,
    Signature
};
/// Whether a CE UE sends a NACK for a PDSCH that it fails to decode.
enum class HarqFeedback
{
    AckNack,
    AckOnly
};
/// When a CE UE reports the number of repetitions that it needed.
enum class RepetitionReport
{
    Off,
    Requested,
    OnChange
};
/// Whether a UE tries to decode a DCI only at the configured numbers of repetitions.
enum class ControlDecoding
{
    AtCounts,
    EverySubframe
};

/// The OFDM symbols that a copy of the PBCH occupies.
enum class PbchExtent
{
    FourSymbols,
    WholeSubframe
};
/// What a repeated PDSCH does where it would overlap a copy of the PBCH.
enum class PbchCollision
{
    Avoid,
    Postpone,
    Drop,
    RateMatch,
    Ignore
};
/// How the PUCCH resources of CE UEs are kept apart from those of normal UEs.
enum class PucchSeparation
{
    Offset,
    Mirrored,
    MirroredSwapped,
    Explicit,
    Shared
};

/// The control channels that a UE monitors.
enum class ControlMonitoring
{
    Pdcch,
    Epdcch,
    Both
};
/// The channel that carries the DCIs of CE UEs.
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
/// Whether the starting symbol of the EPDCCH follows the CFI or is configured.
enum class EpdcchStart
{
    AfterCfi,
    Fixed
};
/// The pattern of the EPDCCH's demodulation reference signals.
enum class EpdcchDmrs
{
    Normal,
    DenseTime,
    DenseFrequency,
    Boosted,
    DenseBoth
};
/// How a normal UE derives its PUCCH resource from a DCI on the EPDCCH.
enum class EpdcchPucch
{
    OwnOffset,
    AfterActualCces,
    AfterMaximumCces,
    SharedWithIndicator
};

/// Whether a special subframe that cannot carry a PDSCH is skipped, or counts as a repetition.
enum class SpecialSubframeRule
{
    Skip,
    Puncture
};

/// The HARQ-ACK timing of a secondary carrier whose TDD configuration is not the primary's.
enum class SecondaryAckTiming
{
    Earliest,
    Balanced,
    OwnConfig,
    Reference,
    Nearest
};

/// Whether and how DCIs on the primary carrier schedule the secondary carriers.
enum class CrossCarrier
{
    Off,
    SameSubframe,
    CrossSubframe,
    MultiSubframe
};

/// The TDD configurations that a secondary carrier may have, given the primary's.
enum class CarrierPairs
{
    Any,
    UplinkSuperset,
    SamePeriod
};

/// The measurement from which a UE selects its initial CE level.
enum class CeLevelFrom
{
    Rsrp,
    AcquisitionTime
};

/// Whether preambles are detected by their SINR, or with a probability that rises by attempt.
enum class PreambleDetection
{
    LinkModel,
    ByAttempt
};

/// Whether the eNB can answer a preamble that several UEs sent in one PRACH occasion.
enum class CollidedPreambles
{
    Answered,
    Lost
};

/// The RRC procedure by which an idle UE sends its data.
enum class Procedure
{
    Setup,
    Resume,
    EarlyData,
    Pur
};

/// What ends a connection: the UE's release assistance, which says that nothing follows (`Hint`) or
/// that one downlink packet does, or else the eNB's inactivity timer.
enum class ReleaseRule
{
    Auto,
    Hint,
    Timer,
    AfterReply
};

/// How a UE saves power in RRC_IDLE: by DRX, extended DRX or power saving mode.
enum class Sleep
{
    Auto,
    Drx,
    Edrx,
    Psm
};

/// Whether a cell steers barring, the backoff indicator and its wait times by its load.
enum class OverloadControl
{
    Off,
    Adaptive
};

/// A set of defaults for the power that a CE UE draws.
enum class Modem
{
    Tr45820,
    Nrf9160
};

/// The width of the PUSCH of a UE with sub-PRB allocation.
enum class SubPrbSubcarriers
{
    Auto,
    Six,
    Three,
    Two
};

/// The shortest pur-Periodicity, 8 hyperframes, in subframes.
constexpr int64_t SHORTEST_PUR_PERIOD = 81920;

/// The value of `cfi` with which the scheduler chooses the CFI of each subframe.
constexpr int DYNAMIC = AUTO;

/// The value of `ccesPerPucch` that stands for the aggregation level of each DCI.
constexpr int BY_AGGREGATION = -2;

/// The numbers of repetitions that the eNB can choose from, in ascending order.
using Counts = std::vector<int>;
/// The numbers of repetitions of a PUSCH with ExtraPuschRepetitions (TS 36.213 8.0).
inline const Counts EXTRA_PUSCH_COUNTS{1, 2, 4, 8, 12, 16, 24, 32};

using CountsByLevel = std::array<Counts, CE_LEVELS>;

using PerLevel = std::array<int, CE_LEVELS>;

constexpr PerLevel ALL_AUTO{AUTO, AUTO, AUTO, AUTO};

/// Entry `index` of a setting that is given either as one value for `all`, or as four of their
/// `own`.
inline int
ValueAt(int all, const PerLevel& own, int index)
{
    return own[index] == AUTO ? all : own[index];
}

/// The value of an offset setting with which each UE's offset is derived from its RNTI.
constexpr int PER_UE = AUTO;

} // namespace ns3::mtc

#endif // MTC_SETTING_VALUES_H

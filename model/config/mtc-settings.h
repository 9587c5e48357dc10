// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTINGS_H
#define MTC_SETTINGS_H

#include "mtc-fading-name.h"
#include "mtc-options.h"
#include "mtc-tdd.h"

#include <array>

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

/// Every setting of a network, with its default under PdcchBundling.
/// Describe() says what each means.
struct Settings
{
    Profile profile{Profile::PdcchBundling};
    Access access{Access::Connected};
    int prbs{50};
    int cfi{3};
    int ceCfi{AUTO};
    int antennaPorts{2};
    PhichNg phichNg{PhichNg::One};

    FadingName fading;
    std::vector<Mask> protectedPrbs; ///< Dealt out to the cells in turn
    Dbm enbTxPower{46};
    Dbm ueTxPower{23};
    Dbm ceTxPower{23};
    Db enbNoiseFigure{5};
    Db ueNoiseFigure{9};
    int enbRxAntennas{2};
    int ueRxAntennas{2};
    int ceRxAntennas{1};
    Dbm puschP0{-80};
    double puschAlpha{0.8};
    Dbm pucchP0{-110};
    Db normalMaxLoss{144};
    std::vector<Db> ceLevelLoss{144, 150, 157, 165};

    Policy policy{Policy::RoundRobin};
    double ceShare{0.5};
    double targetBler{0.1};
    Db measurementError{1};
    int harqProcesses{1};
    int harqAttempts{4};
    int bearerAttempts{4};
    int firstGrantBytes{40};
    int normalQueueBytes{300000};
    int ceQueueBytes{20000};

    CountsByLevel controlRepetitions{{{1, 2}, {2, 4, 8}, {8, 16, 32}, {64, 128, 256, 512}}};
    CountsByLevel dataRepetitions{{{1, 2, 4, 8, 16},
                                   {4, 8, 16, 32, 64},
                                   {16, 32, 64, 128, 256},
                                   {64, 128, 256, 512, 1024, 2048}}};
    CountsByLevel ackRepetitions{{{2}, {4}, {16}, {128}}};
    std::string validSubframes{"1111111111"};
    int controlPeriod{AUTO};
    int controlOffset{0};
    CandidateRule candidateRule{CandidateRule::SameCces};
    DataTiming dataTiming{DataTiming::AfterControl};
    int dataStartOffset{AUTO};
    int dataPeriod{AUTO};
    int dataOffset{0};
    int pdschDelay{1};
    int puschDelay{4};
    int ackDelay{4};
    int ackPeriod{0};
    int ackOffset{0};
    int ackStartOffset{0};
    Duplex duplex{Duplex::Full};
    ControlDataCollision controlDataCollision{ControlDataCollision::Defer};
    ControlPuschCollision controlPuschCollision{ControlPuschCollision::Defer};

    int uplinkGrantMargin{0};

    GrantScheme grant{GrantScheme::Dynamic};
    PresetLength presetLength{PresetLength::None};
    int presetBytes{40};
    ShortGrantPrbs shortGrantPrbs{ShortGrantPrbs::Preset};
    int grantPeriod{AUTO};
    int grantOffset{PER_UE};
    int releaseAfter{2};
    int systemInfoPeriod{0};
    int systemInfoRepetitions{4};

    RepetitionIndication repetitionIndication{RepetitionIndication::DciField};
    int nominalRepetitions{AUTO};
    SearchSpaceSplit searchSpaceSplit{SearchSpaceSplit::Fixed};
    DataIndication dataIndication{DataIndication::Dci};
    HarqFeedback harqFeedback{HarqFeedback::AckNack};
    bool earlyStop{false};
    int minRepetitions{AUTO}; ///< AUTO for none
    Db powerBoost{0};
    RepetitionReport repetitionReport{RepetitionReport::Off};
    int reportPeriod{4};
    double reportThreshold{2.5};

    ControlDecoding controlDecoding{ControlDecoding::AtCounts};
    bool controlEarlyStop{false};
    int minControlRepetitions{AUTO}; ///< AUTO for none
    Db controlPowerBoost{0};
    RepetitionReport controlRepetitionReport{RepetitionReport::Off};

    int hoppingInterval{0};
    int hoppingNarrowbands{2};
    int retuneSubframes{0};
    bool hoppingByCount{false};
    bool epdcchHopping{false};

    int pbchSubframes{AUTO}; ///< Bit i stands for subframe i of a frame
    PbchExtent pbchExtent{PbchExtent::FourSymbols};
    PbchCollision pbchCollision{PbchCollision::Avoid};

    PucchSeparation pucchSeparation{PucchSeparation::Offset};
    int pucchOffset{AUTO};
    int cePucchOffset{AUTO};
    int pucchDeltaShift{2};
    int cePucchDeltaShift{AUTO};
    int ccesPerPucch{AUTO};
    bool pucchOverflow{false};
    bool pucchPerLevel{true};
    bool pucchLookAhead{true};
    int srResources{AUTO};
    int srPeriod{AUTO};
    int normalSrPeriod{AUTO};
    int srAttempts{64};

    ControlMonitoring controlMonitoring{ControlMonitoring::Pdcch};
    bool someUeMonitorsEpdcch{false}; ///< Not a setting: it follows from the UEs' own attributes
    CeControlChannel ceControlChannel{CeControlChannel::Pdcch};
    std::vector<Mask> epdcchPrbs; ///< Dealt out to the cells in turn
    EpdcchMapping epdcchMapping{EpdcchMapping::Localized};
    std::vector<int> pdcchCandidates; ///< Empty for the usual
    std::vector<int> epdcchCandidates;
    EpdcchStart epdcchStart{EpdcchStart::AfterCfi};
    int epdcchStartSymbol{AUTO};
    EpdcchDmrs epdcchDmrs{EpdcchDmrs::Normal};
    EpdcchPucch epdcchPucch{EpdcchPucch::OwnOffset};
    int epdcchPucchOffset{AUTO};

    int tddConfig{FDD};
    int specialSubframeConfig{7};
    SpecialSubframeRule specialSubframeRule{SpecialSubframeRule::Skip};
    std::vector<int> secondaryTddConfigs;
    SecondaryAckTiming secondaryAckTiming{SecondaryAckTiming::Balanced};
    CrossCarrier crossCarrier{CrossCarrier::Off};
    CarrierPairs carrierPairs{CarrierPairs::Any};

    bool strict{false};
    std::string objectionToRel13; ///< Not a setting: why the default profile was passed over
    int narrowbands{AUTO};
    int searchSpaceFactor{0}; ///< The place of G among its words
    int ceMaxBlockBits{1000};
    bool uplinkGaps{false};
    int sib1Repetitions{AUTO};
    int sib1Bits{328};

    CeLevelFrom ceLevelFrom{CeLevelFrom::Rsrp};
    int prachConfig{AUTO};
    PerLevel preambles{24, 12, 8, 8};
    PerLevel preambleRepetitions{1, 4, 32, 128};
    int preambleAttempts{10};
    int attemptsPerLevel{5};
    Dbm preambleTarget{-110};
    Db rampingStep{2};
    int backoff{240};
    PerLevel rarWindow{AUTO, AUTO, AUTO, AUTO};
    int rarGrants{3};
    PerLevel contentionTimer{AUTO, AUTO, AUTO, AUTO};
    int msg3Attempts{5};
    double barringFactor{1};
    int64_t barringTime{4000}; ///< Times of this type are in subframes
    PreambleDetection preambleDetection{PreambleDetection::LinkModel};
    CollidedPreambles collidedPreambles{CollidedPreambles::Answered};
    double messageLoss{0};

    Procedure connection{Procedure::Resume};
    ReleaseRule release{ReleaseRule::Auto};
    int64_t inactivityTimer{10000};
    int maxConnections{5000};
    std::array<int, size_t(RrcMessage::None)> messageBytes{9, 38, 20, 70, 14, 19, 7, 7};
    int earlyDataBytes{63};

    int64_t drxCycle{0};
    int64_t drxInactivity{100};
    Sleep sleep{Sleep::Auto};
    int64_t pagingCycle{1280};
    int64_t edrxCycle{81920};
    int64_t pagingWindow{2560};
    int64_t activeTime{0};
    int64_t updatePeriod{0};
    int pagingAttempts{8};
    double sendPower{90}; ///< The powers of TR 45.820, mW
    double amplifierEfficiency{0.44};
    double receivePower{90};
    double lightSleepPower{3};
    double deepSleepPower{0.015};
    double batteryCapacity{5};
    int drxOnDuration{AUTO};
    int drxRetransmission{AUTO};

    bool UsesMpdcch() const
    {
        return ceControlChannel == CeControlChannel::Mpdcch;
    }

    /// The frame structure of the primary carrier.
    FramePattern Frame() const
    {
        return {tddConfig, specialSubframeConfig};
    }

    /// The CFI whose control region ends where an EPDCCH with a fixed start begins.
    int FixedStartCfi() const
    {
        const bool isSet =
            epdcchStartSymbol != AUTO && epdcchStart == EpdcchStart::Fixed && NormalUesUseEpdcch();
        return isSet ? epdcchStartSymbol - (prbs <= 10) : 3;
    }

    int LargestCfi() const
    {
        return cfi == DYNAMIC ? FixedStartCfi() : cfi;
    }

    bool NormalUesUseEpdcch() const
    {
        return controlMonitoring != ControlMonitoring::Pdcch || someUeMonitorsEpdcch;
    }

    bool PrbsFollowCce() const
    {
        return grant == GrantScheme::Short && shortGrantPrbs == ShortGrantPrbs::FromCce;
    }

    bool HasConfiguredGrants() const
    {
        return grant == GrantScheme::Configured || grant == GrantScheme::SemiPersistent;
    }

    [[deprecated("use HasConfiguredGrants")]] bool HasStandingGrants() const
    {
        return HasConfiguredGrants();
    }

    /// The narrowbands that a bundle visits, which is 1 without frequency hopping.
    int HoppingBands() const
    {
        return hoppingInterval > 0 ? hoppingNarrowbands : 1;
    }

    /// Whether a PDSCH stops for the UE's next control occasion.
    bool YieldsToControl() const
    {
        return harqProcesses == 1 && controlDataCollision != ControlDataCollision::Defer &&
               controlDataCollision != ControlDataCollision::Ignore;
    }

    bool StopsEarly() const
    {
        return earlyStop || minRepetitions != AUTO;
    }

    bool ControlStopsEarly() const
    {
        return controlEarlyStop || minControlRepetitions != AUTO;
    }

    /// A report needs an uplink grant, so one on the DCIs of a standing grant would cause the next.
    RepetitionReport ControlReport() const
    {
        return HasConfiguredGrants() ? RepetitionReport::Off : controlRepetitionReport;
    }

    /// Only by such tries can a UE decode control that has stopped early, or count what it needed.
    bool DecodesEverySubframe() const
    {
        return controlDecoding == ControlDecoding::EverySubframe || ControlStopsEarly() ||
               ControlReport() != RepetitionReport::Off;
    }

    bool EpdcchHops() const
    {
        return epdcchHopping && hoppingInterval > 0 && ceControlChannel == CeControlChannel::Epdcch;
    }

    bool Hops() const
    {
        return hoppingInterval > 0 || hoppingByCount;
    }

    /// Whether bundles keep to fixed groups of PRBs.
    bool UsesNarrowbands() const
    {
        return UsesMpdcch() || Hops() || grant != GrantScheme::Dynamic;
    }
};

/// The name, range and meaning of each setting, bound to the fields of `settings`.
Options Describe(Settings& settings);

/// The parts of that which are about bundles, and about LTE-M and a device's life.
///@{
void DescribeBundles(Options& options, Settings& settings);
void DescribeDevices(Options& options, Settings& settings);
///@}
/// The option of that name, which a single UE has too.
void DescribeMonitoring(Options& options, ControlMonitoring& monitoring);

/// The values that the MPDCCH's search space factor G can have.
std::vector<double> SearchSpaceFactors(const Settings& settings);
/// The value of G that is set, or 0 for auto.
double GivenFactor(const Settings& settings);

/// "Name=value" of one setting, for messages.
std::string Quote(Settings settings, const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SETTINGS_H

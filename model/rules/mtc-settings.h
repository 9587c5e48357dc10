// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTINGS_H
#define MTC_SETTINGS_H

#include "mtc-fading-name.h"
#include "mtc-options.h"
#include "mtc-units.h"

#include <array>

namespace ns3::mtc
{

enum class Profile
{
    PdcchBundling
};
enum class Access
{
    Connected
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
    SameCces
};
enum class DataTiming
{
    AfterControl
};
enum class ControlDataCollision
{
    Defer
};
enum class ControlPuschCollision
{
    Defer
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

/// Repetition counts to choose from, in rising order.
using Counts = std::vector<int>;
using CountsByLevel = std::array<Counts, CE_LEVELS>;

/// The value of `controlOffset` that derives it from the RNTI.
constexpr int PER_UE = AUTO;

/// Every setting of a network, with its default. Describe() says what each means.
struct Settings
{
    Profile profile{Profile::PdcchBundling};
    Access access{Access::Connected};
    int prbs{50};
    int cfi{3};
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
    int pdschDelay{1};
    int puschDelay{4};
    int ackDelay{4};
    int ackPeriod{0};
    int ackOffset{0};
    int ackStartOffset{0};
    Duplex duplex{Duplex::Full};
    ControlDataCollision controlDataCollision{ControlDataCollision::Defer};
    ControlPuschCollision controlPuschCollision{ControlPuschCollision::Defer};

    int pbchSubframes{AUTO}; ///< Bit i stands for subframe i of a frame
    PbchExtent pbchExtent{PbchExtent::FourSymbols};
    PbchCollision pbchCollision{PbchCollision::Avoid};

    PucchSeparation pucchSeparation{PucchSeparation::Offset};
    int pucchOffset{AUTO};
    int cePucchOffset{AUTO};
    int pucchDeltaShift{2};
    bool pucchLookAhead{true};
    int srResources{AUTO};
    int srPeriod{AUTO};
    int normalSrPeriod{AUTO};
    int srAttempts{64};
};

/// The name, range and meaning of each setting, bound to the fields of `settings`.
Options Describe(Settings& settings);

/// "Name=value" of one setting, for messages.
std::string Quote(Settings settings, const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SETTINGS_H

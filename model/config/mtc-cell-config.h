// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_CONFIG_H
#define MTC_CELL_CONFIG_H

#include "mtc-later-features.h"
#include "mtc-setting-values.h"

#include <optional>
#include <string>

namespace ns3::mtc
{

/// The settings of a cell. Times of the type int64_t are in subframes. Each field starts at its
/// default in the profile PdcchBundling, and its help text in Describe() says what it means.
struct CellConfig
{
    int prbs{50};
    int cfi{3};
    int ceCfi{AUTO};
    int antennaPorts{2};
    PhichNg phichNg{PhichNg::One};

    Dbm enbTxPower{46};
    Db enbNoiseFigure{5};
    int enbRxAntennas{2};
    Dbm puschP0{-80};
    double puschAlpha{0.8};
    Dbm pucchP0{-110};
    Db normalMaxLoss{144};
    std::vector<Db> ceLevelLoss{144, 150, 157, 165};

    Policy policy{Policy::RoundRobin};
    double ceShare{0.5};
    double targetBler{0.1};
    int firstGrantBytes{40};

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
    int pdschDelay{1};

    GrantScheme grant{GrantScheme::Dynamic};
    PresetLength presetLength{PresetLength::None};
    int presetBytes{40};
    ShortGrantPrbs shortGrantPrbs{ShortGrantPrbs::Preset};
    int grantPeriod{AUTO};
    int grantOffset{PER_UE};
    int releaseAfter{2};

    int systemInfoPeriod{0};
    int systemInfoRepetitions{4};

    Db powerBoost{0};
    Db controlPowerBoost{0};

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

    ControlMonitoring controlMonitoring{ControlMonitoring::Pdcch};
    CeControlChannel ceControlChannel{CeControlChannel::Pdcch};
    std::vector<Mask> epdcchPrbs; ///< The sets are assigned to the cells in turn
    EpdcchMapping epdcchMapping{EpdcchMapping::Localized};
    std::vector<int> pdcchCandidates; ///< Empty for `auto`
    std::vector<int> epdcchCandidates;
    EpdcchStart epdcchStart{EpdcchStart::AfterCfi};
    int epdcchStartSymbol{AUTO};
    EpdcchDmrs epdcchDmrs{EpdcchDmrs::Normal};
    EpdcchPucch epdcchPucch{EpdcchPucch::OwnOffset};
    int epdcchPucchOffset{AUTO};

    SpecialSubframeRule specialSubframeRule{SpecialSubframeRule::Skip};
    SecondaryAckTiming secondaryAckTiming{SecondaryAckTiming::Balanced};
    CrossCarrier crossCarrier{CrossCarrier::Off};
    CarrierPairs carrierPairs{CarrierPairs::Any};

    int narrowbands{AUTO};
    int searchSpaceFactor{0}; ///< An index into the values of G; see GivenFactor()
    int sib1Repetitions{AUTO};
    int sib1Bits{328};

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
    int64_t barringTime{4000};
    PreambleDetection preambleDetection{PreambleDetection::LinkModel};
    CollidedPreambles collidedPreambles{CollidedPreambles::Answered};
    double messageLoss{0};

    int64_t inactivityTimer{10000};
    int maxConnections{5000};
    int earlyDataBytes{63};

    int trackingArea{0};
    Db qHyst{4};
    int64_t tReselection{1000};
    Db a3Offset{0};
    Db hysteresis{3};
    int64_t timeToTrigger{256};
    int filterCoefficient{4};
    int n310{6};
    int n311{2};
    int64_t t310{1000};
    int64_t t311{10000};
    int64_t t301{AUTO};
    int64_t t304{AUTO};

    std::string validUplinkSubframes; ///< Empty for `auto`
    CountsByLevel puschRepetitions{}; ///< Empty for `auto`
    PerLevel raRepetitions{ALL_AUTO};
    int hoppingOffset{AUTO};
    int srProhibit{AUTO};
    PerLevel prachFrequencyOffset{ALL_AUTO};
    PerLevel prachStartingSubframe{ALL_AUTO};
    PerLevel rarNarrowbands{1, 1, 1, 1};
    Db deltaPreambleMsg3{8};
    int initialBackoff{AUTO};
    int64_t t300{0};
    int pagingNb{2}; ///< nB is 4T divided by 2 to this power
    int pagingNarrowbands{AUTO};
    int pagingRepetitions{AUTO};

    // These take the place of the single values above where four are given; see ValueAt().
    PerLevel hoppingIntervals{ALL_AUTO}; ///< Downlink in CE modes A and B, and then the uplink
    PerLevel prachConfigs{ALL_AUTO};
    PerLevel attemptsByLevel{ALL_AUTO};
    PerLevel earlyDataSizes{ALL_AUTO};

    OverloadControl overloadControl{OverloadControl::Off};
    std::string eabClasses{"0000000000"};
    int64_t waitTime{10000};
    int64_t extendedWaitTime{0};

    int ackDelayRange{1};
    SubPrbSubcarriers subPrbSubcarriers{SubPrbSubcarriers::Auto};
    PerLevel earlyDataPreambles{ALL_AUTO};
    bool smallEarlyDataSubset{false};
    int64_t earlyDataTimer{AUTO};
    int qualityReportBits{2};
    int barredLevel{AUTO}; ///< AUTO for none
    Db powerClass6Offset{0};
    int wakeUpDuration{2}; ///< The share of Rmax is 1/32 times 2 to this power
    int wakeUpGap{40};
    Db wakeUpBoost{0};
    int wakeUpGroups{4};
    int rssPeriod{160};
    int rssDuration{0}; ///< An index into auto, 8, 16, 32 and 40
    int purPrbs{AUTO};
    int purReleaseAfter{0};
    int purTimeAlignment{0};
    Db purRsrpChange{0};

    /// This is no setting: the features of the cell, where they may differ from those of the UEs.
    std::optional<LaterFeatures> featuresOfCell;
};

} // namespace ns3::mtc

#endif // MTC_CELL_CONFIG_H

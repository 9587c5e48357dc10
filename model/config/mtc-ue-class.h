// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_CLASS_H
#define MTC_UE_CLASS_H

#include "mtc-later-features.h"
#include "mtc-setting-values.h"

namespace ns3::mtc
{

/// The settings of a CE UE's timing and signalling that do not affect the layout of its cell.
struct CeScheme
{
    int harqProcesses{1};
    Duplex duplex{Duplex::Full};
    int ceMaxBlockBits{1000};
    bool uplinkGaps{false};

    DataTiming dataTiming{DataTiming::AfterControl};
    int dataStartOffset{AUTO};
    int dataPeriod{AUTO};
    int dataOffset{0};
    int puschDelay{4};
    int ackDelay{4};
    int ackPeriod{0};
    int ackOffset{0};
    int ackStartOffset{0};
    ControlDataCollision controlDataCollision{ControlDataCollision::Defer};
    ControlPuschCollision controlPuschCollision{ControlPuschCollision::Defer};
    int uplinkGrantMargin{0};

    RepetitionIndication repetitionIndication{RepetitionIndication::DciField};
    int nominalRepetitions{AUTO};
    SearchSpaceSplit searchSpaceSplit{SearchSpaceSplit::Fixed};
    DataIndication dataIndication{DataIndication::Dci};
    HarqFeedback harqFeedback{HarqFeedback::AckNack};
    bool earlyStop{false};
    int minRepetitions{AUTO}; ///< AUTO for none
    RepetitionReport repetitionReport{RepetitionReport::Off};
    int reportPeriod{4};
    double reportThreshold{2.5};
    ControlDecoding controlDecoding{ControlDecoding::AtCounts};
    bool controlEarlyStop{false};
    int minControlRepetitions{AUTO}; ///< AUTO for none
    RepetitionReport controlRepetitionReport{RepetitionReport::Off};
};

/// The settings of a class of UE: its hardware, and its configuration by the network. Times of the
/// type int64_t are in subframes. Each field starts at its default in the profile PdcchBundling,
/// and its help text in Describe() says what it means.
struct UeClass : CeScheme, LaterFeatures
{
    Dbm ueTxPower{23};
    Dbm ceTxPower{23};
    Db ueNoiseFigure{9};
    int ueRxAntennas{2};
    int ceRxAntennas{1};
    Db measurementError{1};

    int harqAttempts{4};
    int bearerAttempts{4};
    int srAttempts{64};
    int normalQueueBytes{300000};
    int ceQueueBytes{20000};

    CeLevelFrom ceLevelFrom{CeLevelFrom::Rsrp};
    Procedure connection{Procedure::Resume};
    ReleaseRule release{ReleaseRule::Auto};

    int64_t drxCycle{0};
    int64_t drxInactivity{100};
    int drxOnDuration{AUTO};
    int drxRetransmission{AUTO};

    Sleep sleep{Sleep::Auto};
    int64_t pagingCycle{1280};
    int64_t edrxCycle{81920};
    int64_t pagingWindow{2560};
    int64_t activeTime{0};
    int64_t updatePeriod{0};
    int64_t searchBackoff{2000};
    int64_t maxSearchBackoff{600000};
    bool staticCellSearch{false};

    double sendPower{90}; ///< In mW; the defaults of the powers are those of TR 45.820
    double amplifierEfficiency{0.44};
    double receivePower{90};
    double lightSleepPower{3};
    double deepSleepPower{0.015};
    double batteryCapacity{5};
    Modem modem{Modem::Tr45820};
    /// Pairs of an output power in dBm and the mW drawn at it, in ascending order.
    std::vector<std::pair<Dbm, double>> sendPowerTable;
    int64_t wakeTime{0};
    double wakeEnergy{0}; ///< In mJ
    int64_t drxWakeTime{0};
    double drxWakeEnergy{0}; ///< In mJ
    double selfDischarge{0}; ///< In percent a year

    bool ceModeB{true};
    bool rlcStatus{false};
    bool delayTolerant{true};
    int accessAttempts{1};
    int64_t accessRetryTime{10000};

    double wakeUpFalseAlarm{0.01};
    int64_t purPeriod{SHORTEST_PUR_PERIOD};
    bool purOneOccasion{false};
};

} // namespace ns3::mtc

#endif // MTC_UE_CLASS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LATER_FEATURES_H
#define MTC_LATER_FEATURES_H

#include <array>

namespace ns3::mtc
{

/// The features of Releases 14 to 16. A cell and a class of UE each have these settings, and a
/// feature is used only where both have it. Their help texts are in FEATURES.
struct LaterFeatures
{
    /// The newest release of which the cell or UE knows the features.
    int supportedRelease{16};

    bool largePuschBlocks{false};
    bool tenHarqProcesses{false};
    bool harqAckBundling{false};
    bool dynamicAckDelay{false};
    bool extraPuschRepetitions{false};
    bool extraPucchRepetitions{false};

    bool smallEarlyData{false};
    bool downlinkEarlyData{false};
    bool subPrb{false};
    bool wakeUpSignal{false};
    bool uplinkHarqAck{false};
    bool powerClass6{false};
    bool resynchronisationSignal{false};

    bool groupWakeUpSignal{false};
    bool mtEarlyData{false};
    bool multiTbDownlink{false};
    bool multiTbUplink{false};
    bool multiTbAckBundling{false};
    bool multiTbInterleaving{false};
    bool lteControlRegion{false};
    bool qualityReport{false};
};

/// The setting of one feature.
struct Feature
{
    const char* name;
    bool LaterFeatures::*isOn;
    int release;
    const char* help;
    /// Whether the profiles of its release and of later ones switch it on.
    bool isInProfile{true};
};

extern const std::array<Feature, 21> FEATURES;

/// The features that both have, and that belong to a release which both support.
LaterFeatures Common(const LaterFeatures& a, const LaterFeatures& b);

} // namespace ns3::mtc

#endif // MTC_LATER_FEATURES_H

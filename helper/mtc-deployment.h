// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEPLOYMENT_H
#define MTC_DEPLOYMENT_H

#include "mtc-helper.h"

#include "ns3/mtc-options.h"
#include "ns3/mtc-path-loss.h"

#include <optional>

namespace ns3
{

/**
 * The radio environment of a study: frequency, heights, antennas, path loss and buildings. It does
 * not say where the sites are. Call Configure once, InstallCell for each cell, and PlaceGenerated
 * or PlaceInBuilding for the UEs.
 */
struct MtcDeployment
{
    enum Kind
    {
        Tr45820, ///< The urban cell of TR 45.820
        M2412A,  ///< Urban Macro-mMTC of ITU-R M.2412, with channel model A
        M2412B,  ///< The same with channel model B
    };

    static constexpr double UE_HEIGHT = 1.5;       ///< m
    static constexpr double TR45820_SHADOWING = 8; ///< dB

    Kind kind{Tr45820};
    // Each of these is the deployment's own if it is empty.
    std::optional<double> frequencyMhz{};
    std::optional<mtc::PathLoss::Model> pathLoss{};
    std::optional<double> downtiltDeg{}; ///< Below the horizon; M2412A and M2412B only

    /// Adds the flag of each field, bound to this object.
    void Describe(mtc::Options& o);

    /**
     * Sets the path loss and what is drawn for each link. `shadowing` is a deviation in dB for all
     * links; without it they have the deployment's own. A model from MtcHelper::SetPathLoss stays
     * unless `frequencyMhz` or `pathLoss` is set.
     */
    void Configure(MtcHelper& helper, std::optional<double> shadowing) const;

    /// The frequency in force, MHz.
    double FrequencyMhz() const;
    /// The path loss model in force.
    mtc::PathLoss::Model PathLossModel() const;
    /// The height of a site that states none, m.
    double SiteHeight() const;
    /// The least ground distance between a generated UE and a site, m.
    double MinDistance() const;

    /**
     * Adds a cell to `site`, which has its position. The azimuth is clockwise from north (+y), and
     * a cell without one is omnidirectional. The typical distance between sites sets the downtilt.
     */
    Ptr<NetDevice> InstallCell(MtcHelper& helper,
                               Ptr<Node> site,
                               std::optional<double> azimuthDeg,
                               double siteDistance) const;

    /// Puts a UE indoors. Under Tr45820 this sets its ExtraLoss, from a draw key that must be set
    /// by then; under M2412A and M2412B it sets Indoors.
    void PlaceInBuilding(MtcHelper& helper, Ptr<NetDevice> ue) const;
    /// Gives a UE a position, and puts the deployment's share of the CE UEs indoors.
    void PlaceGenerated(MtcHelper& helper, Ptr<NetDevice> ue, double xM, double yM) const;
};

} // namespace ns3

#endif // MTC_DEPLOYMENT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEPLOYMENT_H
#define MTC_DEPLOYMENT_H

#include "mtc-chord-mobility-model.h"
#include "mtc-helper.h"

#include "ns3/mtc-options.h"
#include "ns3/mtc-path-loss.h"

#include <optional>

namespace ns3
{

/**
 * \ingroup mtc
 *
 * The radio environment of a study: frequency, heights, antennas, path loss and buildings.
 *
 * It does not say where the sites are. A script calls Configure() once, and passes the deployment
 * to an MtcHexGrid or an MtcSiteLayout. With a layout of its own, it calls InstallCell() for each
 * cell, and PlaceGenerated() or PlaceInBuilding() for the UEs.
 */
struct MtcDeployment
{
    /// The published evaluation scenarios that a deployment can follow.
    enum Kind
    {
        Tr45820, ///< The urban cell of TR 45.820
        M2412A,  ///< Urban Macro-mMTC of ITU-R M.2412, with channel model A
        M2412B,  ///< Urban Macro-mMTC of ITU-R M.2412, with channel model B
    };

    static constexpr double UE_HEIGHT = 1.5;       ///< The height of a UE's antenna, m
    static constexpr double TR45820_SHADOWING = 8; ///< The standard deviation under Tr45820, dB

    Kind kind{Tr45820}; ///< The evaluation scenario
    /// The carrier frequency, MHz. If empty, it is 900 under Tr45820 and otherwise 700.
    std::optional<double> frequencyMhz{};
    /// The path loss model. If empty, it is that of TR 45.820 under Tr45820 and otherwise UMa.
    std::optional<mtc::PathLoss::Model> pathLoss{};
    /// The antennas' downtilt in degrees below the horizon, under M2412A and M2412B only. If empty,
    /// it follows from the distance between sites.
    std::optional<double> downtiltDeg{};

    /// Adds a command-line flag for each field to `o`. The flags write to this object.
    void Describe(mtc::Options& o);

    /**
     * Sets the path loss, the shadowing and the channel model, before the simulation starts. A
     * model from MtcHelper::SetPathLoss() is kept unless `frequencyMhz` or `pathLoss` is set.
     *
     * \param helper the network to configure
     * \param shadowing the standard deviation for all links in dB; if empty, the deployment's own
     */
    void Configure(MtcHelper& helper, std::optional<double> shadowing) const;

    /// Returns the carrier frequency in force, MHz.
    double FrequencyMhz() const;
    /// Returns the path loss model in force.
    mtc::PathLoss::Model PathLossModel() const;
    /// Returns the antenna height of a site for which none is given, m.
    double SiteHeight() const;
    /// Returns the least ground distance between a generated UE and a site, m.
    double MinDistance() const;

    /**
     * Adds a cell with the deployment's antenna to a site.
     *
     * \param helper the network
     * \param site the site's node, which already has its position
     * \param azimuthDeg degrees clockwise from north (+y); empty for an omnidirectional cell
     * \param siteDistance the typical distance between sites in metres, which sets the downtilt
     * \return the cell's MtcEnbNetDevice
     */
    Ptr<NetDevice> InstallCell(MtcHelper& helper,
                               Ptr<Node> site,
                               std::optional<double> azimuthDeg,
                               double siteDistance) const;

    /// Puts a UE indoors. Under Tr45820 this draws its attribute `ExtraLoss`, so any call of
    /// MtcNetDevice::SetDrawKey() must come first. Under M2412A and M2412B it sets `Indoors`.
    void PlaceInBuilding(MtcHelper& helper, Ptr<NetDevice> ue) const;
    /// Places a UE that has no position yet at (`xM`, `yM`), in metres. A CE UE is put indoors
    /// always under Tr45820, and otherwise with a probability of 80%. With a `motion` from a
    /// layout, the UE moves from there.
    void PlaceGenerated(MtcHelper& helper,
                        Ptr<NetDevice> ue,
                        double xM,
                        double yM,
                        const mtc::Motion& motion = {}) const;
};

} // namespace ns3

#endif // MTC_DEPLOYMENT_H

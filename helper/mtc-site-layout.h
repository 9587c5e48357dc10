// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SITE_LAYOUT_H
#define MTC_SITE_LAYOUT_H

#include "mtc-deployment.h"
#include "mtc-service-area.h"

#include "ns3/mtc-site-list.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * The sites of a real network, with the antennas and buildings of an MtcDeployment.
 *
 * A script builds it from the result of ReadMtcSites(), calls InstallEnbs() for the cells, and
 * passes any UEs without a position to Scatter(). There is no wrap-around.
 */
class MtcSiteLayout
{
  public:
    static constexpr double DEFAULT_RANGE = 2000; ///< The default of the constructor's `range`, m

    /**
     * Converts the sites' positions to metres, and computes the area that they serve.
     *
     * \param sites at least one site; all in degrees or all in local metres
     * \param deployment gives the antennas, the buildings and any missing heights
     * \param range the greatest distance from a site at which Scatter() places a UE, m
     * \param loneSiteDistance used as the distance between sites if there is only one site, m
     */
    explicit MtcSiteLayout(std::vector<MtcListedSite> sites,
                           const MtcDeployment& deployment = {},
                           double range = DEFAULT_RANGE,
                           double loneSiteDistance = 1732);

    /// Returns the median latitude and longitude of the sites, which is x = y = 0. It is empty if
    /// the sites are in local metres.
    const std::optional<mtc::GeoPosition>& GetOrigin() const
    {
        return m_origin;
    }

    /// Returns the position of each listed site in metres, with the antenna height as z.
    const std::vector<Vector>& GetPositions() const
    {
        return m_positions;
    }

    /// Returns the median distance from a site to the nearest other site, m.
    double GetSiteDistance() const
    {
        return m_siteDistance;
    }

    /// Returns the area over which Scatter() spreads UEs.
    const mtc::ServiceArea& GetArea() const
    {
        return m_area;
    }

    /// Creates a node for each listed site and installs its cells. Returns the cells.
    NetDeviceContainer InstallEnbs(MtcHelper& helper) const;
    /// Places UEs uniformly at random in GetArea(), and draws the buildings of CE UEs.
    /// With a `speed` in m/s, each goes to and fro across that area in a direction of its own.
    void Scatter(MtcHelper& helper, const NetDeviceContainer& ues, double speed = 0) const;
    /// Returns the motion at `speed` m/s within that area, for MtcDeployment::PlaceGenerated().
    mtc::Motion MotionAt(double speed) const;

  private:
    Vector DrawPosition(mtc::Draws draws) const;

    std::vector<MtcListedSite> m_sites;
    MtcDeployment m_deployment;
    std::optional<mtc::GeoPosition> m_origin;
    std::vector<Vector> m_positions;
    double m_siteDistance;
    mtc::ServiceArea m_area;
};

} // namespace ns3

#endif // MTC_SITE_LAYOUT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SITE_LAYOUT_H
#define MTC_SITE_LAYOUT_H

#include "mtc-deployment.h"
#include "mtc-service-area.h"

#include "ns3/mtc-site-list.h"

namespace ns3
{

/// The sites of a real network, with the antennas and buildings of a deployment. It does not wrap
/// around.
class MtcSiteLayout
{
  public:
    static constexpr double DEFAULT_RANGE = 2000; ///< m

    /**
     * Scatter puts no UE further than `range` from a site. `loneSiteDistance` stands in for the
     * distance between sites if there is only one.
     */
    explicit MtcSiteLayout(std::vector<MtcListedSite> sites,
                           const MtcDeployment& deployment = {},
                           double range = DEFAULT_RANGE,
                           double loneSiteDistance = 1732);

    /// The middle of the sites, which is x = y = 0. Empty if the sites are in local metres.
    const std::optional<mtc::GeoPosition>& GetOrigin() const
    {
        return m_origin;
    }

    /// Of each row, with the height of its antennas.
    const std::vector<Vector>& GetPositions() const
    {
        return m_positions;
    }

    /// The median distance from a site to the nearest other one, m.
    double GetSiteDistance() const
    {
        return m_siteDistance;
    }

    /// Over which Scatter spreads UEs.
    const mtc::ServiceArea& GetArea() const
    {
        return m_area;
    }

    /// Makes a node for each row, and its cells.
    NetDeviceContainer InstallEnbs(MtcHelper& helper) const;
    /// Gives UEs positions, evenly spread over the area, and CE UEs their buildings.
    void Scatter(MtcHelper& helper, const NetDeviceContainer& ues) const;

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

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HEX_GRID_H
#define MTC_HEX_GRID_H

#include "mtc-deployment.h"
#include "mtc-helper.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * Sites on a hexagonal grid, with the heights, antennas and buildings of an MtcDeployment.
 *
 * A script calls InstallEnbs() for the cells, installs its UEs with MtcHelper, and passes them to
 * Scatter(). The grid sets neither path loss nor shadowing; MtcDeployment::Configure() does.
 */
class MtcHexGrid
{
  public:
    /// Returns the numbers of cells that a grid can have. 1 is a single omnidirectional cell. The
    /// others are complete rings of three-sector sites, with wrap-around from 21 cells on.
    static std::vector<int> CellCounts();

    /**
     * Computes the positions of the sites.
     *
     * \param cells one of CellCounts()
     * \param siteDistance the distance between neighbouring sites, m
     * \param deployment gives the heights, antennas and buildings
     */
    MtcHexGrid(int cells, double siteDistance, const MtcDeployment& deployment = {});

    /// Returns the positions of the sites in metres, from the central site outward.
    const std::vector<Vector>& GetPositions() const
    {
        return m_sites;
    }

    /// Creates a node for each site, installs its cells and sets the wrap-around. Returns the
    /// cells.
    NetDeviceContainer InstallEnbs(MtcHelper& helper) const;
    /// Places UEs uniformly at random in the sites' hexagons, and draws the buildings of CE UEs.
    /// With a `speed` in m/s, each goes to and fro across that area in a direction of its own.
    void Scatter(MtcHelper& helper, const NetDeviceContainer& ues, double speed = 0) const;
    /// Returns the motion at `speed` m/s within that area, for MtcDeployment::PlaceGenerated().
    mtc::Motion MotionAt(double speed) const;

    /// Places a UE at (`xM`, `yM`), in metres, at the height MtcDeployment::UE_HEIGHT.
    static void Place(Ptr<NetDevice> ue, double xM, double yM);

  private:
    Vector Lattice(int i, int j) const;
    Vector DrawPosition(mtc::Draws draws) const;
    /// See mtc::Bounds::reach.
    double Reach(const Vector2D& from, const Vector2D& along) const;

    int m_cells;
    double m_siteDistance;
    MtcDeployment m_deployment;
    int m_rings{0};
    std::vector<Vector> m_sites; ///< The sites' positions, from the central site outward
};

} // namespace ns3

#endif // MTC_HEX_GRID_H

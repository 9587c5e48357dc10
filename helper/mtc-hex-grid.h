// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HEX_GRID_H
#define MTC_HEX_GRID_H

#include "mtc-deployment.h"
#include "mtc-helper.h"

namespace ns3
{

/// Sites on a hexagonal grid, with the heights, antennas and buildings of a deployment.
class MtcHexGrid
{
  public:
    /// 1 is a single cell with an omnidirectional antenna. The others are whole rings of sites with
    /// three sectors each, and wrap around from 21 on.
    static std::vector<int> CellCounts();

    /// The path loss and the shadowing are set apart from this, by MtcDeployment::Configure.
    MtcHexGrid(int cells, double siteDistance, const MtcDeployment& deployment = {});

    /// Of the sites, from the middle outward.
    const std::vector<Vector>& GetPositions() const
    {
        return m_sites;
    }

    /// Makes the sites' nodes and their cells.
    NetDeviceContainer InstallEnbs(MtcHelper& helper) const;
    /// Gives UEs positions, evenly spread over the sites' hexagons, and CE UEs their buildings.
    void Scatter(MtcHelper& helper, const NetDeviceContainer& ues) const;

    /// Gives a UE a position of its own, at the height of the others.
    static void Place(Ptr<NetDevice> ue, double xM, double yM);

  private:
    Vector Lattice(int i, int j) const;
    Vector DrawPosition(mtc::Draws draws) const;

    int m_cells;
    double m_siteDistance;
    MtcDeployment m_deployment;
    int m_rings{0};
    std::vector<Vector> m_sites; ///< From the middle outward
};

} // namespace ns3

#endif // MTC_HEX_GRID_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HEX_GRID_H
#define MTC_HEX_GRID_H

#include "mtc-helper.h"

namespace ns3
{

/// Sites on a hexagonal grid, with the antennas, shadowing and buildings of TR 45.820.
class MtcHexGrid
{
  public:
    /// 1 is a single cell with an omnidirectional antenna. The others are whole rings of sites with
    /// three sectors each, and wrap around from 21 on.
    static std::vector<int> CellCounts();

    MtcHexGrid(int cells, double siteDistance);

    /// Makes the sites' nodes and their cells.
    NetDeviceContainer InstallEnbs(MtcHelper& helper) const;
    /// Gives UEs positions, evenly spread over the sites' hexagons. CE UEs are indoors.
    void Scatter(MtcHelper& helper, const NetDeviceContainer& ues) const;

    /// Gives a UE a position of its own, at the height of the others.
    static void Place(Ptr<NetDevice> ue, double xM, double yM);

  private:
    Vector Lattice(int i, int j) const;

    int m_cells;
    double m_siteDistance;
    int m_rings{0};
    std::vector<Vector> m_sites; ///< From the middle outward
};

} // namespace ns3

#endif // MTC_HEX_GRID_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUCCH_H
#define MTC_PUCCH_H

#include "mtc-footprint.h"
#include "mtc-settings.h"

namespace ns3::mtc
{

struct UeConfig;

constexpr int PUCCH_UNITS_PER_PAIR = 36;

/// Where a format 1 index lies in the first slot, as a unit of Grid::Pucch (TS 36.211 5.4.1).
int PucchUnit(int index, int deltaShift);

/// The two PRBs between which the pair of a unit hops (TS 36.211 5.4.3).
Mask PucchPrbs(int unit, int prbs);

/// How many PRBs at each edge of the band lie at or outside the pair of a unit.
int PucchDepth(int unit);

/// Whether two units are on one cover and one cyclic shift apart, and so leak into each other.
bool PucchNeighbours(int unit, int other);

/// The PUCCH regions of a cell: requests at the band's edge, then acknowledgements.
class PucchMap
{
  public:
    /// Lays out the offsets that are unset, writes them to `settings` and refuses overlaps.
    PucchMap(Settings& settings, int cces);

    /// The index on which a UE answers a grant on `control`, which is empty for a standing grant.
    int AckIndex(const UeConfig& ue, const Footprint& control) const;

    /// Refuses a CE offset given to a single UE if it does not fit the layout.
    void CheckUeOffset(int offset) const;

    int Unit(int index) const
    {
        return PucchUnit(index, m_deltaShift);
    }

    /// PRBs at each edge that PUSCH never gets: up to the end of the normal UEs' region.
    int ReservedDepth() const;
    /// PRBs at each edge when every region is in use.
    int FullDepth() const;

  private:
    struct Region
    {
        int first;
        int size;
        bool mirrored;

        int End() const
        {
            return first + size;
        }
    };

    void CheckInBand(Region region, const std::string& setting) const;
    void CheckApart(Region ce) const;

    PucchSeparation m_separation;
    int m_deltaShift;
    int m_prbs;
    int m_srResources{0};
    Region m_normal{};
    Region m_ce{};
};

} // namespace ns3::mtc

#endif // MTC_PUCCH_H

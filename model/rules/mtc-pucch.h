// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUCCH_H
#define MTC_PUCCH_H

#include "mtc-aggregation.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

struct Grant;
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

/// Where one acknowledgement goes.
struct PucchPlace
{
    int index{0}; ///< Of its first subframe, in its own side's numbering
    Footprint footprint;
};

/// The PUCCH regions of a cell: requests at the band's edge, then acknowledgements.
class PucchMap
{
  public:
    /// How many control elements can point into the regions.
    struct Sizes
    {
        int cces;         ///< The most that the cell has
        int largestCces;  ///< At CFI 3
        int normalEcces;  ///< 0 if no normal UE monitors the EPDCCH
        int ceElements;   ///< CCEs or ECCEs
        int subframes{1}; ///< The most that one uplink subframe answers
        bool pool{false}; ///< Whether there are grants on secondaries, whose CCEs point nowhere
    };

    /// Lays out what is unset, writes it to `settings`, and refuses overlaps.
    PucchMap(Settings& settings, Sizes sizes);

    /// Where a UE answers, in `bundle`, what ended in `answered`. `control` is empty for a standing
    /// grant.
    PucchPlace Ack(const UeConfig& ue,
                   const Grant& grant,
                   const Footprint& control,
                   Subframe answered,
                   const Bundle& bundle) const;
    Footprint Request(int index, const Bundle& bundle) const;

    /// Refuses a CE offset given to a single UE if it does not fit the layout.
    void CheckUeOffset(int offset) const;

    /// PRBs at each edge up to the end of the normal UEs' regions, where these are largest.
    int ReservedDepth() const;
    /// The same for the grants of a subframe with that CFI. PUSCH never gets those of CFI 1.
    int DepthAt(int cfi) const;
    /// PRBs at each edge when every region is in use.
    int FullDepth() const;
    /// How many indices all regions have together.
    int Indices() const;

  private:
    struct Region
    {
        int first{0};
        int size{0};
        int deltaShift{1};
        bool mirrored{false};

        int End() const
        {
            return first + size;
        }

        int Index(int place) const
        {
            return mirrored ? End() - 1 - place : first + place;
        }

        int Depth() const
        {
            return size == 0 ? 0 : PucchDepth(PucchUnit(End() - 1, deltaShift));
        }

        bool Touches(const Region& other) const;
    };

    /// The size of the normal UEs' region for grants among `cces` CCEs.
    int NormalSize(int cces) const;
    void SizeRegions(Settings& settings);
    void PlaceRegions(Settings& settings);
    void Check(const Region& region, const char* setting, int value, bool isCe) const;
    int NormalIndex(const UeConfig& ue, const Grant& grant, int element, Subframe ack) const;
    /// The place of an element among those of a set of subframes (TS 36.213 10.1.3.1).
    int Interleave(int element, SetPlace subframe) const;

    PucchSeparation m_separation;
    EpdcchPucch m_epdcchRule;
    int m_prbs;
    Sizes m_sizes;
    Region m_requests;
    Region m_normal;
    Region m_epdcch;    ///< Empty unless it lies apart from m_normal
    Region m_ce;        ///< Blocks of m_blockSize: one for each of m_counts, then one for overflow
    Counts m_counts;    ///< Empty if all share one block
    int m_blockSize{1}; ///< An equal part for each subframe of a set
    int m_perIndex{1};  ///< Or BY_AGGREGATION
    int m_margin{0};    ///< At each end of a block, for the DCI's offset field
    bool m_overflows{false};
    std::array<int, 3> m_depths{}; ///< By CFI
};

} // namespace ns3::mtc

#endif // MTC_PUCCH_H

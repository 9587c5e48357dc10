// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUCCH_H
#define MTC_PUCCH_H

#include "mtc-aggregation.h"
#include "mtc-footprint.h"

namespace ns3::mtc
{

struct Grant;
struct UeConfig;

/// A PRB pair has 3 orthogonal covers with 12 cyclic shifts each.
constexpr int PUCCH_UNITS_PER_PAIR = 36;

/// Converts a PUCCH format 1 resource index to its PRB pair, orthogonal cover and cyclic shift in
/// the first slot, as a unit of Grid::Pucch (TS 36.211 5.4.1).
int PucchUnit(int index, int deltaShift);

/// The two PRBs between which a PUCCH resource hops (TS 36.211 5.4.3).
Mask PucchPrbs(int unit, int prbs);

/// The number of PRBs from each edge of the band up to and including those of a PUCCH resource.
int PucchDepth(int unit);

/// Whether two PUCCH resources have the same orthogonal cover and adjacent cyclic shifts, and so
/// leak into each other.
bool PucchNeighbours(int unit, int other);

/// The PUCCH resources of one HARQ-ACK.
struct PucchPlace
{
    /// The resource index in its first subframe, numbered with the deltaPUCCH-Shift of its region.
    int index{0};
    Footprint footprint;
};

/// The PUCCH regions of a cell: scheduling requests at the band's edge, and then HARQ-ACKs.
class PucchMap
{
  public:
    /// The numbers of CCEs and ECCEs that map to PUCCH resources, which size the regions.
    struct Sizes
    {
        int cces;         ///< The most CCEs that a subframe of the cell has
        int largestCces;  ///< The CCEs of a subframe with CFI 3
        int normalEcces;  ///< 0 if no normal UE monitors the EPDCCH
        int ceElements;   ///< The CCEs or ECCEs of CE UEs
        int subframes{1}; ///< The size of the largest downlink association set
        /// Whether secondary carriers have DCIs, whose CCEs map to no PUCCH resource and which
        /// therefore need a pool of resources.
        bool pool{false};
    };

    /// Chooses the offsets that are `auto` and writes them to `settings`. Raises an error if
    /// regions overlap.
    PucchMap(Settings& settings, Sizes sizes);

    /// The resources on which a UE acknowledges, in the subframes of `bundle`, a transmission that
    /// ended in subframe `answered`. `control` is empty for a configured or semi-persistent grant.
    PucchPlace Ack(const UeConfig& ue,
                   const Grant& grant,
                   const Footprint& control,
                   Subframe answered,
                   const Bundle& bundle) const;
    /// The resources of a scheduling request with that resource index.
    Footprint Request(int index, const Bundle& bundle) const;

    /// Raises an error if the CePucchOffset of a single UE does not fit the layout.
    void CheckUeOffset(int offset) const;

    /// The PRBs at each edge of the band up to the end of the normal UEs' regions at their largest.
    int ReservedDepth() const;
    /// The PRBs at each edge of the band that a PUSCH must avoid if its grant is in a subframe with
    /// that CFI. A PUSCH never gets the PRBs that the PUCCH needs at CFI 1.
    int DepthAt(int cfi) const;
    /// The PRBs at each edge of the band that the PUCCH takes when every region is in use.
    int FullDepth() const;
    /// The number of resource indices in all regions together.
    int Indices() const;

  private:
    /// A range of PUCCH resource indices. A mirrored region is filled from its last index down.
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
    /// The resource of a CCE within its region, with the CCEs of all subframes of a downlink
    /// association set interleaved (TS 36.213 10.1.3.1).
    int Interleave(int element, SetPlace subframe) const;

    PucchSeparation m_separation;
    EpdcchPucch m_epdcchRule;
    int m_prbs;
    Sizes m_sizes;
    Region m_requests;
    Region m_normal;
    Region m_epdcch; ///< Empty unless it lies apart from m_normal
    /// The CE UEs' region. It has a block of m_blockSize resources for each of m_counts, and then
    /// one for PucchOverflow.
    Region m_ce;
    Counts m_counts;    ///< The numbers of HARQ-ACK repetitions; empty if all share one block
    int m_blockSize{1}; ///< Divided equally among the subframes of a downlink association set
    int m_perIndex{1};  ///< The CCEs that map to one resource, or BY_AGGREGATION
    /// Spare resources at each end of a block, for the HARQ-ACK resource offset.
    int m_margin{0};
    bool m_overflows{false};
    std::array<int, 3> m_depths{}; ///< DepthAt() for each CFI
};

} // namespace ns3::mtc

#endif // MTC_PUCCH_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DATA_ADAPTATION_H
#define MTC_DATA_ADAPTATION_H

#include "mtc-control-adaptation.h"

#include "ns3/mtc-block-size.h"

namespace ns3::mtc
{

/// How a PDSCH or PUSCH is sent.
struct DataFormat
{
    int prbs{0};        ///< 0 if nothing fits
    int repetitions{1}; ///< As the DCI announces them
    int sent{1};        ///< Fewer than announced if the eNB stops early
    Db boost{0};
    int tbsBits{0};
    int modulation{2};
    int eighths{8}; ///< The block is sized for this many eighths of its PRBs (TS 36.213 7.1.7)
    SubPrbAllocation subPrb{}; ///< With it, `sent` has the subframes of its whole passes
    EarlyData earlyData{EarlyData::None};
};

/// `shape` with the smallest transport block that carries more than headers.
DataFormat SmallestBlock(DataFormat shape);

/// Chooses the PRBs, repetitions and transport block size of one UE's data. It builds on the choice
/// of the DCI format, since each further block costs another DCI.
class DataAdaptation : public ControlAdaptation
{
  public:
    using ControlAdaptation::ControlAdaptation;

    /// The cheapest way to carry `bytes`, in as many blocks as it takes.
    DataFormat ChooseData(Direction direction, int bytes, Db boost, int cfi) const;
    /// The cheapest single block that takes all of `bytes`, or else the most robust. It has no PRBs
    /// if no block is that large.
    DataFormat ChooseWhole(Direction direction,
                           int bytes,
                           const Counts& counts,
                           int topIndex = MAX_TBS_INDEX) const;
    /// Like ChooseWhole(), for a QPSK block whose size does not follow from its PRBs.
    DataFormat ChooseForSize(Direction direction, int tbsBits, const Counts& counts) const;
    /// The format of a random access response of that many bytes.
    DataFormat ChooseResponse(int bytes) const;
    /// The format of message 3, with or without early data.
    DataFormat ChooseMessage3(bool earlyData) const;
    /// The format of a PUR grant of at most `mostPrbs`, for as many of `bytes` as one block holds.
    DataFormat ChoosePur(int bytes, int mostPrbs) const;

    /// The format that RRC configures where a DCI leaves it out.
    DataFormat ChoosePreset(Direction direction) const;

    /// The largest block, up to `bytes`, for the PRBs and repetitions of `shape` with `elements`
    /// in each subframe.
    DataFormat Largest(Direction direction, int bytes, DataFormat shape, double elements) const;
    /// The resource elements that a PDSCH or PUSCH usually has in one subframe.
    double Elements(Direction direction, int prbs, int cfi = AUTO) const;
    double Elements(Direction direction, const DataFormat& format) const;

    /// A copy of this object that expects every format to lose the same fraction of its usual
    /// resources as `format` does when it gets `actual`.
    DataAdaptation In(EffectiveResources actual,
                      Direction direction,
                      const DataFormat& format) const;
    /// Whether `actual` is less than the format's usual resources, and the format then misses the
    /// target error rate.
    bool FallsShort(EffectiveResources actual, Direction direction, const DataFormat& format) const;

    /// Corrects the estimate by the UE's report of the repetitions that its PDSCH needed.
    void NoteNeeds(const RepetitionReportElement& report);

  private:
    /// The resources that data of this format is expected to get.
    EffectiveResources ResourcesOf(Direction direction, const DataFormat& format) const;
    /// The cheapest of the blocks that `fill` makes for each width and count, or else the most
    /// robust. `fill` gives a shape no PRBs if it has no block.
    template <typename Fill>
    DataFormat ChooseSingle(Direction direction,
                            const Counts& counts,
                            Fill fill,
                            bool withSubPrb = false) const;
    /// A copy of this object that expects the worst subframes and narrowband, for formats that
    /// cannot be adjusted once their resources are known.
    DataAdaptation AtWorst() const;
    /// `shape` with the transport block size and modulation of a TBS index up to TopIndex().
    DataFormat WithIndex(Direction direction, DataFormat shape, int index) const;
    int TopIndex(Direction direction, const DataFormat& shape) const;
    /// The same for an MCS of a DCI, which with sub-PRB allocation or larger blocks has a table of
    /// its own.
    DataFormat WithMcs(Direction direction, DataFormat shape, int mcs) const;
    int TopMcs(Direction direction, const DataFormat& shape) const;
    /// Visits the PRBs or subcarriers that a block with that many repetitions can have, and what
    /// each costs.
    template <typename Visit>
    void ForShapes(Direction direction, int repetitions, bool withSubPrb, Visit visit) const;
    /// Whether the transport block is sized for three times the PRBs of `shape`.
    bool IsSizedForTriplePrbs(Direction direction, const DataFormat& shape) const;
    DataFormat Narrowest(Direction direction, int bytes, int cfi) const;
    DataFormat Cheapest(Direction direction, int bytes, const Counts& counts, Db boost) const;
    DataFormat MostRobust(Direction direction, int repetitions, Db boost) const;
    Trial DataTrial(Direction direction, const DataFormat& format, double elements) const;
    /// Whether a format meets the target if `sent` of its repetitions are sent.
    bool Suffices(Direction direction, DataFormat format, int sent) const;

    EffectiveResources m_shortfall; ///< Factors by which the usual resources of data are scaled
    bool m_expectsWorst{false};
};

} // namespace ns3::mtc

#endif // MTC_DATA_ADAPTATION_H

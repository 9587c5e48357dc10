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
};

/// `shape` with the smallest transport block that carries more than headers.
DataFormat SmallestBlock(DataFormat shape);

/// Chooses the PRBs, repetitions and transport block size of one UE's data. It builds on the
/// choice of control, since each further block costs another DCI.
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
    DataFormat ChooseMessage3(bool earlyData) const;
    /// The format that RRC configures where a DCI leaves it out.
    DataFormat ChoosePreset(Direction direction) const;

    /// The largest block, up to `bytes`, for the PRBs and repetitions of `shape` with `elements`
    /// in each subframe.
    DataFormat Largest(Direction direction, int bytes, DataFormat shape, double elements) const;
    /// The resource elements that a PDSCH or PUSCH usually has in one subframe.
    double Elements(Direction direction, int prbs, int cfi = AUTO) const;

    /// A copy that expects all data to lose as much of its usual resources as `format` does when it
    /// gets `room`.
    DataAdaptation In(EffectiveResources room, Direction direction, const DataFormat& format) const;
    /// Whether a format gets less than its usual resources, and misses the target because of that.
    bool FallsShort(EffectiveResources room, Direction direction, const DataFormat& format) const;

    /// Corrects the estimate by the UE's report of the repetitions that its PDSCH needed.
    void NoteNeeds(const RepetitionReportElement& needs);

  private:
    /// The resources that data of this format is expected to get.
    EffectiveResources ResourcesOf(Direction direction, const DataFormat& format) const;
    /// A copy that expects the worst place, for formats that cannot be fitted to theirs.
    DataAdaptation AtWorst() const;
    /// `shape` with the block of a TBS index, of which TopIndex() is the highest.
    DataFormat WithIndex(Direction direction, DataFormat shape, int index) const;
    int TopIndex(Direction direction, const DataFormat& shape) const;
    bool IsStretched(Direction direction, const DataFormat& shape) const;
    DataFormat Narrowest(Direction direction, int bytes, int cfi) const;
    DataFormat Cheapest(Direction direction, int bytes, const Counts& counts, Db boost) const;
    DataFormat LastResort(Direction direction, int repetitions, Db boost) const;
    Trial DataTrial(Direction direction, const DataFormat& format, double elements) const;
    /// Whether a format meets the target if `sent` of its repetitions are sent.
    bool Suffices(Direction direction, DataFormat format, int sent) const;

    EffectiveResources m_shortfall; ///< Factors on the usual resources of data
    bool m_expectsWorst{false};
};

} // namespace ns3::mtc

#endif // MTC_DATA_ADAPTATION_H

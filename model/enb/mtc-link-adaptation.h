// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_ADAPTATION_H
#define MTC_LINK_ADAPTATION_H

#include "mtc-margins.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

struct ControlFormat
{
    std::array<int, 2> aggregation{}; ///< On the PDCCH and on the EPDCCH; 0 where it is not to go
    int repetitions{1};
    SearchSpace space{SearchSpace::Own};
};

struct DataFormat
{
    int prbs{0};        ///< 0 if nothing fits
    int repetitions{1}; ///< As announced
    int sent{1};        ///< Fewer if the eNB stops early
    Db boost{0};
    int tbsBits{0};
    int modulation{2};
    int eighths{8}; ///< Of its PRBs by which the block is sized
};

/// `shape` with the least block that carries more than headers.
DataFormat SmallestBlock(DataFormat shape);

/// Chooses formats for one UE from what it measures and from how its blocks fare.
class LinkAdaptation
{
  public:
    LinkAdaptation(const UeConfig& ue, const Margins& margins, const Measurement& measurement);

    /// The shortest acknowledgement that is heard in both directions, or else the longest.
    int ChooseAckRepetitions() const;
    ControlFormat ChooseControl(Direction direction, SearchSpace space = SearchSpace::Own) const;

    /// The cheapest single block that takes all of `bytes`, or else the safest. It has no PRBs if
    /// no block is that large.
    DataFormat ChooseWhole(Direction direction,
                           int bytes,
                           const Counts& counts,
                           int topIndex = MAX_TBS_INDEX) const;
    DataFormat ChooseMessage3(bool earlyData) const;
    /// The cheapest way to carry `bytes`, in as many blocks as it takes.
    DataFormat ChooseData(Direction direction, int bytes, Db boost, int cfi) const;
    /// The format for a UE's presets.
    DataFormat ChoosePreset(Direction direction) const;
    /// The largest block, up to `bytes`, for the width and length of `shape` with `elements` in
    /// each subframe.
    DataFormat Largest(Direction direction, int bytes, DataFormat shape, double elements) const;
    /// What a PDSCH or PUSCH usually has in one subframe.
    double Elements(Direction direction, int prbs, int cfi = AUTO) const;

    /// The SINR expected on `prbs` PRBs, per element and antenna.
    Db Sinr(PhyChannel channel, int prbs, int repetitions = 1) const;

    void NoteMeasurement(const Measurement& measurement);

    /// Goes on with the UE that has won random access. Its connection will be too short to learn
    /// from misses, so control allows for the error of the measurement.
    void Adopt(const UeConfig& ue)
    {
        m_ue = &ue;
        m_controlOffset = -ue.Scheme().measurementError;
    }

    void NoteNeeds(const Needs& needs);
    /// Whether the UE answered a grant at all.
    void NoteControl(bool answered);
    /// How the first attempt at a block went.
    void NoteData(Direction direction, bool decoded);

  private:
    /// A block on its resources, at the SINR that is expected there.
    struct Trial
    {
        Block block;
        int prbs;
        int repetitions;
        double elements; ///< None if the block does not fit
        Db sinr;

        double ErrorRate() const;
        bool Meets(double target) const;
    };

    Trial ControlTrial(Direction direction, bool onEpdcch, int aggregation, int repetitions) const;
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
    const UeConfig* m_ue;
    const Margins* m_margins;
    Measurement m_measurement;
    Db m_controlOffset{0};
    std::array<Db, 2> m_dataOffset{};
};

} // namespace ns3::mtc

#endif // MTC_LINK_ADAPTATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_ADAPTATION_H
#define MTC_LINK_ADAPTATION_H

#include "mtc-link-margins.h"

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
    Db boost{0};
    bool meetsTarget{false};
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
    LinkAdaptation(const UeConfig& ue, const LinkMargins& margins, const Measurement& measurement);

    /// That of one of the UE's carriers, each of which has outer loops of its own.
    LinkAdaptation& On(int carrier)
    {
        return carrier == 0 ? *this : m_secondaries[carrier - 1];
    }

    /// A copy that expects all data to fall short of its usual room as `format` does in `room`.
    LinkAdaptation In(EffectiveResources room, Direction direction, const DataFormat& format) const;
    /// Whether a format has less than its usual room, and misses the target for that.
    bool FallsShort(EffectiveResources room, Direction direction, const DataFormat& format) const;

    const EffectiveResourceTable& GetRooms() const
    {
        return m_margins->rooms;
    }

    /// The shortest acknowledgement that is heard in both directions, or else the longest.
    int ChooseAckRepetitions() const;
    ControlFormat ChooseControl(Direction direction, SearchSpace space = SearchSpace::Own) const;
    /// The same with at most `boost` over the usual power.
    ControlFormat ChooseControlAt(Direction direction, SearchSpace space, Db boost) const;

    /// How many subframes of `control` are sent: fewer than all if the eNB stops early.
    int ControlToSend(const Grant& grant, const Bundle& control, int aggregation, Db boost) const;

    /// The level that was `chosen`, or a higher one if the subframes of `control` need it. With
    /// `mayWait` it is 0 if the control would often fail in these subframes, and seldom in others.
    int AggregationIn(const Grant& grant,
                      const Bundle& control,
                      int chosen,
                      Db boost = 0,
                      bool mayWait = false) const;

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
    /// Message 4 has hardly time for a second attempt, so it is sent for twice that error more
    /// than the loss in `message3`, or for the level's edge if that is nearer.
    void Adopt(const UeConfig& ue, const std::optional<Measurement>& message3 = {});

    void NoteNeeds(const RepetitionReportElement& needs);
    void NoteControlNeeds(const RepetitionReportElement& needs);
    /// Whether the UE answered a grant at all, which was sent `repetitions` times.
    void NoteControl(bool answered, int repetitions = 1);
    /// How the first attempt at a block went.
    void NoteData(Direction direction, bool decoded, bool inSpecialSubframe = false);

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

    /// The chances that control is not decoded, and that it is taken for another count.
    struct Risks
    {
        double missed{0};
        double misjudged{0};
    };

    Trial ControlTrial(Direction direction,
                       bool onEpdcch,
                       int aggregation,
                       int repetitions,
                       Db boost,
                       std::optional<EffectiveResources> room = {}) const;
    /// As much of `boost` as the bundles' share of the power allows at an aggregation level.
    Db BoostAt(bool onEpdcch, int aggregation, Db boost) const;
    /// The least and the most SINR at which blocks like `block` have such needs.
    std::pair<Db, Db> SinrRange(const RepetitionReportElement& needs,
                                Block block,
                                int prbs,
                                double perSubframe) const;
    template <typename Visit>
    void ForLevels(Direction direction, SearchSpace space, int count, Db boost, Visit visit) const;
    /// Whether an early decode could mislead the UE about this count, and the eNB allows for it.
    bool AvoidsMisjudging(int count) const;
    Risks RisksOf(const Trial& trial) const;
    /// What reports on control have shown, or else the part of `m_reported` that holds for it too.
    Db ReportedOfControl() const;

    /// The room that data of this format is expected to have.
    EffectiveResources RoomOf(Direction direction, const DataFormat& format) const;
    /// A copy that expects the worst room, for formats that cannot be fitted to their place.
    LinkAdaptation AtWorst() const;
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
    const LinkMargins* m_margins;
    Measurement m_measurement;
    Db m_controlOffset{0};
    std::array<Db, 2> m_dataOffset{};
    /// For a normal UE's PDSCH in special subframes. One loop for all subframes would rise until
    /// nearly all failures fell on these.
    Db m_specialOffset{0};
    bool m_isMeasured;   ///< Or else the loss is that of the level's edge
    Db m_reported{0};    ///< By which the UE's reports show its downlink to be better than measured
    Db m_underrating{0}; ///< By which its control may be better than expected, beyond usual errors
    EffectiveResources m_shortfall; ///< Factors on the usual room of data
    bool m_expectsWorst{false};
    std::optional<Db> m_controlReported; ///< As `m_reported`; empty until a report on control
    std::vector<LinkAdaptation> m_secondaries;
};

} // namespace ns3::mtc

#endif // MTC_LINK_ADAPTATION_H

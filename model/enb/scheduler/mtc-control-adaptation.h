// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONTROL_ADAPTATION_H
#define MTC_CONTROL_ADAPTATION_H

#include "mtc-link-estimate.h"

namespace ns3::mtc
{

/// How a DCI is sent.
struct ControlFormat
{
    /// The aggregation level on the PDCCH and on the EPDCCH; 0 for a channel that is not to be
    /// used.
    std::array<int, 2> aggregation{};
    int repetitions{1};
    SearchSpace space{SearchSpace::Own};
    Db boost{0};
    /// Whether the expected error rate is at most CONTROL_TARGET.
    bool meetsTarget{false};
};

/// Chooses the aggregation level, repetitions and power of one UE's DCIs, and the repetitions of
/// its acknowledgements.
class ControlAdaptation : public LinkEstimate
{
  public:
    using LinkEstimate::LinkEstimate;

    /// The fewest repetitions at which the PUCCH and any PHICH meet their target error rate, or the
    /// largest number if none does.
    int ChooseAckRepetitions() const;

    /// The DCI format with the fewest repetitions and the lowest aggregation level that meets the
    /// target error rate, or the most reliable one if none does.
    ControlFormat ChooseControl(Direction direction, SearchSpace space = SearchSpace::Own) const;
    /// Like ChooseControl(), with at most `boost` over the nominal power.
    ControlFormat ChooseControlAt(Direction direction, SearchSpace space, Db boost) const;

    /// How many subframes of `control` are sent, which is fewer than all if the eNB stops early.
    int ControlToSend(const Grant& grant, const Bundle& control, int aggregation, Db boost) const;

    /// The aggregation level `chosen`, or a higher one if the subframes of `control` need it. With
    /// `mayWait` it is 0 if the DCI would often fail in these subframes, and seldom in others.
    int AggregationIn(const Grant& grant,
                      const Bundle& control,
                      int chosen,
                      Db boost = 0,
                      bool mayWait = false) const;

    /// Corrects the estimate by the UE's report of the repetitions that it needed for DCIs.
    void NoteControlNeeds(const RepetitionReportElement& report);
    /// Steps the outer loop by whether the UE reacted to a DCI that was sent `repetitions` times.
    void NoteControl(bool answered, int repetitions = 1);

  private:
    /// The probabilities that a DCI is not decoded, and that the UE misjudges its number of
    /// repetitions.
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
                       std::optional<EffectiveResources> resources = {}) const;
    /// As much of `boost` as the CE UEs' share of the power allows at an aggregation level.
    Db BoostAt(bool onEpdcch, int aggregation, Db boost) const;
    template <typename Visit>
    void ForLevels(Direction direction, SearchSpace space, int count, Db boost, Visit visit) const;
    /// Whether early decoding could make the UE misjudge this number of repetitions, and the eNB
    /// takes that into account.
    bool AvoidsMisjudging(int count) const;
    Risks RisksOf(const Trial& trial) const;
};

} // namespace ns3::mtc

#endif // MTC_CONTROL_ADAPTATION_H

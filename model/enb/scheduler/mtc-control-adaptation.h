// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONTROL_ADAPTATION_H
#define MTC_CONTROL_ADAPTATION_H

#include "mtc-link-estimate.h"

namespace ns3::mtc
{

/// How a DCI is sent.
struct ControlFormat
{
    std::array<int, 2> aggregation{}; ///< On the PDCCH and on the EPDCCH; 0 where it is not to go
    int repetitions{1};
    SearchSpace space{SearchSpace::Own};
    Db boost{0};
    bool meetsTarget{false};
};

/// Chooses the aggregation level, repetitions and power of one UE's control, and the repetitions of
/// its acknowledgements.
class ControlAdaptation : public LinkEstimate
{
  public:
    using LinkEstimate::LinkEstimate;

    /// The fewest repetitions at which an acknowledgement is decoded in both directions, or else
    /// the most.
    int ChooseAckRepetitions() const;

    ControlFormat ChooseControl(Direction direction, SearchSpace space = SearchSpace::Own) const;
    /// The same, with at most `boost` over the usual power.
    ControlFormat ChooseControlAt(Direction direction, SearchSpace space, Db boost) const;

    /// How many subframes of `control` are sent, which is fewer than all if the eNB stops early.
    int ControlToSend(const Grant& grant, const Bundle& control, int aggregation, Db boost) const;

    /// The level that was `chosen`, or a higher one if the subframes of `control` need it. With
    /// `mayWait` it is 0 if the DCI would often fail in these subframes, and seldom in others.
    int AggregationIn(const Grant& grant,
                      const Bundle& control,
                      int chosen,
                      Db boost = 0,
                      bool mayWait = false) const;

    /// Corrects the estimate by the UE's report of the repetitions that its control needed.
    void NoteControlNeeds(const RepetitionReportElement& needs);
    /// Steps the outer loop by whether the UE reacted to a DCI that was sent `repetitions` times.
    void NoteControl(bool answered, int repetitions = 1);

  private:
    /// The chances that a DCI is not decoded, and that it is taken for one of another length.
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
    /// As much of `boost` as the CE UEs' share of the power allows at an aggregation level.
    Db BoostAt(bool onEpdcch, int aggregation, Db boost) const;
    template <typename Visit>
    void ForLevels(Direction direction, SearchSpace space, int count, Db boost, Visit visit) const;
    /// Whether an early decode could mislead the UE about this count, and the eNB allows for it.
    bool AvoidsMisjudging(int count) const;
    Risks RisksOf(const Trial& trial) const;
};

} // namespace ns3::mtc

#endif // MTC_CONTROL_ADAPTATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_ESTIMATE_H
#define MTC_LINK_ESTIMATE_H

#include "mtc-link-margins.h"

#include "ns3/mtc-receiver.h"
#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

/// What the eNB believes of one UE's link: the last measurement, and the corrections that the outer
/// loops and the UE's reports have made to it.
class LinkEstimate
{
  public:
    LinkEstimate(const UeConfig& ue, const LinkMargins& margins, const Measurement& measurement);

    /// The SINR that is expected on `prbs` PRBs, per resource element and receive antenna.
    Db Sinr(PhyChannel channel, int prbs, int repetitions = 1) const;

    const EffectiveResourceTable& GetRooms() const
    {
        return m_margins->rooms;
    }

    void NoteMeasurement(const Measurement& measurement);

    /**
     * Continues with the UE that has won contention resolution.
     *
     * Its connection will be too short to learn from missed grants, so control allows for the
     * error of the measurement. Message 4 has hardly time for a second attempt, so it is sent for
     * the loss in `message3` plus twice that error, or for the level's edge if that is less.
     */
    void Adopt(const UeConfig& ue, const std::optional<Measurement>& message3 = {});

    /// The winner of contention resolution may be of another class than was assumed.
    void SetMargins(const LinkMargins& margins)
    {
        m_margins = &margins;
    }

    /// Steps the outer loop by the result of the first attempt at a transport block.
    void NoteData(Direction direction, bool decoded, bool inSpecialSubframe = false);

  protected:
    /// A block on its resources, at the SINR that is expected there.
    struct Trial
    {
        Block block;
        int prbs;
        int repetitions;
        double elements; ///< In each subframe; 0 if the block does not fit
        Db sinr;

        double ErrorRate() const;
        bool Meets(double target) const;
    };

    /// One step of an outer loop, which settles where failures are `target` of all outcomes.
    static void StepOuterLoop(Db& offset, bool success, double target);

    /// The least and the greatest SINR at which blocks like `block` would lead to this report.
    std::pair<Db, Db> SinrRange(const RepetitionReportElement& needs,
                                Block block,
                                int prbs,
                                double perSubframe) const;

    /// The correction that reports on control have given. Until there is one, it is the part of
    /// `m_reported` that holds for control too.
    Db ReportedOfControl() const;

    const UeConfig* m_ue;
    const LinkMargins* m_margins;
    Measurement m_measurement;
    Db m_controlOffset{0};            ///< The outer loop of control
    std::array<Db, 2> m_dataOffset{}; ///< The outer loops of data, by direction
    /// The outer loop of a normal UE's PDSCH in special subframes. One loop for all subframes would
    /// rise until nearly all failures fell on these.
    Db m_specialOffset{0};
    bool m_isMeasured;   ///< If false, the loss is that of the CE level's edge
    Db m_reported{0};    ///< How much better than measured the UE's reports show its PDSCH to be
    Db m_underrating{0}; ///< How much better than expected its control may be, beyond usual errors
    std::optional<Db> m_controlReported; ///< As `m_reported`; empty until a report on control
};

} // namespace ns3::mtc

#endif // MTC_LINK_ESTIMATE_H

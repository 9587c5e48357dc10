// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_ESTIMATE_H
#define MTC_LINK_ESTIMATE_H

#include "mtc-link-margins.h"

#include "ns3/mtc-quality-report.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

/// The eNB's estimate of one UE's link: the last measurement, and the corrections that the outer
/// loops and the UE's reports have made to it.
class LinkEstimate
{
  public:
    LinkEstimate(const UeConfig& ue, const LinkMargins& margins, const Measurement& measurement);

    /// The SINR that is expected on `prbs` PRBs, per resource element and receive antenna.
    /// \param subcarriers those of a sub-PRB PUSCH, or else 0
    Db Sinr(PhyChannel channel, int prbs, int repetitions = 1, int subcarriers = 0) const;

    /// Sets the search space in which the UE now gets its grants, and with it their features.
    void SetSpace(SearchSpace space)
    {
        m_space = space;
    }

    /// Corrects the estimate of the downlink by the quality report of message 3.
    void NoteQuality(QualityReport report);

    /// The cell's table of effective resources.
    const EffectiveResourceTable& GetRooms() const
    {
        return m_margins->rooms;
    }

    void NoteMeasurement(const Measurement& measurement);
    /// Lowers the loss that is assumed for the CE level to that of a preamble plus twice the
    /// measurement error.
    void NotePreamble(Db loss);

    /**
     * Carries the estimate over to the UE that has won contention resolution.
     *
     * Its connection will be too short for the outer loop to learn from missed grants, so DCIs get
     * a margin for the measurement error. Message 4 has hardly time for a retransmission, so it is
     * sized for the loss in `message3` plus twice that error, or for the CE level's maximum loss if
     * that is less.
     */
    void Adopt(const UeConfig& ue, const std::optional<Measurement>& message3 = {});

    /// The winner of contention resolution may be of another class than was assumed.
    void SetMargins(const LinkMargins& margins)
    {
        m_margins = &margins;
    }

    /// Steps the outer loop by the result of the initial transmission of a transport block.
    void NoteData(Direction direction, bool decoded, bool inSpecialSubframe = false);

  protected:
    /// A block on its resources, at the SINR that is expected there.
    struct Trial
    {
        Block block;
        int prbs;
        int repetitions;
        double elements; ///< Resource elements in each subframe; 0 if the block does not fit
        Db sinr;

        double ErrorRate() const;
        bool Meets(double target) const;
    };

    const DedicatedFeatures& Features() const
    {
        return m_ue->coverage->FeaturesIn(m_space);
    }

    /// The SINR of the MPDCCH by the last measurement alone, without margins or corrections.
    Db MeasuredSinr() const;

    /// One step of an outer loop, which settles where failures are `target` of all outcomes.
    static void StepOuterLoop(Db& offset, bool success, double target);

    /// The lowest and the highest SINR at which blocks like `block` would lead to this report.
    std::pair<Db, Db> SinrRange(const RepetitionReportElement& report,
                                Block block,
                                int prbs,
                                double perSubframe) const;

    /// The SINR correction from the UE's reports on DCIs. Until there is such a report, it is the
    /// part of `m_reported` that applies to DCIs too.
    Db ReportedOfControl() const;

    const UeConfig* m_ue;
    const LinkMargins* m_margins;
    Measurement m_measurement;
    Db m_controlOffset{0};            ///< The outer loop's SINR offset for DCIs
    std::array<Db, 2> m_dataOffset{}; ///< The outer loops' SINR offsets for data, by direction
    /// The outer loop's SINR offset for a normal UE's PDSCH in special subframes. A single offset
    /// for all subframes would rise until nearly all failures fell on the special ones.
    Db m_specialOffset{0};
    bool m_isMeasured; ///< If false, the loss is the maximum of the CE level, and not measured
    Db m_reported{0};  ///< How much better than measured the UE's reports show its PDSCH to be
    /// How far the SINR of DCIs may be above the estimate, beyond the usual errors.
    Db m_underrating{0};
    /// Like `m_reported`, for DCIs; empty until the first report on them.
    std::optional<Db> m_controlReported;
    SearchSpace m_space{SearchSpace::Own};
    /// The highest SINR that the quality report allows; empty if there has been none.
    std::optional<float> m_qualityLimit;
};

} // namespace ns3::mtc

#endif // MTC_LINK_ESTIMATE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OVERLOAD_CONTROLLER_H
#define MTC_OVERLOAD_CONTROLLER_H

#include "ns3/mtc-barring.h"
#include "ns3/mtc-cell-rules.h"

#include <array>

namespace ns3::mtc
{

/**
 * Decides on a cell's barring, backoff indicator and wait times. Without OverloadControl=Adaptive
 * these are the settings.
 *
 * With it, the controller counts the preambles that the cell detects and answers. At the end of
 * each modification period it lowers the barring factor if most of them belong to CE levels that
 * are overloaded, unless the other levels carry most of the traffic, and raises it otherwise. At
 * the lowest factor it lengthens the barring time. SIB2 cannot change within a period, so extended
 * access barring stops the onset of an overload until then.
 *
 * It has no events: a period is concluded when the controller is next used.
 */
class OverloadController
{
  public:
    explicit OverloadController(const CellRules& rules);

    bool IsAdaptive() const
    {
        return m_rules.settings.overloadControl == OverloadControl::Adaptive;
    }

    /// Counts the preambles that were detected and answered in one PRACH occasion of a CE level.
    void NoteOccasion(int level, int detected, int answered);
    /// A UE has acknowledged message 4.
    void NoteSuccess(int level);
    /// A request whose preamble was answered has been rejected.
    void NoteReject(int level);

    /// Whether a preamble of that CE level or a higher one of its mode has just gone unanswered.
    bool LacksRoom(int level) const;

    /// The backoff indicator for the responses to an occasion in which `detected` preambles came.
    int BackoffIndicator(int level, int detected, bool isDeferred) const;
    Barring GetBarring();
    /// The waitTime and the extendedWaitTime of a reject.
    std::pair<Subframe, Subframe> WaitTimes();

  private:
    /// The preambles of one CE level in the current period.
    struct Count
    {
        int detected{0};
        int answered{0};
    };

    /// How the load compares with what the cell can bear.
    struct Verdict
    {
        bool isOverloaded;
        double change; ///< The factor by which the rate of accesses should change
    };

    /// Concludes the periods that have ended.
    void Advance();
    /// Judges the first `elapsed` subframes of the current period.
    Verdict Judge(Subframe elapsed) const;
    void Steer(Verdict verdict);

    const CellRules& m_rules;
    Subframe m_periodEnd;
    std::array<Count, CE_LEVELS> m_counts{};
    /// By CE level, the accesses that have succeeded. Each period halves the earlier ones.
    std::array<double, CE_LEVELS> m_successes{};
    /// By CE level, when the UEs that were last left unanswered will have sent again.
    std::array<Subframe, CE_LEVELS> m_crowdedUntil{};
    /// By CE level, the preambles that were answered in the last period in which many were not.
    std::array<double, CE_LEVELS> m_capacity;
    double m_factor{1}; ///< The barring factor before it is rounded to one of the standard's
    Subframe m_time;
    Subframe m_timeAtLeastFactor{0}; ///< For how long the lowest factor has not been enough
    bool m_usesEab{false};
};

} // namespace ns3::mtc

#endif // MTC_OVERLOAD_CONTROLLER_H

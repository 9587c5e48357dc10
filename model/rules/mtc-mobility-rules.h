// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MOBILITY_RULES_H
#define MTC_MOBILITY_RULES_H

#include "mtc-cell-rules.h"

#include <optional>

namespace ns3::mtc
{

/// The time between the measurements of a connected UE (TS 36.133 8.1.2.2).
constexpr Subframe MEASUREMENT_PERIOD = 200;
/// From a handover command until the UE can send to a known cell: 15 ms for RRC (TS 36.331 11.2)
/// and 20 ms to retune (TS 36.133 5.1.2.1 and 5.5.2.1).
constexpr Subframe HANDOVER_DELAY = 35;

/// The size of an RRC message with its headers.
int BytesOf(const Settings& settings, RrcMessage message);

/// The timers T301 and T304 of a UE, with `auto` resolved.
///@{
Subframe T301Of(const UeConfig& ue);
Subframe T304Of(const UeConfig& ue);
///@}

/// The weight of a new measurement in the layer 3 filter, `elapsed` subframes after the previous
/// one (TS 36.331 5.5.3.2).
double FilterWeight(int filterCoefficient, Subframe elapsed);

/// The cell with the least loss apart from `serving`, or `serving` if there is no other.
uint32_t BestNeighbour(const std::vector<Db>& losses, uint32_t serving);

/**
 * Tells since when a condition has held, for timeToTrigger and Treselection.
 *
 * The condition is that a margin is above zero. A UE measures only now and then, so the moment at
 * which the margin passed zero is interpolated between two measurements.
 */
class TriggerTimer
{
  public:
    void Update(Subframe now, Db margin);

    /// Measuring starts again after a pause, during which the margin did not change.
    void Resume(Subframe now)
    {
        m_measuredAt = std::max(m_measuredAt, now);
    }

    /// When the condition will have held for `duration`, or NEVER if it does not hold.
    Subframe Expiry(Subframe duration) const
    {
        return m_since == NEVER ? NEVER : m_since + duration;
    }

  private:
    Subframe m_since{NEVER};
    Subframe m_measuredAt{0};
    std::optional<Db> m_margin;
};

/// The times at which a UE without a cell searches for one. The first search is at `start`, and the
/// back-off doubles with each search until it reaches `most`.
struct SearchSchedule
{
    /// The first search from `from` on.
    Subframe Next(Subframe from) const;
    /// The number of searches that start before `t`.
    int64_t CountBefore(Subframe t) const;

    Subframe start;
    Subframe backoff;
    Subframe most;

  private:
    /// The results of Next() and CountBefore().
    std::pair<Subframe, int64_t> FirstFrom(Subframe from) const;
};

} // namespace ns3::mtc

#endif // MTC_MOBILITY_RULES_H

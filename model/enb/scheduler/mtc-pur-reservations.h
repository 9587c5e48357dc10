// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUR_RESERVATIONS_H
#define MTC_PUR_RESERVATIONS_H

#include "ns3/mtc-units.h"

#include <array>
#include <map>

namespace ns3::mtc
{

/// The uplink resources that a cell keeps free for PUR grants. Their periods last minutes or hours,
/// so it stores only the subframes in which something changes.
class PurReservations
{
  public:
    /// For each of the four parts of a PRB, the PRBs in which it is taken.
    using Parts = std::array<Mask, 4>;

    /// Takes `parts` in the subframes `within` each period if they were free, and frees them if
    /// they were taken.
    void Toggle(int64_t period, Span within, const Parts& parts);

    /// What is taken in the subframes `within` any period of that length. Each period is a multiple
    /// of all shorter ones.
    Parts TakenIn(int64_t period, Span within) const;

    /// The PRBs of which any part is taken in subframe `t`.
    Mask At(Subframe t) const;

    bool Any() const
    {
        return !m_steps.empty();
    }

  private:
    /// What is taken from each offset within a period up to the next offset. The first is 0.
    using Steps = std::map<int64_t, Parts>;

    /// Adds what `steps` has in subframe `t` to `parts`, and returns when that next changes.
    static Subframe AddStep(int64_t period, const Steps& steps, Subframe t, Parts& parts);

    std::map<int64_t, Steps> m_steps; ///< By period
    // The last result of At(), and the subframes for which it holds.
    mutable Mask m_lastPrbs{0};
    mutable Span m_lastSpan;
};

} // namespace ns3::mtc

#endif // MTC_PUR_RESERVATIONS_H

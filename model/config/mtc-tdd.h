// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TDD_H
#define MTC_TDD_H

#include "mtc-units.h"

#include <array>
#include <vector>

namespace ns3::mtc
{

constexpr int SYMBOLS_PER_SUBFRAME = 14;
/// Either end answers in n + 4 at the earliest.
constexpr int PROCESSING = 4;

/// For each subframe of a frame, how much later it is answered; 0 where the table has no entry.
using Delays = std::array<int, 10>;

/**
 * The subframe that answers `n`. Without an entry, n moves on to the next subframe that has one.
 *
 * \param delay what it would be in FDD; n is moved by its difference from the standard's
 */
Subframe Answer(const Delays& delays, Subframe n, int delay = PROCESSING);

/// The directions of a carrier's subframes and the timing that goes with them, in FDD too.
class FramePattern
{
  public:
    FramePattern(int tddConfig, int specialConfig);

    bool IsTdd() const
    {
        return m_config != FDD;
    }

    /// A special subframe counts as downlink.
    bool Has(Direction direction, Subframe t) const
    {
        return !IsTdd() || (Symbols(t) == 0) == (direction == UPLINK);
    }

    /// Of the downlink.
    int Symbols(Subframe t) const
    {
        return m_symbols[t % 10];
    }

    bool IsSpecial(Subframe t) const
    {
        return Symbols(t) % SYMBOLS_PER_SUBFRAME != 0;
    }

    bool CarriesPdsch(Subframe t) const
    {
        return Symbols(t) > 3;
    }

    bool CarriesEpdcch(Subframe t) const
    {
        return Symbols(t) > 6;
    }

    /// The eighths of its PRBs by which a block in `t` is sized (TS 36.213 7.1.7).
    int SizingEighths(Subframe t) const
    {
        return !IsSpecial(t) ? 8 : Symbols(t) > 6 ? 6 : 3;
    }

    /// The multiple of FDD's PHICH groups: one for each uplink subframe that `t` answers.
    int PhichFactor(Subframe t) const;
    /// How long before `uplink` lie the subframes that it acknowledges, in the standard's order.
    std::vector<int> AckSet(Subframe uplink) const;
    int UplinkProcesses() const;

    Delays puschDelays;
    Delays phichDelays;
    Delays ackDelays{};

  private:
    int m_config;
    std::array<int, 10> m_symbols{};
};

} // namespace ns3::mtc

#endif // MTC_TDD_H

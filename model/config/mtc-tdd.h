// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TDD_H
#define MTC_TDD_H

#include "mtc-units.h"

#include <array>
#include <vector>

namespace ns3::mtc
{

constexpr int SYMBOLS_PER_SUBFRAME = 14;
/// The processing time in subframes: the UE and the eNB respond to subframe n in n + 4 or later.
constexpr int PROCESSING = 4;

/// For each subframe n of a frame, the k such that the response to it (a HARQ-ACK or a PUSCH) is in
/// n + k. It is 0 where the specification's table has no entry.
using Delays = std::array<int, 10>;

/**
 * The subframe of the response to subframe `n`. If `delays` has no entry for n, the next subframe
 * that has one is used.
 *
 * \param delay the delay that would apply in FDD; n is first moved by its difference from the
 * standard's 4 subframes
 */
Subframe Answer(const Delays& delays, Subframe n, int delay = PROCESSING);

/// The frame structure of a carrier, FDD or TDD: the direction of each subframe, and the HARQ
/// timing.
class FramePattern
{
  public:
    FramePattern(int tddConfig, int specialConfig);

    bool IsTdd() const
    {
        return m_config != FDD;
    }

    /// Whether subframe `t` has that direction. A special subframe counts as downlink.
    bool Has(Direction direction, Subframe t) const
    {
        return !IsTdd() || (Symbols(t) == 0) == (direction == UPLINK);
    }

    /// The number of downlink OFDM symbols in subframe `t`.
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

    /// A transport block in subframe `t` is sized for this many eighths of its PRBs, which is less
    /// than 8 in a special subframe (TS 36.213 7.1.7).
    int SizingEighths(Subframe t) const
    {
        return !IsSpecial(t) ? 8 : Symbols(t) > 6 ? 6 : 3;
    }

    /// The factor m_i on the number of PHICH groups: how many uplink subframes `t` acknowledges.
    int PhichFactor(Subframe t) const;
    /// The downlink association set of subframe `uplink`: each k for which it acknowledges subframe
    /// `uplink` - k, in the standard's order.
    std::vector<int> AckSet(Subframe uplink) const;
    int UplinkProcesses() const;

    /// From an uplink grant to its PUSCH.
    Delays puschDelays;
    /// From a PUSCH to its PHICH.
    Delays phichDelays;
    /// From a PDSCH to its HARQ-ACK.
    Delays ackDelays{};

  private:
    int m_config;
    std::array<int, 10> m_symbols{};
};

} // namespace ns3::mtc

#endif // MTC_TDD_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OCCUPANCY_H
#define MTC_OCCUPANCY_H

#include "ns3/mtc-records.h"

#include <array>
#include <map>
#include <tuple>

namespace ns3::mtc
{

struct CellRules;

/// The units x subframes of one cell's channels that anything occupied. What several transmissions
/// share counts once.
class Occupancy
{
  public:
    /// More subframes than pass between the start of any transmission and its record.
    static int64_t Reach(const CellRules& rules);

    void Add(const MtcTransmission& transmission, int64_t reach);

    uint64_t ByAll(PhyChannel channel) const
    {
        return m_counts[size_t(channel)][0];
    }

    uint64_t ByCeUes(PhyChannel channel) const
    {
        return m_counts[size_t(channel)][1];
    }

  private:
    static constexpr int PAGE = 64; ///< Subframes
    using AllAndCe = std::array<uint64_t, 2>;

    void AddShared(const MtcTransmission& transmission, const Segment& segment);

    std::array<AllAndCe, PHY_CHANNELS> m_counts{};
    /// By page, carrier, channel and unit, a bit for each subframe that a transmission had which
    /// collided. No other can share a unit.
    std::map<std::tuple<int64_t, int, PhyChannel, int>, AllAndCe> m_shared;
};

} // namespace ns3::mtc

#endif // MTC_OCCUPANCY_H

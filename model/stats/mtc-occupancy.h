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

/// Counts the occupied resources of each of a cell's channels, in units (CCEs, PRBs or resource
/// indices) times subframes. A resource that several transmissions share counts once.
class Occupancy
{
  public:
    /// An upper bound on the subframes between the start of a transmission and its trace record.
    static int64_t Reach(const CellRules& rules);

    void Add(const MtcTransmission& transmission, int64_t reach);

    uint64_t ByAll(PhyChannel channel) const
    {
        return m_counts[size_t(channel)][0] + SubPrbsOf(channel);
    }

    uint64_t ByCeUes(PhyChannel channel) const
    {
        return m_counts[size_t(channel)][1] + SubPrbsOf(channel);
    }

  private:
    static constexpr int PAGE = 64; ///< The subframes in one bitmap of m_shared
    using AllAndCe = std::array<uint64_t, 2>;

    /// The PRBs that the subcarriers of sub-PRB PUSCHs add up to.
    uint64_t SubPrbsOf(PhyChannel channel) const
    {
        return channel == PhyChannel::Pusch ? (m_subcarriers + 6) / 12 : 0;
    }

    void AddShared(const MtcTransmission& transmission, const Segment& segment);

    std::array<AllAndCe, PHY_CHANNELS> m_counts{};
    uint64_t m_subcarriers{0}; ///< Those of sub-PRB PUSCHs, times subframes
    /// Bitmaps of the subframes that collided transmissions occupied, by page of 64 subframes,
    /// carrier, channel and unit. Other transmissions need no entry, since they share no resource.
    std::map<std::tuple<int64_t, int, PhyChannel, int>, AllAndCe> m_shared;
};

} // namespace ns3::mtc

#endif // MTC_OCCUPANCY_H

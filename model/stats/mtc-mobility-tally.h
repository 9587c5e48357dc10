// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MOBILITY_TALLY_H
#define MTC_MOBILITY_TALLY_H

#include "mtc-histogram.h"

#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// Whom an event of mobility concerns.
enum class MobilityKind : uint8_t
{
    Cell,
    Normal,
    Ce
};

MobilityKind KindOf(const MtcMobility& record);
const char* Word(MobilityKind value);

/// Sums up the records of one event of mobility, in memory that does not grow with the run.
class MobilityTally
{
  public:
    void Add(const MtcMobility& record);

    uint64_t Count() const
    {
        return m_count;
    }

    uint64_t PingPongs() const
    {
        return m_pingPongs;
    }

    /// A quantile of the interruptions, in seconds. It is empty if there are so few that it would
    /// be the maximum: fewer than 20 for 0.95. A median needs only one.
    std::optional<double> InterruptionQuantile(double share) const;
    /// In seconds. It is empty if no record had an interruption.
    std::optional<double> LongestInterruption() const;

  private:
    uint64_t m_count{0};
    uint64_t m_pingPongs{0};
    uint64_t m_interruptions{0};
    Histogram m_lengths;
    double m_shortestS{0};
    double m_longestS{0};
};

} // namespace ns3::mtc

#endif // MTC_MOBILITY_TALLY_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HISTOGRAM_H
#define MTC_HISTOGRAM_H

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::mtc
{

/// Quantiles of delays to within 0.05%, in memory that does not grow with their number.
class Histogram
{
  public:
    void Add(double seconds);
    void Add(const Histogram& other);
    /// The least delay that `share` of all do not exceed; empty if there are none.
    std::optional<double> Quantile(double share) const;

  private:
    std::vector<uint64_t> m_counts;
    uint64_t m_total{0};
};

} // namespace ns3::mtc

#endif // MTC_HISTOGRAM_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HISTOGRAM_H
#define MTC_HISTOGRAM_H

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::mtc
{

/// Gives quantiles of delays to within 0.05%, in memory that does not grow with the number of
/// samples.
class Histogram
{
  public:
    void Add(double seconds);
    void Add(const Histogram& other);
    /// The quantile for `share`, from 0 to 1, in seconds. Empty if there are no samples.
    std::optional<double> Quantile(double share) const;

  private:
    std::vector<uint64_t> m_counts;
    uint64_t m_total{0};
};

/// Whether the quantile for `share` of so many samples says more than their maximum does. A median
/// always counts.
inline bool
IsEnoughForQuantile(uint64_t samples, double share)
{
    return share <= 0.5 || double(samples) * (1 - share) > 1 - 1e-9;
}

} // namespace ns3::mtc

#endif // MTC_HISTOGRAM_H

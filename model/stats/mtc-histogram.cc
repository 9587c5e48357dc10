// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-histogram.h"

#include <algorithm>
#include <cmath>

namespace ns3::mtc
{

namespace
{
constexpr double SHORTEST_S = 1e-4;
constexpr double BINS_PER_E = 1000;
} // namespace

void
Histogram::Add(double seconds)
{
    const size_t bin = std::lround(BINS_PER_E * std::log(std::max(seconds / SHORTEST_S, 1.0)));
    m_counts.resize(std::max(m_counts.size(), bin + 1));
    ++m_counts[bin];
    ++m_total;
}

void
Histogram::Add(const Histogram& other)
{
    m_counts.resize(std::max(m_counts.size(), other.m_counts.size()));
    for (size_t bin = 0; bin < other.m_counts.size(); ++bin)
    {
        m_counts[bin] += other.m_counts[bin];
    }
    m_total += other.m_total;
}

std::optional<double>
Histogram::Quantile(double share) const
{
    uint64_t seen = 0;
    for (size_t bin = 0; bin < m_counts.size(); ++bin)
    {
        seen += m_counts[bin];
        if (seen > 0 && double(seen) >= share * double(m_total))
        {
            return SHORTEST_S * std::exp(double(bin) / BINS_PER_E);
        }
    }
    return {};
}

} // namespace ns3::mtc

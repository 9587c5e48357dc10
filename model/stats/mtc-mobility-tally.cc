// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mobility-tally.h"

#include <algorithm>

namespace ns3::mtc
{

MobilityKind
KindOf(const MtcMobility& record)
{
    return !record.ueId ? MobilityKind::Cell : record.ce ? MobilityKind::Ce : MobilityKind::Normal;
}

const char*
Word(MobilityKind value)
{
    return value == MobilityKind::Cell ? "cell" : KindWord(value == MobilityKind::Ce);
}

void
MobilityTally::Add(const MtcMobility& record)
{
    ++m_count;
    m_pingPongs += record.isPingPong;
    if (const auto seconds = record.interruptionS)
    {
        m_shortestS = m_interruptions++ == 0 ? *seconds : std::min(m_shortestS, *seconds);
        m_longestS = std::max(m_longestS, *seconds);
        m_lengths.Add(*seconds);
    }
}

std::optional<double>
MobilityTally::InterruptionQuantile(double share) const
{
    const auto seconds = m_lengths.Quantile(share);
    if (!seconds || !IsEnoughForQuantile(m_interruptions, share))
    {
        return std::nullopt;
    }
    // The histogram rounds, which must not put a median above the maximum.
    return std::clamp(*seconds, m_shortestS, m_longestS);
}

std::optional<double>
MobilityTally::LongestInterruption() const
{
    return m_interruptions > 0 ? std::optional(m_longestS) : std::nullopt;
}

} // namespace ns3::mtc

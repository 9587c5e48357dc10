// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mobility-rules.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

Subframe
TimerOf(const UeConfig& ue, Subframe setting, Subframe usual)
{
    constexpr Subframe LONGEST = 10000;
    return setting != AUTO ? setting : ue.coverage->level >= FIRST_MODE_B_LEVEL ? LONGEST : usual;
}

} // namespace

int
BytesOf(const Settings& settings, RrcMessage message)
{
    switch (message)
    {
    case RrcMessage::MeasurementReport:
        return 20;
    case RrcMessage::HandoverCommand:
        return 80;
    case RrcMessage::Reestablishment:
        return 38;
    case RrcMessage::ReestablishmentComplete:
        return 10;
    case RrcMessage::ReestablishmentReject:
        return 7;
    case RrcMessage::Reject:
        return 12; // With the contention resolution identity
    case RrcMessage::CRnti:
    case RrcMessage::HandoverComplete:
    case RrcMessage::ReestablishmentRequest:
        // These go in message 3, which the eNB sizes before it knows what the UE will send.
        return settings.messageBytes[size_t(RrcMessage::Request)];
    default:
        return settings.messageBytes[size_t(message)];
    }
}

Subframe
T301Of(const UeConfig& ue)
{
    return TimerOf(ue, ue.cell->settings.t301, 2000);
}

Subframe
T304Of(const UeConfig& ue)
{
    return TimerOf(ue, ue.cell->settings.t304, 1000);
}

double
FilterWeight(int filterCoefficient, Subframe elapsed)
{
    // The coefficient is meant for one measurement in 200 ms. At other rates the filter keeps its
    // time constant.
    const double kept = 1 - std::exp2(-filterCoefficient / 4.0);
    return kept == 0 ? 1 : 1 - std::pow(kept, double(elapsed) / MEASUREMENT_PERIOD);
}

uint32_t
BestNeighbour(const std::vector<Db>& losses, uint32_t serving)
{
    uint32_t best = serving;
    for (uint32_t cellId = 0; cellId < losses.size(); ++cellId)
    {
        if (cellId != serving && (best == serving || losses[cellId] < losses[best]))
        {
            best = cellId;
        }
    }
    return best;
}

void
TriggerTimer::Update(Subframe now, Db margin)
{
    if (margin <= 0)
    {
        m_since = NEVER;
    }
    else if (m_since == NEVER)
    {
        const double share = m_margin ? margin / (margin - *m_margin) : 0;
        m_since = now - std::llround(share * double(now - std::min(m_measuredAt, now)));
    }
    m_measuredAt = now;
    m_margin = margin;
}

std::pair<Subframe, int64_t>
SearchSchedule::FirstFrom(Subframe from) const
{
    Subframe at = start;
    int64_t earlier = 0;
    for (Subframe wait = backoff; at < from && wait < most; wait *= 2, ++earlier)
    {
        at += wait;
    }
    const int64_t more = at < from ? (from - at + most - 1) / most : 0;
    return {at + more * most, earlier + more};
}

Subframe
SearchSchedule::Next(Subframe from) const
{
    return FirstFrom(from).first;
}

int64_t
SearchSchedule::CountBefore(Subframe t) const
{
    return FirstFrom(t).second;
}

} // namespace ns3::mtc

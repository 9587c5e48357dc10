// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-aggregation.h"

#include "mtc-secondary-timing.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

Aggregation::Aggregation(const Settings& s)
    : m_crossCarrier(s.crossCarrier)
{
    Require(s.crossCarrier == CrossCarrier::Off || !s.secondaryTddConfigs.empty(),
            Quote(s, "CrossCarrier"),
            " has no carrier to grant: use SecondaryTddConfigs, or Off");
    const FramePattern primary = s.Frame();
    m_uplink.processes = primary.UplinkProcesses();
    for (int t = 0; t < 10; ++t)
    {
        m_sets[t] = primary.AckSet(t);
        if (primary.puschDelays[t] > 0)
        {
            // In TDD configuration 0 the UL index can also schedule n + 7 (TS 36.213 8.0).
            m_uplink.targets[t] = s.tddConfig == 0 ? Targets{{0, true}, {7, true}} : Targets(1);
        }
    }
    AddDownlink(primary, primary, primary.ackDelays);
    for (int config : s.secondaryTddConfigs)
    {
        AddDownlink(primary, {config, s.specialSubframeConfig}, SecondaryAckDelays(s, config));
    }
}

void
Aggregation::AddDownlink(const FramePattern& primary,
                         const FramePattern& own,
                         const Delays& ackDelays)
{
    const bool fromPrimary = ControlCarrier(Carriers()) == 0;
    CarrierTiming& timing = m_downlinks.emplace_back();
    timing.ackDelays = ackDelays;
    std::array<int, 10> busy{};
    for (int t = 0; t < 10; ++t)
    {
        int granted = t;
        while (fromPrimary && !primary.Has(DOWNLINK, granted))
        {
            --granted;
        }
        if (!own.CarriesPdsch(t) || (granted < t && m_crossCarrier == CrossCarrier::SameSubframe))
        {
            continue;
        }
        timing.targets[granted].push_back(
            {t - granted, m_crossCarrier == CrossCarrier::MultiSubframe});
        const int ack = t + ackDelays[t];
        for (int u = granted; u < ack + PROCESSING; ++u)
        {
            timing.processes = std::max(timing.processes, ++busy[u % 10]);
        }
        std::vector<int>& set = m_sets[ack % 10];
        if (fromPrimary && std::count(set.begin(), set.end(), ack - granted) == 0)
        {
            set.push_back(ack - granted);
        }
    }
}

SetPlace
Aggregation::PlaceOf(Subframe granted, Subframe ack) const
{
    const std::vector<int>& set = m_sets[ack % 10];
    return {int(std::find(set.begin(), set.end(), ack - granted) - set.begin()), int(set.size())};
}

int
Aggregation::LargestSet() const
{
    size_t largest = 0;
    for (const auto& set : m_sets)
    {
        largest = std::max(largest, set.size());
    }
    return int(largest);
}

int
Aggregation::DciBits(Direction direction) const
{
    constexpr int CARRIER_FIELD = 3;
    // A special subframe schedules itself and up to three more subframes. CrossSubframe sends the
    // number of one of them, and MultiSubframe a bit for each.
    constexpr int SUBFRAME_FIELD[] = {0, 0, 2, 4};
    return m_crossCarrier == CrossCarrier::Off
               ? 0
               : CARRIER_FIELD + (direction == DOWNLINK ? SUBFRAME_FIELD[int(m_crossCarrier)] : 0);
}

} // namespace ns3::mtc

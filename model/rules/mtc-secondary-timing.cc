// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-secondary-timing.h"

#include "ns3/mtc-error.h"

#include <numeric>

namespace ns3::mtc
{

namespace
{

/// A bit for each uplink subframe.
int
UplinkOf(int config)
{
    const FramePattern frame(config, 0);
    int bits = 0;
    for (int t = 0; t < 10; ++t)
    {
        bits |= frame.Has(UPLINK, t) << t;
    }
    return bits;
}

/// The DL-reference configuration (TS 36.213 Table 10.2-1): the one that is uplink where both
/// carriers are, or the primary's with CrossCarrier=SameSubframe.
int
ReferenceConfig(const Settings& s, int secondary)
{
    int config = 0;
    while (UplinkOf(config) != (UplinkOf(s.tddConfig) & UplinkOf(secondary)))
    {
        ++config;
    }
    return s.crossCarrier == CrossCarrier::SameSubframe ? s.tddConfig : config;
}

/// Appends every timing of the subframes from `t` on that keeps the HARQ-ACKs of both carriers in
/// order, the earliest timing first. `previous` is the subframe that acknowledges the data before
/// `t`.
void
AddOrderedTimings(const FramePattern& primary,
                  const FramePattern& secondary,
                  int t,
                  int previous,
                  Delays delays,
                  std::vector<Delays>& timings)
{
    if (t == 10)
    {
        timings.push_back(delays);
    }
    else if (primary.Has(DOWNLINK, t) || !secondary.Has(DOWNLINK, t))
    {
        const int own = primary.ackDelays[t];
        delays[t] = secondary.Has(DOWNLINK, t) ? own : 0;
        AddOrderedTimings(primary, secondary, t + 1, own > 0 ? t + own : previous, delays, timings);
    }
    else
    {
        for (int u = std::max(t + PROCESSING, previous); u <= Answer(primary.ackDelays, t); ++u)
        {
            if (primary.Has(UPLINK, u))
            {
                delays[t] = u - t;
                AddOrderedTimings(primary, secondary, t + 1, u, delays, timings);
            }
        }
    }
}

/// The sum over the uplink subframes of the square of their number of HARQ-ACKs.
int
Unevenness(const Delays& primary, const Delays& secondary)
{
    std::array<int, 10> load{};
    for (const Delays& delays : {primary, secondary})
    {
        for (int t = 0; t < 10; ++t)
        {
            load[(t + delays[t]) % 10] += delays[t] > 0;
        }
    }
    return std::inner_product(load.begin(), load.end(), load.begin(), 0);
}

/// The delay from `t` to the HARQ-ACK of the primary's nearest downlink subframe that leaves time
/// to process `t`. If two are equally near, the earlier is used.
int
NearestDelay(const FramePattern& primary, int t)
{
    for (int distance = 0;; ++distance)
    {
        for (int offset : {-distance, distance})
        {
            const int own = primary.ackDelays[(t + offset + 10) % 10];
            if (own > 0 && offset + own >= PROCESSING)
            {
                return offset + own;
            }
        }
    }
}

void
CheckPair(const Settings& s, int secondary)
{
    Require(s.tddConfig != FDD,
            Quote(s, "SecondaryTddConfigs"),
            " needs a TDD primary: use TddConfig=0 to 6");
    const auto switchesTwice = [](int config) { return FramePattern(config, 0).IsSpecial(6); };
    const bool covered = (UplinkOf(secondary) & ~UplinkOf(s.tddConfig)) == 0;
    const bool inStep = switchesTwice(secondary) == switchesTwice(s.tddConfig);
    Require(s.carrierPairs == CarrierPairs::Any ||
                (covered && (inStep || s.carrierPairs == CarrierPairs::UplinkSuperset)),
            Quote(s, "CarrierPairs"),
            " does not allow a secondary of ",
            secondary,
            " with TddConfig=",
            s.tddConfig,
            ": use CarrierPairs=Any or another pair");
}

} // namespace

Delays
SecondaryAckDelays(const Settings& s, int secondaryConfig)
{
    CheckPair(s, secondaryConfig);
    const FramePattern primary(s.tddConfig, 0);
    const FramePattern secondary(secondaryConfig, 0);
    const SecondaryAckTiming rule = s.secondaryAckTiming;
    if (rule == SecondaryAckTiming::Earliest || rule == SecondaryAckTiming::Balanced)
    {
        std::vector<Delays> timings;
        AddOrderedTimings(primary, secondary, 0, 0, {}, timings);
        const auto evener = [&](const Delays& a, const Delays& b) {
            return Unevenness(primary.ackDelays, a) < Unevenness(primary.ackDelays, b);
        };
        return rule == SecondaryAckTiming::Earliest
                   ? timings[0]
                   : *std::min_element(timings.begin(), timings.end(), evener);
    }
    Delays delays{};
    if (rule == SecondaryAckTiming::Nearest)
    {
        for (int t = 0; t < 10; ++t)
        {
            delays[t] = secondary.Has(DOWNLINK, t) ? NearestDelay(primary, t) : 0;
        }
        return delays;
    }
    const FramePattern reference(ReferenceConfig(s, secondaryConfig), 0);
    for (int t = 0; t < 10; ++t)
    {
        const FramePattern& table = rule == SecondaryAckTiming::Reference ? reference
                                    : primary.Has(DOWNLINK, t)            ? primary
                                                                          : secondary;
        delays[t] = secondary.Has(DOWNLINK, t) ? table.ackDelays[t] : 0;
        Require(delays[t] == 0 || primary.Has(UPLINK, t + delays[t]),
                "SecondaryAckTiming=OwnConfig answers subframe ",
                t,
                " of configuration ",
                secondaryConfig,
                " in subframe ",
                (t + delays[t]) % 10,
                ", which is downlink with TddConfig=",
                s.tddConfig,
                ": use Balanced, Earliest, Nearest or Reference");
    }
    return delays;
}

} // namespace ns3::mtc

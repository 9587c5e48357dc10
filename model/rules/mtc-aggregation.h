// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AGGREGATION_H
#define MTC_AGGREGATION_H

#include "ns3/mtc-settings.h"
#include "ns3/mtc-tdd.h"

#include <boost/container/static_vector.hpp>

namespace ns3::mtc
{

/// A subframe of data that can be granted.
struct Target
{
    int delay{0};       ///< From the grant; 0 for what the timing rules say
    bool shared{false}; ///< All such targets of a subframe go in one DCI
};

using Targets = boost::container::static_vector<Target, 4>;

/// Where a subframe stands among those that one uplink subframe acknowledges.
struct SetPlace
{
    int place{0};
    int size{1};
};

/// The carriers of a cell, the primary first: what a normal UE can be granted on each, from which
/// subframe, and when it answers.
class Aggregation
{
  public:
    explicit Aggregation(const Settings& settings);

    int Carriers() const
    {
        return int(m_downlinks.size());
    }

    /// The carrier that a carrier's grants are on.
    int ControlCarrier(int carrier) const
    {
        return m_crossCarrier == CrossCarrier::Off ? carrier : 0;
    }

    const Targets& TargetsOf(Direction direction, int carrier, Subframe t) const
    {
        return (direction == UPLINK ? m_uplink : m_downlinks[carrier]).targets[t % 10];
    }

    const Delays& AckDelays(int carrier) const
    {
        return m_downlinks[carrier].ackDelays;
    }

    /// As many as keep every subframe busy.
    int Processes(Direction direction, int carrier) const
    {
        return (direction == UPLINK ? m_uplink : m_downlinks[carrier]).processes;
    }

    /// Of a grant on the primary in `granted` that is answered in `ack`.
    SetPlace PlaceOf(Subframe granted, Subframe ack) const;
    int LargestSet() const;
    /// What the DCIs of a direction gain: the carrier field, and what names their subframes.
    int DciBits(Direction direction) const;

  private:
    struct Lane
    {
        std::array<Targets, 10> targets;
        Delays ackDelays{};
        int processes{0};
    };

    void AddDownlink(const FramePattern& primary, const FramePattern& own, const Delays& ackDelays);

    CrossCarrier m_crossCarrier;
    Lane m_uplink;
    std::vector<Lane> m_downlinks;
    std::array<std::vector<int>, 10> m_sets; ///< The primary's own, then other granting subframes
};

} // namespace ns3::mtc

#endif // MTC_AGGREGATION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AGGREGATION_H
#define MTC_AGGREGATION_H

#include "ns3/mtc-settings.h"
#include "ns3/mtc-tdd.h"

#include <boost/container/static_vector.hpp>

namespace ns3::mtc
{

/// A subframe whose data a DCI can schedule.
struct Target
{
    int delay{0};       ///< Subframes after the DCI; 0 for the usual timing
    bool shared{false}; ///< One DCI schedules all the shared targets of its subframe
};

using Targets = boost::container::static_vector<Target, 4>;

/// The position of a subframe in a downlink association set, and the size of that set.
struct SetPlace
{
    int place{0};
    int size{1};
};

/// Carrier aggregation for normal UEs: the subframes that a DCI can schedule on each carrier, and
/// when they are acknowledged. Carrier 0 is the primary.
class Aggregation
{
  public:
    explicit Aggregation(const Settings& settings);

    int Carriers() const
    {
        return int(m_downlinks.size());
    }

    /// The carrier that carries the DCIs for `carrier`.
    int ControlCarrier(int carrier) const
    {
        return m_crossCarrier == CrossCarrier::Off ? carrier : 0;
    }

    /// The subframes of `carrier` that DCIs in subframe `t` can schedule.
    const Targets& TargetsOf(Direction direction, int carrier, Subframe t) const
    {
        return (direction == UPLINK ? m_uplink : m_downlinks[carrier]).targets[t % 10];
    }

    const Delays& AckDelays(int carrier) const
    {
        return m_downlinks[carrier].ackDelays;
    }

    /// The number of HARQ processes that it takes to use every subframe.
    int Processes(Direction direction, int carrier) const
    {
        return (direction == UPLINK ? m_uplink : m_downlinks[carrier]).processes;
    }

    /// The position of subframe `granted` of the primary carrier in the downlink association set of
    /// subframe `ack`.
    SetPlace PlaceOf(Subframe granted, Subframe ack) const;
    /// The size of the largest downlink association set.
    int LargestSet() const;
    /// The bits that cross-carrier scheduling adds to a DCI: the carrier indicator field, and a
    /// field that names the scheduled subframes.
    int DciBits(Direction direction) const;

  private:
    /// The timing of one direction of one carrier.
    struct CarrierTiming
    {
        std::array<Targets, 10> targets;
        Delays ackDelays{};
        int processes{0};
    };

    void AddDownlink(const FramePattern& primary, const FramePattern& own, const Delays& ackDelays);

    CrossCarrier m_crossCarrier;
    CarrierTiming m_uplink;
    std::vector<CarrierTiming> m_downlinks;
    /// The downlink association set of each subframe: first that of the primary carrier, then the
    /// other subframes whose DCIs it acknowledges.
    std::array<std::vector<int>, 10> m_sets;
};

} // namespace ns3::mtc

#endif // MTC_AGGREGATION_H

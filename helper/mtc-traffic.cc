// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-traffic.h"

#include "mtc-packet-sender.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node.h"

#include <algorithm>
#include <queue>

namespace ns3::mtc
{

namespace
{

/// The reporting period of TR 45.820: a day for 40% of devices, two hours for 40%, an hour for 15%
/// and half an hour for 5%.
Time
MarPeriod(double draw)
{
    return Minutes(draw < 0.4 ? 1440 : draw < 0.8 ? 120 : draw < 0.95 ? 60 : 30);
}

/// The report size of TR 45.820: Pareto with shape 2.5 from 20 bytes, capped at 200, plus 29 bytes
/// of compressed headers.
uint32_t
MarBytes(double draw)
{
    return uint32_t(std::min(20 * std::pow(draw, -1 / 2.5), 200.0)) + 29;
}

class Source : public SimpleRefCount<Source>
{
  public:
    Source(Ptr<MtcChannel> channel,
           const NetDeviceContainer& ues,
           const MtcTraffic& traffic,
           uint32_t number)
        : m_sender(Create<PacketSender>(channel,
                                        ues,
                                        PacketSender::Config{traffic.udpPeer,
                                                             traffic.direction == UPLINK,
                                                             traffic.replyShare,
                                                             traffic.replyBytes})),
          m_traffic(traffic),
          m_draws(channel->GetDraws().For(Purpose::Traffic).For(number))
    {
    }

    void Start(uint32_t ues)
    {
        for (uint32_t i = 0; i < ues; ++i)
        {
            if (m_traffic.IsOnFor(i))
            {
                PlanNext(i, 0);
            }
        }
        ScheduleFirst();
    }

  private:
    struct Arrival
    {
        int64_t step; ///< The arrival time, in ns-3's time steps
        uint32_t index;
        uint32_t count; ///< The number of the UE's earlier packets

        bool operator<(const Arrival& other) const
        {
            return std::tie(step, index) > std::tie(other.step, other.index);
        }
    };

    Draws DrawsOf(uint32_t index) const
    {
        return m_draws.For(m_sender->KeyOf(index));
    }

    /// The time between a UE's previous packet and its packet number `count`, in periods.
    double Gap(uint32_t index, uint64_t count) const
    {
        const Draws draws = DrawsOf(index).For(count);
        switch (m_traffic.pattern)
        {
        case MtcTraffic::Poisson:
            return -std::log(draws.Uniform());
        case MtcTraffic::Burst: {
            // The third smallest of six uniform values is Beta(3,4).
            std::array<double, 6> values{};
            for (size_t i = 0; i < values.size(); ++i)
            {
                values[i] = draws.For(i).Uniform();
            }
            std::sort(values.begin(), values.end());
            return count == 0 ? values[2] : INFINITY;
        }
        default:
            return count == 0 ? draws.Uniform() : 1;
        }
    }

    MtcTraffic::Own OwnOf(uint32_t index) const
    {
        return m_traffic.own.empty() ? MtcTraffic::Own() : m_traffic.own[index];
    }

    void PlanNext(uint32_t index, uint32_t count)
    {
        const auto ownS = OwnOf(index).periodS;
        const Time period = ownS ? NanoSeconds(std::llround(*ownS * 1e9))
                            : m_traffic.pattern == MtcTraffic::Mar
                                ? MarPeriod(DrawsOf(index).Uniform())
                                : m_traffic.period;
        const double steps = Gap(index, count) * period.GetDouble() * m_traffic.periodFactor;
        if (steps < (m_traffic.stop - Simulator::Now()).GetDouble())
        {
            m_arrivals.push({Simulator::Now().GetTimeStep() + int64_t(steps), index, count});
        }
    }

    /// Schedules only the earliest arrival, since an event for each of a million UEs would slow the
    /// simulator down.
    void ScheduleFirst()
    {
        if (m_arrivals.empty())
        {
            return;
        }
        const Arrival next = m_arrivals.top();
        m_arrivals.pop();
        Simulator::ScheduleWithContext(m_sender->ContextOf(next.index, m_traffic.direction),
                                       TimeStep(next.step) - Simulator::Now(),
                                       MakeAction([self = Ptr<Source>(this), next] {
                                           self->Offer(next.index, next.count);
                                           // The count wraps round to 1, as 0 stands for the first
                                           // packet.
                                           self->PlanNext(next.index, std::max(next.count + 1, 1U));
                                           self->ScheduleFirst();
                                       }));
    }

    void Offer(uint32_t index, uint64_t count)
    {
        const Draws draws = DrawsOf(index).For(count).For(Purpose::Traffic);
        const uint32_t bytes = m_traffic.pattern == MtcTraffic::Mar
                                   ? MarBytes(draws.For(0).Uniform())
                                   : m_traffic.bytes;
        m_sender->Offer(index,
                        m_traffic.direction,
                        OwnOf(index).bytes.value_or(bytes),
                        draws.For(1).Uniform());
    }

    Ptr<PacketSender> m_sender;
    MtcTraffic m_traffic;
    Draws m_draws;
    std::priority_queue<Arrival> m_arrivals; ///< The next arrival of each UE
};

} // namespace

void
StartTraffic(Ptr<MtcChannel> channel,
             const NetDeviceContainer& ues,
             const MtcTraffic& traffic,
             uint32_t number)
{
    Require(!traffic.period.IsStrictlyNegative(),
            "a traffic period is negative: use zero for no traffic");
    Require(traffic.periodFactor > 0, "a periodFactor of traffic must be above 0");
    Require(traffic.own.empty() || traffic.own.size() == ues.GetN(),
            "traffic has own values for ",
            traffic.own.size(),
            " UEs: use one for each");
    bool any = false;
    for (uint32_t i = 0; i < ues.GetN(); ++i)
    {
        const auto ue = PacketSender::AsUeOf(*channel, ues.Get(i));
        if (traffic.IsOnFor(i))
        {
            any = true;
            ue->NoteTraffic(traffic.direction);
        }
    }
    if (any)
    {
        // Start in an event, by which time the script has assigned its streams and addresses.
        After(Time(0), [=] { Create<Source>(channel, ues, traffic, number)->Start(ues.GetN()); });
    }
}

} // namespace ns3::mtc

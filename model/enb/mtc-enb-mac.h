// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_MAC_H
#define MTC_ENB_MAC_H

#include "mtc-scheduler.h"

#include "ns3/mtc-clock.h"

#include <queue>
#include <unordered_map>

namespace ns3
{
class MtcChannel;
}

namespace ns3::mtc
{

/// One cell: its connections, and the HARQ that runs the exchanges which the scheduler places.
class EnbMac : public Listener, private Scheduler::Client
{
  public:
    EnbMac(MtcChannel& channel, uint32_t cellId, MtcPolicy policy);

    /// Gives a UE its RNTI and its acknowledgement length. Null if no RNTI is left.
    Link* Connect(Link link);
    void Disconnect(uint32_t ueId);
    /// Queues a packet for a connected UE. False if it was dropped.
    bool Send(Parcel parcel);
    size_t PendingPackets() const;

    void Hear(Signal& signal) override;

  private:
    /// The subframe in which the eNB can act on how an attempt went.
    struct Review
    {
        Subframe at;
        uint64_t order;
        Flow* flow;
        int process;

        bool operator<(const Review& other) const
        {
            return std::tie(at, order) > std::tie(other.at, other.order);
        }
    };

    void Launch(Flow& flow, Process& process, Exchange& exchange) override;
    void Blocked(const Flow& flow, Blocker cause) override;
    void HearRequest(Flow& flow, Signal& signal);
    void HearAck(Flow& flow, Signal& signal);
    void HearData(Flow& flow, Signal& signal);
    void Conclude(Flow& flow, Process& process);
    void Update(Flow& flow, Subframe earliest);
    void WakeAt(Subframe t);
    void Wake();

    MtcChannel& m_channel;
    uint32_t m_cellId;
    Margins m_margins;
    Scheduler m_scheduler;
    std::unordered_map<uint32_t, Connection> m_connections; ///< By ue_id
    std::priority_queue<Review> m_reviews;
    uint64_t m_launches{0};
    uint32_t m_nextRnti;
    Alarm m_alarm;
};

} // namespace ns3::mtc

#endif // MTC_ENB_MAC_H

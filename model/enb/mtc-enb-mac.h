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

    /// Gives a UE its RNTI, its acknowledgement length and its presets. Null if no RNTI is left.
    Link* Connect(Link link);
    void Disconnect(uint32_t ueId);
    /// Queues a packet for a connected UE. False if it was dropped.
    bool Send(Parcel parcel);
    size_t PendingPackets() const;

    void Hear(Signal& signal) override;

  private:
    using Step = void (EnbMac::*)(Flow&, Process&);

    /// Something that the cell does as a subframe begins, before it schedules.
    struct Review
    {
        Subframe at;
        uint64_t order;
        Step step;
        Flow* flow;
        int process;

        bool operator<(const Review& other) const
        {
            return std::tie(at, order) > std::tie(other.at, other.order);
        }
    };

    // Running exchanges: mtc-enb-mac.cc.
    void Launch(Flow& flow, Process& process, Placement& placement) override;
    void Blocked(const Flow& flow, Blocker cause) override;
    void StartBlock(Flow& flow, Process& process, Subframe firstSent);
    void SendControl(Flow& flow, Process& process);
    void SendData(Flow& flow, Process& process);
    void SendDataIfConfirmed(Flow& flow, Process& process);
    void SendPhich(Link& link, Footprint footprint, uint64_t dataId, bool ack);
    void Conclude(Flow& flow, Process& process);
    void Later(Subframe at, Step step, Flow& flow, int process);
    void Update(Flow& flow, Subframe earliest);
    void WakeAt(Subframe t);
    void Wake();

    // Listening: mtc-enb-hearing.cc.
    void HearRequest(Flow& flow, Signal& signal);
    void HearAck(Connection& connection, Signal& signal);
    void HearData(Flow& flow, Signal& signal);
    void Accept(Flow& flow, const Signal& signal);

    // Standing grants: mtc-enb-standing.cc.
    void SetActive(Flow& flow, bool active);
    void ConcludeSwitch(Flow& flow, Process& process);
    void EndGrant(Flow& flow, Process& process);
    void NoteUse(Flow& flow);
    void WatchIdleness(Flow& flow);
    void CheckIdleness(Flow& flow, Process& process);
    void HearStandingData(Flow& flow, Signal& signal);

    MtcChannel& m_channel;
    uint32_t m_cellId;
    PrbRights m_rights;
    Margins m_margins;
    Calendars m_calendars;
    Scheduler m_scheduler;
    std::unordered_map<uint32_t, Connection> m_connections; ///< By ue_id
    std::priority_queue<Review> m_reviews;
    uint64_t m_reviewsMade{0};
    std::array<bool, 3> m_checked{}; ///< By ControlMonitoring
    uint32_t m_nextRnti;
    Signal* m_lastDci{nullptr}; ///< While the scheduler may add subframes to it
    Alarm m_alarm;
};

/// What remains of an uplink backlog after a block. The packet that it cuts needs another header.
inline int
Remainder(int bytes, const Grant& grant)
{
    const int taken = grant.tbsBits / 8 - Bearer::BUFFER_REPORT_BYTES;
    return bytes <= taken ? 0 : bytes - taken + Bearer::PIECE_HEADER_BYTES;
}

} // namespace ns3::mtc

#endif // MTC_ENB_MAC_H

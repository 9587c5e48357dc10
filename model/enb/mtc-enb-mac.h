// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_MAC_H
#define MTC_ENB_MAC_H

#include "mtc-announcer.h"

#include "ns3/mtc-mme.h"
#include "ns3/mtc-sr-allocator.h"

#include <queue>
#include <unordered_map>

namespace ns3::mtc
{

/// One cell: its connections, and the HARQ that runs the exchanges which the scheduler places.
class EnbMac : public Listener, private Announcer::Client
{
  public:
    EnbMac(MtcChannel& channel, Mme& core, uint32_t cellId, MtcPolicy policy);

    /// For a UE that stays connected: gives it its RNTI, its acknowledgement length and its
    /// presets. False if no RNTI is left.
    bool Connect(const Ptr<Link>& link);

    /// To be called once, when the first UEs of all cells are connected.
    void PlanRequests(SrAllocator::Periods periods, const SrAllocator::Ues& ues);

    /// Gives such a UE its request occasions, or disconnects it and returns false.
    bool Complete(Link& link);

    void Close(UeContext& context) override;

    /// False if the packet was dropped.
    bool Send(UeContext& context, Sdu sdu);

    Subframe Page(const Link& camped, Subframe occasion)
    {
        return m_announcer.Page(camped, occasion);
    }

    size_t PendingPackets() const;

    size_t RntisInUse() const
    {
        return m_rntisTaken;
    }

    void Hear(Signal& signal) override;

  private:
    using Step = void (EnbMac::*)(Flow&, HarqProcess&);

    /// Something that the cell does as a subframe begins, before it schedules.
    struct Review
    {
        Subframe at;
        uint64_t order;
        Step step; ///< Null if the connection is only to be settled
        Ptr<UeContext> context;
        Flow* flow;
        int process;

        bool operator<(const Review& other) const
        {
            return std::tie(at, order) > std::tie(other.at, other.order);
        }
    };

    // Running exchanges: mtc-enb-mac.cc.
    void Launch(Flow& flow, HarqProcess& process, Placement& placement) override;
    void Blocked(const Flow& flow, Blocker cause) override;
    void StartBlock(Flow& flow, HarqProcess& process, Subframe firstSent);
    void SendData(Flow& flow, HarqProcess& process);
    void SendDataIfConfirmed(Flow& flow, HarqProcess& process);
    void SendPhich(Link& link, Footprint footprint, uint64_t dataId, bool ack);
    void Conclude(Flow& flow, HarqProcess& process);
    /// Follows the UE's DRX timers, from whether it has answered the latest grant of a process.
    void FollowDrx(Flow& flow, HarqProcess& process, bool answered);
    void EndBlock(Flow& flow, HarqProcess& process);
    void Later(Subframe at, Step step, Flow& flow, int process);
    void Update(Flow& flow, Subframe earliest);
    void WakeAt(Subframe t);
    void Wake();

    // Beginnings and ends: mtc-enb-connections.cc.
    std::optional<uint16_t> TakeRntis(uint32_t count);
    void MarkRntis(uint32_t first, uint32_t count, bool taken);
    Ptr<UeContext> Add(const Ptr<Link>& link, const Measurement& measurement);
    Ptr<UeContext> Admit(const std::vector<Ptr<Link>>& senders,
                         const Measurement& assumed) override;

    /// The sender of `message3` has won the connection.
    void Resolve(UeContext& context, const Signal& message3);

    /// \param dataBytes what the UE will send along with its answer
    void Say(UeContext& context, RrcMessage message, RrcMessage answer, int dataBytes);
    void React(UeContext& context, RrcMessage heard);

    /// Takes a connection from random access to its next phase, if the time has come.
    void Settle(UeContext& context);

    // Listening: mtc-enb-hearing.cc.
    void HearRequest(Flow& flow, Signal& signal);
    void HearAck(UeContext& context, Signal& signal);
    void HearData(Flow& flow, Signal& signal);
    void Accept(Flow& flow, const Signal& signal);

    // Standing grants: mtc-enb-standing.cc.
    void SetActive(Flow& flow, bool active);
    void ConcludeSwitch(Flow& flow, HarqProcess& process);
    void EndGrant(Flow& flow, HarqProcess& process);
    void NoteUse(Flow& flow);
    void WatchIdleness(Flow& flow);
    void CheckIdleness(Flow& flow, HarqProcess& process);
    void HearStandingData(Flow& flow, Signal& signal);

    MtcChannel& m_channel;
    Mme& m_mme;
    uint32_t m_cellId;
    PrbRights m_rights;
    LinkMargins m_margins;
    NarrowbandAllocator m_narrowbands;
    ResourceGrids m_grids;
    Scheduler m_scheduler;
    Announcer m_announcer;
    std::optional<SrAllocator> m_requests;
    std::unordered_map<uint16_t, Ptr<UeContext>> m_contexts; ///< By RNTI
    int m_passing{0}; ///< Those of them that came by random access
    std::vector<bool> m_rntis = std::vector<bool>(1 << 16); ///< Which are taken
    uint32_t m_rntisTaken{0};
    uint32_t m_nextRnti{0};
    std::priority_queue<Review> m_reviews;
    uint64_t m_reviewsMade{0};
    std::array<bool, 3> m_checked{}; ///< By ControlMonitoring
    Signal* m_lastDci{nullptr};      ///< While the scheduler may add subframes to it
    Events m_events;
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

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RLC_AM_H
#define MTC_RLC_AM_H

#include "mtc-rlc-reassembly.h"

#include <memory>
#include <vector>

namespace ns3::mtc
{

/**
 * An RLC entity in acknowledged mode (TS 36.322). The UE has one, and the eNB has one for each UE.
 * Its transmitting side queues SDUs, segments them and sends again what was lost. Its receiving
 * side is an RlcReassembly.
 *
 * A STATUS PDU takes its bytes on the air, but nothing depends on its arrival. The functions whose
 * names begin with ShortCut stand in for its content, and are all that passes between the two
 * entities besides PDUs.
 */
class RlcAm
{
  public:
    /// An SDU is dropped after `maxRetxThreshold` rounds of HARQ in which nothing of it arrived.
    /// PDUs that are on their way together count as one round.
    RlcAm(SduSink& sink, int capacityBytes, int maxRetxThreshold);
    ~RlcAm();
    RlcAm(const RlcAm&) = delete;
    RlcAm& operator=(const RlcAm&) = delete;

    void Reconfigure(int capacityBytes, int maxRetxThreshold);

    /// Queues a packet, or drops it and returns false if there is no room.
    bool Offer(Sdu sdu);
    /// Queues an RRC message that takes `bytes` of a transport block. There is always room. A
    /// measurement report is sent ahead of the packets that wait.
    void Offer(RrcMessage message, int bytes, double nowS, const RrcFields& fields = {});

    /// Answers a poll: the next PDU comes with a STATUS PDU (TS 36.322 5.2.3).
    void TriggerStatus()
    {
        m_statusBytes = STATUS_BYTES;
    }

    /// The part of WaitingBytes() that is a STATUS PDU.
    int StatusBytes() const
    {
        return m_statusBytes;
    }

    /// Builds a PDU of at most `bytes` from the front of the queue.
    std::shared_ptr<const RlcPdu> BuildPdu(int bytes);
    /// HARQ has ended for a PDU of this entity. Unless it has arrived, its segments are queued
    /// again, and this returns false.
    bool NotifyHarqEnded(const RlcPdu& pdu);

    /// Takes a PDU of the peer that the MAC has decoded, and returns the RRC messages that it
    /// completes. A PDU that has come before, or that the peer has given up, is ignored.
    RrcMessages Receive(const RlcPdu& pdu);

    /// Empties the queue, and returns the packets that have not been delivered.
    std::vector<Sdu> Withdraw();
    /// Drops the packets that have not arrived. What the sink offers meanwhile stays queued.
    void DropAll(DropCause cause);

    /// From now on an SDU that reaches maxRetxThreshold stays queued, and HasReachedLimit() says
    /// so.
    void KeepAtLimit()
    {
        m_keepsAtLimit = true;
    }

    bool HasReachedLimit() const
    {
        return m_hasReachedLimit;
    }

    /// What has become of the latest RRC message.
    Fate FateOfMessage() const
    {
        return m_messageFate;
    }

    /// The size of a transport block that would take all that waits to be sent.
    int WaitingBytes() const
    {
        return m_waitingBytes + m_statusBytes;
    }

    /// When the oldest SDU was created, in seconds. There must be one.
    double OldestS() const
    {
        return m_queue[m_head].sdu.record.createdS;
    }

    /// The packets that are neither delivered nor dropped.
    size_t Packets() const;

  private:
    using SequenceNumbers = boost::container::small_vector<uint64_t, 2>;

    struct Entry
    {
        Sdu sdu; ///< Once it is discarded, it has neither a packet nor a message
        int unsentBytes;
        int unacknowledgedBytes;
        int retxCount;

        bool IsDiscarded() const
        {
            return !sdu.packet && sdu.message == RrcMessage::None;
        }
    };

    /// Stands in for the STATUS PDU by which `peer` acknowledges `pdu`. Returns false if this
    /// entity no longer waits for that.
    bool ShortCutStatusPdu(const RlcPdu& pdu, const Ptr<RlcReassembly>& peer);
    /// Stands in for the signalling by which the peer learns that these SDUs will not come. It then
    /// delivers the packets that waited for them.
    void ShortCutDiscard(const SequenceNumbers& discarded, FinishedSdus& finished);
    /// Stands in for the re-establishment of the peer, which then expects the next SDU.
    void ShortCutReestablish();

    void Enqueue(Sdu sdu);
    /// Adds as much of an SDU to `pdu` as fits into `bytes`, and returns the bytes that are left.
    int AddSegment(RlcPdu& pdu, uint64_t sn, Entry& entry, int bytes);
    /// Removes a PDU from those that wait for their acknowledgement, and says whether it was one.
    bool StopWaitingFor(const RlcPdu& pdu);
    /// Null if the SDU has been delivered or discarded.
    Entry* Find(uint64_t sn);
    void SetUnsent(Entry& entry, int bytes);
    void Discard(Entry& entry, DropCause cause, FinishedSdus& finished);
    /// Frees the SDUs at the front of the queue that are acknowledged or discarded.
    void AdvanceWindow();

    SduSink& m_sink;
    int m_capacityBytes;
    int m_maxRetxThreshold;

    // The transmitting side.
    Ptr<RlcAddress> m_address;
    Ptr<RlcReassembly> m_peer;  ///< Only the short cuts use it
    std::vector<Entry> m_queue; ///< Unlike a deque, this takes no memory while it is unused
    size_t m_head{0};           ///< The entries before this one are finished
    uint64_t m_firstSn{0};      ///< The sequence number of m_queue[0]
    uint64_t m_nextToSend{0};   ///< No SDU before this one has bytes to send
    int m_queuedBytes{0};
    int m_waitingBytes{0};
    int m_statusBytes{0};
    uint32_t m_pdus{0};
    uint64_t m_messageSn{0}; ///< The sequence number of the latest RRC message
    Fate m_messageFate{Fate::Delivered};
    bool m_keepsAtLimit{false};
    bool m_hasReachedLimit{false};
    boost::container::small_vector<uint32_t, 4> m_unacknowledgedPdus;

    // The receiving side, which is made when the first PDU arrives.
    Ptr<RlcReassembly> m_reassembly;
};

} // namespace ns3::mtc

#endif // MTC_RLC_AM_H

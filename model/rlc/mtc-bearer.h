// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BEARER_H
#define MTC_BEARER_H

#include "mtc-sdu.h"

#include <memory>
#include <utility>
#include <vector>

namespace ns3::mtc
{

class Bearer;

/// A packet is dropped after this many connections in a row that did not get it through.
constexpr int MAX_FAILED_CONNECTIONS = 3;

using RrcMessages = boost::container::small_vector<RrcMessage, 2>;

/// Lets a block that is still on the air find its bearer, or that it has gone.
struct BearerHandle : SimpleRefCount<BearerHandle>
{
    Bearer* bearer{nullptr};
};

/// The content of one transport block.
class Pdu
{
  public:
    /// The receiver decoded the block. A second time changes nothing. Returns the messages that it
    /// completes, which do not wait for earlier packets.
    RrcMessages Receive();
    /// The sender is done with the block. What did not arrive returns to the queue.
    void Release();

    /// Bytes that were still waiting when the block was filled: the buffer report.
    int ReportedBytes() const
    {
        return m_reportedBytes;
    }

  private:
    friend class Bearer;

    struct Piece
    {
        uint64_t number; ///< Of its packet on the bearer
        int bytes;
        int round; ///< The losses that its packet had had
    };

    Ptr<BearerHandle> m_handle;
    boost::container::small_vector<Piece, 2> m_pieces;
    int m_reportedBytes{0};
};

/**
 * One direction of one UE's traffic: a bounded queue, segmentation, retransmission and delivery in
 * order, as RLC's acknowledged mode gives them. Status reports are not sent on the air: the sender
 * learns that a block was lost when HARQ is done with it.
 *
 * The sink hears of a packet only when the queue is in order again, so it may call the bearer.
 */
class Bearer
{
  public:
    static constexpr int PACKET_HEADER_BYTES = 2; ///< PDCP
    static constexpr int PIECE_HEADER_BYTES = 3;  ///< RLC header and MAC subheader
    static constexpr int BUFFER_REPORT_BYTES = 2; ///< In every uplink block

    /// A packet is dropped after `attempts` rounds in which none of it arrived. Blocks that are on
    /// their way together are one round.
    Bearer(SduSink& sink, int capacityBytes, int attempts);
    ~Bearer();
    Bearer(const Bearer&) = delete;
    Bearer& operator=(const Bearer&) = delete;

    /// Queues a packet, or drops it and returns false if there is no room.
    bool Offer(Sdu sdu);
    /// Queues a message that takes `bytes` of a block. There is always room.
    void Offer(RrcMessage message, int bytes, double nowS);
    /// Empties the queue, and returns the packets that have not been delivered.
    std::vector<Sdu> Withdraw();
    /// Takes what fits in `bytes` from the queue.
    std::shared_ptr<Pdu> Fill(int bytes);
    /// Drops what is queued now. What the sink offers on hearing of that stays.
    void DropAll(DropCause cause);

    /// Runs `change`, and only then tells the sink of the packets that ended in it. What the sink
    /// offers therefore comes after all that `change` has offered.
    template <typename Change>
    void AsOneChange(Change change)
    {
        Ended ended;
        SduSink* sink = std::exchange(m_sink, &ended);
        change();
        m_sink = sink;
        ended.PassTo(*sink);
    }

    /// The size of a block that would take all that waits.
    int WaitingBytes() const
    {
        return m_waitingBytes;
    }

    /// When the oldest packet was created, in seconds. There must be one.
    double OldestS() const
    {
        return m_queue[m_head].sdu.record.createdS;
    }

    /// Packets that are neither delivered nor dropped.
    size_t Packets() const;

  private:
    friend class Pdu;

    struct Entry
    {
        Sdu sdu; ///< With neither a packet nor a message once it is dropped
        int unsent;
        int missing;
        int losses;
    };

    /// Keeps the packets that the sink has yet to hear of.
    class Ended : public SduSink
    {
      public:
        void Deliver(Sdu sdu) override;
        void Drop(Sdu sdu, DropCause cause) override;
        void PassTo(SduSink& sink);

      private:
        /// Those that were delivered have no cause.
        boost::container::small_vector<std::pair<Sdu, std::optional<DropCause>>, 2> m_sdus;
    };

    void Receive(Pdu& pdu, RrcMessages& messages);
    void Release(Pdu& pdu);
    /// Null if the packet is gone.
    Entry* Find(uint64_t number);
    void SetUnsent(Entry& entry, int bytes);
    void Drop(Entry& entry, DropCause cause);
    void DeliverInOrder();

    Ptr<BearerHandle> m_handle;
    SduSink* m_sink;
    int m_freeBytes;
    int m_attempts;
    int m_waitingBytes{0};
    std::vector<Entry> m_queue; ///< Unlike a deque, this takes no memory while unused
    size_t m_head{0};           ///< Entries before this are done with
    uint64_t m_firstNumber{0};  ///< Of m_queue[0]
    uint64_t m_nextToSend{0};   ///< No earlier packet has bytes to send
};

} // namespace ns3::mtc

#endif // MTC_BEARER_H

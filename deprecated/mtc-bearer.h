// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BEARER_H
#define MTC_BEARER_H

#include "ns3/mtc-rlc-am.h"

#include <utility>

namespace ns3::mtc
{

class Bearer;

[[deprecated("use MAX_FAILED_CONNECTIONS")]] constexpr int MOST_FRUITLESS = MAX_FAILED_CONNECTIONS;

using Messages = boost::container::small_vector<RrcMessage, 2>;

/// Lets a block find its bearer, or that the bearer has gone.
struct BearerHandle : SimpleRefCount<BearerHandle>
{
    Bearer* bearer{nullptr};
};

/// Deprecated: use RlcPdu.
class Pdu
{
  public:
    Pdu() = default;

    Pdu(Ptr<BearerHandle> handle, std::shared_ptr<const RlcPdu> pdu)
        : m_handle(handle),
          m_pdu(std::move(pdu))
    {
    }

    /// See RlcAm::Receive.
    Messages Receive();
    /// See RlcAm::NotifyHarqEnded.
    void Release();

    int ReportedBytes() const
    {
        return m_pdu ? m_pdu->bufferStatus : 0;
    }

  private:
    Ptr<BearerHandle> m_handle;
    std::shared_ptr<const RlcPdu> m_pdu;
};

/// Deprecated: use an RlcAm at each end. This is the two of them in one object.
class Bearer : private SduSink, public RlcAm
{
  public:
    static constexpr int PACKET_HEADER_BYTES = PDCP_HEADER_BYTES;
    static constexpr int PIECE_HEADER_BYTES = SEGMENT_HEADER_BYTES;
    static constexpr int BUFFER_REPORT_BYTES = BSR_BYTES;

    [[deprecated("use RlcAm")]] Bearer(SduSink& sink, int capacityBytes, int attempts);
    ~Bearer() override;

    /// See RlcAm::BuildPdu.
    std::shared_ptr<Pdu> Fill(int bytes);

    /// Runs `change`, and only then tells the sink of the packets that ended in it.
    template <typename Change>
    void AsOneChange(Change change)
    {
        FinishedSdus finished;
        FinishedSdus* outer = std::exchange(m_held, &finished);
        change();
        m_held = outer;
        finished.PassTo(*this);
    }

  private:
    friend class Pdu;

    void Deliver(Sdu sdu) override;
    void Drop(Sdu sdu, DropCause cause) override;

    SduSink& m_user;
    FinishedSdus* m_held{nullptr};
    RlcAm m_receiver;
    Ptr<BearerHandle> m_handle{Create<BearerHandle>()};
};

} // namespace ns3::mtc

#endif // MTC_BEARER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SDU_H
#define MTC_SDU_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"
#include "ns3/packet.h"

#include <boost/container/small_vector.hpp>
#include <optional>

namespace ns3::mtc
{

/// The PDCP header of each packet.
constexpr int PDCP_HEADER_BYTES = 2;
/// The RLC header and the MAC subheader of each segment in a transport block.
constexpr int SEGMENT_HEADER_BYTES = 3;
/// The buffer status report, which every uplink transport block carries.
constexpr int BSR_BYTES = 2;

/// A STATUS PDU without a NACK, and its MAC subheader (TS 36.322 6.2.1.6).
constexpr int STATUS_BYTES = 3;
/// A packet is dropped after this many connections in a row that did not get it through.
constexpr int MAX_FAILED_CONNECTIONS = 3;

/// What an RRC message says besides its type.
struct RrcFields
{
    int dataVolume{0};             ///< In message 3: the bytes that wait in the UE
    bool releaseAssistance{false}; ///< In message 3: the UE wants its release once it is done
    bool expectsReply{false};      ///< In message 3: it wants that after one downlink packet
    bool isMtEarlyData{false};     ///< In message 3: it answers a page that announced early data
    uint16_t targetCell{0};        ///< In a measurement report and a handover command
    SrConfig sr{};                 ///< In message 4: the UE's resource for scheduling requests
    int waitTime{0};               ///< In a reject, in subframes
    int extendedWaitTime{0};       ///< In a reject, in subframes; 0 if it has none
};

/// What RLC carries: a packet on its way from one NetDevice to the other, or else an RRC message.
struct Sdu
{
    MtcPacket record;
    Ptr<Packet> packet;
    uint16_t protocol{0};
    RrcMessage message{RrcMessage::None};
    RrcFields fields{};

    /// Its size with the PDCP header.
    int64_t Bytes() const
    {
        return int64_t(record.bytes) + PDCP_HEADER_BYTES;
    }
};

/// Every packet ends here exactly once.
class SduSink
{
  public:
    virtual ~SduSink() = default;
    virtual void Deliver(Sdu sdu) = 0;
    virtual void Drop(Sdu sdu, DropCause cause) = 0;
};

/// Holds back the packets that end while a queue is being changed. A script that learns of a packet
/// may send another at once, so the sink must not be called until the queue is in order again.
class FinishedSdus
{
  public:
    void Deliver(Sdu sdu)
    {
        m_sdus.emplace_back(std::move(sdu), std::nullopt);
    }

    void Drop(Sdu sdu, DropCause cause)
    {
        m_sdus.emplace_back(std::move(sdu), cause);
    }

    void PassTo(SduSink& sink)
    {
        for (auto& [sdu, cause] : m_sdus)
        {
            cause ? sink.Drop(std::move(sdu), *cause) : sink.Deliver(std::move(sdu));
        }
    }

  private:
    /// Those that were delivered have no cause.
    boost::container::small_vector<std::pair<Sdu, std::optional<DropCause>>, 2> m_sdus;
};

} // namespace ns3::mtc

#endif // MTC_SDU_H

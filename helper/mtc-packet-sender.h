// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PACKET_SENDER_H
#define MTC_PACKET_SENDER_H

#include "ns3/address.h"
#include "ns3/mtc-records.h"
#include "ns3/net-device-container.h"

#include <unordered_map>

namespace ns3
{
class MtcChannel;
class MtcUeNetDevice;
class Socket;
} // namespace ns3

namespace ns3::mtc
{

/// Passes the packets of generated or replayed traffic to NetDevices or UDP sockets, and sends the
/// replies to them.
class PacketSender : public SimpleRefCount<PacketSender>
{
  public:
    struct Config
    {
        Ptr<Node> udpPeer; ///< Null if packets go straight to the NetDevices
        bool hasUplink;
        double replyShare;
        uint32_t replyBytes;
    };

    /// With a UDP peer, the nodes must already have their IP addresses.
    PacketSender(Ptr<MtcChannel> channel, const NetDeviceContainer& ues, const Config& config);
    ~PacketSender();

    /// Raises an error unless `device` is a UE of `channel`.
    static Ptr<MtcUeNetDevice> AsUeOf(const MtcChannel& channel, Ptr<NetDevice> device);

    /// The id of the node that sends a packet to or from the UE at `index`, as the event's context.
    uint32_t ContextOf(uint32_t index, Direction direction) const;
    /// The draw key of the UE at `index`, or `index` itself if the UE has none.
    uint64_t KeyOf(uint32_t index) const;
    /// Sends a packet to or from the UE at `index`. It is answered on delivery if `replyDraw`, a
    /// random number from 0 to 1, is below Config::replyShare.
    void Offer(uint32_t index, Direction direction, uint32_t bytes, double replyDraw);

  private:
    void OpenSockets();
    void Send(uint32_t index, Direction direction, uint32_t bytes);
    void NoteOffered(const MtcPacket& packet);
    void Reply(const MtcPacket& packet);

    Ptr<MtcChannel> m_channel;
    NetDeviceContainer m_ues;
    Config m_config;
    std::array<std::vector<std::pair<Ptr<Socket>, Address>>, 2> m_sockets; ///< By direction
    uint64_t m_ownId{0}; ///< The id of the packet that Offer() sent last
    bool m_ownIsPending{false};
    /// The UE's index for each packet that is to be answered, by packet id.
    std::unordered_map<uint64_t, uint32_t> m_awaited;
};

} // namespace ns3::mtc

#endif // MTC_PACKET_SENDER_H

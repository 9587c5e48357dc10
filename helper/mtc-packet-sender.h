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

/// Hands the packets of generated or replayed traffic to NetDevices or UDP sockets, and answers
/// them.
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

    /// The nodes must have their addresses by now.
    PacketSender(Ptr<MtcChannel> channel, const NetDeviceContainer& ues, const Config& config);
    ~PacketSender();

    /// Raises an error unless `device` is a UE of `channel`.
    static Ptr<MtcUeNetDevice> AsUeOf(const MtcChannel& channel, Ptr<NetDevice> device);

    /// The node on which a packet to or from the UE at `index` is sent.
    uint32_t ContextOf(uint32_t index, Direction direction) const;
    /// The UE's draw key, or else `index`.
    uint64_t KeyOf(uint32_t index) const;
    /// The packet is answered on delivery if `replyDraw`, from 0 to 1, is below the share of
    /// replies.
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
    uint64_t m_ownId{0}; ///< Of the packet that Offer has last sent
    bool m_ownIsPending{false};
    /// The UEs of the packets that are to be answered.
    std::unordered_map<uint64_t, uint32_t> m_awaited;
};

} // namespace ns3::mtc

#endif // MTC_PACKET_SENDER_H

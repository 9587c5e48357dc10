// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-replay.h"

#include "mtc-packet-sender.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc
{

namespace
{

class Player : public SimpleRefCount<Player>
{
  public:
    /// Older releases of ns-3 copy the arguments of Create, so the packets are moved in later.
    void Take(MtcReplay replay)
    {
        m_replay = std::move(replay);
        m_start = Simulator::Now();
    }

    void Start(Ptr<MtcChannel> channel, const NetDeviceContainer& ues, uint32_t number)
    {
        m_sender = Create<PacketSender>(
            channel,
            ues,
            PacketSender::Config{m_replay.udpPeer, true, m_replay.replyShare, m_replay.replyBytes});
        m_draws = channel->GetDraws().For(Purpose::Traffic).For(number);
        Schedule(0);
    }

  private:
    void Schedule(size_t index)
    {
        if (index == m_replay.packets.size())
        {
            return;
        }
        const MtcTracedPacket& packet = m_replay.packets[index];
        if (const Time at = m_start + NanoSeconds(packet.nanoseconds); at < m_replay.stop)
        {
            Simulator::ScheduleWithContext(
                m_sender->ContextOf(packet.device, packet.direction),
                at - Simulator::Now(),
                MakeAction([self = Ptr<Player>(this), index] { self->Offer(index); }));
        }
    }

    void Offer(size_t index)
    {
        const MtcTracedPacket& packet = m_replay.packets[index];
        const Draws draws = m_draws.For(m_sender->KeyOf(packet.device)).For(packet.nanoseconds);
        m_sender->Offer(packet.device,
                        packet.direction,
                        packet.bytes > 0 ? packet.bytes : m_replay.bytes,
                        packet.direction == UPLINK ? draws.Uniform() : 1);
        Schedule(index + 1);
    }

    MtcReplay m_replay;
    Time m_start;
    Ptr<PacketSender> m_sender;
    Draws m_draws;
};

} // namespace

void
StartReplay(Ptr<MtcChannel> channel,
            const NetDeviceContainer& ues,
            MtcReplay replay,
            uint32_t number)
{
    int64_t last = 0;
    for (const MtcTracedPacket& packet : replay.packets)
    {
        Require(packet.device < ues.GetN(),
                "a replayed packet is of device ",
                packet.device,
                ", and there are ",
                ues.GetN(),
                " UEs");
        Require(packet.nanoseconds >= std::exchange(last, packet.nanoseconds),
                "replayed packets must be in the order of time, from 0 on");
        const auto ue = PacketSender::AsUeOf(*channel, ues.Get(packet.device));
        ue->NoteTraffic(packet.direction);
    }
    if (!replay.packets.empty())
    {
        const auto player = Create<Player>();
        player->Take(std::move(replay));
        // Start in an event, by which time the script has assigned its streams and addresses.
        After(Time(0), [=] { player->Start(channel, ues, number); });
    }
}

} // namespace ns3::mtc

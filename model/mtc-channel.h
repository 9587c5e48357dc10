// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CHANNEL_H
#define MTC_CHANNEL_H

#include "ns3/channel.h"
#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-air.h"
#include "ns3/mtc-network-rules.h"
#include "ns3/mtc-sdu.h"
#include "ns3/net-device.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

namespace ns3
{

class MtcNetDevice;

namespace mtc
{
class Mme;
struct UeEnvironment;
} // namespace mtc

/// A packet as a NetDevice takes it or hands it over.
struct MtcFrame
{
    Ptr<const NetDevice> at; ///< One of the other two
    Ptr<const NetDevice> from;
    Ptr<const NetDevice> to;
    Ptr<const Packet> packet;
    uint16_t protocol{0};
};

/**
 * One carrier, with all its cells and UEs. The trace sources that cover every device are here, so
 * that one connection hears a whole network.
 */
class MtcChannel : public Channel, public mtc::SduSink, public mtc::TraceSink
{
  public:
    static TypeId GetTypeId();
    MtcChannel();
    ~MtcChannel() override;

    /// Cells come first, then UEs, then a gateway that is not a cell.
    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    const std::vector<Ptr<MtcNetDevice>>& GetCells() const;
    const std::vector<Ptr<MtcNetDevice>>& GetUes() const;
    /// How many UEs of a kind there are.
    uint32_t CountUes(bool ce) const;
    /// Returns the id of the cell or UE.
    uint32_t Add(Ptr<MtcNetDevice> device, bool isCell);

    /// Makes all uplink packets come out of one device, a cell's or one of its own.
    void SetGateway(Ptr<MtcNetDevice> gateway);

    mtc::Coupling& GetCoupling();

    /// All draws derive from one stream. The path loss model may take more.
    int64_t AssignStreams(int64_t stream);
    mtc::Draws GetDraws();

    /// Makes the air and the core network. It is called once, when all cells have been added.
    void Start(std::shared_ptr<mtc::NetworkRules> rules);
    /// The same where no cell has settings of its own.
    void Start(std::shared_ptr<const mtc::CellRules> rules);
    bool IsStarted() const;

    /// The settings in force, and what follows from them, for cells and UEs without any of their
    /// own.
    const mtc::CellRules& GetRules() const;
    /// The same for every cell and class.
    const mtc::NetworkRules& GetNetworkRules() const;
    mtc::Air& GetAir();
    mtc::Acquisition& GetAcquisition();
    mtc::UeEnvironment& GetUeEnvironment();
    /// Null before the start and after the channel is disposed of.
    mtc::Mme* GetMme() const;

    /// Numbers a packet to or from a UE and reports it as offered.
    mtc::Sdu Admit(const MtcNetDevice& ue,
                   mtc::Direction direction,
                   Ptr<Packet> packet,
                   uint16_t protocol);
    void Deliver(mtc::Sdu sdu) override;
    void Drop(mtc::Sdu sdu, mtc::DropCause cause) override;
    void Report(const MtcAttachment& attachment);
    void Report(const MtcBlocking& blocking) override;
    void Report(const MtcAccess& access) override;
    void Report(const MtcRrcTransition& transition) override;
    void Report(const MtcEnergy& energy);

    /// Signatures of the trace sources.
    ///@{
    using TransmissionCallback = void (*)(const MtcTransmission&);
    using PacketCallback = void (*)(const MtcPacket&);
    using AttachmentCallback = void (*)(const MtcAttachment&);
    using BlockingCallback = void (*)(const MtcBlocking&);
    using AccessCallback = void (*)(const MtcAccess&);
    using RrcTransitionCallback = void (*)(const MtcRrcTransition&);
    using FrameCallback = void (*)(const MtcFrame&);
    using EnergyCallback = void (*)(const MtcEnergy&);
    ///@}

  private:
    void DoDispose() override;
    void Finish(MtcPacket& record, mtc::Fate fate);

    /// The devices that a packet is from and for.
    std::pair<Ptr<MtcNetDevice>, Ptr<MtcNetDevice>> EndsOf(const MtcPacket& record) const;

    std::vector<Ptr<MtcNetDevice>> m_cells;
    std::vector<Ptr<MtcNetDevice>> m_ues;
    uint32_t m_ceUes{0};
    Ptr<MtcNetDevice> m_gateway;
    std::unique_ptr<mtc::Coupling> m_coupling;
    Ptr<UniformRandomVariable> m_stream;
    std::optional<mtc::Draws> m_draws;
    std::shared_ptr<const mtc::NetworkRules> m_rules;
    std::unique_ptr<mtc::Air> m_air;
    std::unique_ptr<mtc::UeEnvironment> m_ueEnvironment;
    std::unique_ptr<mtc::Mme> m_mme;
    uint64_t m_lastPacketId{0};

    TracedCallback<const MtcTransmission&> m_transmissionTrace;
    TracedCallback<const MtcPacket&> m_offeredTrace;
    TracedCallback<const MtcPacket&> m_finishedTrace;
    TracedCallback<const MtcAttachment&> m_attachmentTrace;
    TracedCallback<const MtcBlocking&> m_blockingTrace;
    TracedCallback<const MtcAccess&> m_accessTrace;
    TracedCallback<const MtcRrcTransition&> m_rrcTransitionTrace;
    TracedCallback<const MtcEnergy&> m_energyTrace;
    TracedCallback<const MtcFrame&> m_frameTrace;
};

} // namespace ns3

#endif // MTC_CHANNEL_H

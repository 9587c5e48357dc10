// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CHANNEL_H
#define MTC_CHANNEL_H

#include "mtc-device-traces.h"
#include "mtc-ue-address-table.h"

#include "ns3/channel.h"
#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-air.h"
#include "ns3/mtc-network-rules.h"
#include "ns3/mtc-sdu.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <unordered_map>

namespace ns3
{

class MtcNetDevice;

namespace mtc
{
class Cell;
class Mme;
class NetworkShortCuts;
struct UeEnvironment;
} // namespace mtc

/**
 * \ingroup mtc
 *
 * The record of MtcChannel's `Frame` trace source: a packet that a NetDevice accepts for sending
 * or passes up to its node. A script connects to it to see the packets' contents, as
 * MtcHelper::EnablePcap() does.
 */
struct MtcFrame
{
    Ptr<const NetDevice> at;   ///< The device that reports: `from` or `to`
    Ptr<const NetDevice> from; ///< The sending device
    Ptr<const NetDevice> to;   ///< The device that the packet is for
    Ptr<const Packet> packet;  ///< The packet, without any header of the radio protocols
    uint16_t protocol{0};      ///< The packet's EtherType
};

/**
 * \ingroup mtc
 *
 * The radio channel of one network, with all its cells and UEs.
 *
 * A script gets it from MtcHelper::GetChannel(). It has the trace sources for all devices, so that
 * a single connection to a trace source receives the records of the whole network.
 */
class MtcChannel : public Channel, public mtc::SduSink, public mtc::TraceSink
{
  public:
    /// The `ueId` in the record of a downlink packet that is for no single UE. Such a packet is
    /// dropped at once.
    static constexpr uint32_t NO_UE = UINT32_MAX;

    /// Returns the TypeId, which has the trace sources.
    static TypeId GetTypeId();
    /// Creates a channel without devices. MtcHelper does this for a script.
    MtcChannel();
    ~MtcChannel() override;

    /// Returns the number of cells and UEs, plus one for a gateway that is not a cell.
    std::size_t GetNDevices() const override;
    /// Returns device `i`. Cells come first, then UEs, then a gateway that is not a cell.
    Ptr<NetDevice> GetDevice(std::size_t i) const override;

    /// Returns the cells' devices, indexed by `cell_id`.
    const std::vector<Ptr<MtcNetDevice>>& GetCells() const;
    /// Returns the UEs' devices, indexed by `ue_id`.
    const std::vector<Ptr<MtcNetDevice>>& GetUes() const;
    /// Returns the number of CE UEs if `ce` is true, and otherwise that of normal UEs.
    uint32_t CountUes(bool ce) const;

    /// Returns whether the network has started, after which its settings are fixed.
    bool IsStarted() const;

    /// Returns the settings in force, and the configuration derived from them, for cells and UEs
    /// without settings of their own. The network must have started.
    const mtc::CellRules& GetRules() const;
    /// Like GetRules(), for every cell and every class of UEs.
    const mtc::NetworkRules& GetNetworkRules() const;

    /// \name Signatures of the trace sources
    ///@{
    using TransmissionCallback = void (*)(const MtcTransmission&);
    using PacketCallback = void (*)(const MtcPacket&);
    using AttachmentCallback = void (*)(const MtcAttachment&);
    using BlockingCallback = void (*)(const MtcBlocking&);
    using AccessCallback = void (*)(const MtcAccess&);
    using RrcTransitionCallback = void (*)(const MtcRrcTransition&);
    using MobilityCallback = void (*)(const MtcMobility&);
    using FrameCallback = void (*)(const MtcFrame&);
    using AnimationCallback =
        void (*)(Ptr<const Packet>, Ptr<NetDevice>, Ptr<NetDevice>, Time, Time);
    using EnergyCallback = void (*)(const MtcEnergy&);
    ///@}

    /// \name For the module's own use
    ///@{

    /// Adds a cell or a UE, and returns its `cell_id` or `ue_id`.
    uint32_t Add(Ptr<MtcNetDevice> device, bool isCell);
    /// Delivers all uplink packets to one device, which is a cell's or a separate gateway.
    void SetGateway(Ptr<MtcNetDevice> gateway);

    /// Returns whether the channel has been disposed of.
    bool IsDisposed() const
    {
        return !m_coupling;
    }

    /// Returns the device from SetGateway(), or null.
    Ptr<MtcNetDevice> GetGateway() const;
    /// Returns the table that finds UEs by their MAC and IP addresses.
    mtc::UeAddressTable& GetAddresses();
    /// Returns the trace sources of one device, and makes them if it has none yet.
    mtc::DeviceTraces& TracesOf(const MtcNetDevice& device);
    /// Has `watcher` called with each delivered packet that has taken longer than `delay`.
    void WatchDelays(const Time& delay, std::function<void(const mtc::Sdu&)> watcher);
    /// Returns the model of the coupling loss between cells and UEs.
    mtc::Coupling& GetCoupling();
    /// Sets the stream from which all of the module's random draws derive, and returns the number
    /// of streams used. The path loss model may use further streams.
    int64_t AssignStreams(int64_t stream);
    /// Returns the root from which all random draws of the network derive.
    mtc::Draws GetDraws();
    /// Creates the radio medium and the MME. It is called once, when all cells have been added.
    void Start(std::shared_ptr<mtc::NetworkRules> rules);
    /// Starts a network in which no cell has settings of its own.
    void Start(std::shared_ptr<const mtc::CellRules> rules);
    /// Returns the radio medium, which carries the signals. The network must have started.
    mtc::Air& GetAir();
    /// Returns the model of cell acquisition for cells without settings of their own.
    mtc::Acquisition& GetAcquisition();
    /// Returns the objects that the protocols of all UEs share.
    mtc::UeEnvironment& GetUeEnvironment();
    /// Makes the cell with the next `cell_id` known to the core network.
    void AddCell(mtc::Cell& cell);
    /// Returns the MME, or null before the start and after the channel is disposed of.
    mtc::Mme* GetMme() const;
    /// Runs `action` later in this instant, when no protocol is in the middle of a step. It never
    /// runs if the simulation is being destroyed.
    void Defer(std::function<void()> action);

    /// Gives a packet to or from `ue` its id, and fires the `PacketOffered` and `Frame` traces.
    mtc::Sdu Admit(const MtcNetDevice& ue,
                   mtc::Direction direction,
                   Ptr<Packet> packet,
                   uint16_t protocol);
    /// Reports a downlink packet that is for no single UE as offered, and as dropped for `cause`.
    void Reject(const MtcNetDevice& sender, Ptr<Packet> packet, mtc::DropCause cause);
    /// Has an uplink packet passed on when it is delivered, if `to` is the address of a UE.
    void PlanRelay(const mtc::Sdu& sdu, const Address& to);
    /**
     * Sends a downlink packet to a UE. Returns false if it was dropped at once.
     * \param origin the UE from which the packet is relayed, if any
     */
    bool SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol, uint32_t origin = NO_UE);
    /// Reports a packet as delivered, and passes it to the receiving device.
    void Deliver(mtc::Sdu sdu) override;
    /// Reports a packet as dropped for `cause`.
    void Drop(mtc::Sdu sdu, mtc::DropCause cause) override;
    /// Fires the `Attachment` trace.
    void Report(const MtcAttachment& attachment);
    /// Fires the `Blocking` trace.
    void Report(const MtcBlocking& blocking) override;
    /// Fires the `Access` trace.
    void Report(const MtcAccess& access) override;
    /// Fires the `RrcTransition` trace.
    void Report(const MtcRrcTransition& transition) override;
    /// Fires the `Mobility` trace.
    void Report(const MtcMobility& mobility) override;
    /// Fires the `Energy` trace.
    void Report(const MtcEnergy& energy);
    ///@}

  private:
    void DoDispose() override;
    /// Tells one UE, or else all, that its losses may have changed.
    void NotifyChannelChange(std::optional<uint32_t> ueId);
    void Finish(MtcPacket& record, mtc::Fate fate);

    void Report(const MtcTransmission& transmission);
    /// Fires one of a device's own trace sources, if a script has connected to any of them.
    template <typename Source, typename Record>
    void Fire(const MtcNetDevice& device, Source source, const Record& record) const;
    /// Fires the same trace source of a cell and of a UE.
    template <typename Source, typename Record>
    void FireInCell(uint32_t cellId, uint32_t ueId, Source source, const Record& record) const;
    /// Removes a packet's entry from `m_peers`, and returns it or NO_UE.
    uint32_t TakePeer(uint64_t packetId);

    /// The sending and the receiving device of a packet.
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
    std::unique_ptr<mtc::NetworkShortCuts> m_shortCuts;
    std::vector<std::function<void()>> m_deferred;
    bool m_willNotifyAll{false};
    uint64_t m_lastPacketId{0};
    mtc::UeAddressTable m_addresses;
    /// For each leg of a packet from UE to UE, the UE at the other end, by the packet's id.
    std::unordered_map<uint64_t, uint32_t> m_peers;
    double m_watchedDelayS{INFINITY};
    std::function<void(const mtc::Sdu&)> m_delayWatcher;
    std::unordered_map<const MtcNetDevice*, mtc::DeviceTraces> m_deviceTraces;

    TracedCallback<const MtcTransmission&> m_transmissionTrace;
    TracedCallback<const MtcPacket&> m_offeredTrace;
    TracedCallback<const MtcPacket&> m_finishedTrace;
    TracedCallback<const MtcAttachment&> m_attachmentTrace;
    TracedCallback<const MtcBlocking&> m_blockingTrace;
    TracedCallback<const MtcAccess&> m_accessTrace;
    TracedCallback<const MtcRrcTransition&> m_rrcTransitionTrace;
    TracedCallback<const MtcMobility&> m_mobilityTrace;
    TracedCallback<const MtcEnergy&> m_energyTrace;
    TracedCallback<const MtcFrame&> m_frameTrace;
    TracedCallback<Ptr<const Packet>, Ptr<NetDevice>, Ptr<NetDevice>, Time, Time> m_animationTrace;
};

} // namespace ns3

#endif // MTC_CHANNEL_H

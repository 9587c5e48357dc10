// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-channel.h"

#include "mtc-net-device.h"
#include "mtc-ue-net-device.h"

#include "ns3/mtc-cell.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-mme.h"
#include "ns3/mtc-short-cuts.h"
#include "ns3/mtc-ue-environment.h"
#include "ns3/mtc-ue.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcChannel);

TypeId
MtcChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MtcChannel")
            .SetParent<Channel>()
            .SetGroupName("Mtc")
            .AddConstructor<MtcChannel>()
            .AddTraceSource("Transmission",
                            "A transmission has ended and was judged",
                            MakeTraceSourceAccessor(&MtcChannel::m_transmissionTrace),
                            "ns3::MtcChannel::TransmissionCallback")
            .AddTraceSource("PacketOffered",
                            "A NetDevice was given a packet",
                            MakeTraceSourceAccessor(&MtcChannel::m_offeredTrace),
                            "ns3::MtcChannel::PacketCallback")
            .AddTraceSource("PacketFinished",
                            "A packet was delivered or dropped",
                            MakeTraceSourceAccessor(&MtcChannel::m_finishedTrace),
                            "ns3::MtcChannel::PacketCallback")
            .AddTraceSource("Attachment",
                            "A UE has chosen its cell",
                            MakeTraceSourceAccessor(&MtcChannel::m_attachmentTrace),
                            "ns3::MtcChannel::AttachmentCallback")
            .AddTraceSource("Blocking",
                            "A UE was due and could not be served",
                            MakeTraceSourceAccessor(&MtcChannel::m_blockingTrace),
                            "ns3::MtcChannel::BlockingCallback")
            .AddTraceSource("Access",
                            "A CE UE took a step towards a connection, or away from it",
                            MakeTraceSourceAccessor(&MtcChannel::m_accessTrace),
                            "ns3::MtcChannel::AccessCallback")
            .AddTraceSource("RrcTransition",
                            "A UE has changed its RRC state",
                            MakeTraceSourceAccessor(&MtcChannel::m_rrcTransitionTrace),
                            "ns3::MtcChannel::RrcTransitionCallback")
            .AddTraceSource("Mobility",
                            "A UE has changed its cell, or has lost or regained its link; or a "
                            "cell was switched off or on",
                            MakeTraceSourceAccessor(&MtcChannel::m_mobilityTrace),
                            "ns3::MtcChannel::MobilityCallback")
            .AddTraceSource(
                "Energy",
                "What a CE UE has spent, when a recorder finishes and when the UE is disposed of",
                MakeTraceSourceAccessor(&MtcChannel::m_energyTrace),
                "ns3::MtcChannel::EnergyCallback")
            .AddTraceSource("Frame",
                            "A NetDevice takes a packet to send, or hands one to its node",
                            MakeTraceSourceAccessor(&MtcChannel::m_frameTrace),
                            "ns3::MtcChannel::FrameCallback")
            // NetAnim's AnimationInterface connects to the source of this name on every channel.
            .AddTraceSource("TxRxPointToPoint",
                            "For NetAnim: a packet was delivered between a UE and its cell",
                            MakeTraceSourceAccessor(&MtcChannel::m_animationTrace),
                            "ns3::MtcChannel::AnimationCallback");
    return tid;
}

MtcChannel::MtcChannel()
    : m_coupling(std::make_unique<Coupling>()),
      m_stream(CreateObject<UniformRandomVariable>())
{
}

MtcChannel::~MtcChannel() = default;

void
MtcChannel::DoDispose()
{
    m_deferred.clear();
    m_deviceTraces.clear();
    WatchDelays(Time::Max(), nullptr);
    m_mme.reset();
    m_air.reset();
    m_coupling.reset();
    const auto forgetNode = [](const Ptr<MtcNetDevice>& device) {
        if (device && device->IsRemoved())
        {
            device->SetNode(nullptr);
        }
    };
    forgetNode(m_gateway);
    std::for_each(m_cells.begin(), m_cells.end(), forgetNode);
    std::for_each(m_ues.begin(), m_ues.end(), forgetNode);
    m_gateway = nullptr;
    m_cells.clear();
    m_ues.clear();
    Channel::DoDispose();
}

std::size_t
MtcChannel::GetNDevices() const
{
    const bool apart = m_gateway && std::count(m_cells.begin(), m_cells.end(), m_gateway) == 0;
    return m_cells.size() + m_ues.size() + apart;
}

Ptr<NetDevice>
MtcChannel::GetDevice(std::size_t i) const
{
    return i < m_cells.size()                  ? m_cells[i]
           : i - m_cells.size() < m_ues.size() ? m_ues[i - m_cells.size()]
                                               : m_gateway;
}

const std::vector<Ptr<MtcNetDevice>>&
MtcChannel::GetCells() const
{
    return m_cells;
}

const std::vector<Ptr<MtcNetDevice>>&
MtcChannel::GetUes() const
{
    return m_ues;
}

uint32_t
MtcChannel::Add(Ptr<MtcNetDevice> device, bool isCell)
{
    auto& devices = isCell ? m_cells : m_ues;
    devices.push_back(device);
    m_ceUes += device->IsCe();
    return devices.size() - 1;
}

uint32_t
MtcChannel::CountUes(bool ce) const
{
    return ce ? m_ceUes : m_ues.size() - m_ceUes;
}

void
MtcChannel::SetGateway(Ptr<MtcNetDevice> gateway)
{
    Require(!m_gateway || m_gateway == gateway,
            "a network has one gateway: use the same device each time");
    m_gateway = gateway;
}

Ptr<MtcNetDevice>
MtcChannel::GetGateway() const
{
    return m_gateway;
}

UeAddressTable&
MtcChannel::GetAddresses()
{
    return m_addresses;
}

DeviceTraces&
MtcChannel::TracesOf(const MtcNetDevice& device)
{
    return m_deviceTraces[&device];
}

template <typename Source, typename Record>
void
MtcChannel::Fire(const MtcNetDevice& device, Source source, const Record& record) const
{
    if (m_deviceTraces.empty())
    {
        return;
    }
    if (const auto traces = m_deviceTraces.find(&device); traces != m_deviceTraces.end())
    {
        (traces->second.*source)(record);
    }
}

template <typename Source, typename Record>
void
MtcChannel::FireInCell(uint32_t cellId, uint32_t ueId, Source source, const Record& record) const
{
    if (m_deviceTraces.empty())
    {
        return;
    }
    Fire(*m_cells[cellId], source, record);
    if (ueId < m_ues.size())
    {
        Fire(*m_ues[ueId], source, record);
    }
}

void
MtcChannel::WatchDelays(const Time& delay, std::function<void(const Sdu&)> watcher)
{
    m_watchedDelayS = SecondsOf(delay);
    m_delayWatcher = std::move(watcher);
}

Coupling&
MtcChannel::GetCoupling()
{
    return *m_coupling;
}

int64_t
MtcChannel::AssignStreams(int64_t stream)
{
    m_stream->SetStream(stream);
    m_draws.reset();
    return 1 + m_coupling->AssignStreams(stream + 1);
}

Draws
MtcChannel::GetDraws()
{
    if (!m_draws)
    {
        const auto word = [this] { return uint32_t(m_stream->GetValue(0, 0x1p32)); };
        const uint64_t high = word();
        m_draws = Draws(high << 32 | word());
    }
    return *m_draws;
}

void
MtcChannel::Start(std::shared_ptr<NetworkRules> rules)
{
    m_rules = std::move(rules);
    m_air = std::make_unique<Air>(*m_rules,
                                  *m_coupling,
                                  GetDraws(),
                                  [this](const MtcTransmission& record) { Report(record); });
    const auto findUe = [this](uint32_t ueId) -> Ue& {
        return StaticCast<MtcUeNetDevice>(m_ues[ueId])->GetUe();
    };
    m_mme = std::make_unique<Mme>(GetRules().settings, findUe, *this);
    m_shortCuts = std::make_unique<NetworkShortCuts>(*m_mme, *m_air);
    m_ueEnvironment = std::make_unique<UeEnvironment>(
        UeEnvironment{*m_rules, *m_air, *m_coupling, GetDraws(), *this, *this, *m_shortCuts});
    m_coupling->SetObserver([this](std::optional<uint32_t> ueId) { NotifyChannelChange(ueId); });
}

void
MtcChannel::NotifyChannelChange(std::optional<uint32_t> ueId)
{
    if (ueId)
    {
        if (*ueId < m_ues.size())
        {
            StaticCast<MtcUeNetDevice>(m_ues[*ueId])->NotifyChannelChange();
        }
    }
    else if (!std::exchange(m_willNotifyAll, true))
    {
        Defer([this] {
            m_willNotifyAll = false;
            for (uint32_t each = 0; each < m_ues.size(); ++each)
            {
                NotifyChannelChange(each);
            }
        });
    }
}

void
MtcChannel::Defer(std::function<void()> action)
{
    // One event serves all actions, since every device asks for one when the simulation is
    // destroyed.
    if (m_deferred.empty())
    {
        After(Time(0), [this] {
            for (const auto& deferred : std::exchange(m_deferred, {}))
            {
                deferred();
            }
        });
    }
    m_deferred.push_back(std::move(action));
}

void
MtcChannel::Start(std::shared_ptr<const CellRules> rules)
{
    Start(std::make_shared<NetworkRules>(rules->settings, std::vector<Given>(m_cells.size())));
}

bool
MtcChannel::IsStarted() const
{
    return m_rules != nullptr;
}

const CellRules&
MtcChannel::GetRules() const
{
    return m_rules->Shared();
}

const NetworkRules&
MtcChannel::GetNetworkRules() const
{
    return *m_rules;
}

Air&
MtcChannel::GetAir()
{
    return *m_air;
}

Acquisition&
MtcChannel::GetAcquisition()
{
    return m_ueEnvironment->AcquisitionOf(GetRules());
}

UeEnvironment&
MtcChannel::GetUeEnvironment()
{
    return *m_ueEnvironment;
}

void
MtcChannel::AddCell(Cell& cell)
{
    m_mme->AddCell(cell);
    m_shortCuts->AddWakeUpLog(cell.GetWakeUpLog());
}

Mme*
MtcChannel::GetMme() const
{
    return m_mme.get();
}

Sdu
MtcChannel::Admit(const MtcNetDevice& ue,
                  Direction direction,
                  Ptr<Packet> packet,
                  uint16_t protocol)
{
    MtcPacket record;
    record.id = ++m_lastPacketId;
    record.ueId = ue.GetId();
    record.bytes = packet->GetSize();
    record.ce = ue.IsCe();
    record.ceLevel = int8_t(ue.GetCeLevel());
    record.direction = direction;
    record.classId = ue.GetClassId();
    record.createdS = SecondsOf(Simulator::Now());
    m_offeredTrace(record);
    const auto [from, to] = EndsOf(record);
    m_frameTrace({from, from, to, packet, protocol});
    Fire(*from, &DeviceTraces::macTx, packet);
    return {record, packet, protocol};
}

void
MtcChannel::Reject(const MtcNetDevice& sender, Ptr<Packet> packet, DropCause cause)
{
    MtcPacket record;
    record.id = ++m_lastPacketId;
    record.ueId = NO_UE;
    record.bytes = packet->GetSize();
    record.createdS = SecondsOf(Simulator::Now());
    m_offeredTrace(record);
    Fire(sender, &DeviceTraces::macTx, packet);
    record.dropCause = cause;
    Finish(record, Fate::Dropped);
    Fire(sender, &DeviceTraces::macTxDrop, packet);
}

void
MtcChannel::PlanRelay(const Sdu& sdu, const Address& to)
{
    if (!Mac48Address::IsMatchingType(to))
    {
        return;
    }
    // Nix-vector routing takes another UE for a neighbour, and leaves the gateway out of its path.
    const auto isTo = [&](const auto& device) { return device && device->GetAddress() == to; };
    if (Mac48Address::ConvertFrom(to).IsGroup()
            ? !sdu.packet->GetNixVector()
            : isTo(m_gateway) || std::any_of(m_cells.begin(), m_cells.end(), isTo))
    {
        return;
    }
    if (const auto ueId = m_addresses.Find(*this, *sdu.packet, to, sdu.protocol))
    {
        m_peers[sdu.record.id] = *ueId;
    }
}

uint32_t
MtcChannel::TakePeer(uint64_t packetId)
{
    if (m_peers.empty())
    {
        return NO_UE;
    }
    const auto entry = m_peers.extract(packetId);
    return entry ? entry.mapped() : NO_UE;
}

bool
MtcChannel::SendToUe(Ptr<Packet> packet, uint32_t ueId, uint16_t protocol, uint32_t origin)
{
    const auto& ue = static_cast<const MtcUeNetDevice&>(*m_ues.at(ueId));
    if (!ue.HasChosenCell())
    {
        // The UE's cell selection is already scheduled for this instant, so try again after it.
        After(Time(0),
              [this, packet, ueId, protocol, origin] { SendToUe(packet, ueId, protocol, origin); });
        return true;
    }
    if (ue.GetRefusal() == DropCause::OutOfCoverage)
    {
        ue.GetUe().LookForCoverage();
    }
    Sdu sdu = Admit(ue, DOWNLINK, packet, protocol);
    if (const DropCause cause =
            m_gateway && m_gateway->IsRemoved() ? DropCause::Removed : ue.GetRefusal();
        cause != DropCause::None)
    {
        Drop(std::move(sdu), cause);
        return false;
    }
    if (origin != NO_UE)
    {
        m_peers[sdu.record.id] = origin;
    }
    return m_mme->Send(std::move(sdu));
}

std::pair<Ptr<MtcNetDevice>, Ptr<MtcNetDevice>>
MtcChannel::EndsOf(const MtcPacket& record) const
{
    const Ptr<MtcNetDevice>& ue = m_ues[record.ueId];
    const Ptr<MtcNetDevice>& network = m_gateway ? m_gateway : m_cells[ue->GetCellId()];
    return record.direction == UPLINK ? std::pair(ue, network) : std::pair(network, ue);
}

void
MtcChannel::Deliver(Sdu sdu)
{
    const auto [from, to] = EndsOf(sdu.record);
    if (to->IsRemoved())
    {
        Drop(std::move(sdu), DropCause::Removed);
        return;
    }
    Finish(sdu.record, Fate::Delivered);
    m_frameTrace({to, from, to, sdu.packet, sdu.protocol});
    Fire(*to, &DeviceTraces::macRx, sdu.packet);
    const bool isUplink = sdu.record.direction == UPLINK;
    if (!m_animationTrace.IsEmpty())
    {
        const Ptr<MtcNetDevice> cell = m_cells[(isUplink ? from : to)->GetCellId()];
        m_animationTrace(sdu.packet,
                         isUplink ? from : cell,
                         isUplink ? cell : to,
                         Time(0),
                         MilliSeconds(1));
    }
    if (sdu.record.finishedS - sdu.record.createdS > m_watchedDelayS)
    {
        m_delayWatcher(sdu);
    }
    const uint32_t peer = TakePeer(sdu.record.id);
    if (peer != NO_UE && isUplink)
    {
        Defer([this, sdu, peer] { SendToUe(sdu.packet, peer, sdu.protocol, sdu.record.ueId); });
        return;
    }
    to->Receive(sdu.packet, sdu.protocol, (peer == NO_UE ? from : m_ues[peer])->GetAddress());
}

void
MtcChannel::Drop(Sdu sdu, DropCause cause)
{
    sdu.record.dropCause = cause;
    TakePeer(sdu.record.id);
    Finish(sdu.record, Fate::Dropped);
    if (!m_deviceTraces.empty())
    {
        Fire(*EndsOf(sdu.record).first, &DeviceTraces::macTxDrop, sdu.packet);
    }
}

void
MtcChannel::Finish(MtcPacket& record, Fate fate)
{
    record.fate = fate;
    record.finishedS = SecondsOf(Simulator::Now());
    m_finishedTrace(record);
}

void
MtcChannel::Report(const MtcTransmission& transmission)
{
    m_transmissionTrace(transmission);
    FireInCell(transmission.cellId, transmission.ueId, &DeviceTraces::transmission, transmission);
}

void
MtcChannel::Report(const MtcAttachment& attachment)
{
    m_attachmentTrace(attachment);
}

void
MtcChannel::Report(const MtcBlocking& blocking)
{
    m_blockingTrace(blocking);
}

void
MtcChannel::Report(const MtcAccess& access)
{
    m_accessTrace(access);
}

void
MtcChannel::Report(const MtcRrcTransition& transition)
{
    m_rrcTransitionTrace(transition);
    FireInCell(transition.cellId, transition.ueId, &DeviceTraces::rrcTransition, transition);
}

void
MtcChannel::Report(const MtcMobility& mobility)
{
    m_mobilityTrace(mobility);
    FireInCell(mobility.cellId, mobility.ueId.value_or(NO_UE), &DeviceTraces::mobility, mobility);
    if (mobility.fromCellId.value_or(mobility.cellId) != mobility.cellId)
    {
        FireInCell(*mobility.fromCellId, NO_UE, &DeviceTraces::mobility, mobility);
    }
}

void
MtcChannel::Report(const MtcEnergy& energy)
{
    m_energyTrace(energy);
}

} // namespace ns3
